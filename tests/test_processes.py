import importlib
import os
import subprocess
import sys
import textwrap
from contextlib import closing

import pytest

from framework import Context, FrameworkError, InputError, ProcessPool

pytestmark = pytest.mark.slow

TASKS = """
import os, time
from framework import InputError

class Fussy(Exception):
    def __init__(self, first, second):
        super().__init__(f"{first} and {second}")

def describe(context):
    return context.seed, context.threads, context.time_left

def linger(context):
    while not context.cancelled:
        context.report("Lingering", 0.5, preview=lambda: None)
        time.sleep(0.01)
    return os.getpid()

def hang(context):
    context.report("Hanging")
    time.sleep(600)

def refuse(context):
    raise InputError("too wide", ("rooms", 1))

def fuss(context):
    raise Fussy("this", "that")
"""


@pytest.fixture
def tasks(tmp_path, monkeypatch):
    (tmp_path / "pool_tasks.py").write_text(TASKS)
    monkeypatch.syspath_prepend(tmp_path)
    return importlib.import_module("pool_tasks")


@pytest.fixture
def pool(tasks):
    with closing(ProcessPool()) as pool:
        yield pool


def linger_once(pool, tasks):
    """The worker's process id, from a task that is cancelled at its first report."""
    context = Context(listener=lambda _: context.cancel())
    return pool.run(tasks.linger, context)


def test_a_task_gets_the_callers_seed_threads_and_time(pool, tasks):
    seed, threads, time_left = pool.run(tasks.describe, Context(7, threads=3, time_limit=900))
    assert (seed, threads) == (7, 3)
    assert 0 < time_left < 900


def test_a_cancelled_task_gives_its_value_and_its_worker_stays_warm(pool, tasks):
    assert linger_once(pool, tasks) == linger_once(pool, tasks) != os.getpid()


def test_a_watcher_that_raises_kills_the_task_and_the_pool_goes_on(pool, tasks):
    reports, watched = [], set()

    def watch(process_id):
        watched.add(process_id)
        if reports:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        pool.run(tasks.hang, Context(listener=reports.append), watch)
    assert linger_once(pool, tasks) not in watched


def test_errors_come_back_even_if_they_cannot_be_unpickled(pool, tasks):
    with pytest.raises(InputError, match=r"rooms\[1\]: too wide") as refusal:
        pool.run(tasks.refuse, Context())
    assert "in refuse" in str(refusal.value.__cause__)
    with pytest.raises(FrameworkError, match="Fussy: this and that"):
        pool.run(tasks.fuss, Context())


def test_a_task_that_is_cancelled_while_its_worker_prepares_never_starts(tasks):
    context = Context(listener=lambda _: context.cancel())
    with (
        closing(ProcessPool(tasks.hang, warm=1)) as pool,
        pytest.raises(FrameworkError, match="before it started"),
    ):
        pool.run(tasks.describe, context)


def test_a_script_may_send_its_own_functions_and_leave_a_pool_open(tmp_path):
    script = """
        import framework

        def seed_of(context):
            return context.seed

        if __name__ == "__main__":
            pool = framework.ProcessPool()
            print(pool.run(seed_of, framework.Context(5)))
    """
    (tmp_path / "script.py").write_text(textwrap.dedent(script))
    assert subprocess.check_output([sys.executable, tmp_path / "script.py"], timeout=120) == b"5\n"
