import numpy as np
import pytest

from framework import InputError, Registry, lp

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
