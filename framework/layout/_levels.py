"""Which of a blueprint's floors stands at each level."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import accumulate, takewhile
from typing import TYPE_CHECKING, NamedTuple

from shapely import Geometry, Polygon

from framework._errors import InputError
from framework.layout._building import Floor

if TYPE_CHECKING:
    from framework.layout._blueprint import Blueprint

_UNDERGROUND = re.compile(r"basement|cellar|lower ground|^b ?\d$|(^|\s)[-−]\d", re.IGNORECASE)


class Stacking(NamedTuple):
    """What one storey knows of the building that it is in."""

    level: int
    footprint: Geometry
    """The area that lies within the outline of every storey."""
    cores: frozenset[str]
    """The names of the rooms that stand on every storey."""


def lowest_level(floors: Sequence[Floor]) -> int:
    """The level of the first floor listed. The others follow it without a gap."""
    heights = [0, *accumulate(floor.quantity for floor in floors)]
    stated = [(n, f.level - heights[n]) for n, f in enumerate(floors) if f.level is not None]
    if not stated:
        basements = list(takewhile(lambda floor: _UNDERGROUND.search(floor.name), floors))
        return -heights[len(basements)] if len(basements) < len(floors) else 0
    first, lowest = stated[0]
    for index, implied in stated:
        if implied != lowest:
            cause = f"must be {lowest + heights[index]}, since floors are listed from the lowest up"
            raise InputError(cause, ("floors", index, "level"))
    if not lowest <= 0 < lowest + heights[-1]:
        raise InputError("one of the floors must be at level 0", ("floors", first, "level"))
    return lowest


def levels(floors: Sequence[Floor]) -> dict[int, Floor]:
    """The floor at each level, from the lowest up."""
    repeated = (floor for floor in floors for _ in range(floor.quantity))
    return dict(enumerate(repeated, lowest_level(floors)))


def outline_of(floor: Floor, building: Blueprint) -> Polygon:
    boundary = floor.boundary or building.boundary
    return boundary.shape if boundary else building.outline


def floor_name(floor: Floor, level: int) -> str:
    if floor.name:
        return f"{floor.name}, level {level}" if floor.quantity > 1 else floor.name
    if level < 0:
        return f"Basement {-level}"
    return f"Floor {level}" if level else "Ground floor"
