import contextlib
import signal
import threading

import attrs
import numpy as np
import pytest
from hypothesis import given

from framework import Context, InputError, PluginError, Registry, hookimpl, lp
from framework.testing import linear_programs


@attrs.frozen
class Says(lp.LPKernel):
    name = "says"
    claim: object

    def solve(self, problem, context):
        return self.claim


@attrs.frozen
class WithoutRays(lp.LPKernel):
    """Like a presolver, it knows only that there is no optimum."""

    name = "without-rays"

    def solve(self, problem, context):
        solution = lp.solve(problem, "highs")
        return solution if solution.status == "optimal" else lp.Solution("infeasible")


def test_a_solution_names_its_kernel_and_options(workshop):
    solution = lp.solve(workshop, "soplex", pricer="steep")
    assert (solution.kernel, solution.options) == ("soplex", {"pricer": "steep"})
    assert solution.objective == pytest.approx(28)
    assert solution.duals == pytest.approx([0.75, 0.5])
    assert solution.seconds > 0


@pytest.mark.parametrize("status", ["optimal", "infeasible", "unbounded"])
def test_a_false_claim_is_never_an_answer(workshop, status):
    solution = lp.solve(workshop, Says(lp.Solution(status, [0, 0], [0, 0], [1, 1])))
    assert (solution.status, solution.kernel) == ("failed", "says")
    assert f"{status!r} did not pass verification" in solution.message


@given(linear_programs("infeasible", "unbounded"))
def test_a_verdict_without_a_ray_is_proved_or_corrected(known):
    solution = lp.solve(known.problem, WithoutRays())
    assert solution.status == known.status
    assert solution.ray.any()
    assert lp.verify(known.problem, solution).status == known.status


@pytest.mark.parametrize("claim", [None, lp.Solution("solved"), lp.Solution("optimal", x="many")])
def test_a_kernel_that_breaks_its_contract_is_named(workshop, claim):
    with pytest.raises(PluginError, match="kernel 'says'"):
        lp.solve(workshop, Says(claim))


@pytest.mark.parametrize(
    ("problem", "status", "objective"),
    [
        (lp.LinearProgram([1, -1, 0], lower=2, upper=5, constant=1), "optimal", -2),
        (lp.LinearProgram([1, 0], maximize=True), "unbounded", None),
        (lp.LinearProgram([], np.empty((1, 0)), row_lower=-1), "optimal", 0),
        (lp.LinearProgram([], np.empty((1, 0)), row_upper=-1), "infeasible", None),
        (lp.LinearProgram([1], [[1]], row_lower=2, row_upper=1), "infeasible", None),
    ],
)
def test_trivial_problems_never_reach_the_kernel(problem, status, objective):
    solution = lp.solve(problem, Says(None))
    assert (solution.status, solution.objective) == (status, objective)


def test_crossed_bounds_are_named(workshop):
    solution = lp.solve(attrs.evolve(workshop, upper=[5, -1]))
    assert solution.status == "infeasible"
    assert "'tables'" in solution.message


@pytest.mark.parametrize("kernel", ["highs", "soplex"])
def test_tiny_costs_are_solved_as_well_as_any(workshop, kernel):
    solution = lp.solve(attrs.evolve(workshop, c=workshop.c * 1e-12), kernel)
    assert solution.x == pytest.approx([3, 1.5])
    assert solution.duals * 1e12 == pytest.approx([0.75, 0.5])


def test_a_time_limit_cannot_extend_the_contexts(workshop):
    solution = lp.solve(workshop, time_limit=60, context=Context(time_limit=0))
    assert solution.status == "time_limit"


def test_ctrl_c_cancels_the_kernel_and_waits_for_it():
    stopped = threading.Event()

    class Waits(lp.LPKernel):
        def solve(self, problem, context):
            with context.on_cancel(stopped.set):
                signal.raise_signal(signal.SIGINT)
                stopped.wait(30)
            return lp.Solution.stopped(context)

    threads = threading.active_count()
    with pytest.raises(KeyboardInterrupt):
        lp.solve(lp.LinearProgram(np.ones(300), np.ones((300, 300))), Waits())
    assert stopped.is_set()
    assert threading.active_count() == threads


@pytest.mark.parametrize("by_signal", [True, False])
def test_a_kernel_that_ignores_ctrl_c_or_a_cancellation_is_left_behind(by_signal):
    released, ended = threading.Event(), []

    class Deaf(lp.LPKernel):
        def solve(self, problem, context):
            signal.raise_signal(signal.SIGINT) if by_signal else context.cancel()
            ended.append(released.wait(30))
            return lp.Solution.stopped(context)

    with pytest.raises(KeyboardInterrupt) if by_signal else contextlib.nullcontext():
        problem = lp.LinearProgram(np.ones(300), np.ones((300, 300)))
        assert lp.solve(problem, Deaf()).status == "cancelled"
    assert ended == []
    released.set()


def test_tolerances_reach_every_path_of_a_race(workshop):
    nearly = Says(lp.Solution("optimal", x=[3.0001, 1.5], duals=[0.75, 0.5]))
    race, loose = (
        lp.LPKernel.named("multipath", paths=[nearly] * 2),
        lp.Tolerances(primal=1e-4, gap=1e-4),
    )
    assert lp.solve(workshop, race).status == "failed"
    assert lp.solve(workshop, race, tolerances=loose).residuals.primal == pytest.approx(
        2.5e-5, 0.01
    )


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ({"kernel": "soplx"}, "did you mean 'soplex'"),
        ({"kernel": "soplex", "pricer": "bland"}, "serves the kernel dictionary, not soplex"),
        ({"kernel": "highs", "pricer": "steep"}, "not highs, which takes no pricer"),
        ({"kernel": "highs", "device": "numpy"}, "does not run on a device"),
        ({"pricer": "stepe"}, "unknown pricer 'stepe'; did you mean 'steep"),
        ({"pricer": "parmult", "device": "numpy"}, "does not serve"),
        ({"kernel": Says(None), "pricer": "steep"}, "to the kernel itself"),
        ({"tolerances": 1e-6}, "tolerances: must be an lp.Tolerances"),
        ({"time_limit": -1}, "at least 0"),
    ],
)
def test_a_choice_that_cannot_work_says_why(workshop, choice, message):
    with pytest.raises(InputError, match=message):
        lp.solve(workshop, **choice)


@pytest.mark.parametrize(("kernel", "clashes"), [("soplex", True), ("another", False)])
def test_pricers_clash_only_within_a_kernel(kernel, clashes):
    class Devex(lp.Pricer):
        name = "devex"
        kernels = (kernel,)

    class Plugin:
        @hookimpl
        def register_pricers(self):
            return [Devex]

    assert (Devex not in Registry(Plugin()).components(lp.Pricer)) == clashes
