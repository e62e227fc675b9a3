"""What one search divides: a storey, with each dwelling as one large room, or one dwelling."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import attrs
import shapely
from shapely import Geometry, LineString, Point, Polygon

from framework.layout import TOLERANCE, Aim, Blueprint, Room

DOOR = 0.9  # metres of wall that the search leaves for a door
_COLUMN = 0.9  # metres: a structure no larger may stand inside a room
_ENTRANCE_SPAN = 0.75  # metres either side of the entrance point, within which its door must lie

Bounds = tuple[float, float, float, float]


class Leaf(NamedTuple):
    """A room by its id, or a fixed structure by its name. One that may not move has a `place`."""

    name: str
    room: Room | None
    place: Geometry | None
    facade: float = 0.0
    """For a dwelling, the length of facade that its rooms want."""


class Spines(NamedTuple):
    """Main corridors that are settled before the rooms are."""

    boxes: tuple[Bounds, ...] = ()
    floor: tuple[Polygon, ...] = ()
    """The floor that they take, with the scraps that they cut off."""
    blocks: tuple[Bounds, ...] = ()
    """The boxes of floor that they leave for rooms."""
    is_entered: bool = False
    cost: float = 0.0
    """The cost of the floor that they take, and of the ways out that they offer."""


@attrs.frozen(kw_only=True, eq=False)
class Part:
    blueprint: Blueprint
    leaves: tuple[Leaf, ...]
    """Those that may move come first."""
    aims: tuple[Aim, ...]
    floor: Geometry
    """What is left to divide, once the pinned rooms and the spines stand."""
    columns: tuple[Polygon, ...]
    outline: Geometry
    facades: Geometry
    street: Geometry
    """The facades that an exit may be in."""
    entrances: Geometry
    """The walls where the circulation may begin."""
    corridor_width: float
    arrival: str | None = None
    joints: tuple[Geometry, ...] = ()
    """For each lobby between wings, a box that stands for it outside each of them."""
    spines: Spines = Spines()

    @cached_property
    def movable(self) -> list[Room]:
        return [leaf.room for leaf in self.leaves if leaf.room and leaf.place is None]

    @cached_property
    def wanted_area(self) -> float:
        return sum(room.wanted_area for room in self.movable)


def whole_floor(blueprint: Blueprint, aims: Iterable[Aim]) -> Part:
    aims, pinned = tuple(aims), blueprint.pinned
    rooms = [Leaf(key, room, pinned.get(key)) for key, room in blueprint.wanted.items()]
    named = {name for aim in aims for name in spaces_of(aim)}
    structures = [Leaf(s.name, None, s.shape) for s in blueprint.fixed if s.name in named]
    return Part(
        blueprint=blueprint,
        leaves=in_order(rooms + structures),
        aims=aims,
        floor=blueprint.free - shapely.union_all(list(pinned.values()))
        if pinned
        else blueprint.free,
        columns=tuple(s.shape & blueprint.outline for s in blueprint.fixed if _is_column(s.shape)),
        outline=blueprint.outline.boundary,
        facades=shapely.MultiLineString(blueprint.facade()),
        street=shapely.MultiLineString(
            () if blueprint.arrival else blueprint.facade(courtyards=False)
        ),
        entrances=_entrances(blueprint),
        corridor_width=blueprint.corridor_width,
        arrival=blueprint.arrival,
    )


def in_order(leaves: Iterable[Leaf]) -> tuple[Leaf, ...]:
    return tuple(sorted(leaves, key=lambda leaf: leaf.place is not None))


def spaces_of(aim: Aim) -> list[str]:
    return [name for option in aim.measure.options for name in option.spaces]


def lines_in(shape: Geometry, shortest: float = 2 * TOLERANCE) -> Geometry:
    parts = shapely.get_parts(shapely.get_parts(shape))
    return shapely.MultiLineString(
        [p for p in parts if isinstance(p, LineString) and p.length > shortest]
    )


def _is_column(shape: Polygon) -> bool:
    x0, y0, x1, y1 = shape.bounds
    return max(x1 - x0, y1 - y0) <= _COLUMN


def _entrances(blueprint: Blueprint) -> Geometry:
    """A pinned stair's walls, or those for the front door. A stair that may move gives none."""
    if blueprint.arrival:
        stair = blueprint.pinned.get(blueprint.arrival)
        return stair.boundary if stair else shapely.MultiLineString()
    walls = list(map(LineString, blueprint.entrance_walls))
    if blueprint.has_entrance_point:
        walls = [_around(Point(blueprint.entrance), wall) for wall in walls]
    return shapely.MultiLineString(walls)


def _around(point: Point, wall: LineString) -> LineString:
    """The part of a wall around a point, slid along if the wall ends too soon."""
    start = max(0, min(wall.project(point) - _ENTRANCE_SPAN, wall.length - DOOR))
    end = max(wall.project(point) + _ENTRANCE_SPAN, DOOR)
    return LineString([wall.interpolate(start), wall.interpolate(end)])
