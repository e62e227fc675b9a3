"""Stretches of an outline, chosen by the way that they face or by lines drawn along them.

Every stretch runs with the building on its left.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import Literal, get_args

import numpy as np
import shapely
from shapely import Polygon

from framework.layout._geometry import Array, Segment, edges

Compass = Literal[
    "north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"
]
Stretch = Compass | Segment
POINTS = get_args(Compass)

_WIDEST_ANGLE = 45.001  # degrees off a compass point at which a wall still faces it
_SHORTEST = 1e-3
_PARALLEL = 0.2  # the slope between a wall and a line along it


def outer_walls(outline: Polygon, *, courtyards: bool) -> tuple[Segment, ...]:
    rings = shapely.get_rings(shapely.orient_polygons(outline.simplify(0)))
    ends = np.vstack([edges(ring) for ring in (rings if courtyards else rings[:1])])
    return tuple(((x0, y0), (x1, y1)) for (x0, y0), (x1, y1) in ends.tolist())


def bearing(wall: Segment) -> float:
    """The direction that a wall faces, in degrees clockwise from the y axis."""
    (x0, y0), (x1, y1) = wall
    return math.degrees(math.atan2(y1 - y0, x0 - x1))


def facing(walls: Iterable[Segment], point: Compass | float, north: float) -> tuple[Segment, ...]:
    """Those of `walls` that face a compass point, or a bearing from north."""
    wanted = north + (45 * POINTS.index(point) if isinstance(point, str) else point)
    return tuple(w for w in walls if abs((bearing(w) - wanted + 180) % 360 - 180) <= _WIDEST_ANGLE)


def along(
    walls: Iterable[Segment], lines: Iterable[Segment], tolerance: float, *, covered: bool = True
) -> tuple[Segment, ...]:
    """The parts of `walls` that `lines` run along, or else the parts that they leave."""
    ends = np.array(list(walls), float).reshape(-1, 2, 2)
    lengths = np.hypot(*(ends[:, 1] - ends[:, 0]).T)
    directions = (ends[:, 1] - ends[:, 0]) / lengths[:, None]
    covered_spans = _covered_spans(ends[:, 0], directions, lengths, list(lines), tolerance)
    parts = []
    for index in sorted(covered_spans) if covered else range(len(ends)):
        marks = [mark for span in _merged(covered_spans[index]) for mark in span]
        marks = marks if covered else [0, *marks, lengths[index]]
        for span in zip(marks[::2], marks[1::2], strict=True):
            if span[1] - span[0] > _SHORTEST:
                (x0, y0), (x1, y1) = (ends[index, 0] + np.outer(span, directions[index])).tolist()
                parts.append(((x0, y0), (x1, y1)))
    return tuple(parts)


def select_walls(
    outline: Polygon, stretches: Iterable[Stretch], north: float, tolerance: float, keep: bool
) -> tuple[Segment, ...]:
    """The walls that `stretches` name, or if not `keep`, all the others.

    Compass words name only the outer ring, so they never remove a courtyard's walls.
    """
    outside, walls = (outer_walls(outline, courtyards=inside) for inside in (False, True))
    words = [stretch for stretch in stretches if isinstance(stretch, str)]
    lines = [stretch for stretch in stretches if not isinstance(stretch, str)]
    if keep and not lines:
        lines += walls[len(outside) :]
    lines += [wall for word in words for wall in facing(outside, word, north)]
    return along(walls, lines, tolerance, covered=keep) if lines or keep else walls


def _covered_spans(
    starts: Array, directions: Array, lengths: Array, lines: list[Segment], tolerance: float
) -> defaultdict[int, list[tuple[float, float]]]:
    """For each wall, the spans of it that a line runs beside, within `tolerance`."""
    points = np.array(lines, float).reshape(-1, 2, 2)
    (first, last), (near, far) = (
        [axis @ points[:, end].T - (axis * starts).sum(axis=1)[:, None] for end in (0, 1)]
        for axis in (directions, directions[:, ::-1] * (-1, 1))
    )
    low = np.maximum(np.minimum(first, last), 0)
    high = np.minimum(np.maximum(first, last), lengths[:, None])
    is_beside = (high > low) & (np.abs(far - near) < _PARALLEL * np.abs(last - first))
    slope = (far - near) / np.where(is_beside, last - first, 1)
    for at in (low, high):
        is_beside &= np.abs(near + slope * (at - first)) <= tolerance
    covered_spans = defaultdict(list)
    for wall, line in np.argwhere(is_beside).tolist():
        covered_spans[wall].append((float(low[wall, line]), float(high[wall, line])))
    return covered_spans


def _merged(spans: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    merged: list[tuple[float, float]] = []
    for low, high in sorted(spans):
        if merged and low <= merged[-1][1] + _SHORTEST:
            merged[-1] = merged[-1][0], max(high, merged[-1][1])
        else:
            merged.append((low, high))
    return merged
