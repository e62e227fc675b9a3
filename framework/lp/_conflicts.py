"""Rays for the conflicts that a presolver finds, and gives no evidence for.

The simplex method would find a ray too, but may take a thousand times as long as presolve did.
Each function gives a multiplier for each row, still to be verified, or None if it sees no conflict.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from framework.lp import _sparse as sparse
from framework.lp._problem import LinearProgram, Vector
from framework.lp._sums import scattered

_MAX_ROUNDS = 30
_NOISE = 1e-9
_WORTHWHILE = 1e-3  # the share by which a bound must tighten, or a loop of rows would never end


@np.errstate(all="ignore")  # an empty row gives NaN, which is close to nothing
def parallel_rows(problem: LinearProgram) -> Vector | None:
    """Two rows that are multiples of each other, and whose ranges do not meet."""
    # Such rows, and in practice no others, give two random vectors products in the same ratio.
    probes = np.random.default_rng(0).uniform(1, 2, (problem.shape[1], 2))
    factors, products = (problem.A @ probes).T
    ratios = products / factors
    order = np.argsort(ratios)
    is_new = ~np.isclose(ratios[order], np.roll(ratios[order], 1), rtol=1e-12, atol=0)
    is_new[0] = True
    starts = np.flatnonzero(is_new)
    ends = (problem.row_lower / factors)[order], (problem.row_upper / factors)[order]
    lower, upper = np.minimum(*ends), np.maximum(*ends)
    highest, lowest = np.maximum.reduceat(lower, starts), np.minimum.reduceat(upper, starts)
    for group in np.flatnonzero(highest - lowest > _NOISE * np.abs(lowest))[:1]:
        members = np.flatnonzero(np.cumsum(is_new) == group + 1)
        pair = order[members[[lower[members].argmax(), upper[members].argmin()]]]
        return scattered(pair, np.array([1, -1]) / factors[pair], problem.shape[0])
    return None


class _Round(NamedTuple):
    """The limits that one round tightened, each with the entry of the row that implied it."""

    limits: NDArray[np.intp]
    entries: NDArray[np.intp]


@np.errstate(all="ignore")
def propagated_bounds(problem: LinearProgram) -> Vector | None:
    """Tighten the bounds by each row, over and over, until some row is out of reach.

    With `z = [x, -x]`, each side of a row reads `P @ z >= need` with positive entries, and each
    bound reads `z <= limit`.
    """
    A, (rows, columns) = problem.sparse_matrix(), problem.shape
    need = np.concatenate([problem.row_lower, -problem.row_upper])
    sides = np.flatnonzero(np.isfinite(need))
    signed, need = sparse.vstack([A, -A], format="csr")[sides].tocoo(), need[sides]
    row, size, variable = signed.row, np.abs(signed.data), signed.col + columns * (signed.data < 0)
    opposite = (variable + columns) % (2 * columns)
    P = sparse.csr_array((size, (row, variable)), shape=(sides.size, 2 * columns))
    limits = np.concatenate([problem.upper, -problem.lower])
    history: list[_Round] = []
    for _ in range(_MAX_ROUNDS):
        is_open = np.isinf(limits)
        finite = np.where(is_open, 0, limits)
        spare, noise = P @ finite - need, _NOISE * (P @ np.abs(finite) + np.abs(need))
        open_terms = scattered(row, is_open[variable], sides.size)
        if (short := (open_terms == 0) & (spare < -noise)).any():
            break
        spare[np.abs(spare) <= noise] = 0
        entries = np.flatnonzero(open_terms[row] == is_open[variable])  # no other term is open
        implied = spare[row[entries]] / size[entries] - finite[variable[entries]]
        is_tighter = implied + _WORTHWHILE * np.abs(implied) < limits[opposite[entries]]
        if not is_tighter.any():
            return None
        order = np.argsort(implied[is_tighter])
        entries, implied = entries[is_tighter][order], implied[is_tighter][order]
        tightened, best = np.unique(opposite[entries], return_index=True)
        limits[tightened] = implied[best]
        history.append(_Round(tightened, entries[best]))
    else:
        return None

    # Backwards: put the row that implied it in the place of each limit that the conflict rests on.
    multipliers = np.zeros(sides.size)
    multipliers[np.argmin(np.where(short, spare / noise, 0))] = 1
    weights = multipliers @ P
    for tightened, entries in reversed(history):
        shares, weights[tightened] = weights[tightened], 0
        added = scattered(row[entries], shares / size[entries], sides.size)
        multipliers += added
        weights += np.maximum(0, added @ P - scattered(variable[entries], shares, 2 * columns))
    return scattered(sides % rows, np.where(sides < rows, multipliers, -multipliers), rows)
