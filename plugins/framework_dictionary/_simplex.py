"""Steers the iterations from a first basis to a verified answer.

The work goes in rounds. Each recomputes the vertex from the original data, and then runs the dual
method if bounds are broken and the primal method if costs are. Within a round, values and costs
may be shifted freely, to start the dual method or to break ties: the next round undoes it all.
"""

from __future__ import annotations

from typing import NamedTuple

import attrs
import numpy as np

from framework import Context
from framework.lp import (
    Batch,
    Device,
    Dictionary,
    DictionaryPricer,
    Outcome,
    Solution,
    Vertex,
    verify,
)
from framework_dictionary._basis import Basis
from framework_dictionary._iteration import HostIteration, cost_gains, sides, violations
from framework_dictionary._scaling import ScaledProblem, Vector

BATCH = 64
"""The most iterations between two looks at the device."""

_ITERATIONS_BETWEEN_CHECKS = 256
_PROJECTIONS = 16
_HEAVY_WEIGHT = 1e12
_FAR = 1e7  # starting at a bound beyond this would swamp the other values


class Tolerances(NamedTuple):
    """All are absolute, in the scaled problem."""

    feasibility: float
    zero: float
    small_pivot: float
    """Before a smaller pivot, and after it, the dictionary is checked."""
    error: float
    """A larger residual has the dictionary rebuilt."""
    nudge: float
    """How far ties are moved apart."""
    rounds: int


DOUBLE = Tolerances(
    feasibility=1e-9, zero=1e-9, small_pivot=1e-5, error=1e-10, nudge=1e-6, rounds=40
)
SINGLE = Tolerances(feasibility=1e-5, zero=1e-5, small_pivot=1e-3, error=1e-3, nudge=1e-4, rounds=2)


def tolerances_of(device: Device) -> Tolerances:
    return DOUBLE if device.hardware().double_precision else SINGLE


class _InterruptedError(Exception):
    """Out of time or of iterations, or cancelled."""


class Simplex:
    """One solve. It can move from one dictionary to another, and keeps its basis."""

    def __init__(self, problem: ScaledProblem, pricer: DictionaryPricer, context: Context) -> None:
        self.iterations = 0
        self._problem = problem
        self._pricer = pricer
        self._context = context
        self._vertex = first_vertex(problem, _PROJECTIONS if pricer.steepest_edge else 0)
        self._nonbasic, self._basic = sides(self._vertex, problem.columns)

    def solve(
        self, dictionary: Dictionary, depth: int, limit: int, tolerances: Tolerances
    ) -> Solution:
        """Go on, up to `limit` iterations in all."""
        self._dictionary, self._limit, self._tolerances = dictionary, limit, tolerances
        self._batch_size = min(BATCH, 8 * depth)  # shallow updates are slow: look up sooner
        self._built_at: int | None = None
        self._repaired = False
        self._iterate = (
            dictionary.iterate
            if getattr(self._pricer, "name", None) in dictionary.pricers
            else HostIteration(dictionary, self._pricer, self._problem.columns, self._context)
        )
        try:
            solution = self._rounds()
        except _InterruptedError:
            stopped = self._context.should_stop
            solution = Solution.stopped(self._context) if stopped else Solution("iteration_limit")
        return attrs.evolve(solution, iterations=self.iterations)

    def _rounds(self) -> Solution:
        message = f"rounding errors kept it from settling in {self._tolerances.rounds} rounds"
        for number in range(self._tolerances.rounds):
            if claim := self._round(number):
                solution = verify(self._problem.original, claim)
                if solution.is_answer:
                    return solution
                message = solution.message
                self._tighten(claim)
        return Solution("failed", message=message)

    def _round(self, number: int) -> Solution | None:
        self._recompute()
        # What is still broken after several rounds is noise: let verification be the judge.
        tolerance = self._tolerances.feasibility * 2 ** max(0, number - 3)
        dual = violations(self._basic).max() > tolerance
        if not dual and cost_gains(self._nonbasic).max() <= tolerance:
            return self._optimum()
        start = self._by_variable(self._vertex.values)
        if self._built_at is None or (number > 1 and self._built_at < self.iterations):
            self._rebuild()
        if dual:
            self._make_dual_feasible()
        outcome = self._phase(dual, tolerance, self._tolerances.nudge / 2**number)
        if outcome.reason != "no bound":
            return None
        return self._infeasibility(outcome.row) if dual else self._ray(outcome.column, start)

    def _phase(self, dual: bool, tolerance: float, nudge: float) -> Outcome:
        """Iterate until nothing is left to price, or nothing bounds a step."""
        name, zero = getattr(self._pricer, "name", ""), self._tolerances.zero
        batch = Batch(name, dual, self._batch_size, tolerance, zero, self._tolerances.small_pivot)
        self._reset_weights()
        checked_at = self.iterations
        while True:
            self._break_ties(dual, nudge)
            outcome = self._run(batch)
            if outcome.reason in ("no candidate", "no bound"):
                return outcome
            if outcome.reason == "small pivot":
                if not self._rebuild_if_wrong(outcome.column):
                    self._run(batch._replace(iterations=1, least_pivot=0.0))
                    checked_at = self.iterations - _ITERATIONS_BETWEEN_CHECKS
            elif self.iterations - checked_at >= _ITERATIONS_BETWEEN_CHECKS:
                self._rebuild_if_wrong(outcome.column)
                checked_at = self.iterations
            if self._repaired:
                return outcome._replace(reason="limit")

    def _run(self, batch: Batch) -> Outcome:
        if self._context.should_stop or self.iterations >= self._limit:
            raise _InterruptedError
        allowed = min(batch.iterations, self._limit - self.iterations)
        outcome = self._iterate(self._vertex, batch._replace(iterations=allowed))
        self.iterations += outcome.iterations
        if not self._vertex.weights.max() < _HEAVY_WEIGHT:
            self._reset_weights()
        method = "dual" if batch.dual else "primal"
        guess = self.iterations / (self.iterations + len(self._vertex.values) / 2)
        self._context.report(f"Dictionary simplex: {self.iterations:,} iterations, {method}", guess)
        return outcome

    def _reset_weights(self) -> None:
        """From here on, measure edges by the variables that are now priced."""
        self._vertex.weights[:] = 1
        self._vertex.sketch[:] = self._context.rng.choice([-1.0, 1.0], self._vertex.sketch.shape)

    def _break_ties(self, dual: bool, nudge: float) -> None:
        """Move what sits on a bound off it by a random amount, so that no step is of length 0."""
        side = self._nonbasic if dual else self._basic
        amounts = nudge * self._context.rng.uniform(1, 2, len(side.values))
        if dual:
            inward = (side.values < side.upper).astype(float) - (side.values > side.lower)
            tied = (inward != 0) & (inward * side.costs < nudge / 10)
            side.costs[tied] = (inward * amounts)[tied]
        else:
            amounts = np.minimum(amounts, (side.upper - side.lower) / 2)
            tied = violations(side) > -nudge / 10
            side.values[tied] = np.clip(side.values, side.lower + amounts, side.upper - amounts)[
                tied
            ]

    def _make_dual_feasible(self) -> None:
        """At the start, put variables on their cheaper bound. Then drop the costs still wrong."""
        side = self._nonbasic
        cheaper = np.where(side.costs < 0, side.upper, side.lower)
        moving = (cost_gains(side) > 0) & (np.abs(cheaper) < _FAR)
        if self.iterations == 0 and moving.any():
            side.values[moving] = cheaper[moving]
            self._recompute()
        side.costs[cost_gains(side) > 0] = 0

    def _tighten(self, rejected: Solution) -> None:
        """What is negligible in the scaled problem has turned out to matter in the original."""
        old = self._tolerances
        if rejected.status == "optimal":
            self._tolerances = old._replace(feasibility=old.feasibility / 100)
        elif self._built_at == self.iterations:
            self._tolerances = old._replace(zero=old.zero / 100)
        else:
            self._built_at = None  # or the dictionary was wrong

    def _factorise(self) -> Basis:
        """The current basis, repaired if it is singular."""
        problem, vertex = self._problem, self._vertex
        basis = Basis(problem, vertex.variables)
        if not np.array_equal(basis.variables, vertex.variables):
            values = self._by_variable(vertex.values)[basis.variables]
            vertex.variables[:] = basis.variables
            vertex.lower[:] = problem.lower[basis.variables]
            vertex.upper[:] = problem.upper[basis.variables]
            vertex.values[:] = np.clip(values, vertex.lower, vertex.upper)
            self._built_at, self._repaired = None, True
        return basis

    def _recompute(self) -> None:
        basis, vertex = self._factorise(), self._vertex
        vertex.values[:] = basis.values(self._nonbasic.values)[vertex.variables]
        vertex.costs[:] = basis.reduced(self._problem.costs)[vertex.variables]
        self._repaired = False

    def _rebuild(self) -> None:
        for first, rows in self._factorise().dictionary():
            if self._context.should_stop:
                raise _InterruptedError
            self._dictionary.write(first, rows)
        self._built_at = self.iterations

    def _rebuild_if_wrong(self, j: int) -> bool:
        """Test a column of the dictionary against the rows of the problem."""
        if self._built_at == self.iterations:
            return False
        n = self._problem.columns
        edge = np.concatenate([np.arange(n) == j, self._dictionary.column(j)])
        z = self._by_variable(edge)
        residual = np.abs(self._problem.times(z[:n]) - z[n:]).max()
        if residual <= self._tolerances.error * np.abs(edge).max():
            return False
        self._rebuild()
        return True

    def _optimum(self) -> Solution:
        problem = self._problem
        x = problem.original_x(self._by_variable(self._vertex.values))
        duals = self._by_variable(self._vertex.costs)[problem.columns :]
        return Solution("optimal", x, problem.original.sense * problem.original_multipliers(duals))

    def _infeasibility(self, i: int) -> Solution:
        """Basic variable `i` is as near its bounds as the nonbasic ones can take it."""
        basic, problem = self._basic, self._problem
        costs = np.zeros(len(problem.costs))
        costs[basic.variables[i]] = -1 if basic.values[i] < basic.lower[i] else 1
        ray = (self._factorise().reduced(costs) - costs)[problem.columns :]
        return Solution("infeasible", ray=problem.original_multipliers(ray))

    def _ray(self, j: int, feasible: Vector) -> Solution:
        """Nonbasic variable `j` improves the objective for ever."""
        move = -np.sign(self._nonbasic.costs) * (np.arange(self._problem.columns) == j)
        x, ray = map(self._problem.original_x, (feasible, self._factorise().values(move)))
        return Solution("unbounded", x, ray=ray)

    def _by_variable(self, by_position: Vector) -> Vector:
        result = np.empty(len(by_position))
        result[self._vertex.variables] = by_position
        return result


def first_vertex(problem: ScaledProblem, projections: int) -> Vertex:
    """The rows are basic, and each column is on its bound nearest to 0, or else at 0."""
    lower, upper, size = problem.lower.copy(), problem.upper.copy(), len(problem.costs)
    nearest = np.where(np.abs(lower) <= np.abs(upper), lower, upper)
    values = np.where(np.abs(nearest) < _FAR, nearest, np.clip(0, lower, upper))
    variables = np.arange(size, dtype=np.int32)
    sketch = np.zeros((projections, size))
    return Vertex(values, lower, upper, problem.costs.copy(), np.ones(size), variables, sketch)
