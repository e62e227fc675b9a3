"""A shallower outline, where a brief gives none and the usual rectangle would leave rooms dark."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate, count

import attrs
import numpy as np
import shapely
from shapely import Polygon

from framework._context import Context
from framework.layout._blueprint import Blueprint
from framework.layout._compass import Compass, facing, select_walls
from framework.layout._floor_aims import usual_corridor
from framework.layout._names import BOUNDARY_SLACK
from framework.layout._rooms import Room
from framework.layout._storeys import boundary_of, storey

_DEPTH_TO_FRONTAGE = 1.25  # of a room that has its window in its short side
# Corridors and other rooms take up facade too. These shares are added, in all and on one side.
_SLACK, _SLACK_ON_A_SIDE = 0.4, 0.28
_MAX_SLACK = 30.0  # metres
_AREA_MARGIN = 1.04
_LONGEST_BAR, _WIDEST_COURTYARD = 100.0, 60.0  # metres
_DEPTH_STEP = 0.97


def with_outline(building: Blueprint, context: Context) -> Blueprint:
    """Give the building a long, shallow outline, or one with courtyards if it is very large."""
    if _has_coordinates(building):
        return building
    floors = [building] if not building.floors else _distinct_storeys(building)
    lit = [room for floor in floors for room in floor.wanted.values() if room.daylight]
    if not lit:
        return building
    depth = float(np.average([_sides(r)[0] for r in lit], weights=[r.wanted_area for r in lit]))
    frontages = [_frontages(floor) for floor in floors]

    def shortfall(outline: Polygon) -> float:
        return max(_shortfall(building, outline, wanted, depth) for wanted in frontages)

    if not shortfall(building.outline):
        return building
    rooms = max(sum(room.wanted_area for room in floor.wanted.values()) for floor in floors)
    corridor = max(map(usual_corridor, floors))
    outline = min(_outlines(building, rooms, depth, corridor), key=shortfall)
    _, _, length, width = outline.bounds
    shape = f"{length:g} × {width:g} {building.units}" + ", round courtyards" * bool(
        outline.interiors
    )
    context.report(f"No boundary was given, so one was chosen for daylight: {shape}")
    return attrs.evolve(building, boundary=boundary_of(outline))


def _has_coordinates(building: Blueprint) -> bool:
    rooms = [*building.rooms, *building.cores, *(r for f in building.floors for r in f.rooms)]
    stretches = (*(building.facades or ()), *building.party_walls)
    return (
        any(item.boundary for item in (building, *building.floors))  # type: ignore[attr-defined]
        or bool(building.fixed or building.has_entrance_point)
        or any(room.pins for room in rooms)
        or not all(isinstance(stretch, str) for stretch in stretches)
    )


def _distinct_storeys(building: Blueprint) -> list[Blueprint]:
    firsts = accumulate((floor.quantity for floor in building.floors[:-1]), initial=0)
    return [storey(building, number, None) for number in firsts]


def _sides(room: Room) -> tuple[float, float]:
    """How deep a room is, and how much facade it takes."""
    if room.length or room.width:
        return room.size
    return math.sqrt(room.wanted_area * _DEPTH_TO_FRONTAGE), math.sqrt(
        room.wanted_area / _DEPTH_TO_FRONTAGE
    )


def _frontages(floor: Blueprint) -> dict[Compass | None, float]:
    """The facade that a floor's rooms want in all, and towards each point of the compass."""
    wanted: defaultdict[Compass | None, float] = defaultdict(float)
    for room in floor.wanted.values():
        for point in {None, room.facing} if room.daylight or room.facing else ():
            wanted[point] += _sides(room)[1]
    return wanted


def _shortfall(
    building: Blueprint, outline: Polygon, wanted: dict[Compass | None, float], depth: float
) -> float:
    listed = building.party_walls if building.facades is None else building.facades
    keep = building.facades is not None
    facades = select_walls(outline, listed, building.north, BOUNDARY_SLACK * building.metre, keep)
    lacks = []
    for point, length in wanted.items():
        walls = facing(facades, point, building.north) if point else facades
        # A room in a corner takes facade on two sides.
        corners = 0 if point else max(0, min(len(walls), 4) - 2) * 2 * min(depth, length / 8)
        slack = min((_SLACK_ON_A_SIDE if point else _SLACK) * length, _MAX_SLACK * building.metre)
        lacks.append(length + corners + slack - sum(math.dist(*wall) for wall in walls))
    return round(max([0.0, *lacks]), 6)


def _outlines(
    building: Blueprint, rooms: float, depth: float, corridor: float
) -> Iterator[Polygon]:
    """Shallower and shallower outlines, down to a corridor with one row of rooms on each side."""
    metre, least = building.metre, 2 * depth / _DEPTH_TO_FRONTAGE + corridor
    width = building.outline.bounds[3]
    while True:
        area = max(building.outline.area, _AREA_MARGIN * rooms / (1 - corridor / max(width, least)))
        length, across = (math.ceil(10 * side) / 10 for side in (area / width, width))
        if length < _LONGEST_BAR * metre:
            yield from (shapely.box(0, 0, length, across), shapely.box(0, 0, across, length))
        else:
            yield _round_courtyards(area, across, depth, _WIDEST_COURTYARD * metre)
        if width <= least:
            return
        width = max(least, _DEPTH_STEP * width)


def _round_courtyards(area: float, width: float, depth: float, widest: float) -> Polygon:
    """Wings round a row of square courtyards. The corners get no daylight, so they are extra."""
    for number in count(1):
        ranges = area + 4 * number * depth**2 - 2 * (number + 1) * width**2
        if (side := max(width, round(ranges / (3 * number + 1) / width, 1))) <= max(widest, width):
            break
    starts = width + (side + width) * np.arange(number + 1)
    courts = shapely.box(starts[:-1], width, starts[:-1] + side, width + side)
    whole = shapely.box(0, 0, starts[-1], side + 2 * width) - shapely.union_all(courts)
    return shapely.transform(whole, lambda corners: corners.round(1))
