"""The form that every file format is read into: the filled cells of a sheet, by position."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterator
from functools import cached_property

import attrs

from framework import InputError
from framework.layout import Unit

MAX_ROWS = 10_000
MAX_COLUMNS = 512
MAX_CELLS = 300_000
MAX_SHEETS = 50
ROWS_ABOVE_HEADINGS = 50

DATE_FAULT = "the spreadsheet has made a date of this; format it as a number or text and retype it"
UNCALCULATED_FAULT = "its formula has no saved value; open the workbook and save it again"

Warn = Callable[[str, str], None]
"""Takes a place, which may be empty, and a message."""

_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200e\u200f\u202a\u202c\u202d\u2060\ufeff"))
_ERROR_VALUE = re.compile(r"#(REF!|DIV/0!|VALUE!|NAME\?|NUM!|NULL!|SPILL!|N/A)|#{3,}|Err:\d+")
_NOTHING = {"", "-", "--", "–", "—", "n/a", "na", "none", "null", "nan", "☐"}
_YES = {"yes", "y", "x", "×", "true", "1", "✓", "✔", "☑", "✅", "●", "•", "ja", "oui", "sí", "wahr"}
_YES |= {"si", "sì", "j", "vrai", "verdadero", "vero", "waar"}
_NO = {"no", "n", "false", "0", "nein", "non", "falsch", "nee", "faux", "falso", "onwaar"}
_NO |= _NOTHING
_RULE = re.compile(r":?[-=_]{3,}:?")  # a line drawn under headings, or over a total
_FIGURE = re.compile(r"[+-]?[.,]?\d[\d\s.,'\"/½¼¾-]*(.*)")
_MAX_SHOWN_LENGTH = 60


@attrs.frozen
class Cell:
    text: str
    place: str
    number: float | None = None
    """Set where a workbook stores a number. `text` may then add the unit that its format shows."""
    fault: str = ""
    """Why its value cannot be used. That matters only in a column that is read."""

    def __str__(self) -> str:
        return repr(self.text[:_MAX_SHOWN_LENGTH] + "…" * (len(self.text) > _MAX_SHOWN_LENGTH))

    @cached_property
    def key(self) -> str:
        return key(self.text)

    @cached_property
    def is_blank(self) -> bool:
        """Whether it holds only a placeholder for no value, such as a dash."""
        return (self.key in _NOTHING or bool(_RULE.fullmatch(self.text))) and not self.fault

    @cached_property
    def is_figure(self) -> bool:
        """Whether it holds a number, with or without a unit."""
        figure = _FIGURE.fullmatch(self.text) if len(self.text) <= _MAX_SHOWN_LENGTH else None
        return self.number is not None or bool(figure and (not figure[1] or Unit.named(figure[1])))

    def checked(self) -> Cell:
        if self.fault:
            raise self.error(self.fault)
        return self

    def as_flag(self) -> bool | None:
        """Yes or no, or None if it says neither."""
        word = self.checked().key.removesuffix("\ufe0f").removesuffix(".0")
        return word in _YES if word in _YES or word in _NO else None

    def error(self, cause: str) -> InputError:
        return InputError(cause, place=self.place)


@attrs.frozen
class Row:
    number: int
    cells: dict[int, Cell]
    """By column, from 0 and in order. A merged cell stands in every column that it covers."""

    def __iter__(self) -> Iterator[Cell]:
        return iter(dict.fromkeys(self.cells.values()))

    @property
    def first(self) -> Cell:
        return next(iter(self.cells.values()))


@attrs.define
class Worksheet:
    name: str = ""
    """Empty for a text file."""
    separator: str = ""
    """A text file's field separator, which hints at its decimal mark."""
    _grid: dict[int, dict[int, Cell]] = attrs.field(factory=dict, init=False)
    count: int = attrs.field(default=0, init=False)
    _last_row: int = attrs.field(default=0, init=False)

    @property
    def rows(self) -> list[Row]:
        """The rows that hold something."""
        grid = sorted(self._grid.items())
        return [Row(number, dict(sorted(cells.items()))) for number, cells in grid]

    def place(self, row: int, column: int | None = None) -> str:
        spot = f"row {row}" if column is None else f"cell {column_letters(column)}{row}"
        return f"sheet {self.name!r}, {spot}" if self.name else spot

    def put(
        self, row: int, column: int, text: str, number: float | None = None, fault: str = ""
    ) -> None:
        lines = unicodedata.normalize("NFC", text.translate(_INVISIBLE)).splitlines()
        text = "\n".join(" ".join(line.split()) for line in lines).strip()
        if _ERROR_VALUE.fullmatch(text):
            fault = f"shows the error {text}; mend its formula"
        if text or fault:
            self._set(row, column, Cell(text, self.place(row, column), number, fault))

    def merge(self, rows: range, columns: range) -> None:
        """Let the cell at the top left stand for the whole block, as it does on screen."""
        if cell := self._grid.get(rows.start, {}).get(columns.start):
            for row in range(rows.start, min(rows.stop, self._last_row + 1)):
                for column in range(columns.start, min(columns.stop, MAX_COLUMNS)):
                    self._set(row, column, cell)

    def check_within_limits(self, row: int, column: int, count: int = 0) -> None:
        if row > MAX_ROWS or column >= MAX_COLUMNS:
            cause = f"lies beyond the limit of {MAX_ROWS:,} rows and {MAX_COLUMNS} columns"
            raise InputError(cause, place=self.place(row, column))
        if count > MAX_CELLS:
            cause = f"the limit of {MAX_CELLS:,} filled cells is passed here"
            raise InputError(cause, place=self.place(row, column))

    def _set(self, row: int, column: int, cell: Cell) -> None:
        self.count += 1
        self.check_within_limits(row, column, self.count)
        self._last_row = max(self._last_row, row)
        self._grid.setdefault(row, {})[column] = cell


@attrs.frozen(eq=False, slots=False)
class LazyWorksheet:
    """A sheet of a workbook, which is not parsed until it is needed."""

    name: str
    _load: Callable[[bool], Worksheet]
    """Parses the whole sheet if its argument is true, and otherwise only the first rows."""

    @cached_property
    def top(self) -> Worksheet:
        """Its first rows. No limit applies to the rest."""
        return self._load(False)

    def whole(self) -> Worksheet:
        return self._load(True)


def key(text: str) -> str:
    """`text` with its case and spacing normalised, for comparisons."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def name_in(cell: Cell) -> str:
    """A cell's text as a name, less the apostrophe that keeps it from being run as a formula."""
    return re.sub(r"^'(?=[=+@-])", "", cell.checked().text.replace("\n", " "))


def column_letters(column: int) -> str:
    higher, letter = divmod(column, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + letter)
