"""Rows to rooms, and the totals among them."""

from __future__ import annotations

import math
import re
from typing import Any, NamedTuple

from framework import InputError
from framework.layout import Notation
from framework_sheets._cells import Cell, Warn, name_in
from framework_sheets._columns import RANGE
from framework_sheets._measures import Measure, measure_in
from framework_sheets._scale import Scale
from framework_sheets._table import Record, Table

_TOTAL = r"(?:(?:grand|sub)[ -]?)?(?:totals?|sum|summe|gesamt|totaal|totale)"
_QUALIFIER = r"(?:net|gross|floor|area|rooms?|all|of|\([^)]*\))"
_TOTAL_ALONE = re.compile(rf"(?:{_QUALIFIER} )*{_TOTAL}(?: {_QUALIFIER})* ?[:=]?")
_TOTAL_AMONG_WORDS = re.compile(rf"\b{_TOTAL}\b")
_MOST_SUMMED = 500
_SLACK = 0.05


class Entry(NamedTuple):
    record: Record
    room: dict[str, Any]
    """As a blueprint has it, but for its wishes, some of which need all the names."""


def without_totals(table: Table, warn: Warn) -> list[Record]:
    """The table's records, less those that are labelled as totals and nothing else."""
    kept = []
    for record in table.records:
        labels = [record.cells["name"]] if "name" in record.cells else record.row
        if any(_TOTAL_ALONE.fullmatch(label.key[:100]) for label in labels):
            warn(record.place, "is a total, and was left out")
        else:
            kept.append(record)
    return kept


def read_rooms(table: Table, records: list[Record], scale: Scale, warn: Warn) -> list[Entry]:
    entries: list[Entry] = []
    for record in records:
        name = record.cells.get("name")
        room = _sizes(table.measures(record), _quantity(record, table.notation), scale)
        room |= _range(table, record, room, scale, warn)
        may_be_total = not name or _TOTAL_AMONG_WORDS.search(name.key)
        if may_be_total and _adds_up(room, [entry.room for entry in entries[-_MOST_SUMMED:]]):
            warn(record.place, "is a total, and was left out")
        elif not name:
            raise InputError("has no name; name the room, or label it Total", place=record.place)
        elif room.get("quantity") == 0:
            warn(record.place, f"{name} has a quantity of 0, and was left out")
        elif not (_area(room) or room.keys() & set(RANGE)):
            raise _lacking_size(table, record, room)
        else:
            if may_be_total:
                warn(
                    name.place, f"{name} is not the sum of the rows above, so it is read as a room"
                )
            entries.append(Entry(record, {"name": name_in(name), **room}))
    return entries


def _lacking_size(table: Table, record: Record, room: dict[str, Any]) -> InputError:
    name = record.cells["name"]
    cause = f"{name} needs a length and a width, or an area, above 0"
    for given, lacking in (("length", "width"), ("width", "length")):
        if given in room and (column := table.columns.get(lacking)):
            return InputError(cause, place=table.sheet.place(record.row.number, column.position))
    is_name_alone = len(record.cells) == 1
    return name.error(cause + "; if it is a heading or a note, put # before it" * is_name_alone)


def _quantity(record: Record, notation: Notation) -> int:
    if not (cell := record.cells.get("quantity")):
        return 1
    bare = re.sub(r"^[x×] ?| ?(?:[x×]|nos?\.?|nr\.?|pcs)$", "", cell.checked().key)
    if re.fullmatch(r"\d{1,9}(?:[.,]0{1,2})?", bare):
        return int(measure_in(Cell(bare, cell.place), notation).value)
    raise cell.error(f"{cell} is not a whole number of rooms")


def _sizes(measures: dict[str, Measure], quantity: int, scale: Scale) -> dict[str, Any]:
    room: dict[str, Any] = {
        field: scale.area(measure) if field == "area" else scale.side(measure)
        for field, measure in measures.items()
        if measure.value  # formulas and exports write 0 for "none"
    }
    if {"length", "width", "area"} <= room.keys():
        area, each = room.pop("area"), room["length"] * room["width"]
        if not any(math.isclose(area, each * n, rel_tol=_SLACK) for n in (1, quantity)):
            cell = measures["area"].cell
            raise cell.error(f"{cell} is not length × width, which is {each:g} {scale.units}²")
    return room if quantity == 1 else room | {"quantity": quantity}


def _range(
    table: Table, record: Record, room: dict[str, Any], scale: Scale, warn: Warn
) -> dict[str, float]:
    """The least and greatest area. Where they are at fault, a size beside them stands alone."""
    ends, area = {}, _area(room)
    for field in (field for field in RANGE if field in record.cells):
        try:
            end = scale.area(table.measure(record, field))
            if area and end and (area < end if field == "min_area" else area > end):
                raise record.cells[field].error(f"{end:g} excludes the room's own area, {area:g}")
        except InputError as error:
            if not area:
                raise
            warn(error.place, f"{error.cause}; it was not read")
        else:
            ends[field] = end
    return {field: end for field, end in ends.items() if end}


def _area(room: dict[str, Any]) -> float:
    return room.get("area") or room.get("length", 0) * room.get("width", 0)


def _adds_up(row: dict[str, Any], above: list[dict[str, Any]]) -> bool:
    """Whether `row` holds the sum of two or more rows straight above it."""
    field = next((field for field in ("area", *RANGE) if field in row), None)
    count = area_of_each = area_of_all = 0.0
    for summed, room in enumerate(reversed(above), 1):
        count += room.get("quantity", 1)
        area = _area(room) if field == "area" else room.get(field or "area", 0)
        area_of_each += area
        area_of_all += area * room.get("quantity", 1)
        if field:
            sums = (area_of_each, area_of_all)
            agrees = any(math.isclose(row[field], total, rel_tol=0.005) for total in sums)
        else:
            agrees = row == {"quantity": count}
        if agrees and summed > 1:
            return True
    return False
