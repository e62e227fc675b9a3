"""From a room list, with its quantities and zones, to single rooms with ids."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

import attrs

from framework.layout._names import CORRIDOR, COURTYARD, OUTSIDE
from framework.layout._rooms import Room, Zone

if TYPE_CHECKING:
    from framework.layout._blueprint import Blueprint

_RESERVED = (OUTSIDE, COURTYARD, CORRIDOR)


def head_count(room: Room, zones: Iterable[Zone]) -> int:
    """How many of a room there are, in all the copies of its zone."""
    return room.quantity * next((zone.quantity for zone in zones if zone.name == room.zone), 1)


def counted_rooms(building: Blueprint) -> list[list[tuple[Room, int]]]:
    """For each entry of `floors`, or the one storey, its rooms and how many there are of each."""
    floors = [((*f.rooms, *building.cores), (*building.zones, *f.zones)) for f in building.floors]
    return [
        [(room, head_count(room, zones)) for room in rooms]
        for rooms, zones in floors or [(building.rooms, building.zones)]
    ]


def single_zones(zones: Sequence[Zone]) -> dict[str, Zone]:
    """Every copy of each zone by its id, such as "Flat 2"."""
    taken = {zone.name for zone in zones}
    return {
        zone.name if zone.quantity == 1 else unused_name(f"{zone.name} {number}", taken): zone
        for zone in zones
        for number in range(1, zone.quantity + 1)
    }


def single_rooms(
    rooms: Sequence[Room], zones: Sequence[Zone], structures: Iterable[str]
) -> dict[str, Room]:
    """Every room by its id. Its `zone` becomes the id of its own copy of the zone.

    Where a name alone would not do, the id starts with the zone's: "Flat 2 Bedroom 1".
    """
    taken = {*_RESERVED, *structures, *(room.name for room in rooms)}
    namesakes = Counter(room.name for room in rooms)
    copies = single_zones(zones)
    singles = {}
    for room in rooms:
        if head_count(room, zones) == namesakes[room.name] == 1 and room.name not in _RESERVED:
            singles[room.name] = room
            continue
        zone_ids = [key for key, zone in copies.items() if zone.name == room.zone]
        is_ambiguous = len(zone_ids) > 1 or namesakes[room.name] > 1
        for index, (zone_id, label) in enumerate(_labels(room, zone_ids, is_ambiguous)):
            room_id = label if label == room.name else unused_name(label, taken)
            pinned = room.pins[index : index + 1]
            singles[room_id] = attrs.evolve(room, quantity=1, pinned=pinned, zone=zone_id)
    return singles


def _labels(
    room: Room, zone_ids: Sequence[str | None], is_ambiguous: bool
) -> Iterator[tuple[str | None, str]]:
    for zone_id in zone_ids or [None]:
        stem = f"{zone_id} {room.name}" if zone_id and is_ambiguous else room.name
        if room.quantity == 1 and stem not in _RESERVED:
            yield zone_id, stem
        else:
            yield from ((zone_id, f"{stem} {n}") for n in range(1, room.quantity + 1))


def unused_name(label: str, taken: set[str]) -> str:
    while label in taken:
        label += "′"
    taken.add(label)
    return label
