"""Excel workbooks, through openpyxl."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any
from xml.etree import ElementTree

import openpyxl
from openpyxl.utils import coordinate_to_tuple, range_boundaries

from framework import InputError
from framework.layout import Unit
from framework_sheets._archive import TOP_BYTES, Archive, parsed
from framework_sheets._cells import (
    DATE_FAULT,
    MAX_COLUMNS,
    MAX_ROWS,
    ROWS_ABOVE_HEADINGS,
    UNCALCULATED_FAULT,
    LazyWorksheet,
    Warn,
    Worksheet,
)

_WORKSHEET = re.compile(r"(worksheets/[^/]+|/sheet\d*)\.xml$")
_UNUSED = re.compile(r"calcChain|pivotCache|externalLinks/|comments\d*\.xml")
_FORMAT_LITERAL = re.compile(r'"([^"]*)"|\\(.)')


def read_xlsx(content: bytes, warn: Warn) -> list[LazyWorksheet]:
    archive = Archive(content)
    # openpyxl opens the workbook with its sheets empty. Each is put back when it is needed.
    without_cells = io.BytesIO()
    with zipfile.ZipFile(without_cells, "w") as parts:
        for name in archive.sizes:
            if _WORKSHEET.search(name):
                parts.writestr(name, "<worksheet/>")
            elif not _UNUSED.search(name):
                parts.writestr(name, archive.whole(name))
    with _opening():
        book = openpyxl.load_workbook(
            without_cells, read_only=True, data_only=True, keep_links=False
        )
    for source in book.worksheets:
        if source.sheet_state != "visible":
            warn(f"sheet {source.title!r}", "is hidden, so it was not read")
    visible = (source for source in book.worksheets if source.sheet_state == "visible")
    return [LazyWorksheet(source.title, partial(_load, source, archive)) for source in visible]


@contextmanager
def _opening() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions that it drops
            yield
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part raises
        raise InputError(f"is not an Excel workbook, or is damaged ({error})") from error


def _load(source: Any, archive: Archive, is_whole: bool) -> Worksheet:
    with _opening():
        part = source._worksheet_path
        xml = archive.whole(part) if is_whole else _top(archive.start(part, TOP_BYTES))
        source._get_source = partial(io.BytesIO, _cells_alone(xml))
        sheet = _sheet(source, ElementTree.fromstring(xml))
    return archive.counted(sheet) if is_whole else sheet


def _cells_alone(xml: bytes) -> bytes:
    """Drop the XML after the cells, where openpyxl refuses some formats that Excel accepts."""
    end = re.search(rb"</(\w+:|)sheetData>", xml)
    return xml[: end.end()] + b"</" + end[1] + b"worksheet>" if end else xml


def _top(start: bytes) -> bytes:
    """A sheet's XML, cut down to the first rows that hold something."""
    root, unclosed = parsed(start)
    filled = list(_filled_cells(root))
    rows = list(dict.fromkeys(row for row, _, _ in filled))[: ROWS_ABOVE_HEADINGS + 1]
    last = min(max(rows, default=0), MAX_ROWS)
    for row, column, cell in filled:
        if row > last or column > MAX_COLUMNS or cell in unclosed:
            del cell[:]
    for merged in root.findall("{*}mergeCells"):
        root.remove(merged)
    return ElementTree.tostring(root)


def _sheet(source: Any, root: ElementTree.Element) -> Worksheet:
    sheet = Worksheet(source.title)
    # The streaming reader says nothing of merged cells or of formulas that were never calculated,
    # and a sheet's stated size is often wrong. The XML has all three.
    last_row = last_column = 1
    for count, (row, column, element) in enumerate(_filled_cells(root), 1):
        sheet.check_within_limits(row, column - 1, count)
        last_row, last_column = max(last_row, row), max(last_column, column)
        if _is_uncalculated(element):
            sheet.put(row, column - 1, "", fault=UNCALCULATED_FAULT)
    for cells in source.iter_rows(max_row=last_row, max_col=last_column):
        for cell in cells:
            if cell.value is not None:
                sheet.put(cell.row, cell.column - 1, *_content(cell))
    for merged in root.iterfind("{*}mergeCells/{*}mergeCell"):
        left, top, right, bottom = range_boundaries(merged.attrib["ref"])
        sheet.merge(range(top, bottom + 1), range(left - 1, right))
    return sheet


def _filled_cells(root: ElementTree.Element) -> Iterator[tuple[int, int, ElementTree.Element]]:
    row = 0
    for cells in root.iterfind("{*}sheetData/{*}row"):
        row, column = int(cells.get("r", row + 1)), 0
        for cell in cells:
            column = coordinate_to_tuple(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
            if len(cell):
                yield row, column, cell


def _is_uncalculated(cell: ElementTree.Element) -> bool:
    is_formula = cell.find("{*}f") is not None
    return is_formula and not cell.findtext("{*}v") and cell.get("t") != "str"


def _content(cell: Any) -> tuple[str, float | None, str]:
    """A cell's text, number and fault."""
    if isinstance(cell.value, str | bool):
        return str(cell.value), None, ""
    if not isinstance(cell.value, int | float):
        return str(cell.value), None, DATE_FAULT
    literals = _FORMAT_LITERAL.findall(cell.number_format.partition(";")[0])
    shown = "".join(map("".join, literals))
    return f"{cell.value:.12g} {shown if Unit.named(shown) else ''}", float(cell.value), ""
