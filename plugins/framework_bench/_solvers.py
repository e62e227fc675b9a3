"""`framework bench solvers`: the `auto` kernel against each solver alone."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

from typer import Option

from framework import Context, InputError, suggestion, terminal
from framework_bench._lp_models import (
    Models,
    Out,
    TimeLimit,
    by_size,
    losers_awaited,
    model_files,
    read_models,
    size_of,
)
from framework_bench._report import csv_table, new_plot, print_table, save, svg_plot

if TYPE_CHECKING:
    from framework.lp import LinearProgram

_SHIFT = 0.010
_LONG_ENOUGH = 0.5  # seconds: a solve this long is not repeated
_RIVALS = {"highs": "HiGHS", "clp": "Clp", "soplex": "SoPlex"}


class Timing(NamedTuple):
    seconds: float
    answered: bool
    winner: str = ""


class ModelTimings(NamedTuple):
    model: str
    size: int
    timings: dict[str, Timing]


def solvers(
    models: Models,
    repeats: Annotated[int, Option(min=1, help="Take the median of this many short solves.")] = 3,
    against: Annotated[
        str, Option(help="Of clp and soplex, those to time beside HiGHS, if they are installed.")
    ] = "clp,soplex",
    time_limit: TimeLimit = 60,
    out: Out = Path("out/bench"),
) -> None:
    """Time the `auto` kernel against HiGHS, Clp and SoPlex with their default settings."""
    contenders = ["HiGHS", *_installed(against), "auto"]
    with terminal() as context:
        rows = [
            ModelTimings(
                name, size_of(problem), _measure(contenders, problem, repeats, time_limit, context)
            )
            for name, problem in read_models(models, context)
        ]
        reading = [_reading_seconds(path, context) for path in model_files(models)]
    headings = ["model", "rows x columns", *(f"{name} ms" for name in contenders), "winner"]
    table = [
        [model, size, *(1000 * t.seconds for t in timings.values()), timings["auto"].winner]
        for model, size, timings in rows
    ]
    print_table(headings, table)
    groups = by_size(rows, [row.size for row in rows])
    print(f"\nOn {context.threads} threads. The mean is geometric, shifted by 10 ms.\n")
    print_table(
        ["models", "solver", "answers", "total s", "mean ms", "auto's total", "auto's mean"],
        [line for name, group in groups.items() for line in _summary(name, group)],
    )
    if small := groups.get("small"):
        within = sum(
            _seconds(row, "auto") <= 1.25 * _seconds(row, "HiGHS") + 0.002 for row in small
        )
        print(f"\nauto is within 25 % plus 2 ms of HiGHS on {within} of {len(small)} small models.")
    if read_by_both := [pair for pair in reading if pair]:
        ours, theirs = map(sum, zip(*read_by_both, strict=True))
        share = f"{ours / theirs:.2f} of HiGHS's time"
        print(f"\nReading {len(read_by_both)} files took {ours:.3g} s, which is {share}.")
    save(out, {"solvers.csv": csv_table(headings, table), "solvers.svg": _plot(rows)})


def shifted_mean(seconds: Sequence[float]) -> float:
    return math.exp(math.fsum(math.log(s + _SHIFT) for s in seconds) / len(seconds)) - _SHIFT


def _installed(names: str) -> list[str]:
    from framework import Registry, lp

    wanted = [name.strip().lower() for name in names.split(",") if name.strip()]
    for name in wanted:
        if name not in _RIVALS:
            raise InputError(
                f"unknown solver {name!r}{suggestion(name, _RIVALS)}", place="--against"
            )
    kernels = Registry.installed().components(lp.LPKernel)
    usable = {kernel.name for kernel in kernels if not kernel.unavailable()} - {"highs"}
    return [label for name, label in _RIVALS.items() if name in wanted and name in usable]


def _reading_seconds(path: Path, context: Context) -> tuple[float, float] | None:
    """Ours and HiGHS's, unless HiGHS cannot read the file."""
    import highspy

    from framework import lp

    highs = highspy.Highs()
    highs.silent()
    started = time.perf_counter()
    lp.read(path, context.child(listener=lambda progress: None))
    between = time.perf_counter()
    if highs.readModel(str(path)) == highspy.HighsStatus.kError:
        return None
    return between - started, time.perf_counter() - between


def _measure(
    names: list[str], problem: LinearProgram, repeats: int, time_limit: float, context: Context
) -> dict[str, Timing]:
    """The contenders take turns, so that a busy spell on the machine falls on all alike."""
    contenders: dict[str, Callable[[], Timing]] = {
        name: partial(_kernel, name.lower(), problem, time_limit, context) for name in names
    } | {"HiGHS": partial(_bare_highs, problem, time_limit)}
    runs: dict[str, list[Timing]] = {name: [] for name in contenders}
    for _ in range(repeats):
        for name, run in contenders.items():
            if all(timing.seconds < _LONG_ENOUGH for timing in runs[name]) or len(runs[name]) == 2:
                timing = run()
                if not timing.answered:  # a solver that overruns its limit gets no worse for it
                    timing = timing._replace(seconds=min(timing.seconds, time_limit))
                runs[name].append(timing)
    return {name: sorted(timings)[len(timings) // 2] for name, timings in runs.items()}


def _kernel(name: str, problem: LinearProgram, time_limit: float, context: Context) -> Timing:
    from framework import lp

    silent = context.child(listener=lambda progress: None)
    with losers_awaited():
        started = time.perf_counter()
        solution = lp.solve(problem, name, time_limit=time_limit, context=silent)
        seconds = time.perf_counter() - started
    options = " ".join(f"{key}={value}" for key, value in solution.options.items())
    return Timing(seconds, solution.is_answer, f"{solution.kernel} {options}".strip())


def _bare_highs(problem: LinearProgram, time_limit: float) -> Timing:
    """HiGHS as its own users call it. They load and run it, with no polling or verification."""
    import highspy

    A, model = problem.sparse_matrix(), highspy.HighsLp()
    model.num_row_, model.num_col_ = problem.shape
    model.col_cost_ = problem.sense * problem.c
    model.col_lower_, model.col_upper_ = problem.lower, problem.upper
    model.row_lower_, model.row_upper_ = problem.row_lower, problem.row_upper
    matrix = model.a_matrix_
    matrix.start_, matrix.index_, matrix.value_ = A.indptr, A.indices, A.data
    started = time.perf_counter()
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("time_limit", float(time_limit))
    highs.passModel(model)
    highs.run()
    seconds = time.perf_counter() - started
    return Timing(seconds, highs.getModelStatus().name in ("kOptimal", "kInfeasible", "kUnbounded"))


def _seconds(row: ModelTimings, contender: str) -> float:
    return row.timings[contender].seconds


def _summary(name: str, rows: list[ModelTimings]) -> Iterator[list[object]]:
    ours = [_seconds(row, "auto") for row in rows]
    for contender in rows[0].timings:
        seconds = [_seconds(row, contender) for row in rows]
        answers = sum(row.timings[contender].answered for row in rows)
        total, mean = sum(seconds), shifted_mean(seconds)
        ratios = (sum(ours) / total, shifted_mean(ours) / mean)
        yield [f"{len(rows)} {name}", contender, answers, total, 1000 * mean, *ratios]


def _plot(rows: list[ModelTimings]) -> bytes:
    axes = new_plot("auto against each solver alone", "rows × columns", "speed-up of auto")
    for contender, marker in zip(list(rows[0].timings)[:-1], "os^", strict=False):
        speed_ups = [_seconds(row, contender) / _seconds(row, "auto") for row in rows]
        sizes = [max(1, row.size) for row in rows]
        axes.loglog(sizes, speed_ups, marker, markersize=4, label=f"over {contender}")
    axes.axhline(1, color="grey", linewidth=1)
    return svg_plot(axes)
