"""Decides what each column holds, and reports those that are not read."""

from __future__ import annotations

import re

from framework.layout import Unit
from framework_sheets._cells import Warn
from framework_sheets._columns import Column, Columns, precedence
from framework_sheets._counts import check_for_counts
from framework_sheets._headings import FIELDS, MEASURED
from framework_sheets._labels import kind_named
from framework_sheets._numeric_columns import take_numeric_columns
from framework_sheets._vocabulary import HEADINGS, terms

_REMARKS = terms(HEADINGS["remarks"])
_CODE = re.compile(r"(?=.*\d)(?!.*[^\W\d_]{4})[\w./-]{1,12}")  # such as 101, G.04 or 20WC.03
_MAX_LISTED = 20
_SPECIAL_FIELDS = ("name", "number", "quantity", "zone", "dwelling", "type", *MEASURED)


def find_fields(columns: Columns, warn: Warn) -> dict[str, Column]:
    """The columns to read, by field. The rest are named in a warning."""
    _take_names(columns)
    take_numeric_columns(columns, warn)
    for field in (field for field in FIELDS if field not in _SPECIAL_FIELDS):
        _take_only(columns, field, columns.candidates(field))
    columns.take_first("type", columns.candidates("type"))
    _take_zones(columns)
    for field, column in columns.taken.items():
        if field in MEASURED and (in_brackets := column.heading.in_brackets):
            warn(column.title.place, f"{in_brackets!r} is not a known unit, and was ignored")
    for column in columns.free:
        if not column.heading.is_unrelated:
            check_for_counts(column, columns)
    unread = [column for column in columns.free if column.heading.word not in _REMARKS]
    for column in unread:
        columns.check_spelling(column)
    if unread:
        more = f" and {len(unread) - _MAX_LISTED} more" if unread[_MAX_LISTED:] else ""
        named = ", ".join(map(str, unread[:_MAX_LISTED])) + more
        warn(unread[0].title.place, f"these columns are not read: {named}")
    return columns.taken


def _take_names(columns: Columns) -> None:
    if "name" in columns.taken:
        return
    # Nombre heads names in Spanish and counts in French, and Rooms may head either.
    candidates = columns.candidates("name")
    candidates = (
        [c for c in candidates if c.cells and not _may_count(c)]
        or candidates
        or columns.candidates("number")
    )
    if not candidates:
        raise columns.headings.first.error("no column is left for the names of the rooms")
    first, *others = candidates
    worded = [column for column in others if _holds_names(column)]
    if worded and _holds_codes(first):
        columns.take_first("number", [first])
        columns.take("name", worded[0])
    elif worded and _groups(first, worded[0]):
        columns.take_first("zone", [first])
        columns.take("name", worded[0])
    else:
        _take_only(columns, "name", [first, *(c for c in others if not _holds_codes(c))])
        columns.take_first("number", filter(_holds_codes, others))


def _may_count(column: Column) -> bool:
    return column.is_whole and bool(column.heading.ranks.keys() & {"quantity", "count_or_number"})


def _holds_codes(column: Column) -> bool:
    return sum(bool(_CODE.fullmatch(text)) for text in column.texts) > 0.75 * len(column.texts)


def _holds_names(column: Column) -> bool:
    """A column such as Description may hold remarks, so it needs some known room names."""
    if column.heading.word not in _REMARKS:
        return column.is_text and not _holds_codes(column)
    names = [text for text in column.texts if len(text.split()) <= 4 and kind_named(text)]
    return 4 * len(names) > len(column.texts)


def _groups(outer: Column, inner: Column) -> bool:
    """Whether `outer` names groups, each once, and the column after it their rooms."""
    is_beside = inner.position == outer.position + 1 and inner.heading.word not in _REMARKS
    return is_beside and 2 * len(set(outer.texts)) <= len(set(inner.texts))


def _take_only(columns: Columns, field: str, candidates: list[Column]) -> None:
    """Take the first of `candidates`, unless the next has as good a heading and other values."""
    if field == "unit":
        candidates = [c for c in candidates if not c.cells or any(map(Unit.named, c.texts))]
    if field not in columns.taken and len(candidates) > 1 and field in candidates[0].heading.ranks:
        first, second = candidates[:2]
        if precedence(first, field) == precedence(second, field) and first.texts != second.texts:
            # Of two tables side by side, that with the areas is the one to read.
            areas = [column.position for column in columns.candidates("area")]
            likelier = second if areas and min(areas) > second.position else first
            raise second.title.error(
                f"{second} means the same as {first} in {first.title.place}; rename the column "
                f"that should not be read, or choose, as in {columns.flag(field, likelier)}"
            )
    columns.take_first(field, candidates)


def _take_zones(columns: Columns) -> None:
    """Of several zone columns, such as Department and Suite, take the first whose values differ."""
    columns.take_first("dwelling", columns.candidates("dwelling"))
    # An Area column that holds words, such as "Teaching", names parts of the building.
    candidates = columns.candidates("zone") + [
        c for c in columns.candidates("area") if _holds_only_words(c)
    ]
    columns.take_first("zone", sorted(candidates, key=lambda column: len(set(column.texts)) < 2))


def _holds_only_words(column: Column) -> bool:
    return column.is_text and not column.unit and not re.search(r"\d", "".join(column.texts))
