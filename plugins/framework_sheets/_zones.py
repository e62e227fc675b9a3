"""Departments and dwellings, from the columns and the headings that name them."""

from __future__ import annotations

from framework_sheets._cells import Cell, key, name_in
from framework_sheets._rooms import RoomEntry
from framework_sheets._sizes import Keys, count_in
from framework_sheets._vocabulary import HEADINGS, term, terms

_DWELLING = frozenset().union(*map(terms, HEADINGS["fields"]["dwelling"]))


def without_sole_department(entries: list[RoomEntry]) -> list[RoomEntry]:
    """Drop a department that holds every room, since it groups nothing."""
    cells = [entry.record.cells for entry in entries]
    is_sole = len({"zone" in own and own["zone"].key for own in cells}) == 1
    if not is_sole or any(own.keys() & {"zone_kind", "zone_quantity"} for own in cells):
        return entries
    return [RoomEntry(entry.record.without("zone"), entry.room) for entry in entries]


def zoned(entries: list[RoomEntry]) -> tuple[list[RoomEntry], list[tuple[Keys, Cell]]]:
    """One storey's rooms, each with its `zone`, and those zones with the cells that name them."""
    zones: dict[str, tuple[Keys, Cell]] = {}
    members = []
    for record, room in entries:
        if cell := record.cells.get("dwelling") or record.cells.get("zone"):
            name = name_in(cell).rstrip(" :") or name_in(cell)
            zone, _ = zones.setdefault(key(name), ({"name": name}, cell))
            if "dwelling" in record.cells:
                zone["kind"] = "dwelling"
            elif kind := record.cells.get("zone_kind"):
                _state(zone, "kind", "dwelling" if term(kind.text) in _DWELLING else kind.key, kind)
            if count := record.cells.get("zone_quantity"):
                _state(zone, "quantity", count_in(count), count)
            room = room | {"zone": zone["name"]}
        members.append(RoomEntry(record, room))
    return members, list(zones.values())


def _state(zone: Keys, field: str, value: object, cell: Cell) -> None:
    """One row of a zone is enough to give its kind or its quantity. Others must agree."""
    if zone.setdefault(field, value) != value:
        raise cell.error(f"the {field} of {zone['name']!r} is {zone[field]} in a row above")
