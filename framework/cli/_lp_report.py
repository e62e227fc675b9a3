"""Runs an LP job in a terminal, and says what was found and how it was checked."""

import json
import math
from collections.abc import Iterator, Sequence
from pathlib import Path

from framework import FrameworkError, terminal
from framework._files import check_writable
from framework.cli._stdout import plugins_print_to_stderr
from framework.lp import Conflict, LPJob, Ranges, Result
from framework.lp._job import loaded_for_command
from framework.lp._model_builder import first_few

_MAX_LISTED = 12
_NO_ANSWER = {
    "time_limit": "the time limit was reached",
    "iteration_limit": "the iteration limit was reached",
    "cancelled": "the solve was interrupted",
    "failed": "the kernel failed",
}


def run_lp_job(job: LPJob, out: Path | None, as_json: bool = False) -> None:
    """Run a job of one model. Raises FrameworkError, after reporting, if there is no answer."""
    if out:
        check_writable(out)
    folder = out and out.absolute()  # a plugin may change the working directory
    with terminal() as context, plugins_print_to_stderr():
        result = loaded_for_command(job, context).run(context)
    print(json.dumps(result.to_dict()) if as_json else "\n".join(_summary(result)))
    if folder:
        written = ", ".join(path.name for path in result.save(folder))
        if not as_json:
            print(f"\nWrote {written} to {out}")
    solution = result.solution
    if not solution.is_answer:
        raise FrameworkError(f"no answer: {solution.message or _NO_ANSWER[solution.status]}")


def _summary(result: Result) -> Iterator[str]:
    problem, solution = result.problem, result.solution
    rows, columns = problem.shape
    options = ", ".join(f"{key}: {value}" for key, value in solution.options.items())
    kernel = f"{solution.kernel} ({options})" if options else solution.kernel
    yield f"{problem.name}: {rows:,} rows, {columns:,} columns, {problem.nonzeros:,} nonzeros"
    yield f"Status     {solution.status}"
    if solution.objective is not None:
        yield f"Objective  {solution.objective:.12g} ({'max' if problem.maximize else 'min'}imum)"
    yield f"Kernel     {kernel}, {solution.iterations:,} iterations, {solution.seconds:.3f} s"
    if solution.is_answer:
        yield f"Verified   {_evidence(result)}"
    if solution.status == "optimal":
        yield from _values(result)
    if result.ranges:
        yield from _ranges(result, result.ranges)
    if result.conflict:
        yield from _conflict(result.conflict)


def _evidence(result: Result) -> str:
    solution = result.solution
    if errors := solution.residuals:
        return (
            f"residuals: primal {errors.primal:.1e}, dual {errors.dual:.1e}, gap {errors.gap:.1e}"
        )
    if solution.ray is None:
        return solution.message
    involved = [name for name, weight in result.to_dict()["ray"].items() if weight]
    names = first_few(involved, _MAX_LISTED)
    if solution.status == "infeasible":
        return f"no values within their bounds meet these rows together: {names}"
    return f"the objective improves without end as these move: {names}"


def _values(result: Result) -> Iterator[str]:
    assert result.solution.x is not None
    values = zip(result.problem.column_names, result.solution.x, strict=True)
    nonzero = [(name, f"{value:.10g}") for name, value in values if value]
    yield "\nVariables that are not zero:" if nonzero else "\nEvery variable is zero."
    yield from _listing(nonzero)


def _ranges(result: Result, ranges: Ranges) -> Iterator[str]:
    problem = result.problem
    for title, *columns in (
        ("Costs", problem.column_names, problem.c, ranges.costs),
        ("Right-hand sides", problem.row_names, ranges.given_rhs, ranges.rhs),
    ):
        yield f"\n{title}, and the ranges over which the basis holds:"
        yield from _listing(
            [
                (name, f"{given:.7g}", f"{lowest + 0:.7g} to {highest + 0:.7g}")
                for name, given, (lowest, highest) in zip(*columns, strict=True)
            ]
        )


def _conflict(conflict: Conflict) -> Iterator[str]:
    part = conflict.problem
    yield "\nThese cannot hold together, and can without any one of them:"
    for kind, *columns in (
        ("row", part.row_names, part.row_lower, part.row_upper),
        ("bound", part.column_names, part.lower, part.upper),
    ):
        yield from _listing(
            [
                (f"{kind:<5}", name, f"{relation} {value:.10g}")
                for name, lower, upper in zip(*columns, strict=True)
                for relation, value in ((">=", lower), ("<=", upper))
                if math.isfinite(value)
            ]
        )


def _listing(lines: Sequence[Sequence[str]]) -> Iterator[str]:
    shown = lines[:_MAX_LISTED]
    widths = [max(map(len, column)) for column in zip(*shown, strict=True)]
    yield from (f"  {'  '.join(map(str.ljust, cells, widths))}".rstrip() for cells in shown)
    if len(lines) > _MAX_LISTED:
        yield f"  and {len(lines) - _MAX_LISTED:,} more, which result.json and --json list"
