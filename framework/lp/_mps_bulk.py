"""Reads the long sections of an MPS file whole, several times as fast as line by line.

Each function takes only a plain section. For any other, and at any fault, it raises `NotPlainError`
before it has changed anything, and the parser that goes line by line says what is wrong.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from framework.lp._model_builder import ModelBuilder
from framework.lp._mps_bounds import row_bounds
from framework.lp._problem import INFINITY, Vector

Indices: TypeAlias = NDArray[np.intp]

MARKERS = {"'INTORG'": True, "INTORG": True, "'INTEND'": False, "INTEND": False}
_MARKER_LINE = re.compile(rf"\n[^\n]*[ \t]({'|'.join(MARKERS)})[ \t]*(?=\n)")
_COMMENT_LINE = re.compile(r"\n\*[^\n]*")
_LONGEST_FIELD = 255
_CHUNK_CHARACTERS = 2**18  # a chunk's arrays stay in the processor's cache


class NotPlainError(Exception):
    """The section has to be read line by line."""


class _FieldTable:
    """Where each field of some lines stands. Only those that must be become Python objects."""

    def __init__(self, text: str, widths: tuple[int, int]) -> None:
        characters = np.frombuffer(f" {text}\n{'':{_LONGEST_FIELD}}".encode(), np.uint8)
        is_blank = characters <= ord(" ")
        edges = np.flatnonzero(is_blank[:-1] != is_blank[1:]) + 1
        self._characters, self._starts, self._lengths = characters, edges[::2], np.diff(edges)[::2]
        controls = np.flatnonzero(characters < ord(" "))
        is_break = characters[controls] == ord("\n")
        _require((characters[controls[~is_break]] == ord("\t")).all())
        counts = np.diff(np.searchsorted(self._starts, controls[is_break]), prepend=0)
        self.widths = counts[counts > 0]
        """The number of fields on each line that has any."""
        self.firsts = np.cumsum(self.widths) - self.widths
        _require(((self.widths == widths[0]) | (self.widths == widths[1])).all())

    def words(self, fields: Indices) -> NDArray[np.bytes_]:
        lengths = self._lengths[fields]
        longest = int(lengths.max(initial=1))
        _require(longest <= _LONGEST_FIELD)
        windows = np.ndarray(self._characters.size - longest, f"S{longest}", self._characters, 0, 1)
        words = windows[self._starts[fields]]
        masks = np.tri(longest + 1, longest, -1, np.uint8).take(lengths, axis=0)
        words.view(np.uint8)[:] *= masks.ravel()  # NumPy's strings end where only zeros follow
        return words

    def numbers(self, fields: Indices) -> Vector:
        words = self.words(fields)
        _require(b"_" not in words.tobytes())  # Python takes 1_000 for a number
        try:
            with np.errstate(over="ignore"):
                values = words.astype(float)
        except ValueError:
            raise NotPlainError from None
        _require(np.isfinite(values).all())
        return values

    def looked_up(self, fields: Indices, numbers: Mapping[bytes, int]) -> NDArray[np.intc]:
        try:
            return np.fromiter(map(numbers.__getitem__, self.words(fields).tolist()), np.intc)
        except KeyError:
            raise NotPlainError from None


def read_rows(section: str, model: ModelBuilder) -> dict[str, str]:
    """Each row's kind, N rows included. Like the others, `section` begins with a line break."""
    section = _without_comments(section)
    lines, fields = _FieldTable(section, (2, 2)).widths.size, section.split()
    kinds = dict(zip(fields[1::2], fields[::2], strict=True))
    _require(len(kinds) == lines and {*kinds.values()} <= {*"NLGE"})
    at_zero = {kind: row_bounds(kind, 0.0, None) for kind in "LGE"}
    model.rows = dict(zip([name for name, kind in kinds.items() if kind != "N"], count()))
    model.row_bounds = [at_zero[kind] for kind in kinds.values() if kind != "N"]
    return kinds


def read_columns(
    section: str, model: ModelBuilder, kinds: Mapping[str, str], objective: str
) -> None:
    free_rows = [name.encode() for name, kind in kinds.items() if kind == "N"]
    numbers = _by_bytes(model.rows) | dict(zip(free_rows, count(-1, -1)))
    names: list[bytes] = []
    integers: list[int] = []
    parts = []
    for chunk, is_marked in _chunks(_without_comments(section)):
        table, known = _FieldTable(chunk, (3, 5)), len(names)
        owners = table.words(table.firsts)
        is_new = owners != np.concatenate([names[-1:] or [b""], owners])[:-1]
        names += owners[is_new].tolist()
        integers += range(known, len(names)) if is_marked else ()
        pairs = np.sort(
            np.append(table.firsts + 1, table.firsts[table.widths == 5] + 3), kind="stable"
        )
        columns = np.repeat(known - 1 + np.cumsum(is_new), table.widths // 2)
        parts.append((table.looked_up(pairs, numbers), columns, table.numbers(pairs + 1)))
    _require(bool(names))
    rows, columns, values = map(np.concatenate, zip(*parts, strict=True))
    by_name = dict(zip(map(bytes.decode, names), count()))
    places = np.sort(columns * 2**32 + rows, kind="stable")
    _require(len(by_name) == len(names) and "*" not in by_name and np.diff(places).all())
    model.columns, model.integers = by_name, set(integers)
    is_cost, is_entry = rows == numbers.get(objective.encode(), len(numbers)), rows >= 0
    model.costs = dict(zip(columns[is_cost].tolist(), values[is_cost].tolist(), strict=True))
    model.add_entries(rows[is_entry], columns[is_entry], values[is_entry])


def read_bounds(section: str, model: ModelBuilder) -> str:
    """The name of the one set of bounds."""
    table = _FieldTable(_without_comments(section), (3, 4))
    kinds, sets = table.words(table.firsts), table.words(table.firsts + 1)
    has_value = np.isin(kinds, [b"UP", b"LO", b"FX"])
    _require((has_value | np.isin(kinds, [b"FR", b"MI", b"PL"])).all())
    _require(sets.size > 0 and (sets == sets[0]).all() and (table.widths == 3 + has_value).all())
    columns = table.looked_up(table.firsts + 2, _by_bytes(model.columns))
    values = np.zeros(kinds.size)
    values[has_value] = table.numbers(table.firsts[has_value] + 3)
    _require((np.abs(values) < INFINITY).all())
    for bounds, others, absent in (
        (model.lower, [b"UP", b"PL"], -np.inf),
        (model.upper, [b"LO", b"MI"], np.inf),
    ):
        given, numbers = ~np.isin(kinds, others), np.where(has_value, values, absent)
        bounds.update(zip(columns[given].tolist(), numbers[given].tolist(), strict=True))
    return sets[0].decode()


def _by_bytes(names: Iterable[str]) -> dict[bytes, int]:
    return dict(zip(map(str.encode, names), count()))


def _without_comments(section: str) -> str:
    _require("$" not in section and section.isascii())
    return _COMMENT_LINE.sub("", section) if "*" in section else section


def _chunks(section: str) -> Iterator[tuple[str, bool]]:
    """Runs of whole lines, and whether they stand between integer markers."""
    first, *rest = _MARKER_LINE.split(section) if re.search("INT[OE]", section) else [section]
    for run, marker in zip([first, *rest[1::2]], ["INTEND", *rest[::2]], strict=True):
        start = 0
        while start < len(run):
            end = run.find("\n", start + _CHUNK_CHARACTERS) + 1 or len(run)
            yield run[start:end], MARKERS[marker]
            start = end


def _require(condition: bool | np.bool_) -> None:
    if not condition:
        raise NotPlainError
