"""`framework bench warm-starts`: a solve from the last basis against one from scratch."""

from __future__ import annotations

import math
import statistics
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
from framework_bench._report import csv_table, print_table, save

if TYPE_CHECKING:
    from framework.lp import LinearProgram, LPKernel, Solution

_AGREEMENT = 1e-6


class WarmAndCold(NamedTuple):
    model: str
    size: int
    status: str
    cold_iterations: int
    warm_iterations: int
    cold_seconds: float
    warm_seconds: float


def warm_starts(
    models: Models,
    kernel: Annotated[str, Option(help="See `framework plugins`.")] = "auto",
    change: Annotated[
        float, Option(min=0, max=100, help="Each cost moves at random, by up to this percentage.")
    ] = 0.1,
    seed: Annotated[int, Option(min=0, help="For the changes.")] = 0,
    time_limit: TimeLimit = 60,
    out: Out = Path("out/bench"),
) -> None:
    """Change a solved model's costs, and solve it again from its basis and from scratch."""
    from framework import lp

    chosen, rows, left_out = lp.LPKernel.named(kernel), [], []
    with terminal() as context:
        for name, problem in read_models(models, context):
            changed = _with_other_costs(problem, change / 100, seed)
            if row := _measure(name, problem, changed, chosen, time_limit, context):
                rows.append(row)
            else:
                left_out.append(name)
    headings = [
        "model",
        "rows x columns",
        "status",
        "cold iterations",
        "warm iterations",
        "cold s",
        "warm s",
    ]
    print_table(headings, rows)
    print("\nWarm as a share of cold:\n")
    print_table(
        ["models", "total iterations", "median iterations", "under a tenth", "total time"],
        [_summary(*group) for group in by_size(rows, [row.size for row in rows]).items()],
    )
    if left_out:
        print(f"\nLeft out, for want of a first optimum or of a cold answer: {', '.join(left_out)}")
    save(out, {"warm-starts.csv": csv_table(headings, rows)})


def _with_other_costs(problem: LinearProgram, share: float, seed: int) -> LinearProgram:
    import attrs
    import numpy as np

    factors = np.random.default_rng(seed).uniform(1 - share, 1 + share, problem.c.size)
    return attrs.evolve(problem, c=problem.c * factors)


def _measure(
    name: str,
    problem: LinearProgram,
    changed: LinearProgram,
    kernel: LPKernel,
    time_limit: float,
    context: Context,
) -> WarmAndCold | None:
    from framework import lp

    def solve(model: LinearProgram, start: Solution | None = None) -> Solution:
        silent = context.child(listener=lambda progress: None)
        with losers_awaited():
            return lp.solve(model, kernel, start=start, time_limit=time_limit, context=silent)

    if (first := solve(problem)).status != "optimal" or not (cold := solve(changed)).is_answer:
        return None
    warm = solve(changed, first)
    objectives = (solution.objective or 0 for solution in (cold, warm))
    if warm.is_answer and (
        warm.status != cold.status or not math.isclose(*objectives, rel_tol=_AGREEMENT)
    ):
        raise FrameworkError(f"{name}: the warm and the cold solve disagree")
    return WarmAndCold(
        name,
        size_of(problem),
        warm.status,
        cold.iterations,
        warm.iterations,
        cold.seconds,
        warm.seconds,
    )


def _summary(name: str, rows: list[WarmAndCold]) -> list[object]:
    shares = [row.warm_iterations / max(1, row.cold_iterations) for row in rows]
    return [
        f"{len(rows)} {name}",
        sum(row.warm_iterations for row in rows) / max(1, sum(row.cold_iterations for row in rows)),
        statistics.median(shares),
        sum(share < 0.1 for share in shares),
        sum(row.warm_seconds for row in rows) / sum(row.cold_seconds for row in rows),
    ]
