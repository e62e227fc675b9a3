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
_NOISE = 1e-9
"""A sum below this share of its terms is taken for rounding error."""
_CANCELLATION = 1e-5
"""How far the terms of a sum widen its tolerance: enough for rounding, too little to hide in."""
_TINY_COST = 1e-3
_BLOCK_ENTRIES = 2**17


class _RejectedError(Exception):
    """The evidence does not bear the claim out."""


def verify(problem: LinearProgram, claim: Solution) -> Solution:
    """`claim` with its objective, reduced costs and residuals worked out afresh, if it holds.

    If it does not, the result has the status "failed", and a message that says which check failed.
    """
    checks = {"optimal": _optimum, "infeasible": _infeasibility, "unbounded": _unboundedness}
    fields: dict[str, Any]
    fields = dict.fromkeys(("x", "duals", "ray", "objective", "reduced_costs", "residuals"))
    if claim.is_answer:
        try:
            with np.errstate(all="ignore"):  # an overflow gives NaN, which fails every check
                fields |= checks[claim.status](problem, claim)
        except _RejectedError as reason:
            message = f"the claim {claim.status!r} did not pass verification: {reason}"
            fields |= {"status": "failed", "message": message}
    return attrs.evolve(claim, **fields)


def _optimum(problem: LinearProgram, claim: Solution) -> dict[str, Any]:
    rows, columns = problem.shape
    x, duals = _evidence(claim.x, columns, "x"), _evidence(claim.duals, rows, "duals")
    bounds = _all_bounds(problem)
    values, primal = _feasibility(problem, x, *bounds)
    earned, magnitudes = _product(problem.A, duals, transposed=True)
    reduced_costs = problem.c - earned
    objective, unit = float(problem.c @ x), cost_unit(problem)

    # A price must rest on the bound that its sign points to, unless it is too small to count.
    prices = problem.sense * np.concatenate([reduced_costs, duals])
    sizes = np.abs(problem.c) + _CANCELLATION * magnitudes
    relative = np.abs(prices) / (unit + np.concatenate([sizes, np.zeros(rows)]))
    slack = np.abs(values - np.where(prices > 0, *bounds))
    stray = np.isinf(slack) | ((relative <= _NOISE) & (slack > np.abs(values)))
    dual = _worst(relative[stray])
    _require(dual, DUAL_TOLERANCE, "the duals are infeasible")
    gap = float(np.abs(prices) @ np.where(stray, np.abs(values), slack)) / (unit + abs(objective))
    _require(gap, GAP_TOLERANCE, "the primal and dual objectives differ")
    return {
        "x": x,
        "duals": duals,
        "reduced_costs": reduced_costs,
        "objective": objective + problem.constant,
        "residuals": Residuals(primal, dual, gap),
    }


def cost_unit(problem: LinearProgram) -> float:
    """1, or the largest cost where all are so small that any point would pass for optimal."""
    largest = _worst(np.abs(problem.c))
    return largest if 0 < largest < _TINY_COST else 1.0


def _infeasibility(problem: LinearProgram, claim: Solution) -> dict[str, Any]:
    lower, upper = _all_bounds(problem)
    if (lower > upper).any():
        return {}
    ray = _direction(claim.ray, problem.shape[0])
    ray[np.isinf(np.where(ray > 0, problem.row_lower, problem.row_upper))] = 0
    combined = _without_noise(*_product(problem.A, ray, transposed=True))
    weights = np.concatenate([-combined, ray])
    terms = weights * np.where(weights > 0, lower, np.where(weights < 0, upper, 0))
    if not terms.sum() > _NOISE * np.abs(terms).sum():
        raise _RejectedError("the ray leads to no contradiction")
    return {"ray": ray}


def _unboundedness(problem: LinearProgram, claim: Solution) -> dict[str, Any]:
    columns = problem.shape[1]
    x, ray = _evidence(claim.x, columns, "x"), _direction(claim.ray, columns)
    _feasibility(problem, x, *_all_bounds(problem))
    ray[np.isfinite(np.where(ray > 0, problem.upper, problem.lower))] = 0
    drift = _without_noise(*_product(problem.A, ray))
    if drift[np.isfinite(np.where(drift > 0, problem.row_upper, problem.row_lower))].any():
        raise _RejectedError("the ray leaves the feasible region")
    if not problem.sense * problem.c @ ray < -_NOISE * np.abs(problem.c) @ np.abs(ray):
        raise _RejectedError("the ray does not improve the objective")
    return {"x": x, "ray": ray}


def _feasibility(
    problem: LinearProgram, x: Vector, lower: Vector, upper: Vector
) -> tuple[Vector, float]:
    """`x` followed by the rows' activities, and their worst violation, which must be small."""
    activities, magnitudes = _product(problem.A, x)
    values = np.concatenate([x, activities])
    sizes = np.abs(values)
    sizes[x.size :] += _CANCELLATION * magnitudes
    worst = _worst(np.maximum(lower - values, values - upper) / (1 + sizes))
    _require(worst, PRIMAL_TOLERANCE, "x is infeasible")
    return values, worst


def _all_bounds(problem: LinearProgram) -> tuple[Vector, Vector]:
    """The bounds of the columns, followed by those of the rows."""
    return (
        np.concatenate([problem.lower, problem.row_lower]),
        np.concatenate([problem.upper, problem.row_upper]),
    )


def _product(A: Any, v: Vector, *, transposed: bool = False) -> tuple[Any, Any]:
    """`A @ v`, and `|A| @ |v|`, which is the scale of its rounding error."""
    if isinstance(A, np.ndarray):
        return _dense_product(A.T if transposed else A, v)
    # On a small problem, SciPy's transpose and abs would take longer than the solve.
    rows, columns = A.indices, np.arange(A.shape[1]).repeat(A.indptr[1:] - A.indptr[:-1])
    into, source = (columns, rows) if transposed else (rows, columns)
    terms, size = A.data * v[source], A.shape[transposed]
    return np.bincount(into, terms, size), np.bincount(into, np.abs(terms), size)


def _dense_product(A: Vector, v: Vector) -> tuple[Vector, Vector]:
    """In blocks along the contiguous axis, so that `|A|` is never held whole."""
    magnitudes, sizes = np.zeros(len(A)), np.abs(v)
    by_rows = not A.flags.f_contiguous
    step = max(1, _BLOCK_ENTRIES // max(1, A.shape[by_rows]))
    for start in range(0, A.shape[not by_rows], step):
        block = slice(start, start + step)
        if by_rows:
            magnitudes[block] = np.abs(A[block]) @ sizes
        else:
            magnitudes += np.abs(A[:, block]) @ sizes[block]
    return A @ v, magnitudes


def _without_noise(sums: Vector, magnitudes: Vector) -> Vector:
    return np.where(np.abs(sums) <= _NOISE * magnitudes, 0.0, sums)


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
