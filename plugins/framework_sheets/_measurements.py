"""The numbers, lengths and areas in cells."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from framework import InputError
from framework.layout import Notation, Unit
from framework_sheets._cells import Cell

_ROUGHLY = re.compile(
    r"^(?:ca?\.?|circa|approx\.?|about|env\.?|~|≈|±|∓|\+/-) ?(?=\d)", re.IGNORECASE
)
_FROM_TO = re.compile(r"(\d[^-–—]*?) ?(?:[-–—]|to|bis|tot|à) ?(\d[^-–—/]*)")


class Measurement(NamedTuple):
    value: float
    unit: Unit | None
    cell: Cell


def notation_of(cells: Iterable[Cell], separator: str = "") -> Notation:
    return Notation.of((cell.text for cell in cells if cell.number is None), separator)


def measure_in(cell: Cell, notation: Notation, unit: Unit | None = None) -> Measurement:
    """The number in `cell`, with its own unit or else with `unit`."""
    if cell.checked().number is None:
        with _placed(cell):
            return Measurement(*notation.quantity(_ROUGHLY.sub("", cell.text), unit), cell)
    assert cell.number is not None
    if not math.isfinite(cell.number):
        raise cell.error(f"{cell} is too large")
    with _placed(cell):  # the text of a stored number has a decimal point in every locale
        return Measurement(cell.number, Notation(frozenset(".")).quantity(cell.text, unit)[1], cell)


def ends_in(
    cell: Cell, notation: Notation, unit: Unit | None
) -> tuple[Measurement, Measurement] | None:
    """The two ends of a range such as 14-16 m², if it is one."""
    if cell.number is not None or not (ends := _FROM_TO.fullmatch(cell.checked().text[:100])):
        return None
    with suppress(InputError):
        high = Measurement(*notation.quantity(ends[2], unit), cell)
        return Measurement(*notation.quantity(ends[1], high.unit), cell), high
    return None


def sides_in(
    cell: Cell, notation: Notation, unit: Unit | None = None
) -> tuple[Measurement, Measurement]:
    """The two lengths of a size such as 4 x 3 m."""
    with _placed(cell):
        length, width = notation.size(cell.checked().text, unit)
    return Measurement(*length, cell), Measurement(*width, cell)


@contextmanager
def _placed(cell: Cell) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise cell.error(error.cause) from None
