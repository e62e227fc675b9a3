"""Positions along a wall, and the floor that a door needs."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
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
        corners = (left, back), (right, back), (right, front), (left, front)
        return tuple(self.at(*corner) for corner in corners)

    def shadows(self, shapes: Iterable[Corners], back: float, front: float) -> Iterator[Span]:
        """The spans in which convex `shapes` enter the strip from `back` to `front`."""
        x0, y0, cos, sin, _ = self
        back, front = back + SLACK, front - SLACK
        for shape in shapes:
            across = [(y - y0) * cos - (x - x0) * sin for x, y in shape]
            if max(across) <= back or min(across) >= front:
                continue
            along = [(x - x0) * cos + (y - y0) * sin for x, y in shape]
            inside = [a for a, c in zip(along, across, strict=True) if back <= c <= front]
            inside += [
                along[n] + (along[n - 1] - along[n]) * (edge - c) / (across[n - 1] - c)
                for n, c in enumerate(across)
                for edge in (back, front)
                if (c < edge) != (across[n - 1] < edge)
            ]
            yield min(inside), max(inside)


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
