"""Parses column headings, and finds the row that holds them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

import attrs

from framework.layout import Unit
from framework_sheets._cells import ROWS_ABOVE_HEADINGS, Cell, Row, Worksheet, column_letters, key
from framework_sheets._options import ReaderOptions
from framework_sheets._vocabulary import HEADINGS, meanings_of, terms, words_of

RANGE = ("min_area", "max_area")
AREAS = ("area", "total_area", *RANGE)
SIZES = ("length", "width", "size", *AREAS)
MEASURED = (*SIZES, "min_width")
FIELDS = (
    *(field for field in HEADINGS["fields"] if field not in ("count_or_number", "depth")),
    *AREAS,
)

# Ranks of an area's heading, and of any heading that fits only once its fillers are dropped.
EACH, PLAIN, GROSS, LOOSE = 0, 1, 2, 10

_RANKS = {
    field: meanings_of(reversed(list(enumerate(groups))))
    for field, groups in HEADINGS["fields"].items()
}
# Fillers may be dropped from these. "Daylight required" may hold anything, so it is not Daylight.
_LOOSELY_HEADED = (
    "name", "number", "count_or_number", "quantity", "length", "width", "depth", "size", "floor",
    "zone", "facing",
)  # fmt: skip
_AREA = terms(HEADINGS["area"])
_QUALIFIERS = meanings_of(HEADINGS["qualifiers"].items())
_FILLERS = terms(HEADINGS["fillers"])
_UNRELATED = terms(HEADINGS["unrelated"])
_UNRELATED_ALONE = terms(HEADINGS["unrelated alone"])
_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
_MAX_HEADING_LENGTH = 80
_MAX_WORDS = 8


class Heading(NamedTuple):
    words: tuple[str, ...]
    """Its words, without its unit, and without text in brackets unless that qualifies an area."""
    unit: Unit | None
    in_brackets: str
    """Any other text that it has in brackets."""

    @staticmethod
    def of(cell: Cell) -> Heading:
        return _parsed(cell.text[:_MAX_HEADING_LENGTH])

    @property
    def word(self) -> str:
        return "".join(self.words)

    @property
    def ranks(self) -> dict[str, int]:
        """The fields that it may stand for. A lower rank is a better match."""
        return _ranks(self)

    @property
    def is_unrelated(self) -> bool:
        if not _UNRELATED_ALONE.isdisjoint(self.words) and all(
            word in _UNRELATED_ALONE or word in _RANKS["count_or_number"] for word in self.words
        ):
            return True
        return "%" in self.in_brackets or not _UNRELATED.isdisjoint(
            self.words + words_of(self.in_brackets)
        )

    @property
    def mentions_area(self) -> bool:
        return bool(self.unit and self.unit.is_square) or not _AREA.isdisjoint(self.words)

    @property
    def mentions_total(self) -> bool:
        return "total" in map(_QUALIFIERS.get, self.words)

    def mentions(self, *fields: str) -> bool:
        """Whether any one of its words would head one of `fields`."""
        words = (word for word in self.words if len(word) > 1)
        return any(word in _RANKS[field] for word in words for field in fields)


@lru_cache(maxsize=4096)
def _parsed(text: str) -> Heading:
    text = unicodedata.normalize("NFKC", text).replace("-\n", "")  # a word broken to fit its cell
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z2])", " ", text)
    text = re.sub("['’]", "", key(text)).replace("#", " no ").replace("×", "x")
    words, unit = _less_unit(_BRACKETS.sub(" ", text), may_be_bare=False)
    unread = ["%"] if "%" in _BRACKETS.sub("", text) else []
    for bracketed in _BRACKETS.findall(text):
        inner, own = _less_unit(bracketed, may_be_bare=True)
        if own and unit == Unit("in"):  # as in "Area in [m2]"
            unit = None
        unit = own or unit
        if all(word in _QUALIFIERS or word in _FILLERS for word in inner):
            words += tuple(word for word in inner if word in _QUALIFIERS)
        else:
            unread.append(bracketed)
    return Heading(words, unit, " ".join(unread))


def _less_unit(text: str, *, may_be_bare: bool) -> tuple[tuple[str, ...], Unit | None]:
    """A unit of area may stand anywhere, as in "SF each". A unit of length comes last."""
    parts = re.sub(r"[,/:*?_]| - ", " ", text).split()
    for start in range(len(parts) if len(parts) <= _MAX_WORDS else 0):
        for stop in range(min(start + 3, len(parts)), start, -1):
            unit = Unit.named(" ".join(parts[start:stop]))
            if unit and (unit.is_square or (stop == len(parts) and (start or may_be_bare))):
                rest = " ".join(parts[:start]).removesuffix(" in"), *parts[stop:]
                # GSF is both a unit and a qualifier.
                marks = (word for word in parts[start:stop] if word in _QUALIFIERS)
                return (*words_of(" ".join(rest)), *marks), unit
    return words_of(text), None


@lru_cache(maxsize=4096)
def _ranks(heading: Heading) -> dict[str, int]:
    core = [word for word in heading.words if word not in _FILLERS]
    ranks = {field: known[heading.word] for field, known in _RANKS.items() if heading.word in known}
    for field in _LOOSELY_HEADED:
        if (rank := _RANKS[field].get("".join(core))) is not None:
            ranks.setdefault(field, LOOSE + rank)
    if core and all(word in _RANKS["zone"] for word in core):  # as in "Zone / Department"
        ranks["zone"] = _RANKS["zone"][core[0]]
    if "count_or_number" in ranks and "of" in heading.words:
        ranks["quantity"] = ranks.pop("count_or_number")
    sizes = [word for word in core if word in _RANKS["size"]]
    rest = [word for word in core if word in _QUALIFIERS or word not in (*_AREA, *sizes)]
    is_area = (heading.mentions_area or sizes) and not heading.is_unrelated
    if is_area and all(word in _QUALIFIERS for word in rest):
        ranks |= _area_rank({_QUALIFIERS[word] for word in rest})
    if heading.unit and heading.unit.is_square:  # "Room (m²)" holds no names
        return {field: rank for field, rank in ranks.items() if field in AREAS}
    return ranks


def _area_rank(qualifiers: set[str]) -> dict[str, int]:
    rank = GROSS if "gross" in qualifiers else PLAIN
    if ends := qualifiers & {"min", "max"}:
        return {} if "total" in qualifiers else {f"{min(ends)}_area": rank}
    if "each" in qualifiers:
        return {"area": GROSS if rank == GROSS else EACH}
    return {"total_area" if "total" in qualifiers else "area": rank}


def find_heading_row(sheet: Worksheet, options: ReaderOptions) -> Row | None:
    """The first row that has headings for a name and for a size."""
    rows = sheet.rows[:ROWS_ABOVE_HEADINGS]
    first = None
    for row, below in zip_longest(rows, rows[1:]):
        row = _with_second_tier(row, below) if below else row
        fields = fields_in(row, options.columns)
        if not (fields & {"name", "number"} and fields & set(SIZES)):
            continue
        # A title block, such as "Name: Mill Lane, Area: 240", also has both.
        if not any(cell.is_figure for cell in row):
            return row
        first = first or row
    return first


def position_of(heading: str, row: Row) -> int | None:
    """The column that has this heading in `row`, or else these letters."""
    titled = (column for column, cell in row.cells.items() if cell.key == key(heading))
    lettered = (n for n in range(max(row.cells) + 27) if column_letters(n) == heading.strip())
    return next(titled, next(lettered, None) if len(heading) < 4 else None)


def column_reference(column: int, row: Row) -> str:
    """How an option can name a column: by its heading where that is simple, or else by letter."""
    cell = row.cells.get(column)
    is_simple = cell and len(cell.text) < 40 and not re.search("[,\n]", cell.text)
    if cell and is_simple and [other.key for other in row].count(cell.key) == 1:
        return cell.text
    return column_letters(column)


def fields_in(row: Row, mapped: Mapping[str, str]) -> set[str]:
    fields = {field for cell in row if cell.number is None for field in Heading.of(cell).ranks}
    positions = {field: position_of(given, row) for field, given in mapped.items()}
    if positions.get("name") is not None and fields & set(SIZES):  # names often have no heading
        fields.add("name")
    return fields | {field for field, position in positions.items() if position in row.cells}


def _with_second_tier(upper: Row, lower: Row) -> Row:
    """Headings in two tiers, as where Size spans Length and Width, or units stand beneath."""
    own = {c: x for c, x in lower.cells.items() if x != upper.cells.get(c) and not x.is_blank}
    if any(cell.is_figure for cell in own.values()):
        return upper
    above, beneath = fields_in(upper, {}), fields_in(lower, {})
    if {"length", "width"} <= beneath - above:
        cells = lower.cells if "name" in beneath else upper.cells | lower.cells
        return Row(lower.number, dict(sorted(cells.items())))
    named = [c for c, cell in upper.cells.items() if "name" in Heading.of(cell).ranks]
    if not named or any(c in own for c in named):
        return upper
    joined = {}
    for column, cell in own.items():
        spanning = upper.cells.get(max((c for c in upper.cells if c <= column), default=-1))
        if spanning and (tier := cell.text.strip("()[]")):
            whole = attrs.evolve(spanning, text=f"{spanning.text} ({tier})")
            if Heading.of(whole).in_brackets == Heading.of(spanning).in_brackets:
                joined[column] = whole
    return Row(lower.number, dict(sorted((upper.cells | joined).items()))) if joined else upper
