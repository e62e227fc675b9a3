"""What a worker does with a job. It touches no file: everything goes back as data."""

from __future__ import annotations

import logging
import os
import time
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import attrs

from framework._context import Context, Progress
from framework._errors import FrameworkError, InputError
from framework._watchdog import overdue_calls

if TYPE_CHECKING:
    from framework import layout, lp
    from framework._batch._config import Job

BAD_INPUT = "bad input"


@attrs.frozen
class JobOutcome:
    status: str
    is_answer: bool = False
    figures: Mapping[str, str | float | None] = attrs.field(factory=dict)
    """Its columns of the summary."""
    message: str = ""
    files: Mapping[str, bytes] = attrs.field(factory=dict, repr=False)
    warnings: tuple[str, ...] = ()

    @classmethod
    def of_error(cls, error: BaseException) -> JobOutcome:
        is_ours = isinstance(error, FrameworkError)
        message = str(error) if is_ours else f"{type(error).__name__}: {error}"
        return cls(BAD_INPUT if isinstance(error, InputError) else "failed", message=message)


def run_job(job: Job) -> JobOutcome:
    warnings: list[str] = []

    def listen(progress: Progress) -> None:
        if progress.warning and overdue_calls(context):  # the outcome may never be sent
            logging.getLogger("framework").warning("Warning: %s", progress.message)
        elif progress.warning:
            warnings.append(progress.message)

    # A local worker is told its share of the cores. Dask gives each task one thread.
    context = Context(threads=None if os.environ.get("FRAMEWORK_THREADS") else 1, listener=listen)
    started = time.monotonic()
    try:
        result: Any = job.run(context)
        outcome = _of_lp(result) if hasattr(result, "solution") else _of_layout(result, job)
    except (Exception, SystemExit) as error:
        outcome = JobOutcome.of_error(error)
    figures = {**outcome.figures, "seconds": round(time.monotonic() - started, 3)}
    return attrs.evolve(outcome, figures=figures, warnings=tuple(warnings))


def _of_layout(result: layout.Result, job: Any) -> JobOutcome:
    from framework.layout import wishes

    best = result.plans[0]
    met = [wish.met for floor in best.floors for wish in wishes(floor)]
    figures = {
        "cost": float(best.cost),
        "wishes met": int(sum(met)),
        "wishes": len(met),
        "plans": len(result.plans),
    }
    return JobOutcome("done", True, figures, files=result.files(job.outputs))


def _of_lp(result: lp.Result) -> JobOutcome:
    solution = result.solution
    figures: dict[str, str | float | None] = {
        "objective": solution.objective,
        "iterations": int(solution.iterations),
        "solved by": solution.kernel,
    }
    return JobOutcome(
        solution.status, solution.is_answer, figures, solution.message, result.files()
    )
