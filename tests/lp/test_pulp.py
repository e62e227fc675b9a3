import pulp
import pytest

from framework import InputError
from framework.lp.pulp import FRAMEWORK

QUIET = FRAMEWORK(msg=False)


def blend(sense=pulp.LpMaximize, **y_options):
    """Each kind of row binds, one does not, and `z` has a reduced cost."""
    model = pulp.LpProblem("blend", sense)
    x, y = model.add_variable("x", 0), model.add_variable("y", **y_options)
    z, w = model.add_variable("z", 1, 4), model.add_variable("w", 0)
    model += -sense * (5 * x + 4 * y - 3 * z - 2 * w + 7)
    model += 6 * x + 4 * y + z <= 25, "wood"
    model += -x - 2 * y >= -6, "labour"
    model += w - x == 1
    model += x + y >= 1, "least"
    return model


def results(model):
    of_variables = [value for v in model.variables() for value in (v.varValue, v.dj)]
    return of_variables + [value for c in model.constraints() for value in (c.pi, c.slack)]


@pytest.mark.filterwarnings("ignore:PULP_CBC_CMD")
@pytest.mark.parametrize("sense", [pulp.LpMaximize, pulp.LpMinimize])
def test_values_duals_and_slacks_are_those_of_pulps_own_solver(sense):
    ours, theirs = blend(sense), blend(sense)
    assert ours.solve(QUIET) == theirs.solve(pulp.PULP_CBC_CMD(msg=False)) == pulp.LpStatusOptimal
    assert ours.sol_status == pulp.LpSolutionOptimal
    assert results(ours) == pytest.approx(results(theirs), abs=1e-6)
    assert ours.solverModel.objective == pytest.approx(pulp.value(theirs.objective))
    assert ours.get_constraint_by_name("wood").pi == pytest.approx(-sense * 0.25)


def test_without_an_optimum_there_is_a_status_and_no_stale_value():
    model = blend()
    model.solve(QUIET)
    model += model.variablesDict()["x"] <= -1
    assert pulp.LpStatus[model.solve(QUIET)] == "Infeasible"
    assert set(results(model)) == {None}
    assert pulp.LpStatus[blend().solve(FRAMEWORK(msg=False, timeLimit=0))] == "Not Solved"
    endless = pulp.LpProblem("endless", pulp.LpMaximize)
    endless += endless.add_variable("x", 0)
    assert pulp.LpStatus[endless.solve(QUIET)] == "Unbounded"


def test_a_model_needs_no_objective():
    model = pulp.LpProblem("any")
    x = model.add_variable("x")
    model += 2 * x == 3
    assert (model.solve(QUIET), x.value()) == (pulp.LpStatusOptimal, 1.5)


def test_an_integer_model_is_refused_unless_its_relaxation_is_asked_for():
    model = blend(cat=pulp.LpInteger)
    with pytest.raises(
        pulp.PulpSolverError, match="these variables are integer: y; with mip=False"
    ):
        model.solve(QUIET)
    model.solve(FRAMEWORK(mip=False, msg=False))
    assert model.variablesDict()["y"].value() == pytest.approx(1.5)


def test_a_special_ordered_set_is_refused():
    model = blend()
    model.sos1["one"] = {variable: weight for weight, variable in enumerate(model.variables())}
    with pytest.raises(pulp.PulpSolverError, match="special ordered sets"):
        model.solve(QUIET)


def test_options_reach_the_kernel_and_the_log_names_it(capsys):
    model = blend()
    model.solve(FRAMEWORK(kernel="soplex", pricer="steep").copy())
    assert model.solverModel.options == {"pricer": "steep"}
    assert "optimal, verified (soplex" in capsys.readouterr().out
    with pytest.raises(InputError, match="gapRel"):
        model.solve(FRAMEWORK(gapRel=0.1))


@pytest.mark.parametrize("warm", [False, True])
def test_a_warm_start_outlasts_a_new_variable_and_row(warm):
    model = blend()
    model.solve(QUIET)
    model += model.add_variable("a", 0) + model.variablesDict()["x"] <= 9
    model.solve(FRAMEWORK(msg=False, warmStart=warm))
    assert (model.solverModel.iterations == 0) == warm
