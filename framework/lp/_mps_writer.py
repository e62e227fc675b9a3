"""Writes free MPS, in the spellings that readers agree on."""

from __future__ import annotations

import math
import re
from collections.abc import Container, Iterator
from typing import NamedTuple

from framework._errors import InputError
from framework.lp._model_builder import NO_BOUND, spelt
from framework.lp._problem import LinearProgram

# At the start of a line or a field, these would be a comment, a marker or a heading.
_RESERVED = re.compile(
    r"$|[$*]|'?(MARKER|INTORG|INTEND)'?$|(NAME|OBJ(NAME|SENSE?)|[CQ]SECTION|QCMATRIX)$", re.I
)


class _MpsRow(NamedTuple):
    name: str
    kind: str
    rhs: float
    width: float = 0.0


def mps_name(name: str) -> str:
    name = re.sub(r"[\s\x00-\x1f]", "_", name)
    return f"_{name}" if _RESERVED.match(name) else name


def mps_lines(problem: LinearProgram) -> Iterator[str]:
    """The lines of the file. The problem's names must be distinct, and from `mps_name`."""
    taken = {*problem.row_names, *problem.column_names}
    objective, rhs, ranges, bounds = (_unused(name, taken) for name in ("obj", "RHS", "RNG", "BND"))
    rows = list(
        map(_row, problem.row_names, problem.row_lower.tolist(), problem.row_upper.tolist())
    )
    yield f"NAME {problem.name}".rstrip()
    if problem.maximize:
        yield from ("OBJSENSE", "    MAX")
    yield from ("ROWS", f" N  {objective}")
    yield from (f" {row.kind}  {row.name}" for row in rows)
    yield "COLUMNS"
    yield from _columns(problem, objective)
    yield "RHS"
    if problem.constant:
        yield _entry(rhs, objective, -problem.constant)
    yield from (_entry(rhs, row.name, row.rhs) for row in rows if row.rhs)
    if any(row.width for row in rows):
        yield "RANGES"
        yield from (_entry(ranges, row.name, row.width) for row in rows if row.width)
    yield "BOUNDS"
    columns = zip(problem.column_names, problem.lower.tolist(), problem.upper.tolist(), strict=True)
    for name, lower, upper in columns:
        for kind, value in _bounds(lower, upper):
            yield f" {kind} {bounds:<8}  {name:<8}  {value}".rstrip()
    yield "ENDATA"


def _columns(problem: LinearProgram, objective: str) -> Iterator[str]:
    A = problem.sparse_matrix()
    starts, rows, values = A.indptr.tolist(), A.indices.tolist(), A.data.tolist()
    for column, (name, cost) in enumerate(
        zip(problem.column_names, problem.c.tolist(), strict=True)
    ):
        entries = range(starts[column], starts[column + 1])
        if cost or not entries:
            yield _entry(name, objective, cost)
        yield from (_entry(name, problem.row_names[rows[k]], values[k]) for k in entries)


def _entry(first: str, row: str, value: float) -> str:
    return f"    {first:<8}  {row:<8}  {spelt(value)}"


def _row(name: str, lower: float, upper: float) -> _MpsRow:
    if lower > upper:
        cause = f"the bounds of the row {name!r} cross, which MPS cannot say; write an LP file"
        raise InputError(cause)
    if lower == upper:
        return _MpsRow(name, "E", lower)
    if upper == math.inf:
        return _MpsRow(name, "G", max(lower, -NO_BOUND))  # readers drop a second N row
    if lower == -math.inf:
        return _MpsRow(name, "L", upper)
    # The reader works out the other bound, which rounds least if it is the larger in size.
    kind, rhs = ("G", lower) if abs(lower) <= abs(upper) else ("L", upper)
    return _MpsRow(name, kind, rhs, upper - lower)


def _bounds(lower: float, upper: float) -> Iterator[tuple[str, str]]:
    if lower == upper:
        yield "FX", spelt(lower)
    elif (lower, upper) == (-math.inf, math.inf):
        yield "FR", ""
    else:
        if lower == -math.inf:
            yield "MI", ""
        elif lower or upper < 0:  # alone, a negative upper bound would remove the lower one
            yield "LO", spelt(lower)
        if upper < math.inf:
            yield "UP", spelt(upper)


def _unused(name: str, taken: Container[str]) -> str:
    return _unused(f"{name}_", taken) if name in taken else name
