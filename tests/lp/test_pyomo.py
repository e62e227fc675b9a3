import pyomo.environ as pyo
import pytest
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import TerminationCondition

import framework.lp.pyomo  # noqa: F401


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


@pytest.mark.parametrize("factory", [pyo.SolverFactory, SolverFactory], ids=["classic", "new"])
@pytest.mark.parametrize("sense", [pyo.maximize, pyo.minimize])
def test_values_and_duals_are_those_of_pyomos_own_interface_to_highs(factory, sense):
    ours, theirs = blend(sense), blend(sense)
    assert factory("framework").available()
    pyo.assert_optimal_termination(factory("framework").solve(ours))
    factory("highs").solve(theirs)
    assert results(ours) == pytest.approx(results(theirs))
    assert ours.dual[ours.wood] == pytest.approx(-sense * 0.25)


def test_a_solution_can_be_loaded_later():
    m, expected = blend(), blend()
    pyo.SolverFactory("framework").solve(expected)
    found = pyo.SolverFactory("framework").solve(m, load_solutions=False)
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
    ],
)
def test_the_classic_factory_gives_a_status_and_the_new_one_raises(change, keywords, condition):
    change(m := blend())
    assert (
        pyo.SolverFactory("framework").solve(m, **keywords).solver.termination_condition
        == condition
    )
    assert m.x.value is None
    with pytest.raises(util.NoOptimalSolutionError, match="found no optimum"):
        SolverFactory("framework").solve(m, time_limit=keywords.get("timelimit"))


def test_the_new_factory_gives_a_status_when_asked_to():
    m = blend()
    m.link.deactivate()
    solver = SolverFactory("framework", raise_exception_on_nonoptimal_result=False)
    assert (
        solver.solve(m, load_solutions=False).termination_condition
        == TerminationCondition.unbounded
    )
    with pytest.raises(util.NoFeasibleSolutionError):
        solver.solve(m)


def test_a_model_needs_no_objective_and_a_fixed_variable_may_be_binary():
    m = blend()
    m.fixed.domain = pyo.Binary
    m.profit.deactivate()
    pyo.assert_optimal_termination(pyo.SolverFactory("framework").solve(m))
    assert m.w.value == pytest.approx(m.x.value + 1)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda m: m.y.__setattr__("domain", pyo.Integers), "these variables are discrete: y"),
        (lambda m: m.fixed.unfix(), r"constraint \(wood\) contains nonlinear terms"),
        (lambda m: m.profit.set_value(m.x**2), r"objective \(profit\) contains nonlinear terms"),
        (lambda m: m.add_component("more", pyo.Objective(expr=m.x)), "only one objective"),
    ],
)
def test_what_is_not_a_linear_program_is_refused(change, cause):
    change(m := blend())
    with pytest.raises(util.IncompatibleModelError, match=cause):
        pyo.SolverFactory("framework").solve(m)


def test_options_reach_the_kernel_and_the_log_names_it(capsys):
    solver = pyo.SolverFactory("framework")
    solver.options["kernel"] = "soplex"
    solver.solve(blend(), tee=True, options={"pricer": "steep"})
    assert "optimal, verified (soplex" in capsys.readouterr().out


@pytest.mark.parametrize("warm", [False, True])
def test_a_warm_start_outlasts_a_new_row(warm, capsys):
    m, solver = blend(), pyo.SolverFactory("framework")
    solver.solve(m)
    m.idle = pyo.Constraint(expr=m.x + m.z <= 99)
    solver.solve(m, warmstart=warm, tee=True)
    assert (", 0 iterations" in capsys.readouterr().out) == warm
