"""Spines as straight strips, each of which runs until it meets the outline or an earlier one."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from framework_slicing import _floor
from framework_slicing._part import Bounds, Part
from framework_slicing._records import EPSILON

Span = tuple[float, float]


class Stop(IntEnum):
    """Where a strip ends: at the first or the last of the earlier ones in its way, or at a wall."""

    FIRST, LAST, WALL = range(3)


class Strip(NamedTuple):
    axis: int
    """The axis that it runs along."""
    middle: float
    """Where its centre line is, across that axis."""
    start: float
    """Where along the axis it grows from."""
    stop: Stop = Stop.FIRST


class Spine(NamedTuple):
    axis: int
    along: Span
    across: Span

    @property
    def bounds(self) -> Bounds:
        (x0, x1), (y0, y1) = self.span(0), self.span(1)
        return x0, y0, x1, y1

    def span(self, axis: int) -> Span:
        return self.along if axis == self.axis else self.across

    def at(self, along: float) -> tuple[float, float]:
        """A point of its centre line."""
        middle = sum(self.across) / 2
        return (middle, along) if self.axis else (along, middle)


class FloorGrid:
    """The floor as a grid of cells, on which strips are laid."""

    def __init__(self, part: Part) -> None:
        joints = shapely.get_parts(part.joints)
        self.joints = [_corridor_in(*joint.bounds) for joint in joints]
        ends = np.vstack([shapely.get_coordinates([*joints, part.facades]), np.empty((0, 2))])
        self.lines = [
            np.union1d(_floor.grid_lines(part.floor, axis), np.round(ends[:, axis], 6))
            for axis in (0, 1)
        ]
        self.is_free = _floor.free_cells(part.floor, *self.lines)
        self._lines = [lines.tolist() for lines in self.lines]
        self._free_spans = lru_cache(maxsize=4096)(self._find_free_spans)

    def laid(self, strips: Sequence[Strip], width: float) -> dict[Strip, Spine]:
        """Those of `strips` that find room."""
        laid: dict[Strip, Spine] = {}
        for strip in strips:
            across = round(strip.middle - width / 2, 6), round(strip.middle + width / 2, 6)
            along = self.reach(strip, across, list(laid.values()))
            if along and along[1] - along[0] > width:
                laid[strip] = Spine(strip.axis, along, across)
        return laid

    def reach(self, strip: Strip, across: Span, earlier: Sequence[Spine]) -> Span | None:
        axis, lines = strip.axis, self._lines[1 - strip.axis]
        first, end = (
            bisect_right(lines, across[0] + EPSILON) - 1,
            bisect_left(lines, across[1] - EPSILON),
        )
        spans = self._free_spans(axis, first, end) if first >= 0 and end < len(lines) else []
        low, high = next((s for s in spans if s[0] <= strip.start <= s[1]), (0.0, 0.0))
        before, after = [], []
        for other in earlier:
            (near, far), (start, stop) = other.span(1 - axis), other.span(axis)
            if (
                near < across[1] - EPSILON
                and far > across[0] + EPSILON
                and low < stop
                and start < high
            ):
                if start <= strip.start <= stop or (other.axis == axis and strip.stop):
                    return None
                if strip.stop is Stop.WALL:
                    continue
                if stop < strip.start:
                    before.append(stop)
                else:
                    after.append(start)
        inner, outer = (min, max) if strip.stop else (max, min)
        return (inner(before, default=low), outer(after, default=high)) if low < high else None

    def _find_free_spans(self, axis: int, first: int, end: int) -> list[Span]:
        rows = (self.is_free if axis else self.is_free.T)[first:end].all(axis=0)
        edges = self.lines[axis][
            np.flatnonzero(np.diff(rows, prepend=False, append=False))
        ].tolist()
        return list(zip(edges[::2], edges[1::2], strict=True))


def _corridor_in(x0: float, y0: float, x1: float, y1: float) -> Spine:
    xs, ys = (round(x0, 6), round(x1, 6)), (round(y0, 6), round(y1, 6))
    return Spine(0, xs, ys) if x1 - x0 > y1 - y0 else Spine(1, ys, xs)
