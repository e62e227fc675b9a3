import pyomo.environ as pyo
import pytest
from pyomo.dae import ContinuousSet, DerivativeVar
from pyomo.gdp import Disjunction

import framework.lp.pyomo  # noqa: F401
from framework import InputError


def solve(model, **keywords):
    return pyo.SolverFactory("framework").solve(model, **keywords)


def blend(sense=pyo.maximize):
    """Each kind of row binds, one does not, `z` has a reduced cost and `fixed` is fixed."""
    m = pyo.ConcreteModel()
    m.x, m.y, m.w = pyo.Var(within=pyo.NonNegativeReals), pyo.Var(), pyo.Var()
    m.z, m.fixed = pyo.Var(bounds=(1, 4)), pyo.Var()
    m.fixed.fix(1)
    m.profit = pyo.Objective(expr=-sense * (5 * m.x + 4 * m.y - 3 * m.z - 2 * m.w + 7), sense=sense)
    m.wood = pyo.Constraint(expr=6 * m.x + 4 * m.y + m.z * m.fixed <= 25)
    m.labour = pyo.Constraint(expr=(-6, -m.x - 2 * m.y, 50))
    m.link = pyo.Constraint(expr=m.w - m.x == 1)
    m.least = pyo.Constraint(expr=m.x + m.y >= 1)
    m.dual, m.rc = (pyo.Suffix(direction=pyo.Suffix.IMPORT) for _ in range(2))
    return m


def results(m):
    of_variables = [value for v in (m.x, m.y, m.z, m.w) for value in (v.value, m.rc[v])]
    return of_variables + [m.dual[c] for c in (m.wood, m.labour, m.link, m.least)]


@pytest.mark.parametrize("sense", [pyo.maximize, pyo.minimize])
def test_values_and_duals_are_those_of_pyomos_own_interface_to_highs(sense):
    ours, theirs = blend(sense), blend(sense)
    assert pyo.SolverFactory("framework").available()
    pyo.assert_optimal_termination(solve(ours))
    pyo.SolverFactory("appsi_highs").solve(theirs)
    assert results(ours) == pytest.approx(results(theirs))
    assert ours.dual[ours.wood] == pytest.approx(-sense * 0.25)


def test_a_solution_can_be_loaded_later():
    m, expected = blend(), blend()
    solve(expected)
    found = solve(m, load_solutions=False)
    assert (m.x.value, found.problem.lower_bound) == (None, pytest.approx(expected.profit()))
    m.solutions.load_from(found)
    assert results(m) == pytest.approx(results(expected))


@pytest.mark.parametrize(
    ("change", "keywords", "condition"),
    [
        (lambda m: m.x.setlb(99) or m.y.setlb(0), {}, "infeasible"),
        (lambda m: m.add_component("never", pyo.Constraint(expr=m.fixed >= 2)), {}, "infeasible"),
        (lambda m: m.link.deactivate(), {}, "unbounded"),
        (lambda m: None, {"timelimit": 0}, "maxTimeLimit"),
        (lambda m: None, {"options_string": "kernel=soplex iteration_limit=0"}, "maxIterations"),
    ],
)
def test_without_an_optimum_there_is_a_status_and_nothing_is_loaded(change, keywords, condition):
    change(m := blend())
    assert solve(m, **keywords).solver.termination_condition == condition
    assert m.x.value is None


def test_a_model_needs_no_objective_and_a_fixed_variable_may_be_binary():
    m = blend()
    m.fixed.domain = pyo.Binary
    m.profit.deactivate()
    pyo.assert_optimal_termination(solve(m))
    assert m.w.value == pytest.approx(m.x.value + 1)


def test_the_rounding_error_of_fixed_variables_is_no_conflict():
    m = blend()
    m.fixed.fix(0.1)
    m.sum = pyo.Constraint(expr=3 * m.fixed == 0.3)
    pyo.assert_optimal_termination(solve(m))


def test_a_block_can_be_solved_by_itself():
    m = blend()
    m.part = pyo.Block()
    m.part.cost = pyo.Objective(expr=m.x + m.z)
    m.part.need = pyo.Constraint(expr=2 * m.x >= 5)
    solve(m.part)
    assert (m.x.value, m.z.value, m.y.value) == (2.5, 1, None)


def with_sos(m):
    m.pair = pyo.Var([1, 2], bounds=(0, 1))
    m.one = pyo.SOSConstraint(var=m.pair, sos=1)


def with_derivative(m):
    m.time = ContinuousSet(bounds=(0, 1))
    m.level = pyo.Var(m.time)
    m.rate = DerivativeVar(m.level)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda m: m.y.__setattr__("domain", pyo.Integers), "these variables are discrete: y"),
        (lambda m: m.fixed.unfix(), "wood is not linear"),
        (lambda m: m.profit.set_value(abs(m.x)), "profit is not linear"),
        (lambda m: m.add_component("more", pyo.Objective(expr=m.x)), "only one objective"),
        (lambda m: m.add_component("either", Disjunction(expr=[m.x == 0, m.y == 0])), "Disjunct"),
        (with_sos, "has an active SOSConstraint"),
        (with_derivative, "has an active DerivativeVar"),
    ],
)
def test_what_is_not_a_linear_program_is_refused(change, cause):
    change(m := blend())
    with pytest.raises(InputError, match=cause):
        solve(m)


def test_an_abstract_model_and_an_unknown_keyword_are_refused():
    with pytest.raises(InputError, match="an instance of an AbstractModel"):
        solve(pyo.AbstractModel())
    with pytest.raises(InputError, match="unknown keywords: kernel"):
        solve(blend(), kernel="clp", keepfiles=True)


def test_options_reach_the_kernel_and_those_of_one_solve_do_not_stay(capsys):
    solver = pyo.SolverFactory("framework")
    solver.options["kernel"] = "soplex"
    solver.solve(blend(), tee=True, options={"pricer": "steep"})
    assert "optimal, verified (soplex" in capsys.readouterr().out
    assert (solver.solution.options, dict(solver.options)) == (
        {"pricer": "steep"},
        {"kernel": "soplex"},
    )


@pytest.mark.parametrize("warm", [False, True])
def test_a_warm_start_outlasts_a_new_row(warm):
    m, solver = blend(), pyo.SolverFactory("framework")
    solver.solve(m)
    m.idle = pyo.Constraint(expr=m.x + m.z <= 99)
    solver.solve(m, warmstart=warm)
    assert (solver.solution.iterations == 0) == warm
