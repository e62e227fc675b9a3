"""The table of rooms: its rows by field, less those that are not rooms."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

import attrs

from framework.layout import Notation, Unit
from framework_sheets._cells import Cell, Row, Sheet, Warn, key
from framework_sheets._columns import MEASURED, RANGE, Column, find_columns
from framework_sheets._measures import Measure, measure_in, notation_of, sides_in

_REMARK = re.compile(r"#(?!\d)|//|\*|(notes?|source|nb)\b *:|.*:$")
_UNIT_IN_A_TITLE = re.compile(
    r"(?:\bin |\(|\bunits?: ?)(\w+(?: f\w+| met\w+)?)(?:[).,;]|$| unless)"
)


class Record(NamedTuple):
    place: str
    cells: dict[str, Cell]
    """By field, less the blank ones."""
    row: Row


@attrs.frozen
class Table:
    sheet: Sheet
    columns: dict[str, Column]
    records: list[Record]
    notation: Notation
    unit: Unit | None
    """The unit that its title or its headings name, if they agree on one."""

    @classmethod
    def of(cls, sheet: Sheet, headings: Row, warn: Warn) -> Table:
        columns = find_columns(headings, warn)
        rows = [row for row in sheet.rows if row.number > headings.number]
        if rows and (units := _units_in(rows[0], headings, columns)):
            columns |= units
            del rows[0]
        records = list(_records(sheet, rows, columns, warn))
        units_of_rows = (record.cells["unit"] for record in records if "unit" in record.cells)
        if odd := next((cell for cell in units_of_rows if not Unit.named(cell.text)), None):
            warn(odd.place, f"{odd} is not a unit of length, and was not read")
        sizes = (r.cells[field] for r in records for field in MEASURED if field in r.cells)
        titles = [cell for row in sheet.rows if row.number < headings.number for cell in row]
        unit = _unit_of_titles(titles) or _unit_of_headings(columns)
        return cls(sheet, columns, records, notation_of(sizes, sheet.separator), unit)

    def measures(self, record: Record) -> dict[str, Measure]:
        """A row's sizes but for its range, each with the unit of its cell, row or column."""
        cells = record.cells
        measures: dict[str, Measure] = {}
        for field in (field for field in MEASURED if field in cells and field not in RANGE):
            cell, unit = cells[field], self._unit(record, field)
            if field == "area" and cell.fault and {"length", "width"} <= measures.keys():
                continue
            if field != "size":
                measures[field] = measure_in(cell, self.notation, unit)
            elif unit and unit.is_square:
                measures["area"] = measure_in(cell, self.notation, unit)
            else:
                measures["length"], measures["width"] = sides_in(cell, self.notation, unit)
        return measures

    def measure(self, record: Record, field: str) -> Measure:
        return measure_in(record.cells[field], self.notation, self._unit(record, field))

    def all_measures(self, records: list[Record]) -> Iterator[Measure]:
        """Every size in `records` that may tell which units the sheet is in."""
        for record in records:
            yield from (sizes := self.measures(record)).values()
            if not sizes.keys() - {"min_width"}:
                yield from (self.measure(record, end) for end in RANGE if end in record.cells)

    def _unit(self, record: Record, field: str) -> Unit | None:
        of_row = Unit.named(record.cells["unit"].text) if "unit" in record.cells else None
        return self.columns[field].unit or of_row


def _units_in(row: Row, headings: Row, columns: dict[str, Column]) -> dict[str, Column]:
    """The columns with their units, if `row` is the line of units that some tables have."""
    name = row.cells.get(columns["name"].position)
    if name and name not in headings and not name.is_blank:
        return {}
    return {
        field: column._replace(unit=unit)
        for field, column in columns.items()
        if (cell := row.cells.get(column.position))
        and (unit := Unit.named(cell.text.strip("()[]")))
    }


def _records(
    sheet: Sheet, rows: list[Row], columns: dict[str, Column], warn: Warn
) -> Iterator[Record]:
    for row in rows:
        cells = {
            field: cell
            for field, column in columns.items()
            if (cell := row.cells.get(column.position)) and _says_something(cell, field)
        }
        if len(cells) > 1 and all(c.key == columns[f].heading.key for f, c in cells.items()):
            continue  # the headings again, at the top of a printed page
        if not _is_remark(cells):
            yield Record(sheet.place(row.number), cells, row)
        elif not all(cell.is_blank for cell in row):
            warn(sheet.place(row.number), f"{row.first} is not a room, and was left out")


def _says_something(cell: Cell, field: str) -> bool:
    return not cell.is_blank or (cell.key == "none" and field in ("window", "daylight", "via"))


def _is_remark(cells: dict[str, Cell]) -> bool:
    """Whether a row is a banner or a note. A name alone is not: its size may be forgotten."""
    if "name" not in cells:
        return cells.keys() <= {"floor", "unit"}
    is_merged_across = len(cells) > 1 and len(set(cells.values())) == 1
    has_size = any(field in cells and re.search(r"\d", cells[field].text) for field in MEASURED)
    return is_merged_across or (not has_size and bool(_REMARK.match(cells["name"].key)))


def _unit_of_titles(titles: list[Cell]) -> Unit | None:
    words = (word for cell in titles for word in _UNIT_IN_A_TITLE.findall(key(cell.text)))
    units = {Unit(unit.name) for unit in map(Unit.named, words) if unit}
    return units.pop() if len(units) == 1 else None


def _unit_of_headings(columns: dict[str, Column]) -> Unit | None:
    units = [unit for field in MEASURED if field in columns and (unit := columns[field].unit)]
    return Unit(units[0].name) if len({unit.system for unit in units}) == 1 else None
