"""Settles what each column holds, and reports those that are not read."""

from __future__ import annotations

import re

from framework.layout import Unit
from framework_sheets._cells import Warn
from framework_sheets._columns import Column, Columns, precedence
from framework_sheets._counts import check_for_counts
from framework_sheets._figures import find_figures
from framework_sheets._headings import FIELDS, MEASURED
from framework_sheets._labels import kind_named
from framework_sheets._vocabulary import HEADINGS, terms

_REMARKS = terms(HEADINGS["remarks"])
_CODE = re.compile(r"(?=.*\d)(?!.*[^\W\d_]{4})[\w./-]{1,12}")  # such as 101, G.04 or 20WC.03
_MOST_NAMED = 20
_CHOSEN_APART = ("name", "number", "quantity", "zone", "dwelling", "type", *MEASURED)


def find_fields(columns: Columns, warn: Warn) -> dict[str, Column]:
    """The columns to read, by field. The rest are named in a warning."""
    _take_names(columns)
    find_figures(columns, warn)
    for field in (field for field in FIELDS if field not in _CHOSEN_APART):
        _take_only(columns, field, columns.offers(field))
    columns.take_first("type", columns.offers("type"))
    _take_zones(columns)
    for field, column in columns.taken.items():
        if field in MEASURED and (aside := column.heading.aside):
            warn(column.title.place, f"{aside!r} is not a known unit, and was ignored")
    for column in columns.free:
        if not column.heading.is_about_other_matters:
            check_for_counts(column, columns)
    unread = [column for column in columns.free if column.heading.word not in _REMARKS]
    for column in unread:
        columns.check_spelling(column)
    if unread:
        more = f" and {len(unread) - _MOST_NAMED} more" if unread[_MOST_NAMED:] else ""
        named = ", ".join(map(str, unread[:_MOST_NAMED])) + more
        warn(unread[0].title.place, f"these columns are not read: {named}")
    return columns.taken


def _take_names(columns: Columns) -> None:
    if "name" in columns.taken:
        return
    # Nombre heads names in Spanish and counts in French, and Rooms may head either.
    offers = columns.offers("name")
    offers = (
        [c for c in offers if c.cells and not _may_count(c)] or offers or columns.offers("number")
    )
    if not offers:
        raise columns.headings.first.error("no column is left for the names of the rooms")
    first, *others = offers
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
    """A description may be a remark, so it must have some names that are known for rooms'."""
    if column.heading.word not in _REMARKS:
        return column.is_text and not _holds_codes(column)
    names = [text for text in column.texts if len(text.split()) <= 4 and kind_named(text)]
    return 4 * len(names) > len(column.texts)


def _groups(outer: Column, inner: Column) -> bool:
    """Whether `outer` names groups, each once, and the column after it their rooms."""
    is_beside = inner.position == outer.position + 1 and inner.heading.word not in _REMARKS
    return is_beside and 2 * len(set(outer.texts)) <= len(set(inner.texts))


def _take_only(columns: Columns, field: str, offers: list[Column]) -> None:
    """Take the first of `offers`, unless the next has as good a heading and other values."""
    if field == "unit":
        offers = [c for c in offers if not c.cells or any(map(Unit.named, c.texts))]
    if field not in columns.taken and len(offers) > 1 and field in offers[0].heading.ranks:
        first, second = offers[:2]
        if precedence(first, field) == precedence(second, field) and first.texts != second.texts:
            # Of two tables side by side, that with the areas is the one to read.
            areas = [column.position for column in columns.offers("area")]
            likelier = second if areas and min(areas) > second.position else first
            raise second.title.error(
                f"{second} means the same as {first} in {first.title.place}; rename the column "
                f"that should not be read, or choose, as in {columns.flag(field, likelier)}"
            )
    columns.take_first(field, offers)


def _take_zones(columns: Columns) -> None:
    """Of Department and Suite, say, the first that parts the rooms at all."""
    columns.take_first("dwelling", columns.offers("dwelling"))
    # An Area of words, such as "Teaching", is a part of the building.
    offers = columns.offers("zone") + [c for c in columns.offers("area") if _is_wording(c)]
    columns.take_first("zone", sorted(offers, key=lambda column: len(set(column.texts)) < 2))


def _is_wording(column: Column) -> bool:
    return column.is_text and not column.unit and not re.search(r"\d", "".join(column.texts))
