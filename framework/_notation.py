"""Numbers, lengths and areas as people type them: 3,5 and 1 200, 3500 mm and 12'6"."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

import attrs

from framework._errors import InputError
from framework._units import Unit, plain

Quantity = tuple[float, Unit | None]

_LONGEST = 60
_FRACTION = r"(?:\d+[ -])?\d+/[1-9]\d*"
_NUMBER = rf"{_FRACTION}|\d{{1,3}}(?: \d{{3}})+(?:[.,]\d+)?|[.,]?\d[\d.,]*(?:e[+-]?\d+)?"
_WITH_UNIT = re.compile(rf"'?(?P<sign>[+-]?) ?(?P<number>{_NUMBER}) ?(?P<unit>.*)")
_FEET_AND_INCHES = re.compile(
    rf"(\d+) ?(?:'|ft\.?|feet|foot)[ -]*({_FRACTION}|\d+(?:[.,]\d+)?) ?(?:\"|in\.?|inch|inches)?"
)
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_DECIMAL_MARK = re.compile(r"\d([.,])(?:\d{1,2}|\d{4,})(?![\d.,])")
_SIDES = re.compile(r"[x×*]|\bby\b", re.IGNORECASE)


@attrs.frozen
class Notation:
    """How one file writes its numbers. What it cannot read raises an InputError with no place."""

    decimal_marks: frozenset[str] = frozenset()
    """Those that its numbers use beyond doubt."""
    separator: str = ""
    """A text table's field separator, which hints at its decimal mark."""

    @classmethod
    def of(cls, texts: Iterable[str], separator: str = "") -> Notation:
        """The notation of a file that holds these numbers."""
        return cls(frozenset(m for text in texts for m in _DECIMAL_MARK.findall(text)), separator)

    def quantity(self, text: str, unit: Unit | None = None) -> Quantity:
        """The number in `text`, with its own unit or else with `unit`."""
        typed = plain(text) if len(text) <= _LONGEST else ""
        if imperial := _FEET_AND_INCHES.fullmatch(typed):
            inches = self._number(imperial[2], Unit("in"), text)
            if inches < 12:
                return int(imperial[1]) + inches / 12, Unit("ft")
        parts = _WITH_UNIT.fullmatch(typed)
        if not parts or (parts["unit"] and not Unit.named(parts["unit"])):
            raise _error(text, "is not a number, or a number with a unit such as m or ft")
        unit = Unit.named(parts["unit"]) or unit
        value = self._number(parts["number"], unit, text)
        if not math.isfinite(value):
            raise _error(text, "is too large")
        return -value if parts["sign"] == "-" else value, unit

    def size(self, text: str, unit: Unit | None = None) -> tuple[Quantity, Quantity]:
        """The two sides of a size such as 4 x 3 m. One unit serves both, unless `unit` is given."""
        sides = [side.strip() for side in _SIDES.split(text)]
        if len(sides) != 2 or not all(sides):
            raise _error(text, "is not a size such as 4 x 3")
        length = self.quantity(sides[0], self.quantity(sides[1], unit)[1])
        return length, self.quantity(sides[1], unit or length[1])

    def _number(self, digits: str, unit: Unit | None, text: str) -> float:
        if "/" in digits:
            *whole, above, below = map(int, re.split("[ /-]", digits))
            return sum(whole) + above / below
        if doubtful := _EITHER_WAY.fullmatch(digits):
            is_decimal = self._is_decimal(doubtful[1], digits, unit, text)
            return float(digits.replace(doubtful[1], "." if is_decimal else ""))
        for group, mark in (",.", ".,"):
            grouped = rf"[1-9]\d{{0,2}}(?:[ {group}]\d{{3}})+"
            if re.fullmatch(rf"(?:{grouped}|\d*)(?:[{mark}]\d*)?(?:e[+-]?\d+)?", digits):
                return float(re.sub(f"[ {group}]", "", digits).replace(mark, "."))
        raise _error(text, "is not a number")

    def _is_decimal(self, mark: str, digits: str, unit: Unit | None, text: str) -> bool:
        """Whether the mark in a number such as 1,250 is a decimal one, or parts the thousands."""
        if unit == Unit("mm") and digits.index(mark) < 3:  # no room is under 100 mm wide
            return False
        if len(self.decimal_marks) == 1:
            return mark in self.decimal_marks
        if not self.decimal_marks:
            if mark == ("," if self.separator == ";" else "."):
                return True
            if mark == "," and unit == Unit("ft", is_square=True):
                return False
        small, large = float(digits.replace(mark, ".")), digits.replace(mark, "")
        advice = f"write it as {large}, or as {digits}0 if {small:g} is meant"
        raise _error(text, f"could be {small:g} or {large}; {advice}")


def read_in(wanted: Unit, text: str) -> float:
    """A length or an area, converted if it carries a unit."""
    value, unit = Notation().quantity(text, wanted)
    return _converted(value, unit or wanted, wanted, text)


def rectangle_in(units: str, text: str) -> dict[str, float]:
    """The length and width of a size such as 8 x 15, converted."""
    wanted = Unit(units)
    sides = (_converted(side, unit or wanted, wanted, text) for side, unit in Notation().size(text))
    return dict(zip(("length", "width"), sides, strict=True))


def _converted(value: float, unit: Unit, wanted: Unit, text: str) -> float:
    if unit.is_square != wanted.is_square:
        kind = "an area" if wanted.is_square else "a length"
        raise _error(text, f"is in {unit}, where {kind} belongs")
    return unit.convert(value, wanted.name)


def _error(text: str, cause: str) -> InputError:
    return InputError(f"{text[:_LONGEST] + '…' * (len(text) > _LONGEST)!r} {cause}")
