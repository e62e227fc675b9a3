"""Slack columns, and the dual of a dense block beside singletons."""

from collections import Counter

import attrs
import numpy as np
import pytest
from scipy import sparse

from dense_problems import packing, recording, with_singletons
from framework import lp
from framework_dictionary._presolve import solve_reduced


def least_deviations(points, features):
    rng = np.random.default_rng(0)
    X, y = rng.standard_normal((points, features)), rng.standard_normal(points)
    A = np.hstack([X, np.eye(points), -np.eye(points)])
    is_residual = np.arange(A.shape[1]) >= features
    return lp.LinearProgram(1.0 * is_residual, A, y, y, lower=np.where(is_residual, 0, -np.inf))


def test_the_smaller_problem_alone_gives_the_answer_that_highs_gives():
    seen = Counter()
    for seed in range(120):
        problem = with_singletons(seed)
        problem = attrs.evolve(problem, A=sparse.csc_array(problem.A) if seed % 2 else problem.A)
        rows = []

        def solve(smaller, start, rows=rows):
            rows.append(smaller.shape[0])
            return lp.solve(smaller, "dictionary", presolve=False)

        if solution := solve_reduced(problem, None, solve):
            expected = lp.solve(problem, "highs")
            assert solution.status == expected.status
            assert solution.objective == pytest.approx(expected.objective)
            seen[rows[0] == problem.shape[0], solution.status] += 1
        else:
            assert not rows
    assert len(seen) == 2 * 3  # each status, through the dual and not


@pytest.mark.parametrize("column", [0, 2], ids=["a feature", "a residual"])
def test_an_unbounded_regression_needs_no_larger_dictionary(column):
    p, (device, shapes) = least_deviations(50, 2), recording()
    problem = attrs.evolve(p, c=np.where(np.arange(102) == column, -100, p.c))
    assert lp.solve(problem, "dictionary", device=device).status == "unbounded"
    assert set(shapes) == {(2, 50)}


def test_a_problem_in_standard_form_takes_the_steps_of_its_inequalities():
    p, (device, shapes) = packing(30, 40), recording()
    A, b = np.hstack([p.A, np.eye(30)]), p.row_upper
    standard = lp.solve(lp.LinearProgram(np.r_[p.c, 0 * b], A, b, b), "dictionary", device=device)
    plain = lp.solve(p, "dictionary")
    assert (shapes, standard.iterations) == ([(30, 40)], plain.iterations)
    assert standard.x == pytest.approx(np.r_[plain.x, b - p.A @ plain.x])


def test_a_regression_needs_a_dictionary_of_its_data_only():
    problem, (device, shapes) = least_deviations(200, 5), recording()
    solution, expected = lp.solve(problem, "dictionary", device=device), lp.solve(problem, "highs")
    assert shapes == [(5, 200)]
    assert solution.x == pytest.approx(expected.x)
    assert solution.duals == pytest.approx(expected.duals)


@attrs.frozen
class Own(lp.DictionaryPricer):
    name = "own"

    def choose(self, candidates):
        return candidates.gains.argmax()


@pytest.mark.parametrize(
    ("options", "shape"),
    [
        ({"presolve": False}, (20, 42)),
        ({"pricer": "dantzig"}, (20, 42)),
        ({"pricer": Own()}, (20, 42)),
        ({"pricer": Own(), "presolve": True}, (2, 20)),
    ],
)
def test_other_pricers_see_the_problem_as_given_unless_told_otherwise(options, shape):
    device, shapes = recording()
    solution = lp.solve(least_deviations(20, 2), "dictionary", device=device, **options)
    assert (solution.status, shapes) == ("optimal", [shape])


def test_a_start_goes_through_the_smaller_problem():
    problem, (device, shapes) = least_deviations(200, 5), recording()
    first, y = (
        lp.solve(problem, "highs"),
        problem.row_lower + np.linspace(-0.01, 0.01, 200) ** 2 * 300,
    )
    assert lp.solve(problem, "dictionary", start=first).iterations == 0
    changed = attrs.evolve(problem, row_lower=y, row_upper=y)
    warm = lp.solve(changed, "dictionary", device=device, start=first)
    assert (shapes, warm.objective) == ([(5, 200)], pytest.approx(lp.solve(changed).objective))
    assert lp.solve(changed, "highs", start=warm).iterations == 0


def test_a_basis_survives_the_removal_of_slacks():
    p = packing(30, 40)
    A, b = np.hstack([p.A, np.eye(30) * np.resize([1, -2], 30)]), p.row_upper
    signs = np.resize([1, -1], 30)
    lower, upper = (
        np.r_[p.lower, np.minimum(0, signs * np.inf)],
        np.r_[p.upper, np.maximum(0, signs * np.inf)],
    )
    standard = lp.LinearProgram(np.r_[p.c, 0 * b], A, b, b, lower, upper)
    for first, second in (("dictionary", "highs"), ("highs", "dictionary")):
        assert lp.solve(standard, second, start=lp.solve(standard, first)).iterations == 0
