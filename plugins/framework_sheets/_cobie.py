"""A COBie workbook lists its rooms under Space, with more on the sheets Facility and Floor."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from framework import InputError
from framework.layout import Notation, Unit
from framework_sheets._cells import MAX_SHEETS, Cell, LazyWorksheet, Warn, name_in
from framework_sheets._measurements import measure_in


class Facility(NamedTuple):
    name: str = ""
    area_unit: Unit | None = None
    storeys: tuple[str, ...] = ()
    """Their names, lowest first."""


def is_cobie(of_rooms: list[LazyWorksheet], others: list[LazyWorksheet]) -> bool:
    return of_rooms[0].name == "Space" and {"Facility", "Floor"} <= {tab.name for tab in others}


def read_facility(tabs: list[LazyWorksheet], warn: Warn) -> Facility:
    """`tabs` are the sheets beside that of the rooms."""
    own = {tab.name: tab for tab in tabs if tab.name in ("Facility", "Floor")}
    if unread := [repr(tab.name) for tab in tabs if tab.name not in own][:MAX_SHEETS]:
        warn("", f"these sheets were not read: {', '.join(unread)}")
    facility = next(iter(_records(own["Facility"])), {})
    unit = Unit.named(facility["AreaUnits"].text) if "AreaUnits" in facility else None
    floors = [floor for floor in _records(own["Floor"]) if "Name" in floor]
    storeys: tuple[str, ...] = ()
    with suppress(InputError, KeyError):  # without elevations, the names give the order
        floors.sort(
            key=lambda floor: measure_in(floor["Elevation"], Notation(frozenset("."))).value
        )
        storeys = tuple(floor["Name"].text for floor in floors)
    name = name_in(facility["Name"]) if "Name" in facility else ""
    return Facility(name, unit, storeys)


def _records(tab: LazyWorksheet) -> list[dict[str, Cell]]:
    rows = tab.whole().rows
    headings = {column: cell.text for column, cell in rows[0].cells.items()} if rows else {}
    return [
        {headings.get(column, ""): cell for column, cell in row.cells.items() if not cell.is_blank}
        for row in rows[1:]
    ]
