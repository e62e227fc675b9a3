"""Finds the row of headings, and what each column holds."""

from __future__ import annotations

import re
from difflib import get_close_matches
from itertools import zip_longest
from typing import NamedTuple

from framework import InputError
from framework.layout import Unit
from framework_sheets._cells import Cell, Row, Sheet, Warn, key

# Each field's headings. A later group counts only where no heading of an earlier one is there.
_HEADINGS = {
    "name": ("room name, space name", "room, name, space, identity", "rooms, spaces, room type"),
    "quantity": ("quantity, qty, count", "number of rooms, no of rooms, room count, no off"),
    "length": ("length", "room length, len, l", "depth"),
    "width": ("width", "room width, breadth, w"),
    "area": ("area", "area each, area per room, unit area", "room area, net area, floor area"),
    "size": ("size, dimensions",),
    "unit": ("unit, units",),
    "adjacent": ("adjacent to, adjacent, adjacency, adjacencies, adjacent rooms, next to",),
    "apart": ("away from, apart from",),
    "through": ("through, walk through, pass through",),
    "via": ("via, entered from, access via",),
    "daylight": ("daylight, natural light",),
    "min_width": ("min width, minimum width",),
    "kind": ("kind",),
    "floor": ("storey, story, level", "floor"),
    "min_area": ("min area", "minimum area", "area min"),
    "max_area": ("max area", "maximum area", "area max"),
    "window": ("window", "windows"),
    "opens_to": ("opens to", "open to", "opens onto", "opens into"),
    "outside_door": ("outside door", "external door", "exterior door"),
    "facing": ("facing", "orientation", "faces"),
    "type": ("type",),
}
# A near miss of these is refused. The others are too like words that head other things.
_SPELT_STRICTLY = (
    "name", "quantity", "length", "width", "area", "adjacent", "apart", "through", "via",
    "daylight", "min_width", "kind",
)  # fmt: skip
_FIELDS = {
    heading.replace(" ", ""): (field, rank)
    for field, groups in _HEADINGS.items()
    for rank, group in enumerate(groups)
    for heading in group.split(", ")
}
RANGE = ("min_area", "max_area")
_SIZES = {"length", "width", "area", "size", *RANGE}
MEASURED = ("length", "width", "area", "size", "min_width", *RANGE)
_REMARKS = {"note", "notes", "comment", "comments", "remark", "remarks", "description"}
_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
_END_IN_BRACKETS = re.compile(r"^area ?\((min|max)(?:imum|\.)?\)")
_ROWS_ABOVE_HEADINGS = 50
_LONGEST_HEADING = 80


class Heading(NamedTuple):
    word: str
    """Its letters and digits, less any unit and anything in brackets."""
    unit: Unit | None
    aside: str
    """What it has in brackets, where that is not a unit."""

    @classmethod
    def of(cls, cell: Cell) -> Heading:
        text = key(cell.text[:_LONGEST_HEADING]).replace("_", " ")
        text = _END_IN_BRACKETS.sub(r"\1 area", text)
        aside = " ".join(_BRACKETS.findall(text)).removeprefix("in ")
        unit = next(filter(None, map(Unit.named, [aside, *aside.split(",")])), None)
        words = re.sub(r"[,/:*?]| - ", " ", _BRACKETS.sub(" ", text)).split()
        for start in range(1, 1 if unit else len(words)):
            if unit := Unit.named(" ".join(words[start:]).removeprefix("in ")):
                words = words[:start]
                break
        return cls(re.sub(r"\W", "", "".join(words)), unit, "" if unit else aside)


class Column(NamedTuple):
    position: int
    heading: Cell
    unit: Unit | None


def find_heading_row(sheet: Sheet) -> Row | None:
    """The first row that has headings for a name and for a size."""
    rows = sheet.rows[:_ROWS_ABOVE_HEADINGS]
    for row, below in zip_longest(rows, rows[1:]):
        if below and {"length", "width"} <= _fields(below) - _fields(row):
            row = _stacked(row, below)
        fields = _fields(row)
        if "name" in fields and fields & _SIZES:
            return row
    return None


def missing_headings(sheets: list[Sheet]) -> InputError:
    """The error for a file in which no sheet has a row of headings."""
    rows = [(sheet, row) for sheet in sheets for row in sheet.rows[:_ROWS_ABOVE_HEADINGS]]
    if not rows:
        return InputError("the file is empty")
    sheet, row = max(rows, key=lambda pair: (len(_fields(pair[1])), len(pair[1].cells) > 1))
    lacking = "Length and Width, or Area" if "name" in _fields(row) else "Room"
    found = ", ".join(map(str, list(row)[:8]))
    cause = f"no column is headed {lacking}; the row most like headings has {found}"
    return InputError(cause, place=sheet.place(row.number))


def find_columns(row: Row, warn: Warn) -> dict[str, Column]:
    """The columns to read, by field. The rest are named in a warning."""
    positions = {cell: position for position, cell in reversed(row.cells.items())}
    headings = {cell: Heading.of(cell) for cell in row}
    known = [cell for cell, heading in headings.items() if heading.word in _FIELDS]
    columns: dict[str, Column] = {}
    for cell in sorted(known, key=lambda cell: _precedence(headings[cell])):
        column = Column(positions[cell], cell, headings[cell].unit)
        chosen = columns.setdefault(_FIELDS[headings[cell].word][0], column)
        if chosen is not column and _is_type(cell):
            columns.setdefault("type", column)
        elif chosen is not column:
            _check_distinguishable(chosen.heading, cell)
    if "area" in columns or {"length", "width"} <= columns.keys():
        columns.pop("size", None)
    for field in MEASURED:
        if field in columns and (aside := headings[columns[field].heading].aside):
            warn(columns[field].heading.place, f"{aside!r} is not a known unit, and was ignored")
    read = {column.heading for column in columns.values()}
    unread = [cell for cell in row if cell not in read and headings[cell].word not in _REMARKS]
    for cell in unread:
        _check_spelling(cell, columns)
    if unread:
        warn(unread[0].place, f"these columns are not read: {', '.join(map(str, unread[:20]))}")
    return columns


def _fields(row: Row) -> set[str]:
    words = (Heading.of(cell).word for cell in row if cell.number is None)
    return {_FIELDS[word][0] for word in words if word in _FIELDS}


def _is_type(cell: Cell) -> bool:
    """Room type holds the names where no other column does, and else the kinds."""
    return Heading.of(cell).word == "roomtype"


def _stacked(upper: Row, lower: Row) -> Row:
    """Headings in two tiers, as where Size spans Length and Width."""
    if "name" in _fields(lower):
        return lower
    return Row(lower.number, dict(sorted((upper.cells | lower.cells).items())))


def _precedence(heading: Heading) -> tuple[int, bool]:
    return _FIELDS[heading.word][1], bool(heading.aside)


def _check_distinguishable(chosen: Cell, other: Cell) -> None:
    first, second = Heading.of(chosen), Heading.of(other)
    is_conversion = first.unit and second.unit and first.unit != second.unit
    if _precedence(first) == _precedence(second) and not is_conversion:
        raise other.error(
            f"{other} means the same as {chosen} in {chosen.place}; rename the column that "
            "should not be read"
        )


def _check_spelling(cell: Cell, columns: dict[str, Column]) -> None:
    absent = {
        heading: None
        for field in _SPELT_STRICTLY
        if field not in columns
        for heading in _HEADINGS[field][0].split(", ")
    }
    if near := get_close_matches(Heading.of(cell).word, absent, n=1, cutoff=0.85):
        raise cell.error(
            f"the heading {cell} is not known; did you mean {near[0].capitalize()!r}? If not, "
            "name it less alike"
        )
