"""Matrix products that also tell how large the terms of each sum were."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from framework.lp._problem import Vector

_BLOCK_ENTRIES = 2**17
_FEW_NONZEROS = 20_000


class Products(NamedTuple):
    values: Vector
    """`A @ v`."""
    magnitudes: Vector
    """`|A| @ |v|`, which is the scale of the rounding error."""


class Terms(NamedTuple):
    """A dense matrix or a `csc_array`, or its transpose. A dense one is never copied."""

    A: Any
    is_transposed: bool = False

    def transposed(self) -> Terms:
        return Terms(self.A, not self.is_transposed)

    def times(self, v: Vector) -> Products:
        A = self.A
        if isinstance(A, np.ndarray):
            return _dense_product(A.T if self.is_transposed else A, v)
        if A.nnz > _FEW_NONZEROS:
            sizes = type(A)((np.abs(A.data), A.indices, A.indptr), A.shape)
            return (
                Products(v @ A, abs(v) @ sizes)
                if self.is_transposed
                else Products(A @ v, sizes @ abs(v))
            )
        # On a small problem, SciPy's transpose and abs would take longer than the solve.
        rows, columns = A.indices, np.arange(A.shape[1]).repeat(A.indptr[1:] - A.indptr[:-1])
        into, source = (columns, rows) if self.is_transposed else (rows, columns)
        terms, size = A.data * v[source], A.shape[self.is_transposed]
        return Products(scattered(into, terms, size), scattered(into, abs(terms), size))


def scattered(places: Any, values: Any, size: int) -> Vector:
    """Zeros, with each of `values` added at its place."""
    return np.asarray(np.bincount(places, values, size), dtype=np.float64)


def _dense_product(A: Vector, v: Vector) -> Products:
    """The products, in blocks along the contiguous axis so that `|A|` is never held whole."""
    magnitudes, sizes = np.zeros(len(A)), np.abs(v)
    by_rows = not A.flags.f_contiguous
    step = max(1, _BLOCK_ENTRIES // max(1, A.shape[by_rows]))
    for start in range(0, A.shape[not by_rows], step):
        block = slice(start, start + step)
        if by_rows:
            magnitudes[block] = np.abs(A[block]) @ sizes
        else:
            magnitudes += np.abs(A[:, block]) @ sizes[block]
    return Products(A @ v, magnitudes)
