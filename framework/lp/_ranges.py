"""Sensitivity analysis: how far each cost and right-hand side can move before the basis changes."""

from __future__ import annotations

from typing import Any, NamedTuple

import attrs
import numpy as np
from numpy.typing import NDArray

from framework._context import Context
from framework._errors import FrameworkError
from framework.lp import _sparse as sparse
from framework.lp._basis import Basis
from framework.lp._inverse import Inverse, inverse_of
from framework.lp._problem import LinearProgram, Vector, bounds_of
from framework.lp._scaling import Scaling
from framework.lp._solution import Solution
from framework.lp._solve import answer_for, require_time, solve
from framework.lp._starts import basis_of
from framework.lp._warnings import warn

_BLOCK_ENTRIES = 2**20
# Both are in balanced units, where the problem's numbers are near 1.
_ZERO = 1e-11
_SLACK = 1e-6


@attrs.frozen(eq=False)
class Ranges:
    """The lowest and the highest value that keep the basis optimal, if nothing else changes."""

    costs: NDArray[np.float64]
    """A pair for each column. Within it, `x` stays as it is."""
    rhs: NDArray[np.float64]
    """A pair for each row, for the bound in `given_rhs`. Within it, the duals stay as they are."""
    given_rhs: Vector
    """Each row's bound that is nearer its activity. An equation's two bounds move together."""


def ranges(
    problem: LinearProgram, solution: Solution | None = None, context: Context | None = None
) -> Ranges:
    """The ranges at the basis of `solution`, which must be an optimum. Left out, one is found."""
    own = context or Context()
    solution = answer_for(problem, solution, "optimal", own)
    scaling = Scaling.balancing(problem)
    vertex = _OptimalBasis.at(problem, solution, scaling)
    if vertex is None:  # the kernel gave no basis, or not this optimum's
        found = solve(problem, start=solution, context=own)
        require_time(own)
        if (vertex := _OptimalBasis.at(problem, found, scaling)) is None:
            raise FrameworkError("no sound basis was found for this optimum")
        if not np.allclose(*(np.asarray(s.x) / scaling.columns for s in (found, solution))):
            warn(context, "the solution came without its basis; the ranges are another optimum's")
    costs = (
        problem.sense * vertex.cost_changes(own) / (scaling.columns * scaling.objective)[:, None]
    )
    given, rhs = vertex.rhs_ranges(own)
    return Ranges(
        problem.c[:, None] + np.sort(costs), rhs / scaling.rows[:, None], given / scaling.rows
    )


class _OptimalBasis(NamedTuple):
    """An optimal basis in balanced units. Vectors hold the columns, and then the rows."""

    A: Any
    lower: Vector
    upper: Vector
    values: Vector
    prices: Vector
    """Reduced costs, for minimising."""
    statuses: NDArray[np.int8]
    basic: NDArray[np.intp]
    tight: NDArray[np.intp]
    inverse: Inverse
    """The inverse of the basis's core: the `basic` columns of the `tight` rows."""
    transposed_inverse: Inverse

    @classmethod
    def at(
        cls, problem: LinearProgram, optimum: Solution, scaling: Scaling
    ) -> _OptimalBasis | None:
        """The solution's basis, or None if it is missing, singular or at odds with the values."""
        basis = basis_of(optimum, problem)
        if basis is None or optimum.x is None or optimum.duals is None:
            return None
        balanced = scaling.apply(problem)
        A, (lower, upper) = balanced.sparse_matrix(), bounds_of(balanced)
        x, duals = optimum.x / scaling.columns, optimum.duals / scaling.rows * scaling.objective
        values, statuses = np.append(x, A @ x), np.append(basis.columns, basis.rows)
        prices = problem.sense * np.append(balanced.c - duals @ A, duals)
        is_inside = _is_sizeable(np.minimum(values - lower, upper - values), values)
        statuses[is_inside & (statuses != Basis.BASIC)] = Basis.FREE  # as postsolve may leave one
        if _is_sizeable(prices, prices)[(statuses == Basis.BASIC) | (statuses == Basis.FREE)].any():
            return None
        basic = np.flatnonzero(basis.columns == Basis.BASIC)
        tight = np.flatnonzero(basis.rows != Basis.BASIC)
        core = A[:, basic][tight]
        if not ((inverse := inverse_of(core)) and (transposed := inverse_of(core.T))):
            return None
        values = values.clip(lower, upper)
        return cls(A, lower, upper, values, prices, statuses, basic, tight, inverse, transposed)

    def cost_changes(self, context: Context) -> NDArray[np.float64]:
        """How far each cost may fall and rise before some reduced cost has the wrong sign."""
        columns, statuses, is_fixed = self.A.shape[1], self.statuses, self.lower == self.upper
        fall = np.where(is_fixed | (statuses == Basis.UPPER), -np.inf, np.minimum(-self.prices, 0))
        rise = np.where(is_fixed | (statuses == Basis.LOWER), np.inf, np.maximum(-self.prices, 0))
        room = np.column_stack([fall, rise])
        others = np.flatnonzero((statuses[:columns] != Basis.BASIC) & ~is_fixed[:columns])
        effects = sparse.vstack([-self.A[:, others][self.tight].T, self._identity()], format="csc")
        limits = room[np.append(others, columns + self.tight)]
        room[self.basic] = _ratio_tests(self.transposed_inverse, effects, limits, context)
        return room[:columns]

    def rhs_ranges(self, context: Context) -> tuple[Vector, NDArray[np.float64]]:
        """Each row's nearer bound, and where it may go before a basic variable leaves its own."""
        columns, tight = self.A.shape[1], self.tight
        room = np.column_stack([self.lower, self.upper]) - self.values[:, None]
        loose = np.flatnonzero(self.statuses[columns:] == Basis.BASIC)
        effects = sparse.vstack([self._identity(), self.A[:, self.basic][loose]], format="csc")
        limits = room[np.append(self.basic, columns + loose)]
        steps = _ratio_tests(self.inverse, effects, limits, context)

        lower, upper, activity = (side[columns:] for side in (self.lower, self.upper, self.values))
        is_lower = Basis.nearer_bounds(activity, lower, upper) == Basis.LOWER
        given, is_equation = np.where(is_lower, lower, upper), lower == upper
        ends = np.column_stack(
            [
                np.where(is_lower & ~is_equation | np.isinf(given), -np.inf, activity),
                np.where(is_lower & ~is_equation | is_equation, activity, np.inf),
            ]
        )
        is_held = self.statuses[columns + tight] != Basis.FREE
        ends[tight[is_held]] = given[tight[is_held], None] + steps[is_held]
        # A bound cannot pass the row's other one.
        ends[:, 0] = np.where(is_lower, ends[:, 0], np.maximum(ends[:, 0], lower))
        ends[:, 1] = np.where(is_lower & ~is_equation, np.minimum(ends[:, 1], upper), ends[:, 1])
        return given, ends

    def _identity(self) -> Any:
        return sparse.eye_array(self.basic.size)


def _is_sizeable(amounts: Vector, beside: Vector) -> NDArray[np.bool]:
    return np.abs(amounts) > _SLACK * max(1.0, np.abs(beside).max(initial=0.0))


def _ratio_tests(
    inverse: Inverse, effects: Any, limits: Vector, context: Context
) -> NDArray[np.float64]:
    """For each unit vector `e`, the `t` that keep `t * effects @ inverse(e)` within `limits`."""
    size = effects.shape[1]
    least, most = np.full(size, -np.inf), np.full(size, np.inf)
    width = max(1, _BLOCK_ENTRIES // max(1, effects.shape[0]))
    for first in range(0, size, width):
        require_time(context)
        context.report("Ranging", first / size)
        solved = inverse(np.eye(size, min(width, size - first), -first, order="F"))
        solved[np.abs(solved) <= _ZERO] = 0
        rates = (effects @ sparse.csc_array(solved)).tocoo()
        matters = np.abs(rates.data) > _ZERO
        steps = limits[rates.row[matters]] / rates.data[matters, None]
        np.maximum.at(least, first + rates.col[matters], np.minimum(*steps.T))
        np.minimum.at(most, first + rates.col[matters], np.maximum(*steps.T))
    return np.column_stack([least, most])
