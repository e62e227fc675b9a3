"""Units of length and area, by the names that people give them."""

from __future__ import annotations

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

_METRES = {
    "m": Fraction(1),
    "cm": Fraction(1, 100),
    "mm": Fraction(1, 1000),
    "ft": Fraction(3048, 10_000),
    "in": Fraction(254, 10_000),
    "yd": Fraction(9144, 10_000),
}
_SPELLINGS = {
    "m": "m|m[eè]t(?:re|er)s?|metros?|metri|metric",
    "cm": "cm|centimet(?:re|er)s?",
    "mm": "mm|millimet(?:re|er)s?",
    "ft": "ft|feet|foot|'|imperial|ft-in|feet and inches",
    "in": 'in|inch|inches|"',
    "yd": "yds?|yards?",
}
_SQUARED = re.compile(r"(?:square|sq) ?(.+)|(.+?) ?(?:\^?2|sq|squared)")
_SHORT_AREAS = {
    **dict.fromkeys(("sf", "nsf", "gsf", "asf", "nasf", "usf", "sft"), "sqft"),
    **dict.fromkeys(("sm", "nsm", "qm", "mq"), "sqm"),
}
_MARKS = str.maketrans("′’‘´`″”“⁄−", "'''''\"\"\"/-")


class Unit(NamedTuple):
    """A unit of length, or its square."""

    name: str
    """m, cm, mm, ft, in or yd."""
    is_square: bool = False
    """Whether it is a unit of area."""

    @staticmethod
    def named(text: str) -> Unit | None:
        """The unit that `text` spells, such as "Metres" or "sq. ft.", if it spells one."""
        return _named(text)

    def __str__(self) -> str:
        return self.name + "²" * self.is_square

    @property
    def system(self) -> str:
        """The blueprint unit that it goes with."""
        return "m" if self.name.endswith("m") else "ft"

    def convert(self, value: float, to: str) -> float:
        """`value` in the unit called `to`, or in its square if this is one."""
        ratio = _METRES[self.name] / _METRES[to]
        return round(value * float(ratio**2 if self.is_square else ratio), 9)


def plain(text: str) -> str:
    """`text` in lower case, with typographic marks and fractions as a keyboard has them."""
    spaced = re.sub(r"(?=[¼-¾⅐-⅞])", " ", text.translate(_MARKS))
    typed = unicodedata.normalize("NFKC", spaced).translate(_MARKS).replace("''", '"')
    return " ".join(typed.casefold().split())


@lru_cache(maxsize=1024)
def _named(text: str) -> Unit | None:
    word = " ".join(plain(text).replace(".", " ").split())
    word = _SHORT_AREAS.get(word.replace(" ", ""), word)
    if squared := _SQUARED.fullmatch(word):
        word = squared[1] or squared[2]
    name = next((name for name, spelt in _SPELLINGS.items() if re.fullmatch(spelt, word)), None)
    return Unit(name, bool(squared)) if name else None
