"""Where the method stands, and everything that the host does to that between batches."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from framework import lp
from framework.lp import Solution, Vertex
from framework_dictionary._basis import Basis
from framework_dictionary._iteration import cost_gains, sides, violations
from framework_dictionary._scaling import Indices, ScaledProblem, Vector

_PROJECTIONS = 16
_FAR = 1e7  # starting at a bound beyond this would swamp the other values


class State:
    """At first the rows are basic, and each column is at home: on its bound nearest 0, or at 0."""

    def __init__(self, problem: ScaledProblem, rng: np.random.Generator, *, sketched: bool) -> None:
        self.problem, self._rng = problem, rng
        lower, upper, size = problem.lower.copy(), problem.upper.copy(), len(problem.costs)
        nearest = np.where(np.abs(lower) <= np.abs(upper), lower, upper)
        self._homes = np.where(np.abs(nearest) < _FAR, nearest, np.clip(0, lower, upper))
        self.is_sketched = sketched
        self.is_warm = False
        """Whether it has left the first basis, or been given another."""
        self.vertex = Vertex(
            values=self._homes.copy(),
            lower=lower,
            upper=upper,
            costs=problem.costs.copy(),
            weights=np.ones(size),
            variables=np.arange(size, dtype=np.int32),
            sketch=np.zeros((_PROJECTIONS if sketched else 0, size)),
        )
        self.nonbasic, self.basic = sides(self.vertex, problem.columns)

    def basis(self) -> Basis:
        return Basis(self.problem, self.vertex.variables)

    def places(self) -> Indices:
        """By variable, whether it is basic or on which bound: a basis to give to `move_to`."""
        vertex = self.vertex
        on_bound = [vertex.values == vertex.lower, vertex.values == vertex.upper]
        places = np.select(on_bound, [lp.Basis.LOWER, lp.Basis.UPPER], lp.Basis.FREE)
        places[self.problem.columns :] = lp.Basis.BASIC
        return self.by_variable(places).astype(int)

    def move_to(self, places: Indices) -> None:
        """Only `recompute` brings the basic values and the costs up to date."""
        problem, vertex = self.problem, self.vertex
        vertex.variables[:] = order = np.argsort(places == lp.Basis.BASIC, kind="stable")
        on_bound = [places == lp.Basis.LOWER, places == lp.Basis.UPPER]
        values = np.select(on_bound, [problem.lower, problem.upper], np.inf)
        values = np.where(np.isinf(values), self._homes, values)
        vertex.lower[:], vertex.upper[:] = problem.lower[order], problem.upper[order]
        vertex.values[:], self.is_warm = values[order], True

    def recompute(self) -> bool:
        """Take everything afresh from the original data. Whether the basis had to be repaired."""
        problem, vertex, basis = self.problem, self.vertex, self.basis()
        # By which bound it is on, since a device may have rounded the bounds themselves.
        on_bound = [
            self.by_variable(vertex.values == end) > 0 for end in (vertex.lower, vertex.upper)
        ]
        elsewhere = np.clip(self.by_variable(vertex.values), problem.lower, problem.upper)
        values = np.select(on_bound, [problem.lower, problem.upper], elsewhere)

        order = basis.variables
        repaired = not np.array_equal(order, vertex.variables)
        vertex.variables[:] = order
        vertex.lower[:], vertex.upper[:] = problem.lower[order], problem.upper[order]
        vertex.values[:] = basis.values(values[self.nonbasic.variables])[order]
        vertex.costs[:] = basis.reduced(problem.costs)[order]
        return repaired

    def suits_dual_method(self, tolerance: float) -> bool:
        """The primal method needs feasibility, and moves boxed or free columns one at a time."""
        side = self.nonbasic
        gaining = cost_gains(side) > tolerance
        has_one_bound = np.isfinite(side.lower) != np.isfinite(side.upper)
        is_feasible = violations(self.basic).max() <= tolerance
        return not is_feasible or 2 * has_one_bound[gaining].sum() < gaining.sum()

    def gains_only_by_flips(self, tolerance: float) -> bool:
        side = self.nonbasic
        ranges = (side.upper - side.lower)[cost_gains(side) > tolerance]
        return bool(ranges.size and np.isfinite(ranges).all())

    def price_equations(self, duals: Vector) -> None:
        """A cost on a row that is fixed changes the reduced costs, and not the problem."""
        costs = self.problem.costs - np.concatenate([np.zeros(self.problem.columns), duals])
        self.vertex.costs[:] = self.basis().reduced(costs)[self.vertex.variables]

    def move_to_cheaper_bounds(self) -> None:
        side = self.nonbasic
        cheaper = np.where(side.costs < 0, side.upper, side.lower)
        moving = (cost_gains(side) > 0) & (np.abs(cheaper) < _FAR)
        if moving.any():
            side.values[moving] = cheaper[moving]
            self.vertex.values[:] = self.basis().values(side.values)[self.vertex.variables]

    @contextmanager
    def made_up_bounds(self, reach: float) -> Iterator[None]:
        """Meanwhile no gaining variable can go further than `reach` towards a distant bound.

        Afterwards those that it stopped are back at home, and `recompute` is due.
        """
        vertex, side = self.vertex, self.nonbasic
        ways = -np.sign(side.costs) * (cost_gains(side) > 0)
        ahead = np.where(ways > 0, side.upper, side.lower)
        limits = np.clip(side.values + reach * ways, side.lower, side.upper)
        ways[np.abs(ahead) < _FAR] = 0
        np.copyto(side.upper, limits, where=ways > 0)
        np.copyto(side.lower, limits, where=ways < 0)
        by_variable = self.by_variable(np.pad(ways, (0, self.problem.rows)))
        try:
            yield
        finally:
            ways = by_variable[vertex.variables]
            ends = np.where(ways > 0, vertex.upper, vertex.lower)
            stopped = (ways != 0) & (vertex.values == ends)
            vertex.values[stopped] = self._homes[vertex.variables[stopped]]

    def drop_wrong_costs(self) -> None:
        """The dual method needs a vertex that would be optimal if it were feasible."""
        self.nonbasic.costs[cost_gains(self.nonbasic) > 0] = 0

    def break_ties(self, nudge: float, *, dual: bool) -> None:
        """Move what sits on a bound off it by a random amount, so that no step is of length 0."""
        side = self.nonbasic if dual else self.basic
        amounts = nudge * self._rng.uniform(1, 2, len(side.values))
        if dual:
            inward = (side.values < side.upper).astype(float) - (side.values > side.lower)
            tied = (inward != 0) & (inward * side.costs < nudge / 10)
            np.copyto(side.costs, inward * amounts, where=tied)
        else:
            amounts = np.minimum(amounts, (side.upper - side.lower) / 2)
            inside = np.clip(side.values, side.lower + amounts, side.upper - amounts)
            np.copyto(side.values, inside, where=violations(side) > -nudge / 10)

    def reset_weights(self) -> None:
        """From here on, measure edges by the variables that are now priced."""
        self.vertex.weights[:] = 1
        self.vertex.sketch[:] = self._rng.choice([-1.0, 1.0], self.vertex.sketch.shape)

    def error_of(self, j: int, column: Vector) -> float:
        """How far a column of the dictionary is from satisfying the problem's rows, relatively."""
        n = self.problem.columns
        edge = self.by_variable(np.concatenate([np.arange(n) == j, column]))
        return np.abs(self.problem.times(edge[:n]) - edge[n:]).max() / np.abs(edge).max()

    def as_optimum(self) -> Solution:
        problem = self.problem
        x = problem.original_x(self.by_variable(self.vertex.values))
        duals = self.by_variable(self.vertex.costs)[problem.columns :]
        duals = problem.original.sense * problem.original_multipliers(duals)
        return Solution("optimal", x, duals, basis=self._ending())

    def as_infeasible(self, i: int) -> Solution:
        """Basic variable `i` is as near its bounds as the nonbasic ones can take it."""
        basic, problem = self.basic, self.problem
        costs = np.zeros(len(problem.costs))
        costs[basic.variables[i]] = -1 if basic.values[i] < basic.lower[i] else 1
        ray = (self.basis().reduced(costs) - costs)[problem.columns :]
        return Solution("infeasible", ray=problem.original_multipliers(ray), basis=self._ending())

    def as_unbounded(self, j: int, feasible: Vector) -> Solution:
        """Nonbasic variable `j` improves the objective for ever."""
        move = -np.sign(self.nonbasic.costs) * (np.arange(self.problem.columns) == j)
        x, ray = map(self.problem.original_x, (feasible, self.basis().values(move)))
        return Solution("unbounded", x, ray=ray)

    def _ending(self) -> lp.Basis:
        return lp.Basis(*np.split(self.places(), [self.problem.columns]))

    def by_variable(self, by_position: np.ndarray) -> Vector:
        result = np.empty(len(by_position))
        result[self.vertex.variables] = by_position
        return result
