"""Classifies each row of a table as a room, the heading of a group, a total, or none of these."""

from __future__ import annotations

import re
from typing import Literal

import attrs

from framework import InputError
from framework_sheets._cells import Cell
from framework_sheets._headings import RANGE, SIZES
from framework_sheets._labels import (
    is_allowance,
    is_circulation,
    is_outdoors,
    is_total,
    is_unplaced,
    mentions_total,
    names_one_room,
)
from framework_sheets._levels import is_level
from framework_sheets._sizes import Keys, area_of
from framework_sheets._table import TableRecord

Role = Literal["room", "heading", "total", "allowance", "outdoors", "unplaced", "remark"]

_REMARK = re.compile(r"#(?!\d)|//|\*|(notes?|source|nb)\b *:")


@attrs.define(eq=False)
class ClassifiedRow:
    record: TableRecord
    role: Role = "room"
    room: Keys = attrs.field(factory=dict)
    """Its size and quantity, unless there is an `error`."""
    error: InputError | None = None
    last: ClassifiedRow | None = None
    """For a heading that holds the sum of its group, the last room of that group."""

    @property
    def label(self) -> Cell:
        """Its name, or else the first words that it has."""
        words = (cell for cell in self.record.row if not (cell.is_figure or cell.is_blank))
        return self.record.cells.get("name") or next(words, self.record.row.first)

    @property
    def has_figure(self) -> bool:
        """Whether anything like a size was typed, though it may be at fault."""
        sizes = (self.record.cells[field] for field in SIZES if field in self.record.cells)
        return any(
            c.fault or (re.search(r"\d", c.text) and c is not self._sole_text) for c in sizes
        )

    @property
    def each(self) -> float:
        ends = (self.room[end] for end in RANGE if end in self.room)
        return area_of(self.room) or next(ends, 0)

    @property
    def whole(self) -> float:
        return self.each * self.room.get("quantity", 1)

    @property
    def _sole_text(self) -> Cell | None:
        """Its only cell, if that holds words."""
        filled = (cell for cell in self.record.row.cells.values() if not cell.is_blank)
        first = next(filled)
        return None if first.is_figure or any(cell != first for cell in filled) else first

    @property
    def is_title_row(self) -> bool:
        """Whether its words are no room's name: they are merged across, or in another column."""
        cells = self.record.cells
        if "name" not in cells:
            return bool(
                self._sole_text or (cells and cells.keys() <= {"floor", "zone", "dwelling"})
            )
        is_merged = len(cells) > 1 and len(set(cells.values())) == 1
        return is_merged or self.label.text.endswith(":")


def labelled(record: TableRecord) -> ClassifiedRow:
    """The line of `record`, with the role that its own words give it."""
    line = ClassifiedRow(record)
    label, cells = line.label.text, record.cells
    sizes = [cells[field].text for field in SIZES if field in cells]
    named = [label] if "name" in cells else [cell.text for cell in record.row]
    if any(map(is_unplaced, sizes)) or ("floor" in cells and is_unplaced(cells["floor"].text)):
        line.role = "unplaced"
    elif not line.has_figure and _REMARK.match(line.label.key):
        line.role = "remark"
    elif any(map(is_total, named)) or (not line.has_figure and mentions_total(label)):
        line.role = "total"
    elif is_allowance(label) or (is_circulation(label) and any("%" in size for size in sizes)):
        line.role = "allowance"
    elif line.has_figure and is_outdoors(label):
        line.role = "outdoors"
    elif not line.has_figure and "name" not in cells and not line.is_title_row:
        line.role = "remark"
    return line


def find_headings(lines: list[ClassifiedRow]) -> None:
    """Mark the rows with no size that head a group. Other such rows are rooms that lack a size."""
    listed = [line for line in lines if line.role == "room"]
    rooms = [line for line in listed if line.has_figure]
    zones = {line.record.cells["zone"].key for line in rooms if "zone" in line.record.cells}
    last = max((line.record.row.number for line in rooms), default=0)
    bare = []
    for line in (line for line in listed if not line.has_figure):
        is_bare = line.record.cells.keys() <= {"name", "number", "floor", "zone"}
        if line.is_title_row:
            line.role = "heading"
        elif is_bare and line.record.row.number < last:
            bare.append(line)
    # Groups begin with the first row. Without that, a name alone is a room that lacks its size.
    if not bare or listed[0].has_figure:
        return
    name_rooms = 2 * sum(names_one_room(line.label.text) for line in bare) > len(bare)
    are_all = sum([len(bare) > 1, not name_rooms, _look_like_headings(bare, rooms)]) >= 2
    levels = [line for line in bare if is_level(line.label.text)]
    if len(levels) == 1 and levels[0].label.text.isalpha():  # a lone "Basement" may be a room
        levels = []
    for line in bare:
        if are_all or line in levels or line.label.key in zones:
            line.role = "heading"


def _look_like_headings(bare: list[ClassifiedRow], rooms: list[ClassifiedRow]) -> bool:
    """Whether only the `bare` rows are in capitals, or only they lack a number or a count."""
    in_capitals = sum(line.label.text.isupper() for line in rooms)
    if all(line.label.text.isupper() for line in bare) and 2 * in_capitals < len(rooms):
        return True
    return any(
        all(field in line.record.cells for line in rooms)
        and not any(field in line.record.cells for line in bare)
        for field in ("number", "quantity")
    )
