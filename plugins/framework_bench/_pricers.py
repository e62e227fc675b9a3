"""`framework bench pricers`: the published experiment of the multi-path method.

A user who cannot know the best pricer picks one at random. How much sooner would a race of
several random pricers have finished?
"""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

from typer import Option

from framework import Context, FrameworkError, terminal
from framework_bench._lp_models import (
    Models,
    Out,
    TimeLimit,
    by_size,
    losers_awaited,
    read_models,
    size_of,
)
from framework_bench._report import csv_table, new_plot, print_table, save, svg_plot

if TYPE_CHECKING:
    from framework.lp import LinearProgram

PRICERS = ("auto", "parmult", "devex", "quicksteep", "steep")
_INTERVAL = ["speed-up", "95 % from", "to"]


class Estimate(NamedTuple):
    mean: float
    low: float | None
    high: float | None


class ModelSpeedUp(NamedTuple):
    model: str
    size: int
    threads: int
    speed_up: Estimate


def pricers(
    models: Models,
    threads: Annotated[
        int | None, Option(min=2, max=5, help="Race 2 to this many. [default: the cores, up to 4]")
    ] = None,
    trials: Annotated[int, Option(min=2, help="Random picks for each model.")] = 100,
    timings: Annotated[
        int, Option(min=1, help="Time each pick this often; later trials reuse those times.")
    ] = 3,
    time_limit: TimeLimit = 60,
    seed: Annotated[int, Option(min=0, help="For the random picks.")] = 0,
    out: Out = Path("out/bench"),
) -> None:
    """Time a race of random SoPlex pricers against one random pricer."""
    rows, picks = [], random.Random(seed)
    with terminal() as context:
        widest = threads or min(4, max(2, context.threads))
        if widest > context.threads:
            context.warn(f"races of more than {context.threads} will have to share cores")
        for name, problem in read_models(models, context):
            stopwatch = _RaceTimer(problem, timings, time_limit, context, picks)
            if not stopwatch.is_solvable():
                context.warn(f"{name} is left out: no pricer solved it in {time_limit:g} s")
                continue
            for width in range(2, widest + 1):
                speed_ups = [stopwatch.trial(width) for _ in range(trials)]
                rows.append(ModelSpeedUp(name, size_of(problem), width, estimate(speed_ups)))
    if not rows:
        raise FrameworkError("no model was solved; raise --time-limit")
    headings = ["model", "rows x columns", "threads", *_INTERVAL]
    table = [[*row[:-1], *row.speed_up] for row in rows]
    print_table(headings, table)
    print("\nThe mean of the models' speed-ups, with its confidence interval:\n")
    print_table(["models", "threads", *_INTERVAL], _summary(rows))
    save(out, {"pricers.csv": csv_table(headings, table), "pricers.svg": _plot(rows)})


def estimate(values: Sequence[float]) -> Estimate:
    """The mean with its 95 % confidence interval, by Student's t. One value has no interval."""
    from statistics import fmean, stdev

    from scipy.special import stdtrit

    mean, count = fmean(values), len(values)
    if count < 2:
        return Estimate(mean, None, None)
    margin = float(stdtrit(count - 1, 0.975)) * stdev(values) / math.sqrt(count)
    return Estimate(mean, mean - margin, mean + margin)


class _RaceTimer:
    """Times real solves and real races on one model, verification included."""

    def __init__(
        self,
        problem: LinearProgram,
        timings: int,
        time_limit: float,
        context: Context,
        picks: random.Random,
    ) -> None:
        self._problem = problem
        self._timings = timings
        self._time_limit = time_limit
        self._context = context.child(listener=lambda progress: None)
        self._picks = picks
        self._seconds: dict[frozenset[str], list[float]] = {}
        self._solved = False

    def is_solvable(self) -> bool:
        for pricer in PRICERS:
            self._time([pricer])
        return self._solved

    def trial(self, width: int) -> float:
        alone = self._time(self._picks.sample(PRICERS, 1))
        return alone / self._time(self._picks.sample(PRICERS, width))

    def _time(self, pricers: list[str]) -> float:
        seconds = self._seconds.setdefault(frozenset(pricers), [])
        if len(seconds) == self._timings:
            return seconds[self._context.rng.integers(len(seconds))]
        seconds.append(self._solve(pricers))
        return seconds[-1]

    def _solve(self, pricers: list[str]) -> float:
        from framework import lp

        paths = [lp.LPKernel.named("soplex", pricer=pricer) for pricer in pricers]
        kernel = lp.LPKernel.named("multipath", paths=paths) if paths[1:] else paths[0]
        with losers_awaited():
            ended = lp.solve(
                self._problem, kernel, time_limit=self._time_limit, context=self._context
            )
        self._solved |= ended.is_answer
        return ended.seconds


def _summary(rows: list[ModelSpeedUp]) -> Iterator[list[object]]:
    for width in sorted({row.threads for row in rows}):
        alike = [row for row in rows if row.threads == width]
        groups = by_size(alike, [row.size for row in alike])
        for name, group in (groups | {"in all": alike} if len(groups) > 1 else groups).items():
            yield [f"{len(group)} {name}", width, *estimate([row.speed_up.mean for row in group])]


def _plot(rows: list[ModelSpeedUp]) -> bytes:
    axes = new_plot("A race of random pricers against one", "rows × columns", "mean speed-up")
    for width in sorted({row.threads for row in rows}):
        alike = [row for row in rows if row.threads == width]
        axes.errorbar(
            [max(1, row.size) for row in alike],
            [row.speed_up.mean for row in alike],
            [(row.speed_up.high or 0) - row.speed_up.mean for row in alike],
            fmt="o",
            markersize=4,
            linewidth=1,
            label=f"{width} threads, with 95 % intervals",
        )
    axes.set_xscale("log")
    axes.axhline(1, color="grey", linewidth=1)
    return svg_plot(axes)
