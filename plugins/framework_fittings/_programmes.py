"""What each kind of room is furnished with, the piece that is hardest to place first."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import NamedTuple

from framework.layout import Room
from framework_fittings import _catalogue as buy
from framework_fittings._catalogue import Group, Taste


class Need(NamedTuple):
    name: str
    """As a note names it."""
    options: tuple[Group, ...]
    """From the most generous to the least."""
    weight: float = 1.0
    """How badly it is missed. At 0 it is a bonus, and its absence is not reported."""
    in_rows: bool = False
    """The first option that fits is repeated over the whole floor."""


class Situation(NamedTuple):
    wanted: Room
    area: float
    uses: Collection[str]
    """Of all the rooms on the floor."""


_HALL_SIZED = 36.0  # square metres, from which desks and tables stand in rows
_CAFE_SIZED = 24.0  # the same, for a dining room that is not in a home
_SINGLE_BEDS = buy.bed(0.9, 0.55, 0, 0), buy.bed(0.9, 0, 0, 0.5)
_DOUBLE_BEDS = buy.bed(1.6, 0.6, 0.6, 0.55), buy.bed(1.4, 0.5, 0.5, 0.4), buy.bed(1.4, 0.55, 0, 0)
_TOILET = Need("a toilet", (buy.toilet(0.2), buy.toilet(0.12)), weight=3)
_BASIN = Need("a basin", (buy.basin(0.6, 0.45, 0.08), buy.basin(0.38, 0.25, 0)), weight=2)
_SHELF = Need("a shelf", (buy.shelf(1.6), buy.shelf(0.9)), weight=0)
_SINK = Need("a sink", (buy.single("sink", 0.6, 0.6, Taste(window=0.5, company=2)),), weight=0)
_WORKTOP = Need("a worktop", tuple(map(buy.worktop, (2.4, 1.8, 1.2))), weight=0)
_ARMCHAIR = Need("an armchair", (buy.armchair(),), weight=0)
_SMALL_DESK = Need("a desk", (buy.desk(1.2, 0.6),), weight=0)
_SMALL_TABLE = Need("a table", (buy.table(2, 0.8), buy.side_table()), weight=0)


def needs(room: Situation) -> list[Need]:
    programme = _PROGRAMMES.get(room.wanted.use)
    return programme(room) if programme else []


def _bedroom(room: Situation) -> list[Need]:
    beds = _DOUBLE_BEDS + _SINGLE_BEDS if room.area >= 8 else _SINGLE_BEDS
    wanted = [
        Need("a bed", beds, weight=3),
        Need("a wardrobe", tuple(map(buy.wardrobe, (1.8, 1.2, 0.8)))),
    ]
    if room.area >= 13:
        wanted.append(_SMALL_DESK)
    if room.area >= 22:
        wanted.append(_ARMCHAIR)
    return wanted


def _living(room: Situation) -> list[Need]:
    modest = buy.sofa(1.6, armchairs=False)
    sofas = buy.sofa(2.2), buy.sofa(2.2).freestanding(0.3), modest, modest.freestanding(0.1)
    wanted = [Need("a sofa", sofas, weight=3)]
    if "dining" not in room.uses and room.area >= 16:
        largest = 3 if room.area >= 30 else 2
        wanted.append(Need("a dining table", (*_tables(largest), buy.side_table())))
    elif room.area >= 26:  # The far end, or the other arm of an L, would stand empty.
        wanted += [_SMALL_DESK, _ARMCHAIR]
    return [*wanted, _SHELF]


def _dining(room: Situation) -> list[Need]:
    is_public = not {"bedroom", "living"} & set(room.uses)
    if room.area >= (_CAFE_SIZED if is_public else _HALL_SIZED):
        return [Need("tables", (buy.cafe_table(), buy.table(1, 0.7)), in_rows=True)]
    largest = min(4, max(2, int(room.area / 4)))
    return [Need("a dining table", (*_tables(largest), buy.side_table())), _SHELF]


def _kitchen(room: Situation) -> list[Need]:
    """What joins the counters, which are made to measure."""
    least = 15 if "dining" in room.uses else 10
    return [_SMALL_TABLE] if least <= room.area < _HALL_SIZED else []


def _bathroom(room: Situation) -> list[Need]:
    if room.area >= _HALL_SIZED:
        return _toilet(room)
    baths = (buy.bath(1.7), buy.bath(1.5)) if room.area >= 3.6 else ()
    wanted = [
        Need("a bath or shower", (*baths, buy.shower(0.9), buy.shower(0.75))),
        _TOILET,
        _BASIN,
    ]
    if room.area >= 8:
        wanted.append(Need("a shower", (buy.shower(0.9),), weight=0))
    return wanted


def _toilet(room: Situation) -> list[Need]:
    further = min(5, int(room.area / 5) - 1)
    stall = _TOILET._replace(options=(buy.toilet(0.5),), weight=0)
    return [_TOILET, *[stall] * further, _BASIN, *[_BASIN._replace(weight=0)] * further]


def _laundry(room: Situation) -> list[Need]:
    washer = buy.single("washer", 0.6, 0.6, Taste(corner=1, seclusion=0.5))
    return [Need("a washer", (washer,)), _SINK, _SHELF]


def _storage(room: Situation) -> list[Need]:
    shelves = Need("a shelf", tuple(buy.shelf(width, 0.4) for width in (2.4, 1.6, 1.0, 0.6)))
    return [shelves, *[shelves._replace(weight=0)] * min(5, int(room.area / 3))]


def _office(room: Situation) -> list[Need]:
    desks = Need("a desk", (buy.desk(1.5), buy.desk(1.1, 0.6)), weight=2)
    if room.area >= _HALL_SIZED:
        rows = buy.desk_block(), buy.desk(1.4).freestanding(0.8)
        return [Need("desks", rows, in_rows=True), _SHELF]
    if room.area >= 18:
        return [desks, *[desks._replace(weight=0)] * int(room.area / 9 - 1), _SHELF]
    if room.area >= 9:
        return [desks._replace(options=(buy.facing_desk(1.5, 2), *desks.options)), _SHELF]
    return [desks, _SHELF]


def _meeting(room: Situation) -> list[Need]:
    largest = min(10, max(2, round(room.area**0.5)))
    tables = _tables(largest, depth=1.2 if room.area >= 20 else 0.9)
    return [Need("a table", (*tables, buy.side_table()))]


def _classroom(room: Situation) -> list[Need]:
    teacher = buy.facing_desk(1.5, 0)._replace(taste=Taste(corner=-1, window=-2))
    return [
        Need("a teacher's desk", (teacher, buy.desk(1.2))),
        Need("pupils' desks", (buy.school_desk(),), weight=2, in_rows=True),
    ]


def _reception(room: Situation) -> list[Need]:
    desks = Need("a desk", (buy.facing_desk(1.8, 0), buy.facing_desk(1.2, 0), buy.desk(1.2)))
    waiting = Need("seats", tuple(map(buy.seats, (4, 3, 2))))
    return [desks, waiting, *[waiting._replace(weight=0)] * min(4, int(room.area / 18))]


def _clinical(room: Situation) -> list[Need]:
    """Only a name such as Surgery says that patients are seen in it: a sluice is clinical too."""
    if Room(room.wanted.name, area=1).use != "clinical":
        return [_WORKTOP]
    return [
        Need("a couch", (buy.couch(0.7), buy.couch(0)), weight=3),
        _BASIN,
        _SMALL_DESK,
        _WORKTOP,
    ]


def _staff(room: Situation) -> list[Need]:
    table = Need("a table", (*_tables(3 if room.area >= 20 else 2), buy.side_table()))
    sofa = Need("a sofa", (buy.sofa(1.6, armchairs=False),), weight=0)
    return [_WORKTOP, table, sofa]


def _garage(_: Situation) -> list[Need]:
    """What joins the cars, which stand at their doors."""
    return [_SHELF]


def _balcony(_: Situation) -> list[Need]:
    chair = buy.single("chair", 0.5, 0.5, Taste(corner=1, seclusion=1), front=0.3)
    return [_SMALL_TABLE._replace(options=(*_SMALL_TABLE.options, chair))]


def _tables(most_a_side: int, depth: float = 0.9) -> tuple[Group, ...]:
    return (*(buy.table(n, depth) for n in range(most_a_side, 1, -1)), buy.table(2, 0.75, 0.25))


_PROGRAMMES: dict[str, Callable[[Situation], list[Need]]] = {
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
