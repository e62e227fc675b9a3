"""Catches sizes that can only come from a mistake in the units, before the search starts."""

from __future__ import annotations

from collections.abc import Iterator

from framework._context import Context
from framework._errors import InputError, KeyPath
from framework.layout._blueprint import Blueprint
from framework.layout._levels import outline_of
from framework.layout._zoning import counted_rooms

_LARGEST_ROOM = 100_000  # square metres
_LARGEST_OF_A_KIND = 2_000  # for a bedroom, an office and the like; a warehouse has no kind
_DOUBTFUL_GROWTH, _ABSURD_GROWTH = 3, 500
_ADVICE = "check the units, or write them beside the number, as in `5200 mm`"


def check_plausible_sizes(building: Blueprint, context: Context) -> None:
    units, square_metre = building.units, building.metre**2
    for (path, floor), counted in zip(_storeys(building), counted_rooms(building), strict=True):
        for index, (room, _) in enumerate(counted[: len(counted) - len(building.cores)]):
            size = f"{room.name!r} would be {room.wanted_area:,.0f} {units}²"
            size = f"a side of {room.length:g} {units} is unlikely: {size}" if room.length else size
            if room.wanted_area > _LARGEST_ROOM * square_metre:
                raise InputError(f"{size}; {_ADVICE}", (*path, index))
            if room.wanted_area > _LARGEST_OF_A_KIND * square_metre and room.use != "other":
                context.warn(f"{size}; {_ADVICE}")
        asked = sum(room.wanted_area * count for room, count in counted)
        spare = f"the floor has {floor:,.0f} {units}², and its rooms ask for {asked:,.0f} {units}²"
        if floor > _ABSURD_GROWTH * asked:
            raise InputError(f"{spare}; {_ADVICE}", ("boundary",))
        if floor > _DOUBTFUL_GROWTH * asked and not all(room.pins for room, _ in counted):
            context.warn(f"{spare}, so they will be much larger; check the units and the room list")


def _storeys(building: Blueprint) -> Iterator[tuple[KeyPath, float]]:
    """The key path of each room list, and the floor area that is free for it."""
    if not building.floors:
        yield ("rooms",), building.free.area
    structures = building.outline - building.free
    for number, floor in enumerate(building.floors):
        yield ("floors", number, "rooms"), (outline_of(floor, building) - structures).area
