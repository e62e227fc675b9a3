import pickle

import attrs
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dense_problems import mixed
from framework import Context, InputError, Registry, hookimpl, lp
from framework.testing import linear_programs
from sparse_problems import with_column, with_row
from support import shared

pytestmark = pytest.mark.filterwarnings("error")

RACE = lp.LPKernel.named("multipath", paths=["clp", "highs"])
KERNELS = ("auto", "clp", "dictionary", "highs", "soplex", RACE)
PROBLEM, _ = mixed(60, 80)
_rng = np.random.default_rng(0)
_ROW, _COLUMN, _FACTORS = (
    _rng.uniform(-1, 1, 80),
    _rng.uniform(-1, 1, 60),
    _rng.uniform(0.9, 1.1, 80),
)
CHANGES = {
    "costs": lambda p, s: attrs.evolve(p, c=p.c * (1 + (_FACTORS - 1) / 20)),
    "bounds": lambda p, s: attrs.evolve(p, row_lower=p.row_lower - 0.1, upper=p.upper + 0.1),
    "a row": lambda p, s: with_row(p, _ROW, upper=_ROW @ s.x - 0.05),
    "a column": lambda p, s: with_column(p, _COLUMN, s.duals @ _COLUMN - 0.05, upper=1),
}


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("kernel", KERNELS)
def test_a_changed_problem_takes_a_fraction_of_the_iterations(kernel, change):
    first = lp.solve(PROBLEM, kernel)
    changed = CHANGES[change](PROBLEM, first)
    cold, warm = lp.solve(changed, kernel), lp.solve(changed, kernel, start=first)
    assert warm.objective == pytest.approx(cold.objective)
    assert warm.objective != pytest.approx(first.objective)
    assert warm.iterations < cold.iterations / 3


@pytest.mark.parametrize("first", ["clp", "dictionary", "highs", "soplex"])
def test_any_kernel_goes_on_from_any_others_basis(first):
    start = pickle.loads(pickle.dumps(lp.solve(PROBLEM, first)))
    assert [lp.solve(PROBLEM, kernel, start=start).iterations for kernel in KERNELS] == [0] * 6


def test_an_interior_point_gives_a_basis_and_takes_none():
    first = lp.solve(PROBLEM, "highs", method="ipm")
    assert lp.solve(PROBLEM, "clp", start=first).iterations == 0
    assert lp.solve(PROBLEM, "highs", method="ipm", start=first).iterations == first.iterations


@pytest.mark.parametrize("kernel", ["clp", "dictionary", "highs", "soplex"])
@given(known=linear_programs(), seed=st.integers(0, 99))
def test_no_basis_however_poor_changes_the_answer(kernel, known, seed):
    rng, (rows, columns) = np.random.default_rng(seed), known.problem.shape
    statuses = rng.choice([lp.Basis.LOWER, lp.Basis.UPPER, lp.Basis.FREE], rows + columns)
    statuses[rng.permutation(rows + columns)[:rows]] = lp.Basis.BASIC
    solution = lp.solve(
        known.problem, kernel, start=lp.Basis(statuses[:columns], statuses[columns:])
    )
    assert (solution.status, solution.objective) == (
        known.status,
        pytest.approx(known.objective, abs=1e-9),
    )


def test_names_follow_rows_and_columns_that_have_moved():
    named = attrs.evolve(
        PROBLEM, row_names=[f"r{i}" for i in range(60)], column_names=[f"x{j}" for j in range(80)]
    )
    vectors = ("c", "lower", "upper", "row_lower", "row_upper", "row_names", "column_names")
    backwards = attrs.evolve(
        named, A=named.A[::-1, ::-1], **{key: getattr(named, key)[::-1] for key in vectors}
    )
    assert lp.solve(backwards, start=lp.solve(named)).iterations == 0


def test_an_infeasible_step_does_not_lose_the_way():
    first = lp.solve(PROBLEM, "highs")
    blocked = lp.solve(
        with_row(PROBLEM, PROBLEM.c, upper=first.objective - 0.1), "highs", start=first
    )
    freed = lp.solve(
        with_row(PROBLEM, PROBLEM.c, upper=first.objective + 1), "highs", start=blocked
    )
    assert (blocked.status, freed.objective) == ("infeasible", pytest.approx(first.objective))
    assert freed.iterations < first.iterations / 3


@pytest.mark.parametrize(
    ("start", "reason"),
    [
        (lambda p: lp.solve(PROBLEM), "it has 80 columns, and the problem has only 2"),
        (lambda p: lp.solve(attrs.evolve(p, row_names=["wood", "glue"])), "no row 'glue'"),
        (lambda p: lp.Solution("time_limit"), "no basis, and its status is 'time_limit'"),
        (lambda p: lp.Basis([1, 1], [1, 1]), "one basic variable for each row"),
        (lambda p: lp.Basis([1, 1], [0, 7]), "one basic variable for each row"),
    ],
)
def test_a_start_that_does_not_fit_is_set_aside_with_a_warning(workshop, start, reason):
    with pytest.warns(UserWarning, match=reason) as heard:
        assert lp.solve(workshop, start=start(workshop)).objective == pytest.approx(28)
    assert heard[0].filename == __file__
    reports = []
    lp.solve(workshop, start=start(workshop), context=Context(listener=reports.append))
    assert [report.warning for report in reports if reason in report.message] == [True]


def test_a_start_must_be_a_solution(workshop):
    with pytest.raises(InputError, match=r"start: must be an lp\.Solution, not list"):
        lp.solve(workshop, start=[3, 1.5])


@attrs.frozen
class Plain(lp.LPKernel):
    """It knows nothing of bases, and has an option that happens to be called `start`."""

    name = "plain"
    start: str = "slack"

    def solve(self, problem, context):
        found = lp.solve(problem, "highs")
        return lp.Solution(found.status, found.x, found.duals, iterations=found.iterations)


def test_a_kernel_that_knows_nothing_of_bases_solves_afresh_and_its_point_is_a_start():
    first = lp.solve(PROBLEM, Plain())
    assert first.basis is None
    assert lp.solve(PROBLEM, Plain(), start=lp.solve(PROBLEM)).iterations == first.iterations
    assert lp.solve(PROBLEM, start=first).iterations == 0


def test_a_kernels_own_option_called_start_still_reaches_it(workshop, monkeypatch):
    class Plugin:
        @hookimpl
        def register_kernels(self):
            return [Plain]

    registry = Registry(Plugin())
    monkeypatch.setattr(Registry, "installed", lambda: registry)
    assert lp.solve(workshop, "plain", start="crash").options == {"start": "crash"}


def test_a_kernel_that_fails_from_the_start_solves_afresh(workshop):
    class Stumbles(Plain):
        def solve_from(self, problem, basis, context):
            return lp.Solution("failed", iterations=100)

    cold, warm = (
        lp.solve(workshop, Stumbles()),
        lp.solve(workshop, Stumbles(), start=lp.solve(workshop)),
    )
    assert (warm.objective, warm.iterations) == (pytest.approx(28), cold.iterations + 100)


@pytest.mark.parametrize("name", ["clp", "dictionary", "highs", "soplex"])
def test_the_iteration_limit_holds_from_a_start(name):
    start = lp.solve(attrs.evolve(PROBLEM, c=np.zeros(80)))
    solution = lp.solve(PROBLEM, name, start=start, iteration_limit=3)
    assert (solution.status, solution.iterations) == ("iteration_limit", 3)


@pytest.mark.parametrize("kernel", ["auto", "clp", "highs"])
def test_a_netlib_problem_with_other_costs_takes_under_a_tenth(kernel):
    problem = lp.read(shared("lp/netlib/ship08s.mps.gz"))
    factors = np.random.default_rng(0).uniform(0.999, 1.001, problem.c.size)
    changed = attrs.evolve(problem, c=problem.c * factors)
    warm = lp.solve(changed, kernel, start=lp.solve(problem, kernel))
    cold = lp.solve(changed, kernel)
    assert warm.objective == pytest.approx(cold.objective)
    assert warm.iterations < cold.iterations / 10
