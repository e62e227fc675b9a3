from contextlib import closing

import attrs
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from dense_problems import beale, boxed, klee_minty, mixed, packing
from framework import Context, lp
from framework.testing import linear_programs
from framework_dictionary._scaling import ScaledProblem
from framework_dictionary._simplex import DOUBLE, Simplex
from framework_dictionary._state import SimplexState

PRICERS = ["steepest", "devex", "dantzig", "bland"]
PUBLISHED = {"pricer": "dantzig", "depth": 1, "scale": False}


def solve(problem, **options):
    return lp.solve(problem, "dictionary", **options)


@settings(max_examples=100)
@given(linear_programs(), st.sampled_from(PRICERS), st.sampled_from([1, 3, None]))
def test_generated_programs_get_their_known_answers(known, pricer, depth):
    solution = solve(known.problem, pricer=pricer, depth=depth)
    assert solution.status == known.status
    assert solution.objective == pytest.approx(known.objective, abs=1e-9)


@pytest.mark.parametrize("shape", [(60, 40), (3, 300), (300, 3), (130, 140)])
def test_every_kind_of_bound_is_handled_in_any_shape(shape):
    problem, optimum = mixed(*shape)
    assert solve(problem).objective == pytest.approx(optimum, rel=1e-9)


@pytest.mark.parametrize("seed", range(5))
def test_rows_and_columns_twelve_orders_of_magnitude_apart_are_solved(seed):
    p, optimum = mixed(30, 30, seed)
    r, s = 10 ** np.random.default_rng(seed).uniform(-6, 6, (2, 30))
    bounds = p.row_lower * r, p.row_upper * r, p.lower / s, p.upper / s
    problem = lp.LinearProgram(p.c * s, p.A * r[:, None] * s, *bounds)
    assert solve(problem).objective == pytest.approx(optimum, rel=1e-7)


def test_a_bound_too_far_for_the_tolerance_to_register_still_stops_the_step():
    for far in np.random.default_rng(0).uniform(1e9, 1e12, 30):
        problem = lp.LinearProgram([-1, 0], [[0, 1], [0.7, 1], [0, 1]], row_upper=[1, far, 1])
        solution = solve(problem, scale=False, presolve=False)
        assert (solution.objective, solution.iterations) == (pytest.approx(-far / 0.7), 1)


@pytest.mark.parametrize("maximize", [False, True])
def test_duals_are_those_of_highs(maximize):
    p, sense = packing(20, 30), -1 if maximize else 1
    problem = lp.LinearProgram(sense * p.c, p.A, row_upper=p.row_upper, maximize=maximize)
    expected = linprog(p.c, p.A, p.row_upper).ineqlin.marginals
    assert solve(problem).duals == pytest.approx(sense * expected, abs=1e-9)


@pytest.mark.parametrize("scale", [False, True])
@pytest.mark.parametrize("pricer", PRICERS)
def test_beales_example_does_not_cycle(pricer, scale):
    solution = solve(beale(), pricer=pricer, scale=scale)
    assert solution.objective == pytest.approx(-1 / 20)
    assert solution.iterations < 20


@pytest.mark.parametrize("pricer", PRICERS)
def test_a_klee_minty_cube_ends(pricer):
    assert solve(klee_minty(10), pricer=pricer).objective == pytest.approx(5**10)


def test_the_default_rule_takes_a_short_cut_across_a_large_cube():
    solution = solve(klee_minty(25))
    assert solution.objective == pytest.approx(5**25)
    assert solution.iterations < 100


def test_the_published_form_visits_every_vertex_of_the_cube():
    assert solve(klee_minty(7), **PUBLISHED).iterations == 2**7 - 1


def test_delaying_updates_changes_no_pivot():
    problem = packing(60, 60)
    immediate, delayed = (solve(problem, **PUBLISHED | {"depth": depth}) for depth in (1, 32))
    assert immediate.iterations == delayed.iterations > 32
    assert delayed.x == pytest.approx(immediate.x)


def test_each_better_pricer_takes_fewer_iterations():
    problem = packing(200, 200)
    steepest, devex, dantzig = (solve(problem, pricer=name).iterations for name in PRICERS[:3])
    assert steepest < devex < dantzig


def test_one_iteration_fills_a_knapsack():
    rng = np.random.default_rng(0)
    worth, weights = rng.uniform(1, 9, (2, 60))
    problem = lp.LinearProgram(worth, [weights], row_upper=100, upper=1, maximize=True)
    best_first = np.argsort(weights / worth)
    greedy = np.interp(100, weights[best_first].cumsum(), worth[best_first].cumsum())
    solution = solve(problem)
    assert (solution.objective, solution.iterations) == (pytest.approx(greedy), 1)


def test_boxed_columns_take_iterations_by_the_row_and_fewer_from_a_guess(monkeypatch):
    problem = boxed(20, 3000)
    guessed = solve(problem)
    monkeypatch.setattr("framework_dictionary._simplex.guess_duals", lambda *_: None)
    plain = solve(problem)
    assert guessed.objective == pytest.approx(plain.objective)
    assert 1.5 * guessed.iterations < plain.iterations < 20 * 20


def test_dependent_equations_do_not_upset_the_guess():
    p = boxed(4, 100)
    A, b = np.vstack([p.A, p.A, np.zeros(100)]), np.r_[p.row_lower, p.row_lower, 0]
    twice = lp.LinearProgram(p.c, A, b, b, upper=p.upper)
    assert solve(twice).objective == pytest.approx(solve(p).objective)


def test_an_optimum_beyond_the_made_up_bounds_is_reached():
    A = [[1, -1, 0], [-1, 1 + 1e-6, 0], [1, 1, 1]]
    problem = lp.LinearProgram([-1, 0, 1], A, [-np.inf, -np.inf, 1], [1, 1, np.inf])
    assert solve(problem, presolve=False).objective == pytest.approx(-2e6 - 1)


def test_the_number_of_threads_changes_no_bit():
    problem = packing(200, 1400)
    one, three = (solve(problem, context=Context(5, threads=threads)) for threads in (1, 3))
    assert one.status == "optimal"
    assert (one.iterations, one.x.tobytes()) == (three.iterations, three.x.tobytes())


def test_a_dictionary_that_drifts_is_rebuilt_from_the_data():
    writes = []

    @attrs.frozen
    class Sloppy(lp.Device):
        name = "sloppy"

        def allocate(self, rows, columns, depth, context):
            dictionary = lp.Device.named("numpy").allocate(rows, columns, depth, context)
            pivot, write = dictionary.pivot, dictionary.write
            dictionary.pivot = lambda i, j, u, v: pivot(i, j, u * (1 + 1e-7), v)
            dictionary.write = lambda first, rows: (writes.append(first), write(first, rows))
            return dictionary

    problem = packing(250, 250)
    assert solve(problem, device=Sloppy()).objective == pytest.approx(solve(problem).objective)
    assert writes.count(0) > 1


@pytest.mark.filterwarnings("ignore:divide by zero")
def test_a_basis_made_singular_by_a_pivot_on_noise_is_repaired():
    A = np.array([[1.0, 2, 0], [2, 4, 1], [0, 0, 1]])  # the first two columns are parallel
    problem, context = lp.LinearProgram([-1, -3, -1], A, row_upper=[4, 9, 2]), Context()
    state = SimplexState(ScaledProblem(problem), context.rng, sketched=False)
    for array in state.vertex:
        array[:] = array[..., [3, 4, 2, 0, 1, 5]]
    state.is_warm = True
    simplex = Simplex(state, lp.DictionaryPricer.named("devex"), context)
    with closing(lp.Device.named("numpy").allocate(3, 3, 1, context)) as dictionary:
        assert simplex.solve(dictionary, 1, 100, DOUBLE).objective == pytest.approx(-7.25)
