import cvxpy as cp
import numpy as np
import pytest

from framework.lp.cvxpy import FRAMEWORK

_rng = np.random.default_rng(0)
A, COSTS = _rng.normal(size=(9, 12)), _rng.normal(size=12)
B = A @ _rng.random(12)


def model(sense=cp.Minimize, costs=COSTS):
    x = cp.Variable(12, bounds=[-1, 3])
    rows = [A[:3] @ x == B[:3], A[3:6] @ x <= B[3:6], A[6:] @ x >= B[6:], cp.norm1(x) <= 9]
    return cp.Problem(sense(costs @ x + 7), rows)


@pytest.mark.parametrize("sense", [cp.Minimize, cp.Maximize])
def test_values_and_duals_are_those_of_cvxpys_own_solver(sense):
    ours, theirs = model(sense), model(sense)
    assert ours.solve(solver=FRAMEWORK()) == pytest.approx(theirs.solve(solver=cp.CLARABEL))
    assert (ours.status, ours.solution.opt_val) == (cp.OPTIMAL, pytest.approx(theirs.value))
    assert ours.variables()[0].value == pytest.approx(theirs.variables()[0].value, abs=1e-5)
    for our_row, their_row in zip(ours.constraints, theirs.constraints, strict=True):
        assert our_row.dual_value == pytest.approx(their_row.dual_value, abs=1e-5)
        assert np.any(our_row.dual_value)


def test_an_infeasible_problem_has_its_certificate_in_the_duals():
    x = cp.Variable()
    problem = cp.Problem(cp.Minimize(x), [x >= 2, 2 * x <= 1])
    assert (problem.solve(solver=FRAMEWORK()), problem.status) == (np.inf, cp.INFEASIBLE)
    assert [row.dual_value for row in problem.constraints] == pytest.approx([1, 0.5])


def test_a_problem_needs_no_constraints():
    x = cp.Variable(nonneg=True)
    assert cp.Problem(cp.Minimize(x + 1)).solve(solver=FRAMEWORK()) == 1
    endless = cp.Problem(cp.Maximize(x))
    assert (endless.solve(solver=FRAMEWORK()), endless.status) == (np.inf, cp.UNBOUNDED)


@pytest.mark.parametrize(
    ("objective", "cause"),
    [
        (cp.Variable(integer=True), "mixed-integer"),
        (cp.sum_squares(cp.Variable(2)), "continuous linear programs only"),
        (cp.norm2(cp.Variable(2)), "continuous linear programs only"),
    ],
)
def test_what_is_not_a_linear_program_is_refused(objective, cause):
    with pytest.raises(cp.SolverError, match=cause):
        cp.Problem(cp.Minimize(objective)).solve(solver=FRAMEWORK())


def test_options_reach_the_kernel_and_a_limit_is_an_error():
    problem = model()
    problem.solve(solver=FRAMEWORK(kernel="soplex", method="primal"), pricer="steep")
    assert problem.solver_stats.extra_stats.options == {"method": "primal", "pricer": "steep"}
    with pytest.raises(cp.SolverError, match="no answer: time_limit"):
        problem.solve(solver=FRAMEWORK(), time_limit=0)


@pytest.mark.parametrize("warm", [False, True])
def test_a_new_value_of_a_parameter_starts_from_the_last_basis(warm):
    costs = cp.Parameter(12, value=COSTS)
    problem = model(costs=costs)
    first = problem.solve(solver=FRAMEWORK())
    costs.value = 2 * COSTS
    assert problem.solve(solver=FRAMEWORK(), warm_start=warm) == pytest.approx(2 * first - 7)
    assert (problem.solver_stats.num_iters == 0) == warm
