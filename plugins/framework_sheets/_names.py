"""Finds the rooms that a cell mentions, however they are capitalised and listed."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable

from framework import suggestion
from framework_sheets._cells import Cell, key, name_in

_LIST_SEPARATOR = re.compile(r"([,;|\n])")
_CONJUNCTION = re.compile(r"(/|&|\+|\band\b)", re.IGNORECASE)
_MOST_PIECES_IN_A_NAME = 4


class Names:
    def __init__(self, names: Iterable[str]) -> None:
        self._exact = set(names)
        alike = Counter(map(key, self._exact))
        self._by_key = {key(name): name for name in self._exact if alike[key(name)] == 1}
        # "Reception" will do for "Reception / Waiting", if it can mean no other room.
        parts = {(key(part), name) for name in self._exact for part in _parts(name)}
        uses = alike + Counter(part for part, _ in parts)
        self._by_key |= {part: name for part, name in parts if uses[part] == 1}

    def find(self, text: str) -> str | None:
        return text if text in self._exact else self._by_key.get(key(text))

    def hint(self, text: str) -> str:
        return suggestion(text, sorted(self._exact))

    def knows(self, cell: Cell) -> bool:
        return not cell.fault and self.find(name_in(cell)) is not None

    def one(self, cell: Cell) -> str:
        """An unknown name stays as typed: it may be a fixed structure's, from a drawing."""
        return self.find(name_in(cell)) or name_in(cell)

    def listed(self, cell: Cell) -> list[str]:
        if self.knows(cell):
            return [self.one(cell)]
        names = []
        for name in self._split(cell.checked().text, _LIST_SEPARATOR):
            joined = self._split(name, _CONJUNCTION)
            names += joined if all(map(self.find, joined)) else [name]
        return list(dict.fromkeys(names))

    def _split(self, text: str, separator: re.Pattern[str]) -> list[str]:
        """Split `text`, except inside a known name such as "Store, cold"."""
        parts = separator.split(text)  # pieces and separators in turn
        names, start = [], 0
        while start < len(parts):
            for end in range(start + 2 * _MOST_PIECES_IN_A_NAME - 1, start, -2):
                piece = "".join(parts[start:end]).strip()
                if self.find(piece):
                    break
            names.append(self.find(piece) or piece)
            start = end + 1
        return [name for name in names if name]


def _parts(name: str) -> list[str]:
    parts = [part for part in _CONJUNCTION.split(name)[::2] if part.strip()]
    return parts if len(parts) > 1 else []
