"""A first guess at the duals, for equations in many boxed columns.

Any duals are feasible there, since each column can sit on the bound that suits its reduced cost.
From a good guess, most columns start on the bound where they end.
"""

from __future__ import annotations

import numpy as np

from framework import Context
from framework_dictionary._scaling import ScaledProblem, Vector

_MIN_COLUMNS_PER_ROW = 4
_PASSES = 5
_SMOOTHING = 0.05  # of the mean reduced cost
_RIDGE = 1e-10


def guess_duals(problem: ScaledProblem, context: Context) -> Vector | None:
    """Maximises the dual objective, a sum of absolute values, by reweighted least squares."""
    n = problem.columns
    radii, middles = (problem.upper - problem.lower) / 2, (problem.upper + problem.lower) / 2
    equations = np.flatnonzero(radii[n:] == 0)
    if not (0 < _MIN_COLUMNS_PER_ROW * len(equations) <= n and np.isfinite(radii[:n]).all()):
        return None
    A, costs = problem.take(equations), problem.costs[:n]
    misses = middles[n + equations] - A @ middles[:n]
    y, sizes = np.zeros(len(equations)), np.full(n, np.abs(costs).mean())
    for _ in range(_PASSES):
        if context.should_stop:
            return None
        roots = np.sqrt(radii[:n] / np.maximum(sizes, _SMOOTHING * sizes.mean()))
        weighted = A * roots
        normal = weighted @ weighted.T
        normal[np.diag_indices(len(y))] += _RIDGE * normal.trace()  # equations may be dependent
        if not 0 < normal.trace() < np.inf:
            break
        y = np.linalg.solve(normal, weighted @ (roots * costs) + misses)
        sizes = np.abs(costs - y @ A)
    duals = np.zeros(problem.rows)
    duals[equations] = y
    return duals
