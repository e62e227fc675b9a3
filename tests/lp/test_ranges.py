import attrs
import highspy
import numpy as np
import pytest
from hypothesis import given

from dense_problems import mixed, with_singletons
from framework import Context, FrameworkError, InputError, lp
from framework.testing import linear_programs
from sparse_problems import highs_with
from support import shared

FAR = 1000


def with_cost(problem, column, cost):
    return attrs.evolve(problem, c=np.where(np.arange(problem.c.size) == column, cost, problem.c))


def with_rhs(problem, row, given, rhs):
    def moved(bounds):
        return np.where((np.arange(bounds.size) == row) & (bounds == given), rhs, bounds)

    return attrs.evolve(
        problem, row_lower=moved(problem.row_lower), row_upper=moved(problem.row_upper)
    )


def trials(problem, solution, beyond=0.0):
    """The problem at or beyond each end, and the objective that the old basis predicts for it."""
    ranges, (rows, columns) = lp.ranges(problem, solution), problem.shape

    def ends(pair, given):
        assert pair[0] - 1e-9 <= given <= pair[1] + 1e-9
        if beyond:
            return [end for end in pair + np.array([-beyond, beyond]) if np.isfinite(end)]
        return pair.clip(given - FAR, given + FAR)

    for j in range(columns):
        for cost in ends(ranges.costs[j], problem.c[j]):
            yield (
                with_cost(problem, j, cost),
                solution.objective + (cost - problem.c[j]) * solution.x[j],
            )
    for i in np.arange(rows)[np.isfinite(ranges.given_rhs)]:
        given = ranges.given_rhs[i]
        for rhs in ends(ranges.rhs[i], given):
            yield (
                with_rhs(problem, i, given, rhs),
                solution.objective + (rhs - given) * solution.duals[i],
            )


def assert_holds_at_the_ends(problem, solution):
    for changed, predicted in trials(problem, solution):
        # An end is often on the edge of infeasibility, so the judge needs an absolute tolerance.
        highs = highs_with(changed)
        highs.run()
        assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        assert highs.getObjectiveValue() + problem.constant == pytest.approx(predicted, abs=1e-6)


def test_the_workshop_has_its_textbook_ranges(workshop):
    ranges = lp.ranges(workshop)
    assert ranges.costs == pytest.approx(np.array([[2, 6], [10 / 3, 10]]))
    assert ranges.rhs == pytest.approx(np.array([[12, 36], [4, 12]]))
    assert ranges.given_rhs.tolist() == [24, 6]


def test_a_row_that_does_not_bind_may_move_as_far_as_its_activity():
    problem = lp.LinearProgram(
        [1], np.ones((4, 1)), [-np.inf, 1, -50, -np.inf], [9, np.inf, 4, np.inf], lower=3
    )
    assert lp.ranges(problem).rhs.tolist() == [
        [3, np.inf],
        [-np.inf, 3],
        [3, np.inf],
        [-np.inf, np.inf],
    ]


def test_a_problem_without_rows_has_ranges():
    ranges = lp.ranges(lp.LinearProgram([2, -1], upper=1))
    assert (ranges.costs.tolist(), ranges.rhs.shape) == ([[0, np.inf], [-np.inf, 0]], (0, 2))


@pytest.mark.parametrize("kernel", ["clp", "dictionary", "highs", "soplex"])
@given(known=linear_programs("optimal", "degenerate", max_rows=4, max_columns=4))
def test_solving_again_at_each_end_gives_the_predicted_objective(kernel, known):
    assert_holds_at_the_ends(known.problem, lp.solve(known.problem, kernel))


@pytest.mark.filterwarnings("error")
def test_the_dense_kernels_presolve_leads_back_to_a_basis_that_holds():
    optima = [
        (p, s)
        for p in map(with_singletons, range(24))
        if (s := lp.solve(p, "dictionary")).basis and s.duals is not None
    ]
    assert len(optima) >= 4
    for problem, solution in optima:
        assert_holds_at_the_ends(problem, solution)


@pytest.mark.parametrize("maximize", [False, True])
def test_beyond_each_end_the_prediction_fails(maximize):
    problem, _ = mixed(6, 9, seed=1)
    problem = attrs.evolve(problem, c=-problem.c if maximize else problem.c, maximize=maximize)
    beyond = list(trials(problem, lp.solve(problem), beyond=0.01))
    assert len(beyond) > 15
    for changed, predicted in beyond:
        assert lp.solve(changed).objective != pytest.approx(predicted, rel=1e-10)


def assert_agrees_with_highs(problem):
    """For a row that is basic, HiGHS ranges the activity instead of the bound."""
    highs, ours = highs_with(problem), lp.solve(problem, "clp")
    basis, ranges = highspy.HighsBasis(), lp.ranges(problem, ours)
    basis.col_status = [*map(highspy.HighsBasisStatus, ours.basis.columns.tolist())]
    basis.row_status = [*map(highspy.HighsBasisStatus, ours.basis.rows.tolist())]
    highs.setBasis(basis)
    highs.run()
    theirs, binds = highs.getRanging()[1], ours.basis.rows != lp.Basis.BASIC
    costs = np.c_[theirs.col_cost_dn.value_, theirs.col_cost_up.value_][: problem.c.size]
    rhs = np.c_[theirs.row_bound_dn.value_, theirs.row_bound_up.value_]
    np.testing.assert_allclose(ranges.costs, costs, rtol=1e-5, atol=1e-7)
    np.testing.assert_allclose(ranges.rhs[binds], rhs[binds], rtol=1e-5, atol=1e-7)


@pytest.mark.parametrize("seed", range(4))
def test_they_are_those_of_highs(seed):
    problem, _ = mixed(20, 30, seed)
    assert_agrees_with_highs(
        attrs.evolve(problem, c=-problem.c, maximize=True) if seed % 2 else problem
    )


@pytest.mark.parametrize(
    "name", ["afiro", "beaconfd", "boeing2", "capri", "e226", "forplan", "scfxm1"]
)
def test_they_are_those_of_highs_on_netlib(name):
    assert_agrees_with_highs(lp.read(shared(f"lp/netlib/{name}.mps.gz")))


@pytest.mark.slow
def test_a_basis_on_which_scipys_matching_stalls_is_ranged():
    problem = lp.read(shared("lp/netlib/maros-r7.mps.gz"))
    lowest, highest = lp.ranges(problem, lp.solve(problem, "highs", method="ipm")).costs.T
    assert ((lowest <= problem.c) & (problem.c <= highest)).all()


def test_they_do_not_depend_on_units(workshop):
    tiny = attrs.evolve(
        workshop, c=workshop.c * 1e-12, A=workshop.A * [[1e12], [1]], row_upper=[24e12, 6]
    )
    ranges, usual = lp.ranges(tiny), lp.ranges(workshop)
    assert ranges.costs * 1e12 == pytest.approx(usual.costs)
    assert ranges.rhs / [[1e12], [1]] == pytest.approx(usual.rhs)


@pytest.mark.parametrize("basis", [None, lp.Basis([0, 0], [1, 1])], ids=["none", "another"])
def test_an_optimum_without_its_basis_is_given_one(workshop, basis):
    bare = attrs.evolve(lp.solve(workshop), basis=basis)
    assert lp.ranges(workshop, bare).costs == pytest.approx(lp.ranges(workshop).costs)


def test_an_optimum_that_is_no_vertex_gets_a_warning():
    problem = lp.LinearProgram([1, 1], [[1, 1]], row_lower=2)
    with pytest.warns(UserWarning, match="another optimum's"):
        lp.ranges(problem, lp.Solution("optimal", np.ones(2), np.ones(1)))


def test_only_this_problems_optimum_has_ranges(workshop):
    with pytest.raises(InputError, match="status is 'infeasible', not 'optimal'"):
        lp.ranges(attrs.evolve(workshop, lower=10))
    with pytest.raises(InputError, match="solution: the problem is not shown to be optimal"):
        lp.ranges(attrs.evolve(workshop, c=[1, 9]), lp.solve(workshop))
    with pytest.raises(FrameworkError, match="time limit"):
        lp.ranges(workshop, lp.solve(workshop), Context(time_limit=0))
