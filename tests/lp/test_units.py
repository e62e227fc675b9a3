"""No answer depends on the units of a model, and none is wrong, however wild its numbers."""

import functools

import attrs
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exact_simplex import exact_answer
from framework import lp
from framework.testing import linear_programs

KERNELS = ("auto", "clp", "dictionary", "highs", "multipath", "soplex")
MODELS = 60


def in_other_units(problem, rows, columns, objective):
    return attrs.evolve(
        problem,
        c=problem.c * columns * objective,
        A=problem.A * rows[:, None] * columns,
        row_lower=problem.row_lower * rows,
        row_upper=problem.row_upper * rows,
        lower=problem.lower / columns,
        upper=problem.upper / columns,
    )


def random_model(rng, exponents):
    """Every kind of bound, and numbers that each have a power of ten of their own."""
    rows, columns = rng.integers(1, 5, 2)

    def numbers(*shape):
        signs = rng.choice([-1, 0, 1, 1], shape)
        return signs * rng.uniform(1, 10, shape) * 10.0 ** rng.integers(*exponents, shape)

    def bounds(size):
        lower, upper = np.sort(numbers(2, size), axis=0)
        kind = rng.integers(5, size=size)
        return np.where(kind == 0, -np.inf, lower), np.where(kind > 2, np.inf, upper)

    return lp.LinearProgram(
        numbers(columns), numbers(rows, columns), *bounds(rows), *bounds(columns)
    )


def badly_scaled(rng):
    """Its coefficients run from 1e-9 to 1e12, and other units would make them all alike."""
    problem = random_model(rng, (0, 1))
    rows, columns = (
        10.0 ** rng.integers(*r) for r in ((-5, 7, problem.shape[0]), (-4, 6, problem.shape[1]))
    )
    return in_other_units(problem, rows, columns, 10.0 ** rng.integers(-6, 7))


def wild(rng):
    """The same range, and no choice of units helps."""
    return random_model(rng, (-9, 12))


@functools.cache
def solved_exactly(family):
    problems = [family(np.random.default_rng(seed)) for seed in range(MODELS)]
    return [(problem, *exact_answer(problem)) for problem in problems]


@given(linear_programs(max_rows=4, max_columns=4))
def test_the_exact_solver_gives_the_known_answers(known):
    assert exact_answer(known.problem) == (known.status, known.objective)


@pytest.mark.parametrize("kernel", KERNELS)
@pytest.mark.parametrize(("family", "most_failures"), [(badly_scaled, 0), (wild, MODELS // 10)])
def test_every_answer_is_that_of_exact_arithmetic(kernel, family, most_failures):
    cases, failures = solved_exactly(family), 0
    assert {status for _, status, _ in cases} == {"optimal", "infeasible", "unbounded"}
    for seed, (problem, status, objective) in enumerate(cases):
        solution = lp.solve(problem, kernel)
        if solution.status == "failed":
            failures += 1
            continue
        assert solution.status == status, seed
        if status == "optimal":
            assert solution.objective == pytest.approx(objective, rel=1e-6, abs=0), seed
    assert failures <= most_failures


@given(linear_programs(), st.integers(0, 2**32))
def test_a_change_of_units_changes_no_verdict_on_a_claim(known, seed):
    rng, problem = np.random.default_rng(seed), known.problem
    answer = lp.solve(problem, "highs")
    rows, columns = (10.0 ** rng.integers(-9, 10, size) for size in problem.shape)
    objective = 10.0 ** rng.integers(-9, 10)
    factors = {
        "x": 1 / columns,
        "duals": objective / rows,
        "ray": 1 / columns if known.status == "unbounded" else 1 / rows,
    }
    for error in (0, 1e-15, 1e-12, 1e-9, 1e-6, 1e-3, 1):
        evidence = {
            key: vector + error * rng.normal(size=vector.size)
            for key in factors
            if (vector := getattr(answer, key)) is not None
        }
        converted = {key: vector * factors[key] for key, vector in evidence.items()}
        here = lp.verify(problem, lp.Solution(known.status, **evidence))
        other = in_other_units(problem, rows, columns, objective)
        assert lp.verify(other, lp.Solution(known.status, **converted)).status == here.status
        assert error or here.is_answer


@pytest.mark.parametrize("kernel", KERNELS)
def test_a_row_in_tiny_units_still_binds(kernel):
    problem = lp.LinearProgram([3e5], [[2e-9]], row_lower=8e-9)
    assert lp.solve(problem, kernel).objective == pytest.approx(12e5)


@pytest.mark.parametrize("kernel", KERNELS)
def test_a_huge_coefficient_cannot_make_use_of_a_slightly_negative_value(kernel):
    problem = lp.LinearProgram([0, -1], [[1e12, 1], [0, 1]], [-np.inf, 3], [1, 4])
    assert lp.verify(problem, lp.Solution("optimal", [-3e-12, 4], [0, -1])).status == "failed"
    assert lp.solve(problem, kernel).status == "infeasible"
