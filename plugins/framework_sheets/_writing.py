"""Writes tables as CSV or XLSX, so that no text is run as a formula."""

from __future__ import annotations

import csv
import io
from collections.abc import Mapping, Sequence

from framework import spreadsheet_text

Rows = Sequence[Sequence[str | float | None]]
"""The first row holds the headings."""

_MAX_COLUMN_WIDTH = 70


def csv_bytes(rows: Rows) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(
        [spreadsheet_text(value) if isinstance(value, str) else value for value in row]
        for row in rows
    )
    return text.getvalue().encode("utf-8-sig")  # Excel needs the byte-order mark


def xlsx_bytes(sheets: Mapping[str, Rows]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font, PatternFill

    book = Workbook()
    book.remove(book.worksheets[0])
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(list(row))
        for column in sheet.columns:
            for cell in column:
                if cell.data_type in ("f", "e"):  # openpyxl took text for a formula or an error
                    cell.data_type, cell.quotePrefix = "s", True
            column[0].font = Font(bold=True)
            column[0].fill = PatternFill("solid", fgColor="E8ECF1")
            longest = max(len(str(cell.value or "")) for cell in column)
            sheet.column_dimensions[column[0].column_letter].width = min(
                longest + 3, _MAX_COLUMN_WIDTH
            )
        sheet.freeze_panes = "A2"
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
