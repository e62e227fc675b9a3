"""What a basis implies, worked out from the original data and so free of accumulated error."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy.linalg.lapack import dgetrf, dgetrs

from framework_dictionary._scaling import Indices, Matrix, ScaledProblem, Vector, blocks

_SINGULAR = 1e-12
_BLOCK_ROWS = 128


class BasisFactors:
    """An LU factorisation of the basis's core: the basic columns of the rows that are tight.

    `variables` lists the variables by position, as in a `Vertex`. If they are not a basis, as
    after a pivot on a rounding error, dependent columns trade places with rows until they are.
    """

    def __init__(self, problem: ScaledProblem, variables: Indices) -> None:
        self._problem = problem
        self.variables = variables.copy()
        while dependent := self._factorise():
            positions = np.flatnonzero(np.isin(self.variables, dependent))
            self.variables[positions] = self.variables[positions[::-1]]

    def values(self, nonbasic: Vector) -> Vector:
        """Every variable's value, by variable, given those of the nonbasic ones by position."""
        problem, n = self._problem, self._problem.columns
        z = np.zeros(len(self.variables))
        z[self.variables[:n]] = nonbasic
        x, wanted = z[:n], z[n + self._tight]
        for _ in range(2):  # the second pass refines the first
            x[self._basic] += self._solve(wanted - problem.times(x, self._tight))
        z[n:] = problem.times(x)
        z[self.variables[:n]] = nonbasic
        return z

    def reduced(self, costs: Vector) -> Vector:
        """The reduced costs of `costs`. Both are indexed by variable."""
        problem, n = self._problem, self._problem.columns
        y = -costs[n:]
        for _ in range(2):
            left_over = costs[:n] - problem.transposed_times(y)
            y[self._tight] += self._solve(left_over[self._basic], transposed=True)
        reduced = costs - np.concatenate([problem.transposed_times(y), -y])
        reduced[self.variables[n:]] = 0
        return reduced

    def dictionary(self) -> Iterator[tuple[int, Matrix]]:
        """The dictionary in blocks of rows, each with the index of its first."""
        n = self._problem.columns
        for rows in blocks(self._problem.rows, _BLOCK_ROWS):
            yield rows.start, self._dictionary_rows(self.variables[n:][rows])

    def _dictionary_rows(self, basic: Indices) -> Matrix:
        problem, n = self._problem, self._problem.columns
        is_row = basic >= n
        if is_row.all():
            on_x = problem.take(basic - n)
        else:
            on_x = np.zeros((len(basic), n))
            on_x[is_row] = problem.take(basic[is_row] - n)
            on_x[~is_row, basic[~is_row]] = 1
        if np.array_equal(self.variables[:n], np.arange(n)):
            return on_x
        on_tight = self._solve(on_x[:, self._basic].T, transposed=True).T
        for part in blocks(len(self._tight), _BLOCK_ROWS):
            on_x -= on_tight[:, part] @ problem.take(self._tight[part])
        is_column = self.variables[:n] < n
        block = on_x[:, np.where(is_column, self.variables[:n], 0)]
        block[:, ~is_column] = on_tight
        return block

    def _factorise(self) -> tuple[int, int] | None:
        """Factorise. If it is singular, return a dependent column and a row to replace it."""
        n = self._problem.columns
        nonbasic, basic = self.variables[:n], self.variables[n:]
        self._tight, self._basic = nonbasic[nonbasic >= n] - n, basic[basic < n]
        size = len(self._basic)
        self._lu = np.empty((size, size), order="F")
        if size == 0:
            return None
        for part in blocks(size, _BLOCK_ROWS):
            self._lu[part] = self._problem.take(self._tight[part], self._basic)
        self._lu, self._swaps, _ = dgetrf(self._lu, overwrite_a=True)
        weak = np.flatnonzero(np.abs(self._lu.diagonal()) < _SINGULAR)
        if weak.size == 0:
            return None
        order = self._tight.copy()
        for step, other in enumerate(self._swaps):
            order[[step, other]] = order[[other, step]]
        return int(self._basic[weak[0]]), n + int(order[weak[0]])

    def _solve(self, right: Matrix, *, transposed: bool = False) -> Matrix:
        if len(right) == 0:
            return right
        return dgetrs(self._lu, self._swaps, right, trans=int(transposed))[0]
