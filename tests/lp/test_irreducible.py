import attrs
import highspy
import numpy as np
import pytest
from hypothesis import given
from scipy import sparse

from dense_problems import mixed
from framework import Context, FrameworkError, InputError, lp
from framework.lp._inverse import inverse_of
from framework.lp._subsystem import Subsystem
from framework.testing import linear_programs
from sparse_problems import asking_too_much, highs_with, with_row
from support import shared


def is_feasible(problem, members):
    """By HiGHS alone, with only these bounds of the problem."""
    sizes = {"": problem.shape[1], "row_": problem.shape[0]}
    bounds = {
        f"{kind}{side}": np.full(size, absent)
        for kind, size in sizes.items()
        for side, absent in (("lower", -np.inf), ("upper", np.inf))
    }
    for key, index in members:
        bounds[key][index] = getattr(problem, key)[index]
    highs = highs_with(attrs.evolve(problem, c=0 * problem.c, **bounds))
    highs.run()
    return highs.getModelStatus() == highspy.HighsModelStatus.kOptimal


def assert_irreducible(problem, conflict):
    def index(names, name):
        return names.index(name) if names else int(name[1:])

    members = [
        (f"row_{side}", index(problem.row_names, name)) for name, side in conflict.rows.items()
    ]
    members += [(side, index(problem.column_names, name)) for name, side in conflict.bounds.items()]
    assert not is_feasible(problem, members)
    for member in members:
        assert is_feasible(problem, set(members) - {member}), member
    assert lp.solve(conflict.problem).status == "infeasible"


def test_it_names_the_rows_and_bounds_and_their_sides(workshop):
    conflict = lp.conflict(attrs.evolve(workshop, lower=[0, 3.5]))
    assert (conflict.rows, conflict.bounds) == (
        {"labour": "upper"},
        {"chairs": "lower", "tables": "lower"},
    )
    assert (conflict.problem.row_upper.tolist(), conflict.problem.lower.tolist()) == ([6], [0, 3.5])


@pytest.mark.parametrize(
    ("change", "rows", "bounds"),
    [
        ({"lower": [0, 2], "upper": [9, 1]}, {}, {"tables": "both"}),
        ({"row_lower": [30, 0]}, {"wood": "both"}, {}),
        ({"A": [[0, 0], [1, 2]], "row_lower": [1, 0]}, {"wood": "lower"}, {}),
        ({"A": [[0, 0], [1, 2]], "row_lower": [30, 0]}, {"wood": "lower"}, {}),
    ],
)
def test_crossed_bounds_and_an_empty_row_are_conflicts_by_themselves(
    workshop, change, rows, bounds
):
    conflict = lp.conflict(attrs.evolve(workshop, **change))
    assert (conflict.rows, conflict.bounds) == (rows, bounds)


@given(linear_programs("infeasible"))
def test_no_member_can_be_spared(known):
    assert_irreducible(known.problem, lp.conflict(known.problem))


@pytest.mark.parametrize("without", [None, "extreme", "doubtful_members"])
def test_a_proof_that_blends_several_conflicts_is_cut_down_to_one(without, monkeypatch):
    shortcuts = {"extreme": lambda self, _: None, "doubtful_members": lambda self, _: self.members}
    if without:
        monkeypatch.setattr(Subsystem, without, shortcuts[without])
    problem = asking_too_much(mixed(5, 7)[0])
    ray = lp.solve(problem).ray
    twice = with_row(problem, 2 * problem.c, upper=2 * problem.row_upper[-1])
    blend = lp.Solution("infeasible", ray=np.append(ray, ray[-1] / 4) / ([1] * 5 + [2, 1]))
    conflict = lp.conflict(twice, blend)
    assert len({"r5", "r6"} & conflict.rows.keys()) == 1
    assert_irreducible(twice, conflict)


@pytest.mark.parametrize("name", ["bgetam", "galenet", "klein1", "woodinfe", "afiro", "boeing2"])
def test_netlib(name):
    problem = lp.read(shared(f"lp/netlib/{name}.mps.gz"))
    if lp.solve(problem).status == "optimal":
        problem = asking_too_much(problem)
    assert_irreducible(problem, lp.conflict(problem))


def test_a_bound_of_very_little_weight_is_kept_if_it_is_needed():
    A = [[1, 1, 0], [0, -1, 1], [1, 5e-10, 1]]
    problem = lp.LinearProgram(
        [0, 0, 0], A, [1, 0, -np.inf], [np.inf, np.inf, 0], [-np.inf, 0, -np.inf]
    )
    conflict = lp.conflict(problem)
    assert (len(conflict.rows), conflict.bounds) == (3, {"x1": "lower"})


def test_more_members_than_columns_can_bear_do_not_crash_the_factorisation():
    rng = np.random.default_rng(0)
    for rows in range(50, 90):
        G = sparse.csr_array((rng.random((rows, 40)) < 0.08) * rng.choice([-1.0, 1.0], (rows, 40)))
        assert inverse_of(sparse.block_array([[sparse.eye_array(40), G.T], [G, None]])) is None


def test_only_an_infeasible_problem_has_a_conflict(workshop):
    with pytest.raises(InputError, match="status is 'optimal', not 'infeasible'"):
        lp.conflict(workshop)
    clash = attrs.evolve(workshop, lower=10)
    with pytest.raises(InputError, match="solution: the problem is not shown to be infeasible"):
        lp.conflict(workshop, lp.solve(clash))
    with pytest.raises(FrameworkError, match="time limit"):
        lp.conflict(clash, context=Context(time_limit=0))
