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
    assert {key for key in theirs if not key.startswith("mip")} <= set(ours)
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
