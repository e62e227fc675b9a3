"""Matrix products that also tell how large the terms of each sum were."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from framework.lp._problem import Vector

_BLOCK_ENTRIES = 2**17


class Sums(NamedTuple):
    values: Vector
    """`A @ v`."""
    magnitudes: Vector
    """`|A| @ |v|`, which is the scale of the rounding error."""


class Terms:
    """A dense or sparse matrix. A dense one is never copied."""

    def __init__(self, A: Any, sizes: Any = None) -> None:
        self._A = A
        self._sizes = abs(A) if sizes is None and not isinstance(A, np.ndarray) else sizes

    def transposed(self) -> Terms:
        return Terms(self._A.T, None if self._sizes is None else self._sizes.T)

    def times(self, v: Vector) -> Sums:
        return Sums(self._A @ v, self.magnitudes(v))

    def magnitudes(self, v: Vector) -> Vector:
        if self._sizes is not None:
            return self._sizes @ np.abs(v)
        # In blocks along the contiguous axis, so that `|A|` is never held whole.
        A, sizes, magnitudes = self._A, np.abs(v), np.zeros(len(self._A))
        by_rows = not A.flags.f_contiguous
        step = max(1, _BLOCK_ENTRIES // max(1, A.shape[by_rows]))
        for start in range(0, A.shape[not by_rows], step):
            block = slice(start, start + step)
            if by_rows:
                magnitudes[block] = np.abs(A[block]) @ sizes
            else:
                magnitudes += np.abs(A[:, block]) @ sizes[block]
        return magnitudes
