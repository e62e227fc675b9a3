"""The inner walls of a finished floor, and how one is moved. Lengths are the blueprint's own."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import attrs
import numpy as np
import shapely
from shapely import Geometry, LineString, Polygon

from framework import InputError
from framework.layout import CORRIDOR, TOLERANCE, Layout, Wall, grown, polygons, walls

Point = tuple[float, float]
Segment = tuple[Point, Point]

_SIDE_OFFSET = 0.005  # metres from a wall at which a point is surely in the space beside it
_MAX_SLOPE = 3  # the slope of a slanted side wall that a moving wall still follows


class CorridorGroup(NamedTuple):
    """All the corridors of one dwelling, or the common ones."""

    dwelling: str | None


Space = str | CorridorGroup


class WallAxis:
    """Measures along a segment from its start, and across it to the left."""

    def __init__(self, segment: Segment) -> None:
        self.length = math.dist(*segment)
        self._start = np.array(segment[0])
        dx, dy = (segment[1] - self._start) / self.length
        self._turn = np.array([(dx, dy), (-dy, dx)])

    def at(self, along: float, across: float = 0.0) -> Point:
        x, y = (self._start + np.array([along, across]) @ self._turn).tolist()
        return x, y

    def locate(self, point: Point) -> Point:
        along, across = (self._turn @ (point - self._start)).tolist()
        return along, across

    def span(self, segment: Segment, slack: float) -> tuple[float, float] | None:
        """From where to where a segment lies along this line, if it lies in it."""
        (first, near), (last, far) = map(self.locate, segment)
        return (min(first, last), max(first, last)) if max(abs(near), abs(far)) <= slack else None

    def strip(self, first: float, last: float, depth: float) -> Polygon:
        corners = (first, 0), (last, 0), (last, depth), (first, depth)
        return Polygon([self.at(*corner) for corner in corners])


def with_corridors_merged(layout: Layout) -> Layout:
    """The layout with touching corridors merged, so that no wall is split where they meet."""
    return _layout_of(layout, _spaces(layout))


def partitions(layout: Layout) -> list[Wall]:
    """The walls that have a room or a corridor on both sides."""
    inside = {*layout.rooms, CORRIDOR}
    return [wall for wall in walls(layout) if inside.issuperset(wall.between)]


def whole_walls(layout: Layout) -> list[tuple[Wall, Segment]]:
    """Each partition, with the shortest run of wall that must move with it to leave no step."""
    import networkx as nx

    found, slack = partitions(layout), _SIDE_OFFSET * layout.blueprint.metre
    lines = np.array([LineString(wall.segment) for wall in found], dtype=object)
    joined = nx.empty_graph(len(found))
    for a, b in shapely.STRtree(lines).query(lines, "dwithin", slack).T.tolist():
        is_in_line = WallAxis(found[a].segment).span(found[b].segment, slack)
        if is_in_line and set(found[a].between) & set(found[b].between):
            joined.add_edge(a, b)
    runs = []
    for index, wall in enumerate(found):
        axis, run = WallAxis(wall.segment), nx.node_connected_component(joined, index)
        ends = sorted((end for n in run for end in found[n].segment), key=axis.locate)
        runs.append((wall, (ends[0], ends[-1])))
    return runs


def with_wall_moved(layout: Layout, wall: Segment, distance: float) -> Layout:
    """Move the partitions along `wall` to its left. The spaces on its right grow to follow."""
    metre, spaces, axis = layout.blueprint.metre, _spaces(layout), WallAxis(wall)
    beside = _SIDE_OFFSET * metre
    stretches = []
    for partition in partitions(layout):
        first, last = np.clip(axis.span(partition.segment, beside) or (0, 0), 0, axis.length)
        if last - first > 2 * beside:
            sides = (axis.at((first + last) / 2, side * beside) for side in (-1, 1))
            behind, ahead = (_space_at(point, spaces) for point in sides)
            stretches.append((first, last, behind, ahead))
    if not stretches:
        raise InputError("no inner wall runs along this line", ("wall",))
    shrinking = {ahead for *_, ahead in stretches}
    ground = _cleaned(shapely.union_all([spaces[key] for key in shrinking]), metre)
    gains: defaultdict[Space, list[Polygon]] = defaultdict(list)
    for first, last, behind, _ in stretches:
        base = LineString([axis.at(first), axis.at(last)])
        reach = _MAX_SLOPE * distance
        swept = polygons(ground & axis.strip(first, last, distance))
        for ends in ((first - reach, first), (last, last + reach)):
            # Where the side wall slants away, the wedge beside the strip goes with it.
            foot = axis.strip(*ends, beside)
            aside = polygons(ground & axis.strip(*ends, distance))
            swept += [part for part in aside if (part & foot).area < _MAX_SLOPE * beside**2]
        gains[behind] += [part for part in swept if part.distance(base) < beside]
    taken = shapely.union_all([part for parts in gains.values() for part in parts])
    for key in {*shrinking, *gains}:
        spaces[key] = _cleaned(shapely.union_all([spaces[key] - taken, *gains[key]]), metre)
    return _layout_of(layout, spaces)


def _spaces(layout: Layout) -> dict[Space, Geometry]:
    pieces = defaultdict(list)
    for dwelling, corridor in zip(layout.corridor_zones, layout.corridors, strict=True):
        pieces[CorridorGroup(dwelling)].append(corridor)
    spaces: dict[Space, Geometry] = dict(layout.rooms.items())
    for key, corridors in pieces.items():
        spaces[key] = _cleaned(shapely.union_all(corridors), layout.blueprint.metre)
    return spaces


def _layout_of(layout: Layout, spaces: Mapping[Space, Geometry]) -> Layout:
    rooms = {}
    for room_id in layout.rooms:
        if len(parts := polygons(spaces[room_id])) != 1:
            outcome = f"cut {room_id} in two" if parts else f"leave nothing of {room_id}"
            raise InputError(f"that would {outcome}")
        rooms[room_id] = parts[0]
    groups = {
        key.dwelling: shape for key, shape in spaces.items() if isinstance(key, CorridorGroup)
    }
    return attrs.evolve(
        layout,
        rooms=rooms,
        corridors=tuple(part for shape in groups.values() for part in polygons(shape)),
        halls={dwelling: shape for dwelling, shape in groups.items() if dwelling},
    )


def _space_at(point: Point, spaces: Mapping[Space, Geometry]) -> Space:
    return list(spaces)[shapely.distance(list(spaces.values()), shapely.Point(point)).argmin()]


def _cleaned(shape: Geometry, metre: float) -> Geometry:
    """`shape` without the hairline gaps and spikes that rounded coordinates leave."""
    margin = TOLERANCE * metre / 2
    return grown(grown(grown(shape, margin), -2 * margin), margin).simplify(margin / 2)
