"""Runs kernels side by side and in turn, until one has a verified answer."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple, TypeAlias

from framework import Context, FrameworkError
from framework.lp import LinearProgram, LPKernel, Solution, solve


class Leg(NamedTuple):
    kernel: str | LPKernel
    options: Mapping[str, Any] = {}
    seconds: float | None = None
    """After this long it gives way to the next leg."""


Lane: TypeAlias = Sequence[Leg]
"""What one thread runs. Each leg starts when the one before has ended without an answer."""


def race(problem: LinearProgram, lanes: Sequence[Lane], context: Context) -> Solution:
    """The first verified answer. Every thread has ended by the time that this returns."""
    track = context.child(threads=max(1, context.threads // len(lanes)))
    winners: list[Solution] = []
    losers: list[Solution] = []

    def run(lane: Lane, own: Context) -> None:
        for leg in lane:
            ending = _attempt(problem, leg, own)
            if ending.is_answer:
                winners.append(ending)
                track.cancel()
            else:
                losers.append(ending)
            if own.should_stop:
                return

    first, *others = [(lane, track.child()) for lane in lanes]
    with ThreadPoolExecutor(len(lanes), "framework-path") as pool:
        try:
            rivals = [pool.submit(run, *entry) for entry in others]
            run(*first)
            for rival in rivals:
                rival.result()
        finally:
            track.cancel()
    return winners[0] if winners else _no_answer(losers, context)


def _attempt(problem: LinearProgram, leg: Leg, context: Context) -> Solution:
    """A verified solution, for which a crash or a missing plugin is only one more way to fail."""
    try:
        return solve(problem, leg.kernel, time_limit=leg.seconds, context=context, **leg.options)
    except FrameworkError as error:
        return Solution("failed", message=str(error))


def _no_answer(losers: list[Solution], context: Context) -> Solution:
    iterations = max(ending.iterations for ending in losers)
    if context.should_stop:
        return Solution.stopped(context, iterations)
    status, *other_statuses = {ending.status for ending in losers}
    reasons = sorted(f"\n  {_reason(ending)}" for ending in losers)
    message = f"no path had an answer:{''.join(reasons)}"
    return Solution("failed" if other_statuses else status, iterations=iterations, message=message)


def _reason(ending: Solution) -> str:
    return ": ".join(filter(None, (ending.kernel, ending.message or ending.status)))
