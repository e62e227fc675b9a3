"""The timings of `framework bench dense`."""

from __future__ import annotations

import re
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from timeit import repeat
from typing import NamedTuple

import attrs
import numpy as np
from threadpoolctl import threadpool_limits

from framework import Context, FrameworkError, InputError, Progress, Registry, lp
from framework_bench._dense_families import APPLICATIONS, random_square

BASELINE = "published, sequential"
SPARSE_SOLVERS = {"SoPlex": "soplex", "HiGHS": "highs"}
HIGHS_METHODS = {"HiGHS, simplex": "dual", "HiGHS, interior point": "ipm"}

_PRODUCT_SIZE = 2048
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


class Comparison(NamedTuple):
    family: str
    shape: tuple[int, int]
    solutions: dict[str, lp.Solution]


class Rates(NamedTuple):
    size: int
    seconds: dict[Contender, float]
    """For one iteration."""
    copy_seconds: float
    """For the host to copy a matrix of that size, on all threads."""
    product_rate: float
    """The floating-point operations a second of a large matrix product in BLAS, likewise."""


def choose_devices(names: list[str] | None) -> list[str]:
    """The devices named, or else all that are here except simulators and emulators."""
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
    family: str, size: int, seed: int, devices: list[str], time_limit: float, context: Context
) -> Solves:
    problem, title = random_square(family, size, seed), f"Family {family} at {size:,}"
    for device in devices:
        _solve(problem, _default(device, 1, presolve=False), context)  # compiles and tunes
    ours = [_baseline(), *map(_default, devices)]
    peers = [Contender(label, lp.LPKernel.named(name)) for label, name in SPARSE_SOLVERS.items()]
    return Solves(family, size, _time_each(title, problem, ours, peers, time_limit, context))


def time_application(
    family: str, scale: float, seed: int, time_limit: float, context: Context
) -> Comparison:
    problem = APPLICATIONS[family].generate(scale, seed)
    ours = [Contender("auto", lp.LPKernel.named("auto")), _default("numpy")]
    _solve(problem, ours[0], context, time_limit=time_limit)  # compiles and tunes
    peers = [
        Contender(label, lp.LPKernel.named("highs", method=method))
        for label, method in HIGHS_METHODS.items()
    ]
    solutions = _time_each(family, problem, ours, peers, time_limit, context)
    return Comparison(family, problem.shape, solutions)


def _time_each(
    title: str,
    problem: lp.LinearProgram,
    ours: list[Contender],
    peers: list[Contender],
    time_limit: float,
    context: Context,
) -> dict[str, lp.Solution]:
    with suppress(InputError):  # where it is installed
        peers = [*peers, Contender("Clp", lp.LPKernel.named("clp"))]
    # Each solver starts from the storage that it likes, so that none pays for a conversion.
    sparse, solutions = attrs.evolve(problem, A=problem.sparse_matrix()), {}
    for contenders, given in ((ours, problem), (peers, sparse)):
        for contender in contenders:
            context.report(f"{title}: {contender.label}")
            solutions[contender.label] = _solve(given, contender, context, time_limit=time_limit)
    return solutions


def time_iterations(size: int, devices: list[str], count: int, context: Context) -> Rates:
    """Time iterations on family B, between the kernel's first and last reports."""
    problem, contenders = random_square("B", size), [_baseline(count)]
    for device in devices:
        if device != "numpy":  # there, the published form is the baseline
            contenders.append(Contender(f"published, {device}", _published(device, count), device))
        contenders.append(_default(device, count, presolve=False))
    seconds = {}
    for contender in contenders:
        context.report(f"Iterations at {size:,}: {contender.label}")
        stopwatch = _IterationTimer()
        solution = _solve(problem, contender, context.child(listener=stopwatch), silent=False)
        if solution.status == "failed":
            raise FrameworkError(f"{contender.label} failed at {size:,}: {solution.message}")
        seconds[contender] = stopwatch.seconds_per_iteration()
    threads = context.threads
    return Rates(size, seconds, _time_copy(problem.A, threads), _product_rate(threads))


class _IterationTimer:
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


def _default(device: str, limit: int | None = None, *, presolve: bool | None = None) -> Contender:
    kernel = lp.LPKernel.named(
        "dictionary", device=device, iteration_limit=limit, presolve=presolve
    )
    return Contender(device, kernel, device)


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
    with ThreadPoolExecutor(threads) as pool:
        return min(repeat(lambda: list(pool.map(np.copyto, targets, sources)), number=1, repeat=5))


def _product_rate(threads: int) -> float:
    matrix = np.ones((_PRODUCT_SIZE, _PRODUCT_SIZE))
    with threadpool_limits(threads, "blas"):
        return 2 * _PRODUCT_SIZE**3 / min(repeat(lambda: matrix @ matrix, number=1, repeat=3))
