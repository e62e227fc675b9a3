"""Numbers, lengths and areas as people type them: 3,5 and 1 200, 3500 mm and 12'6"."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

import attrs

from framework_sheets._cells import Cell
from framework_sheets._units import Unit, plain, unit_named

_LONGEST = 60
_FRACTION = r"(?:\d+[ -])?\d+/[1-9]\d*"
_NUMBER = rf"{_FRACTION}|\d{{1,3}}(?: \d{{3}})+(?:[.,]\d+)?|[.,]?\d[\d.,]*(?:e[+-]?\d+)?"
_WITH_UNIT = re.compile(rf"'?(?P<sign>[+-]?) ?(?P<number>{_NUMBER}) ?(?P<unit>.*)")
_FEET_AND_INCHES = re.compile(
    rf"(\d+) ?(?:'|ft\.?|feet|foot)[ -]*({_FRACTION}|\d+(?:[.,]\d+)?) ?(?:\"|in\.?|inch|inches)?"
)
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_DECIMAL_MARK = re.compile(r"\d([.,])(?:\d{1,2}|\d{4,})(?![\d.,])")
_SIDES = re.compile(r"\s*(?:[x×*]|\bby\b)\s*", re.IGNORECASE)


class Measure(NamedTuple):
    value: float
    unit: Unit | None
    cell: Cell


@attrs.frozen
class Notation:
    """How one file writes its numbers."""

    decimal_marks: frozenset[str] = frozenset()
    """Those that its numbers use beyond doubt."""
    separator: str = ""

    @classmethod
    def of(cls, cells: Iterable[Cell], separator: str) -> Notation:
        typed = (cell.text for cell in cells if cell.number is None)
        return cls(frozenset(m for text in typed for m in _DECIMAL_MARK.findall(text)), separator)

    def measure(self, cell: Cell, unit: Unit | None = None) -> Measure:
        """The number in `cell`, with its own unit or else with `unit`."""
        text = plain(cell.checked().text) if len(cell.text) <= _LONGEST else ""
        if imperial := _FEET_AND_INCHES.fullmatch(text):
            inches = self._number(imperial[2], Unit("in"), cell)
            if inches < 12:
                return Measure(int(imperial[1]) + inches / 12, Unit("ft"), cell)
        parts = _WITH_UNIT.fullmatch(text)
        if not parts or (parts["unit"] and not unit_named(parts["unit"])):
            raise cell.error(f"{cell} is not a number, or a number with a unit such as m or ft")
        unit = unit_named(parts["unit"]) or unit
        if (value := cell.number) is None:
            value = self._number(parts["number"], unit, cell) * (-1 if parts["sign"] == "-" else 1)
        if not math.isfinite(value):
            raise cell.error(f"{cell} is too large")
        return Measure(value, unit, cell)

    def sides(self, cell: Cell, unit: Unit | None = None) -> tuple[Measure, Measure]:
        """The two lengths of a size such as 4 x 3 m."""
        texts = _SIDES.split(cell.checked().text)
        if len(texts) != 2:
            raise cell.error(f"{cell} is not a size such as 4 x 3")
        first, second = (Cell(text, cell.place) for text in texts)
        width = self.measure(second, unit)
        return self.measure(first, width.unit), width

    def _number(self, text: str, unit: Unit | None, cell: Cell) -> float:
        if "/" in text:
            *whole, above, below = map(int, re.split("[ /-]", text))
            return sum(whole) + above / below
        if doubtful := _EITHER_WAY.fullmatch(text):
            is_decimal = self._is_decimal(doubtful[1], text, unit, cell)
            return float(text.replace(doubtful[1], "." if is_decimal else ""))
        for group, mark in (",.", ".,"):
            grouped = rf"[1-9]\d{{0,2}}(?:[ {group}]\d{{3}})+"
            if re.fullmatch(rf"(?:{grouped}|\d*)(?:[{mark}]\d*)?(?:e[+-]?\d+)?", text):
                return float(re.sub(f"[ {group}]", "", text).replace(mark, "."))
        raise cell.error(f"{cell} is not a number")

    def _is_decimal(self, mark: str, text: str, unit: Unit | None, cell: Cell) -> bool:
        """Whether the mark in a number such as 1,250 is a decimal one, or parts the thousands."""
        if unit == Unit("mm") and text.index(mark) < 3:  # no room is under 100 mm wide
            return False
        if len(self.decimal_marks) == 1:
            return mark in self.decimal_marks
        if not self.decimal_marks:
            if mark == ("," if self.separator == ";" else "."):
                return True
            if mark == "," and unit == Unit("ft", is_square=True):
                return False
        small, large = float(text.replace(mark, ".")), text.replace(mark, "")
        raise cell.error(
            f"{cell} could be {small:g} or {large}; write it as {large}, or as {text}0 if "
            f"{small:g} is meant"
        )
