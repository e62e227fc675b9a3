"""Reads what a row says besides the size: the room's kind, its daylight and its doors.

Schedules use headings such as Type, Window and Orientation for other things too, so a cell there
that says nothing known is left out with a warning, and not refused.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, get_args, get_type_hints

from framework import suggestion
from framework.layout import Room
from framework_sheets._cells import Cell, Warn
from framework_sheets._labels import kind_named
from framework_sheets._names import Names
from framework_sheets._rooms import RoomEntry
from framework_sheets._table import TableRecord
from framework_sheets._vocabulary import LABELS, meanings_of, term


def _choices(field: str) -> tuple[str, ...]:
    return get_args(get_args(get_type_hints(Room)[field])[0])


_KINDS = _choices("kind")
_COMPASS = {
    spelling: point
    for point in _choices("facing")
    for spelling in (point.replace("-", ""), "".join(word[0] for word in point.split("-")))
} | meanings_of(LABELS["compass"].items())
_NEEDS = meanings_of(LABELS["daylight"].items())


def compass_point(text: str) -> str | None:
    """The point that `text` spells, such as "SW", "South west" or "south-facing"."""
    return _COMPASS.get(re.sub("facing|side", "", term(text)))


def without_unknown_types(entries: list[RoomEntry], warn: Warn) -> list[RoomEntry]:
    """A Type column is read whole or not at all: "Staff" beside "Public" is no kind of room."""
    types = (record.cells["type"] for record, _ in entries if "type" in record.cells)
    if not (odd := next((cell for cell in types if not _kind(cell)), None)):
        return entries
    hint = suggestion(odd.text, _KINDS)
    warn(odd.place, f"{odd} is not a kind of room, so its column is not read{hint}")
    return [RoomEntry(record.without("type"), room) for record, room in entries]


def wishes_in(record: TableRecord, names: Names, warn: Warn) -> dict[str, Any]:
    """The keys that `record` adds to its room. An empty cell adds none, and leaves it to habit."""
    cells = record.cells
    keys: dict[str, Any] = dict(_flags(cells, warn))
    if cell := cells.get("kind") or cells.get("type"):
        keys["kind"] = _kind(cell) or cell.checked().key
    if cell := cells.get("via"):
        keys["via"] = (
            [] if cell.as_flag() is False and not names.knows(cell) else names.listed(cell)
        )
    if cell := cells.get("opens_to"):
        keys["opens_to"] = list(names.known_in(cell))
    if cell := cells.get("facing"):
        if not (point := compass_point(cell.text)):
            warn(cell.place, f"{cell} is not one compass point, and was not read")
        elif keys.get("daylight") is False:
            warn(cell.place, f"{cell} was not read, since the room is to have no window")
        else:
            keys["facing"] = point
    return keys


def _kind(cell: Cell) -> str | None:
    """The kind that a cell names, or that a room would have if it were called so, as WC is."""
    return word if (word := cell.key.rstrip(".")) in _KINDS else kind_named(cell.text)


def _flags(cells: dict[str, Cell], warn: Warn) -> Iterator[tuple[str, bool]]:
    for field in ("through", "window", "daylight", "outside_door"):
        if not (cell := cells.get(field)):
            continue
        if field in ("window", "daylight") and (need := _NEEDS.get(term(cell.text.split(" ")[0]))):
            yield from [("daylight", True)] * (need == "wanted")
            continue
        is_strict = field in ("through", "daylight")
        if (flag := None if cell.fault and not is_strict else cell.as_flag()) is not None:
            yield field.replace("window", "daylight"), flag
        elif is_strict:
            raise cell.error(f"{cell} is neither yes nor no; write yes, no or x")
        else:
            warn(cell.place, f"{cell} is neither yes nor no, and was not read")
