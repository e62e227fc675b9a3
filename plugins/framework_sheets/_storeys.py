"""A Floor or Level column shares the rooms out among storeys."""

from __future__ import annotations

import re

from framework_sheets._cells import Cell, Warn
from framework_sheets._rooms import Entry

_NAMED_LEVELS = {"basement": -1, "ground": 0, "gf": 0, "g": 0, "upper": 1} | {
    word: level
    for level, word in enumerate(["first", "second", "third", "fourth", "fifth", "sixth"], 1)
}
_NUMBERED_LEVEL = re.compile(r"[lf]? ?([+-]?\d{1,3})(?:st|nd|rd|th|f)?")


def storeys(entries: list[Entry], warn: Warn) -> list[tuple[str, list[Entry]]]:
    """Each storey's name and rooms, lowest first. An empty cell continues the storey above it."""
    labels = [cell for entry in entries if (cell := entry.record.cells.get("floor"))]
    if unknown := [cell for cell in labels if _level(cell) is None]:
        if len(unknown) < len(labels):
            raise unknown[0].error(f"{unknown[0]} is not a storey; write its number, or Ground")
        warn(labels[0].place, f"{labels[0]} is not a storey's number, so its column is not read")
    if len(set(map(_level, labels))) < 2:
        return [("", entries)]
    by_level: dict[int, tuple[str, list[Entry]]] = {}
    label = None
    for entry in entries:
        if not (label := entry.record.cells.get("floor", label)):
            raise entry.record.cells["name"].error("does not say which storey it is on")
        name = label.text if re.search(r"[^\d+-]", label.text) else f"Floor {label.text}"
        by_level.setdefault(_level(label) or 0, (name, []))[1].append(entry)
    return [by_level[level] for level in sorted(by_level)]


def _level(cell: Cell) -> int | None:
    word = re.sub(r"floor|level|storey|story", "", cell.checked().key).strip()
    numbered = _NUMBERED_LEVEL.fullmatch(word)
    return int(numbered[1]) if numbered else _NAMED_LEVELS.get(word)
