import signal
import threading

import attrs
import numpy as np
import pytest
from scipy import sparse

from framework import Context, InputError, lp
from framework_clp._sifting import sift, suits_sifting

PROBLEM = lp.LinearProgram([1], [[1]], row_lower=1)


def set_covering(rows, columns, seed=0):
    rng = np.random.default_rng(seed)
    A = sparse.random_array((rows, columns), density=6 / rows, rng=rng) > 0
    return lp.LinearProgram(rng.uniform(1, 2, columns), A * 1.0, row_lower=1, upper=1)


@pytest.mark.parametrize("maximize", [False, True])
def test_sifting_reaches_the_optimum_of_the_whole_problem(maximize):
    problem = set_covering(100, 6000)
    problem = attrs.evolve(problem, c=-problem.c if maximize else problem.c, maximize=maximize)
    assert suits_sifting(problem)
    sifted = lp.verify(problem, sift(problem, Context()))
    assert sifted.objective == pytest.approx(lp.solve(problem, "clp", method="dual").objective)
    assert lp.solve(problem, "highs", start=sifted).iterations == 0


def test_the_whole_problem_is_solved_where_the_cheapest_columns_are_not_enough():
    problem = attrs.evolve(set_covering(100, 6000), upper=0.01)
    assert sift(problem, Context()).status == "infeasible"
    assert lp.solve(problem, "clp").status == "optimal"


@pytest.mark.parametrize("method", ["auto", "primal"])
def test_it_prints_nothing_and_leaves_ctrl_c_to_python(capfd, method):
    problem = attrs.evolve(set_covering(100, 8000), lower=1e-6)  # Clp's "sprint" would take this
    assert lp.solve(problem, "clp", method=method).status == "optimal"
    assert capfd.readouterr() == ("", "")
    with pytest.raises(KeyboardInterrupt):
        signal.raise_signal(signal.SIGINT)


def test_a_cancellation_reaches_the_presolved_copy():
    rng, context = np.random.default_rng(0), Context()
    A = np.vstack([rng.uniform(-1, 1, (700, 700)), np.eye(700)])  # presolve drops the identity
    problem = lp.LinearProgram(-rng.random(700), A, row_upper=rng.uniform(1, 2, 1400))
    timer = threading.Timer(0.1, context.cancel)
    timer.start()
    claim = lp.LPKernel.named("clp").solve(problem, context)
    timer.join()
    assert claim.status == "cancelled"
    assert claim.iterations < 700  # of some thousands


@pytest.mark.parametrize("path", ["/nowhere/libClp.so", np._core._multiarray_umath.__file__])
def test_a_wrong_library_is_a_clear_error(monkeypatch, path):
    monkeypatch.setenv("FRAMEWORK_CLP_LIBRARY", path)
    with pytest.raises(InputError, match="cannot be loaded as Clp's library"):
        lp.solve(PROBLEM, "clp")


def test_without_a_library_it_is_unavailable(monkeypatch):
    monkeypatch.setattr("framework_clp._library._in_wheel", lambda: None)
    with pytest.raises(InputError, match=r"unavailable.*pip install cylp"):
        lp.solve(PROBLEM, "clp")
