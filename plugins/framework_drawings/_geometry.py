"""Small shapely helpers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from framework.layout import TOLERANCE

Point = tuple[float, float]
Segment = tuple[Point, Point]

SEAM = 2 * TOLERANCE
"""Metres within which two lines are one."""


class Placement(NamedTuple):
    """Scales, turns anticlockwise by degrees, and then moves."""

    origin: Point = (0.0, 0.0)
    angle: float = 0.0
    scale: float = 1.0

    @classmethod
    def along(cls, start: Point, end: Point) -> Placement:
        """Lays the x axis from `start` towards `end`."""
        return cls(start, math.degrees(math.atan2(end[1] - start[1], end[0] - start[0])))

    def points(self, points: np.ndarray) -> np.ndarray:
        cos, sin = self._direction
        return points @ np.array([[cos, sin], [-sin, cos]]) * self.scale + self.origin

    def point(self, point: Point) -> Point:
        (x, y), (cos, sin), (left, bottom) = map(float, point), self._direction, self.origin
        return (x * cos - y * sin) * self.scale + left, (x * sin + y * cos) * self.scale + bottom

    def shape(self, shape: Geometry) -> Geometry:
        return shapely.transform(shape, self.points)

    def lines(self, corners: Sequence[object]) -> Geometry:
        """The line through these corners once they are placed, or an array of such lines."""
        return shapely.linestrings(self.points(np.asarray(corners)))

    def inverse(self) -> Placement:
        back = Placement(angle=-self.angle, scale=1 / self.scale)
        return back._replace(origin=back.point((-self.origin[0], -self.origin[1])))

    @property
    def _direction(self) -> Point:
        return math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))


def edges(ring: Geometry) -> list[Segment]:
    return list(pairwise(ring.coords))


def extent(shape: Geometry) -> tuple[float, float]:
    left, bottom, right, top = shape.bounds
    return right - left, top - bottom


def longest_side(shape: Geometry) -> float:
    """Of the least box round it, at whatever angle."""
    return max(math.dist(*edge) for edge in edges(shape.oriented_envelope.exterior))
