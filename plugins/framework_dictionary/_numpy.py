"""The dictionary in host memory, updated by BLAS."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor

import attrs
import numpy as np
from numpy.typing import NDArray

from framework import Context
from framework.lp import Device, Dictionary
from framework_dictionary._scaling import Vector, blocks

_TILE_ROWS, _TILE_COLUMNS = 128, 512  # the product for one tile stays in the second-level cache
_ENTRIES_WORTH_THREADS = 2**18


@attrs.frozen
class NumPyDevice(Device):
    """The host's own cores, through BLAS. It is always there and compiles nothing."""

    name = "numpy"

    def allocate(self, rows: int, columns: int, depth: int, context: Context) -> Dictionary:
        if depth == 1:
            return _Immediate(rows, columns)
        return _Delayed(rows, columns, depth, context.threads)


class _Immediate(Dictionary):
    """The published form: every pivot is one pass over the matrix, on one core."""

    def __init__(self, rows: int, columns: int) -> None:
        self._matrix = np.empty((rows, columns))

    def write(self, first: int, rows: NDArray[np.float64]) -> None:
        self._matrix[first : first + len(rows)] = rows

    def row(self, i: int) -> Vector:
        return self._matrix[i].copy()

    def column(self, j: int) -> Vector:
        return self._matrix[:, j].copy()

    def pivot(self, i: int, j: int, u: Vector, v: Vector) -> None:
        from scipy.linalg.blas import dger

        self._matrix[i] = self._matrix[:, j] = 0
        dger(1.0, v, u, a=self._matrix.T, overwrite_a=True)


class _Delayed(Dictionary):
    """The dictionary is `matrix + U.T @ V`, where each pending pivot is a row of `U` and of `V`."""

    def __init__(self, rows: int, columns: int, depth: int, threads: int) -> None:
        # With rows a power of two apart, a column would fall into a few cache sets.
        self._matrix = np.empty((rows, columns + 8 * (columns % 64 == 0)))[:, :columns]
        self._U = np.empty((depth, rows))
        self._V = np.empty((depth, columns))
        self._pending = 0
        self._pool = ThreadPoolExecutor(threads, "framework-dictionary")
        self._map = self._pool.map if rows * columns >= _ENTRIES_WORTH_THREADS else map

    def write(self, first: int, rows: NDArray[np.float64]) -> None:
        self._pending = 0
        self._matrix[first : first + len(rows)] = rows

    def row(self, i: int) -> Vector:
        return self._matrix[i] + self._U[: self._pending, i] @ self._V[: self._pending]

    def column(self, j: int) -> Vector:
        return self._matrix[:, j] + self._V[: self._pending, j] @ self._U[: self._pending]

    def pivot(self, i: int, j: int, u: Vector, v: Vector) -> None:
        k = self._pending
        self._matrix[i] = self._matrix[:, j] = self._U[:k, i] = self._V[:k, j] = 0
        self._U[k], self._V[k] = u, v
        self._pending += 1
        if self._pending == len(self._U):
            list(self._map(self._apply, blocks(len(self._matrix), _TILE_ROWS)))
            self._pending = 0

    def close(self) -> None:
        self._pool.shutdown()

    def _apply(self, rows: slice) -> None:
        for columns in blocks(self._matrix.shape[1], _TILE_COLUMNS):
            self._matrix[rows, columns] += self._U[:, rows].T @ self._V[:, columns]
