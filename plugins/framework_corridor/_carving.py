"""Thickens the chosen lanes into a corridor, and subtracts it from the rooms."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Set

import attrs
import numpy as np
import shapely
from shapely import Polygon

from framework.layout import OUTSIDE, Layout, polygons
from framework_corridor._lanes import FRONTAGE, Lane, Point
from framework_corridor._network import Part, Tip
from framework_corridor._scraps import DECIMALS, GRID, mended, open_floor


def carved(layout: Layout, lanes: list[Lane], closed: Set[Part]) -> Layout:
    """`layout` with a corridor along each of `lanes` that is not closed."""
    blueprint = layout.blueprint
    chosen = [lane for lane in lanes if lane not in closed]
    if not chosen:
        return layout
    strips = shapely.union_all(
        list(_strips(chosen, closed, blueprint.corridor_width)), grid_size=GRID
    )
    inside = polygons(strips.intersection(open_floor(blueprint), grid_size=GRID))
    corridor = shapely.union_all([*inside, *layout.corridors], grid_size=GRID)
    movable = [room_id for room_id in layout.rooms if room_id in blueprint.movable]
    remains = shapely.difference([layout.rooms[key] for key in movable], corridor, grid_size=GRID)
    return mended(layout, dict(zip(movable, remains, strict=True)), corridor, [])


def _strips(lanes: list[Lane], closed: Set[Part], width: float) -> Iterator[Polygon]:
    junctions: defaultdict[Point, list[Tip]] = defaultdict(list)
    for lane in lanes:
        for end, junction in enumerate(lane.ends):
            junctions[junction].append(Tip(lane, end))
    idle = {tips[0] for tips in junctions.values() if len(tips) == 1 and tips[0] in closed}
    for lane in lanes:
        strip = _cut_back(lane, idle, width)
        yield Polygon(np.round([*strip.cap(0, width), *strip.cap(1, width)[::-1]], DECIMALS))
    for tips in junctions.values():
        if len(tips) > 1 and (joint := _joint(tips, width)).area:
            yield joint


def _cut_back(lane: Lane, idle: Set[Tip], width: float) -> Lane:
    """A dead end that leads to no door stops once the rooms beside it have theirs."""
    kept = max(width, width / 2 + FRONTAGE)
    if OUTSIDE in lane.sides or lane.length < kept + FRONTAGE:
        return lane
    start, end = lane.ends
    dx, dy = np.subtract(end, start) * kept / lane.length
    if Tip(lane, 1) in idle:
        return attrs.evolve(lane, ends=(start, (start[0] + dx, start[1] + dy)))
    if Tip(lane, 0) in idle:
        return attrs.evolve(lane, ends=((end[0] - dx, end[1] - dy), end))
    return lane


def _joint(tips: list[Tip], width: float) -> Polygon:
    """The box that lets the corridor keep its width where it turns or steps aside."""
    corners = np.array([corner for lane, end in tips for corner in lane.cap(end, width)])
    low, high = corners.min(axis=0), corners.max(axis=0)
    extent = high - low
    is_step = (extent < width / 4) & (extent[::-1] > 1.25 * width)
    return shapely.box(*np.round([*(low - width * is_step), *(high + width * is_step)], DECIMALS))
