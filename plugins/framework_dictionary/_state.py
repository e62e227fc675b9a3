"""The state of the simplex method, and what the host does to it between batches."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from framework.lp import Basis, Solution, Vertex
from framework_dictionary._basis import BasisFactors
from framework_dictionary._iteration import cost_gains, sides, violations
from framework_dictionary._scaling import Indices, ScaledProblem, Vector

_PROJECTIONS = 16
_FAR = 1e7  # starting at a bound beyond this would swamp the other values


class SimplexState:
    """A basis and its vertex.

    At first the rows are basic, and each column has its start value: the bound nearest 0, or 0.
    """

    def __init__(self, problem: ScaledProblem, rng: np.random.Generator, *, sketched: bool) -> None:
        self.problem, self._rng = problem, rng
        lower, upper, size = problem.lower.copy(), problem.upper.copy(), len(problem.costs)
        nearest = np.where(np.abs(lower) <= np.abs(upper), lower, upper)
        self._start_values = np.where(np.abs(nearest) < _FAR, nearest, np.clip(0, lower, upper))
        self.is_sketched = sketched
        self.is_warm = False
        """Whether it has left the first basis, or been given another."""
        self.vertex = Vertex(
            values=self._start_values.copy(),
            lower=lower,
            upper=upper,
            costs=problem.costs.copy(),
            weights=np.ones(size),
            variables=np.arange(size, dtype=np.int32),
            sketch=np.zeros((_PROJECTIONS if sketched else 0, size)),
        )
        self.nonbasic, self.basic = sides(self.vertex, problem.columns)

    def basis(self) -> BasisFactors:
        return BasisFactors(self.problem, self.vertex.variables)

    def statuses(self) -> Indices:
        """Each variable's basis status, in the form that `move_to` takes."""
        vertex = self.vertex
        on_bound = [vertex.values == vertex.lower, vertex.values == vertex.upper]
        statuses = np.select(on_bound, [Basis.LOWER, Basis.UPPER], Basis.FREE)
        statuses[self.problem.columns :] = Basis.BASIC
        return self.by_variable(statuses).astype(int)

    def move_to(self, statuses: Indices) -> None:
        """Take this basis. The basic values and the costs are stale until `recompute`."""
        problem, vertex = self.problem, self.vertex
        vertex.variables[:] = order = np.argsort(statuses == Basis.BASIC, kind="stable")
        on_bound = [statuses == Basis.LOWER, statuses == Basis.UPPER]
        values = np.select(on_bound, [problem.lower, problem.upper], np.inf)
        values = np.where(np.isinf(values), self._start_values, values)
        vertex.lower[:], vertex.upper[:] = problem.lower[order], problem.upper[order]
        vertex.values[:], self.is_warm = values[order], True

    def recompute(self) -> bool:
        """Work the vertex out from the original data. Return whether the basis was repaired."""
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
        """Start from these duals: a cost on an equation changes only the reduced costs."""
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
    def artificial_bounds(self, reach: float) -> Iterator[None]:
        """While inside, each improving variable is bounded within `reach` of its value.

        Afterwards, those that ended on such a bound have their start values again, and the caller
        must `recompute`.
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
            vertex.values[stopped] = self._start_values[vertex.variables[stopped]]

    def drop_wrong_costs(self) -> None:
        """Zero the wrong-signed reduced costs, since the dual method needs dual feasibility."""
        self.nonbasic.costs[cost_gains(self.nonbasic) > 0] = 0

    def break_ties(self, perturbation: float, *, dual: bool) -> None:
        """Perturb the values or costs that are on a bound, so that no step is degenerate."""
        side = self.nonbasic if dual else self.basic
        amounts = perturbation * self._rng.uniform(1, 2, len(side.values))
        if dual:
            inward = (side.values < side.upper).astype(float) - (side.values > side.lower)
            tied = (inward != 0) & (inward * side.costs < perturbation / 10)
            np.copyto(side.costs, inward * amounts, where=tied)
        else:
            amounts = np.minimum(amounts, (side.upper - side.lower) / 2)
            inside = np.clip(side.values, side.lower + amounts, side.upper - amounts)
            np.copyto(side.values, inside, where=violations(side) > -perturbation / 10)

    def reset_weights(self) -> None:
        """Make the current nonbasic variables the reference framework for edge weights."""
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
        """The proof that basic variable `i` cannot be brought within its bounds."""
        basic, problem = self.basic, self.problem
        costs = np.zeros(len(problem.costs))
        costs[basic.variables[i]] = -1 if basic.values[i] < basic.lower[i] else 1
        ray = (self.basis().reduced(costs) - costs)[problem.columns :]
        return Solution("infeasible", ray=problem.original_multipliers(ray), basis=self._ending())

    def as_unbounded(self, j: int, feasible: Vector) -> Solution:
        """The ray along which nonbasic variable `j` improves the objective without end."""
        move = -np.sign(self.nonbasic.costs) * (np.arange(self.problem.columns) == j)
        x, ray = map(self.problem.original_x, (feasible, self.basis().values(move)))
        return Solution("unbounded", x, ray=ray)

    def _ending(self) -> Basis:
        return Basis(*np.split(self.statuses(), [self.problem.columns]))

    def by_variable(self, by_position: np.ndarray) -> Vector:
        result = np.empty(len(by_position))
        result[self.vertex.variables] = by_position
        return result
