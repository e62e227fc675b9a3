"""Small shapely helpers, which plugins share."""

from __future__ import annotations

import math

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Geometry, Polygon

from framework._errors import InputError

Point = tuple[float, float]
Ring = tuple[Point, ...]
Segment = tuple[Point, Point]
Array = NDArray[np.float64]

MAX_CORNERS = 2000
MAX_COORDINATE = 1e9
_MAX_SKEW = 0.005  # twice the angle in radians that rounding may leave between parallel walls


def grown(shape: Geometry, distance: float) -> Geometry:
    """`shape`, or each of an array of them, moved outwards with its corners kept square."""
    return shapely.buffer(shape, distance, join_style="mitre")


def polygons(shape: Geometry) -> list[Polygon]:
    """The parts of `shape` that have an area."""
    parts = [shape] if isinstance(shape, Polygon) else shapely.get_parts(shapely.get_parts(shape))
    return [part for part in parts if isinstance(part, Polygon) and part.area]


def edges(ring: Geometry) -> Array:
    """A ring's edges, with shape (edges, 2 ends, 2 coordinates)."""
    corners = shapely.get_coordinates(ring)
    return np.stack([corners[:-1], corners[1:]], axis=1)


def turned(points: Array, angle: float) -> Array:
    cos, sin = math.cos(angle), math.sin(angle)
    return points @ np.array([[cos, sin], [-sin, cos]])


def extents(shape: Polygon, axis: float) -> tuple[float, float]:
    """How far a shape reaches along a direction, in radians from the x axis, and across it."""
    along, across = np.ptp(turned(shapely.get_coordinates(shape), -axis), axis=0)
    return float(along), float(across)


def main_axis(outline: Polygon) -> float:
    """The angle, within 45 degrees of the x axis, that the greatest length of wall is square to."""
    ends = edges(outline.exterior)
    dx, dy = (ends[:, 1] - ends[:, 0]).T
    angles, lengths = np.arctan2(dy, dx), np.hypot(dx, dy)
    candidates = np.append(0.0, angles[np.argsort(-lengths, kind="stable")])
    is_square = np.abs(np.sin(2 * (angles - candidates[:, None]))) < _MAX_SKEW
    support = (is_square * lengths).sum(axis=1)
    # Take the first that is nearly the best, so that a round outline stays as it was drawn.
    angle = candidates[np.argmax(support >= support.max() - 0.15 * lengths.sum())]
    return float((angle + math.pi / 4) % (math.pi / 2) - math.pi / 4) if angle else 0.0


def own_axis(shape: Polygon, usual: float) -> float:
    """The angle that all the walls of a shape are square to, if there is one, or else `usual`."""
    ends = edges(shape.exterior)
    dx, dy = (ends[:, 1] - ends[:, 0]).T
    angles, lengths = np.arctan2(dy, dx), np.hypot(dx, dy)
    for angle in (usual, main_axis(shape)):
        if lengths[np.abs(np.sin(2 * (angles - angle))) < _MAX_SKEW].sum() > 0.99 * lengths.sum():
            return angle
    return usual


def check_ring(ring: Ring, *path: str | int) -> None:
    if len(set(ring)) < 3:
        raise InputError("a polygon needs at least 3 different corners", path)
    if len(ring) > MAX_CORNERS:
        raise InputError(f"has {len(ring):,} corners; the limit is {MAX_CORNERS:,}", path)
    if not np.all(np.abs(ring) <= MAX_COORDINATE):
        raise InputError(f"coordinates must be numbers within ±{MAX_COORDINATE:,.0f}", path)
    if not (polygon := Polygon(ring)).is_valid:
        spot = shapely.is_valid_reason(polygon).partition("[")[2].rstrip("]").replace(" ", ", ")
        raise InputError(f"the polygon crosses or touches itself at ({spot})", path)
