"""A plugin that ignores its time limit is named, and Ctrl-C ends it."""

import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import contextmanager

import pytest

from framework import Context, _watchdog, lp
from framework.layout import Cost, GenerationStrategy, Generator, NoValidPlanError, read_blueprint
from support import CONFIGS, install

FLAT = CONFIGS / "inputs/flat.csv"


@pytest.fixture
def listening(monkeypatch):
    """A context that is out of time, the warnings that it gets, and an event set by the first."""
    monkeypatch.setattr(_watchdog, "GRACE_SECONDS", 0.2)
    warnings, warned = [], threading.Event()

    def listen(progress):
        if "still running" in progress.message:
            warnings.append(progress.message)
            warned.set()

    return Context(time_limit=0.5, listener=listen), warnings, warned


def test_a_generator_is_named_and_not_the_cost_that_it_keeps_calling(listening):
    context, warnings, warned = listening

    class Brief(Cost):
        def terms(self, layout):
            time.sleep(0.01)
            return {}

    class Deaf(Generator):
        name = "deaf"

        def generate(self, blueprint, context):
            for _ in range(3000):
                if not warned.is_set():
                    Brief().terms(None)
            return ()

    with pytest.raises(NoValidPlanError):
        GenerationStrategy(generators=(Deaf(),)).run(read_blueprint(FLAT), context)

    assert warnings[0] == "generator 'deaf' is still running 0.2 s after the time limit"


def test_a_kernel_is_named_however_small_the_problem(listening):
    context, warnings, warned = listening

    class Deaf(lp.LPKernel):
        name = "deaf"

        def solve(self, problem, context):
            warned.wait(30)
            return lp.Solution.stopped(context)

    lp.solve(lp.LinearProgram([1], [[1]], 1), Deaf(), context=context.child(time_limit=0.5))

    assert warnings == ["kernel 'deaf' is still running 0.2 s after the time limit"]


def test_compiling_is_no_delay(listening):
    context, warnings, _ = listening

    class Compiling(lp.LPKernel):
        def solve(self, problem, context):
            with context.compiling("a kernel"):
                time.sleep(1.2)
            return lp.Solution.stopped(context)

    lp.solve(lp.LinearProgram([1], [[1]], 1), Compiling(), context=context)

    assert not warnings


DEAF = """
    import hashlib, sys, time
    from framework import hookimpl, layout, lp

    def sleep():
        time.sleep(600)

    def swallow():
        while True:
            try:
                time.sleep(600)
            except BaseException:
                pass

    def native():
        hashlib.pbkdf2_hmac("sha512", b"", b"", 2**31 - 1)

    def hang(self, *_):
        print("hanging", file=sys.stderr, flush=True)
        {how}()

    class DeafGenerator(layout.Generator):
        name, generate = "deaf", hang

    class DeafKernel(lp.LPKernel):
        name, solve = "deaf", hang

    @hookimpl
    def register_generators():
        return [DeafGenerator]

    @hookimpl
    def register_kernels():
        return [DeafKernel]
"""


@contextmanager
def running(folder, config, how="sleep"):
    (folder / "job.yaml").write_text(config)
    env = os.environ | install(folder, "deaf", DEAF.format(how=how))
    command = [sys.executable, "-m", "framework", "run", "job.yaml"]
    with subprocess.Popen(command, cwd=folder, env=env, stderr=subprocess.PIPE, text=True) as run:
        giving_up = threading.Timer(120, run.kill)
        giving_up.start()
        try:
            yield run
        finally:
            giving_up.cancel()
            run.kill()


def says(run, text):
    return any(text in line for line in run.stderr)


@pytest.mark.slow
@pytest.mark.parametrize("how", ["sleep", "swallow", "native"])
def test_one_ctrl_c_ends_a_generator_that_has_been_named(tmp_path, how):
    config = f"blueprint: {FLAT}\ngenerators: [deaf]\ntime_limit: 0.1"
    with running(tmp_path, config, how) as run:
        assert says(run, "generator 'deaf' is still running 2 s after the time limit")
        run.send_signal(signal.SIGINT)
        assert run.wait() == 130


@pytest.mark.slow
def test_with_no_time_limit_ctrl_c_is_answered_and_then_ends_it(tmp_path):
    with running(tmp_path, f"blueprint: {FLAT}\ngenerators: [deaf]") as run:
        assert says(run, "hanging")
        run.send_signal(signal.SIGINT)
        assert says(run, "Stopping.")
        assert says(run, "generator 'deaf' is still running 2 s after it was asked to stop")
        assert run.wait() == 130


@pytest.mark.slow
def test_a_kernel_that_loses_a_race_does_not_keep_the_command_alive(tmp_path):
    model = CONFIGS / "inputs/rebar.mps"
    config = f"model: {model}\nkernel: {{multipath: {{paths: [deaf, highs]}}}}"
    with running(tmp_path, config) as run:
        assert run.wait() == 0


@pytest.mark.slow
def test_a_batch_names_it_before_its_job_ends(tmp_path):
    config = f"blueprint: {FLAT}\ngenerators: [deaf]\ntime_limit: 0.1\nseed: [1, 2]\nworkers: 1"
    with running(tmp_path, config) as run:
        assert says(run, "generator 'deaf' is still running")
        run.send_signal(signal.SIGINT)
        assert run.wait() == 1
