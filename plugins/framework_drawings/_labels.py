"""Fits a room's name, size and area into its free floor.

Every way to set the label (wrapped, turned, smaller, with less detail) has a score. The best one
that has a clear place goes there, as near to the middle of the room as it can.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations, product
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry, Polygon

from framework.layout import grown, polygons
from framework_drawings._geometry import SEAM, Placement, Point, extent
from framework_drawings._marks import CAP_HEIGHT, GREY, INK, Text, text_width

_SIZES = (3.2, 2.8, 2.5, 2.2, 1.9, 1.6, 1.4)  # millimetres
_LARGE_SIZES = (4.0, 3.6)
_LARGEST = 0.24  # metres, which keeps the large sizes for large scales
_DETAIL_SIZE = 0.82
_LEADING = 1.25
_PADDING = 0.3  # of the size, on each side
_CELLS = 3000
_MAX_WALL_LINES = 8
# Lines break at spaces, after hyphens and slashes, and between ideographs.
_WORDS = re.compile(r"[\u2e80-\u9fff]\s*|[^\s\u2e80-\u9fff/-]*[/-]+\s*|[^\s\u2e80-\u9fff/-]+\s*")


class Label(NamedTuple):
    lines: list[Text]
    box: Polygon


class _Typesetting(NamedTuple):
    score: float
    name: tuple[str, ...]
    details: tuple[str, ...]
    size: float
    turned: bool
    width: float
    height: float

    def label(self, centre: Point, is_room: bool, wing: Placement) -> Label:
        top = (self.width if self.turned else self.height) / 2 - _PADDING * self.size
        rows = [(text, self.size, is_room) for text in self.name]
        rows += [(text, self.size * _DETAIL_SIZE, False) for text in self.details]
        lines = []
        for text, size, bold in rows:
            baseline = top - size * (_LEADING + CAP_HEIGHT) / 2
            lines.append(Text(text, (0, baseline), size, colour=INK if bold else GREY, bold=bold))
            top -= size * _LEADING
        quarter = -90 if wing.angle > 0 else 90  # so that it is never upside down
        placement = Placement(wing.point(centre), wing.angle + quarter * self.turned)
        return Label([line.placed(placement) for line in lines], wing.shape(self.box(centre)))

    def box(self, centre: Point) -> Polygon:
        (x, y), across, up = centre, self.width / 2, self.height / 2
        return shapely.box(x - across, y - up, x + across, y + up)


def fit_label(
    name: str,
    details: Sequence[str],
    floor: Geometry,
    free: Geometry,
    mm: float,
    angle: float,
    *,
    is_room: bool,
) -> Label | None:
    """The best label within `free`, a part of `floor`. Details are dropped from the first on.

    It is square to a wing at `angle`.
    """
    if free.is_empty:
        return None
    wing = Placement(angle=angle)
    places = _Places(wing.inverse().shape(free), _middle(wing.inverse().shape(floor)))
    sizes = [size * mm for size in (_SIZES if is_room else _SIZES[2:])]
    if is_room:
        sizes += [size * mm for size in _LARGE_SIZES if size * mm <= _LARGEST]
    for setting in sorted(_settings(name, tuple(details), sizes), key=lambda s: -s.score):
        if centre := places.nearest(setting):
            return setting.label(centre, is_room, wing)
    return None


def squeezed_label(name: str, floor: Polygon, mm: float, angle: float) -> Label:
    """The last resort: the name alone, as small as it has to be to stay in the room."""
    centre, rim = shapely.maximum_inscribed_circle(floor).coords
    side = math.dist(centre, rim) * math.sqrt(2)
    setting = max(_settings(name, (), [1.0]), key=lambda s: -max(s.width, s.height))
    size = min(_SIZES[-1] * mm, side / max(setting.width, setting.height))
    fitted = setting._replace(size=size, width=setting.width * size, height=setting.height * size)
    wing = Placement(angle=angle)
    return fitted.label(wing.inverse().point(centre), True, wing)


def _middle(floor: Geometry) -> Point:
    """The centroid, or in a room such as an L, the middle of its largest rectangle."""
    if floor.area > 0.97 * floor.convex_hull.area:
        return floor.centroid.coords[0]
    shell = shapely.union_all([Polygon(part.exterior) for part in polygons(floor)])
    xs, ys = (np.unique(axis.round(3)) for axis in shapely.get_coordinates(shell).T)
    if all(1 < len(lines) <= _MAX_WALL_LINES for lines in (xs, ys)):
        spans = product(combinations(xs, 2), combinations(ys, 2))
        boxes = shapely.box(*np.array([(x0, y0, x1, y1) for (x0, x1), (y0, y1) in spans]).T)
        shapely.prepare(room := grown(shell, SEAM))
        if len(inside := boxes[room.covers(boxes)]):
            return inside[shapely.area(inside).round(3).argmax()].centroid.coords[0]
    if floor.area > 0.85 * floor.convex_hull.area:
        return floor.centroid.coords[0]
    return shapely.maximum_inscribed_circle(floor, 0.05).coords[0]


def _settings(name: str, details: tuple[str, ...], sizes: list[float]) -> Iterator[_Typesetting]:
    for rows, dropped in product(_wrappings(name), range(len(details) + 1)):
        kept = details[dropped:]
        widths = [text_width(row, bold=True) for row in rows]
        widths += [text_width(row) * _DETAIL_SIZE for row in kept]
        width = max(widths) + 2 * _PADDING
        height = (len(rows) + len(kept) * _DETAIL_SIZE) * _LEADING + 2 * _PADDING
        score = 0.93 ** len(rows) * 0.58**dropped
        for size in sizes:
            yield _Typesetting(score * size, rows, kept, size, False, width * size, height * size)
            yield _Typesetting(
                score * size * 0.7, rows, kept, size, True, height * size, width * size
            )


def _wrappings(name: str) -> list[tuple[str, ...]]:
    """`name` on one line, and on more lines of about equal length."""
    words = _WORDS.findall(name) or [name]
    found: dict[int, tuple[str, ...]] = {}
    for share in (1, 0.75, 0.6, 0.5, 0.42, 0.34, 0.26, 0.2):
        limit, rows = share * text_width(name), [words[0]]
        for word in words[1:]:
            if text_width((rows[-1] + word).rstrip()) <= limit:
                rows[-1] += word
            else:
                rows.append(word)
        wrapped = tuple(row.strip() for row in rows)
        found[len(rows)] = min(
            found.get(len(rows), wrapped), wrapped, key=lambda rows: max(map(text_width, rows))
        )
    return list(found.values())


class _Places:
    """Finds where a box fits in a shape, on a grid whose blocked cells are summed in a table."""

    def __init__(self, free: Geometry, middle: Point) -> None:
        shapely.prepare(free)
        self._free = free
        self._middle = middle
        self._extent = extent(free)
        self._cell = math.sqrt(math.prod(self._extent) / _CELLS)

    def nearest(self, setting: _Typesetting) -> Point | None:
        if setting.width > self._extent[0] or setting.height > self._extent[1]:
            return None
        if self._free.contains(setting.box(self._middle)):
            return self._middle
        across, up = math.ceil(setting.width / self._cell), math.ceil(setting.height / self._cell)
        sums = self._blocked
        blocked = sums[across:, up:] - sums[:-across, up:] - sums[across:, :-up]
        corners = np.argwhere(blocked + sums[:-across, :-up] == 0)
        if not len(corners):
            return None
        centres = (corners + np.array([across, up]) / 2) * self._cell + self._free.bounds[:2]
        x, y = centres[np.argmin(np.round(np.hypot(*(centres - self._middle).T), 6))].tolist()
        return x, y

    @cached_property
    def _blocked(self) -> np.ndarray:
        left, bottom, right, top = self._free.bounds
        xs = np.arange(left + self._cell / 2, right + self._cell / 2, self._cell)
        ys = np.arange(bottom + self._cell / 2, top + self._cell / 2, self._cell)
        inner = self._free.buffer(-0.49 * self._cell, join_style="mitre")
        shapely.prepare(inner)
        is_blocked = ~shapely.contains_xy(inner, xs[:, None], ys[None, :])
        return np.pad(is_blocked.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
