"""Writes the CPLEX LP format, in the spellings that readers agree on."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator

from framework.lp._lp_format import UPPER_HALF
from framework.lp._lp_tokens import ANY_HEADING
from framework.lp._model_builder import NO_BOUND, spelt
from framework.lp._problem import LinearProgram

_LINE_LENGTH = 100
_BRACKETS = str.maketrans("[]", "()")
_OPERATOR = re.compile(rf"[-+*/\\^<>=:;\s\x00-\x1f]|{UPPER_HALF[0]}(?={UPPER_HALF[1:]}$)")
# HiGHS takes the start of `inflow` or `nanny` for a number.
_RESERVED = re.compile(rf"$|,|\.?\d|inf|nan|(?:free|{ANY_HEADING})$", re.IGNORECASE)


def lp_name(name: str) -> str:
    name = _OPERATOR.sub("_", name.translate(_BRACKETS))
    return f"_{name}" if _RESERVED.match(name) else name


def lp_lines(problem: LinearProgram) -> Iterator[str]:
    """The lines of the file. The problem's names must be distinct, and from `lp_name`."""
    names, A = problem.column_names, problem.sparse_matrix().tocsr()
    if problem.name:
        yield f"\\ Problem name: {problem.name}"
    yield "Maximize" if problem.maximize else "Minimize"
    # Readers number the columns as they meet them, so even those that cost nothing stand here.
    costs = [*map(_term, problem.c.tolist(), names)]
    yield from _wrapped([*costs, _term(problem.constant, "")] if problem.constant else costs)
    yield "Subject To"
    starts, columns, values = A.indptr.tolist(), A.indices.tolist(), A.data.tolist()
    rows = zip(
        problem.row_names, problem.row_lower.tolist(), problem.row_upper.tolist(), strict=True
    )
    for row, (name, lower, upper) in enumerate(rows):
        terms = [_term(values[k], names[columns[k]]) for k in range(starts[row], starts[row + 1])]
        for label, limit in _limits(name, lower, upper):
            yield from _wrapped([f"{label}:", *(terms or [_term(0.0, names[0])]), limit])
    yield "Bounds"
    for name, lower, upper in zip(
        names, problem.lower.tolist(), problem.upper.tolist(), strict=True
    ):
        if (lower, upper) == (-math.inf, math.inf):
            yield f" {name} free"
        elif upper < math.inf:
            yield f" {spelt(lower)} <= {name} <= {spelt(upper)}"
        elif lower:
            yield f" {name} >= {spelt(lower)}"
    yield "End"


def _limits(name: str, lower: float, upper: float) -> Iterator[tuple[str, str]]:
    """HiGHS does not read `low <= ... <= high`, so a range takes two rows."""
    if lower == upper:
        yield name, f"= {spelt(lower)}"
    elif lower == -math.inf and upper < math.inf:
        yield name, f"<= {spelt(upper)}"
    else:
        yield name, f">= {spelt(max(lower, -NO_BOUND))}"
        if upper < math.inf:
            yield name + UPPER_HALF, f"<= {spelt(upper)}"


def _term(coefficient: float, name: str) -> str:
    size = "" if name and abs(coefficient) == 1 else spelt(abs(coefficient))
    return " ".join(filter(None, ("-" if coefficient < 0 else "+", size, name)))


def _wrapped(pieces: Iterable[str]) -> Iterator[str]:
    line = ""
    for piece in pieces:
        if line and len(line) + len(piece) >= _LINE_LENGTH:
            yield line
            line = "  "
        line += f" {piece}"
    yield line
