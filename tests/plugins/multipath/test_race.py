import gc
import threading

import attrs
import numpy as np
import psutil
import pytest
from scipy import sparse

from framework import Context, InputError, lp

PROBLEM = lp.LinearProgram([1, 2], [[1, 1]], row_lower=1)
RIGHT = lp.Solution("optimal", x=[1, 0], duals=[1])
WRONG = lp.Solution("optimal", x=[0, 1], duals=[1])


@attrs.frozen
class Scripted(lp.LPKernel):
    name = "scripted"
    script: object

    def solve(self, problem, context):
        return self.script(context)


def race(*scripts, **settings):
    return lp.solve(PROBLEM, "multipath", paths=[Scripted(s) for s in scripts], **settings)


def never_finishes(context):
    cancelled = threading.Event()
    with context.on_cancel(cancelled.set):
        while not context.should_stop:
            cancelled.wait(0.01)
    return lp.Solution.stopped(context)


def outlasting(threads):
    """The threads beyond these that do not end."""
    others = set(threading.enumerate()) - threads
    for thread in others:
        thread.join(30)
    return [thread for thread in others if thread.is_alive()]


def crashes(context):
    raise ZeroDivisionError("no pivot")


def test_the_winner_cancels_the_others_and_their_threads_end():
    start, endings, threads = threading.Barrier(3), [], set(threading.enumerate())

    def loses(context):
        start.wait()
        endings.append(never_finishes(context))
        return endings[-1]

    def wins(context):
        start.wait()
        return RIGHT

    context = Context(time_limit=30)
    assert race(loses, wins, loses, context=context).objective == 1
    assert outlasting(threads) == []
    assert [ending.status for ending in endings] == ["cancelled", "cancelled"]
    assert not context.cancelled


@pytest.mark.parametrize(
    ("rival", "time_limit", "status"),
    [(lambda _: RIGHT, None, "optimal"), (never_finishes, 0.05, "time_limit")],
)
def test_a_path_that_ignores_its_cancellation_is_not_waited_for(rival, time_limit, status):
    start, released, ended = threading.Barrier(2), threading.Event(), []

    def deaf(context):
        start.wait()
        ended.append(released.wait(30))
        return WRONG

    solution = race(deaf, lambda context: (start.wait(), rival(context))[1], time_limit=time_limit)
    assert (solution.status, ended) == (status, [])
    released.set()


def test_paths_that_are_wrong_or_crash_only_drop_out():
    def slow_but_right(context):
        threading.Event().wait(0.1)
        return lp.Solution.stopped(context) if context.should_stop else RIGHT

    bad = (lambda _: WRONG, lambda _: lp.Solution("infeasible"), lambda _: None, crashes)
    assert race(*bad, slow_but_right).objective == 1


def test_when_every_path_fails_each_reason_is_given():
    solution = race(lambda _: WRONG, crashes)
    assert (solution.status, solution.kernel) == ("failed", "multipath")
    assert "objectives differ" in solution.message
    assert "no pivot" in solution.message


def test_the_time_limit_ends_every_path():
    assert race(never_finishes, never_finishes, crashes, time_limit=0.05).status == "time_limit"


def test_the_winner_is_named_through_nested_races():
    inner = {"multipath": {"paths": [{"soplex": {"pricer": "steep"}}]}}
    solution = lp.solve(PROBLEM, "multipath", paths=[inner, Scripted(never_finishes)])
    assert (solution.kernel, solution.options) == ("soplex", {"pricer": "steep"})


def test_the_number_of_paths_is_bounded():
    with pytest.raises(InputError, match="at most 64"):
        lp.solve(PROBLEM, "multipath", paths=["highs"] * 65)


@pytest.mark.slow
def test_a_thousand_races_leak_neither_threads_nor_memory():
    rng, process = np.random.default_rng(0), psutil.Process()
    A = sparse.random_array((20, 30), density=0.3, rng=rng) + sparse.eye_array(20, 30)
    problem = lp.LinearProgram(rng.random(30), A, row_lower=1)
    kernel = lp.LPKernel.named("multipath", paths=["clp", "highs", "soplex"])
    threads = set(threading.enumerate())

    def after(races):
        assert all(lp.solve(problem, kernel).status == "optimal" for _ in range(races))
        assert outlasting(threads) == []
        gc.collect()
        return threading.active_count(), process.num_threads(), process.memory_info().rss

    before, later = after(150), after(1000)
    assert later[0] == before[0]
    assert later[1] <= before[1] + 2  # the system may still be clearing up the last race's
    assert later[2] - before[2] < 4 * 2**20  # one solver left behind in each race takes over 50 MiB
