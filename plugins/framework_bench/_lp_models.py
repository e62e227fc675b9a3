"""What the benchmarks on a user's own LP models share."""

from __future__ import annotations

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeVar

from typer import Argument, Option

from framework import Context, FrameworkError, InputError, Registry

if TYPE_CHECKING:
    from framework.lp import LinearProgram

T = TypeVar("T")

LARGE = 1_000_000
"""Rows times columns above which the published experiment calls a problem large."""

Models = Annotated[list[Path], Argument(help="MPS or LP files, or folders of them.")]
TimeLimit = Annotated[float, Option(min=0.001, max=604_800, help="Seconds for each solve.")]
Out = Annotated[Path, Option(help="Where to write the tables and plots.")]


def model_files(paths: Sequence[Path]) -> list[Path]:
    files = []
    for path in paths:
        found = sorted(filter(_is_model, path.iterdir())) if path.is_dir() else [path]
        if not found:
            raise InputError("holds no MPS or LP file", place=str(path))
        files += found
    return files


def read_models(paths: Sequence[Path], context: Context) -> Iterator[tuple[str, LinearProgram]]:
    """Each model with its file's name. All are read first, so that a bad one wastes no work."""
    from framework import lp

    models = [(path.name, lp.read(path, context)) for path in model_files(paths)]
    for kernel in Registry.installed().components(lp.LPKernel):  # loads the solvers, off the clock
        if kernel.name in ("clp", "highs", "soplex") and not kernel.unavailable():
            lp.solve(lp.LinearProgram([1], [[1]], 1), kernel.name)
    for done, (name, problem) in enumerate(models):
        context.report(name, done / len(models))
        yield name, problem
        if context.cancelled:
            raise FrameworkError("the benchmark was interrupted")


@contextmanager
def losers_awaited() -> Iterator[None]:
    """A race returns before its losers have stopped. They must not slow the next solve."""
    before = set(threading.enumerate())
    yield
    while stragglers := {thread for thread in threading.enumerate() if thread.is_alive()} - before:
        stragglers.pop().join()


def size_of(problem: LinearProgram) -> int:
    rows, columns = problem.shape
    return rows * columns


def by_size(items: Sequence[T], sizes: Sequence[int]) -> dict[str, list[T]]:
    """The small models' items and the large ones', leaving out a group that has none."""
    groups: dict[str, list[T]] = {"small": [], "large": []}
    for item, size in zip(items, sizes, strict=True):
        groups["large" if size > LARGE else "small"].append(item)
    return {name: group for name, group in groups.items() if group}


def _is_model(path: Path) -> bool:
    return path.is_file() and bool({".mps", ".lp"}.intersection(map(str.lower, path.suffixes)))
