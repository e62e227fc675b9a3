"""Checks a kernel's claim against the original data, trusting nothing but arithmetic."""

from __future__ import annotations

from typing import Any

import attrs
import numpy as np

from framework.lp._problem import LinearProgram, Vector
from framework.lp._solution import Residuals, Solution

PRIMAL_TOLERANCE = 1e-6
DUAL_TOLERANCE = 1e-7
GAP_TOLERANCE = 1e-7
RAY_TOLERANCE = 1e-9
_BLOCK_ENTRIES = 2**17


class _RejectedError(Exception):
    """The evidence does not bear the claim out."""


def verify(problem: LinearProgram, claim: Solution) -> Solution:
    """`claim` with its objective, reduced costs and residuals worked out afresh, if it holds.

    If it does not, the result has the status "failed", and a message that says which check failed.
    """
    checks = {"optimal": _optimum, "infeasible": _infeasibility, "unbounded": _unboundedness}
    bare = attrs.evolve(
        claim, x=None, duals=None, ray=None, objective=None, reduced_costs=None, residuals=None
    )
    if not claim.is_answer:
        return bare
    try:
        with np.errstate(all="ignore"):  # an overflow gives NaN, which fails every check
            return attrs.evolve(bare, **checks[claim.status](problem, claim))
    except _RejectedError as reason:
        message = f"the claim {claim.status!r} did not pass verification: {reason}"
        return attrs.evolve(bare, status="failed", message=message)


def _optimum(problem: LinearProgram, claim: Solution) -> dict[str, Any]:
    rows, columns = problem.shape
    x, duals = _evidence(claim.x, columns, "x"), _evidence(claim.duals, rows, "duals")
    activity, primal = _feasibility(problem, x)
    reduced_costs = problem.c - duals @ problem.A
    objective = float(problem.c @ x)

    values, lower, upper = np.concatenate([x, activity]), *_all_bounds(problem)
    prices = problem.sense * np.concatenate([reduced_costs, duals])
    bounds = np.where(prices > 0, lower, upper)
    priced = np.isfinite(bounds)
    sizes = np.concatenate([np.abs(problem.c) + _magnitudes(problem.A.T, duals), np.zeros(rows)])
    dual = _worst(np.where(priced, 0, np.abs(prices)) / (1 + sizes))
    _require(dual, DUAL_TOLERANCE, "the duals are infeasible")
    slack = np.where(priced, values - bounds, 0)
    gap = float(np.abs(prices) @ np.abs(slack)) / (1 + abs(objective))
    _require(gap, GAP_TOLERANCE, "the primal and dual objectives differ")
    return {
        "x": x,
        "duals": duals,
        "reduced_costs": reduced_costs,
        "objective": objective + problem.constant,
        "residuals": Residuals(primal, dual, gap),
    }


def _infeasibility(problem: LinearProgram, claim: Solution) -> dict[str, Any]:
    lower, upper = _all_bounds(problem)
    if (lower > upper).any():
        return {}
    ray = _direction(claim.ray, problem.shape[0])
    ray[np.isinf(np.where(ray > 0, problem.row_lower, problem.row_upper))] = 0
    combined = _without_noise(ray @ problem.A, _magnitudes(problem.A.T, ray))
    weights = np.concatenate([-combined, ray])
    terms = weights * np.where(weights > 0, lower, np.where(weights < 0, upper, 0))
    if not terms.sum() > RAY_TOLERANCE * np.abs(terms).sum():
        raise _RejectedError("the ray leads to no contradiction")
    return {"ray": ray}


def _unboundedness(problem: LinearProgram, claim: Solution) -> dict[str, Any]:
    columns = problem.shape[1]
    x, ray = _evidence(claim.x, columns, "x"), _direction(claim.ray, columns)
    _feasibility(problem, x)
    ray[np.isfinite(np.where(ray > 0, problem.upper, problem.lower))] = 0
    drift = _without_noise(problem.A @ ray, _magnitudes(problem.A, ray))
    if drift[np.isfinite(np.where(drift > 0, problem.row_upper, problem.row_lower))].any():
        raise _RejectedError("the ray leaves the feasible region")
    if not problem.sense * problem.c @ ray < -RAY_TOLERANCE * np.abs(problem.c) @ np.abs(ray):
        raise _RejectedError("the ray does not improve the objective")
    return {"x": x, "ray": ray}


def _feasibility(problem: LinearProgram, x: Vector) -> tuple[Vector, float]:
    """The rows' activities at `x`, and the worst violation of a bound, which must be small."""
    activity = problem.A @ x
    values, lower, upper = np.concatenate([x, activity]), *_all_bounds(problem)
    sizes = np.concatenate([np.abs(x), _magnitudes(problem.A, x)])
    worst = _worst(np.maximum(lower - values, values - upper) / (1 + sizes))
    _require(worst, PRIMAL_TOLERANCE, "x is infeasible")
    return activity, worst


def _all_bounds(problem: LinearProgram) -> tuple[Vector, Vector]:
    """The bounds of the columns, followed by those of the rows."""
    return (
        np.concatenate([problem.lower, problem.row_lower]),
        np.concatenate([problem.upper, problem.row_upper]),
    )


def _magnitudes(A: Any, v: Vector) -> Vector:
    """`|A| @ |v|`, the scale of the rounding error in `A @ v`. A dense `A` is taken in blocks."""
    if not isinstance(A, np.ndarray):
        return abs(A) @ np.abs(v)
    total = np.zeros(A.shape[0])
    used, step = np.flatnonzero(v), max(1, _BLOCK_ENTRIES // max(1, A.shape[0]))
    for start in range(0, used.size, step):
        block = used[start : start + step]
        total += np.abs(A[:, block]) @ np.abs(v[block])
    return total


def _without_noise(sums: Vector, magnitudes: Vector) -> Vector:
    return np.where(np.abs(sums) <= RAY_TOLERANCE * magnitudes, 0.0, sums)


def _evidence(values: Any, size: int, name: str) -> Vector:
    if values is None:
        raise _RejectedError(f"it came without {name}")
    vector = np.array(values, dtype=np.float64)
    if vector.shape != (size,) or not np.isfinite(vector).all():
        raise _RejectedError(f"{name} must be {size} finite numbers")
    return vector


def _direction(values: Any, size: int) -> Vector:
    ray = _evidence(values, size, "a ray")
    ray /= _worst(np.abs(ray)) or 1.0
    ray[np.abs(ray) < 1e-13] = 0
    return ray


def _worst(violations: Vector) -> float:
    return float(violations.max(initial=0.0))


def _require(residual: float, tolerance: float, fault: str) -> None:
    if not residual <= tolerance:
        raise _RejectedError(f"{fault} by {residual:.1e}, and the tolerance is {tolerance:.0e}")
