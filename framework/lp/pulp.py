"""A solver for PuLP: `problem.solve(FRAMEWORK())`. It needs the extra `pulp`."""

from __future__ import annotations

from typing import Any

import pulp
from scipy import sparse

from framework.lp._adapting import ONLY_CONTINUOUS, bounds_from, solve_for_tool
from framework.lp._model_builder import first_few
from framework.lp._problem import LinearProgram
from framework.lp._solution import Solution

__all__ = ["FRAMEWORK"]

_STATUSES = {
    "optimal": pulp.LpStatusOptimal,
    "infeasible": pulp.LpStatusInfeasible,
    "unbounded": pulp.LpStatusUnbounded,
}


class FRAMEWORK(pulp.LpSolver):
    """Further keywords go to `lp.solve`, as `kernel="soplex"` and `pricer="steep"` do.

    With `mip=False` it solves an integer model's relaxation, and with `warmStart=True` it goes on
    from the problem's last solve. Afterwards `problem.solverModel` is the verified `Solution`.
    """

    name = "FRAMEWORK"
    """The name by which PuLP reports this solver."""

    def __init__(
        self,
        mip: bool = True,
        msg: bool = True,
        timeLimit: float | None = None,
        warmStart: bool = False,
        threads: int | None = None,
        **options: Any,
    ) -> None:
        super().__init__(mip, msg, None, timeLimit, warmStart=warmStart, threads=threads)
        self.optionsDict.update(options)

    def available(self) -> bool:
        """Return True, since the solver needs nothing but this package."""
        return True

    def copy(self) -> FRAMEWORK:
        """Return a solver with the same settings."""
        return type(self)(self.mip, self.msg, self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: pulp.LpProblem) -> int:
        """Solve the model, store the values in it, and return PuLP's status. PuLP calls this."""
        variables, rows = lp.variables(), lp.constraints
        constraints = rows() if callable(rows) else list(rows.values())  # a dict until PuLP 3.3.1
        if self.mip and (cause := _why_discrete(lp)):
            hint = "with mip=False it solves the relaxation"
            raise pulp.PulpSolverError(f"{ONLY_CONTINUOUS}, and {cause}; {hint}")
        problem, options = _program(lp, variables, constraints), dict(self.optionsDict)
        last = getattr(lp, "solverModel", None)
        solution = lp.solverModel = solve_for_tool(
            problem,
            options.pop("kernel", "auto"),
            start=last if options.pop("warmStart") and isinstance(last, Solution) else None,
            verbose=self.msg,
            **{"time_limit": self.timeLimit} | options,
        )
        _load(problem, solution, variables, constraints)
        lp.assignStatus(_STATUSES.get(solution.status, pulp.LpStatusNotSolved))
        if solution.status == "failed":
            raise pulp.PulpSolverError(solution.message)
        return lp.status


def _why_discrete(lp: pulp.LpProblem) -> str | None:
    if integers := [v.name for v in lp.variables() if v.cat == pulp.LpInteger]:
        return f"these variables are integer: {first_few(integers)}"
    return "the model has special ordered sets" if lp.sos1 or lp.sos2 else None


def _program(lp: pulp.LpProblem, variables: list[Any], constraints: list[Any]) -> LinearProgram:
    columns = {id(variable): column for column, variable in enumerate(variables)}
    starts, indices, values = [0], [], []
    for constraint in constraints:
        for variable, value in constraint.items():
            indices.append(columns[id(variable)])
            values.append(value)
        starts.append(len(values))
    objective = lp.objective or pulp.LpAffineExpression()
    return LinearProgram(
        [objective.get(variable, 0.0) for variable in variables],
        sparse.csr_array((values, indices, starts), shape=(len(constraints), len(variables))),
        *bounds_from([(constraint.getLb(), constraint.getUb()) for constraint in constraints]),
        *bounds_from([(variable.lowBound, variable.upBound) for variable in variables]),
        maximize=lp.sense == pulp.LpMaximize,
        constant=objective.constant,
        name=lp.name,
        # PuLP keeps the name that it gives an unnamed constraint to itself.
        row_names=[constraint.name or f"_C{row}" for row, constraint in enumerate(constraints, 1)],
        column_names=[variable.name for variable in variables],
    )


def _load(
    problem: LinearProgram, solution: Solution, variables: list[Any], constraints: list[Any]
) -> None:
    """Without an optimum, nothing of an earlier one stays."""
    for variable in variables:
        variable.varValue = variable.dj = None
    for constraint in constraints:
        constraint.pi = constraint.slack = None
    x, duals, reduced_costs = solution.x, solution.duals, solution.reduced_costs
    if x is None or duals is None or reduced_costs is None:
        return
    for variable, value, price in zip(variables, x.tolist(), reduced_costs.tolist(), strict=True):
        variable.varValue, variable.dj = value, price
    activities = (problem.A @ x).tolist()
    for constraint, activity, dual in zip(constraints, activities, duals.tolist(), strict=True):
        constraint.pi, constraint.slack = dual, -constraint.constant - activity
