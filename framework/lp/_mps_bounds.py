"""What the RHS, RANGES and BOUNDS sections of an MPS file mean."""

from __future__ import annotations

import math
from collections.abc import Container
from typing import NamedTuple

from framework.lp._model_builder import (
    LineError,
    ModelBuilder,
    expected,
    number,
    possible_bounds,
    unknown,
)

INTEGER_BOUNDS = ("BV", "LI", "UI")
_WITH_VALUE = ("UP", "LO", "FX", "LI", "UI")
_WITHOUT_VALUE = {
    "FR": (-math.inf, math.inf),
    "MI": (-math.inf, None),
    "PL": (None, math.inf),
    "BV": (0.0, 1.0),
}


class Bound(NamedTuple):
    kind: str
    set_name: str
    column: str
    lower: float | None
    upper: float | None


def parse_bound(fields: list[str], columns: Container[str]) -> Bound:
    kind, names = fields[0].upper(), fields[1:]
    if kind in _WITH_VALUE:
        value = number(names.pop())
        bounds = (None if kind[0] == "U" else value, None if kind[0] == "L" else value)
    elif kind in _WITHOUT_VALUE:
        bounds, names = _WITHOUT_VALUE[kind], names[:2]  # some writers add a value
        if names[0] in columns and names[-1] not in columns and names[-1][0] in "+-.0123456789":
            del names[-1]
    elif kind in ("SC", "SI"):
        raise LineError("semi-continuous variables are not supported")
    else:
        raise unknown("type of bound", kind, [*_WITH_VALUE, *_WITHOUT_VALUE])
    if len(names) not in (1, 2):
        raise expected("a type of bound, a column and a number", fields)
    return Bound(kind, names[0] if len(names) == 2 else "", names[-1], *bounds)


def settle_unstated_bounds(model: ModelBuilder) -> None:
    binary = model.integers - model.lower.keys() - model.upper.keys()
    model.upper.update(dict.fromkeys(binary, 1.0))
    model.warn_about(binary, "integer variables without bounds are taken to lie in [0, 1]")
    negative = {column for column, upper in model.upper.items() if upper < 0}
    negative -= model.lower.keys()
    model.lower.update(dict.fromkeys(negative, -math.inf))
    model.warn_about(negative, "a negative upper bound removes the default lower bound of 0")


def row_bounds(kind: str, rhs: float, width: float | None) -> tuple[float, float]:
    if kind == "E":
        other = rhs + (width or 0.0)
        return possible_bounds(min(rhs, other), max(rhs, other))
    if kind == "L":
        return possible_bounds(-math.inf if width is None else rhs - abs(width), rhs)
    return possible_bounds(rhs, math.inf if width is None else rhs + abs(width))
