"""What each kind of room is furnished with, the piece that is hardest to place first."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import NamedTuple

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


class Brief(NamedTuple):
    area: float
    uses: Collection[str]
    """Of all the rooms on the floor."""


_HALL_SIZED = 36.0  # square metres, from which desks and tables stand in rows
_SINGLE_BEDS = buy.bed(0.9, 0.55, 0, 0), buy.bed(0.9, 0, 0, 0.5)
_DOUBLE_BEDS = buy.bed(1.6, 0.6, 0.6, 0.55), buy.bed(1.4, 0.5, 0.5, 0.4), buy.bed(1.4, 0.55, 0, 0)
_TOILET = Need("a toilet", (buy.toilet(0.2), buy.toilet(0.12)), weight=3)
_BASIN = Need("a basin", (buy.basin(0.6, 0.45, 0.08), buy.basin(0.38, 0.25, 0)), weight=2)
_SHELF = Need("a shelf", (buy.shelf(1.6), buy.shelf(0.9)), weight=0)
_SMALL_TABLE = Need("a table", (buy.table(2, 0.8), buy.side_table()), weight=0)


def needs(use: str, brief: Brief) -> list[Need]:
    return _PROGRAMMES[use](brief) if use in _PROGRAMMES else []


def _bedroom(brief: Brief) -> list[Need]:
    beds = _DOUBLE_BEDS + _SINGLE_BEDS if brief.area >= 8 else _SINGLE_BEDS
    wanted = [
        Need("a bed", beds, weight=3),
        Need("a wardrobe", tuple(map(buy.wardrobe, (1.8, 1.2, 0.8)))),
    ]
    if brief.area >= 13:
        wanted.append(Need("a desk", (buy.desk(1.2, 0.6),), weight=0))
    if brief.area >= 22:
        chair = buy.single("armchair", 0.8, 0.8, Taste(corner=1, window=1), 0.7)
        wanted.append(Need("an armchair", (chair._replace(left=0.2, right=0.2),), weight=0))
    return wanted


def _living(brief: Brief) -> list[Need]:
    modest = buy.sofa(1.6, armchairs=False)
    sofas = buy.sofa(2.2), buy.sofa(2.2).freestanding(0.3), modest, modest.freestanding(0.1)
    wanted = [Need("a sofa", sofas, weight=3)]
    if "dining" not in brief.uses and brief.area >= 16:
        largest = 3 if brief.area >= 30 else 2
        wanted.append(Need("a dining table", (*_tables(largest), buy.side_table())))
    return [*wanted, _SHELF]


def _dining(brief: Brief) -> list[Need]:
    if brief.area >= _HALL_SIZED:
        return [Need("tables", (buy.table(2, 0.8, 0.9), buy.table(1, 0.8)), in_rows=True)]
    largest = min(4, max(2, int(brief.area / 4)))
    return [Need("a dining table", (*_tables(largest), buy.side_table())), _SHELF]


def _kitchen(brief: Brief) -> list[Need]:
    """What joins the counters, which are made to measure."""
    least = 15 if "dining" in brief.uses else 10
    return [_SMALL_TABLE] if least <= brief.area < _HALL_SIZED else []


def _bathroom(brief: Brief) -> list[Need]:
    if brief.area >= _HALL_SIZED:
        return _toilet(brief)
    baths = (buy.bath(1.7), buy.bath(1.5)) if brief.area >= 3.6 else ()
    wanted = [
        Need("a bath or shower", (*baths, buy.shower(0.9), buy.shower(0.75))),
        _TOILET,
        _BASIN,
    ]
    if brief.area >= 8:
        wanted.append(Need("a shower", (buy.shower(0.9),), weight=0))
    return wanted


def _toilet(brief: Brief) -> list[Need]:
    further = min(5, int(brief.area / 5) - 1)
    stall = _TOILET._replace(options=(buy.toilet(0.5),), weight=0)
    return [_TOILET, *[stall] * further, _BASIN, *[_BASIN._replace(weight=0)] * further]


def _laundry(brief: Brief) -> list[Need]:
    washer = buy.single("washer", 0.6, 0.6, Taste(corner=1, seclusion=0.5))
    sink = buy.single("sink", 0.6, 0.6, Taste(window=0.5, company=2))
    return [Need("a washer", (washer,)), Need("a sink", (sink,), weight=0), _SHELF]


def _storage(brief: Brief) -> list[Need]:
    shelves = Need("a shelf", tuple(buy.shelf(width, 0.4) for width in (2.4, 1.6, 1.0, 0.6)))
    return [shelves, *[shelves._replace(weight=0)] * min(5, int(brief.area / 3))]


def _office(brief: Brief) -> list[Need]:
    desks = Need("a desk", (buy.desk(1.5), buy.desk(1.1, 0.6)), weight=2)
    if brief.area >= _HALL_SIZED:
        rows = buy.desk_block(), buy.desk(1.4).freestanding(0.8)
        return [Need("desks", rows, in_rows=True), _SHELF]
    if brief.area >= 18:
        return [desks, *[desks._replace(weight=0)] * int(brief.area / 9 - 1), _SHELF]
    if brief.area >= 9:
        return [desks._replace(options=(buy.facing_desk(1.5, 2), *desks.options)), _SHELF]
    return [desks, _SHELF]


def _meeting(brief: Brief) -> list[Need]:
    largest = min(10, max(2, round(brief.area**0.5)))
    tables = _tables(largest, depth=1.2 if brief.area >= 20 else 0.9)
    return [Need("a table", (*tables, buy.side_table()))]


def _classroom(brief: Brief) -> list[Need]:
    teacher = buy.facing_desk(1.5, 0)._replace(taste=Taste(corner=-1, window=-2))
    return [
        Need("a teacher's desk", (teacher, buy.desk(1.2))),
        Need("pupils' desks", (buy.school_desk(),), weight=2, in_rows=True),
    ]


def _reception(brief: Brief) -> list[Need]:
    desks = Need("a desk", (buy.facing_desk(1.8, 0), buy.facing_desk(1.2, 0), buy.desk(1.2)))
    waiting = Need("seats", tuple(map(buy.seats, (4, 3, 2))))
    return [desks, waiting, *[waiting._replace(weight=0)] * min(4, int(brief.area / 18))]


def _tables(most_a_side: int, depth: float = 0.9) -> tuple[Group, ...]:
    return (*(buy.table(n, depth) for n in range(most_a_side, 1, -1)), buy.table(2, 0.75, 0.25))


_PROGRAMMES: dict[str, Callable[[Brief], list[Need]]] = {
    "bathroom": _bathroom,
    "bedroom": _bedroom,
    "classroom": _classroom,
    "dining": _dining,
    "kitchen": _kitchen,
    "laundry": _laundry,
    "living": _living,
    "meeting": _meeting,
    "office": _office,
    "reception": _reception,
    "storage": _storage,
    "toilet": _toilet,
}
