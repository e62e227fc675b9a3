"""Excel workbooks, through openpyxl."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

import openpyxl
from openpyxl.utils import coordinate_to_tuple, range_boundaries

from framework import InputError
from framework.layout import Unit
from framework_sheets._archive import xml_parts
from framework_sheets._cells import DATE_FAULT, UNCALCULATED_FAULT, Sheet, Warn, collected

_FORMAT_LITERAL = re.compile(r'"([^"]*)"|\\(.)')


def read_xlsx(content: bytes, warn: Warn) -> list[Sheet]:
    checked = io.BytesIO()
    with zipfile.ZipFile(checked, "w") as archive:
        for name, xml in xml_parts(content).items():
            archive.writestr(name, xml)
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions that it drops
            book = openpyxl.load_workbook(checked, read_only=True, data_only=True, keep_links=False)
            return collected(_visible_sheets(book, warn))
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part raises
        raise InputError(f"is not an Excel workbook, or is damaged ({error})") from error


def _visible_sheets(book: Any, warn: Warn) -> Iterator[Sheet]:
    for source in book.worksheets:
        if source.sheet_state == "visible":
            yield _sheet(source)
        else:
            warn(f"sheet {source.title!r}", "is hidden, so it was not read")


def _sheet(source: Any) -> Sheet:
    sheet = Sheet(source.title)
    # The streaming reader says nothing of merged cells or of formulas that were never calculated,
    # and a sheet's stated size is often wrong. The XML has all three.
    with source._get_source() as xml:
        root = ElementTree.parse(xml).getroot()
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
