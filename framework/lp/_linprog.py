"""SciPy's `linprog`, answered by any kernel."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from framework._errors import InputError
from framework.lp import _sparse as sparse
from framework.lp._adapting import bounds_from
from framework.lp._linprog_options import OLDER_METHODS, SCIPY_METHODS, translated
from framework.lp._problem import LinearProgram, NotNumbersError, Vector, finite_numbers
from framework.lp._solution import Solution
from framework.lp._solve import solve

_Groups: TypeAlias = dict[str, tuple[Vector | None, Vector | None]]
"""The residuals and the marginals of each kind of constraint."""

_ENDINGS = {
    "optimal": (0, "Optimization terminated successfully."),
    "time_limit": (1, "Time limit reached."),
    "iteration_limit": (1, "Iteration limit reached."),
    "cancelled": (1, "Interrupted."),
    "infeasible": (2, "The problem is infeasible."),
    "unbounded": (3, "The problem is unbounded."),
    "failed": (4, "Numerical difficulties."),
}


def linprog(
    c: ArrayLike,
    A_ub: Any = None,
    b_ub: ArrayLike | None = None,
    A_eq: Any = None,
    b_eq: ArrayLike | None = None,
    bounds: Any = (0, None),
    method: str = "auto",
    callback: Callable[[Any], object] | None = None,
    options: Mapping[str, Any] | None = None,
    x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
) -> Any:
    """Minimise `c @ x` with `A_ub @ x <= b_ub` and `A_eq @ x == b_eq`, as `scipy.optimize.linprog`.

    `method` is one of SciPy's or the name of a kernel, and `options` are SciPy's or that kernel's.
    The `OptimizeResult` has SciPy's fields, and the verified `Solution` as `solution`.

    >>> round(linprog([-5, -4], A_ub=[[6, 4], [1, 2]], b_ub=[24, 6]).fun, 6)
    -21.0
    """
    method = method.lower()
    if callback is not None and method not in OLDER_METHODS:
        raise NotImplementedError("no kernel supports a callback; `lp.solve` reports progress")
    if integrality is not None and np.any(integrality):
        if method not in SCIPY_METHODS:
            raise InputError("integer variables are not supported", ("integrality",))
        _warn(f"The method {method!r} does not support integer constraints. Ignoring integrality.")
    costs = _vector(c, "c")
    if costs.ndim != 1 or costs.size == 0:
        raise InputError(f"must be a vector of costs, not of shape {costs.shape}", ("c",))
    A_ub, b_ub = _rows(A_ub, b_ub, costs.size, "ub")
    A_eq, b_eq = _rows(A_eq, b_eq, costs.size, "eq")
    lower, upper = _bounds(bounds, costs.size)
    kernel, settings, complaints = translated(method, options or {})
    if x0 is not None and method == "revised simplex":
        settings["start"] = _start(x0, costs.size)
    elif x0 is not None:
        complaints.append("x0 is used only when method is 'revised simplex'.")
    for complaint in complaints:
        _warn(complaint)
    for column in np.flatnonzero((lower == np.inf) | (upper == -np.inf))[:1]:
        message = f"column {column}: no number lies within its bounds"
        return _result(Solution("infeasible", message=message))
    row_lower, row_upper = np.append(np.full(b_ub.size, -np.inf), b_eq), np.append(b_ub, b_eq)
    problem = LinearProgram(costs, _stacked(A_ub, A_eq), row_lower, row_upper, lower, upper)
    solution = solve(problem, kernel, **settings)
    result = _result(solution, _groups(problem, solution, inequalities=b_ub.size))
    if callback is not None:
        callback(type(result)(result, phase=2, complete=True))
    return result


def _vector(values: ArrayLike, key: str) -> Vector:
    return np.atleast_1d(finite_numbers(values, key).squeeze())


def _start(x0: ArrayLike, columns: int) -> Solution:
    x = _vector(x0, "x0")
    if x.shape != (columns,):
        raise InputError(f"must have a value for each of the {columns} costs", ("x0",))
    return Solution("cancelled", x)  # a point, with no claim about it


def _rows(A: Any, b: ArrayLike | None, columns: int, kind: str) -> tuple[Any, Vector]:
    sides = _vector(() if b is None else b, f"b_{kind}")
    if A is None:
        A = np.empty((0, columns))
    elif not sparse.issparse(A):
        A = finite_numbers(A, f"A_{kind}")
    if sides.ndim != 1 or A.shape != (sides.size, columns):
        cause = f"must have a row for each value of b_{kind} and a column for each cost"
        raise InputError(f"{cause}: {(sides.size, columns)}, not {A.shape}", (f"A_{kind}",))
    return A, sides


def _stacked(top: Any, bottom: Any) -> Any:
    if top.shape[0] == 0 or bottom.shape[0] == 0:  # so that a large dense matrix is not copied
        return top if top.shape[0] else bottom
    if sparse.issparse(top) or sparse.issparse(bottom):
        return sparse.vstack([sparse.csr_array(top), sparse.csr_array(bottom)])
    return np.vstack([top, bottom])


def _bounds(bounds: Any, columns: int) -> tuple[Vector, Vector]:
    wanted = f"must be one (lower, upper) pair, or {columns} of them"
    try:
        pairs = np.array(() if bounds is None else bounds, dtype=np.float64)  # None becomes NaN
    except (TypeError, ValueError):
        raise NotNumbersError(wanted, ("bounds",)) from None
    if pairs.size in (0, 2):
        pairs = np.tile(pairs.ravel() if pairs.size else (0.0, np.inf), (columns, 1))
    if pairs.shape != (columns, 2):
        raise InputError(f"{wanted}, not of shape {pairs.shape}", ("bounds",))
    return bounds_from(pairs)


def _groups(problem: LinearProgram, solution: Solution, inequalities: int) -> _Groups | None:
    x, duals, reduced_costs = solution.x, solution.duals, solution.reduced_costs
    if x is None or duals is None or reduced_costs is None:
        return None
    slack = problem.row_upper - problem.A @ x
    return {
        "ineqlin": (slack[:inequalities], duals[:inequalities]),
        "eqlin": (slack[inequalities:], duals[inequalities:]),
        "lower": (x - problem.lower, _at_bound(np.maximum(reduced_costs, 0), x, problem.lower)),
        "upper": (problem.upper - x, _at_bound(np.minimum(reduced_costs, 0), x, problem.upper)),
    }


def _result(solution: Solution, groups: _Groups | None = None) -> Any:
    from scipy.optimize import OptimizeResult

    groups = groups or dict.fromkeys(("ineqlin", "eqlin", "lower", "upper"), (None, None))
    status, message = _ENDINGS[solution.status]
    return OptimizeResult(
        x=solution.x if status == 0 else None,
        fun=solution.objective,
        slack=groups["ineqlin"][0],
        con=groups["eqlin"][0],
        success=status == 0,
        status=status,
        message=f"{message} {solution.message}".strip(),
        nit=solution.iterations - solution.crossover_iterations,
        crossover_nit=solution.crossover_iterations,
        mip_node_count=0,
        mip_dual_bound=0.0,
        mip_gap=0.0,
        solution=solution,
        **{key: OptimizeResult(residual=r, marginals=m) for key, (r, m) in groups.items()},
    )


def _at_bound(marginals: Vector, x: Vector, bounds: Vector) -> Vector:
    """Away from its bound, a variable's reduced cost is only rounding error."""
    return np.where(np.isclose(x, bounds), marginals, 0.0)


def _warn(message: str) -> None:
    from scipy.optimize import OptimizeWarning

    warnings.warn(message, OptimizeWarning, stacklevel=3)
