"""What every bundled sparse kernel must do, in each of its configurations."""

import functools
import json
import os
import threading

import numpy as np
import pytest
from hypothesis import given

from framework import Context, lp, structure
from framework.testing import linear_programs, parametrize_with_checks
from support import shared

PRICERS = ("auto", "parmult", "devex", "quicksteep", "steep")
SOLVERS = [
    *({"soplex": {"pricer": p, "method": m}} for p in PRICERS for m in ("dual", "primal")),
    {"soplex": {"presolve": False}},
    *({"highs": {"method": method}} for method in ("dual", "primal", "ipm")),
    {"highs": {"presolve": False}},
    *({"clp": {"method": method}} for method in ("auto", "dual", "primal")),
    {"clp": {"presolve": False}},
    {"highs": {"presolve": "light", "scaling": "largest", "edge_weights": "devex"}},
]
QUICK_NETLIB = (
    *("afiro", "agg", "boeing2", "capri", "e226", "etamacro", "forplan", "pilot4", "ship08s"),
    *("bgetam", "galenet", "gas11", "klein1", "woodinfe"),
)


def each(configs):
    kernels = [structure(config, lp.LPKernel) for config in configs]
    return pytest.mark.parametrize("kernel", kernels, ids=map(str, configs))


def near(objective):
    return None if objective is None else pytest.approx(objective, rel=1e-6, abs=1e-6)


@functools.cache
def netlib():
    """The quick subset, or with FRAMEWORK_TEST_NETLIB=all every problem."""
    folder = shared("lp/netlib")
    expected = json.loads((folder / "expected.json").read_text())
    everything = os.environ.get("FRAMEWORK_TEST_NETLIB") == "all"
    names = expected if everything else [f"{name}.mps.gz" for name in QUICK_NETLIB]
    return [(name, lp.read(folder / name), expected[name]) for name in names]


@pytest.fixture(scope="module")
def laborious():
    rng = np.random.default_rng(0)
    A = rng.uniform(-1, 1, (700, 700))
    A[0] = 1
    return lp.LinearProgram(-rng.random(700), A, row_upper=[700, *rng.uniform(1, 2, 699)])


@parametrize_with_checks(map(lp.LPKernel.named, ("auto", "clp", "highs", "multipath", "soplex")))
def test_conformance(component, check):
    check(component)


@each([*SOLVERS, "auto", "multipath"])
@given(known=linear_programs(max_rows=8, max_columns=8))
def test_generated_programs_get_their_known_answers(kernel, known):
    solution = lp.solve(known.problem, kernel)
    assert solution.status == known.status, solution.message
    assert solution.objective == near(known.objective)


@each(
    [
        "auto",
        "clp",
        "highs",
        {"highs": {"method": "ipm"}},
        *({"soplex": {"pricer": p}} for p in PRICERS),
    ]
)
def test_netlib(kernel):
    for name, problem, expected in netlib():
        solution = lp.solve(problem, kernel, time_limit=60)
        if solution.is_answer or kernel.name == "auto" or name.split(".")[0] in QUICK_NETLIB:
            assert solution.status == expected["status"], (name, solution.message)
            assert solution.objective == near(expected.get("objective")), name


@each(["clp", "soplex", "highs", {"highs": {"method": "ipm"}}, "multipath"])
def test_a_long_solve_ends_at_the_time_limit_or_when_cancelled(kernel, laborious):
    assert lp.solve(laborious, kernel, time_limit=0.05).status == "time_limit"
    context = Context()
    timer = threading.Timer(0.15, context.cancel)
    timer.start()
    assert lp.solve(laborious, kernel, context=context).status == "cancelled"
    timer.join()


@pytest.mark.parametrize("name", ["clp", "highs", "soplex"])
def test_a_solve_ends_at_the_iteration_limit(name, laborious):
    solution = lp.solve(laborious, name, iteration_limit=5, presolve=False)
    assert (solution.status, solution.iterations) == ("iteration_limit", 5)


@pytest.mark.parametrize("name", ["clp", "highs", "soplex"])
def test_an_optimum_within_the_solvers_tolerance_but_not_ours_is_refined(name):
    problem = lp.LinearProgram([1, -5e-8], [[1, 0], [1, 1]], row_lower=1, upper=1e6)
    solution = lp.solve(problem, name, presolve=False)
    assert solution.objective == pytest.approx(0.95)
