"""Turns a table's rows into rooms. Every row that is left out is named in a warning."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from framework import InputError
from framework_sheets._cells import Cell, Warn, name_in
from framework_sheets._groups import grouped
from framework_sheets._headings import RANGE
from framework_sheets._labels import is_circulation, mentions_total
from framework_sheets._options import ReaderOptions
from framework_sheets._row_roles import ClassifiedRow, find_headings
from framework_sheets._sizes import Keys, area_of, range_of, size_of
from framework_sheets._sums import below_the_total, find_sums
from framework_sheets._table import Table, TableRecord
from framework_sheets._units import UnitConverter

_LEFT_OUT = {
    "total": "is a total",
    "allowance": "is an allowance rather than a room",
    "outdoors": "lies outside the building",
    "unplaced": "is not placed, so it has no area",
    "remark": "is not a room",
    "heading": "is not a room",
}


class RoomEntry(NamedTuple):
    record: TableRecord
    room: Keys
    """The room's blueprint keys. Its wishes are added later, since some refer to other rooms."""


def read_rooms(
    table: Table,
    lines: list[ClassifiedRow],
    converter: UnitConverter,
    options: ReaderOptions,
    warn: Warn,
) -> list[RoomEntry]:
    for line in lines:
        _measure(line, table, converter, warn)
    find_headings(lines)
    doubts = dict.fromkeys(find_sums(lines), "the rows above add up to it")
    doubts = dict.fromkeys(below_the_total(lines), "it stands below the total") | doubts
    for line, doubt in doubts.items():
        warn(
            line.record.place,
            f"{line.label} is read as a room, though {doubt}; if it is none, add "
            + options.skipping([line.record.row.number]),
        )
    entries: list[RoomEntry] = []
    errors = {}
    for line in grouped(lines, warn):
        try:
            entries += _entry(line, table, warn)
        except InputError as error:
            errors[line] = error
    if errors:
        raise _combined_error(errors, options)
    return entries


def _measure(line: ClassifiedRow, table: Table, converter: UnitConverter, warn: Warn) -> None:
    try:
        line.room = size_of(table, line.record, converter)
        if line.role == "room":
            line.room |= range_of(table, line.record, line.room, converter, warn)
    except InputError as error:
        line.error = error


def _entry(line: ClassifiedRow, table: Table, warn: Warn) -> Iterator[RoomEntry]:
    """The room of `line`, if it has one."""
    record, room, label = line.record, line.room, line.label
    if line.role != "room":
        subject = "this row" if label.is_figure else label
        warn(record.place, f"{subject} {_LEFT_OUT[line.role]}, and was left out")
    elif line.error:
        raise line.error
    elif room.get("quantity") == 0:
        warn(record.place, f"{label} has a quantity of 0, and was left out")
    elif line.has_figure and not room.keys() - {"quantity"}:
        warn(record.place, f"{label} has a size of 0, and was left out")
    elif not (name := record.cells.get("name")):
        raise InputError("has no name; name the room, or label it Total", place=record.place)
    elif not (area_of(room) or room.keys() & set(RANGE)):
        raise _lacking_size(table, record, room, name)
    else:
        if mentions_total(name.text):
            warn(name.place, f"{name} is not the sum of the rows above, so it is read as a room")
        kind = {"kind": "hall"} if is_circulation(name.text) else {}
        yield RoomEntry(record, {"name": name_in(name), **kind, **room})


def _lacking_size(table: Table, record: TableRecord, room: Keys, name: Cell) -> InputError:
    cause = f"{name} needs a length and a width, or an area, above 0"
    for given, lacking in (("length", "width"), ("width", "length")):
        if given in room and (column := table.columns.get(lacking)):
            return InputError(cause, place=table.sheet.place(record.row.number, column.position))
    is_name_alone = len(record.cells) == 1
    return name.error(cause + "; if it is a heading or a note, put # before it" * is_name_alone)


def _combined_error(errors: dict[ClassifiedRow, InputError], options: ReaderOptions) -> InputError:
    """Combine `errors`, and suggest a flag to skip the rows that may not be rooms."""
    *others, last = errors.values()
    if lacking := [n for n in errors if not (n.has_figure and "name" in n.record.cells)]:
        flag = options.skipping(line.record.row.number for line in lacking[:100])
        advice = f"to leave out what lacks a name or a size, add {flag}"
        last = InputError(f"{last.cause}; {advice}", place=last.place)
    return InputError.of([*others, last])
