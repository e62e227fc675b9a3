"""The plot of a search's costs, step by step."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from framework.layout import Step
from framework_drawings._marks import FIRM, GREY, DrawingSheet, Mark, Pen, Shape, Text, line

_PENALTY = 500  # a cost of this or more belongs to a layout that breaks a hard rule
_MAX_POINTS = 600
_WIDTH, _HEIGHT = 200, 125
_LEFT, _BOTTOM, _RIGHT, _TOP = 24, 17, 190, 102
_MEAN_TOP, _BEST_BOTTOM = 42, 50
_BEST = Pen("#1f5f99", 0.6)
_MEAN = Pen("#c9822b", 0.4)
_GRID = Pen("#e2e4e8", 0.2)
_INVALID = Pen(fill="#f8e6e3")


class _PlotAxis(NamedTuple):
    ticks: np.ndarray
    start: float
    end: float

    @classmethod
    def over(cls, low: float, high: float, start: float, end: float, least: float = 0) -> _PlotAxis:
        """An axis with round ticks, at least `least` apart."""
        if high - low <= 1e-4 * abs(high):
            margin = abs(high) / 10 or 1
            low, high = low - margin, high + margin
        rough = (high - low) / min(7, (end - start) / 8)
        power = 10.0 ** math.floor(math.log10(rough))
        step = max(least, next(k * power for k in (1, 2, 5, 10, 20) if k * power >= rough))
        return cls(np.arange(math.floor(low / step), math.ceil(high / step) + 1) * step, start, end)

    def at(self, values: np.ndarray) -> np.ndarray:
        """Places on the sheet."""
        return np.interp(values, self.ticks[[0, -1]], (self.start, self.end))


def convergence_sheet(history: Sequence[Step]) -> DrawingSheet:
    costs = np.array([(step.best, step.mean) for step in history], dtype=float).reshape(-1, 2)
    marks: list[Mark] = [Text("Convergence", (_LEFT, 114), 5, anchor="start", bold=True)]
    if np.isfinite(costs[:, 0]).any():
        marks += _plot(*costs.T)
    else:
        marks.append(Text("The search reported no costs.", (_WIDTH / 2, 60), 3.5, colour=GREY))
    return DrawingSheet("Convergence", _WIDTH, _HEIGHT, marks)


def _plot(best: np.ndarray, mean: np.ndarray) -> Iterator[Mark]:
    """The mean has a panel of its own, since it may be many times the best."""
    limit = _PENALTY if (best < _PENALTY).any() else math.inf
    is_invalid = best >= limit
    best, mean = (np.where(np.isfinite(c) & (c < limit), c, np.nan) for c in (best, mean))
    x = _PlotAxis.over(0, len(best), _LEFT, _RIGHT, least=1)
    summary = f"Lowest cost {np.nanmin(best):.4g}, at step {np.nanargmin(best) + 1:,}"
    yield Text(f"{summary} of {len(best):,}", (_LEFT, 108), 3, anchor="start", colour=GREY)
    if is_invalid.any():
        yield _bands(is_invalid, x)
        yield Text("Shaded: no valid layout yet", (_RIGHT, 108), 3, anchor="end", colour=GREY)
    has_mean = np.isfinite(mean).any()
    yield from _panel("Best cost", best, _BEST, x, _BEST_BOTTOM if has_mean else _BOTTOM, _TOP)
    if has_mean:
        yield from _panel("Mean cost", mean, _MEAN, x, _BOTTOM, _MEAN_TOP)
    for value, at in zip(x.ticks, x.at(x.ticks), strict=True):
        yield line((at, _BOTTOM), (at, _BOTTOM - 1.2), pen=FIRM)
        yield Text(f"{value:,.0f}", (at, _BOTTOM - 5), 2.8, colour=GREY)
    yield line((_LEFT, _BOTTOM), (_RIGHT, _BOTTOM), pen=FIRM)
    yield Text("Step of the search", ((_LEFT + _RIGHT) / 2, 5), 3)


def _panel(
    name: str, costs: np.ndarray, pen: Pen, x: _PlotAxis, bottom: float, top: float
) -> Iterator[Mark]:
    y = _PlotAxis.over(float(np.nanmin(costs)), float(np.nanmax(costs)), bottom, top)
    for value, at in zip(y.ticks, y.at(y.ticks), strict=True):
        yield line((_LEFT, at), (_RIGHT, at), pen=_GRID)
        yield Text(f"{value:.6g}", (_LEFT - 2, at - 1), 2.8, anchor="end", colour=GREY)
    yield Text(name, (7, (bottom + top) / 2), 3, angle=90)
    steps = np.flatnonzero(np.isfinite(costs))
    steps = np.union1d(steps[_sample(len(steps))], [np.nanargmin(costs)])
    points = np.column_stack([x.at(steps + 1), y.at(costs[steps])])
    if len(points) == 1:
        yield Shape(shapely.Point(points[0]).buffer(0.9), Pen(fill=pen.stroke))
    else:
        yield Shape(shapely.LineString(points), pen)


def _sample(count: int) -> np.ndarray:
    return np.unique(np.linspace(0, count - 1, _MAX_POINTS).round().astype(int))


def _bands(is_invalid: np.ndarray, x: _PlotAxis) -> Shape:
    steps = _sample(len(is_invalid))
    ends = x.at(np.append(steps, len(is_invalid)))
    strips = shapely.box(ends[:-1], _BOTTOM, ends[1:], _TOP)
    return Shape(shapely.union_all(strips[is_invalid[steps]]).simplify(0), _INVALID)
