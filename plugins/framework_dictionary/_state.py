"""Where the method stands, and everything that the host does to that between batches."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from framework.lp import Solution, Vertex
from framework_dictionary._basis import Basis
from framework_dictionary._iteration import cost_gains, sides, violations
from framework_dictionary._scaling import ScaledProblem, Vector

_PROJECTIONS = 16
_FAR = 1e7  # starting at a bound beyond this would swamp the other values


class State:
    """At first the rows are basic, and each column is on its bound nearest to 0, or else at 0."""

    def __init__(self, problem: ScaledProblem, rng: np.random.Generator, *, sketched: bool) -> None:
        self._problem, self._rng = problem, rng
        lower, upper, size = problem.lower.copy(), problem.upper.copy(), len(problem.costs)
        nearest = np.where(np.abs(lower) <= np.abs(upper), lower, upper)
        self.vertex = Vertex(
            values=np.where(np.abs(nearest) < _FAR, nearest, np.clip(0, lower, upper)),
            lower=lower,
            upper=upper,
            costs=problem.costs.copy(),
            weights=np.ones(size),
            variables=np.arange(size, dtype=np.int32),
            sketch=np.zeros((_PROJECTIONS if sketched else 0, size)),
        )
        self.nonbasic, self.basic = sides(self.vertex, problem.columns)

    def basis(self) -> Basis:
        return Basis(self._problem, self.vertex.variables)

    def recompute(self) -> bool:
        """Take everything afresh from the original data. Whether the basis had to be repaired."""
        problem, vertex, basis = self._problem, self.vertex, self.basis()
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

    def price_equations(self, duals: Vector) -> None:
        """A cost on a row that is fixed changes the reduced costs, and not the problem."""
        costs = self._problem.costs - np.concatenate([np.zeros(self._problem.columns), duals])
        self.vertex.costs[:] = self.basis().reduced(costs)[self.vertex.variables]

    @contextmanager
    def on_cheaper_bounds(self, reach: float) -> Iterator[None]:
        """Make the vertex dual feasible. A missing bound is made up, `reach` away, until the end."""
        vertex, side = self.vertex, self.nonbasic
        home, gaining = self.by_variable(vertex.values), cost_gains(side) > 0
        made_up = np.zeros(len(home))
        for ends, way in ((side.upper, 1), (side.lower, -1)):
            moving = gaining & (way * side.costs < 0)
            missing = moving & ~(np.abs(ends) < _FAR)
            limits = side.values + way * np.minimum(reach, np.abs(ends - side.values))
            made_up[side.variables[missing]] = way
            ends[missing] = limits[missing]
            side.values[moving] = ends[moving]
        vertex.values[:] = self.basis().values(side.values)[vertex.variables]
        try:
            yield
        finally:
            ways = made_up[vertex.variables]
            ends = np.where(ways > 0, vertex.upper, vertex.lower)
            stranded = (ways != 0) & (vertex.values == ends)
            vertex.values[stranded] = home[vertex.variables[stranded]]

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
        n = self._problem.columns
        edge = self.by_variable(np.concatenate([np.arange(n) == j, column]))
        return np.abs(self._problem.times(edge[:n]) - edge[n:]).max() / np.abs(edge).max()

    def as_optimum(self) -> Solution:
        problem = self._problem
        x = problem.original_x(self.by_variable(self.vertex.values))
        duals = self.by_variable(self.vertex.costs)[problem.columns :]
        return Solution("optimal", x, problem.original.sense * problem.original_multipliers(duals))

    def as_infeasible(self, i: int) -> Solution:
        """Basic variable `i` is as near its bounds as the nonbasic ones can take it."""
        basic, problem = self.basic, self._problem
        costs = np.zeros(len(problem.costs))
        costs[basic.variables[i]] = -1 if basic.values[i] < basic.lower[i] else 1
        ray = (self.basis().reduced(costs) - costs)[problem.columns :]
        return Solution("infeasible", ray=problem.original_multipliers(ray))

    def as_unbounded(self, j: int, feasible: Vector) -> Solution:
        """Nonbasic variable `j` improves the objective for ever."""
        move = -np.sign(self.nonbasic.costs) * (np.arange(self._problem.columns) == j)
        x, ray = map(self._problem.original_x, (feasible, self.basis().values(move)))
        return Solution("unbounded", x, ray=ray)

    def by_variable(self, by_position: np.ndarray) -> Vector:
        result = np.empty(len(by_position))
        result[self.vertex.variables] = by_position
        return result
