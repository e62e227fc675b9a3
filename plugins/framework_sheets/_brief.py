"""Sheets to a blueprint's keys, each with the cell that it came from."""

from __future__ import annotations

import re
from typing import Any

from framework import InputError, suggestion
from framework_sheets._adjacencies import Link, holds_links, links_in_rows, links_in_sheet, merged
from framework_sheets._cells import Row, Sheet, Warn, key
from framework_sheets._columns import find_heading_row, missing_headings
from framework_sheets._names import Names
from framework_sheets._rooms import Entry, read_rooms, without_totals
from framework_sheets._scale import Scale
from framework_sheets._settings import Settings, holds_settings
from framework_sheets._storeys import storeys
from framework_sheets._table import Table
from framework_sheets._wishes import wishes_in, without_foreign_types

Keys = dict[str, Any]
Path = tuple[str | int, ...]
Places = dict[Path, str]

_ADJACENCY_SHEET = re.compile(r"adjacen|matrix|neighbo|relation|pairs", re.IGNORECASE)
_SETTINGS_SHEET = re.compile(r"setting", re.IGNORECASE)


def read_brief(
    sheets: list[Sheet], chosen: str | None, units: str | None, warn: Warn
) -> tuple[Keys, Places]:
    """`chosen` names the sheet of rooms, and `units` are those that the user asked for."""
    sheet, headings = _sheet_of_rooms(sheets, chosen)
    others = [other for other in sheets if other is not sheet and other.rows]
    of_settings = [other for other in others if _is_settings(other)]
    settings = Settings(of_settings, warn)

    table = Table.of(sheet, headings, warn)
    records = without_foreign_types(without_totals(table, warn), warn)
    scale = Scale.of(list(table.all_measures(records)), settings.unit or table.unit, units, warn)
    if not (entries := read_rooms(table, records, scale, warn)):
        raise InputError(
            "there are no rooms under the headings", place=sheet.place(headings.number)
        )

    links = _links_in_sheets([other for other in others if other not in of_settings], entries, warn)
    places: Places = dict(settings.places())
    keys = _building(storeys(entries, warn), links, places, warn)
    return {"units": scale.units, **settings.keys(scale), **keys}, places


def _sheet_of_rooms(sheets: list[Sheet], chosen: str | None) -> tuple[Sheet, Row]:
    if chosen:
        hint = suggestion(chosen, (sheet.name for sheet in sheets))
        if not (sheets := [sheet for sheet in sheets if key(sheet.name) == key(chosen)]):
            raise InputError(f"no sheet is called {chosen!r}{hint}")
    tables = [(sheet, row) for sheet in sheets if (row := find_heading_row(sheet))]
    if not tables:
        raise missing_headings(sheets)
    likely = (
        [table for table in tables if key(table[0].name) == "rooms"]
        or [table for table in tables if not _SETTINGS_SHEET.search(table[0].name)]
        or tables
    )
    if len(likely) > 1:
        raise InputError(
            f"several sheets list rooms: {', '.join(repr(sheet.name) for sheet, _ in likely)}; "
            "call the right one Rooms, or choose it with the reader's `sheet` option"
        )
    return likely[0]


def _is_settings(sheet: Sheet) -> bool:
    if _SETTINGS_SHEET.search(sheet.name):
        return True
    return not find_heading_row(sheet) and holds_settings(sheet)


def _links_in_sheets(sheets: list[Sheet], entries: list[Entry], warn: Warn) -> list[Link]:
    names = Names(entry.room["name"] for entry in entries)
    singles = {entry.room["name"] for entry in entries if "quantity" not in entry.room}
    named = [sheet for sheet in sheets if _ADJACENCY_SHEET.search(sheet.name)]
    links = []
    for sheet in sheets:
        if sheet in named or (
            not named and not find_heading_row(sheet) and holds_links(sheet, names)
        ):
            links += links_in_sheet(sheet, names, singles, warn)
        else:
            warn(f"sheet {sheet.name!r}", "was not read")
    return links


def _building(
    floors: list[tuple[str, list[Entry]]], links: list[Link], places: Places, warn: Warn
) -> Keys:
    if len(floors) == 1:
        return _floor(floors[0][1], links, (), places, warn)
    names = [{entry.room["name"] for entry in entries} for _, entries in floors]
    rooms = set().union(*names)
    shares: list[list[Link]] = [[] for _ in floors]
    for link in links:
        ends = rooms.intersection(link.names)
        if not (levels := [level for level, known in enumerate(names) if ends <= known]):
            raise link.cells[2].error(f"{' and '.join(link.names)} are on different storeys")
        for level in levels:
            shares[level].append(link)
    return {
        "floors": [
            {"name": name, **_floor(entries, shares[level], ("floors", level), places, warn)}
            for level, (name, entries) in enumerate(floors)
        ]
    }


def _floor(entries: list[Entry], links: list[Link], path: Path, places: Places, warn: Warn) -> Keys:
    names = Names(entry.room["name"] for entry in entries)
    rooms = []
    for index, (record, room) in enumerate(entries):
        at = (*path, "rooms", index)
        places[at] = record.place
        places |= {(*at, field): cell.place for field, cell in record.cells.items()}
        rooms.append(room | wishes_in(record, names, warn))
    links = merged([*(link for entry in entries for link in links_in_rows(entry, names)), *links])
    for index, link in enumerate(links):
        at = (*path, "adjacencies", index)
        places[at] = link.cells[2].place
        places |= {(*at, "between", end): link.cells[end].place for end in (0, 1)}
    adjacencies = [{"between": list(link.names), "weight": link.weight} for link in links]
    return {"rooms": rooms, "adjacencies": adjacencies}
