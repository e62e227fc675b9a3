"""A solver for Pyomo. Importing this registers `SolverFactory("framework")`, with both factories.

It needs the extra `pyomo`.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import redirect_stdout
from datetime import UTC, datetime
from importlib.metadata import version
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.common.collections import ComponentMap
from pyomo.common.config import ConfigValue
from pyomo.common.errors import (
    InfeasibleConstraintException,
    InvalidConstraintError,
    InvalidExpressionError,
)
from pyomo.common.tee import TeeStream
from pyomo.common.timing import HierarchicalTimer
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.base import Availability, LegacySolverWrapper, SolverBase
from pyomo.contrib.solver.common.config import SolverConfig
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import NoSolutionSolutionLoader, SolutionLoader
from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler, StandardFormFormat

from framework._registry import DISTRIBUTION
from framework.lp._adapting import ONLY_CONTINUOUS, bounds_from, solve_for_tool
from framework.lp._draft import first_few
from framework.lp._problem import LinearProgram
from framework.lp._solution import Solution

__all__: list[str] = []

_CONDITIONS = {
    "optimal": TerminationCondition.convergenceCriteriaSatisfied,
    "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded,
    "time_limit": TerminationCondition.maxTimeLimit,
    "iteration_limit": TerminationCondition.iterationLimit,
    "cancelled": TerminationCondition.interrupted,
    "failed": TerminationCondition.error,
}
_RELATIONS = {-1: ">=", 0: "==", 1: "<="}  # by a compiled row's `bound_type`


class _Solver(SolverBase):
    """Its `solver_options` go to `lp.solve`. `results.extra_info.solution` is the `Solution`."""

    CONFIG = SolverConfig()
    CONFIG.declare("warmstart", ConfigValue(False, bool, "Go on from this solver's last basis."))

    def __init__(self, **keywords: Any) -> None:
        super().__init__(**keywords)
        self._last: Solution | None = None

    def available(self) -> Availability:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return tuple(int(part) for part in version(DISTRIBUTION).split(".") if part.isdecimal())

    def solve(self, model: Any, **keywords: Any) -> Results:
        config, results = self.config(value=keywords, preserve_implicit=True), Results()
        results.timing_info.timer = config.timer or HierarchicalTimer()
        started = results.timing_info.start_timestamp = datetime.now(UTC)
        try:
            form = _compiled(model)
            solution = self._last = self._solution(_program(form), config)
        except InfeasibleConstraintException as error:  # one without variables
            solution = Solution("infeasible", message=str(error))
        results.solver_name, results.solver_version = self.name, self.version()
        results.solver_config, results.extra_info.solution = config, solution
        results.termination_condition = _CONDITIONS[solution.status]
        if solution.status == "optimal":
            results.solution_status = SolutionStatus.optimal
            results.incumbent_objective = results.objective_bound = solution.objective
            results.solution_loader = _Loader(model, form, solution)
            if config.load_solutions:
                results.solution_loader.load_solution()
        else:
            reason = f"framework found no optimum: {solution.message or solution.status}"
            results.solution_loader = NoSolutionSolutionLoader(model, reason)
            if config.raise_exception_on_nonoptimal_result:
                raise _explained(util.NoOptimalSolutionError, reason)
            if config.load_solutions and not isinstance(self, _ClassicSolver):
                raise _explained(util.NoFeasibleSolutionError, reason)
        results.timing_info.wall_time = max(0.0, (datetime.now(UTC) - started).total_seconds())
        return results

    def _solution(self, problem: LinearProgram, config: Any) -> Solution:
        options = {"time_limit": config.time_limit, "threads": config.threads}
        options |= config.solver_options.value()
        kernel, start = options.pop("kernel", "auto"), self._last if config.warmstart else None
        if not config.tee:
            return solve_for_tool(problem, kernel, start=start, verbose=False, **options)
        with TeeStream(*config.tee) as log, redirect_stdout(log.STDOUT):
            return solve_for_tool(problem, kernel, start=start, verbose=True, **options)


class _ClassicSolver(LegacySolverWrapper, _Solver):
    """That of `pyomo.environ`. Like `glpk`, it returns a status where there is no optimum."""

    def solve(self, model: Any, *arguments: Any, warmstart: bool = False, **keywords: Any) -> Any:
        self.config.warmstart = warmstart
        keywords.pop("suffixes", None)  # the model's own import suffixes are always filled
        return super().solve(model, *arguments, **keywords)

    def warm_start_capable(self) -> bool:
        return True

    def _solution_handler(
        self, load_solutions: bool, model: Any, results: Any, *legacy: Any
    ) -> Any:
        is_optimal = results.solution_status == SolutionStatus.optimal
        return super()._solution_handler(load_solutions and is_optimal, model, results, *legacy)


class _Loader(SolutionLoader):
    def __init__(self, model: Any, form: Any, optimum: Any) -> None:
        self._pyomo_model, self._optimum, self._variables = model, optimum, form.columns
        self._duals: dict[Any, float] = {}
        for row, dual in zip(form.rows, optimum.duals.tolist(), strict=True):  # a range has two
            self._duals[row.constraint] = self._duals.get(row.constraint, 0.0) + dual

    def get_number_of_solutions(self) -> int:
        return 1

    def get_vars(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        return self._by_variable(self._optimum.x.tolist(), vars_to_load)

    def get_reduced_costs(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        return self._by_variable(self._optimum.reduced_costs.tolist(), vars_to_load)

    def get_duals(self, cons_to_load: Sequence[Any] | None = None) -> dict[Any, float]:
        wanted = self._duals if cons_to_load is None else cons_to_load
        return {constraint: self._duals.get(constraint, 0.0) for constraint in wanted}

    def _by_variable(self, values: Iterable[float], wanted: Sequence[Any] | None) -> Any:
        known = ComponentMap(zip(self._variables, values, strict=True))
        return (
            known if wanted is None else ComponentMap((v, known[v]) for v in wanted if v in known)
        )


def _explained(error: Any, reason: str) -> Exception:
    return error(f"{reason}. {error.default_message}")


def _compiled(model: Any) -> Any:
    mixed = StandardFormFormat.MIXED_STANDARD_FORM
    try:
        form = LinearStandardFormCompiler().write(model, format=mixed, set_sense=None)
    except (InvalidConstraintError, InvalidExpressionError) as error:
        raise util.IncompatibleModelError(f"{ONLY_CONTINUOUS}. {error}") from None
    if len(form.objectives) > 1:
        names = first_few([objective.name for objective in form.objectives])
        raise util.IncompatibleModelError(
            f"only one objective may be active, and these are: {names}"
        )
    if discrete := [variable.name for variable in form.columns if not variable.is_continuous()]:
        cause = f"{ONLY_CONTINUOUS}, and these variables are discrete: {first_few(discrete)}"
        raise util.IncompatibleModelError(f"{cause}; core.relax_integer_vars gives the relaxation")
    return form


def _program(form: Any) -> LinearProgram:
    kinds, rhs = np.array([row.bound_type for row in form.rows]), np.array(form.rhs, np.float64)
    return LinearProgram(
        form.c.sum(axis=0),
        form.A,
        np.where(kinds <= 0, rhs, -np.inf),
        np.where(kinds >= 0, rhs, np.inf),
        *bounds_from([variable.bounds for variable in form.columns]),
        maximize=any(objective.sense == pyo.maximize for objective in form.objectives),
        constant=sum(form.c_offset),
        row_names=[f"{row.constraint.name} {_RELATIONS[row.bound_type]}" for row in form.rows],
        column_names=[variable.name for variable in form.columns],
    )


SolverFactory.register("framework", doc="Verified linear programs")(_Solver, _ClassicSolver)
