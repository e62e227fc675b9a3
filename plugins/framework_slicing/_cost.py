"""The whole cost of a layout against its blueprint."""

from collections.abc import Iterator, Mapping
from functools import lru_cache

import attrs
import numpy as np
import shapely

from framework import option
from framework.layout import TOLERANCE, Aim, Blueprint, Cost, Layout, aims, grown, prices, walkways
from framework_slicing._constants import (
    EXCESS_SHARE,
    FACADE_METRE,
    POCKET,
    SEPARATE_PIECE,
    USUAL_SHARE,
    WALL_METRE,
)

_NOOK_WIDTH = 0.7  # metres wide
_NEAR_MISS = 0.25  # metres within which two corners look as if they should have been one


def _weight(default: float, help: str) -> float:
    return option(default, help, minimum=0, maximum=100)


@attrs.frozen
class Brief(Cost):
    """Everything that a blueprint wishes for, and what makes a plan look drawn on purpose."""

    name = "brief"

    area: float = _weight(1.8, "For each room's relative error in area.")
    aspect: float = _weight(1.5, "For each room's relative error in proportion.")
    fill: float = _weight(3.5, "For the share of each room's bounding box that it lacks.")
    adjacency: float = _weight(1.2, "For each unmet adjacency, times its weight.")
    daylight: float = _weight(2.5, "For each room without the daylight or outlook that it wants.")
    stacking: float = _weight(0.8, "For each wet room that is not over another.")
    reception: float = _weight(1.5, "For a reception far from the entrance.")
    circulation: float = _weight(0.6, "For the floor and the facade that corridors take.")
    waste: float = _weight(10.0, "For floor too narrow to use, in average rooms.")
    bends: float = _weight(0.05, "For each corner of a corridor, and each extra one of a room.")
    tidiness: float = _weight(0.1, "For each pair of corners that nearly meet.")
    width: float = _weight(6.0, "For each room's relative shortfall from a comfortable width.")
    doors: float = _weight(2.0, "For each door that is missing or in the wrong place.")
    habits: float = _weight(1.0, "Multiplies the weight of every habit.")
    unmet: float = _weight(5.0, "On top, for each wish of the brief that is not met.")
    zones: float = _weight(10.0, "For the share of each department that lies apart from the rest.")
    escape: float = _weight(4.0, "For too few exits, and for too long a walk or dead end.")

    def aims(self, blueprint: Blueprint) -> tuple[Aim, ...]:
        return _weighted_aims(self, blueprint)

    def terms(self, layout: Layout) -> Mapping[str, float]:
        looks = _circulation(layout) | {"tidiness": _near_misses(layout)}
        corners, crannies = _irregularities(layout)
        looks["bends"] += corners
        looks["waste"] += crannies
        terms = {field.name: 0.0 for field in attrs.fields(Brief) if field.name != "habits"}
        terms |= prices(self.aims(layout.blueprint), layout)
        return terms | {term: getattr(self, term) * float(error) for term, error in looks.items()}


def brief_in(cost: Cost | None) -> Brief:
    """The `brief` cost that `cost` is or has among its options, or else the default one."""
    return next((part for part in _parts(cost) if isinstance(part, Brief)), Brief())


def offers_aims(cost: Cost, blueprint: Blueprint) -> bool:
    """Whether the search can follow `cost` through its aims, without calling it."""
    return any(True for _ in cost.aims(blueprint))


def _parts(value: object) -> Iterator[object]:
    yield value
    if isinstance(value, Cost):
        value = attrs.astuple(value, recurse=False)
    if isinstance(value, tuple):
        for item in value:
            yield from _parts(item)


@lru_cache(maxsize=32)
def _weighted_aims(brief: Brief, blueprint: Blueprint) -> tuple[Aim, ...]:
    weighted = []
    for aim in aims(blueprint):
        weight = getattr(brief, aim.term) * (brief.habits if aim.habit else 1)
        forfeit = aim.forfeit * brief.unmet if weight else 0.0
        weighted.append(attrs.evolve(aim, weight=aim.weight * weight, forfeit=forfeit))
    return tuple(weighted)


def _irregularities(layout: Layout) -> tuple[int, float]:
    """The rooms' corners beyond four, and their crannies in average rooms."""
    blueprint = layout.blueprint
    rooms = [layout.rooms[key] for key in blueprint.movable]
    shapes = shapely.simplify(rooms, TOLERANCE * blueprint.metre)
    corners = np.maximum(shapely.get_num_coordinates(shapes) - 5, 0)
    bent, half = shapes[corners > 0], _NOOK_WIDTH * blueprint.metre / 2
    crannies = shapely.area(shapely.difference(bent, grown(grown(bent, -half), half))).sum()
    return int(corners.sum()), crannies * len(layout.rooms) / blueprint.free.area


def _circulation(layout: Layout) -> dict[str, float]:
    blueprint, rooms = layout.blueprint, len(layout.rooms)
    if not layout.corridors:
        return {"circulation": 0.0, "waste": 0.0, "bends": 0.0}
    seam = TOLERANCE * blueprint.metre
    corridors = shapely.union_all(layout.corridors)
    households = len(set(layout.corridor_zones))
    share = corridors.area / blueprint.free.area
    excess = EXCESS_SHARE * max(0, share - USUAL_SHARE)
    facade = (shapely.MultiLineString(blueprint.facade()) & grown(corridors, seam)).length
    private = [layout.rooms[key] for key, room in blueprint.wanted.items() if not room.through]
    parts = list(layout.corridors) if layout.halls else shapely.get_parts(corridors)
    served, _ = shapely.STRtree(private).query(parts, "dwithin", seam)
    return {
        "circulation": rooms * (share + excess)
        + (FACADE_METRE * facade + WALL_METRE * corridors.length / rooms) / blueprint.metre
        + SEPARATE_PIECE * (len(parts) - households)
        + POCKET * (len(parts) - len(set(served))),
        "waste": rooms
        * (corridors - shapely.union_all(walkways(layout))).area
        / blueprint.free.area,
        "bends": shapely.get_num_coordinates(corridors.simplify(seam)) - len(parts),
    }


def _near_misses(layout: Layout) -> int:
    metre = layout.blueprint.metre
    shapes = shapely.simplify(list(layout.rooms.values()), TOLERANCE * metre)
    corners = np.unique(np.round(shapely.get_coordinates(shapes) / metre, 3), axis=0)
    points = shapely.points(corners)
    first, second = shapely.STRtree(points).query(points, "dwithin", _NEAR_MISS)
    return int((np.hypot(*(corners[first] - corners[second]).T) > 2 * TOLERANCE).sum()) // 2
