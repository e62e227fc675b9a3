"""Proofs that need no solver, and proofs for a kernel that gave a verdict without one.

Presolve and interior-point methods often know that there is no optimum, but have no ray to show
for it. The same kernel is then given two problems that always have an optimum: the duals of one
prove infeasibility, and the solution of the other is an unbounded direction.
"""

from __future__ import annotations

from collections.abc import Callable

import attrs
import numpy as np
from scipy import sparse

from framework.lp._problem import LinearProgram, Vector
from framework.lp._solution import Solution
from framework.lp._verify import verify


def by_inspection(problem: LinearProgram) -> Solution | None:
    """The answer where bounds cross, or where there are no rows or no columns."""
    for kind, names, lower, upper in (
        ("column", problem.column_names, problem.lower, problem.upper),
        ("row", problem.row_names, problem.row_lower, problem.row_upper),
    ):
        for index in np.flatnonzero(lower > upper)[:1]:
            name = repr(names[index]) if names else index
            bounds = f"lower bound {lower[index]:g} is above its upper bound {upper[index]:g}"
            return Solution("infeasible", message=f"{kind} {name}: its {bounds}")
    if 0 not in problem.shape:
        return None
    unmet = (problem.row_lower > 0) * 1.0 - (problem.row_upper < 0)
    if unmet.any():
        return Solution("infeasible", ray=unmet)
    costs, inside = problem.sense * problem.c, np.clip(0.0, problem.lower, problem.upper)
    best = np.select([costs > 0, costs < 0], [problem.lower, problem.upper], inside)
    if np.isinf(best).any():
        return Solution("unbounded", x=inside, ray=np.sign(best) * np.isinf(best))
    return Solution("optimal", x=best, duals=np.zeros(problem.shape[0]))


def prove_no_optimum(
    problem: LinearProgram, solve: Callable[[LinearProgram], Solution]
) -> Solution:
    """A verified "infeasible" or "unbounded", whichever holds, or else why there is neither."""
    nearest = solve(_least_violation(problem))
    if nearest.status != "optimal" or nearest.x is None:
        return _unfinished(nearest)
    proof = verify(problem, attrs.evolve(nearest, status="infeasible", ray=nearest.duals))
    if proof.is_answer:
        return proof
    steepest = solve(_best_direction(problem))
    if steepest.status != "optimal":
        return _unfinished(steepest)
    x, iterations = nearest.x[: problem.shape[1]], nearest.iterations + steepest.iterations
    return verify(problem, Solution("unbounded", x=x, ray=steepest.x, iterations=iterations))


def _unfinished(attempt: Solution) -> Solution:
    status = "failed" if attempt.is_answer else attempt.status
    return Solution(status, iterations=attempt.iterations)


def _least_violation(problem: LinearProgram) -> LinearProgram:
    """Each bound of a row may be missed, at a cost of one per unit."""
    identity = sparse.eye_array(problem.shape[0], format="csc")
    below, above = np.isfinite(problem.row_lower), np.isfinite(problem.row_upper)
    misses = np.ones(below.sum() + above.sum())
    return LinearProgram(
        np.concatenate([np.zeros_like(problem.c), misses]),
        sparse.hstack([problem.sparse_matrix(), identity[:, below], -identity[:, above]]),
        problem.row_lower,
        problem.row_upper,
        np.concatenate([problem.lower, 0 * misses]),
        np.concatenate([problem.upper, np.inf * misses]),
    )


def _best_direction(problem: LinearProgram) -> LinearProgram:
    """Among directions in the unit box that no bound ever stops, the one that gains most."""

    def recession(bounds: Vector, limit: float) -> Vector:
        return np.where(np.isfinite(bounds), 0.0, limit)

    return LinearProgram(
        problem.c,
        problem.A,
        recession(problem.row_lower, -np.inf),
        recession(problem.row_upper, np.inf),
        recession(problem.lower, -1.0),
        recession(problem.upper, 1.0),
        maximize=problem.maximize,
    )
