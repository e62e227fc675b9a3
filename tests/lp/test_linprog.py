import inspect

import numpy as np
import pytest
from scipy import optimize, sparse

from framework import lp

SMALL = {"c": [-5, -4], "A_ub": [[6, 4], [1, 2]], "b_ub": [24, 6]}


def random_arguments(seed):
    rng = np.random.default_rng(seed)
    A, x = rng.normal(size=(9, 12)), rng.random(12)
    return {
        "c": rng.normal(size=12),
        "A_ub": A[:6],
        "b_ub": A[:6] @ x + rng.random(6),
        "A_eq": sparse.csr_matrix(A[6:]) if seed % 2 else A[6:].tolist(),
        "b_eq": A[6:] @ x,
        "bounds": [(None, None), (x[1], x[1]), (None, 2), *[(-1, 3)] * 9],
    }


def test_it_takes_scipys_arguments_in_scipys_order():
    ours, theirs = (inspect.signature(f).parameters for f in (lp.linprog, optimize.linprog))
    assert list(ours) == list(theirs)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("method", ["auto", "HiGHS", "highs-ds", "highs-ipm", "soplex"])
def test_every_field_is_what_scipy_returns(method, seed):
    arguments = random_arguments(seed)
    ours, theirs = lp.linprog(**arguments, method=method), optimize.linprog(**arguments)
    assert isinstance(ours, optimize.OptimizeResult)
    assert set(theirs) <= set(ours)
    for key in ("status", "success", "fun", "x", "slack", "con"):
        assert ours[key] == pytest.approx(theirs[key], abs=1e-7), key
    for key in ("ineqlin", "eqlin", "lower", "upper"):
        assert ours[key].residual == pytest.approx(theirs[key].residual, abs=1e-7), key
        assert ours[key].marginals == pytest.approx(theirs[key].marginals, abs=1e-7), key


@pytest.mark.parametrize(
    ("change", "status"),
    [
        ({"options": {"maxiter": 0, "presolve": False, "disp": False}}, 1),
        ({"options": {"time_limit": 0, "presolve": False}}, 1),
        ({"b_ub": [24, -6]}, 2),
        ({"bounds": (2, 1)}, 2),
        ({"bounds": (np.inf, np.inf)}, 2),
        ({"bounds": [(0, 1), (None, -np.inf)]}, 2),
        ({"A_ub": None, "b_ub": None}, 3),
    ],
)
def test_statuses_have_scipys_codes(change, status):
    for linprog in (lp.linprog, optimize.linprog):
        result = linprog(**SMALL | change)
        assert (result.status, result.success) == (status, False)
        assert (result.x, result.fun, result.ineqlin.marginals) == (None, None, None)


@pytest.mark.parametrize(
    "change",
    [
        {"bounds": None},
        {"bounds": []},
        {"bounds": [(0, 2)]},
        {"bounds": np.array([[0, 2], [1, np.inf]])},
        {"c": [[-5, -4]], "b_ub": [[24], [6]]},
        {"A_ub": [[1, 1]], "b_ub": 3},
        {"integrality": [0, 0]},
        {"options": {"simplex_dual_edge_weight_strategy": "steepest-devex"}},
    ],
)
def test_scipys_loose_spellings_are_accepted(change):
    assert lp.linprog(**SMALL | change).fun == pytest.approx(optimize.linprog(**SMALL | change).fun)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"c": []}, "c: "),
        ({"b_ub": [24]}, "A_ub: "),
        ({"b_ub": [24, None]}, "b_ub: "),
        ({"A_eq": [[1, 1]]}, "A_eq: "),
        ({"bounds": [(0, 1)] * 3}, "bounds: "),
        ({"method": "magic"}, "unknown kernel"),
        ({"integrality": 1}, "integer variables"),
    ],
)
def test_bad_arguments_raise_value_error(change, message):
    with pytest.raises(ValueError, match=message):
        lp.linprog(**SMALL | change)


def test_options_reach_the_kernel_and_unknown_ones_warn():
    with pytest.warns(optimize.OptimizeWarning, match="colour") as heard:
        result = lp.linprog(**SMALL, method="soplex", options={"pricer": "steep", "colour": "red"})
    assert result.solution.options == {"pricer": "steep"}
    assert heard[0].filename == __file__


def test_scipys_tolerances_are_those_of_verification(monkeypatch, recwarn):
    heard = []

    def solve(self, problem, context):
        heard.append(problem.tolerances)
        return lp.Solution("iteration_limit")

    monkeypatch.setattr(type(lp.LPKernel.named("highs")), "solve", solve)
    lp.linprog([1], [[1]], [1], method="highs", options={"primal_feasibility_tolerance": 1e-9})
    assert heard == [lp.Tolerances(primal=1e-9)]
    assert not recwarn


@pytest.mark.parametrize("change", [{"b_ub": "many"}, {"c": None}, {"A_ub": [["a", 1], [1, 2]]}])
def test_what_is_not_a_number_raises_scipys_type_error_and_our_value_error(change):
    for linprog, error in (
        (optimize.linprog, TypeError),
        (lp.linprog, TypeError),
        (lp.linprog, ValueError),
    ):
        with pytest.raises(error):
            linprog(**SMALL | change)


@pytest.mark.parametrize(
    "options",
    [
        *({key: -1} for key in ("maxiter", "disp", "presolve", "time_limit")),
        {"dual_feasibility_tolerance": -1},
        {"simplex_dual_edge_weight_strategy": "gentle"},
        {"bland": True},
    ],
    ids=str,
)
def test_a_bad_option_warns_and_is_left_at_its_default(options):
    for linprog in (optimize.linprog, lp.linprog):
        with pytest.warns(optimize.OptimizeWarning):
            assert linprog(**SMALL, method="highs", options=options).fun == pytest.approx(-21)


@pytest.mark.parametrize("method", ["clp", "dictionary", "soplex"])
def test_a_bad_value_warns_too_where_the_kernel_has_an_option_of_that_name(method):
    with pytest.warns(optimize.OptimizeWarning, match="presolve is 'light'"):
        assert lp.linprog(**SMALL, method=method, options={"presolve": "light"}).success


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("highs", {"maxiter": None, "mip_rel_gap": 0.1, "time_limit": np.inf}),
        (
            "highs-ds",
            {"maxiter": np.int64(2**31 - 1), "simplex_dual_edge_weight_strategy": "Devex"},
        ),
        ("highs", {"presolve": "light"}),
        ("clp", {"presolve": np.False_}),
        ("simplex", {"bland": True, "tol": 1e-9, "maxiter": 1e4}),
    ],
)
def test_what_scipy_takes_in_silence_gives_no_warning(method, options):
    assert lp.linprog(**SMALL, method=method, options=options).fun == pytest.approx(-21)


@pytest.mark.parametrize("method", ["highs-ds", "highs-ipm"])
def test_maxiter_limits_what_nit_counts(method):
    result = lp.linprog(**random_arguments(0), method=method, options={"maxiter": 2})
    assert (result.status, result.nit) == (1, 2)


def test_crossover_is_counted_apart():
    costs, A = np.zeros(40), np.random.default_rng(0).random((15, 40))
    result = lp.linprog(costs, A_eq=A, b_eq=A.sum(axis=1) / 2, bounds=(0, 1), method="highs-ipm")
    assert 0 < result.crossover_nit == result.solution.iterations - result.nit


def test_the_methods_that_scipy_relaxes_integers_for_do_so_here():
    with pytest.warns(optimize.OptimizeWarning, match="Ignoring integrality"):
        assert lp.linprog(**SMALL, method="highs-ds", integrality=1).x == pytest.approx([3, 1.5])


def test_revised_simplex_starts_at_x0_and_the_older_methods_call_back():
    heard = []
    result = lp.linprog(**SMALL, method="revised simplex", x0=[3, 1.5], callback=heard.append)
    assert (result.nit, [(state.fun, state.complete) for state in heard]) == (
        0,
        [(result.fun, True)],
    )
    with pytest.warns(optimize.OptimizeWarning, match="x0 is used only"):
        lp.linprog(**SMALL, x0=[3, 1.5])
    with pytest.raises(NotImplementedError):
        lp.linprog(**SMALL, method="highs", callback=heard.append)
