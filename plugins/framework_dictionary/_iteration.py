"""Simplex iterations run by the host, for any dictionary and any pricer.

This is also the reference for `Dictionary.iterate`: a device that offers it does the same steps.
The primal and the dual method mirror each other. One prices the columns and ratio-tests the rows,
the other the reverse, and both end in the same pivot.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from framework import Context, PluginError
from framework.lp import Batch, Candidates, Dictionary, DictionaryPricer, Outcome, Vertex
from framework_dictionary._scaling import Indices, Vector

_MAX_WEIGHT = 1e30  # a weight must fit in single precision
_BISECTION_FACTORS = [2 ** (32 / 2**halvings) for halvings in range(14)]  # the last is 1.003


def sides(vertex: Vertex, columns: int) -> tuple[Vertex, Vertex]:
    """Views of the nonbasic and of the basic variables."""
    nonbasic = Vertex._make(array[..., :columns] for array in vertex)
    return nonbasic, Vertex._make(array[..., columns:] for array in vertex)


def cost_gains(nonbasic: Vertex) -> Vector:
    """How fast the objective falls as each variable moves in the direction that it can."""
    x, costs = nonbasic.values, nonbasic.costs
    return np.maximum(-costs * (x < nonbasic.upper), costs * (x > nonbasic.lower))


def violations(basic: Vertex) -> Vector:
    """How far each variable is outside its bounds; negative inside them."""
    return np.maximum(basic.lower - basic.values, basic.values - basic.upper)


class _Pivot(NamedTuple):
    """A pivot that has been chosen and not yet made."""

    i: int
    j: int
    row: Vector
    column: Vector
    step: float
    """The change in the entering variable."""
    bound: float
    """Where the leaving variable ends."""


class HostIteration:
    def __init__(
        self, dictionary: Dictionary, pricer: DictionaryPricer, columns: int, context: Context
    ) -> None:
        self._dictionary = dictionary
        self._pricer = pricer
        self._columns = columns
        self._context = context

    def __call__(self, vertex: Vertex, batch: Batch) -> Outcome:
        self._nonbasic, self._basic = sides(vertex, self._columns)
        self._batch = batch
        self._i = self._j = 0
        step: Callable[[], str | None] = self._dual_step if batch.dual else self._primal_step
        for done in range(batch.iterations):
            if reason := "limit" if self._context.should_stop else step():
                return Outcome(reason, done, self._i, self._j)  # type: ignore[arg-type]
        return Outcome("limit", batch.iterations, self._i, self._j)

    def _primal_step(self) -> str | None:
        nonbasic, basic = self._nonbasic, self._basic
        if (j := self._price(cost_gains(nonbasic), nonbasic)) is None:
            return "no candidate"
        self._j, column = j, self._dictionary.column(j)
        direction = 1.0 if nonbasic.costs[j] < 0 else -1.0
        rates = direction * column
        bounds = np.where(rates > 0, basic.upper, basic.lower)
        room = np.maximum((bounds - basic.values) * np.copysign(1, rates), 0)
        i, longest = _ratio_test(room, np.abs(rates), self._batch)

        own_bound = nonbasic.upper[j] if direction > 0 else nonbasic.lower[j]
        if np.isfinite(own_bound) and abs(own_bound - nonbasic.values[j]) <= longest:
            basic.values[:] += (own_bound - nonbasic.values[j]) * column
            nonbasic.values[j] = own_bound
            return None
        if longest == np.inf:
            return "no bound"
        self._i, step = i, direction * room[i] / abs(rates[i])
        if abs(column[i]) < self._batch.least_pivot:
            return "small pivot"
        self._pivot(_Pivot(i, j, self._dictionary.row(i), column, step, bounds[i]))
        return None

    def _dual_step(self) -> str | None:
        nonbasic, basic = self._nonbasic, self._basic
        if (i := self._price(violations(basic), basic)) is None:
            return "no candidate"
        self._i, row = i, self._dictionary.row(i)
        rising = basic.values[i] < basic.lower[i]
        rates = row if rising else -row
        bound = basic.lower[i] if rising else basic.upper[i]
        ahead = np.where(rates > 0, nonbasic.upper, nonbasic.lower)
        spans = ahead - nonbasic.values
        room = np.where(spans != 0, np.maximum(nonbasic.costs * np.copysign(1, rates), 0), np.inf)
        violation = abs(bound - basic.values[i])
        j, longest, flips = _flipping_ratio_test(room, np.abs(rates), spans, violation, self._batch)

        if longest == np.inf:
            return "no bound"
        self._j = j
        if abs(row[j]) < self._batch.least_pivot:
            return "small pivot"
        for flip in flips.tolist():
            basic.values[:] += spans[flip] * self._dictionary.column(flip)
        nonbasic.values[flips] = ahead[flips]
        if room[j] == 0:
            nonbasic.costs[j] = 0  # a slightly wrong sign would take the objective backwards
        step = (bound - basic.values[i]) / row[j]
        self._pivot(_Pivot(i, j, row, self._dictionary.column(j), step, bound))
        return None

    def _price(self, gains: Vector, side: Vertex) -> int | None:
        eligible = gains > self._batch.tolerance
        if not eligible.any():
            return None
        arrays = np.where(eligible, gains, 0), side.weights.view(), side.variables.view()
        for array in arrays:
            array.flags.writeable = False
        name = getattr(self._pricer, "name", type(self._pricer).__name__)
        answer = self._pricer.choose(Candidates(*arrays, self._context.rng))
        if not hasattr(answer, "__index__"):
            raise PluginError(f"pricer {name!r} returned {answer!r}, not an index")
        if not (0 <= (chosen := operator.index(answer)) < len(gains) and eligible[chosen]):
            raise PluginError(f"pricer {name!r} chose {chosen}, which has no positive gain")
        return chosen

    def _pivot(self, move: _Pivot) -> None:
        nonbasic, basic = self._nonbasic, self._basic
        i, j, row, column, step, bound = move
        if self._batch.dual:
            pivot = row[j]
            _update_weights(basic, i, column, pivot, sign=-1)
        else:
            pivot = column[i]
            _update_weights(nonbasic, j, row, pivot, sign=1)

        basic.values[:] += step * column
        basic.values[i], nonbasic.values[j] = nonbasic.values[j] + step, bound
        price = nonbasic.costs[j] / pivot
        nonbasic.costs[:] -= price * row
        nonbasic.costs[j] = price
        basic.lower[i], nonbasic.lower[j] = nonbasic.lower[j], basic.lower[i]
        basic.upper[i], nonbasic.upper[j] = nonbasic.upper[j], basic.upper[i]
        basic.variables[i], nonbasic.variables[j] = nonbasic.variables[j], basic.variables[i]

        u, v = column / pivot, -row
        u[i], v[j] = 1 / pivot, 1
        self._dictionary.pivot(i, j, u, v)


def _ratio_test(room: Vector, speeds: Vector, batch: Batch) -> tuple[int, float]:
    """Harris's two passes: the longest step with relaxed bounds, and the largest pivot in it."""
    room = np.where(speeds > batch.zero, room, np.inf)
    longest = ((room + batch.tolerance) / speeds).min()
    return int((speeds * (room / speeds <= longest)).argmax()), longest


def _flipping_ratio_test(
    room: Vector, speeds: Vector, spans: Vector, violation: float, batch: Batch
) -> tuple[int, float, Indices]:
    """Also gives the variables that the step passes, which go `spans` to their other bound.

    The dual objective rises with the violation as its slope, which drops at each ratio. The longest
    step at which it still rises is found by bisecting the exponent: unlike a sort, that suits every
    device.
    """
    j, step = _ratio_test(room, speeds, batch)
    slope, none = violation - batch.tolerance * (1 + violation), np.empty(0, int)
    if step == np.inf or speeds[j] * abs(spans[j]) >= slope:
        return j, step, none
    ratios = np.where(speeds > batch.zero, room / speeds, np.inf)
    drops = np.fmin(speeds * np.abs(spans), slope)
    if drops @ (ratios < step) >= slope:
        return j, step, none
    for factor in _BISECTION_FACTORS:
        if drops @ (ratios < step * factor) < slope:
            step *= factor
    passed = ratios < step
    return *_ratio_test(np.where(passed, np.inf, room), speeds, batch), np.flatnonzero(passed)


def _update_weights(side: Vertex, chosen: int, crossing: Vector, pivot: float, sign: int) -> None:
    weights, sketch = side.weights, side.sketch
    if len(sketch):
        edge = sketch[:, chosen] / pivot
        sketch -= np.dot(edge[:, None], crossing[None])  # BLAS is quicker at it than `outer`
        sketch[:, chosen] = sign * edge
        np.maximum(np.einsum("kj,kj->j", sketch, sketch) / len(sketch), 1, out=weights)
    else:
        weight = min(weights[chosen] / pivot**2, _MAX_WEIGHT)
        np.maximum(weights, crossing * crossing * weight, out=weights)
        weights[chosen] = max(weight, 1)
