"""Counts that are written among words, in a room's name or in a remark."""

from __future__ import annotations

import re

from framework_sheets._cells import Cell, Warn
from framework_sheets._columns import Column, Columns

_COUNT = r"(?P<count>[1-9]\d?)"
_TIMES = r" ?(?:[x×]|nos?\.?|nr\.?|off|rooms|required|stk\.?)"
_IN_A_NAME = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"{_COUNT} ?(?:[x×]|no\.) (?P<name>[^\W\d].*)",
        rf"(?P<name>.*[^\d\s]) \(?[x×] ?{_COUNT}\)?",
        rf"(?P<name>.*\S) \({_COUNT}{_TIMES}\)",
        rf"(?P<name>.*[^s]s) \({_COUNT}\)",  # "Bedrooms (3)". "Bedroom (3)" is the third.
    )
]
_BEFORE_A_PLURAL = re.compile(r"([2-9]) ([^\W\d]+[^s]s)", re.IGNORECASE)
_ALONE = re.compile(rf"[x×] ?[2-9]\d?|(?!1\D){_COUNT}{_TIMES}")


def with_worded_count(cells: dict[str, Cell], warn: Warn) -> dict[str, Cell]:
    """A row's `cells`, with the count that its name holds as their quantity."""
    if "quantity" in cells or not (name := cells.get("name")):
        return cells
    text = name.text[:100]
    if found := next(filter(None, (pattern.fullmatch(text) for pattern in _IN_A_NAME)), None):
        warn(name.place, f"{name} is read as {found['count']} rooms, each of the size in its row")
        parts = {"name": found["name"], "quantity": found["count"]}
        return cells | {field: Cell(part, name.place) for field, part in parts.items()}
    # The number may also be its place in a list.
    if found := _BEFORE_A_PLURAL.fullmatch(text):
        several = f"{found[1]} x {found[2]}"
        warn(name.place, f"{name} is read as one room; for several, write {several!r}")
    return cells


def check_for_counts(remarks: Column, columns: Columns) -> None:
    """Refuse a remark such as "6 required" in a table that has no counts."""
    cell = next((cell for cell in remarks.cells.values() if _ALONE.fullmatch(cell.key)), None)
    if cell and "quantity" not in columns.taken:
        raise cell.error(
            f"{cell} may be the count of the rooms; move it to a column headed Quantity if so, or "
            f"add {columns.flag('ignore', remarks)} if not"
        )
