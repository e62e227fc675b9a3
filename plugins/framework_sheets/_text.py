"""CSV and TSV. The separator is the one that makes a row of headings appear."""

from __future__ import annotations

import csv
import io
import re

from framework import InputError
from framework_sheets._cells import MAX_COLUMNS, MAX_ROWS, Row, Warn, Worksheet
from framework_sheets._encoding import decoded
from framework_sheets._headings import find_heading_row
from framework_sheets._options import ReaderOptions

MAX_BYTES = 4 * 2**20
_SEPARATORS = "\t;,|"
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[^\S\n]*\n', re.IGNORECASE)
_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_BINARY = re.compile(r"[\x01-\x08]")
_ROWS_TO_SNIFF = 100

Records = list[list[str]]


def read_text(
    content: bytes, name: str, encoding: str | None, options: ReaderOptions, warn: Warn
) -> Worksheet:
    if len(content) > MAX_BYTES:
        raise InputError(f"is over the limit of {MAX_BYTES >> 20} MiB for a text table")
    if content.startswith(_WORKBOOK_STARTS):
        raise InputError("is a workbook, not text; give it its own suffix, or save it as CSV")
    text = decoded(content, name, encoding, warn).replace("\0", "")  # some exports pad with it
    if _BINARY.search(text):
        raise InputError("is not a text file; save it as CSV")
    if declared := _DECLARED_SEPARATOR.match(text):
        text, separator = text[declared.end() :], declared[1]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _fitness(text, candidate, options))
    records = _records(text, separator)
    sheet = _sheet(records, separator)
    if headings := find_heading_row(sheet, options):
        _check_alignment(sheet, records, headings)
    return sheet


def _fitness(text: str, separator: str, options: ReaderOptions) -> tuple[int, int]:
    start = "\n".join(text.lstrip().split("\n", _ROWS_TO_SNIFF)[:_ROWS_TO_SNIFF])
    records = [record[:MAX_COLUMNS] for record in _records(start, separator)]
    headings = find_heading_row(_sheet(records, separator), options)
    return len(headings.cells) if headings else 0, start.count(separator)


def _records(text: str, separator: str) -> Records:
    records: Records = []
    try:
        for record in csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True):
            if len(records) < MAX_ROWS or any(record):
                records.append(record)
            if len(records) > MAX_ROWS:
                break
    except csv.Error:
        cause = "a cell runs on and on; is a quotation mark left open?"
        raise InputError(cause, place=f"row {len(records) + 1}") from None
    return records


def _sheet(records: Records, separator: str) -> Worksheet:
    sheet = Worksheet(separator=separator)
    for row, record in enumerate(records, 1):
        for column, text in enumerate(record):
            if text:
                sheet.put(row, column, text)
    return sheet


def _check_alignment(sheet: Worksheet, records: Records, headings: Row) -> None:
    """Refuse an open quotation mark or an unquoted comma, which would silently shift values."""
    heading_row, separator = headings.number, sheet.separator
    width = max(len(records[heading_row - 1]), max(headings.cells) + 1)
    swallowed_row = re.compile(rf"\n.+{re.escape(separator)} *\d")
    for row, record in enumerate(records[heading_row:], heading_row + 1):
        for column, text in enumerate(record):
            if text.count(separator) >= min(2, width - 1) and swallowed_row.search(text):
                cause = "a quotation mark is left open, so this cell takes in the rows below it"
                raise InputError(cause, place=sheet.place(row, column))
            if separator == "," and column >= width and text.strip():
                raise InputError(
                    f"the row has more cells than the {width} headings; put quotation marks "
                    "around any value that holds a comma, or give this column a heading",
                    place=sheet.place(row, column),
                )
