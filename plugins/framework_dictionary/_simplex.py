"""Steers the iterations from a first basis to a verified answer.

The work goes in rounds. Each recomputes the vertex from the original data, and then runs the dual
method if bounds are broken and the primal method if costs are. Within a round, values and costs
may be shifted freely, to start the dual method or to break ties: the next round undoes it all.
A cold start by the dual method, with artificial bounds, often leaves the first round nothing to do.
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
    verify,
)
from framework_dictionary._crash import guess_duals
from framework_dictionary._iteration import HostIteration, cost_gains, violations
from framework_dictionary._state import SimplexState

BATCH = 64
"""The most iterations between two looks at the device."""

_ITERATIONS_BETWEEN_CHECKS = 256
_USUAL_ROUNDS = 3  # the dual method, the primal method, and mending what the shifts hid
_RESET_WEIGHT = 1e12


class PivotTolerances(NamedTuple):
    """The method's own tolerances. All are absolute, in the scaled problem."""

    feasibility: float
    zero: float
    small_pivot: float
    """Before a smaller pivot, and after it, the dictionary is checked."""
    error: float
    """A larger residual has the dictionary rebuilt."""
    perturbation: float
    """How far ties are moved apart."""
    reach: float
    """How far away an artificial bound is."""
    rounds: int


DOUBLE = PivotTolerances(
    feasibility=1e-9,
    zero=1e-9,
    small_pivot=1e-5,
    error=1e-10,
    perturbation=1e-6,
    reach=1e3,
    rounds=40,
)
SINGLE = PivotTolerances(
    feasibility=1e-5, zero=1e-5, small_pivot=1e-3, error=1e-3, perturbation=1e-4, reach=10, rounds=2
)


def tolerances_of(device: Device) -> PivotTolerances:
    return DOUBLE if device.hardware().double_precision else SINGLE


class _InterruptedError(Exception):
    """Out of time or of iterations, or cancelled."""


class Simplex:
    """One solve. It can move from one dictionary to another, and keeps its basis."""

    def __init__(
        self, state: SimplexState, pricer: DictionaryPricer, context: Context, iterations: int = 0
    ) -> None:
        """`iterations` are those already spent, on other forms of the problem."""
        self.iterations = iterations
        self._state, self._problem = state, state.problem
        self._pricer = pricer
        self._context = context
        self._rule = getattr(pricer, "name", "")

    def solve(
        self, dictionary: Dictionary, depth: int, limit: int, tolerances: PivotTolerances
    ) -> Solution:
        """Go on, up to `limit` iterations in all."""
        self._dictionary, self._limit, self._tolerances = dictionary, limit, tolerances
        self._batch_size = min(BATCH, 8 * depth)  # shallow updates are slow: look up sooner
        self._built_at: int | None = None  # the iteration, if the dictionary is this basis's
        self._iterate = (
            dictionary.iterate
            if self._rule in dictionary.pricers
            else HostIteration(dictionary, self._pricer, self._problem.columns, self._context)
        )
        try:
            if not self._state.is_warm:
                self._state.is_warm = True
                self._cold_start()
            solution = self._rounds()
        except _InterruptedError:
            stopped = self._context.should_stop
            solution = Solution.stopped(self._context) if stopped else Solution("iteration_limit")
        return attrs.evolve(solution, iterations=self.iterations)

    def _cold_start(self) -> None:
        """From a cold start, make the vertex dual feasible and run the dual method."""
        state, tolerances = self._state, self._tolerances
        state.recompute()
        if not state.suits_dual_method(tolerances.feasibility):
            return
        if (duals := guess_duals(self._problem, self._context)) is not None:
            state.price_equations(duals)
        with state.artificial_bounds(tolerances.reach):
            state.move_to_cheaper_bounds()
            state.drop_wrong_costs()
            if violations(state.basic).max() > tolerances.feasibility:
                self._rebuild()
                self._phase(True, tolerances.feasibility, tolerances.perturbation)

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
        state = self._state
        if state.recompute():
            self._built_at = None
        # What is still broken after several rounds is noise: let verification be the judge.
        tolerance = self._tolerances.feasibility * 2 ** max(0, number - _USUAL_ROUNDS)
        if number == 0 and state.gains_only_by_flips(tolerance):
            state.move_to_cheaper_bounds()
        dual = bool(violations(state.basic).max() > tolerance)
        if not dual and cost_gains(state.nonbasic).max() <= tolerance:
            return state.as_optimum()

        start = state.by_variable(state.vertex.values)
        if self._built_at is None or (number >= _USUAL_ROUNDS and not self._is_fresh()):
            self._rebuild()
        if dual:
            state.drop_wrong_costs()
        outcome = self._phase(dual, tolerance, self._tolerances.perturbation / 2**number)
        if outcome.reason != "no bound":
            return None
        if dual:
            return state.as_infeasible(outcome.row)
        return state.as_unbounded(outcome.column, start)

    def _phase(self, dual: bool, tolerance: float, perturbation: float) -> Outcome:
        """Iterate until there is no candidate or no bound, or the basis is found singular."""
        zero, least_pivot = self._tolerances.zero, self._tolerances.small_pivot
        batch = Batch(self._rule, dual, self._batch_size, tolerance, zero, least_pivot)
        self._state.reset_weights()
        next_check = self.iterations + _ITERATIONS_BETWEEN_CHECKS
        while True:
            self._state.break_ties(perturbation, dual=dual)
            outcome = self._run(batch)
            if outcome.reason in ("no candidate", "no bound"):
                return outcome
            is_small = outcome.reason == "small pivot"
            if is_small or self.iterations >= next_check:
                next_check = self.iterations + _ITERATIONS_BETWEEN_CHECKS
                if self._is_wrong(outcome.column):
                    self._rebuild()
                elif is_small:
                    self._run(batch._replace(iterations=1, least_pivot=0.0))
                    next_check = self.iterations
            if self._built_at is None:
                return outcome

    def _run(self, batch: Batch) -> Outcome:
        if self._context.should_stop or self.iterations >= self._limit:
            raise _InterruptedError
        vertex, allowed = self._state.vertex, min(batch.iterations, self._limit - self.iterations)
        outcome = self._iterate(vertex, batch._replace(iterations=allowed))
        self.iterations += outcome.iterations
        if not vertex.weights.max() < _RESET_WEIGHT:
            self._state.reset_weights()
        method = "dual" if batch.dual else "primal"
        guess = self.iterations / (self.iterations + len(vertex.values) / 2)
        self._context.report(f"Dictionary simplex: {self.iterations:,} iterations, {method}", guess)
        return outcome

    def _tighten(self, rejected: Solution) -> None:
        """Tighten the tolerances, since verification found an error that they let pass."""
        feasibility, zero = self._tolerances.feasibility, self._tolerances.zero
        if rejected.status != "infeasible":  # it came with a point
            feasibility /= 100
        if rejected.status != "optimal":  # it came with a ray
            if self._is_fresh():
                zero /= 100
            else:
                self._built_at = None  # or else the dictionary was wrong
        self._tolerances = self._tolerances._replace(feasibility=feasibility, zero=zero)

    def _is_fresh(self) -> bool:
        return self._built_at == self.iterations

    def _is_wrong(self, j: int) -> bool:
        if self._is_fresh():
            return False
        return not self._state.error_of(j, self._dictionary.column(j)) <= self._tolerances.error

    def _rebuild(self) -> None:
        """Write the basis's dictionary anew. If it is singular, the next round repairs it."""
        self._built_at, basis = None, self._state.basis()
        if np.array_equal(basis.variables, self._state.vertex.variables):
            for first, rows in basis.dictionary():
                if self._context.should_stop:
                    raise _InterruptedError
                self._dictionary.write(first, rows)
            self._built_at = self.iterations
