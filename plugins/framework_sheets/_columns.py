"""A table's columns, and which field each has been assigned to so far."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from difflib import get_close_matches
from functools import cached_property

import attrs

from framework import InputError, suggestion
from framework.layout import Notation, Unit
from framework_sheets._cells import Cell, Row, Worksheet, column_letters
from framework_sheets._headings import Heading, column_reference, position_of
from framework_sheets._labels import is_total, is_unplaced
from framework_sheets._measurements import measure_in, notation_of
from framework_sheets._options import ReaderOptions, listed
from framework_sheets._vocabulary import HEADINGS

_ROWS_SAMPLED = 300
_SPELT_STRICTLY = {
    field: listed(HEADINGS["fields"][field][0]) for field in listed(HEADINGS["spelt strictly"])
} | {"area": ["area"]}


@attrs.frozen(eq=False, slots=False)
class Column:
    position: int
    title: Cell
    """Its text is empty where the column has no heading."""
    cells: dict[int, Cell]
    """A sample by row, less blank cells and the rows that are plainly no rooms."""
    separator: str

    def __str__(self) -> str:
        return str(self.title) if self.title.text else f"column {column_letters(self.position)}"

    @property
    def heading(self) -> Heading:
        return Heading.of(self.title)

    @property
    def unit(self) -> Unit | None:
        return self.heading.unit

    @cached_property
    def texts(self) -> list[str]:
        return [cell.key for cell in self.cells.values()]

    @cached_property
    def numbers(self) -> dict[int, float]:
        """By row. Empty unless most of its cells hold one."""
        numbers = {row: self.number_in(cell) for row, cell in self.cells.items()}
        found = {row: number for row, number in numbers.items() if number is not None}
        return found if 2 * len(found) >= len(numbers) else {}

    @property
    def is_whole(self) -> bool:
        """Whether it holds whole numbers, and nothing else."""
        return bool(self.cells) and all(text.removesuffix(".0").isdecimal() for text in self.texts)

    @property
    def is_text(self) -> bool:
        return 2 * sum(cell.is_figure for cell in self.cells.values()) < len(self.cells)

    def number_in(self, cell: Cell) -> float | None:
        with suppress(InputError):
            return measure_in(cell, self._notation, self.unit).value
        return None

    @cached_property
    def _notation(self) -> Notation:
        return notation_of(self.cells.values(), self.separator)


class Columns:
    """At first only those that the user has named are `taken`. The others are `free`."""

    def __init__(
        self, sheet: Worksheet, headings: Row, body: list[Row], options: ReaderOptions
    ) -> None:
        self.headings, self.options = headings, options
        self.body = body[:_ROWS_SAMPLED]
        self.taken: dict[str, Column] = {}
        rows = [row for row in self.body if _may_be_room(row)]
        # A heading that is merged across columns heads the first of them.
        titles = {cell: position for position, cell in reversed(headings.cells.items())}
        untitled = {position for row in rows for position in row.cells} - headings.cells.keys()
        titles |= {Cell("", sheet.place(headings.number, c)): c for c in untitled}
        self.free = [
            Column(position, title, _cells_under(position, rows), sheet.separator)
            for title, position in sorted(titles.items(), key=lambda item: item[1])
        ]
        for field, given in options.columns.items():
            is_list = field == "ignore" and position_of(given, headings) is None
            for heading in listed(given) if is_list else [given]:
                self.take(field, self._named(heading, sheet))
        self.taken.pop("ignore", None)

    def candidates(self, field: str) -> list[Column]:
        """The free columns whose headings may mean `field`, with the best match first."""
        matching = (column for column in self.free if field in column.heading.ranks)
        return sorted(matching, key=lambda column: precedence(column, field))

    def take(self, field: str, column: Column) -> None:
        self.free.remove(column)
        self.taken[field] = column

    def take_first(self, field: str, candidates: Iterable[Column]) -> None:
        if field not in self.taken and (column := next(iter(candidates), None)):
            self.take(field, column)

    def flag(self, field: str, *columns: Column) -> str:
        """What to add to the command so that `columns` are read as `field`."""
        earlier = listed(self.options.columns.get(field, "")) if field == "ignore" else []
        references = (column_reference(column.position, self.headings) for column in columns)
        return self.options.flag(f"columns.{field}", *earlier, *references)

    def check_spelling(self, column: Column) -> None:
        """Refuse a heading that is nearly that of a field which has no column."""
        absent = [
            heading
            for field, headings in _SPELT_STRICTLY.items()
            if field not in self.taken
            for heading in headings
        ]
        near = get_close_matches(column.heading.word, absent, n=1, cutoff=0.85)
        if near and not column.heading.ranks:
            raise column.title.error(
                f"the heading {column} is not known; did you mean {near[0].capitalize()!r}? If "
                f"not, add {self.flag('ignore', column)}"
            )

    def _named(self, heading: str, sheet: Worksheet) -> Column:
        position = position_of(heading, self.headings)
        if column := next((c for c in self.free if c.position == position), None):
            return column
        hint = suggestion(heading, (cell.text for cell in self.headings))
        is_taken = position in self.headings.cells
        cause = (
            f"{heading!r} is named twice" if is_taken else f"no column is headed {heading!r}{hint}"
        )
        raise InputError(cause, place=sheet.place(self.headings.number))


def precedence(column: Column, field: str) -> tuple[int, bool]:
    return column.heading.ranks[field], bool(column.heading.in_brackets)


def _may_be_room(row: Row) -> bool:
    texts = [cell.text for cell in row]
    has_figure = len(texts) > 1 and any(map(str.isdigit, "".join(texts)))
    return has_figure and not (is_total(texts[0]) or any(map(is_unplaced, texts)))


def _cells_under(position: int, rows: list[Row]) -> dict[int, Cell]:
    cells = ((row.number, row.cells.get(position)) for row in rows)
    return {number: cell for number, cell in cells if cell and not cell.is_blank}
