"""What a row says of its room besides its size: its kind, its light and its doors.

Schedules use headings such as Type, Window and Orientation for other things too, so a cell there
that says nothing known is left out with a warning, and not refused.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, get_args, get_type_hints

from framework import suggestion
from framework.layout import Room
from framework_sheets._cells import Cell, Warn, key
from framework_sheets._names import Names
from framework_sheets._table import Record


def _choices(field: str) -> tuple[str, ...]:
    return get_args(get_args(get_type_hints(Room)[field])[0])


_KINDS = _choices("kind")
_COMPASS = {
    spelling: point
    for point in _choices("facing")
    for spelling in (point.replace("-", ""), "".join(word[0] for word in point.split("-")))
}


def compass_point(text: str) -> str | None:
    """The point that `text` spells, such as "SW", "South west" or "south-facing"."""
    return _COMPASS.get(re.sub(r"\W|facing|side", "", key(text)))


def without_foreign_types(records: list[Record], warn: Warn) -> list[Record]:
    """A Type column is read whole or not at all: "Staff" beside "Public" is no kind of room."""
    types = (record.cells["type"] for record in records if "type" in record.cells)
    if not (odd := next((cell for cell in types if not _kind(cell)), None)):
        return records
    hint = suggestion(odd.text, _KINDS)
    warn(odd.place, f"{odd} is not a kind of room, so its column is not read{hint}")
    return [r._replace(cells={f: c for f, c in r.cells.items() if f != "type"}) for r in records]


def wishes_in(record: Record, names: Names, warn: Warn) -> dict[str, Any]:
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
        keys["opens_to"] = list(_rooms_in(cell, names, warn))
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
    if (word := cell.key.rstrip(".")) in _KINDS:
        return word
    guess = Room("".join(filter(str.isprintable, cell.text[:50])) or "?", area=1).use
    return None if guess == "other" else guess


def _flags(cells: dict[str, Cell], warn: Warn) -> Iterator[tuple[str, bool]]:
    for field in ("through", "window", "daylight", "outside_door"):
        if not (cell := cells.get(field)):
            continue
        is_strict = field in ("through", "daylight")
        if (flag := None if cell.fault and not is_strict else cell.as_flag()) is not None:
            yield field.replace("window", "daylight"), flag
        elif is_strict:
            raise cell.error(f"{cell} is neither yes nor no; write yes, no or x")
        else:
            warn(cell.place, f"{cell} is neither yes nor no, and was not read")


def _rooms_in(cell: Cell, names: Names, warn: Warn) -> Iterator[str]:
    for name in names.listed(cell):
        if names.find(name):
            yield name
        elif cell.as_flag() is not False:
            warn(cell.place, f"no room is called {name!r}, so it was not read{names.hint(name)}")
