import threading

import numpy as np
import pytest
from scipy import sparse

from framework import Context, Registry, lp

SPARSE_KERNELS = ("clp", "highs", "soplex")
TINY = lp.LinearProgram([1, 2], [[1, 1]], row_lower=1)
_rng = np.random.default_rng(0)
DENSE = lp.LinearProgram(-np.ones(150), _rng.random((150, 150)), row_upper=1)
SPARSE = lp.LinearProgram(np.ones(5000), sparse.eye_array(5000), row_lower=1)


@pytest.fixture
def breaking(monkeypatch):
    """Makes the kernels named crash, and gives the threads that they were called on."""

    def breaking(*names):
        threads = []

        def crash(self, problem, context):
            threads.append(threading.current_thread())
            raise RuntimeError("out of order")

        for name in names:
            monkeypatch.setattr(Registry.installed().find(lp.LPKernel, name), "solve", crash)
        return threads

    return breaking


def test_a_small_problem_is_not_raced(breaking):
    threads = breaking(*SPARSE_KERNELS)
    lp.solve(TINY, context=Context(threads=8))
    assert set(threads) == {threading.current_thread()}


@pytest.mark.parametrize("cores", [1, 2, 3, 64])
def test_every_method_has_one_turn_and_no_more_run_at_once_than_there_are_cores(monkeypatch, cores):
    running, crowds = [], []

    def crash(self, problem, context):
        running.append(self)
        crowds.append(len(running))
        threading.Event().wait(0.02)
        running.remove(self)
        raise RuntimeError("out of order")

    for name in SPARSE_KERNELS:
        monkeypatch.setattr(Registry.installed().find(lp.LPKernel, name), "solve", crash)
    solution = lp.solve(SPARSE, context=Context(threads=cores))
    assert (solution.status, solution.kernel) == ("failed", "auto")
    assert len(crowds) == 5
    assert max(crowds) <= cores


@pytest.mark.parametrize("cores", [1, 2])
def test_it_does_without_clp(monkeypatch, cores):
    monkeypatch.setattr("framework_clp._library._in_wheel", lambda: None)
    solution = lp.solve(SPARSE, context=Context(threads=cores))
    assert (solution.objective, solution.kernel) == (5000, "highs")


@pytest.mark.parametrize("problem", [TINY, SPARSE])
@pytest.mark.parametrize("cores", [1, 2])
def test_another_solver_steps_in_for_one_that_fails(breaking, problem, cores):
    breaking("clp", "highs")
    solution = lp.solve(problem, context=Context(threads=cores))
    assert (solution.status, solution.kernel) == ("optimal", "soplex")


def test_a_dense_problem_goes_to_the_dictionary_kernel_and_on_if_that_fails(breaking):
    first = lp.solve(DENSE)
    breaking("dictionary")
    second = lp.solve(DENSE)
    assert first.kernel == "dictionary"
    assert second.kernel != "dictionary"
    assert second.objective == pytest.approx(first.objective)


@pytest.mark.parametrize(
    ("problem", "choice", "kernel"),
    [
        (DENSE, {"pricer": "parmult"}, "soplex"),
        (TINY, {"pricer": "bland"}, "dictionary"),
        (TINY, {"pricer": "devex"}, "soplex"),
        (DENSE, {"pricer": "devex"}, "dictionary"),
        (TINY, {"device": "numpy"}, "dictionary"),
        (TINY, {"pricer": "devex", "device": "numpy"}, "dictionary"),
    ],
)
def test_a_pricer_or_a_device_chooses_the_kernel(problem, choice, kernel):
    solution = lp.solve(problem, **choice)
    assert (solution.status, solution.kernel) == ("optimal", kernel)
    assert choice.items() <= solution.options.items()
