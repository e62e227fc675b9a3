"""Sifting: solve a wide problem on a few of its columns, and bring in others as their prices ask.

Clp has this method as "sprint", but that prints to standard output whatever the log level.
"""

from __future__ import annotations

import math

import attrs
import numpy as np

from framework import Context
from framework.lp import Basis, LinearProgram, Solution
from framework_clp._session import Indices, session

_COLUMNS_PER_ROW, _MIN_COLUMNS = 10, 5_000
_FIRST_PER_ROW = 5
_KEPT_PER_ROW = 2
_MIN_ENTERING = 100
_NOISE = 1e-11


def suits_sifting(problem: LinearProgram) -> bool:
    """Whether it has far more columns than rows, each best at zero, as in set covering."""
    rows, columns = problem.shape
    is_wide = columns >= max(_MIN_COLUMNS, _COLUMNS_PER_ROW * rows)
    return is_wide and not problem.lower.any() and bool((problem.sense * problem.c >= 0).all())


def sift(problem: LinearProgram, context: Context) -> Solution:
    """The optimum, if sifting finds it. Any other status says nothing of the whole problem."""
    A, costs, rows = problem.sparse_matrix(), problem.sense * problem.c, problem.shape[0]
    lengths = np.maximum(1, np.diff(A.indptr))
    working, least = _cheapest_in_each_row(problem, np.argsort(costs / lengths)), math.inf
    with session(_part(problem, working), context) as clp:
        claim = clp.run("dual", presolve=False)
        while claim.status == "optimal":
            assert claim.x is not None
            assert claim.duals is not None
            reduced_costs = costs - A.T @ (problem.sense * claim.duals)
            wanted = np.setdiff1d(np.flatnonzero(reduced_costs < -_NOISE * costs), working)
            if not wanted.size:
                return _widened(claim, working, costs.size)
            if (objective := float(costs[working] @ claim.x)) < least * (
                1 - _NOISE
            ):  # so no cycling
                dearest = np.argsort(reduced_costs[working])[_KEPT_PER_ROW * rows :]
                leaving = dearest[reduced_costs[working[dearest]] > _NOISE * costs.max()]
                clp.delete_columns(leaving)
                working, least = np.delete(working, leaving), objective
            count = max(_MIN_ENTERING, rows // 2, np.count_nonzero(claim.x))
            entering = wanted[np.argsort((reduced_costs / lengths)[wanted])[:count]]
            clp.add_columns(_part(problem, entering))
            working, claim = np.append(working, entering), clp.resume("primal")
        return claim


def _widened(optimum: Solution, working: Indices, columns: int) -> Solution:
    """The optimum of the whole problem, with the other columns at zero."""
    assert optimum.basis is not None
    x, statuses = np.zeros(columns), np.full(columns, Basis.LOWER)
    x[working], statuses[working] = optimum.x, optimum.basis.columns
    return attrs.evolve(optimum, x=x, basis=Basis(statuses, optimum.basis.rows))


def _cheapest_in_each_row(problem: LinearProgram, cheapest_first: Indices) -> Indices:
    by_row = problem.sparse_matrix()[:, cheapest_first].tocsr()
    ranks = np.arange(by_row.nnz) - np.repeat(by_row.indptr[:-1], np.diff(by_row.indptr))
    return cheapest_first[np.union1d(0, by_row.indices[ranks < _FIRST_PER_ROW])]


def _part(problem: LinearProgram, columns: Indices) -> LinearProgram:
    return LinearProgram(
        problem.c[columns],
        problem.A[:, columns],
        problem.row_lower,
        problem.row_upper,
        upper=problem.upper[columns],
        maximize=problem.maximize,
    )
