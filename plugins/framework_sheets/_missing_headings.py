"""Builds the error message for a file that has no row of headings."""

from __future__ import annotations

from framework import InputError
from framework_sheets._cells import ROWS_ABOVE_HEADINGS, Cell, Row, Worksheet
from framework_sheets._headings import SIZES, Heading, column_reference, fields_in
from framework_sheets._options import ReaderOptions


def missing_headings(sheets: list[Worksheet], options: ReaderOptions) -> InputError:
    """The error for a file in which no sheet has a row of headings."""
    rows = [(sheet, row) for sheet in sheets for row in sheet.rows[:ROWS_ABOVE_HEADINGS]]
    if not rows:
        return InputError("the file is empty")
    if across := next(filter(None, map(_size_down_the_side, sheets)), None):
        return across.error(
            f"{across} heads a row, so the rooms seem to run across the sheet; transpose the "
            "table, so that each room has a row"
        )
    sheet, row = max(
        rows, key=lambda pair: (len(fields_in(pair[1], options.columns)), len(list(pair[1])) > 1)
    )
    fields = fields_in(row, options.columns)
    body = [other for other in sheet.rows if other.number > row.number][:ROWS_ABOVE_HEADINGS]
    lacking, flags = [], []
    if "name" not in fields:
        lacking.append("Room")
        flags.append(options.flag("columns.name", _likeliest(row, body, figures=False)))
    if not fields & set(SIZES):
        lacking.append("Length and Width, or Area")
        flags.append(options.flag("columns.area", _likeliest(row, body, figures=True)))
    cause = (
        f"no column is headed {lacking[0]}; the row most like headings has "
        f"{', '.join(map(str, list(row)[:8]))}; rename them, or say which is which, as in "
        + " ".join(flags)
    )
    return InputError(cause, place=sheet.place(row.number))


def _likeliest(headings: Row, body: list[Row], *, figures: bool) -> str:
    """The column with the most different words, or figures that may be the area of each room."""
    titles = {column: Heading.of(cell) for column, cell in headings.cells.items()}
    values: dict[int, set[str]] = {}
    for column, cell in (item for row in body for item in row.cells.items()):
        title = titles.get(column) if figures else None
        if cell.is_figure == figures and not (title and title.is_unrelated):
            values.setdefault(column, set()).add(cell.text)

    def likelihood(column: int) -> tuple[bool, bool, int]:
        title = titles.get(column, Heading((), None, ""))
        return figures and title.mentions_area, not title.mentions_total, len(values[column])

    return column_reference(max(values, key=likelihood), headings) if values else "HEADING"


def _size_down_the_side(sheet: Worksheet) -> Cell | None:
    """A size's heading that has a figure under each word of the sheet's first row."""
    top, *rows = sheet.rows[:ROWS_ABOVE_HEADINGS] or [Row(0, {})]
    if fields_in(top, {}) & set(SIZES) or any(cell.is_figure for cell in top):
        return None
    for label, *values in rows:
        heading = Heading.of(label)
        words = heading._replace(words=heading.words + tuple(heading.in_brackets.split()))
        is_size = words.mentions_area or words.mentions("length", "width")
        if is_size and len(values) > 2 and all(cell.is_figure for cell in values):
            return label
    return None
