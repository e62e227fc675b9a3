"""The truth about a tiny linear program: Bland's simplex method in rational arithmetic."""

from fractions import Fraction
from math import isfinite

import numpy as np


def exact_answer(problem):
    """The status and the optimum, with each float taken at its exact value."""
    A, b, c = _standard_form(problem)
    rows, columns = len(A), len(c)
    # One artificial variable relaxes every row, and the first phase drives it to zero.
    table = [
        [*A[i], *(Fraction(i == k) for k in range(rows)), Fraction(-1), b[i]] for i in range(rows)
    ]
    basis, artificial = list(range(columns, columns + rows)), columns + rows
    if min(b, default=0) < 0:
        _pivot(table, basis, b.index(min(b)), artificial)
        if _minimum(table, basis, [0] * artificial + [1]) > 0:
            return "infeasible", None
        if artificial in basis:
            row = basis.index(artificial)
            _pivot(table, basis, row, next(j for j in range(artificial) if table[row][j]))
    for row in table:
        row[artificial] = 0
    least = _minimum(table, basis, c + [0] * (rows + 1))
    if least is None:
        return "unbounded", None
    return "optimal", problem.sense * float(least) + problem.constant


def _standard_form(problem):
    """`A @ z <= b` and `z >= 0`, where x is the first half of z less the second."""

    def split(vector):
        return [Fraction(value) for value in (*vector, *-vector)]

    rows = np.vstack([problem.sparse_matrix().toarray(), np.eye(problem.shape[1])])
    sides = [*problem.row_upper, *problem.upper, *-problem.row_lower, *-problem.lower]
    kept = [(row, side) for row, side in zip([*rows, *-rows], sides, strict=True) if isfinite(side)]
    A, b = [split(row) for row, _ in kept], [Fraction(side) for _, side in kept]
    return A, b, split(problem.sense * problem.c)


def _minimum(table, basis, costs):
    while True:
        priced = [(costs[j], row) for j, row in zip(basis, table, strict=True) if costs[j]]
        gains = (j for j, cost in enumerate(costs) if cost < sum(c * row[j] for c, row in priced))
        if (enter := next(gains, None)) is None:
            return sum(cost * row[-1] for cost, row in priced)
        ratios = [
            (row[-1] / row[enter], basis[i], i) for i, row in enumerate(table) if row[enter] > 0
        ]
        if not ratios:
            return None
        _pivot(table, basis, min(ratios)[2], enter)


def _pivot(table, basis, leave, enter):
    pivot_row = [value / table[leave][enter] for value in table[leave]]
    for i, row in enumerate(table):
        if row[enter]:
            table[i] = [value - row[enter] * p for value, p in zip(row, pivot_row, strict=True)]
    table[leave], basis[leave] = pivot_row, enter
