"""What every OpenCL device must do. test_runtimes.py runs this once on each runtime.

Its problems are small enough for a simulator, and yet cross the edges of every kind of tile.
"""

import json
import os
from contextlib import closing

import attrs
import numpy as np
import pytest
from hypothesis import given, settings
from scipy import sparse

from dense_problems import beale, klee_minty, mixed, packing
from framework import Context, InputError, lp, structure
from framework.testing import linear_programs
from framework_dictionary._iteration import HostIteration
from framework_dictionary._scaling import ScaledProblem
from framework_dictionary._state import SimplexState
from framework_opencl._dictionary import OpenCLDictionary

DEVICE = structure(json.loads(os.environ["DEVICE_UNDER_TEST"]), lp.Device)
CLOSE = 1e-8 if DEVICE.hardware().double_precision else 5e-3


def solve(problem, **options):
    return lp.solve(problem, "dictionary", device=DEVICE, **options)


@pytest.mark.filterwarnings("ignore:divide by zero")
@pytest.mark.parametrize(
    ("pricer", "dual", "shape", "depth", "iterations"),
    [
        ("steepest", False, (35, 40), 18, 20),
        ("steepest", True, (20, 30), 4, 7),
        ("steepest", "flipping", (5, 70), 3, 5),
        ("devex", False, (6, 270), 4, 6),
        ("devex", True, (270, 6), 2, 3),
        ("dantzig", False, (9, 9), 1, 4),
        ("bland", True, (9, 9), 2, 3),
    ],
)
def test_a_batch_does_what_the_host_does(pricer, dual, shape, depth, iterations):
    rng, (rows, columns) = np.random.default_rng(1), shape
    A, b = rng.uniform(-1, 1, shape), rng.uniform(1, 2, rows)
    costs = rng.uniform(0.1, 1, columns)
    if dual == "flipping":
        problem = lp.LinearProgram(costs, A, 1 + b, 1 + b, upper=rng.uniform(0.2, 0.6, columns))
    elif dual:
        problem = lp.LinearProgram(costs, A, row_lower=A @ np.full(columns, 4) - b)
    else:
        upper = rng.choice([0.2, 50], columns)  # some variables only flip their bound
        problem = lp.LinearProgram(-costs, A, row_upper=b, upper=upper)
    rule = lp.DictionaryPricer.named(pricer)

    def run(device):
        scaled = ScaledProblem(problem, scale=False)
        state = SimplexState(scaled, np.random.default_rng(2), sketched=rule.steepest_edge)
        state.recompute()
        state.reset_weights()
        vertex = state.vertex
        with closing(device.allocate(rows, columns, depth, Context())) as held:
            held.write(0, A)
            on_host = HostIteration(held, rule, columns, Context())
            iterate = held.iterate if held.pricers else on_host
            outcome = iterate(vertex, lp.Batch(pricer, bool(dual), iterations, 1e-6, 1e-6, 0))
            if pricer in ("dantzig", "bland"):
                vertex.weights[:] = 1
            return outcome, [*vertex, [held.row(i) for i in range(rows)], held.column(columns - 1)]

    (outcome, arrays), (expected_outcome, expected) = run(DEVICE), run(lp.Device.named("numpy"))
    assert outcome == expected_outcome
    assert outcome.iterations == iterations
    if dual == "flipping":
        assert np.count_nonzero(arrays[0][:columns]) > 2 * iterations
    for array, reference in zip(arrays, expected, strict=True):
        np.testing.assert_allclose(array, reference, rtol=CLOSE, atol=CLOSE)


@settings(max_examples=6)
@given(linear_programs())
def test_generated_programs_get_their_known_answers(known):
    solution = solve(known.problem)
    assert solution.status == known.status
    assert solution.objective == pytest.approx(known.objective, abs=1e-9)


def test_a_ray_or_a_contradiction_is_found():
    A = [[1, -1], [-1, 1]]
    assert solve(lp.LinearProgram([-1, -1], A, row_upper=[1, 1])).status == "unbounded"
    assert solve(lp.LinearProgram([1, 1], A, row_upper=[-1, -1])).status == "infeasible"


def test_a_row_that_flipping_every_bound_cannot_meet_is_a_contradiction():
    A = np.array([np.arange(1.0, 7), np.ones(6)])
    just, beyond = (lp.LinearProgram(np.ones(6), A, [b, 0], upper=1) for b in (21, 21.5))
    assert solve(just).objective == pytest.approx(6)
    assert solve(beyond).status == "infeasible"


def test_every_kind_of_bound_is_solved_to_double_precision():
    problem, optimum = mixed(12, 14)
    assert solve(problem).objective == pytest.approx(optimum, rel=1e-11)


def test_hard_textbook_cases_end():
    assert solve(beale(), pricer="dantzig", scale=False).objective == pytest.approx(-1 / 20)
    assert solve(klee_minty(4), pricer="dantzig", scale=False).iterations == 2**4 - 1


def test_a_small_pivot_is_taken_once_it_has_been_checked():
    problem = lp.LinearProgram([-1], [[5e-6]], row_upper=1)
    assert solve(problem, scale=False).objective == pytest.approx(-2e5)


def test_a_numpy_pricer_works_here_too():
    @attrs.frozen
    class Last(lp.DictionaryPricer):
        name = "last"

        def choose(self, candidates):
            return np.flatnonzero(candidates.gains)[-1]

    problem, optimum = mixed(6, 7)
    assert solve(problem, pricer=Last(), depth=3).objective == pytest.approx(optimum)


def test_the_device_does_the_iterations_a_batch_at_a_time(monkeypatch):
    batches, iterate = [], OpenCLDictionary.iterate

    def counted(*arguments):
        batches.append(iterate(*arguments))
        return batches[-1]

    monkeypatch.setattr(OpenCLDictionary, "iterate", counted)
    monkeypatch.setattr(OpenCLDictionary, "row", None)
    monkeypatch.setattr(OpenCLDictionary, "column", None)
    solution = solve(packing(12, 12))
    assert solution.status == "optimal"
    assert [outcome.iterations for outcome in batches] == [solution.iterations]


def test_a_problem_too_large_is_refused_before_allocating(monkeypatch):
    monkeypatch.setattr(OpenCLDictionary, "__init__", None)
    size = 500_000
    problem = lp.LinearProgram(-np.ones(size), sparse.eye_array(size), row_upper=1)
    with pytest.raises(InputError, match=f"the device '{DEVICE.name}' .* has room for"):
        solve(problem)
