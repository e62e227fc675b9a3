"""One reader for each kind of spreadsheet. They differ only in how they come by their cells."""

from __future__ import annotations

from collections.abc import Callable

import attrs

from framework import Context, Document, InputError, option
from framework.layout import Reader
from framework_sheets._brief import read_brief
from framework_sheets._cells import Sheet, Warn
from framework_sheets._ods import read_ods
from framework_sheets._text import read_text

_SHEET_HELP = "The sheet that lists the rooms. Left out: the only one that does, or Rooms."


@attrs.frozen
class CsvReader(Reader):
    """A table of rooms as CSV or TSV."""

    name = "csv"
    suffixes = (".csv", ".tsv", ".txt")

    encoding: str | None = option(None, "Such as cp1250. Left out: told from the text.")

    def read(self, content: bytes, name: str, units: str | None, context: Context) -> Document:
        def sheets(warn: Warn) -> list[Sheet]:
            return [read_text(content, name, self.encoding, warn)]

        return _document(sheets, None, name, units, context)


@attrs.frozen
class XlsxReader(Reader):
    """An Excel workbook of rooms, adjacencies and settings."""

    name = "xlsx"
    suffixes = (".xlsx", ".xlsm")
    requires = ("openpyxl",)
    install_with = "blueprint-framework[sheets]"

    sheet: str | None = option(None, _SHEET_HELP)

    def read(self, content: bytes, name: str, units: str | None, context: Context) -> Document:
        from framework_sheets._xlsx import read_xlsx

        return _document(lambda warn: read_xlsx(content, warn), self.sheet, name, units, context)


@attrs.frozen
class OdsReader(Reader):
    """An OpenDocument workbook of rooms, adjacencies and settings."""

    name = "ods"
    suffixes = (".ods",)

    sheet: str | None = option(None, _SHEET_HELP)

    def read(self, content: bytes, name: str, units: str | None, context: Context) -> Document:
        return _document(lambda warn: read_ods(content, warn), self.sheet, name, units, context)


def _document(
    sheets: Callable[[Warn], list[Sheet]],
    chosen: str | None,
    name: str,
    units: str | None,
    context: Context,
) -> Document:
    def in_file(place: str) -> str:
        if place.startswith(f"{name}, "):
            return place
        return f"{name}, {place}" if place else name

    def warn(place: str, message: str) -> None:
        context.warn(f"{in_file(place)}: {message}")

    try:
        keys, places = read_brief(sheets(warn), chosen, units, warn)
    except InputError as error:
        raise InputError(error.cause, place=in_file(error.place)) from error.__cause__
    return Document(keys, name, places)
