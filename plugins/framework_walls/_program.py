"""States a linear program as limits and priced goals on linear expressions."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from framework.lp import LinearProgram

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

# A matrix of up to this many entries is dense, since importing SciPy takes longer than solving.
_MAX_DENSE_ENTRIES = 250_000


class Expressions(NamedTuple):
    """Quantities that are linear in the unknowns, with equally many terms each.

    Expression i is `now[i] + sum(slopes[i] * x[unknowns[i]])`.
    """

    now: Array
    unknowns: Indices
    slopes: Array

    @classmethod
    def of(cls, unknowns: Indices, now: ArrayLike = 0.0) -> Expressions:
        """The unknowns themselves, counted from `now`."""
        count = len(unknowns)
        return cls(np.full(count, now, float), unknowns[:, None], np.ones((count, 1)))

    @classmethod
    def joined(cls, *parts: Expressions) -> Expressions:
        now, unknowns, slopes = zip(*parts, strict=True)
        return cls(np.concatenate(now), np.vstack(unknowns), np.vstack(slopes))

    def at(self, x: Array) -> Array:
        return self.now + (self.slopes * x[self.unknowns]).sum(axis=1)

    def where(self, chosen: Any) -> Expressions:
        return Expressions(self.now[chosen], self.unknowns[chosen], self.slopes[chosen])

    def times(self, factors: ArrayLike) -> Expressions:
        column = np.reshape(factors, (-1, 1))
        return Expressions(self.now * column[:, 0], self.unknowns, self.slopes * column)

    def plus(self, other: Expressions) -> Expressions:
        unknowns, slopes = (self.unknowns, other.unknowns), (self.slopes, other.slopes)
        return Expressions(self.now + other.now, np.hstack(unknowns), np.hstack(slopes))

    def minus(self, other: Expressions) -> Expressions:
        return self.plus(other.times(-1))

    def total(self) -> Expressions:
        return Expressions(
            self.now.sum(keepdims=True), self.unknowns.reshape(1, -1), self.slopes.reshape(1, -1)
        )


class Goal(NamedTuple):
    """Each expression should lie between `low` and `high`. With no `price`, it is a hard limit."""

    expressions: Expressions
    low: float | Array = -np.inf
    high: float | Array = np.inf
    price: float | Array | None = None


def program(reach: Array, goals: list[Goal]) -> LinearProgram:
    """The cheapest way to meet `goals`. Its first columns are the unknowns, each within `reach`."""
    row, column, slope = _entries([goal.expressions for goal in goals], len(reach))
    low = np.concatenate([goal.low - goal.expressions.now for goal in goals])
    high = np.concatenate([goal.high - goal.expressions.now for goal in goals])
    price = np.concatenate(
        [np.full(len(g.expressions.now), np.inf if g.price is None else g.price) for g in goals]
    )

    # Most limits cannot be reached by any allowed move, and so need no row.
    swing = np.bincount(row, np.abs(slope) * reach[column], len(low))
    may_fall_short, may_exceed = (swing > 0) & (low > -swing), (swing > 0) & (high < swing)
    rows = np.flatnonzero(may_fall_short | may_exceed)
    is_priced = np.isfinite(price[rows])
    short = np.flatnonzero(may_fall_short[rows] & is_priced)
    over = np.flatnonzero(may_exceed[rows] & is_priced)
    missed = np.append(short, over)
    signs = np.repeat([1.0, -1.0], [len(short), len(over)])
    is_kept = np.isin(row, rows)
    A = _matrix(
        np.append(np.searchsorted(rows, row[is_kept]), missed),
        np.append(column[is_kept], len(reach) + np.arange(len(missed))),
        np.append(slope[is_kept], signs),
        shape=(len(rows), len(reach) + len(missed)),
    )
    return LinearProgram(
        c=np.append(np.zeros(len(reach)), price[rows][missed]),
        A=A,
        row_lower=np.where(may_fall_short, low, -np.inf)[rows],
        row_upper=np.where(may_exceed, high, np.inf)[rows],
        lower=np.append(-reach, np.zeros(len(missed))),
        upper=np.append(reach, np.full(len(missed), np.inf)),
        name="wall fitting",
    )


def _entries(blocks: list[Expressions], columns: int) -> tuple[Indices, Indices, Array]:
    """The row, column and value of each slope, with those for the same unknown added up."""
    terms = np.concatenate([np.full(len(block.now), block.slopes.shape[1]) for block in blocks])
    slopes = np.concatenate([block.slopes.ravel() for block in blocks])
    unknowns = np.concatenate([block.unknowns.ravel() for block in blocks])
    rows = np.repeat(np.arange(len(terms)), terms)
    cells, cell_of = np.unique(rows * columns + unknowns, return_inverse=True)
    sums = np.bincount(cell_of, slopes, len(cells)).astype(np.float64)
    is_kept = np.abs(sums) >= 1e-9  # the others cancel but for rounding
    return cells[is_kept] // columns, cells[is_kept] % columns, sums[is_kept]


def _matrix(rows: Indices, columns: Indices, values: Array, shape: tuple[int, int]) -> Any:
    if shape[0] * shape[1] > _MAX_DENSE_ENTRIES:
        from scipy import sparse

        return sparse.csc_array((values, (rows, columns)), shape)
    A = np.zeros(shape)
    A[rows, columns] = values
    return A
