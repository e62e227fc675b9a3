import numpy as np
import pytest
from hypothesis import given

from framework import InputError, Registry, lp
from framework.testing import linear_programs
from framework_soplex._free_rows import without_free_rows

PROBLEM = lp.LinearProgram([1], [[1]], row_lower=1)


def test_each_pricer_takes_a_path_of_its_own():
    rng = np.random.default_rng(0)
    problem = lp.LinearProgram(rng.random(90), rng.uniform(-1, 2, (60, 90)), rng.random(60))
    pricers = [cls.name for cls in Registry().components(lp.Pricer) if "soplex" in cls.kernels]
    counts = {lp.solve(problem, "soplex", pricer=pricer).iterations for pricer in pricers}
    assert pricers == ["auto", "parmult", "devex", "quicksteep", "steep"]
    assert len(counts) >= 3  # `auto` starts as Devex, and the two steepest edges may agree


@pytest.mark.parametrize("path", ["/nowhere/libscip.so", np._core._multiarray_umath.__file__])
def test_a_wrong_library_is_a_clear_error(monkeypatch, path):
    monkeypatch.setenv("FRAMEWORK_SOPLEX_LIBRARY", path)
    with pytest.raises(InputError, match="cannot be loaded as SCIP's library"):
        lp.solve(PROBLEM, "soplex")


def test_without_a_library_it_is_unavailable_and_a_race_goes_on(monkeypatch):
    monkeypatch.setattr("framework_soplex._library._in_wheel", lambda: None)
    with pytest.raises(InputError, match=r"unavailable.*pip install pyscipopt"):
        lp.solve(PROBLEM, "soplex")
    monkeypatch.setenv("FRAMEWORK_THREADS", "6")
    assert lp.solve(PROBLEM, "multipath").objective == 1


def test_free_rows_do_not_make_it_cycle():
    A = [
        [-3, 3, 4, 4, 0],
        [0, 3, -2, 4, -4],
        [-2, -4, 4, 3, 0],
        [0, 1, 0, -4, -2],
        [0, 1, -4, 1, 2],
        [2, -4, 4, -3, -3],
        [-1, -4, 4, 3, 3],
        [-3, 1, 2, -3, 3],
    ]
    row_lower, row_upper = np.full(8, -np.inf), np.full(8, np.inf)
    row_lower[1], row_upper[5], row_upper[7] = -26, 1, 32
    lower, upper = [-np.inf, -np.inf, 2, -3, 3], [*[np.inf] * 4, 4]
    problem = lp.LinearProgram([9, 2, -8, -13, 6], A, row_lower, row_upper, lower, upper)
    assert lp.solve(problem, "soplex").status == "unbounded"


@given(known=linear_programs(max_rows=8, max_columns=8))
def test_an_answer_found_without_the_free_rows_holds_for_the_whole_problem(known):
    claim = without_free_rows(known.problem, lambda reduced: lp.solve(reduced, "soplex"))
    assert lp.verify(known.problem, claim).status == known.status
