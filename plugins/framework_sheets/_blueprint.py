"""Turns a workbook's sheets into a blueprint's keys, and records the cell that each came from."""

from __future__ import annotations

from statistics import median

import attrs

from framework import InputError
from framework_sheets._adjacencies import Link, links_in_rows, merged
from framework_sheets._cells import Cell, LazyWorksheet, Warn
from framework_sheets._cobie import Facility, is_cobie, read_facility
from framework_sheets._duplicate_names import with_unique_names
from framework_sheets._exported import is_clear, with_own_columns
from framework_sheets._headings import find_heading_row
from framework_sheets._missing_headings import missing_headings
from framework_sheets._names import Names
from framework_sheets._options import ReaderOptions
from framework_sheets._rooms import RoomEntry, read_rooms
from framework_sheets._row_roles import labelled
from framework_sheets._settings import WorkbookSettings
from framework_sheets._sizes import Keys, area_of
from framework_sheets._storeys import StoreyRooms, storeys
from framework_sheets._table import Table
from framework_sheets._units import UnitConverter
from framework_sheets._wishes import wishes_in, without_unknown_types
from framework_sheets._workbook import (
    is_settings,
    links_in_sheets,
    readable_sheets,
    sheets_of_rooms,
)
from framework_sheets._zones import without_sole_department, zoned

KeyPath = tuple[str | int, ...]
Places = dict[KeyPath, str]

_MAX_USUAL_ROOM_AREA = 80  # square metres, for the median room of a table


def blueprint_keys(
    tabs: list[LazyWorksheet], options: ReaderOptions, units: str | None, warn: Warn
) -> tuple[Keys, Places]:
    """`units` are those that the user asked for."""
    of_rooms = sheets_of_rooms(tabs, options)
    facility, others = Facility(), [tab for tab in tabs if tab not in of_rooms]
    if is_cobie(of_rooms, others):
        facility, others = read_facility(others, warn), []
    others = list(readable_sheets(others, warn))
    of_settings = [tab for tab in others if is_settings(tab, options)]
    settings = WorkbookSettings([tab.whole() for tab in of_settings], warn)

    entries: list[RoomEntry] = []
    for tab in of_rooms:
        table = attrs.evolve(_table(tab, options, warn), area_unit=facility.area_unit)
        own, converter = _rooms(table, settings, units, options, warn)
        storey = {"floor": Cell(tab.name, f"sheet {tab.name!r}")} if len(of_rooms) > 1 else {}
        entries += (RoomEntry(record.given(**storey), room) for record, room in own)
        units = converter.units
    entries = without_sole_department(without_unknown_types(entries, warn))

    places: Places = dict(settings.places())
    floors, zones = [], []
    for floor in storeys(entries, list(facility.storeys), options, warn):
        members, own_zones = zoned(floor.entries)
        floors.append(floor._replace(entries=with_unique_names(members, warn)))
        zones.append(own_zones)
    entries = [entry for floor in floors for entry in floor.entries]
    of_links = [tab for tab in others if tab not in of_settings]
    links = _links_by_storey(list(links_in_sheets(of_links, entries, options, warn)), floors)

    built = []
    for number, floor in enumerate(floors):
        path: KeyPath = ("floors", number) if len(floors) > 1 else ()
        built.append(_floor(floor.entries, zones[number], links[number], path, places, warn))
    keys = {"units": converter.units, **({"name": facility.name} if facility.name else {})}
    if is_clear(table.headings):
        keys["measure"] = "clear"
    keys |= settings.keys(converter)
    if len(floors) == 1:
        return keys | built[0], places
    stack = [{"name": f.name, "level": f.level} | own for f, own in zip(floors, built, strict=True)]
    return keys | {"floors": stack}, places


def _table(tab: LazyWorksheet, options: ReaderOptions, warn: Warn) -> Table:
    sheet = tab.whole()
    if not (headings := find_heading_row(sheet, options)):
        raise missing_headings([sheet], options)
    return Table.of(sheet, headings, with_own_columns(options, headings), warn)


def _rooms(
    table: Table, settings: WorkbookSettings, units: str | None, options: ReaderOptions, warn: Warn
) -> tuple[list[RoomEntry], UnitConverter]:
    lines = [labelled(record) for record in table.records]
    measures = list(table.all_measures([line.record for line in lines if line.role == "room"]))
    stated = settings.unit or table.unit
    converter = UnitConverter.of(measures, stated, units, warn)
    if not (entries := read_rooms(table, lines, converter, options, warn)):
        raise InputError("there are no rooms under the headings", place=table.place)
    if not (stated or units or any(measure.unit for measure in measures)):
        usual = median(area_of(room) or room.get("min_area", 0) for _, room in entries)
        if usual > _MAX_USUAL_ROOM_AREA:
            cause = f"no unit is given, and in metres half of the rooms are {usual:,.0f} m² or more"
            warn(table.place, f"{cause}; if the sizes are in feet, add --units ft")
    return entries, converter


def _links_by_storey(links: list[Link], floors: list[StoreyRooms]) -> list[list[Link]]:
    """For each storey, the links whose rooms it has."""
    names = [{entry.room["name"] for entry in floor.entries} for floor in floors]
    rooms = set().union(*names)
    shares: list[list[Link]] = [[] for _ in floors]
    for link in links:
        ends = rooms.intersection(link.names)
        if not (holders := [number for number, known in enumerate(names) if ends <= known]):
            raise link.cells[2].error(f"{' and '.join(link.names)} are on different storeys")
        for number in holders:
            shares[number].append(link)
    return shares


def _floor(
    entries: list[RoomEntry],
    zones: list[tuple[Keys, Cell]],
    links: list[Link],
    path: KeyPath,
    places: Places,
    warn: Warn,
) -> Keys:
    names = Names(entries, warn)
    rooms = []
    for index, (record, room) in enumerate(entries):
        at = (*path, "rooms", index)
        places[at] = record.place
        places |= {(*at, field): cell.place for field, cell in record.cells.items()}
        rooms.append(room | wishes_in(record, names, warn))
    own = (link for entry in entries for link in links_in_rows(entry, names))
    links = merged([*own, *links])
    for index, link in enumerate(links):
        at = (*path, "adjacencies", index)
        places[at] = link.cells[2].place
        places |= {(*at, "between", end): link.cells[end].place for end in (0, 1)}
    places |= {(*path, "zones", index): cell.place for index, (_, cell) in enumerate(zones)}
    adjacencies = [{"between": list(link.names), "weight": link.weight} for link in links]
    keys = {"rooms": rooms, "adjacencies": adjacencies}
    return {"zones": [zone for zone, _ in zones], **keys} if zones else keys
