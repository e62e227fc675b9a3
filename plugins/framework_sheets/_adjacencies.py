"""Reads adjacencies from the rooms' own rows, and from a sheet of pairs or a matrix."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from framework import InputError
from framework.layout import Notation
from framework_sheets._cells import Cell, Row, Warn, Worksheet
from framework_sheets._headings import Heading
from framework_sheets._measurements import measure_in
from framework_sheets._names import Names
from framework_sheets._rooms import RoomEntry

_WEIGHT_HEADINGS = {"weight", "importance", "strength", "relation", "relationship", "adjacent"}
_PAIR_HEADING = re.compile(r"(room|space|name)?[ab12]?|from|to|between|first|second")
_WEIGHT_WORDS = {"adjacent": 1.0, "next to": 1.0, "apart": -1.0, "away": -1.0, "avoid": -1.0}


class Link(NamedTuple):
    names: tuple[str, str]
    weight: float
    cells: tuple[Cell, Cell, Cell]
    """The cells that hold the two names and the weight."""


def links_in_rows(entry: RoomEntry, names: Names) -> Iterator[Link]:
    cells = entry.record.cells
    for field, weight in (("adjacent", 1.0), ("apart", -1.0)):
        if cell := cells.get(field):
            for other in names.listed(cell):
                yield Link((entry.room["name"], other), weight, (cells["name"], cell, cell))
    if cell := cells.get("near"):
        for other in names.known_in(cell):
            if other != entry.room["name"] or "quantity" in entry.room:
                yield Link((entry.room["name"], other), 1.0, (cells["name"], cell, cell))


def holds_links(sheet: Worksheet, names: Names) -> bool:
    return any(sum(map(names.knows, row)) > 1 for row in sheet.rows)


def links_in_sheet(sheet: Worksheet, names: Names, singles: set[str], warn: Warn) -> list[Link]:
    """`singles` are the rooms that there is only one of."""
    rows = [row for row in sheet.rows if len(list(row)) > 1 or names.knows(row.first)]
    for start, row in enumerate(rows):
        if not (named := [column for column, cell in row.cells.items() if names.knows(cell)]):
            continue
        below = [cell for other in rows[start + 1 :] for cell in other.cells.items()]
        beside = [column for column, cell in below if names.knows(cell)]
        if beside and max(beside) < named[0]:
            return _matrix(row, rows[start + 1 :], min(beside), names, singles)
        headings = _heading_row(rows[:start], warn)
        pairs = [other for other in rows if not headings or other.number > headings.number]
        columns = headings.cells if headings else {}
        return list(_pairs(sheet, columns, pairs, min(named + beside), names, warn))
    if len(rows) > 1:
        raise rows[1].first.error("no name on this sheet is that of a room")
    return []


def merged(links: Iterable[Link]) -> list[Link]:
    """Each pair once. A wish that both of its rooms state is still one wish."""
    by_pair: dict[frozenset[str], Link] = {}
    for link in links:
        earlier = by_pair.setdefault(frozenset(link.names), link)
        if earlier.weight != link.weight:
            raise link.cells[2].error(
                f"{link.names[0]!r} and {link.names[1]!r} have the weight {link.weight:g} here, "
                f"but {earlier.weight:g} in {earlier.cells[2].place}"
            )
    return list(by_pair.values())


def _matrix(top: Row, rows: list[Row], side: int, names: Names, singles: set[str]) -> list[Link]:
    links = []
    for row in rows:
        for column, cell in row.cells.items():
            if column > side and (weight := _weight(cell)):
                first, second = row.cells.get(side), top.cells.get(column)
                if not (first and second):
                    raise cell.error("has no room's name at the head of its row or its column")
                pair = names.one(first), names.one(second)
                links.append(Link(pair, weight, (first, second, cell)))
    diagonal = [link for link in links if link.names[0] == link.names[1]]
    # A room cannot adjoin itself. If a single room is marked so, the diagonal is only filler.
    is_filler = any(link.names[0] in singles for link in diagonal)
    return [link for link in links if not (is_filler and link.names[0] == link.names[1])]


def _heading_row(above: list[Row], warn: Warn) -> Row | None:
    """The heading row, among those above the first known name. Later rows are misspelt pairs."""
    for row in reversed(above):
        if any(_PAIR_HEADING.fullmatch(Heading.of(cell).word) for cell in row):
            return row
    if above:
        warn(above[0].first.place, f"{above[0].first} is no room, so its row is taken for headings")
    return next(iter(above), None)


def _pairs(
    sheet: Worksheet,
    headings: dict[int, Cell],
    rows: list[Row],
    left: int,
    names: Names,
    warn: Warn,
) -> Iterator[Link]:
    words = {column: Heading.of(cell).word for column, cell in headings.items()}
    filled = sorted({column for row in rows for column in row.cells if column > left})
    named = [c for c in filled if any(c in r.cells and names.knows(r.cells[c]) for r in rows)]
    right = (named or filled or [left + 1])[0]
    others = [column for column in filled if column != right]
    weights = [c for c in others if words.get(c) in _WEIGHT_HEADINGS] if headings else others[:1]
    if unread := [headings[c] for c in others if c in headings and c not in weights + named]:
        warn(unread[0].place, f"these columns are not read: {', '.join(map(str, unread[:20]))}")
    for row in rows:
        first = row.cells.get(left)
        seconds = [row.cells[c] for c in named or [right] if c in row.cells]
        if not (first and seconds):
            raise InputError("a pair needs two names", place=sheet.place(row.number))
        stated = row.cells.get(weights[0]) if weights else None
        weight = _weight(stated) if stated else 1.0
        for second in seconds:
            for name in names.listed(second) if weight and not second.is_blank else ():
                yield Link((names.one(first), name), weight, (first, second, stated or second))


def _weight(cell: Cell) -> float:
    if (flag := cell.as_flag()) is not None:
        return float(flag)
    if cell.key in _WEIGHT_WORDS:
        return _WEIGHT_WORDS[cell.key]
    if not any(map(str.isdigit, cell.text)):
        raise cell.error(f"{cell} is not a weight; write x, a number, or -1 to keep rooms apart")
    return measure_in(cell, Notation()).value
