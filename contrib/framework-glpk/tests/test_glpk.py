import pytest
from framework_glpk._kernel import Glpk

from framework import lp
from framework.testing import parametrize_with_checks


@parametrize_with_checks([Glpk(), Glpk(method="dual")])
def test_conformance(component, check):
    check(component, examples=10)


def test_a_dual_is_the_worth_of_one_more_unit_and_nothing_is_printed(capfd):
    solution = lp.solve(lp.LinearProgram([3, 5], [[1, 2]], row_upper=10, maximize=True), Glpk())
    assert solution.objective == pytest.approx(30)
    assert solution.duals == pytest.approx([3])
    assert capfd.readouterr() == ("", "")


def test_coefficients_that_would_abort_glpk_are_solved_in_other_units():
    problem = lp.LinearProgram([1], [[1e-200]], row_lower=3e-200)
    assert lp.solve(problem, Glpk()).objective == pytest.approx(3)


def test_it_goes_on_from_another_kernels_basis():
    problem = lp.LinearProgram([5, 4], [[6, 4], [1, 2]], row_upper=[24, 6], maximize=True)
    warm = lp.solve(problem, Glpk(), start=lp.solve(problem))
    assert (warm.objective, warm.iterations) == (pytest.approx(21), 0)
