"""Furniture symbols. Each is drawn in metres about its centre, with its back at -y."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely
from shapely import Geometry, LineString, affinity, box

from framework.layout import Furniture
from framework_drawings._geometry import Placement
from framework_drawings._marks import PAPER, Pen, Shape, Symbol

_PEN = Pen("#7b828c", 0.15, PAPER)
_LINE = _PEN._replace(fill=None)

# Each takes half the width and half the depth.
Parts = list[Geometry]


def furniture_symbol(item: Furniture) -> Symbol:
    width, depth = round(item.width, 3), round(item.depth, 3)
    kind = item.kind if re.fullmatch(r"[a-z-]{1,40}", item.kind) else "item"
    name = f"{kind}-{width * 1000:.0f}x{depth * 1000:.0f}"
    return Symbol(name, _shapes(kind, width, depth), Placement(item.centre, item.angle))


@lru_cache(maxsize=256)
def _shapes(kind: str, width: float, depth: float) -> tuple[Shape, ...]:
    draw = _KINDS.get(kind, _plain) if min(width, depth) >= 0.2 else _plain
    parts: Parts = []
    for upper in draw(width / 2, depth / 2):
        # CAD blocks have no fills to hide a line with, so a part is cut where another lies over it.
        parts = [part - upper if _is_partly_under(part, upper) else part for part in parts]
        parts.append(upper)
    return tuple(Shape(part, _PEN if part.area else _LINE) for part in parts if not part.is_empty)


def _is_partly_under(part: Geometry, upper: Geometry) -> bool:
    return bool(upper.area) and (part.overlaps(upper) or part.crosses(upper))


def _rounded(left: float, back: float, right: float, front: float, radius: float) -> Geometry:
    radius = min(radius, 0.49 * abs(right - left), 0.49 * abs(front - back))
    return box(left, back, right, front).buffer(-radius).buffer(radius, quad_segs=4)


def _oval(x: float, y: float, across: float, along: float | None = None) -> Geometry:
    circle = shapely.Point(x, y).buffer(1, quad_segs=6)
    return affinity.scale(circle, across, along or across)


def _plain(x: float, y: float) -> Parts:
    return [box(-x, -y, x, y)]


def _table(x: float, y: float) -> Parts:
    return [_rounded(-x, -y, x, y, 0.04)]


def _bed(x: float, y: float) -> Parts:
    spans = [(-x + 0.08, -0.04), (0.04, x - 0.08)] if x > 0.6 else [(-0.7 * x, 0.7 * x)]
    pillows = [_rounded(left, -0.92 * y, right, -0.6 * y, 0.06) for left, right in spans]
    return [*_table(x, y), *pillows, box(-x, -0.5 * y, x, -0.28 * y)]


def _couch(x: float, y: float) -> Parts:
    return [_rounded(-x, -y, x, y, 0.12), LineString([(-x, -0.4 * y), (x, -0.4 * y)])]


def _nightstand(x: float, y: float) -> Parts:
    return [*_plain(x, y), _oval(0, 0, min(x, y) / 2)]


def _wardrobe(x: float, y: float) -> Parts:
    places = np.linspace(-x, x, max(3, round(x / 0.09)))[1:-1]
    hangers = [LineString([(at - 0.02, -0.65 * y), (at + 0.02, 0.65 * y)]) for at in places]
    return [*_plain(x, y), LineString([(-x, 0), (x, 0)]), *hangers]


def _desk(x: float, y: float) -> Parts:
    screen = min(0.25, 0.6 * x)
    return [*_plain(x, y), box(-screen, -0.7 * y, screen, -0.58 * y)]


def _chair(x: float, y: float) -> Parts:
    return [_rounded(-0.92 * x, -0.8 * y, 0.92 * x, y, 0.08), _rounded(-x, -y, x, -0.68 * y, 0.03)]


def _sofa(x: float, y: float) -> Parts:
    inner = x - min(0.16, 0.3 * x)
    seams = np.linspace(-inner, inner, max(1, round(inner / 0.32)) + 1)
    seats = [_rounded(a, -0.5 * y, b, y, 0.04) for a, b in pairwise(seams)]
    return [_rounded(-x, -y, x, 0.92 * y, 0.07), *seats]


def _toilet(x: float, y: float) -> Parts:
    bowl = min(0.19, 0.9 * x)
    return [
        _oval(0, 0.2 * y, bowl, 0.8 * y),
        _oval(0, 0.28 * y, 0.62 * bowl, 0.52 * y),
        _rounded(-x, -y, x, -0.45 * y, 0.03),
    ]


def _basin(x: float, y: float) -> Parts:
    tap = LineString([(0, -0.85 * y), (0, -0.3 * y)])
    return [_rounded(-x, -y, x, y, 0.06), _oval(0, 0.12 * y, min(0.75 * x, 0.26), 0.65 * y), tap]


def _bath(x: float, y: float) -> Parts:
    drain = (-0.7 * x, 0.0) if x > y else (0.0, -0.7 * y)
    tub = _rounded(0.07 - x, 0.07 - y, x - 0.07, y - 0.07, 0.22)
    return [*_plain(x, y), tub, _oval(*drain, 0.03)]


def _shower(x: float, y: float) -> Parts:
    a, b = x - 0.05, y - 0.05
    falls = shapely.MultiLineString([[(-a, -b), (a, b)], [(-a, b), (a, -b)]])
    return [*_plain(x, y), *_plain(a, b), falls, _oval(0, 0, 0.05)]


def _sink(x: float, y: float) -> Parts:
    bowl = min(0.75 * x, 0.28)
    tap = LineString([(0, -0.8 * y), (0, -0.2 * y)])
    basin = _rounded(-bowl, -0.5 * y, bowl, 0.72 * y, 0.05)
    return [*_plain(x, y), basin, _oval(0, 0.15 * y, 0.025), tap]


def _hob(x: float, y: float) -> Parts:
    step = 0.45 * min(x, y)
    rings = [
        _oval(a * step, b * step, step * (0.62 + 0.1 * a * b)) for a in (-1, 1) for b in (-1, 1)
    ]
    return [*_plain(x, y), *rings]


def _fridge(x: float, y: float) -> Parts:
    arms = 0.35 * min(x, y) * np.exp(1j * np.radians([30, 90, 150]))
    star = shapely.MultiLineString([[(z.real, z.imag), (-z.real, -z.imag)] for z in arms])
    return [*_plain(x, y), LineString([(-x, 0.8 * y), (x, 0.8 * y)]), star]


def _washer(x: float, y: float) -> Parts:
    return [*_plain(x, y), _oval(0, 0, 0.7 * min(x, y)), _oval(0, 0, 0.48 * min(x, y))]


def _shelf(x: float, y: float) -> Parts:
    return [*_plain(x, y), LineString([(-x, -y), (x, y)])]


def _car(x: float, y: float) -> Parts:
    """Its bonnet is at the front."""
    side = 0.76 * x
    glass = [
        shapely.Polygon([(-side, base), (side, base), (0.85 * side, top), (-0.85 * side, top)])
        for base, top in ((0.46 * y, 0.16 * y), (-0.76 * y, -0.56 * y))
    ]
    roof = box(-0.85 * side, -0.56 * y, 0.85 * side, 0.16 * y)
    return [_rounded(-x, -y, x, y, 0.4 * min(x, y)), roof, *glass]


_KINDS: dict[str, Callable[[float, float], Parts]] = {
    "armchair": _sofa,
    "basin": _basin,
    "bath": _bath,
    "bed": _bed,
    "car": _car,
    "chair": _chair,
    "couch": _couch,
    "coffee-table": _table,
    "desk": _desk,
    "fridge": _fridge,
    "hob": _hob,
    "nightstand": _nightstand,
    "shelf": _shelf,
    "shower": _shower,
    "single-bed": _bed,
    "sink": _sink,
    "sofa": _sofa,
    "table": _table,
    "toilet": _toilet,
    "wardrobe": _wardrobe,
    "washer": _washer,
}
