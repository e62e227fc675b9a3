"""What each kind of room is furnished with, the piece that is hardest to place first."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import NamedTuple

from framework.layout import Room
from framework_fittings import _catalogue as catalogue
from framework_fittings._catalogue import Group, Preferences


class Need(NamedTuple):
    name: str
    """What a note calls it if it does not fit."""
    options: tuple[Group, ...]
    """From the most generous to the least."""
    weight: float = 1.0
    """How badly it is missed. At 0 it is a bonus, and its absence is not reported."""
    in_rows: bool = False
    """The first option that fits is repeated over the whole floor."""


class RoomFacts(NamedTuple):
    wanted: Room
    area: float
    uses: Collection[str]
    """Of all the rooms on the floor."""


_LARGE_ROOM_AREA = 36.0  # square metres, from which desks and tables stand in rows
_CAFE_AREA = 24.0  # the same, for a dining room that is not in a home
_SINGLE_BEDS = catalogue.bed(0.9, 0.55, 0, 0), catalogue.bed(0.9, 0, 0, 0.5)
_DOUBLE_BEDS = (
    catalogue.bed(1.6, 0.6, 0.6, 0.55),
    catalogue.bed(1.4, 0.5, 0.5, 0.4),
    catalogue.bed(1.4, 0.55, 0, 0),
)
_TOILET = Need("a toilet", (catalogue.toilet(0.2), catalogue.toilet(0.12)), weight=3)
_BASIN = Need(
    "a basin", (catalogue.basin(0.6, 0.45, 0.08), catalogue.basin(0.38, 0.25, 0)), weight=2
)
_SHELF = Need("a shelf", (catalogue.shelf(1.6), catalogue.shelf(0.9)), weight=0)
_SINK = Need(
    "a sink",
    (catalogue.single("sink", 0.6, 0.6, Preferences(window=0.5, near_previous=2)),),
    weight=0,
)
_WORKTOP = Need("a worktop", tuple(map(catalogue.worktop, (2.4, 1.8, 1.2))), weight=0)
_ARMCHAIR = Need("an armchair", (catalogue.armchair(),), weight=0)
_SMALL_DESK = Need("a desk", (catalogue.desk(1.2, 0.6),), weight=0)
_SMALL_TABLE = Need("a table", (catalogue.table(2, 0.8), catalogue.side_table()), weight=0)


def needs(room: RoomFacts) -> list[Need]:
    programme = _PROGRAMMES.get(room.wanted.use)
    return programme(room) if programme else []


def _bedroom(room: RoomFacts) -> list[Need]:
    beds = _DOUBLE_BEDS + _SINGLE_BEDS if room.area >= 8 else _SINGLE_BEDS
    wanted = [
        Need("a bed", beds, weight=3),
        Need("a wardrobe", tuple(map(catalogue.wardrobe, (1.8, 1.2, 0.8)))),
    ]
    if room.area >= 13:
        wanted.append(_SMALL_DESK)
    if room.area >= 22:
        wanted.append(_ARMCHAIR)
    return wanted


def _living(room: RoomFacts) -> list[Need]:
    modest = catalogue.sofa(1.6, armchairs=False)
    sofas = (
        catalogue.sofa(2.2),
        catalogue.sofa(2.2).freestanding(0.3),
        modest,
        modest.freestanding(0.1),
    )
    wanted = [Need("a sofa", sofas, weight=3)]
    if "dining" not in room.uses and room.area >= 16:
        largest = 3 if room.area >= 30 else 2
        wanted.append(Need("a dining table", (*_tables(largest), catalogue.side_table())))
    elif room.area >= 26:  # The far end, or the other arm of an L, would stand empty.
        wanted += [_SMALL_DESK, _ARMCHAIR]
    return [*wanted, _SHELF]


def _dining(room: RoomFacts) -> list[Need]:
    is_public = not {"bedroom", "living"} & set(room.uses)
    if room.area >= (_CAFE_AREA if is_public else _LARGE_ROOM_AREA):
        return [Need("tables", (catalogue.cafe_table(), catalogue.table(1, 0.7)), in_rows=True)]
    largest = min(4, max(2, int(room.area / 4)))
    return [Need("a dining table", (*_tables(largest), catalogue.side_table())), _SHELF]


def _kitchen(room: RoomFacts) -> list[Need]:
    """The furniture beside the counters, which are made to measure."""
    least = 15 if "dining" in room.uses else 10
    return [_SMALL_TABLE] if least <= room.area < _LARGE_ROOM_AREA else []


def _bathroom(room: RoomFacts) -> list[Need]:
    if room.area >= _LARGE_ROOM_AREA:
        return _toilet(room)
    baths = (catalogue.bath(1.7), catalogue.bath(1.5)) if room.area >= 3.6 else ()
    wanted = [
        Need("a bath or shower", (*baths, catalogue.shower(0.9), catalogue.shower(0.75))),
        _TOILET,
        _BASIN,
    ]
    if room.area >= 8:
        wanted.append(Need("a shower", (catalogue.shower(0.9),), weight=0))
    return wanted


def _toilet(room: RoomFacts) -> list[Need]:
    further = min(5, int(room.area / 5) - 1)
    stall = _TOILET._replace(options=(catalogue.toilet(0.5),), weight=0)
    return [_TOILET, *[stall] * further, _BASIN, *[_BASIN._replace(weight=0)] * further]


def _laundry(room: RoomFacts) -> list[Need]:
    washer = catalogue.single("washer", 0.6, 0.6, Preferences(corner=1, far_from_doors=0.5))
    return [Need("a washer", (washer,)), _SINK, _SHELF]


def _storage(room: RoomFacts) -> list[Need]:
    shelves = Need("a shelf", tuple(catalogue.shelf(width, 0.4) for width in (2.4, 1.6, 1.0, 0.6)))
    return [shelves, *[shelves._replace(weight=0)] * min(5, int(room.area / 3))]


def _office(room: RoomFacts) -> list[Need]:
    desks = Need("a desk", (catalogue.desk(1.5), catalogue.desk(1.1, 0.6)), weight=2)
    if room.area >= _LARGE_ROOM_AREA:
        rows = catalogue.desk_block(), catalogue.desk(1.4).freestanding(0.8)
        return [Need("desks", rows, in_rows=True), _SHELF]
    if room.area >= 18:
        return [desks, *[desks._replace(weight=0)] * int(room.area / 9 - 1), _SHELF]
    if room.area >= 9:
        return [desks._replace(options=(catalogue.facing_desk(1.5, 2), *desks.options)), _SHELF]
    return [desks, _SHELF]


def _meeting(room: RoomFacts) -> list[Need]:
    largest = min(10, max(2, round(room.area**0.5)))
    tables = _tables(largest, depth=1.2 if room.area >= 20 else 0.9)
    return [Need("a table", (*tables, catalogue.side_table()))]


def _classroom(room: RoomFacts) -> list[Need]:
    teacher = catalogue.facing_desk(1.5, 0)._replace(preferences=Preferences(corner=-1, window=-2))
    return [
        Need("a teacher's desk", (teacher, catalogue.desk(1.2))),
        Need("pupils' desks", (catalogue.school_desk(),), weight=2, in_rows=True),
    ]


def _reception(room: RoomFacts) -> list[Need]:
    desks = Need(
        "a desk",
        (catalogue.facing_desk(1.8, 0), catalogue.facing_desk(1.2, 0), catalogue.desk(1.2)),
    )
    waiting = Need("seats", tuple(map(catalogue.seats, (4, 3, 2))))
    return [desks, waiting, *[waiting._replace(weight=0)] * min(4, int(room.area / 18))]


def _clinical(room: RoomFacts) -> list[Need]:
    """Only a name such as Surgery says that patients are seen in it: a sluice is clinical too."""
    if Room(room.wanted.name, area=1).use != "clinical":
        return [_WORKTOP]
    return [
        Need("a couch", (catalogue.couch(0.7), catalogue.couch(0)), weight=3),
        _BASIN,
        _SMALL_DESK,
        _WORKTOP,
    ]


def _staff(room: RoomFacts) -> list[Need]:
    table = Need("a table", (*_tables(3 if room.area >= 20 else 2), catalogue.side_table()))
    sofa = Need("a sofa", (catalogue.sofa(1.6, armchairs=False),), weight=0)
    return [_WORKTOP, table, sofa]


def _garage(_: RoomFacts) -> list[Need]:
    """The furniture beside the cars, which stand at their doors."""
    return [_SHELF]


def _balcony(_: RoomFacts) -> list[Need]:
    chair = catalogue.single("chair", 0.5, 0.5, Preferences(corner=1, far_from_doors=1), front=0.3)
    return [_SMALL_TABLE._replace(options=(*_SMALL_TABLE.options, chair))]


def _tables(most_a_side: int, depth: float = 0.9) -> tuple[Group, ...]:
    return (
        *(catalogue.table(n, depth) for n in range(most_a_side, 1, -1)),
        catalogue.table(2, 0.75, 0.25),
    )


_PROGRAMMES: dict[str, Callable[[RoomFacts], list[Need]]] = {
    "balcony": _balcony,
    "bathroom": _bathroom,
    "bedroom": _bedroom,
    "classroom": _classroom,
    "clinical": _clinical,
    "dining": _dining,
    "garage": _garage,
    "kitchen": _kitchen,
    "laundry": _laundry,
    "living": _living,
    "meeting": _meeting,
    "office": _office,
    "reception": _reception,
    "staff": _staff,
    "storage": _storage,
    "toilet": _toilet,
}
