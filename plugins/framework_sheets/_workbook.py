"""Decides from their first rows which sheets list rooms, settings and adjacencies."""

from __future__ import annotations

import re
from collections.abc import Iterator

from framework import InputError, suggestion
from framework_sheets._adjacencies import Link, holds_links, links_in_sheet
from framework_sheets._cells import MAX_SHEETS, LazyWorksheet, Row, Warn, key
from framework_sheets._headings import Heading, find_heading_row
from framework_sheets._levels import is_level
from framework_sheets._missing_headings import missing_headings
from framework_sheets._names import Names
from framework_sheets._options import ReaderOptions
from framework_sheets._rooms import RoomEntry
from framework_sheets._settings import holds_settings
from framework_sheets._vocabulary import HEADINGS, term, terms

_ADJACENCY_SHEET = re.compile(r"adjacen|matrix|neighbo|relation|pairs", re.IGNORECASE)
_SETTINGS_SHEET = re.compile(r"setting", re.IGNORECASE)
_SHEETS_OF_ROOMS = [terms(names) for names in HEADINGS["sheets"]]
_MAX_NAME_RANK = 2  # a heading of this rank or better surely means room names


def sheets_of_rooms(tabs: list[LazyWorksheet], options: ReaderOptions) -> list[LazyWorksheet]:
    """One sheet, or several that are each named for a storey."""
    if options.sheet:
        hint = suggestion(options.sheet, (tab.name for tab in tabs))
        if not (tabs := [tab for tab in tabs if key(tab.name) == key(options.sheet)]):
            raise InputError(f"no sheet is called {options.sheet!r}{hint}")
    if len(tabs) == 1:
        return tabs
    for names in _SHEETS_OF_ROOMS:
        for tab in (tab for tab in tabs if term(tab.name) in names):
            if find_heading_row(tab.top, options):
                return [tab]
    if len(tabs) > MAX_SHEETS:
        raise InputError(f"is over the limit of {MAX_SHEETS} sheets; {_choose(tabs[0], options)}")
    if not (tables := {t: row for t in tabs if (row := find_heading_row(t.top, options))}):
        raise missing_headings([tab.top for tab in tabs], options)
    likely = [tab for tab in tables if not _SETTINGS_SHEET.search(tab.name)] or list(tables)
    if all(is_level(tab.name) for tab in likely):
        return likely
    likely = [tab for tab in likely if _surely_names_rooms(tables[tab])] or likely
    if len(likely) > 1:
        listing = ", ".join(repr(tab.name) for tab in likely)
        raise InputError(f"several sheets list rooms: {listing}; {_choose(likely[0], options)}")
    return likely


def _choose(tab: LazyWorksheet, options: ReaderOptions) -> str:
    return f"call the right one Rooms, or choose it, as in {options.flag('sheet', tab.name)}"


def _surely_names_rooms(headings: Row) -> bool:
    ranks = (Heading.of(cell).ranks.get("name") for cell in headings)
    return any(rank is not None and rank <= _MAX_NAME_RANK for rank in ranks)


def readable_sheets(tabs: list[LazyWorksheet], warn: Warn) -> Iterator[LazyWorksheet]:
    """Those of the other sheets that are within the limit and hold something."""
    if unseen := tabs[MAX_SHEETS:]:
        warn(f"sheet {unseen[0].name!r}", "was not read, nor were those after it")
    return (tab for tab in tabs[:MAX_SHEETS] if tab.top.rows)


def is_settings(tab: LazyWorksheet, options: ReaderOptions) -> bool:
    if _SETTINGS_SHEET.search(tab.name):
        return True
    return holds_settings(tab.top) and not find_heading_row(tab.top, options)


def links_in_sheets(
    tabs: list[LazyWorksheet], entries: list[RoomEntry], options: ReaderOptions, warn: Warn
) -> Iterator[Link]:
    names = Names(entries, warn)
    singles = {entry.room["name"] for entry in entries if "quantity" not in entry.room}
    named = [tab for tab in tabs if _ADJACENCY_SHEET.search(tab.name)]
    for tab in tabs:
        if tab in named:
            yield from links_in_sheet(tab.whole(), names, singles, warn)
        elif not named and holds_links(tab.top, names) and not find_heading_row(tab.top, options):
            try:
                yield from links_in_sheet(tab.whole(), names, singles, warn)
            except InputError as error:  # it was only a guess that the sheet holds adjacencies
                warn(error.place, f"{error.cause}; so the sheet was not read as adjacencies")
        else:
            warn(f"sheet {tab.name!r}", "was not read")
