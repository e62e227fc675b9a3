"""Positions along a wall, and the floor that a door needs."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import shapely
from shapely import Polygon

from framework.layout import Door

Point = tuple[float, float]
Segment = tuple[Point, Point]
Corners = tuple[Point, ...]
Span = tuple[float, float]

SLACK = 1e-4

_OFF_THE_WALL = 0.01  # so that a shape against a wall lies on one side of it, despite rounding
_QUARTER_CIRCLE = [(math.cos(n * math.pi / 12), math.sin(n * math.pi / 12)) for n in range(7)]


class Run(NamedTuple):
    """A straight stretch of wall, with coordinates along it and across it to the left."""

    x: float
    y: float
    cos: float
    sin: float
    length: float

    @classmethod
    def of(cls, segment: Segment) -> Run:
        (x0, y0), (x1, y1) = segment
        length = math.dist(*segment)
        return cls(x0, y0, (x1 - x0) / length, (y1 - y0) / length, length)

    def at(self, along: float, across: float = 0.0) -> Point:
        return (
            self.x + along * self.cos - across * self.sin,
            self.y + along * self.sin + across * self.cos,
        )

    def locate(self, point: Point) -> Point:
        """How far along and across `point` lies."""
        dx, dy = point[0] - self.x, point[1] - self.y
        return dx * self.cos + dy * self.sin, dy * self.cos - dx * self.sin

    def part(self, start: float, width: float) -> Segment:
        return self.at(start), self.at(start + width)

    def box(self, left: float, right: float, back: float, front: float) -> Corners:
        return (
            self.at(left, back),
            self.at(right, back),
            self.at(right, front),
            self.at(left, front),
        )

    def projections(self, shapes: Iterable[Corners], back: float, front: float) -> Iterator[Span]:
        """The spans in which `shapes` enter the strip from `back` to `front`.

        Each is a segment, a rectangle, or a convex polygon of more than four corners.
        """
        x, y, cos, sin, _ = self
        start, line = x * cos + y * sin, y * cos - x * sin
        back, front = line + back + SLACK, line + front - SLACK
        for shape in shapes:
            left, right, near, far, corners = _turned_bounds(shape, cos, sin)
            if near < front and far > back:
                if corners and (near < back or far > front):
                    left, right = _clipped(corners, back, front)
                yield left - start, right - start


@lru_cache(maxsize=1024)
def _turned_bounds(
    shape: Corners, cos: float, sin: float
) -> tuple[float, float, float, float, Corners]:
    """A shape's bounds in turned coordinates, and its corners unless it just fills those bounds."""
    along = [x * cos + y * sin for x, y in shape]
    across = [y * cos - x * sin for x, y in shape]
    is_square = min(abs(along[1] - along[0]), abs(across[1] - across[0])) < SLACK / 10
    corners = () if is_square and len(shape) in (2, 4) else tuple(zip(along, across, strict=True))
    return min(along), max(along), min(across), max(across), corners


def _clipped(corners: Corners, back: float, front: float) -> Span:
    inside = [x for x, y in corners if back <= y <= front]
    inside += [
        x0 + (x1 - x0) * (edge - y0) / (y1 - y0)
        for (x0, y0), (x1, y1) in pairwise((*corners, corners[0]))
        for edge in (back, front)
        if (y0 < edge) != (y1 < edge)
    ]
    return min(inside), max(inside)


def gaps(within: Span, taken: Iterable[Span]) -> Iterator[Span]:
    """What `taken` leaves of a span. An exact fit leaves a gap of no length."""
    start, end = within
    for low, high in sorted(taken):
        if start <= min(low, end) + SLACK:
            yield start, max(start, min(low, end))
        start = max(start, high)
    if start <= end + SLACK:
        yield start, max(start, end)


def middle(segment: Segment) -> Point:
    (x0, y0), (x1, y1) = segment
    return (x0 + x1) / 2, (y0 + y1) / 2


def sweep(door: Door, beyond: float = 0.0) -> Polygon:
    """The floor that the leaf passes over, and `beyond` that straight out from the wall."""
    run, side = Run.of(door.segment), 1 if door.swing == "left" else -1
    radius = run.length - 2 * _OFF_THE_WALL
    corners = [(0, 0), *((radius * x, (radius + beyond) * y) for x, y in _QUARTER_CIRCLE)]
    return shapely.polygons(
        [run.at(x + _OFF_THE_WALL, side * (y + _OFF_THE_WALL)) for x, y in corners]
    )


def threshold(door: Door, depth: float) -> Polygon:
    """The floor up to `depth` on either side of the opening."""
    run = Run.of(door.segment)
    return shapely.polygons(run.box(0, run.length, -depth, depth))
