"""Classifies a row's label as a total, an allowance, circulation, outdoor space or a room."""

from __future__ import annotations

import re
from functools import lru_cache

from framework.layout import Room
from framework_sheets._levels import is_level
from framework_sheets._vocabulary import HEADINGS, LABELS, term, terms, words_of

_TOTAL, _MEASURES, _PHRASES, _BESIDE_TOTAL = (
    terms(LABELS["totals"][key]) for key in ("words", "measures", "phrases", "beside")
)
_ALLOWANCE, _CIRCULATION, _BESIDE_ALLOWANCE = (
    terms(LABELS["allowances"][key]) for key in ("words", "circulation", "beside")
)
_OUTDOORS, _UNPLACED = terms(LABELS["outdoors"]), terms(LABELS["unplaced"])
_AREA = terms(HEADINGS["area"])
_BRACKETS = re.compile(r"[(\[][^)\]]*[)\]]")
_COUNTED = re.compile(r"(.+): ?\d{1,4}")  # Revit ends a group with its title and its count


def is_total(text: str) -> bool:
    """Whether it can only label a total, as "Gross internal area" and "Total staff area" do."""
    words = _wording(text)
    if _consists_of(words, _TOTAL | _MEASURES, _BESIDE_TOTAL) or "".join(words) in _PHRASES:
        return True
    if _TOTAL.isdisjoint(words):
        return False
    return words[-1] in _TOTAL or not _AREA.isdisjoint(words) or is_level(group_of_total(text))


def mentions_total(text: str) -> bool:
    """Whether it may label a total. "Total Fitness" may also be a room."""
    has_word = not (_TOTAL | _MEASURES).isdisjoint(words_of(text))
    return has_word or bool(_COUNTED.fullmatch(text[:100])) or is_total(text)


def group_of_total(text: str) -> str:
    """What a total is of, such as "Level 1" in "Level 1: 12" or "Total level 1"."""
    if counted := _COUNTED.fullmatch(text):
        return counted[1]
    return " ".join(word for word in text.split() if term(word) not in _TOTAL).strip(" :")


def is_allowance(text: str) -> bool:
    has_share = bool(re.search(r"\d ?%", text))
    return has_share or _consists_of(_wording(text), _ALLOWANCE, _CIRCULATION | _BESIDE_ALLOWANCE)


def is_circulation(text: str) -> bool:
    return _consists_of(_wording(text), _CIRCULATION, _BESIDE_ALLOWANCE)


def is_outdoors(text: str) -> bool:
    """Whether it is the site or a roof, such as "Roof of first floor"."""
    words = _wording(text)
    return any(
        "".join(words[:cut]) in _OUTDOORS and (cut >= len(words) or is_level(" ".join(words[cut:])))
        for cut in (1, 2)
    )


def is_unplaced(text: str) -> bool:
    return term(text) in _UNPLACED


@lru_cache(maxsize=4096)
def kind_named(text: str) -> str | None:
    """The kind that a room would have if it were called so."""
    kind = Room("".join(filter(str.isprintable, text[:50])).strip() or "?", area=1).use
    return None if kind == "other" else kind


def names_one_room(text: str) -> bool:
    """Whether it is almost certainly one room's name. "Bedrooms" may head a group."""
    return bool(kind_named(text)) and not text.lower().endswith("s")


def _consists_of(words: list[str], main: frozenset[str], beside: frozenset[str]) -> bool:
    return not main.isdisjoint(words) and all(word in main or word in beside for word in words)


def _wording(text: str) -> list[str]:
    return [word for word in words_of(_BRACKETS.sub(" ", text[:100])) if not word.isdecimal()]
