"""Works out a storey's level from its name: Ground, Level 2, B1, 1. OG, R+1, 00 - Entrance."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from framework_sheets._cells import MAX_ROWS
from framework_sheets._vocabulary import LABELS, meanings_of, terms, words_of

_WORDS = LABELS["levels"]
_STOREY, _BELOW, _BETWEEN, _FIRST_ALONE, _ALSO_ROOMS = (
    terms(_WORDS[key]) for key in ("storey", "below", "between", "first alone", "also rooms")
)
_HEIGHTS = meanings_of((float(height), words) for height, words in _WORDS["heights"].items())
_KNOWN = _STOREY | _BELOW | _BETWEEN | _HEIGHTS.keys()
_MAX_TERM_WORDS = 3  # words, as in "rez de chaussée"
_ORDINAL = re.compile(r"(?<=\d)(?:st|nd|rd|th|ste|de|[eè]re?|[eè]me|°|[eoa](?= \w{4}))(?![a-z])")
_LETTERED = re.compile(r"\d ?[a-e]$")  # Level 1B is no basement
_NUMBER = re.compile(r"(?:(?:(?<!\w)|(?<=\b[lnre]))-)?\d{1,6}(?:[.,]\d{1,3})?")
_PREFIX = re.compile(r"-?\d{2,3}(?=[ _-]+[^\W\d])")
_SEVERAL = re.compile(r"\d ?(?:-|–|&|\+|/|, |to|and|bis|à) ?(?:l|level )?\d+$")

UNNUMBERED = 1000
"""Heights from here on are those of "Upper", "Attic" and the like."""


class ParsedLevel(NamedTuple):
    height: float
    """In storeys above the ground floor, as far as the name tells."""
    is_plain: bool
    """Whether the name says nothing else. "Level 2" and "2nd floor" are then one storey."""
    prefix: int | None
    """The number in front of a name such as "01 - Lobby", which is there to sort by."""


@lru_cache(maxsize=MAX_ROWS)
def level_of(name: str) -> ParsedLevel | None:
    text = unicodedata.normalize("NFKC", name[:100]).casefold().replace("−", "-").strip()
    text = _ORDINAL.sub(" ", text).strip()
    if _SEVERAL.search(text):
        return None
    numbers = [float(number.replace(",", ".")) for number in _NUMBER.findall(text)]
    words = _terms([word for word in words_of(text) if not word.isdecimal()])
    is_plain = all(word in _KNOWN for word in words) and not _LETTERED.search(text)
    if not is_plain:  # a lone letter is then a block's or a wing's
        words = [word for word in words if len(word) > 1]
    if (height := _height(words, numbers)) is None:
        return None
    prefix = _PREFIX.match(text)
    return ParsedLevel(height, is_plain and len(numbers) < 2, int(prefix[0]) if prefix else None)


@lru_cache(maxsize=MAX_ROWS)
def is_level(text: str) -> bool:
    """Whether it names a storey and nothing else, as the heading of a group of rows may."""
    level, words = level_of(text), words_of(text)
    if not level or all(word.isdecimal() for word in words) or len(text) < 2:
        return False
    # "Entrance" and "Garden" are storeys only in a column of storeys.
    has_storey = not _STOREY.isdisjoint(words)
    is_numbered = words[0].isdecimal() or words[-1].isdecimal()
    if level.is_plain:
        return has_storey or is_numbered or "".join(words) not in _ALSO_ROOMS
    return has_storey and any(len(word) > 3 for word in _STOREY.intersection(words)) and is_numbered


def _terms(words: list[str]) -> list[str]:
    """`words`, with those joined that the vocabulary has together, such as "lower ground"."""
    joined, start = [], 0
    while start < len(words):
        lengths = range(_MAX_TERM_WORDS, 1, -1)
        length = next((n for n in lengths if "".join(words[start : start + n]) in _KNOWN), 1)
        joined.append("".join(words[start : start + length]))
        start += length
    return joined


def _height(words: list[str], numbers: list[float]) -> float | None:
    named = next((_HEIGHTS[word] for word in words if word in _HEIGHTS), None)
    stated = named if named is not None else numbers[-1] if numbers else None
    if not _BELOW.isdisjoint(words):
        return -max(abs(stated), 1) if stated and stated < UNNUMBERED else -1
    if not _BETWEEN.isdisjoint(words):
        return (stated or 0) + 0.5
    if stated is None and not _FIRST_ALONE.isdisjoint(words):
        return 1
    return stated
