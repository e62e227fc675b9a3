"""The plot of a search's costs, step by step."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from framework.layout import Step
from framework_drawings._marks import FIRM, GREY, Mark, Pen, Shape, Sheet, Text, line

_PENALTY = 500  # a cost of this or more belongs to a layout that breaks a hard rule
_MOST_POINTS = 600
_WIDTH, _HEIGHT = 200, 115
_LEFT, _BOTTOM, _RIGHT, _TOP = 22, 17, 190, 93
_BEST = Pen("#1f5f99", 0.6)
_MEAN = Pen("#d9984a", 0.3)
_GRID = Pen("#e2e4e8", 0.2)
_INVALID = Pen(fill="#f8e6e3")


class _Axis(NamedTuple):
    ticks: np.ndarray
    start: float
    end: float

    @classmethod
    def over(cls, low: float, high: float, start: float, end: float, least: float = 0) -> _Axis:
        """An axis with round ticks, at least `least` apart."""
        span = max(high - low, 1e-3 * abs(high)) or 1
        power = 10.0 ** math.floor(math.log10(span / 7))
        step = max(least, next(k * power for k in (1, 2, 5, 10, 20) if k * power >= span / 7))
        first = math.floor(low / step)
        return cls(np.arange(first, max(math.ceil(high / step), first + 1) + 1) * step, start, end)

    def at(self, values: np.ndarray) -> np.ndarray:
        """Places on the sheet. What lies beyond the axis is put at its end."""
        return np.interp(values, self.ticks[[0, -1]], (self.start, self.end))


def convergence_sheet(history: Sequence[Step]) -> Sheet:
    costs = np.array([(step.best, step.mean) for step in history], dtype=float).reshape(-1, 2)
    marks: list[Mark] = [Text("Convergence", (_LEFT, 104), 5, anchor="start", bold=True)]
    if np.isfinite(costs[:, 0]).any():
        marks += _plot(*costs.T)
    else:
        marks.append(Text("The search reported no costs.", (_WIDTH / 2, 55), 3.5, colour=GREY))
    return Sheet("Convergence", _WIDTH, _HEIGHT, marks)


def _plot(best: np.ndarray, mean: np.ndarray) -> Iterator[Mark]:
    limit = _PENALTY if (best < _PENALTY).any() else math.inf
    is_invalid = best >= limit
    best, mean = (np.where(np.isfinite(c) & (c < limit), c, np.nan) for c in (best, mean))
    low, high = float(np.nanmin(best)), float(np.nanmax(best))
    # A mean that includes a few penalties would flatten the best curve too.
    mean = np.where(mean <= high + 2 * max(high - low, abs(high)), mean, np.nan)
    x = _Axis.over(0, len(best), _LEFT, _RIGHT, least=1)
    y = _Axis.over(low, float(np.nanmax([*mean, high])), _BOTTOM, _TOP)

    key = []
    if is_invalid.any():
        key.append(("No valid layout yet", Pen(_INVALID.fill, 3)))
        yield _bands(is_invalid, x)
    yield from _grid(x, y)
    for name, costs, pen in (("Mean", mean, _MEAN), ("Best", best, _BEST)):
        if np.isfinite(costs).any():
            key.append((name, pen))
            yield _curve(costs, x, y, pen)
    yield from _key(key)
    summary = f"Lowest cost {low:.4g}, at step {np.nanargmin(best) + 1:,} of {len(best):,}"
    yield Text(summary, (_LEFT, 98), 3, anchor="start", colour=GREY)


def _grid(x: _Axis, y: _Axis) -> Iterator[Mark]:
    for value, at in zip(y.ticks, y.at(y.ticks), strict=True):
        yield line((_LEFT, at), (_RIGHT, at), pen=_GRID)
        yield Text(f"{value:.6g}", (_LEFT - 2, at - 1), 2.8, anchor="end", colour=GREY)
    for value, at in zip(x.ticks, x.at(x.ticks), strict=True):
        yield line((at, _BOTTOM), (at, _BOTTOM - 1.2), pen=FIRM)
        yield Text(f"{value:,.0f}", (at, _BOTTOM - 5), 2.8, colour=GREY)
    yield line((_LEFT, _BOTTOM), (_RIGHT, _BOTTOM), pen=FIRM)
    yield Text("Step of the search", ((_LEFT + _RIGHT) / 2, 5), 3)
    yield Text("Cost", (7, (_BOTTOM + _TOP) / 2), 3, angle=90)


def _sample(count: int) -> np.ndarray:
    return np.unique(np.linspace(0, count - 1, _MOST_POINTS).round().astype(int))


def _curve(costs: np.ndarray, x: _Axis, y: _Axis, pen: Pen) -> Shape:
    steps = np.flatnonzero(np.isfinite(costs))
    steps = np.union1d(steps[_sample(len(steps))], [np.nanargmin(costs)])
    points = np.column_stack([x.at(steps + 1), y.at(costs[steps])])
    if len(points) == 1:
        return Shape(shapely.Point(points[0]).buffer(0.9), Pen(fill=pen.stroke))
    return Shape(shapely.LineString(points), pen)


def _bands(is_invalid: np.ndarray, x: _Axis) -> Shape:
    steps = _sample(len(is_invalid))
    ends = x.at(np.append(steps, len(is_invalid)))
    strips = shapely.box(ends[:-1], _BOTTOM, ends[1:], _TOP)
    return Shape(shapely.union_all(strips[is_invalid[steps]]).simplify(0), _INVALID)


def _key(entries: list[tuple[str, Pen]]) -> Iterator[Mark]:
    right: float = _RIGHT
    for name, pen in entries:
        text = Text(name, (right, 98), 3, anchor="end")
        right -= text.width + 1.5
        yield from (text, line((right - 6, 99), (right, 99), pen=pen))
        right -= 11
