"""Columns with one entry. Each would cost a whole column of the dictionary, and need not."""

from __future__ import annotations

from typing import NamedTuple, Self

import attrs
import numpy as np
from numpy.typing import NDArray

from framework.lp import Basis, LinearProgram, Solution
from framework_dictionary._scaling import Indices, Vector

_FIRST_ROWS = 8


def recession(bounds: Vector) -> Vector:
    """The bounds on a direction that these bounds never stop."""
    return np.where(np.isfinite(bounds), 0, bounds)


class Singletons(NamedTuple):
    columns: Indices
    rows: Indices
    entries: Vector

    @classmethod
    def of(cls, problem: LinearProgram) -> Self:
        A = problem.A
        if problem.is_sparse:
            columns = np.flatnonzero(np.diff(A.indptr) == 1)
            return cls(columns, A.indices[A.indptr[columns]], A.data[A.indptr[columns]])
        # A few rows rule out most columns, which saves a pass over a full matrix.
        columns = np.flatnonzero(np.count_nonzero(A[:_FIRST_ROWS], axis=0) <= 1)
        if columns.size == 0:
            return cls(columns, columns, np.empty(0))
        is_entry = A != 0
        columns = np.flatnonzero(is_entry.sum(axis=0) == 1)
        rows = is_entry.T[columns].argmax(axis=1)
        return cls(columns, rows, A[rows, columns])

    def select(self, which: Indices | NDArray[np.bool]) -> Self:
        return type(self)(self.columns[which], self.rows[which], self.entries[which])

    def first_in_each_row(self) -> Self:
        return self.select(np.unique(self.rows, return_index=True)[1])

    def others(self, problem: LinearProgram) -> Indices:
        """The problem's columns that are not among these."""
        return np.delete(np.arange(problem.shape[1]), self.columns)


class WithoutSlacks:
    """A singleton that costs nothing is its row's slack: it goes, and the row's bounds widen."""

    def __init__(self, original: LinearProgram, slacks: Singletons) -> None:
        self._original, self._slacks = original, slacks
        self._kept = kept = slacks.others(original)
        columns, rows, entries = slacks
        reach = entries * original.lower[columns], entries * original.upper[columns]
        row_lower, row_upper = original.row_lower.copy(), original.row_upper.copy()
        row_lower[rows] -= np.maximum(*reach)
        row_upper[rows] -= np.minimum(*reach)
        self.problem = LinearProgram(
            original.c[kept],
            original.A[:, kept] if original.is_sparse else original.A.take(kept, axis=1),
            row_lower,
            row_upper,
            original.lower[kept],
            original.upper[kept],
            maximize=original.maximize,
        )

    @classmethod
    def of(cls, original: LinearProgram) -> Self | None:
        singletons = Singletons.of(original)
        slacks = singletons.select(original.c[singletons.columns] == 0).first_in_each_row()
        return cls(original, slacks) if 0 < len(slacks.columns) < original.shape[1] else None

    def basis_for(self, start: Basis) -> Basis | None:
        """A row is basic if it or its slack was. Else a slack on a bound pushes it to the other."""
        (columns, rows, entries), given = self._slacks, self._original
        of_slacks, of_rows = start.columns[columns], start.rows[rows]
        if ((of_slacks == Basis.BASIC) & (of_rows == Basis.BASIC)).any():
            return None
        pushed = np.where((of_slacks == Basis.LOWER) == (entries > 0), Basis.UPPER, Basis.LOWER)
        statuses = start.rows.copy()
        statuses[rows] = np.select(
            [
                (of_slacks == Basis.BASIC) | (of_rows == Basis.BASIC),
                given.row_lower[rows] == given.row_upper[rows],
            ],
            [Basis.BASIC, pushed],
            of_rows,
        )
        return Basis(start.columns[self._kept], statuses)

    def restore(self, claim: Solution) -> Solution:
        """The duals, and so a proof of infeasibility, hold for the original as they are."""
        given = self._original
        bounds = given.row_lower, given.row_upper, given.lower, given.upper
        if claim.x is not None:
            claim = attrs.evolve(claim, x=self._with_slacks(claim.x, *bounds))
        if claim.status == "unbounded" and claim.ray is not None:
            claim = attrs.evolve(claim, ray=self._with_slacks(claim.ray, *map(recession, bounds)))
        return attrs.evolve(claim, basis=self._original_basis(claim))

    def _original_basis(self, claim: Solution) -> Basis | None:
        """Of a basic row and its slack, the slack is the basic one if it is off its bounds."""
        if claim.basis is None or claim.x is None:
            return None
        (columns, rows, _), given = self._slacks, self._original
        of_columns, of_rows = (
            Basis.nearer_bounds(claim.x, given.lower, given.upper),
            claim.basis.rows.copy(),
        )
        of_columns[self._kept], slacks = claim.basis.columns, claim.x[columns]
        is_inside = (given.lower[columns] < slacks) & (slacks < given.upper[columns])
        takes_over = (of_rows[rows] == Basis.BASIC) & is_inside & (slacks != 0)
        of_columns[columns[takes_over]] = Basis.BASIC
        of_columns[columns[~takes_over & is_inside & (slacks == 0)]] = Basis.FREE
        tight = rows[takes_over]
        of_rows[tight] = Basis.nearer_bounds(given.A @ claim.x, given.row_lower, given.row_upper)[
            tight
        ]
        return Basis(of_columns, of_rows)

    def _with_slacks(self, kept: Vector, *bounds: Vector) -> Vector:
        """The point with its slacks, each as near to 0 as its row allows."""
        (columns, rows, entries), (row_lower, row_upper, lower, upper) = self._slacks, bounds
        x, activities = np.zeros(len(lower)), (self.problem.A @ kept)[rows]
        wanted = np.clip(activities, row_lower[rows], row_upper[rows]) - activities
        x[self._kept], x[columns] = kept, np.clip(wanted / entries, lower[columns], upper[columns])
        return x
