"""Working sets, on problems far smaller than those that are usually sifted."""

import attrs
import numpy as np
import pytest
from scipy import sparse

from dense_problems import boxed, mixed, packing, recording
from framework import lp
from framework_bench._dense_families import chebyshev_fit, random_square, zero_sum_game


@pytest.fixture(autouse=True)
def sift_any_size(monkeypatch):
    monkeypatch.setattr("framework_dictionary._sifting._MIN_ENTRIES", 0)


def sifted(problem, **options):
    device, shapes = recording()
    return lp.solve(problem, "dictionary", device=device, **options), shapes


@pytest.mark.parametrize(
    "problem",
    [
        random_square("A", 600),
        chebyshev_fit(np.random.default_rng(0), 500, 5),
        zero_sum_game(np.random.default_rng(0), 1000, 5),
        boxed(5, 1000),
    ],
    ids=["square", "tall", "wide", "boxed"],
)
def test_the_optimum_is_found_without_the_whole_dictionary(problem):
    solution, shapes = sifted(problem)
    whole = lp.solve(problem, "dictionary", presolve=False)
    assert solution.objective == pytest.approx(whole.objective, rel=1e-9)
    assert 2 * max(map(np.prod, shapes)) < np.prod(problem.shape)


@pytest.mark.parametrize("shape", [(3, 200), (200, 3)])
@pytest.mark.parametrize("seed", range(6))
def test_every_kind_of_bound_survives(shape, seed):
    problem, optimum = mixed(*shape, seed)
    problem = attrs.evolve(problem, A=sparse.csc_array(problem.A) if seed % 2 else problem.A)
    solution, shapes = sifted(problem)
    assert solution.objective == pytest.approx(optimum, rel=1e-9)
    assert shapes[0] != shape


def test_it_gives_up_at_once_where_many_columns_are_basic():
    solution, shapes = sifted(packing(200, 200))
    assert (solution.status, shapes) == ("optimal", [(50, 50), (200, 200)])


def test_a_verdict_on_a_working_set_is_not_one_on_the_problem():
    b = np.r_[np.zeros(99), 1]  # the one row that stops the ray is the least urgent
    A = np.r_[np.tile([-1.0, -1], (99, 1)), [[1, 1]]]
    solution, shapes = sifted(lp.LinearProgram([-1, -2], A, row_upper=b))
    assert (solution.objective, shapes) == (-2, [(10, 2), (100, 2)])


def test_the_iteration_limit_counts_every_working_set():
    solution, shapes = sifted(packing(120, 120), iteration_limit=90)
    assert (solution.status, solution.iterations) == ("iteration_limit", 90)
    assert len(shapes) > 1


def test_a_start_is_sifted_too():
    problem = chebyshev_fit(np.random.default_rng(0), 500, 5)
    solution, shapes = sifted(problem, start=lp.solve(problem, "highs"))
    assert (solution.status, solution.iterations) == ("optimal", 0)
    assert 2 * max(map(np.prod, shapes)) < np.prod(problem.shape)
