"""One reader for each kind of spreadsheet. They differ only in how they parse cells."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping

import attrs

from framework import Context, Document, InputError, option, suggestion
from framework.layout import Reader
from framework_sheets._cells import LazyWorksheet, Warn
from framework_sheets._options import ReaderOptions

_SHEET_HELP = "The sheet that lists the rooms. Left out: the only one that does, or Rooms."
_COLUMNS_HELP = (
    "For a field such as `quantity`, the heading or letter of its column. `ignore` takes several."
)


@attrs.frozen(kw_only=True)
class _TableReader(Reader):
    columns: Mapping[str, str] = attrs.field(
        factory=dict, hash=False, metadata={"schema": {"description": _COLUMNS_HELP}}
    )
    skip_rows: str = option("", "The numbers of rows to leave out, such as 5,7-9.")
    levels: str = option("", "The storeys from the lowest up, parted by commas.")

    def __attrs_post_init__(self) -> None:
        if not self.columns:
            return
        from framework_sheets._headings import FIELDS

        for field in self.columns:
            if field not in (known := ("ignore", *FIELDS)):
                cause = f"no column can hold {field!r}{suggestion(field, known)}"
                raise InputError(cause, ("columns", field))

    def read(self, content: bytes, name: str, units: str | None, context: Context) -> Document:
        from framework_sheets._blueprint import blueprint_keys  # which loads the vocabulary

        def in_file(place: str) -> str:
            if place.startswith(f"{name}, "):
                return place
            return f"{name}, {place}" if place else name

        def warn(place: str, message: str) -> None:
            context.warn(f"{in_file(place)}: {message}")

        sheet = getattr(self, "sheet", None)
        options = ReaderOptions(self.name, self.columns, self.skip_rows, self.levels, sheet)
        try:
            keys, places = blueprint_keys(
                self._tabs(content, name, options, warn), options, units, warn
            )
        except InputError as error:
            problems = (
                InputError(each.cause, place=in_file(each.place)) for each in error.problems
            )
            raise InputError.of(problems) from error.__cause__
        return Document(keys, name, places)

    @abstractmethod
    def _tabs(
        self, content: bytes, name: str, options: ReaderOptions, warn: Warn
    ) -> list[LazyWorksheet]: ...


@attrs.frozen
class CsvReader(_TableReader):
    """A table of rooms as CSV or TSV."""

    name = "csv"
    suffixes = (".csv", ".tsv", ".txt")

    encoding: str | None = option(None, "Such as cp1250. Left out: told from the text.")

    def _tabs(
        self, content: bytes, name: str, options: ReaderOptions, warn: Warn
    ) -> list[LazyWorksheet]:
        from framework_sheets._text import read_text

        sheet = read_text(content, name, self.encoding, options, warn)
        return [LazyWorksheet(sheet.name, lambda _: sheet)]


@attrs.frozen
class XlsxReader(_TableReader):
    """An Excel workbook of rooms, adjacencies and settings."""

    name = "xlsx"
    suffixes = (".xlsx", ".xlsm")
    requires = ("openpyxl",)
    install_with = "blueprint-framework[sheets]"

    sheet: str | None = option(None, _SHEET_HELP)

    def _tabs(
        self, content: bytes, name: str, options: ReaderOptions, warn: Warn
    ) -> list[LazyWorksheet]:
        from framework_sheets._xlsx import read_xlsx

        return read_xlsx(content, warn)


@attrs.frozen
class OdsReader(_TableReader):
    """An OpenDocument workbook of rooms, adjacencies and settings."""

    name = "ods"
    suffixes = (".ods",)

    sheet: str | None = option(None, _SHEET_HELP)

    def _tabs(
        self, content: bytes, name: str, options: ReaderOptions, warn: Warn
    ) -> list[LazyWorksheet]:
        from framework_sheets._ods import read_ods

        return read_ods(content, warn)
