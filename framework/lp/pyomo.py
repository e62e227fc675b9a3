"""A solver for Pyomo. Importing this registers `SolverFactory("framework")`.

It needs the extra `pyomo`, and uses only the interface that Pyomo's own solvers have long had.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.common.errors import ApplicationError
from pyomo.core.base.component import ActiveComponent
from pyomo.core.base.PyomoModel import ModelSolutions
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.opt import OptSolver, SolverResults, SolverStatus, TerminationCondition
from pyomo.opt.results.solution import Solution as Answer
from pyomo.opt.results.solution import SolutionStatus
from pyomo.repn import generate_standard_repn
from scipy import sparse

from framework._errors import InputError
from framework.lp._adapting import ONLY_CONTINUOUS, bounds_from, solve_for_tool
from framework.lp._model_builder import first_few
from framework.lp._problem import LinearProgram, Vector
from framework.lp._solution import Solution

__all__: list[str] = []

_CONDITIONS = {
    "optimal": TerminationCondition.optimal,
    "infeasible": TerminationCondition.infeasible,
    "unbounded": TerminationCondition.unbounded,
    "time_limit": TerminationCondition.maxTimeLimit,
    "iteration_limit": TerminationCondition.maxIterations,
    "cancelled": TerminationCondition.userInterrupt,
}
_UNDERSTOOD = (pyo.Block, pyo.Constraint, pyo.Objective, pyo.Suffix, pyo.Var)
_ROUNDING = 1e-9
# No file is written, and the model's own import suffixes are always filled.
_WITHOUT_EFFECT = {"keepfiles", "logfile", "report_timing", "suffixes", "symbolic_solver_labels"}


@pyo.SolverFactory.register("framework", doc="Verified linear programs")
class _Solver(OptSolver):
    """Its options go to `lp.solve`. `solution` is the verified `Solution` of its last solve."""

    def __init__(self, **keywords: Any) -> None:
        super().__init__(**keywords | {"type": "framework"})
        self.solution: Solution | None = None

    def warm_start_capable(self) -> bool:
        return True

    def solve(
        self,
        model: Any,
        *,
        options: dict[str, Any] | None = None,
        options_string: str = "",
        timelimit: float | None = None,
        tee: bool = False,
        warmstart: bool = False,
        load_solutions: bool = True,
        **others: Any,
    ) -> Any:
        if unknown := sorted(others.keys() - _WITHOUT_EFFECT):
            raise InputError(f"unknown keywords: {first_few(unknown)}; `options` go to the kernel")
        form = _LinearForm(model)
        given = {"time_limit": timelimit, **self.options, **(options or {})}
        given |= self._options_string_to_dict(options_string)
        solution = self.solution = solve_for_tool(
            form.problem,
            given.pop("kernel", "auto"),
            start=self.solution if warmstart else None,
            verbose=tee,
            **given,
        )
        if solution.status == "failed":
            raise ApplicationError(f"framework gave no answer: {solution.message}")
        results = _results(form, solution)
        if not hasattr(model, "solutions"):  # a block, solved by itself
            model.solutions = ModelSolutions(model)
        if load_solutions:
            model.solutions.load_from(results)
            results.solution.clear()
        return results


class _LinearForm:
    """The active parts of a model as a `problem`, in which fixed variables are constants."""

    def __init__(self, model: Any) -> None:
        _refuse_other_components(model)
        self.constraints = list(model.component_data_objects(pyo.Constraint, active=True))
        self.objectives = list(model.component_data_objects(pyo.Objective, active=True))
        if len(self.objectives) > 1:
            names = first_few([objective.name for objective in self.objectives])
            raise InputError(f"only one objective may be active, and these are: {names}")
        rows = [_linear(constraint.body, constraint) for constraint in self.constraints]
        rows.append(_linear(self.objectives[0].expr if self.objectives else 0, *self.objectives))
        self.variables = list({id(v): v for row in rows for v in row.linear_vars}.values())
        if discrete := [v.name for v in self.variables if not v.is_continuous()]:
            cause = f"{ONLY_CONTINUOUS}, and these variables are discrete: {first_few(discrete)}"
            raise InputError(f"{cause}; core.relax_integer_vars gives the relaxation")
        matrix, constants = self._matrix(rows), np.array([row.constant for row in rows], float)
        row_lower, row_upper = bounds_from([(row.lb, row.ub) for row in self.constraints])
        self.problem = LinearProgram(
            matrix[[-1]].toarray().ravel(),
            matrix[:-1],
            _less(row_lower, constants[:-1]),
            _less(row_upper, constants[:-1]),
            *bounds_from([variable.bounds for variable in self.variables]),
            maximize=any(objective.sense == pyo.maximize for objective in self.objectives),
            constant=constants[-1],
            name=model.name,
            row_names=[constraint.name for constraint in self.constraints],
            column_names=[variable.name for variable in self.variables],
        )

    def _matrix(self, rows: list[Any]) -> Any:
        columns = {id(variable): column for column, variable in enumerate(self.variables)}
        values = np.array([value for row in rows for value in row.linear_coefs], float)
        indices = np.array([columns[id(v)] for row in rows for v in row.linear_vars], int)
        starts = np.cumsum([0, *(len(row.linear_vars) for row in rows)])
        return sparse.csr_array((values, indices, starts), shape=(len(rows), len(columns)))


def _refuse_other_components(model: Any) -> None:
    """Left out, an SOS constraint or a disjunction would make it another model."""
    if not (hasattr(model, "is_constructed") and model.is_constructed()):
        raise InputError("give a ConcreteModel, an instance of an AbstractModel, or a block of one")
    kinds = model.collect_ctypes(active=True).difference(_UNDERSTOOD)
    if names := sorted(k.__name__ for k in kinds if issubclass(k, (ActiveComponent, pyo.Var))):
        raise InputError(f"{ONLY_CONTINUOUS}, and the model has an active {first_few(names)}")


def _linear(expression: Any, owner: Any = None) -> Any:
    terms = generate_standard_repn(expression, quadratic=False)
    if not terms.is_linear():
        raise InputError(f"{ONLY_CONTINUOUS}, and {owner.name} is not linear")
    return terms


def _less(bounds: Vector, constants: Vector) -> Vector:
    """Where fixed variables meet a bound, their rounding error must not make the row infeasible."""
    is_met = np.abs(bounds - constants) <= _ROUNDING * np.maximum(1, np.abs(constants))
    return np.where(is_met & (constants != 0), 0, bounds - constants)


def _results(form: _LinearForm, solution: Solution) -> Any:
    results, problem, is_optimal = SolverResults(), form.problem, solution.status == "optimal"
    results.solver.name, results.solver.time = "framework", solution.seconds
    results.solver.status = SolverStatus.ok if is_optimal else SolverStatus.warning
    results.solver.termination_condition = _CONDITIONS[solution.status]
    results.solver.message = solution.message or solution.status
    results.problem.name = problem.name
    results.problem.sense = pyo.maximize if problem.maximize else pyo.minimize
    results.problem.number_of_constraints, results.problem.number_of_variables = problem.shape
    if is_optimal:
        results.problem.lower_bound = results.problem.upper_bound = solution.objective
        results.solution.insert(_answer(problem, solution, form.objectives))
        results._smap = SymbolMap()
        components = (*form.variables, *form.constraints, *form.objectives)
        names = (*problem.column_names, *problem.row_names, *(o.name for o in form.objectives))
        results._smap.addSymbols(list(zip(components, names, strict=True)))
    return results


def _answer(problem: LinearProgram, optimum: Any, objectives: list[Any]) -> Any:
    """Its keys fill the suffixes `rc` and `dual`."""
    answer = Answer()
    answer.status, answer.gap = SolutionStatus.optimal, 0.0
    columns = problem.column_names, optimum.x.tolist(), optimum.reduced_costs.tolist()
    answer.variable = {name: {"Value": x, "Rc": rc} for name, x, rc in zip(*columns, strict=True)}
    rows = zip(problem.row_names, optimum.duals.tolist(), strict=True)
    answer.constraint = {name: {"Dual": dual} for name, dual in rows}
    answer.objective = {objective.name: {"Value": optimum.objective} for objective in objectives}
    return answer
