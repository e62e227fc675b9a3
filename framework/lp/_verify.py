"""Checks a kernel's claim against the original data, trusting nothing but arithmetic."""

from __future__ import annotations

from typing import Any

import attrs
import numpy as np

from framework.lp._inequalities import CANCELLATION, Bounds, CheckedVector, Inequalities
from framework.lp._problem import LinearProgram, Vector
from framework.lp._solution import Residuals, Solution
from framework.lp._sums import Terms


class _RejectedError(Exception):
    """The evidence does not bear the claim out."""


def verify(problem: LinearProgram, claim: Solution) -> Solution:
    """`claim` with its objective, reduced costs and residuals worked out afresh, if it holds.

    If it does not, the result has the status "failed", and a message that says which check failed.
    The verdict is the same in whatever units the rows, the columns and the objective are given.
    """
    checks = {"optimal": _optimum, "infeasible": _infeasibility, "unbounded": _unboundedness}
    fields: dict[str, Any]
    fields = dict.fromkeys(("x", "duals", "ray", "objective", "reduced_costs", "residuals"))
    if claim.is_answer:
        try:
            with np.errstate(all="ignore"):  # an overflow gives NaN, which fails every check
                fields |= checks[claim.status](problem, Terms(problem.A), claim)
        except _RejectedError as reason:
            message = f"the claim {claim.status!r} did not pass verification: {reason}"
            fields |= {"status": "failed", "message": message}
    return attrs.evolve(claim, **fields)


def _optimum(problem: LinearProgram, A: Terms, claim: Solution) -> dict[str, Any]:
    (rows, columns), tolerances = problem.shape, problem.tolerances
    x, duals = _evidence(claim.x, columns, "x"), _evidence(claim.duals, rows, "duals")
    costs, point = problem.sense * problem.c, _feasible_point(problem, A, x)
    prices = _prices(problem, A, costs, problem.sense * duals, tolerances.dual)
    _require(prices.miss, tolerances.dual, "the duals are infeasible")
    gap = _gap(problem, costs, point, prices)
    if not gap <= tolerances.gap and not np.isclose(costs @ x, costs @ point.vector, atol=0):
        raise _RejectedError("x is infeasible, and once within its bounds it is not optimal")
    _require(gap, tolerances.gap, "the primal and dual objectives differ")
    return {
        "x": point.vector,
        "duals": problem.sense * prices.vector,
        "reduced_costs": problem.c - problem.sense * prices.sums.values,
        "objective": float(problem.c @ point.vector) + problem.constant,
        "residuals": Residuals(point.miss, prices.miss, gap),
    }


def _gap(
    problem: LinearProgram, costs: Vector, point: CheckedVector, prices: CheckedVector
) -> float:
    """Each price times the slack of the bound that its sign points to, over the objective."""
    x, duals, reduced_costs = point.vector, prices.vector, costs - prices.sums.values
    slack = np.abs(x - _pointed_to(reduced_costs, problem.lower, problem.upper))
    # A reduced cost that the dual tolerance would excuse does not count the way to a distant bound.
    sizes = np.abs(costs) + CANCELLATION * prices.sums.magnitudes
    excused = np.abs(reduced_costs) <= problem.tolerances.dual * sizes
    slack = np.where(excused, np.minimum(slack, np.abs(x)), slack)
    row_slack = np.abs(point.sums.values - _pointed_to(duals, problem.row_lower, problem.row_upper))
    gap = np.abs(reduced_costs) @ np.where(np.isinf(slack), 0, slack) + np.abs(duals) @ row_slack
    terms = np.abs(x) @ (np.abs(costs) + prices.sums.magnitudes)
    return float(gap and gap / max(abs(costs @ x) + CANCELLATION**2 * terms, gap))


def _infeasibility(problem: LinearProgram, A: Terms, claim: Solution) -> dict[str, Any]:
    if (problem.lower > problem.upper).any() or (problem.row_lower > problem.row_upper).any():
        return {}
    tolerance, no_costs = problem.tolerances.primal, np.zeros(problem.shape[1])
    fit = _prices(problem, A, no_costs, _direction(claim.ray, problem.shape[0]), tolerance)
    ray, (combined, magnitudes) = fit.vector, fit.sums
    weights = np.where(np.abs(combined) <= tolerance * CANCELLATION * magnitudes, 0, -combined)
    of_columns = weights * _pointed_to(weights, problem.lower, problem.upper)
    terms = np.append(of_columns, ray * _pointed_to(ray, problem.row_lower, problem.row_upper))
    if not terms.sum() > tolerance * CANCELLATION * np.abs(terms).sum():
        raise _RejectedError("the ray leads to no contradiction")
    return {"ray": ray}


def _unboundedness(problem: LinearProgram, A: Terms, claim: Solution) -> dict[str, Any]:
    columns, tolerance = problem.shape[1], problem.tolerances.primal
    x, ray = _evidence(claim.x, columns, "x"), _direction(claim.ray, columns)
    point = _feasible_point(problem, A, x)
    bounds = recession(problem.lower, problem.upper)
    row_bounds = recession(problem.row_lower, problem.row_upper)
    fit = Inequalities(A, bounds, row_bounds, tolerance).fit(ray)
    if not fit.miss <= tolerance:
        raise _RejectedError("the ray leaves the feasible region")
    gains = -problem.sense * problem.c * fit.vector
    if not gains.sum() > tolerance * CANCELLATION * np.abs(gains).sum():
        raise _RejectedError("the ray does not improve the objective")
    return {"x": point.vector, "ray": fit.vector}


def recession(lower: Vector, upper: Vector) -> Bounds:
    """The bounds on a direction that these bounds never stop."""
    return np.where(np.isfinite(lower), 0.0, lower), np.where(np.isfinite(upper), 0.0, upper)


def _feasible_point(problem: LinearProgram, A: Terms, x: Vector) -> CheckedVector:
    bounds, row_bounds = (problem.lower, problem.upper), (problem.row_lower, problem.row_upper)
    point = Inequalities(A, bounds, row_bounds, problem.tolerances.primal).fit(x)
    _require(point.miss, problem.tolerances.primal, "x is infeasible")
    return point


def _prices(
    problem: LinearProgram, A: Terms, costs: Vector, duals: Vector, tolerance: float
) -> CheckedVector:
    """Check that no dual, and no reduced cost, points to a bound that is not there."""
    signs = _absent(problem.row_upper, 0.0, -np.inf), _absent(problem.row_lower, 0.0, np.inf)
    earnings = _absent(problem.lower, costs, -np.inf), _absent(problem.upper, costs, np.inf)
    return Inequalities(A.transposed(), signs, earnings, tolerance).fit(duals)


def _absent(bounds: Vector, then: Vector | float, otherwise: float) -> Vector:
    return np.where(np.isinf(bounds), then, otherwise)


def _pointed_to(prices: Vector, lower: Vector, upper: Vector) -> Vector:
    return np.where(prices > 0, lower, np.where(prices < 0, upper, 0.0))


def _evidence(values: Any, size: int, name: str) -> Vector:
    if values is None:
        raise _RejectedError(f"it came without {name}")
    vector = np.array(values, dtype=np.float64)
    if vector.shape != (size,) or not np.isfinite(vector).all():
        raise _RejectedError(f"{name} must be {size} finite numbers")
    return vector


def _direction(values: Any, size: int) -> Vector:
    ray = _evidence(values, size, "a ray")
    return ray / (np.abs(ray).max(initial=0.0) or 1.0)


def _require(residual: float, tolerance: float, fault: str) -> None:
    if not residual <= tolerance:
        raise _RejectedError(f"{fault} by {residual:.1e}, and the tolerance is {tolerance:.0e}")
