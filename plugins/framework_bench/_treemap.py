"""`framework bench treemap`: the compiled path against the plain one, and the published run."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from framework import Context, FrameworkError, describe, terminal
from framework_bench._report import print_table

if TYPE_CHECKING:
    from framework.layout import Blueprint

_POPULATION = 500
_AGREEMENT = 1e-4


def treemap(
    seconds: Annotated[float, typer.Option(min=0.01, max=600, help="To time each path for.")] = 2.0,
    cold: Annotated[bool, typer.Option("--cold", help="Also time the first compilation.")] = False,
) -> None:
    """Evolutionary Treemap on the medium office: candidates a second, whole runs and memory."""
    blueprint = _medium_office()
    with terminal() as context:
        context.report("Running the published search; the first run may have to compile")
        # These come first, because a child's peak memory starts from its parent's.
        runs = _whole_runs(blueprint, cold)
        rates, agreeing, compared = _rates(blueprint, seconds, context)
    print_table(
        ["Path", "Candidates a second", "Times plain"],
        [[path, rate, rate / rates["plain"]] for path, rate in rates.items()],
    )
    print(f"\nThe two paths agree on {agreeing} of {compared} candidates.\n")
    print_table(["`framework run`, 500 x 10", "Seconds", "Peak memory (MB)"], runs)


def _medium_office() -> Blueprint:
    """That of configs/medium-office.yaml, in metres."""
    from framework.layout import Adjacency, Blueprint, Boundary, Corridor, Room

    def room(name: str, length: float, width: float, **options: Any) -> Room:
        return Room(name, foot * length, foot * width, **options)

    foot = 0.3048
    return Blueprint(
        boundary=Boundary(48 * foot, 32 * foot),
        corridor=Corridor(3.5 * foot),
        rooms=(
            room("Reception", 12, 10, through=True),
            room("Office", 10, 7, quantity=4),
            room("Large Office", 10, 10, quantity=2),
            room("Conference Room", 14, 10, quantity=2),
            room("Lunch Room", 13, 10),
            room("Kitchen", 10, 7, via=("Lunch Room",)),
            room("Bathroom", 10, 7),
            room("Server Room", 6, 6),
        ),
        adjacencies=(
            Adjacency(("Kitchen", "Lunch Room")),
            Adjacency(("Reception", "Bathroom")),
            Adjacency(("Conference Room", "Bathroom")),
        ),
    )


def _rates(
    blueprint: Blueprint, seconds: float, context: Context
) -> tuple[dict[str, float], int, int]:
    """Candidates a second by path; how many costs agree; and how many were compared."""
    import numpy as np

    from framework.layout import KeyedGenerator, Objective, Strategy

    pipeline = Strategy.named("evolutionary-treemap").pipeline()
    parts = KeyedGenerator.named("rectified-treemap"), pipeline.optimizers, pipeline.cost
    objective = Objective(blueprint, *parts, context)
    keys = context.rng.random((_POPULATION, objective.size))
    compiled, plain = objective(keys), [objective.plain_cost(keys[0])]

    def cost_one_more() -> None:
        plain.append(objective.plain_cost(keys[len(plain) % _POPULATION]))

    rates = {"plain": _calls_a_second(cost_one_more, seconds)}
    for threads in sorted({1, context.threads}):
        threaded = Objective(blueprint, *parts, context.child(threads=threads))
        rate = _POPULATION * _calls_a_second(partial(threaded, keys), seconds)
        rates[f"compiled, {threads} thread{'s' * (threads > 1)}"] = rate
    agrees = np.abs(compiled[: len(plain)] - plain[:_POPULATION]) < _AGREEMENT
    return rates, int(agrees.sum()), len(agrees)


def _calls_a_second(function: Callable[[], object], seconds: float) -> float:
    started, calls = time.perf_counter(), 0
    while not calls or time.perf_counter() - started < seconds:
        function()
        calls += 1
    return calls / (time.perf_counter() - started)


def _whole_runs(blueprint: Blueprint, cold: bool) -> list[list[str | float | None]]:
    with tempfile.TemporaryDirectory() as folder:
        config = Path(folder, "job.json")
        job = {"blueprint": describe(blueprint), "strategy": "evolutionary-treemap"}
        config.write_text(json.dumps(job), encoding="utf-8")
        environment = {**os.environ, **({"NUMBA_CACHE_DIR": folder} if cold else {})}
        first, second = _timed_run(config, environment), _timed_run(config, environment)
    return [["with an empty cache", *first]] * cold + [["once compiled", *second]]


def _timed_run(config: Path, environment: dict[str, str]) -> tuple[float, float | None]:
    """The seconds and megabytes of one command, from start-up to the last drawing."""
    out = config.parent / "out"
    command = [sys.executable, "-m", "framework", "run", str(config), "--out", str(out)]
    started, megabytes = time.perf_counter(), None
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, env=environment) as process:
        if hasattr(os, "wait4"):
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    if process.returncode:
        raise FrameworkError(f"the run ended with exit code {process.returncode}")
    return time.perf_counter() - started, megabytes
