"""Reads the long sections of an MPS file whole, several times as fast as line by line.

Each function takes only a plain section. For any other, and at any fault, it raises `NotPlainError`
before it has changed anything, and the parser that goes line by line says what is wrong.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from itertools import compress, count
from operator import ne
from typing import Any

import numpy as np
from numpy.typing import NDArray

from framework.lp._draft import Draft
from framework.lp._mps_bounds import row_bounds
from framework.lp._problem import INFINITY, Vector

MARKERS = {"'INTORG'": True, "INTORG": True, "'INTEND'": False, "INTEND": False}
_MARKER_LINE = re.compile(rf"\n[^\n]*[ \t]({'|'.join(MARKERS)})[ \t]*(?=\n)")
_COMMENT_LINE = re.compile(r"\n\*[^\n]*")
_CHUNK_CHARACTERS = 2**17  # a chunk's fields stay in the processor's cache


class NotPlainError(Exception):
    """The section has to be read line by line."""


def read_rows(section: str, draft: Draft) -> dict[str, str]:
    """Each row's kind, N rows included. Like the others, `section` begins with a line break."""
    fields, widths = _fields(_without_comments(section))
    kinds = dict(zip(fields[1::2], fields[::2], strict=False))
    _require((widths == 2).all() and len(kinds) == widths.size and {*kinds.values()} <= {*"NLGE"})
    at_zero = {kind: row_bounds(kind, 0.0, None) for kind in "LGE"}
    draft.rows = dict(zip((name for name, kind in kinds.items() if kind != "N"), count()))
    draft.row_bounds = [at_zero[kind] for kind in kinds.values() if kind != "N"]
    return kinds


def read_columns(section: str, draft: Draft, kinds: Mapping[str, str], objective: str) -> None:
    free_rows = (name for name, kind in kinds.items() if kind == "N")
    numbers = draft.rows | dict(zip(free_rows, count(-1, -1)))
    names: list[str] = []
    integers: list[int] = []
    parts = []
    for chunk, is_marked in _chunks(_without_comments(section)):
        owners, pairs, rows, values = _entries(chunk, numbers)
        is_new = np.fromiter(map(ne, owners, [names[-1] if names else "", *owners]), bool)
        known = len(names)
        names += compress(owners, is_new.tobytes())
        integers += range(known, len(names)) if is_marked else ()
        parts.append((rows, np.repeat(known - 1 + np.cumsum(is_new), pairs), values))
    _require(bool(parts))
    rows, columns, values = map(np.concatenate, zip(*parts, strict=True))
    places, by_name = np.sort(columns * 2**32 + rows, kind="stable"), dict(zip(names, count()))
    _require(len(by_name) == len(names) and "*" not in by_name and np.diff(places).all())
    draft.columns, draft.integers = by_name, set(integers)
    is_cost, is_entry = rows == numbers.get(objective, len(numbers)), rows >= 0
    draft.costs = dict(zip(columns[is_cost].tolist(), values[is_cost].tolist(), strict=True))
    draft.add_entries(rows[is_entry], columns[is_entry], values[is_entry])


def read_bounds(section: str, draft: Draft) -> str:
    """The name of the one set of bounds."""
    fields, widths = _fields(_without_comments(section))
    starts = np.cumsum(widths) - widths
    _require(((widths == 3) | (widths == 4)).all())
    table = np.array(fields, dtype=object)
    kinds, sets, has_value = table[starts], set(table[starts + 1]), widths == 4
    _require(len(sets) == 1 and {*kinds[has_value]} <= {"UP", "LO", "FX"})
    _require({*kinds[~has_value]} <= {"FR", "MI", "PL"})
    columns, values = _looked_up(table[starts + 2].tolist(), draft.columns), np.zeros(widths.size)
    values[has_value] = _numbers(table[starts[has_value] + 3].tolist())
    _require((np.abs(values) < INFINITY).all())
    for bounds, setting, absent in (
        (draft.lower, {"LO", "FX", "FR", "MI"}, -np.inf),
        (draft.upper, {"UP", "FX", "FR", "PL"}, np.inf),
    ):
        given = zip(columns.tolist(), np.where(has_value, values, absent).tolist(), strict=True)
        bounds.update(compress(given, map(setting.__contains__, kinds)))
    return sets.pop()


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


def _entries(chunk: str, rows: Mapping[str, int]) -> tuple[list[str], Any, Any, Vector]:
    """Each line's column and number of entries, and each entry's row and value."""
    fields, widths = _fields(chunk)
    _require(((widths == 3) | (widths == 5)).all())
    is_owner = np.zeros(len(fields), dtype=bool)
    is_owner[np.cumsum(widths) - widths] = True
    owners, entries = (list(compress(fields, mask.tobytes())) for mask in (is_owner, ~is_owner))
    return owners, widths // 2, _looked_up(entries[::2], rows), _numbers(entries[1::2])


def _fields(text: str) -> tuple[list[str], NDArray[np.intp]]:
    """All fields, and how many stand on each line that has any."""
    fields, characters = text.split(), np.frombuffer(f" {text}\n".encode(), np.uint8)
    is_blank = characters <= ord(" ")
    starts = np.flatnonzero(is_blank[:-1] > is_blank[1:])
    _require(starts.size == len(fields))
    widths = np.diff(np.searchsorted(starts, np.flatnonzero(characters == ord("\n"))), prepend=0)
    return fields, widths[widths > 0]


def _looked_up(names: list[str], numbers: Mapping[str, int]) -> NDArray[np.intc]:
    try:
        return np.fromiter(map(numbers.__getitem__, names), np.intc, len(names))
    except KeyError:
        raise NotPlainError from None


def _numbers(texts: list[str]) -> Vector:
    try:
        values = np.fromiter(map(float, texts), float, len(texts))
    except ValueError:
        raise NotPlainError from None
    _require(np.isfinite(values).all() and "_" not in "".join(texts))  # float() takes 1_000
    return values


def _require(condition: bool | np.bool_) -> None:
    if not condition:
        raise NotPlainError
