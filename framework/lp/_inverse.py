"""Solves a sparse square system for many right-hand sides."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

from framework.lp._problem import Vector

Inverse: TypeAlias = Callable[[Vector], Vector]


def inverse_of(matrix: Any) -> Inverse | None:
    """Multiplication by the inverse, or None if the matrix is singular."""
    from scipy.sparse.csgraph import structural_rank
    from scipy.sparse.linalg import splu

    # Where a column has no entry left to pivot on, SuperLU may crash instead of raising.
    if matrix.shape[0] and structural_rank(matrix.tocsr()) < matrix.shape[0]:
        return None
    # SuperLU's transposed solve is the quicker: the plain one calls threaded BLAS on tiny blocks.
    try:
        return partial(splu(matrix.T.tocsc(), relax=1).solve, trans="T")
    except RuntimeError:
        return None
