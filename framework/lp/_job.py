"""An LP job: what a config says, and the one function that every front end runs."""

from __future__ import annotations

import glob
import os
from pathlib import Path
from typing import Literal

import attrs

from framework._context import Context
from framework._errors import FrameworkError, InputError
from framework._options import option
from framework.lp._interfaces import LPKernel
from framework.lp._irreducible import conflict
from framework.lp._problem import LinearProgram
from framework.lp._ranges import ranges
from framework.lp._reading import read_model
from framework.lp._result import Result
from framework.lp._solve import is_bundled_throughout, solve
from framework.lp._tolerances import Tolerances

_SMALL_MATRIX = 100_000  # entries, zeros included


@attrs.frozen(kw_only=True)
class LPJob:
    """A linear-programming job."""

    format: Literal[1] = option(1, "The version of the config format.")
    model: Path = option(help="An MPS or LP file, or a glob of them, relative to the config.")
    kernel: LPKernel = option(help="Left out: `auto`.", factory=lambda: LPKernel.named("auto"))
    seed: int = option(0, "For kernels that break ties at random.", minimum=0, maximum=2**63 - 1)
    time_limit: float | None = option(
        None, "Give up on a model after this many seconds.", above=0, maximum=604_800
    )
    tolerances: Tolerances = option(help="What verification allows.", factory=Tolerances)
    ranges: bool = option(False, "For an optimum, range each cost and right-hand side.")
    conflict: bool = option(False, "For an infeasible model, find an irreducible conflict.")

    def models(self) -> list[Path]:
        """The files that `model` stands for, in order of name."""
        fixed = next(path for path in (self.model, *self.model.parents) if _exists(path))
        pattern = str(self.model.relative_to(fixed))
        if not set(pattern).intersection("*?["):
            return [self.model]
        matches = glob.glob(pattern, root_dir=fixed, recursive=True)  # noqa: PTH207 (no dot files)
        if files := sorted(fixed / match for match in matches if (fixed / match).is_file()):
            return files
        raise InputError(f"no file matches {self.model}", ("model",))

    def loaded(self, context: Context | None = None) -> LPJob:
        """The same job with its one model read in, so that it can run on any machine."""
        return _with_problem(self, self._problem(context))

    def run(self, context: Context | None = None) -> Result:
        """Solve the one model, with the job's own seed, time limit and tolerances."""
        problem, parent = self._problem(context), context or Context()
        if problem.tolerances != self.tolerances:
            problem = attrs.evolve(problem, tolerances=self.tolerances)
        limit = self.time_limit and min(self.time_limit, parent.time_left)
        own = parent.child(seed=self.seed, time_limit=limit)
        solution = solve(problem, self.kernel, context=own)
        try:
            if self.ranges and solution.status == "optimal":
                return Result(problem, solution, ranges=ranges(problem, solution, own))
            if self.conflict and solution.status == "infeasible":
                return Result(problem, solution, conflict=conflict(problem, solution, own))
        except FrameworkError as error:
            missing = "ranges" if solution.status == "optimal" else "conflict"
            own.warn(f"the result has no {missing}: {error}")
        return Result(problem, solution)

    def _problem(self, context: Context | None, dense_below: int = 0) -> LinearProgram:
        first, *others = self.models()
        if others:
            cause = f"matches {len(others) + 1} files; make a job for each of `models()`"
            raise InputError(cause, ("model",))
        return read_model(first, context, dense_below)


@attrs.frozen(kw_only=True)
class _LoadedJob(LPJob):
    problem: LinearProgram

    def models(self) -> list[Path]:
        return [self.model]

    def _problem(self, context: Context | None, dense_below: int = 0) -> LinearProgram:
        return self.problem


def loaded_for_command(job: LPJob, context: Context) -> LPJob:
    """`job.loaded`, but a small matrix is dense, which spares a command the import of SciPy.

    Programs and third parties' kernels get the sparse matrix that `read` has always given them.
    """
    dense_below = _SMALL_MATRIX if is_bundled_throughout(job.kernel) else 0
    return _with_problem(job, job._problem(context, dense_below))


def _with_problem(job: LPJob, problem: LinearProgram) -> LPJob:
    settings = {field.name: getattr(job, field.name) for field in attrs.fields(LPJob)}
    return _LoadedJob(**settings, problem=problem)


def _exists(path: Path) -> bool:
    return os.path.exists(path) or path == path.parent  # noqa: PTH110 (never raises)
