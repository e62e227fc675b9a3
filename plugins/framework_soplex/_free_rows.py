"""A row with no bounds limits nothing, but it can make SoPlex cycle by every method."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import attrs
import numpy as np

from framework.lp import Basis, LinearProgram, Solution


def without_free_rows(
    problem: LinearProgram, solve: Callable[[LinearProgram], Solution]
) -> Solution:
    """Solve with only the bounded rows. The others come back as basic, with duals of zero."""
    bounded = np.isfinite(problem.row_lower) | np.isfinite(problem.row_upper)
    if bounded.all() or not bounded.any():
        return solve(problem)

    def for_all_rows(values: Any, filler: float = 0.0) -> Any:
        if values is None:
            return None
        result = np.full(bounded.size, filler)
        result[bounded] = values
        return result

    reduced = attrs.evolve(
        problem,
        A=problem.A[bounded],
        row_lower=problem.row_lower[bounded],
        row_upper=problem.row_upper[bounded],
        row_names=(),
    )
    claim = solve(reduced)
    basis = claim.basis and Basis(claim.basis.columns, for_all_rows(claim.basis.rows, Basis.BASIC))
    ray = for_all_rows(claim.ray) if claim.status == "infeasible" else claim.ray
    return attrs.evolve(claim, duals=for_all_rows(claim.duals), ray=ray, basis=basis)
