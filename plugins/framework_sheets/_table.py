"""The table of rooms: its rows by field, and the sizes in them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import attrs

from framework import InputError
from framework.layout import Notation, Unit
from framework_sheets._cells import Cell, Row, Warn, Worksheet, key
from framework_sheets._columns import Column, Columns
from framework_sheets._counts import with_worded_count
from framework_sheets._fields import find_fields
from framework_sheets._headings import AREAS, MEASURED, RANGE
from framework_sheets._measurements import Measurement, ends_in, measure_in, notation_of, sides_in
from framework_sheets._options import ReaderOptions

_UNIT_IN_A_TITLE = re.compile(
    r"(?:\bin |\(|\bunits?: ?)(\w+(?: f\w+| met\w+)?)(?:[).,;]|$| unless)"
)


class TableRecord(NamedTuple):
    place: str
    cells: dict[str, Cell]
    """By field, less the blank ones."""
    row: Row

    def given(self, **cells: Cell) -> TableRecord:
        """The record with `cells` in those fields that it leaves blank."""
        return self._replace(cells=cells | self.cells)

    def without(self, field: str) -> TableRecord:
        return self._replace(cells={f: cell for f, cell in self.cells.items() if f != field})


@attrs.frozen
class Table:
    sheet: Worksheet
    headings: Row
    columns: dict[str, Column]
    records: list[TableRecord]
    notation: Notation
    unit: Unit | None
    """The unit that its title or its headings name, if they agree on one."""
    area_unit: Unit | None = None
    """The unit that its workbook names for areas alone."""

    @classmethod
    def of(cls, sheet: Worksheet, headings: Row, options: ReaderOptions, warn: Warn) -> Table:
        body = [row for row in sheet.rows if row.number > headings.number]
        body = [row for row in body if not _is_blank_or_repeated(row, headings)]
        kept = [row for row in body if not options.skips(row.number)]
        columns = find_fields(Columns(sheet, headings, kept, options), warn)
        records = []
        for record in _records(sheet, body, columns):
            if options.skips(record.row.number):
                warn(record.place, "was left out, as asked")
            else:
                records.append(record._replace(cells=with_worded_count(record.cells, warn)))
        units_of_rows = (record.cells["unit"] for record in records if "unit" in record.cells)
        if odd := next((cell for cell in units_of_rows if not Unit.named(cell.text)), None):
            warn(odd.place, f"{odd} is not a unit of length, and was not read")
        sizes = (r.cells[field] for r in records for field in MEASURED if field in r.cells)
        titles = [cell for row in sheet.rows if row.number < headings.number for cell in row]
        unit = _unit_of_titles(titles) or _unit_of_headings(columns)
        notation = notation_of(sizes, sheet.separator)
        return cls(sheet, headings, columns, records, notation, unit)

    @property
    def place(self) -> str:
        return self.sheet.place(self.headings.number)

    def measures(self, record: TableRecord) -> dict[str, Measurement]:
        """A row's sizes, each with its unit, but for those under the headings of a range."""
        cells = record.cells
        measures: dict[str, Measurement] = {}
        for field in (field for field in MEASURED if field in cells and field not in RANGE):
            cell, unit = cells[field], self._unit(record, field)
            if field in AREAS and cell.fault and _is_sized(measures):
                continue
            if field == "size":
                measures["length"], measures["width"] = sides_in(cell, self.notation, unit)
            elif field == "area" and (ends := ends_in(cell, self.notation, unit)):
                measures.update(zip(RANGE, ends, strict=True))
            else:
                measures[field] = measure_in(cell, self.notation, unit)
        return measures

    def measure(self, record: TableRecord, field: str) -> Measurement:
        return measure_in(record.cells[field], self.notation, self._unit(record, field))

    def all_measures(self, records: list[TableRecord]) -> Iterator[Measurement]:
        """Every size in `records` that may tell which units the sheet is in."""
        for record in records:
            with suppress(InputError):  # it is reported once the row is known to be a room's
                yield from (sizes := self.measures(record)).values()
                if not sizes.keys() - {"min_width"}:
                    yield from (self.measure(record, end) for end in RANGE if end in record.cells)

    def _unit(self, record: TableRecord, field: str) -> Unit | None:
        of_row = Unit.named(record.cells["unit"].text) if "unit" in record.cells else None
        return self.columns[field].unit or of_row or (self.area_unit if field in AREAS else None)


def _is_sized(measures: dict[str, Measurement]) -> bool:
    return "area" in measures or {"length", "width"} <= measures.keys()


def _is_blank_or_repeated(row: Row, headings: Row) -> bool:
    """Whether `row` is blank, or the headings again, as at the top of a printed page."""
    columns = row.cells.keys() & headings.cells.keys()
    same = sum(headings.cells[column].key.startswith(row.cells[column].key) for column in columns)
    is_repeat = same > 1 and 2 * same > len(row.cells) and not any(c.is_figure for c in row)
    return is_repeat or all(cell.is_blank for cell in row)


def _records(
    sheet: Worksheet, body: list[Row], columns: dict[str, Column]
) -> Iterator[TableRecord]:
    above: dict[str, Cell] = {}
    for row in body:
        cells = _cells(row, columns)
        # Where every cell that is read is merged with the one above, the two rows are one.
        if not (cells and cells.items() <= above.items()):
            yield TableRecord(sheet.place(row.number), cells, row)
            above = cells


def _cells(row: Row, columns: dict[str, Column]) -> dict[str, Cell]:
    cells = {
        field: cell
        for field, column in columns.items()
        if (cell := row.cells.get(column.position)) and _has_value(cell, field)
    }
    # Where the names stand under Description or Function, Name or Room fills a gap in them.
    spare = (f for f in ("number", "zone") if f in cells and "name" in columns[f].heading.ranks)
    if cells.keys() & set(MEASURED) and (field := next(spare, None)):
        cells.setdefault("name", cells[field])
    return cells


def _has_value(cell: Cell, field: str) -> bool:
    return not cell.is_blank or (cell.key == "none" and field in ("window", "daylight", "via"))


def _unit_of_titles(titles: list[Cell]) -> Unit | None:
    words = (word for cell in titles for word in _UNIT_IN_A_TITLE.findall(key(cell.text)))
    units = {Unit(unit.name) for unit in map(Unit.named, words) if unit}
    return units.pop() if len(units) == 1 else None


def _unit_of_headings(columns: dict[str, Column]) -> Unit | None:
    units = [unit for field in MEASURED if field in columns and (unit := columns[field].unit)]
    return Unit(units[0].name) if len({unit.system for unit in units}) == 1 else None
