"""Solves a sparse square system for many right-hand sides."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

from framework.lp._problem import Vector

Inverse: TypeAlias = Callable[[Vector], Vector]


def inverse_of(matrix: Any) -> Inverse | None:
    """Multiplication by the inverse, or None if the matrix is singular."""
    from scipy.sparse.linalg import splu

    # SuperLU's transposed solve is the quicker: the plain one calls threaded BLAS on tiny blocks.
    try:
        return partial(splu(matrix.T.tocsc(), relax=1).solve, trans="T")
    except RuntimeError:
        return None
