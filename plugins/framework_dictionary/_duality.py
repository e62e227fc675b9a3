"""The dual of a tall problem whose rows may be missed at a price, as in a regression or CVaR.

Such a problem is a dense block beside singleton columns. In the dual, each singleton is only a
bound on its row's multiplier, so the dictionary shrinks to the block and the ratio test can flip.
"""

from __future__ import annotations

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from framework.lp import Basis, LinearProgram, Solution
from framework_dictionary._scaling import Vector
from framework_dictionary._singletons import Singletons, recession

_WORTHWHILE_SHARE = 2 / 3  # of the dictionary's entries


class _Cheapest(NamedTuple):
    """For each row, the cheapest singleton that can move its activity one way without end."""

    singletons: Singletons
    prices: Vector
    """By row, for a unit of that move. Infinite where there is no such singleton."""

    @classmethod
    def of(cls, problem: LinearProgram, singletons: Singletons, direction: int) -> Self:
        columns, _, entries = singletons
        ahead = np.where(direction * entries > 0, problem.upper[columns], problem.lower[columns])
        able = singletons.select(np.isinf(ahead))
        costs = direction * problem.sense * problem.c
        best = able.select(np.argsort(costs[able.columns] / able.entries)).first_in_each_row()
        prices = np.full(problem.shape[0], np.inf)
        prices[best.rows] = costs[best.columns] / best.entries
        return cls(best, prices)

    def add(self, x: Vector, moves: Vector | float, where: NDArray[np.bool]) -> None:
        """Change `x` so that these rows' activities move so far."""
        columns, rows, entries = self.singletons
        x[columns] += np.where(where, moves, 0)[rows] / entries


class Dual:
    """It has a row for each column of the block, and these columns:

    - the multiplier of each row, or its positive part where the row has a range;
    - the negative part for each range;
    - the price of the second bound of each column that has two.
    """

    def __init__(self, primal: LinearProgram, singletons: Singletons) -> None:
        self._primal, self._block = primal, singletons.others(primal)
        self._singletons = singletons
        self._cheapest = {way: _Cheapest.of(primal, singletons, way) for way in (1, -1)}
        widths = primal.row_upper - primal.row_lower
        self._ranges = np.flatnonzero((widths > 0) & np.isfinite(widths))
        self._boxed = np.flatnonzero(np.isfinite(primal.upper - primal.lower)[self._block])
        # Each column is measured from its bound nearest to 0, and moves up (1), down (-1) or both.
        from_lower = np.abs(primal.lower) <= np.abs(primal.upper)
        nearest = np.where(from_lower, primal.lower, primal.upper)
        self._origin = np.where(np.isfinite(nearest), nearest, 0)
        self._ways = (np.where(from_lower, 1, -1) * np.isfinite(nearest))[self._block]
        self._least = np.maximum(-self._cheapest[-1].prices, _if_absent(primal.row_upper, -np.inf))
        self._most = np.minimum(self._cheapest[1].prices, _if_absent(primal.row_lower, np.inf))

    @classmethod
    def of(cls, primal: LinearProgram) -> Self | None:
        """The dual problem if it is much smaller, or else None. Its bounds may cross."""
        singletons = Singletons.of(primal)
        singletons = singletons.select(np.isinf(primal.upper - primal.lower)[singletons.columns])
        if singletons.columns.size == 0:
            return None
        dual, (rows, columns) = cls(primal, singletons), primal.shape
        entries = len(dual._block) * (rows + len(dual._ranges) + len(dual._boxed))
        return dual if 0 < entries <= _WORTHWHILE_SHARE * rows * columns else None

    @property
    def problem(self) -> LinearProgram:
        primal, block, ranges, boxed = self._primal, self._block, self._ranges, self._boxed
        ends = np.where(np.isfinite(primal.row_lower), primal.row_lower, primal.row_upper)
        start = primal.A @ self._origin
        gains = np.where(np.isfinite(ends), ends - start, 0), (primal.row_upper - start)[ranges]
        widths = (primal.upper - primal.lower)[block][boxed]
        costs = primal.sense * primal.c[block]
        return LinearProgram(
            np.concatenate([*gains, -widths]),
            self._matrix(),
            np.where(self._ways > 0, -np.inf, costs),
            np.where(self._ways < 0, np.inf, costs),
            *self._bounds(),
            maximize=True,
        )

    def basis_for(self, start: Basis) -> Basis | None:
        """The complementary basis: a multiplier is basic where nothing in its row is."""
        (columns, rows, entries), ranges = self._singletons, self._ranges
        in_use, ways = start.columns[columns] == Basis.BASIC, np.zeros(len(start.rows))
        ways[rows[in_use]] = np.where(np.isinf(self._primal.upper[columns]), entries, -entries)[
            in_use
        ]
        is_tight = (start.rows != Basis.BASIC) & (ways == 0)
        y = np.select([ways > 0, ways < 0], [self._most, self._least], 0)
        y = np.where(np.isfinite(y), y, 0)
        is_negative = start.rows[ranges] == Basis.UPPER
        of_block = start.columns[self._block]
        is_far = of_block[self._boxed] == np.where(
            self._ways[self._boxed] > 0, Basis.UPPER, Basis.LOWER
        )
        is_basic = np.concatenate([is_tight, is_tight[ranges] & is_negative, is_far])
        is_basic[ranges] &= ~is_negative
        values = np.concatenate([y, y[ranges], np.zeros(len(is_far))])
        statuses = np.where(is_basic, Basis.BASIC, Basis.nearer_bounds(values, *self._bounds()))
        is_loose = of_block != Basis.BASIC
        is_loose[self._boxed] &= ~is_far
        if is_basic.sum() + is_loose.sum() != len(of_block):  # the start was singular
            return None
        on_bound = np.where(self._ways > 0, Basis.UPPER, Basis.LOWER)
        return Basis(statuses, np.where(is_loose, Basis.BASIC, on_bound))

    def restore(self, claim: Solution) -> Solution:
        """An infeasible dual gives "unbounded" with a ray, and leaves a feasible point to find."""
        if claim.status == "unbounded" and claim.ray is not None:
            return Solution("infeasible", ray=self._multipliers(claim.ray))
        if claim.status == "infeasible":
            ray = self._crossing_ray() if claim.ray is None else self._ray(claim.ray)
            return Solution("unbounded", ray=ray)
        if claim.x is None or claim.duals is None:
            return claim
        primal, y, x = self._primal, self._multipliers(claim.x), self._origin.copy()
        x[self._block] += claim.duals
        shortfalls = _shortfalls(primal.A @ x, y, primal.row_lower, primal.row_upper)
        for way, cheapest in self._cheapest.items():
            # Where the multiplier is short of the singleton's price, a shortfall is rounding error.
            cheapest.add(x, shortfalls, (way * shortfalls > 0) & (way * y >= cheapest.prices))
        basis = claim.basis and self._primal_basis(claim.basis, x, y)
        return Solution("optimal", x, primal.sense * y, basis=basis)

    def _primal_basis(self, basis: Basis, x: Vector, y: Vector) -> Basis:
        primal, is_basic = self._primal, basis.columns == Basis.BASIC
        of_columns = Basis.nearer_bounds(x, primal.lower, primal.upper)
        of_rows = Basis.nearer_bounds(primal.A @ x, primal.row_lower, primal.row_upper)
        is_on_bound = basis.rows == Basis.BASIC
        is_on_bound[self._boxed] |= is_basic[len(y) + len(self._ranges) :]
        of_columns[self._block[~is_on_bound]] = Basis.BASIC
        is_loose = self._multipliers(is_basic * 1.0) == 0
        for way, cheapest in self._cheapest.items():
            columns, rows, _ = cheapest.singletons
            has_moved = way * (x - self._origin)[columns] * cheapest.singletons.entries > 0
            is_priced = (way * y >= cheapest.prices) & (y != 0)
            takes_over = is_loose[rows] & (has_moved | is_priced[rows])
            of_columns[columns[takes_over]], is_loose[rows[takes_over]] = Basis.BASIC, False
        return Basis(of_columns, np.where(is_loose, Basis.BASIC, of_rows))

    def _bounds(self) -> tuple[Vector, Vector]:
        ranges = self._ranges
        lower, upper = (
            np.concatenate([bound, np.minimum(bound[ranges], 0), np.full(len(self._boxed), last)])
            for bound, last in ((self._least, 0), (self._most, np.inf))
        )
        lower[ranges], upper[ranges] = np.maximum(lower[ranges], 0), np.maximum(upper[ranges], 0)
        return lower, upper

    def _ray(self, farkas: Vector) -> Vector:
        primal, ray = self._primal, np.zeros(len(self._origin))
        ray[self._block] = -farkas
        ends = map(recession, (primal.row_lower, primal.row_upper))
        shortfalls = _shortfalls(primal.A @ ray, np.clip(0, self._least, self._most), *ends)
        for way, cheapest in self._cheapest.items():
            cheapest.add(ray, shortfalls, way * shortfalls > 0)
        return ray

    def _crossing_ray(self) -> Vector:
        """Where a multiplier's bounds cross, the singletons that set them gain without end."""
        ray, crosses = np.zeros(len(self._origin)), self._least > self._most
        for way, bounds in ((1, self._most), (-1, self._least)):
            cheapest = self._cheapest[way]
            cheapest.add(ray, way, crosses & (way * bounds == cheapest.prices))
        return ray

    def _matrix(self) -> Vector:
        block, boxed = self._primal.A[:, self._block].T, self._boxed
        block = block.toarray() if sparse.issparse(block) else block
        second_bounds = np.zeros((len(block), len(boxed)))
        second_bounds[boxed, np.arange(len(boxed))] = -self._ways[boxed]
        return np.ascontiguousarray(np.hstack([block, block[:, self._ranges], second_bounds]))

    def _multipliers(self, values: Vector) -> Vector:
        rows = self._primal.shape[0]
        y = values[:rows].copy()
        y[self._ranges] += values[rows:][: len(self._ranges)]
        return y


def _shortfalls(activities: Vector, y: Vector, lower: Vector, upper: Vector) -> Vector:
    """How far each row is below the bound that its multiplier points to, or else its nearest."""
    nearest = np.clip(activities, lower, upper)
    return np.select([y > 0, y < 0], [lower, upper], nearest) - activities


def _if_absent(bounds: Vector, otherwise: float) -> Vector:
    """A row with no bound on one side has no multiplier of that sign."""
    return np.where(np.isinf(bounds), 0, otherwise)
