"""Whether a vector meets a system of inequalities, judged in a way that no change of units alters.

A point, a set of duals and both kinds of ray are each such a vector. A row's miss is compared with
that row's own bound and terms, as Oettli and Prager do for equations, and never with a constant.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from framework.lp._problem import Vector
from framework.lp._sums import Products, Terms

CANCELLATION = 1e-3
"""How much a sum's terms count beside its bound: enough for rounding, too little to hide in."""
_MAX_ROUNDS = 30

Bounds = tuple[Vector, Vector]


class CheckedVector(NamedTuple):
    vector: Vector
    sums: Products
    miss: float
    """The largest relative violation."""


class Inequalities(NamedTuple):
    """`bounds` hold for a vector, and `row_bounds` for `terms` times it."""

    terms: Terms
    bounds: Bounds
    row_bounds: Bounds
    tolerance: float

    def fit(self, vector: Vector) -> CheckedVector:
        """`vector` without its rounding noise, if it then holds, and otherwise as it is."""
        cleaned = self._cleaned(vector)
        if cleaned is not None:
            return cleaned
        sums = self.terms.times(vector)
        misses = (_misses(vector, self.bounds, 0.0), self._row_misses(sums))
        return CheckedVector(vector, sums, float(np.concatenate(misses).max(initial=0.0)))

    def _cleaned(self, vector: Vector) -> CheckedVector | None:
        """Beside a bound of zero, 1e-17 is as large a miss as 1 is in other units.

        So no threshold can tell noise from a value. We set to zero whatever misses such a bound, or
        makes a row miss one, and then test the outcome as strictly as any other vector.
        """
        inside = vector.clip(*self.bounds)
        if (np.abs(vector - inside) > self.tolerance * np.abs(inside))[inside != 0].any():
            return None
        for _ in range(_MAX_ROUNDS):
            sums = self.terms.times(inside)
            misses = self._row_misses(sums)
            broken = ~(misses <= self.tolerance)
            if not broken.any():
                return CheckedVector(inside, sums, float(misses.max(initial=0.0)))
            if np.clip(sums.values, *self.row_bounds)[broken].any():
                return None
            may_vanish = (self.bounds[0] <= 0) & (self.bounds[1] >= 0)
            noise = may_vanish & (
                self.terms.transposed().times(broken.astype(float)).magnitudes > 0
            )
            if not inside[noise].any():
                return None
            inside[noise] = 0
        return None

    def _row_misses(self, sums: Products) -> Vector:
        return _misses(sums.values, self.row_bounds, CANCELLATION * sums.magnitudes)


def _misses(values: Vector, bounds: Bounds, allowance: Vector | float) -> Vector:
    nearest = values.clip(*bounds)
    excess = np.abs(values - nearest)
    return np.where(excess == 0, 0.0, excess / np.maximum(np.abs(nearest) + allowance, excess))
