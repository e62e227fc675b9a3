import tracemalloc

import attrs
import numpy as np
import pytest
from scipy import sparse

from framework import lp

OPTIMUM = {"x": [3, 1.5], "duals": [0.75, 0.5]}
CONTRADICTION = lp.LinearProgram([0, 0], [[1, -1], [1, -1]], [1, -np.inf], [np.inf, 0])
OPEN_ENDED = lp.LinearProgram([-1, 0], [[1, -1]], row_upper=1)


@pytest.fixture(params=[np.array, np.asfortranarray, sparse.csr_array])
def verify(request):
    """Verifies a claim with the matrix stored in each way."""

    def verify(problem, status, **evidence):
        stored = attrs.evolve(problem, A=request.param(problem.A))
        return lp.verify(stored, lp.Solution(status, **evidence))

    return verify


def test_an_optimum_gets_its_figures_from_the_data_and_not_from_the_kernel(verify, workshop):
    solution = verify(workshop, "optimal", **OPTIMUM, objective=99, reduced_costs=[1, 1])
    assert (solution.status, solution.objective) == ("optimal", 28)
    assert solution.reduced_costs.tolist() == [0, 0]
    assert solution.residuals == lp.Residuals(0, 0, 0)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"x": [3.001, 1.5]}, "x is infeasible"),
        ({"x": [-1, 0]}, "x is infeasible"),
        ({"x": [2.9999, 1.5]}, "objectives differ"),
        ({"duals": [1, 1]}, "objectives differ"),
        ({"duals": [0.7499, 0.5]}, "duals are infeasible"),
        ({"duals": [-0.75, -0.5]}, "duals are infeasible"),
        ({"duals": None}, "without duals"),
        ({"x": [3, np.nan]}, "finite"),
        ({"x": [3]}, "2 finite numbers"),
        ({"x": [1e308, 1e308]}, "x is infeasible"),
    ],
)
def test_a_false_optimum_fails_and_keeps_no_values(verify, workshop, change, fault):
    solution = verify(workshop, "optimal", **OPTIMUM | change)
    assert solution.status == "failed"
    assert fault in solution.message
    assert (solution.x, solution.objective) == (None, None)


def test_large_values_that_cancel_do_not_hide_a_violation(verify):
    assert verify(CONTRADICTION, "optimal", x=[1e8, 1e8], duals=[0, 0]).status == "failed"


def test_tiny_costs_do_not_make_every_point_optimal(verify):
    problem = lp.LinearProgram([-1e-9], [[1]], row_upper=5)
    assert verify(problem, "optimal", x=[0], duals=[0]).status == "failed"
    assert verify(problem, "optimal", x=[5], duals=[-1e-9]).status == "optimal"


def test_rounding_error_is_not_multiplied_by_a_distant_bound(verify, workshop):
    problem = attrs.evolve(workshop, upper=1e15)
    assert verify(problem, "optimal", x=[3, 1.5], duals=[0.75 - 1e-14, 0.5]).status == "optimal"


@pytest.mark.parametrize(
    ("ray", "status"),
    [([2, -2], "infeasible"), *((ray, "failed") for ray in ([-1, 1], [1, -0.9], [0, 0], None))],
)
def test_infeasibility_needs_a_ray_that_gives_a_contradiction(verify, ray, status):
    assert verify(CONTRADICTION, "infeasible", ray=ray).status == status


def test_rows_that_just_meet_are_not_infeasible(verify):
    touching = attrs.evolve(CONTRADICTION, row_upper=[np.inf, 1])
    assert verify(touching, "infeasible", ray=[1, -1]).status == "failed"


@pytest.mark.parametrize(
    ("x", "ray", "status"),
    [
        ([0, 0], [1, 1], "unbounded"),
        ([5, 0], [1, 1], "failed"),
        ([0, 0], [1, 0.999], "failed"),
        ([0, 0], [0, 1], "failed"),
        ([0, 0], [-1, -1], "failed"),
        (None, [1, 1], "failed"),
    ],
)
def test_unboundedness_needs_a_feasible_point_and_an_improving_ray(verify, x, ray, status):
    assert verify(OPEN_ENDED, "unbounded", x=x, ray=ray).status == status


def test_a_solve_that_stopped_keeps_no_values(workshop):
    solution = lp.verify(workshop, lp.Solution("time_limit", **OPTIMUM, objective=28))
    assert (solution.status, solution.x, solution.objective) == ("time_limit", None, None)


def test_a_dense_matrix_is_never_copied():
    size = 1500
    A, ones = np.eye(size), np.ones(size)
    tracemalloc.start()
    problem = lp.LinearProgram(ones, A, row_lower=1)
    solution = lp.verify(problem, lp.Solution("optimal", x=ones, duals=ones))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert solution.objective == size
    assert peak < A.nbytes / 8
