"""What the front ends for other tools share."""

from __future__ import annotations

from typing import Any

import numpy as np

from framework._context import Context, Progress
from framework.lp._interfaces import LPKernel
from framework.lp._problem import LinearProgram, Vector
from framework.lp._solution import Solution
from framework.lp._solve import solve

ONLY_CONTINUOUS = "framework solves continuous linear programs only"


def solve_for_tool(
    problem: LinearProgram,
    kernel: str | LPKernel,
    *,
    verbose: bool,
    threads: int | None = None,
    **keywords: Any,
) -> Solution:
    """`solve`, with a log on standard output if `verbose`, and otherwise in silence."""
    context = Context(threads=threads, listener=_print_notice if verbose else None)
    solution = solve(problem, kernel, context=context, **keywords)
    if verbose:
        work = f"{solution.kernel}, {solution.iterations:,} iterations, {solution.seconds:.3f} s"
        print(f"framework: {solution.status}{', verified' * solution.is_answer} ({work})")
    return solution


def _print_notice(progress: Progress) -> None:
    if progress.fraction is None:
        print(f"framework: {progress.message}")


def bounds_from(pairs: Any) -> tuple[Vector, Vector]:
    """The lower and the upper bounds of pairs in which None is no bound."""
    bounds = np.array(pairs, dtype=np.float64).reshape(-1, 2)  # None becomes NaN
    lower, upper = np.where(np.isnan(bounds), (-np.inf, np.inf), bounds).T
    return lower, upper
