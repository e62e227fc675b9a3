"""Runs kernels side by side and in turn, until one has a verified answer."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from framework import Context, FrameworkError
from framework.lp import Basis, LinearProgram, LPKernel, Solution, solve

_SECONDS_BETWEEN_CHECKS = 0.1
_SECONDS_TO_STOP = 0.005  # a simplex method needs no longer, but a presolver may


class Method(NamedTuple):
    kernel: str | LPKernel
    options: Mapping[str, Any] = {}


RacePath: TypeAlias = Sequence[Method]
"""What one thread runs. Each method starts when the one before has ended without an answer."""


def race(
    problem: LinearProgram, paths: Sequence[RacePath], context: Context, start: Basis | None = None
) -> Solution:
    """The first verified answer. The other paths are cancelled, and left to end by themselves."""
    shared = context.child(threads=max(1, context.threads // len(paths)))
    winners: list[Solution] = []
    losers: list[Solution] = []

    def run(path: RacePath, own: Context) -> None:
        for method in path:
            ending = _attempt(problem, method, own, start)
            (winners if ending.is_answer else losers).append(ending)
            if winners or own.should_stop:
                return

    if len(paths) == 1:
        run(paths[0], shared)
    else:
        _side_by_side([partial(run, path, shared.child()) for path in paths], winners, shared)
    return winners[0] if winners else _no_answer(losers.copy(), context)


def _side_by_side(
    paths: list[Callable[[], None]], winners: list[Solution], shared: Context
) -> None:
    pool = ThreadPoolExecutor(len(paths), "framework-path")
    try:
        running = {pool.submit(path) for path in paths}
        while running and not winners and not shared.should_stop:
            timeout = min(_SECONDS_BETWEEN_CHECKS, shared.time_left)
            ended, running = wait(running, timeout, FIRST_COMPLETED)
            for path in ended:
                path.result()
        shared.cancel()
        pool.shutdown(wait=not wait(running, _SECONDS_TO_STOP).not_done)
    finally:
        shared.cancel()
        pool.shutdown(wait=False)


def _attempt(
    problem: LinearProgram, method: Method, context: Context, start: Basis | None
) -> Solution:
    """A verified solution, for which a crash or a missing plugin is only one more way to fail."""
    try:
        return solve(problem, method.kernel, start=start, context=context, **method.options)
    except FrameworkError as error:
        return Solution("failed", message=str(error))


def _no_answer(losers: list[Solution], context: Context) -> Solution:
    iterations = max((ending.iterations for ending in losers), default=0)
    if context.should_stop:
        return Solution.stopped(context, iterations)
    status, *other_statuses = {ending.status for ending in losers}
    reasons = sorted(f"\n  {_reason(ending)}" for ending in losers)
    message = f"no path had an answer:{''.join(reasons)}"
    return Solution("failed" if other_statuses else status, iterations=iterations, message=message)


def _reason(ending: Solution) -> str:
    return ": ".join(filter(None, (ending.kernel, ending.message or ending.status)))
