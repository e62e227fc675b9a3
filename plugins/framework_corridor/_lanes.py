"""Finds the walls that could carry corridor, and the spaces that each would open onto."""

from __future__ import annotations

import math
from collections.abc import Iterator

import attrs
import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Polygon

from framework.layout import ENTRANCE_REACH, OUTSIDE, TOLERANCE, Layout, grown, walkways, walls
from framework_corridor._scraps import DECIMALS, open_floor

Point = tuple[float, float]
Segment = tuple[Point, Point]
Array = NDArray[np.float64]
Space = str | int | None
"""A room id, "outside", the number of a corridor that is there already, or None for the rest."""

FRONTAGE = 0.9  # metres of wall that take a door and its frame
PROBE = 0.004  # how far past a wall to look for the space behind it
_SAME_JUNCTION = 0.005
SQUEEZES, ONE_SIDED = 2, 1


@attrs.frozen(eq=False)
class Lane:
    """A wall between two junctions, and the strip of corridor that it could carry."""

    ends: Segment
    length: float
    offset: Point
    """From the wall to the strip's centre line. Beside an obstacle the strip lies to one side."""
    drawback: int
    """0, and more where the strip lies to one side or leaves a room too narrow."""
    sides: tuple[Space, Space]
    beyond: tuple[Space, Space]
    """The space that the whole width of the strip meets at each end."""

    def cap(self, end: int, width: float) -> Segment:
        """The line across the strip at one of its ends."""
        (x0, y0), (x1, y1) = self.ends
        x, y = self.ends[end][0] + self.offset[0], self.ends[end][1] + self.offset[1]
        scale = width / 2 / math.dist(*self.ends)
        dx, dy = (y0 - y1) * scale, (x1 - x0) * scale
        return (x - dx, y - dy), (x + dx, y + dy)


class WallMap:
    """A layout's walls, seen as places for doors and corridors."""

    def __init__(self, layout: Layout) -> None:
        self.blueprint = layout.blueprint
        self.spaces: dict[Space, Polygon] = {**layout.rooms, **dict(enumerate(walkways(layout)))}  # type: ignore[dict-item]
        self._index = shapely.STRtree(list(self.spaces.values()))
        self._shell = Polygon(self.blueprint.outline.exterior)
        segments = _welded([wall.segment for wall in walls(layout)])
        self.walls = list(zip(segments, self._sides(np.array(segments)), strict=True))
        """Each wall, with the spaces to its left and right."""

    def is_at_entrance(self, segment: Segment) -> bool:
        """Whether a door in this piece of outside wall could be the way in."""
        if self.blueprint.entrance is None:
            return not self.blueprint.arrival
        front = shapely.LineString(segment)
        if not self.blueprint.has_entrance_point:
            side = shapely.MultiLineString(self.blueprint.entrance_walls)
            return side.distance(front.centroid) <= TOLERANCE
        return front.distance(shapely.Point(self.blueprint.entrance)) <= ENTRANCE_REACH

    def lanes(self) -> list[Lane]:
        """The walls that have room for a corridor, the most suitable first."""
        candidates = [*self.walls, *self._entrance_segments()]
        ends = np.array([segment for segment, _ in candidates])
        along, across = _directions(ends)
        shifts = self._shifts(ends)
        offsets = across * np.nan_to_num(shifts)[:, None]
        beyond = zip(
            self._met(ends[:, 0] + offsets - PROBE * along, across),
            self._met(ends[:, 1] + offsets + PROBE * along, across),
            strict=True,
        )
        found = [
            Lane(
                segment,
                length_of(segment),
                (x, y),
                self._drawback(sides, normal, shift),
                sides,
                met,
            )
            for (segment, sides), (x, y), normal, shift, met in zip(
                candidates, offsets.tolist(), across.tolist(), shifts.tolist(), beyond, strict=True
            )
            if not math.isnan(shift)
        ]
        return sorted(found, key=lambda lane: (lane.drawback, lane.length, lane.ends))

    def _entrance_segments(self) -> Iterator[tuple[Segment, tuple[Space, Space]]]:
        """The entrance's wall again, from either end to just past the entrance."""
        if not (self.blueprint.entrance and self.blueprint.has_entrance_point):
            return
        least = max(self.blueprint.corridor_width, FRONTAGE)
        for segment, sides in self.walls:
            if OUTSIDE in sides and self.is_at_entrance(segment):
                for start, end in (segment, segment[::-1]):
                    along = np.subtract(end, start) / math.dist(start, end)
                    reach = np.subtract(self.blueprint.entrance, start) @ along + least / 2
                    if (reach := max(reach, least)) < math.dist(start, end) - FRONTAGE:
                        x, y = np.round(start + reach * along, DECIMALS).tolist()
                        yield (min(start, (x, y)), max(start, (x, y))), sides

    def _shifts(self, ends: Array) -> Array:
        """How far to its wall's left each strip must lie to keep its width; NaN if nowhere."""
        half = self.blueprint.corridor_width / 2
        floor = grown(open_floor(self.blueprint), PROBE / 4)
        shapely.prepare(floor)
        across = _directions(ends)[1][:, None]
        if "slanted" in self.blueprint.features:  # a slanted wall clips the corners of any strip
            ends = 0.75 * ends + 0.25 * ends[:, ::-1]
        shifts = np.full(len(ends), np.nan)
        for shift in (-half, half, 0.0):
            left, right = ends + across * (shift + half), ends + across * (shift - half)
            strips = shapely.polygons(np.concatenate([left, right[:, ::-1]], axis=1))
            shifts[shapely.covers(floor, strips)] = shift
        return shifts

    def _drawback(self, sides: tuple[Space, Space], normal: list[float], shift: float) -> int:
        half = self.blueprint.corridor_width / 2
        for space, bite in zip(sides, (half + shift, half - shift), strict=True):
            if bite > 0 and isinstance(space, str) and space != OUTSIDE:
                x0, y0, x1, y1 = self.spaces[space].bounds
                depth = abs(normal[0]) * (x1 - x0) + abs(normal[1]) * (y1 - y0)
                if depth - bite < self.blueprint.wanted[space].least_width + PROBE:
                    return SQUEEZES
        return ONE_SIDED if shift else 0

    def _sides(self, ends: Array) -> Iterator[tuple[Space, Space]]:
        middles, step = ends.mean(axis=1), PROBE * _directions(ends)[1]
        return zip(self._spaces_at(middles + step), self._spaces_at(middles - step), strict=True)

    def _met(self, centres: Array, across: Array) -> list[Space]:
        step = (self.blueprint.corridor_width / 2 - PROBE) * across
        corners = zip(self._spaces_at(centres + step), self._spaces_at(centres - step), strict=True)
        return [left if left == right else None for left, right in corners]

    def _spaces_at(self, points: Array) -> list[Space]:
        indoors = shapely.intersects_xy(self._shell, *points.T)
        found: list[Space] = [None if is_indoors else OUTSIDE for is_indoors in indoors]
        names = list(self.spaces)
        for point, space in self._index.query(shapely.points(points), "intersects").T.tolist():
            found[point] = names[space]
        return found


def length_of(segment: Segment) -> float:
    return round(math.dist(*segment), DECIMALS)


def _welded(segments: list[Segment]) -> list[Segment]:
    """The segments, lowest end first, with ends that nearly meet made one."""
    ends = np.round(np.reshape(segments, (-1, 2)), DECIMALS)
    points = shapely.points(ends)
    own, near = shapely.STRtree(points).query(points, "dwithin", _SAME_JUNCTION)
    first = np.arange(len(ends))
    np.minimum.at(first, own, near)
    pairs = (((x0, y0), (x1, y1)) for x0, y0, x1, y1 in ends[first].reshape(-1, 4).tolist())
    return [(min(pair), max(pair)) for pair in pairs if pair[0] != pair[1]]


def _directions(ends: Array) -> tuple[Array, Array]:
    """Unit vectors along each segment, and to its left."""
    along = ends[:, 1] - ends[:, 0]
    along /= np.hypot(*along.T)[:, None]
    return along, along[:, ::-1] * (-1, 1)
