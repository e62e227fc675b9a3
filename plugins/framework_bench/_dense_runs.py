"""The problems and the timings of `framework bench dense`."""

from __future__ import annotations

import re
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from framework import Context, FrameworkError, InputError, Progress, Registry, lp

FAMILIES = ("A", "B")
BASELINE = "published, sequential"
SPARSE_SOLVERS = {"SoPlex": "soplex", "HiGHS": "highs"}

_ITERATIONS_SO_FAR = re.compile(r"([\d,]+) iterations")


class Contender(NamedTuple):
    label: str
    kernel: lp.LPKernel
    device: str = ""
    threads: int | None = None


class Solves(NamedTuple):
    family: str
    size: int
    solutions: dict[str, lp.Solution]


class Rates(NamedTuple):
    size: int
    seconds: dict[Contender, float]
    """For one iteration."""
    copy_seconds: float
    """For the host to copy a matrix of that size, on all threads."""


def generate(family: str, size: int) -> lp.LinearProgram:
    """Family A is a packing problem. Family B has mixed signs, and takes many more iterations."""
    rng = np.random.default_rng(0)
    if family == "A":
        A, b = rng.random((size, size)), rng.uniform(1, 2, size) * size / 4
        return lp.LinearProgram(-rng.uniform(1, 2, size), A, row_upper=b)
    A, b = rng.uniform(-1, 1, (size, size)), rng.uniform(1, 2, size)
    A[0], b[0] = 1, size
    return lp.LinearProgram(-rng.random(size), A, row_upper=b)


def choose_devices(names: list[str] | None) -> list[str]:
    """Those named, which must be here; or else all that are, less simulators and emulators."""
    if names:
        for name in names:
            lp.Device.named(name).hardware()
        return list(dict.fromkeys(names))
    found = []
    for cls in Registry.installed().components(lp.Device):
        with suppress(InputError):
            if not re.search("(?i)simulat|emulat", lp.Device.named(cls.name).hardware().name):
                found.append(cls.name)
    return found


def time_solves(
    family: str, size: int, devices: list[str], time_limit: float, context: Context
) -> Solves:
    problem, solutions = generate(family, size), {}
    for contender in (_baseline(), *(_default(device) for device in devices)):
        context.report(f"Family {family} at {size:,}: {contender.label}")
        _warm_up(problem, contender.device, context)
        solutions[contender.label] = _solve(problem, contender, context, time_limit=time_limit)
    # Each solver starts from the storage that it likes, so that none pays for a conversion.
    sparse = lp.LinearProgram(problem.c, problem.sparse_matrix(), row_upper=problem.row_upper)
    for label, name in SPARSE_SOLVERS.items():
        context.report(f"Family {family} at {size:,}: {label}")
        contender = Contender(label, lp.LPKernel.named(name))
        solutions[label] = _solve(sparse, contender, context, time_limit=time_limit)
    return Solves(family, size, solutions)


def time_iterations(size: int, devices: list[str], count: int, context: Context) -> Rates:
    """On family B, from the kernel's first report to its last, which leaves out setting up."""
    problem, contenders = generate("B", size), [_baseline(count)]
    for device in devices:
        if device != "numpy":  # there, the published form is the baseline
            contenders.append(Contender(f"published, {device}", _published(device, count), device))
        contenders.append(_default(device, count))
    seconds = {}
    for contender in contenders:
        context.report(f"Iterations at {size:,}: {contender.label}")
        stopwatch = _Stopwatch()
        solution = _solve(problem, contender, context.child(listener=stopwatch), silent=False)
        if solution.status == "failed":
            raise FrameworkError(f"{contender.label} failed at {size:,}: {solution.message}")
        seconds[contender] = stopwatch.seconds_per_iteration()
    return Rates(size, seconds, _time_copy(problem.A, context.threads))


class _Stopwatch:
    def __init__(self) -> None:
        self._laps: dict[int, float] = {}

    def __call__(self, progress: Progress) -> None:
        if match := _ITERATIONS_SO_FAR.search(progress.message):
            self._laps.setdefault(int(match[1].replace(",", "")), time.perf_counter())

    def seconds_per_iteration(self) -> float:
        if len(self._laps) < 2:
            raise FrameworkError("the problem was solved too soon to time; choose a larger size")
        first, last = min(self._laps), max(self._laps)
        return (self._laps[last] - self._laps[first]) / (last - first)


def _published(device: str, limit: int | None) -> lp.LPKernel:
    return lp.LPKernel.named(
        "dictionary", device=device, pricer="dantzig", depth=1, scale=False, iteration_limit=limit
    )


def _baseline(limit: int | None = None) -> Contender:
    return Contender(BASELINE, _published("numpy", limit), "numpy", threads=1)


def _default(device: str, limit: int | None = None) -> Contender:
    kernel = lp.LPKernel.named("dictionary", device=device, iteration_limit=limit)
    return Contender(device, kernel, device)


def _warm_up(problem: lp.LinearProgram, device: str, context: Context) -> None:
    """Compiling and tuning happen once on a machine, so they are not timed."""
    _solve(problem, _default(device, limit=1), context)


def _solve(
    problem: lp.LinearProgram,
    contender: Contender,
    context: Context,
    *,
    time_limit: float | None = None,
    silent: bool = True,
) -> lp.Solution:
    listener = (lambda _: None) if silent else None
    own = context.child(seed=0, threads=contender.threads, listener=listener)
    solution = lp.solve(problem, contender.kernel, time_limit=time_limit, context=own)
    if context.cancelled:
        raise FrameworkError("the benchmark was interrupted")
    return solution


def _time_copy(matrix: np.ndarray, threads: int) -> float:
    sources, targets = (np.array_split(a, threads) for a in (matrix, matrix.copy()))
    seconds = []
    with ThreadPoolExecutor(threads) as pool:
        for _ in range(5):
            started = time.perf_counter()
            list(pool.map(np.copyto, targets, sources))
            seconds.append(time.perf_counter() - started)
    return min(seconds)
