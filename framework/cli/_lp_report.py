"""Runs an LP job in a terminal, and says what was found and how it was checked."""

import json
from collections.abc import Iterator
from pathlib import Path

from framework import FrameworkError, terminal
from framework._files import check_writable
from framework.lp import LPJob, Result

_MOST_LISTED = 12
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
    with terminal() as context:
        result = job.run(context)
    print(json.dumps(result.to_dict()) if as_json else "\n".join(_summary(result)))
    if out:
        written = ", ".join(path.name for path in result.save(out))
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


def _evidence(result: Result) -> str:
    solution = result.solution
    if errors := solution.residuals:
        return (
            f"residuals: primal {errors.primal:.1e}, dual {errors.dual:.1e}, gap {errors.gap:.1e}"
        )
    if solution.ray is None:
        return solution.message
    involved = [name for name, weight in result.to_dict()["ray"].items() if weight]
    hidden = len(involved) - _MOST_LISTED
    names = ", ".join(involved[:_MOST_LISTED]) + f" and {hidden:,} more" * (hidden > 0)
    if solution.status == "infeasible":
        return f"no values within their bounds meet these rows together: {names}"
    return f"the objective improves without end as these move: {names}"


def _values(result: Result) -> Iterator[str]:
    assert result.solution.x is not None
    values = zip(result.problem.column_names, result.solution.x, strict=True)
    nonzero = [(name, value) for name, value in values if value]
    width = max((len(name) for name, _ in nonzero[:_MOST_LISTED]), default=0)
    yield "\nVariables that are not zero:" if nonzero else "\nEvery variable is zero."
    yield from (f"  {name:<{width}}  {value:.10g}" for name, value in nonzero[:_MOST_LISTED])
    if len(nonzero) > _MOST_LISTED:
        yield f"  and {len(nonzero) - _MOST_LISTED:,} more, which result.json and --json list"
