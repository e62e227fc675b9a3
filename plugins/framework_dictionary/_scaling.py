"""The problem in well-sized units. Every scale is a power of two, so scaling rounds nothing."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from framework.lp import LinearProgram

Vector: TypeAlias = NDArray[np.float64]
Matrix: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.integer[Any]]

_PASSES = 10
_BLOCK_ENTRIES = 2**16


def blocks(count: int, size: int) -> Iterator[slice]:
    return (slice(start, start + size) for start in range(0, count, size))


class ScaledProblem:
    """Minimise `costs @ z` for `lower <= z <= upper`, where `z` is `x` followed by `A @ x`.

    The matrix is scaled as it is read, since a copy would be as large as the dictionary.
    """

    def __init__(self, original: LinearProgram, *, scale: bool = True) -> None:
        self.original = original
        self.rows, self.columns = original.shape
        self._A = _by_rows(original)
        self._is_sparse = not isinstance(self._A, np.ndarray)
        self._row_scale, self._column_scale = np.ones(self.rows), np.ones(self.columns)
        self._is_scaled = False
        if scale:
            self._equilibrate()
        units = np.concatenate([self._column_scale, 1 / self._row_scale])
        lower = np.concatenate([original.lower, original.row_lower]) / units
        upper = np.concatenate([original.upper, original.row_upper]) / units
        costs = np.concatenate([original.sense * original.c, np.zeros(self.rows)]) * units
        self._value_unit = _typical(np.concatenate([lower, upper]))
        self._cost_unit = _typical(costs)
        self.lower, self.upper = lower / self._value_unit, upper / self._value_unit
        self.costs = costs / self._cost_unit

    def take(self, rows: Indices, columns: Indices | None = None) -> Matrix:
        """A dense copy of some rows, with all their columns or with those given."""
        block, scale = self._A[rows], self._column_scale
        if columns is not None:
            block = block[:, columns] if self._is_sparse else block.take(columns, axis=1)
            scale = scale[columns]
        block = block.toarray() if self._is_sparse else np.ascontiguousarray(block)
        if self._is_scaled:
            block *= scale
            block *= self._row_scale[rows, None]
        return block

    def times(self, x: Vector, rows: Indices | None = None) -> Vector:
        """The activities of all rows, or of those given."""
        chosen = slice(None) if rows is None else rows
        if not x.any():  # as at the start, where this saves a pass over the matrix
            return np.zeros(self.rows)[chosen]
        if rows is not None and self._is_few(rows):
            return self._A[rows] @ (x * self._column_scale) * self._row_scale[rows]
        return (self._A @ (x * self._column_scale) * self._row_scale)[chosen]

    def transposed_times(self, y: Vector) -> Vector:
        y, rows = y * self._row_scale, np.flatnonzero(y)
        return (y[rows] @ self._A[rows] if self._is_few(rows) else y @ self._A) * self._column_scale

    def original_x(self, z: Vector) -> Vector:
        return z[: self.columns] * self._column_scale * self._value_unit

    def original_multipliers(self, y: Vector) -> Vector:
        return y * self._row_scale * self._cost_unit

    def _is_few(self, rows: Indices) -> bool:
        """Whether copying them out is quicker than a pass over the matrix."""
        return not self._is_sparse and 8 * len(rows) < self.rows

    def _equilibrate(self) -> None:
        """Ruiz's method: bring the largest entry of every row and column near 1."""
        for _ in range(_PASSES):
            in_rows, in_columns = (_power_of_two(np.sqrt(size)) for size in self._largest())
            if (in_rows == 1).all() and (in_columns == 1).all():
                return
            self._is_scaled = True
            self._row_scale /= in_rows
            self._column_scale /= in_columns

    def _largest(self) -> tuple[Vector, Vector]:
        in_rows, in_columns = np.zeros(self.rows), np.zeros(self.columns)
        if self._is_sparse:
            entries = self._A.tocoo()
            sizes = abs(entries.data) * self._row_scale[entries.row]
            sizes *= self._column_scale[entries.col]
            np.maximum.at(in_rows, entries.row, sizes)
            np.maximum.at(in_columns, entries.col, sizes)
        else:
            for rows in blocks(self.rows, max(1, _BLOCK_ENTRIES // self.columns)):
                sizes = np.abs(self._A[rows])
                if self._is_scaled:
                    sizes *= self._column_scale
                    sizes *= self._row_scale[rows, None]
                in_rows[rows] = sizes.max(axis=1)
                np.maximum(in_columns, sizes.max(axis=0), out=in_columns)
        return in_rows, in_columns


def _by_rows(problem: LinearProgram) -> Any:
    """`A` stored by rows. A sparse one with few zeros becomes dense, which is quicker."""
    if not problem.is_sparse:
        return problem.A
    if 2 * problem.nonzeros > math.prod(problem.shape):
        return np.ascontiguousarray(problem.A.toarray("F"))  # far quicker than asking for rows
    return problem.A.tocsr()


def _typical(values: Vector) -> float:
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    return float(_power_of_two(np.quantile(sizes, 0.5, method="lower"))) if sizes.size else 1.0


def _power_of_two(sizes: Any) -> Vector:
    """The power of two nearest to each size, and 1 for a size of 0."""
    return np.exp2(np.round(np.log2(np.where(sizes > 0, sizes, 1))))
