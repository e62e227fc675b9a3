"""Solves a sparse square system for many right-hand sides."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from framework.lp import _sparse as sparse
from framework.lp._problem import Vector

Inverse: TypeAlias = Callable[[Vector], Vector]


def inverse_of(matrix: Any) -> Inverse | None:
    """Multiplication by the inverse, or None if the matrix is singular."""
    from scipy.sparse.linalg import splu

    # Where a column has no entry left to pivot on, SuperLU may crash instead of raising.
    if _structural_rank(matrix) < matrix.shape[0]:
        return None
    # SuperLU's transposed solve is the quicker: the plain one calls threaded BLAS on tiny blocks.
    try:
        return partial(splu(matrix.T.tocsc(), relax=1).solve, trans="T")
    except RuntimeError:
        return None


def _structural_rank(matrix: Any) -> int:
    """The structural rank, as a maximum flow. SciPy's matching takes minutes on some bases."""
    from scipy.sparse.csgraph import maximum_flow

    size, (rows, columns) = matrix.shape[0], matrix.nonzero()
    nodes, source, sink = np.arange(size), 2 * size, 2 * size + 1
    tails = np.concatenate([np.full(size, source), rows, size + nodes], dtype=np.int32)
    heads = np.concatenate([nodes, size + columns, np.full(size, sink)], dtype=np.int32)
    arcs = sparse.csr_array((np.ones_like(tails), (tails, heads)), shape=(sink + 1, sink + 1))
    return int(maximum_flow(arcs, source, sink).flow_value)
