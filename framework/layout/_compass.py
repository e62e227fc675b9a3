"""Stretches of an outline, picked by the way that they face or by lines drawn along them.

Every stretch runs with the building on its left.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import Literal, get_args

import numpy as np
import shapely
from shapely import Polygon

from framework.layout._geometry import Segment, edges

Compass = Literal[
    "north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"
]
Stretch = Compass | Segment

_WIDEST_ANGLE = 45.001  # degrees off a compass point at which a wall still faces it
_SHORTEST = 1e-3


def outer_walls(outline: Polygon, *, courtyards: bool) -> tuple[Segment, ...]:
    rings = shapely.get_rings(shapely.orient_polygons(outline.simplify(0)))
    ends = np.vstack([edges(ring) for ring in (rings if courtyards else rings[:1])])
    return tuple(((x0, y0), (x1, y1)) for (x0, y0), (x1, y1) in ends.tolist())


def bearing(wall: Segment) -> float:
    """Where a wall looks out to, in degrees clockwise from the y axis."""
    (x0, y0), (x1, y1) = wall
    return math.degrees(math.atan2(y1 - y0, x0 - x1))


def facing(walls: Iterable[Segment], point: Compass | float, north: float) -> tuple[Segment, ...]:
    """Those of `walls` that look towards a compass point, or a bearing from north."""
    wanted = north + (45 * get_args(Compass).index(point) if isinstance(point, str) else point)
    return tuple(w for w in walls if abs((bearing(w) - wanted + 180) % 360 - 180) <= _WIDEST_ANGLE)


def along(
    walls: Iterable[Segment], lines: Iterable[Segment], stray: float, *, covered: bool = True
) -> tuple[Segment, ...]:
    """The parts of `walls` that `lines` run along, or else the parts that they leave."""
    drawn = np.array(list(lines), float).reshape(-1, 2, 2)
    parts = []
    for wall in walls:
        start, end = np.array(wall)
        length = math.dist(*wall)
        direction = (end - start) / length
        spans = _merged(_shadows(drawn - start, direction, length, stray))
        marks = [mark for span in spans for mark in span]
        marks = marks if covered else [0, *marks, length]
        for low, high in zip(marks[::2], marks[1::2], strict=True):
            if high - low > _SHORTEST:
                (x0, y0), (x1, y1) = (start + np.outer((low, high), direction)).tolist()
                parts.append(((x0, y0), (x1, y1)))
    return tuple(parts)


def picked(
    outline: Polygon, stretches: Iterable[Stretch], north: float, stray: float, keep: bool
) -> tuple[Segment, ...]:
    """The walls that `stretches` name, or if not `keep`, all the others.

    Compass words speak of the outside alone, so they leave a courtyard's walls in.
    """
    outside, walls = (outer_walls(outline, courtyards=inside) for inside in (False, True))
    words = [stretch for stretch in stretches if isinstance(stretch, str)]
    lines = [stretch for stretch in stretches if not isinstance(stretch, str)]
    if keep and not lines:
        lines += walls[len(outside) :]
    lines += [wall for word in words for wall in facing(outside, word, north)]
    return along(walls, lines, stray, covered=keep) if lines or keep else walls


def _shadows(
    lines: np.ndarray, direction: np.ndarray, length: float, stray: float
) -> Iterator[tuple[float, float]]:
    """The spans of a wall from the origin that have a line beside them, within `stray`."""
    lengthways, across = lines @ direction, lines @ (direction[::-1] * (-1, 1))
    low, high = np.maximum(lengthways.min(axis=1), 0), np.minimum(lengthways.max(axis=1), length)
    run, rise = np.diff(lengthways)[:, 0], np.diff(across)[:, 0]
    for n in np.flatnonzero((high > low) & (np.abs(rise) < 0.2 * np.abs(run))):
        offsets = (
            across[n, 0] + rise[n] / run[n] * (at - lengthways[n, 0]) for at in (low[n], high[n])
        )
        if max(map(abs, offsets)) <= stray:
            yield float(low[n]), float(high[n])


def _merged(spans: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    merged: list[tuple[float, float]] = []
    for low, high in sorted(spans):
        if merged and low <= merged[-1][1] + _SHORTEST:
            merged[-1] = merged[-1][0], max(high, merged[-1][1])
        else:
            merged.append((low, high))
    return merged
