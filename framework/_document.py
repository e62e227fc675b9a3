"""Plain data from a user's file, with the place that each value came from."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import attrs

from framework._errors import InputError, KeyPath
from framework._files import decode_text, read_bytes

MAX_BYTES = 2 * 2**20


@attrs.frozen
class Document:
    """Plain data from a user's file, with the place that each value came from.

    A reader returns one. The framework uses `places` to say where a mistake in the data stands.

    >>> rooms = Document.parse(b"rooms:\\n  - {name: Kitchen, area: 9}", "flat.yaml")
    >>> rooms.data["rooms"][0]["area"], rooms.places["rooms", 0]
    (9, 'line 2')
    """

    data: Any
    """Dicts, lists, text, numbers and flags, as YAML would give them."""
    name: str
    """What messages call the file."""
    places: Mapping[KeyPath, str] = attrs.field(factory=dict)
    """Where each value stands, such as "line 7" or "cell B4", by its path in `data`."""

    @classmethod
    def load(cls, path: Path) -> Document:
        """Read a YAML or JSON file."""
        return cls.parse(read_bytes(path, MAX_BYTES), str(path))

    @classmethod
    def parse(cls, content: bytes, name: str) -> Document:
        """Read YAML or JSON bytes."""
        from framework._yaml import parse_yaml

        data, places = parse_yaml(decode_text(content, name), name)
        return cls(data, name, places)

    @contextmanager
    def locating(self) -> Iterator[None]:
        """Give an InputError raised inside the place in this document that its path leads to."""
        try:
            yield
        except InputError as error:
            if all(problem.place for problem in error.problems):
                raise
            raise InputError.of(sorted(map(self._located, error.problems), key=_line)) from None

    def _located(self, problem: InputError) -> InputError:
        outwards = (problem.path[:depth] for depth in range(len(problem.path), -1, -1))
        spot = next((self.places[path] for path in outwards if path in self.places), None)
        place = f"{self.name}, {spot}" if spot else self.name
        return InputError(problem.cause, problem.path, problem.place or place)


def _line(problem: InputError) -> int:
    """The number of the line or row that its place ends with."""
    number = re.search(r"\d{1,9}$", problem.place)
    return int(number[0]) if number else 0
