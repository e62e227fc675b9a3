import threading

import numpy as np
import pytest
from scipy import sparse

from framework import Context, Registry, lp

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
    threads = breaking("highs", "soplex")
    lp.solve(TINY, context=Context(threads=8))
    assert set(threads) == {threading.current_thread()}


@pytest.mark.parametrize("cores", [1, 2, 3, 64])
def test_a_race_takes_no_more_threads_than_there_are_cores(breaking, cores):
    threads = breaking("highs", "soplex")
    assert lp.solve(SPARSE, context=Context(threads=cores)).status == "failed"
    assert len(set(threads)) <= cores
    assert len(threads) == (4 if cores == 1 else 6)  # every method had its turn


@pytest.mark.parametrize("problem", [TINY, SPARSE])
@pytest.mark.parametrize("cores", [1, 2])
def test_another_solver_steps_in_for_one_that_fails(breaking, problem, cores):
    breaking("highs")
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
