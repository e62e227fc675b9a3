"""A solver for CVXPY: `problem.solve(solver=FRAMEWORK())`. It needs the extra `cvxpy`."""

from __future__ import annotations

from typing import Any

import numpy as np
from cvxpy import settings
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution as Answer
from cvxpy.reductions.solution import failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver

from framework.lp._adapting import ONLY_CONTINUOUS, solve_for_tool
from framework.lp._problem import LinearProgram
from framework.lp._solution import Solution

__all__ = ["FRAMEWORK"]

_OF_CVXPY = ("use_quad_obj",)  # it reads these itself, and passes them on all the same


class FRAMEWORK(ConicSolver):
    """Keywords, given here or to `problem.solve`, go to `lp.solve`, as `kernel="soplex"` does.

    A problem that is solved again goes on from its last basis, unless `warm_start=False`.
    Afterwards `problem.solver_stats.extra_stats` is the verified `Solution`.
    """

    BOUNDED_VARIABLES = True
    """Tells CVXPY to pass bounds on variables as bounds, and not as rows."""

    def __init__(self, **options: Any) -> None:
        super().__init__()
        self._options = options

    def __eq__(self, other: object) -> bool:
        """CVXPY keeps a compiled problem, and its last basis, while the solver is equal."""
        return isinstance(other, FRAMEWORK) and self._options == other._options

    def __hash__(self) -> int:
        return hash(self.name())

    def name(self) -> str:
        """Return the name by which CVXPY reports this solver."""
        return "FRAMEWORK"

    def import_solver(self) -> None:
        """Do nothing: CVXPY calls this to see that the solver is installed."""

    def cite(self, data: Any) -> str:
        """Return the solver's BibTeX entry, which is empty."""
        return ""

    def can_solve(self, problem_form: Any) -> bool:
        """CVXPY's own refusal does not say why."""
        if not super().can_solve(problem_form):
            raise SolverError(f"{ONLY_CONTINUOUS}, and this problem does not reduce to one")
        return True

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: dict[str, Any] | None = None,
    ) -> Solution:
        """Solve the problem that CVXPY has reduced to matrices. CVXPY calls this."""
        b, lower, upper = (
            data[key] for key in (settings.B, settings.LOWER_BOUNDS, settings.UPPER_BOUNDS)
        )
        problem = LinearProgram(
            data[settings.C],
            data[settings.A],
            np.where(np.arange(b.size) < data[self.DIMS].zero, b, -np.inf),
            b,
            -np.inf if lower is None else lower,
            np.inf if upper is None else upper,
        )
        options = self._options | {k: v for k, v in solver_opts.items() if k not in _OF_CVXPY}
        cache = {} if solver_cache is None else solver_cache
        start = cache.get(self.name()) if warm_start else None
        kernel = options.pop("kernel", "auto")
        solution = solve_for_tool(problem, kernel, start=start, verbose=verbose, **options)
        if not solution.is_answer:  # CVXPY's `user_limit` needs a point, and none is verified
            raise SolverError(f"framework gave no answer: {solution.message or solution.status}")
        cache[self.name()] = solution
        return solution

    def invert(self, solution: Solution, inverse_data: Any) -> Answer:
        """Turn a `Solution` into CVXPY's own. CVXPY calls this."""
        statistics = {
            settings.SOLVE_TIME: solution.seconds,
            settings.NUM_ITERS: solution.iterations,
            settings.EXTRA_STATS: solution,
        }
        if solution.status == "unbounded":
            return failure_solution(settings.UNBOUNDED, statistics)
        # Its multipliers are those of `A @ x - b` in the Lagrangian, and so the opposite of ours.
        prices = solution.duals if solution.status == "optimal" else solution.ray
        constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
        duals = {}
        if prices is not None:
            duals = utilities.get_dual_values(0 - prices, utilities.extract_dual_value, constraints)
        if solution.status == "infeasible":
            return failure_solution(settings.INFEASIBLE, statistics, duals)
        value = solution.objective + inverse_data[settings.OFFSET]
        return Answer(
            settings.OPTIMAL, value, {inverse_data[self.VAR_ID]: solution.x}, duals, statistics
        )
