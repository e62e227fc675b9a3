"""SciPy's `linprog`, answered by any kernel."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from framework._errors import InputError
from framework._registry import Registry
from framework.lp._interfaces import LPKernel
from framework.lp._problem import LinearProgram, Vector, finite_numbers
from framework.lp._solution import Solution
from framework.lp._solve import solve
from framework.lp._tolerances import LEAST, MOST, Tolerances

_SCIPY_METHODS = {
    "highs-ds": "dual",
    "highs-ipm": "ipm",
    "simplex": "primal",
    "revised simplex": "primal",
    "interior-point": "ipm",
}
_SCIPY_OPTIONS = {
    "maxiter": "iteration_limit",
    "presolve": "presolve",
    "simplex_dual_edge_weight_strategy": "edge_weights",
}
_SCIPY_TOLERANCES = {
    "primal_feasibility_tolerance": "primal",
    "dual_feasibility_tolerance": "dual",
    "ipm_optimality_tolerance": "gap",
}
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
    callback: None = None,
    options: Mapping[str, Any] | None = None,
    x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
) -> Any:
    """Minimise `c @ x` with `A_ub @ x <= b_ub` and `A_eq @ x == b_eq`, as `scipy.optimize.linprog`.

    `method` is one of SciPy's or the name of a kernel, and `options` are SciPy's or that kernel's.
    The `OptimizeResult` has SciPy's fields, and the verified `Solution` as `solution`.
    """
    if callback is not None:
        raise NotImplementedError("no kernel supports a callback; `lp.solve` reports progress")
    if integrality is not None and np.any(integrality):
        raise InputError("integer variables are not supported", ("integrality",))
    if x0 is not None:
        _warn("x0 is not used", stacklevel=3)
    costs = np.atleast_1d(finite_numbers(c, "c").squeeze())
    if costs.ndim != 1 or costs.size == 0:
        raise InputError(f"must be a vector of costs, not of shape {costs.shape}", ("c",))
    A_ub, b_ub = _rows(A_ub, b_ub, costs.size, "ub")
    A_eq, b_eq = _rows(A_eq, b_eq, costs.size, "eq")
    problem = LinearProgram(
        costs,
        _stacked(A_ub, A_eq),
        np.concatenate([np.full(b_ub.size, -np.inf), b_eq]),
        np.concatenate([b_ub, b_eq]),
        *_bounds(bounds, costs.size),
    )
    kernel, settings = _kernel(method.lower(), options or {})
    return _result(problem, solve(problem, kernel, **settings), inequalities=b_ub.size)


def _rows(A: Any, b: ArrayLike | None, columns: int, kind: str) -> tuple[Any, Vector]:
    sides = np.atleast_1d(finite_numbers(() if b is None else b, f"b_{kind}").squeeze())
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
        raise InputError(wanted, ("bounds",)) from None
    if pairs.size in (0, 2):
        pairs = np.tile(pairs.ravel() if pairs.size else (0.0, np.inf), (columns, 1))
    if pairs.shape != (columns, 2):
        raise InputError(f"{wanted}, not of shape {pairs.shape}", ("bounds",))
    lower, upper = np.where(np.isnan(pairs), (-np.inf, np.inf), pairs).T
    return lower, upper


def _kernel(method: str, options: Mapping[str, Any]) -> tuple[str, dict[str, Any]]:
    """The kernel's name and the keywords for `solve`. As in SciPy, an unknown option only warns."""
    settings = {_SCIPY_OPTIONS.get(key, key): value for key, value in options.items()}
    settings.pop("disp", None)
    given = {ours: settings.pop(key, None) for key, ours in _SCIPY_TOLERANCES.items()}
    if tolerances := {key: value for key, value in given.items() if value is not None}:
        # SciPy's are absolute, so one outside our range is no mistake.
        settings["tolerances"] = Tolerances(
            **{key: min(max(value, LEAST), MOST) for key, value in tolerances.items()}
        )
    if settings.get("edge_weights") == "steepest-devex":
        settings["edge_weights"] = "auto"
    if method in _SCIPY_METHODS:
        method, settings["method"] = "highs", _SCIPY_METHODS[method]
    elif method == "auto" and options.keys() & _SCIPY_OPTIONS:
        method = "dictionary" if "device" in options else "highs"
    fields = attrs.fields_dict(Registry.installed().find(LPKernel, method))
    known = {*fields, "time_limit", "tolerances", "pricer", "device"}
    if ignored := sorted(settings.keys() - known):
        _warn(f"the kernel {method!r} does not use these options: {ignored}", stacklevel=4)
    return method, {key: value for key, value in settings.items() if key in known}


def _result(problem: LinearProgram, solution: Solution, inequalities: int) -> Any:
    from scipy.optimize import OptimizeResult

    groups: dict[str, tuple[Vector | None, Vector | None]]
    groups = dict.fromkeys(("ineqlin", "eqlin", "lower", "upper"), (None, None))
    x, duals, reduced_costs = solution.x, solution.duals, solution.reduced_costs
    if x is None or duals is None or reduced_costs is None:
        x = None
    else:
        slack = problem.row_upper - problem.A @ x
        groups = {
            "ineqlin": (slack[:inequalities], duals[:inequalities]),
            "eqlin": (slack[inequalities:], duals[inequalities:]),
            "lower": (x - problem.lower, _at_bound(np.maximum(reduced_costs, 0), x, problem.lower)),
            "upper": (problem.upper - x, _at_bound(np.minimum(reduced_costs, 0), x, problem.upper)),
        }
    status, message = _ENDINGS[solution.status]
    return OptimizeResult(
        x=x,
        fun=solution.objective,
        slack=groups["ineqlin"][0],
        con=groups["eqlin"][0],
        success=status == 0,
        status=status,
        message=f"{message} {solution.message}".strip(),
        nit=solution.iterations,
        crossover_nit=0,  # counted in nit
        solution=solution,
        **{key: OptimizeResult(residual=r, marginals=m) for key, (r, m) in groups.items()},
    )


def _at_bound(marginals: Vector, x: Vector, bounds: Vector) -> Vector:
    """Away from its bound, a variable's reduced cost is only rounding error."""
    return np.where(np.isclose(x, bounds), marginals, 0.0)


def _warn(message: str, stacklevel: int) -> None:
    from scipy.optimize import OptimizeWarning

    warnings.warn(message, OptimizeWarning, stacklevel=stacklevel)
