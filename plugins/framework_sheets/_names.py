"""Finds the rooms that a cell mentions, however they are capitalised and listed."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from framework import suggestion
from framework_sheets._cells import Cell, Warn, key, name_in
from framework_sheets._rooms import RoomEntry

_LIST_SEPARATOR = re.compile(r"([,;|\n])")
_CONJUNCTION = re.compile(r"(/|&|\+|\band\b)", re.IGNORECASE)
_BETWEEN_NUMBERS = re.compile(r"((?<=\d)[ .]+(?=\d))")
_MAX_PIECES_IN_A_NAME = 4


class Names:
    def __init__(self, entries: list[RoomEntry], warn: Warn) -> None:
        self._warn = warn
        self._exact = {room["name"] for _, room in entries}
        alike = Counter(map(key, self._exact))
        self._by_key = {key(name): name for name in self._exact if alike[key(name)] == 1}
        # "Reception" will do for "Reception / Waiting", if it can mean no other room.
        parts = {(key(part), name) for name in self._exact for part in _parts(name)}
        uses = alike + Counter(part for part, _ in parts)
        self._by_key |= {part: name for part, name in parts if uses[part] == 1}
        # A room can also be named by its number, or by its name before duplicates were renamed.
        self._shared: dict[str, str] = {}
        for record, room in entries:
            if number := record.cells.get("number"):
                self._by_key.setdefault(number.key, room["name"])
            if not self.find(typed := name_in(record.cells["name"])):
                self._by_key[key(typed)] = self._shared[key(typed)] = room["name"]

    def find(self, text: str) -> str | None:
        return text if text in self._exact else self._by_key.get(key(text))

    def knows(self, cell: Cell) -> bool:
        return not cell.fault and self.find(name_in(cell)) is not None

    def one(self, cell: Cell) -> str:
        """An unknown name stays as typed: it may be a fixed structure's, from a drawing."""
        return self._meant(name_in(cell), cell)

    def listed(self, cell: Cell) -> list[str]:
        if self.knows(cell):
            return [self.one(cell)]
        names = []
        for name in self._split(cell.checked().text, _LIST_SEPARATOR):
            splits = (self._split(name, joint) for joint in (_CONJUNCTION, _BETWEEN_NUMBERS))
            names += next((split for split in splits if all(map(self.find, split))), [name])
        return list(dict.fromkeys(self._meant(name, cell) for name in names))

    def known_in(self, cell: Cell) -> Iterator[str]:
        """The rooms that a cell lists. Unknown names are left out, with a warning."""
        for name in self.listed(cell):
            if name in self._exact:
                yield name
            elif cell.as_flag() is not False:
                hint = suggestion(name, sorted(self._exact))
                self._warn(cell.place, f"no room is called {name!r}, so it was not read{hint}")

    def _meant(self, typed: str, cell: Cell) -> str:
        if typed not in self._exact and (first := self._shared.pop(key(typed), None)):
            self._warn(cell.place, f"several rooms are called {typed!r}; it is read as {first!r}")
        return self.find(typed) or typed

    def _split(self, text: str, separator: re.Pattern[str]) -> list[str]:
        """Split `text`, except inside a known name such as "Store, cold"."""
        parts = separator.split(text)  # pieces and separators in turn
        names, start = [], 0
        while start < len(parts):
            for end in range(start + 2 * _MAX_PIECES_IN_A_NAME - 1, start, -2):
                piece = "".join(parts[start:end]).strip()
                if self.find(piece):
                    break
            names.append(piece)
            start = end + 1
        return [name for name in names if name]


def _parts(name: str) -> list[str]:
    parts = [part for part in _CONJUNCTION.split(name)[::2] if part.strip()]
    return parts if len(parts) > 1 else []
