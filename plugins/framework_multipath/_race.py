"""The multi-path method: nobody can tell which path is fastest, so take them all."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import attrs

from framework import Context, FrameworkError, InputError, describe, option
from framework.lp import LinearProgram, LPKernel, Solution, solve
from framework_multipath._portfolio import portfolio

_MOST_PATHS = 64


@attrs.frozen
class Multipath(LPKernel):
    """Races kernels, one thread each. The first verified answer wins, and cancels the others."""

    name = "multipath"

    paths: tuple[LPKernel, ...] = option(
        (), "The kernels to race. Left out: different methods, one for each core and at least two."
    )

    def __attrs_post_init__(self) -> None:
        if len(self.paths) > _MOST_PATHS:
            raise InputError(f"there can be at most {_MOST_PATHS}", ("paths",))

    def solve(self, problem: LinearProgram, context: Context) -> Solution:
        return race(problem, self.paths or portfolio(problem)[: max(2, context.threads)], context)


def race(problem: LinearProgram, paths: Sequence[LPKernel], context: Context) -> Solution:
    """The first verified answer. Every thread has ended by the time that this returns."""
    track = context.child(threads=max(1, context.threads // len(paths)))
    finish_line = threading.Lock()

    def run(path: LPKernel, lane: Context) -> tuple[bool, Solution]:
        solution = attempt(problem, path, lane)
        won = solution.is_answer and finish_line.acquire(blocking=False)
        if won:
            track.cancel()
        return won, solution

    with ThreadPoolExecutor(len(paths), "framework-path") as pool:
        try:
            outcomes = list(pool.map(run, paths, [track.child() for _ in paths]))
        finally:
            track.cancel()
    winner = next((solution for won, solution in outcomes if won), None)
    return winner or no_answer(paths, [solution for _, solution in outcomes], context)


def attempt(problem: LinearProgram, path: LPKernel, context: Context) -> Solution:
    """A verified solution, in which a crash is only one more way to fail."""
    try:
        return solve(problem, path, context=context)
    except FrameworkError as error:
        return Solution("failed", message=str(error))


def no_answer(paths: Sequence[LPKernel], ends: Sequence[Solution], context: Context) -> Solution:
    """Why none of the paths answered."""
    iterations = max(end.iterations for end in ends)
    if any(end.status in ("cancelled", "time_limit") for end in ends):
        return Solution.stopped(context, iterations)
    if all(end.status == "iteration_limit" for end in ends):
        return Solution("iteration_limit", iterations=iterations)
    reasons = (
        f"\n  {describe(path)}: {end.message or end.status}"
        for path, end in zip(paths, ends, strict=True)
    )
    return Solution(
        "failed", iterations=iterations, message=f"every path failed:{''.join(reasons)}"
    )
