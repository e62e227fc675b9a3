"""Saves a model in the format that the file's name asks for."""

from __future__ import annotations

import bz2
import gzip
import lzma
import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import attrs
import numpy as np

from framework._context import Context
from framework._errors import InputError
from framework._files import write_files
from framework.lp._lp_writer import lp_lines, lp_name
from framework.lp._model_builder import first_few
from framework.lp._mps_writer import mps_lines, mps_name
from framework.lp._problem import INFINITY, LinearProgram, bounds_of, names_of
from framework.lp._warnings import warn

_FORMATS = {"mps": (mps_name, mps_lines), "lp": (lp_name, lp_lines)}
_COMPRESSIONS: dict[str, Callable[[bytes], bytes]] = {
    "": bytes,
    "gz": partial(gzip.compress, compresslevel=6, mtime=0),
    "bz2": bz2.compress,
    "xz": lzma.compress,
}
_SUFFIXES = re.compile(r"\.(mps|lp)(?:\.(gz|bz2|xz))?$")


def write(problem: LinearProgram, path: Path | str, context: Context | None = None) -> None:
    """Write free MPS (.mps) or CPLEX LP (.lp), compressed if .gz, .bz2 or .xz follows.

    A name that the format cannot hold is changed, with a warning as in `read`.
    """
    path = Path(path)
    if not (suffixes := _SUFFIXES.search(path.name.lower())):
        cause = "the name must end in .mps or .lp, which .gz, .bz2 or .xz may follow"
        raise InputError(cause, place=str(path))
    kind, compression = suffixes.groups("")
    content, changes = model_file(problem, kind)
    write_files(path.parent, {path.name: _COMPRESSIONS[compression](content)})
    if changes:
        warn(
            context, f"{path}: names that the format cannot hold are changed: {first_few(changes)}"
        )


def model_file(problem: LinearProgram, kind: str) -> tuple[bytes, list[str]]:
    """The content of an "mps" or "lp" file, and how names were changed for it."""
    (lower, upper), (rows, columns) = bounds_of(problem), names_of(problem)
    if not columns:
        raise InputError("a model without variables cannot be written")
    for index in np.flatnonzero((lower >= INFINITY) | (upper <= -INFINITY))[:1]:
        name = (columns + rows)[index]
        raise InputError(
            f"{name!r} has a bound of {INFINITY:g} or more, which is infinite in a file"
        )
    spell, lines = _FORMATS[kind]
    named = attrs.evolve(
        problem,
        name=" ".join(problem.name.split()),
        row_names=_distinct(rows, spell),
        column_names=_distinct(columns, spell),
    )
    pairs = zip(columns + rows, named.column_names + named.row_names, strict=True)
    changes = [f"{old!r} to {new!r}" for old, new in pairs if old != new]
    return "".join(f"{line}\n" for line in lines(named)).encode(), changes


def _distinct(names: Sequence[str], spell: Callable[[str], str]) -> list[str]:
    """Distinct names: one that needs no change is kept, and any other takes a number."""
    spelt = [spell(name) for name in names]
    owners = {new: i for i, new in reversed(list(enumerate(spelt))) if new == names[i]}
    for index in range(len(spelt)):
        while owners.setdefault(spelt[index], index) != index:
            spelt[index] += f"_{index}"
    return spelt
