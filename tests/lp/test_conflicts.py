"""A verdict of presolve gets its evidence without a solve of the whole problem."""

import attrs
import numpy as np
import pytest
from scipy import sparse

from framework import lp

ROWS, COLUMNS = 900, 400
inf = np.inf


def covering_model_with(extra_rows):
    """Rows of twelve entries, and among them these: (lower, {column: entry}, upper)."""
    rng = np.random.default_rng(0)
    covers = [
        (1, dict.fromkeys(rng.choice(COLUMNS, 12, replace=False), 1), inf) for _ in range(ROWS)
    ]
    rows = covers + extra_rows
    order = rng.permutation(len(rows))
    A = sparse.dok_array((len(rows), COLUMNS))
    for place, row in enumerate(order):
        A[place, list(rows[row][1])] = list(rows[row][1].values())
    lower, upper = ([rows[row][side] for row in order] for side in (0, 2))
    return lp.LinearProgram(np.ones(COLUMNS), A, lower, upper), np.flatnonzero(order >= ROWS)


def span(first, entry=1):
    return dict.fromkeys(range(first, first + 20), entry)


CONFLICTS = {
    "parallel rows": [(1, span(0), inf), (-2.97, span(0, -3), inf)],
    "a row out of reach": [(-inf, span(0), -1)],
    "bounds that other rows imply": [
        (-inf, span(0), 1),
        (-inf, span(20) | span(0, -1), 0),
        (500, span(10), inf),
    ],
    "a loop of short rows": [
        (0, {0: 1, 1: -1}, 0),
        (0, {1: 1, 2: -1}, 0),
        (0.1, {2: 1, 0: -1}, inf),
    ],
}


@attrs.frozen
class Presolver(lp.LPKernel):
    """It has only a verdict on the whole problem, and solves nothing but small parts of it."""

    def solve(self, problem, context):
        return lp.Solution("infeasible") if problem.shape[0] > 50 else lp.solve(problem, "highs")


@pytest.mark.parametrize("rows", CONFLICTS.values(), ids=list(CONFLICTS))
def test_the_evidence_is_the_rows_at_fault(rows):
    problem, culprits = covering_model_with(rows)
    solution = lp.solve(problem, Presolver())
    assert solution.status == "infeasible"
    assert np.flatnonzero(solution.ray).tolist() == culprits.tolist()


@pytest.mark.parametrize("kernel", ["auto", "clp", "highs"])
@pytest.mark.parametrize(
    "conflict", ["parallel rows", "a row out of reach", "a loop of short rows"]
)
def test_no_solver_goes_on_to_pivot(kernel, conflict):
    solution = lp.solve(covering_model_with(CONFLICTS[conflict])[0], kernel)
    assert (solution.status, solution.iterations) == ("infeasible", 0)


def test_parallel_rows_that_just_meet_are_no_conflict():
    problem, _ = covering_model_with([(0.1, span(0), inf), (-inf, span(0, 3), 0.3)])
    assert lp.solve(problem, Presolver()).status == "failed"
