"""`framework bench scaling`: how a run of the `auto` strategy grows with the building."""

from __future__ import annotations

import math
import sys
import time
from typing import TYPE_CHECKING, Annotated, Any

import typer

from framework import Context, structure
from framework_bench._report import print_table

if TYPE_CHECKING:
    from framework.layout import Blueprint

_ROOMS = {
    "Office": (4.5, 3.2),
    "Meeting": (6, 4.5),
    "Storage": (3, 2),
    "Lab": (8, 6),
    "WC": (2.5, 2),
}
_ROOM_SHARE = 0.78
_FLAT = {"Living Room": 24, "Kitchen": 8, "Bedroom": 13, "Study": 10, "Bathroom": 5}
_FLAT_FRONTAGE, _BLOCK_DEPTH, _STAIR_BAY = 10.5, 15, 3

Sizes = Annotated[list[int], typer.Option(min=2, max=50, default_factory=list)]


def scaling(
    rooms: Annotated[list[int], typer.Argument(min=2, max=500, default_factory=list)],
    flats: Sizes,
    floors: Sizes,
    effort: Annotated[float, typer.Option(min=0.001, max=100)] = 0.2,
) -> None:
    """The time of a whole run, as the ROOMS on a floor, its flats or the like floors grow."""
    _measure(_offices(5), 0.001)  # compiles and imports
    if not (rooms or flats or floors):
        rooms, flats, floors = [10, 30, 100, 300], [4, 40], [2, 20]
    rows = []
    for what, counts, brief in (
        ("Rooms", rooms, _offices),
        ("Flats", flats, _flats),
        ("Like floors", floors, _tower),
    ):
        runs = [(count, *_measure(brief(count), effort)) for count in sorted(counts)]
        rows += [[what, n, seconds, seconds / runs[0][1], *rest] for n, seconds, *rest in runs]
    print_table(["Of", "Count", "Run (s)", "Against the first", "Cost a room", "Peak (MB)"], rows)


def _measure(blueprint: Blueprint, effort: float) -> tuple[float, ...]:
    from framework.layout import Strategy

    started = time.perf_counter()
    (plan,) = Strategy.named("auto", effort=effort).pipeline().run(blueprint, count=1).plans
    rooms = sum(len(floor.rooms) for floor in plan.floors)
    return time.perf_counter() - started, plan.cost / rooms, _peak_megabytes()


def _peak_megabytes() -> float:
    """Of this process so far."""
    if sys.platform == "win32":
        return math.nan
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def _offices(count: int) -> Blueprint:
    """An L with rooms of mixed sizes, every other one wishing to adjoin the next."""
    from framework.layout import Adjacency, Blueprint, Boundary, Corridor, Room

    kinds = Context().rng.choice(list(_ROOMS), count).tolist()
    rooms = tuple(Room(f"{kind} {n}", *_ROOMS[kind]) for n, kind in enumerate(kinds, 1))
    pairs = zip(rooms[::2], rooms[1::2], strict=False)
    side = math.sqrt(sum(room.wanted_area for room in rooms) / _ROOM_SHARE / 5)
    corners = ((0, 0), (3, 0), (3, 1), (2, 1), (2, 2), (0, 2))
    return Blueprint(
        boundary=Boundary(polygon=tuple((x * side, y * side) for x, y in corners)),
        corridor=Corridor(1.5),
        rooms=rooms,
        adjacencies=tuple(Adjacency((a.name, b.name)) for a, b in pairs),
    )


def _flats(count: int, floors: int = 1) -> Blueprint:
    """A block that is deep enough for a flat on either side of a corridor."""
    from framework.layout import Blueprint

    floor: dict[str, Any] = {
        "quantity": floors,
        "zones": [{"name": "Flat", "kind": "dwelling", "quantity": count}],
        "rooms": [{"name": name, "area": area, "zone": "Flat"} for name, area in _FLAT.items()],
    }
    length = _FLAT_FRONTAGE * count / 2 + _STAIR_BAY * (floors > 1)
    boundary = {"length": length, "width": _BLOCK_DEPTH}
    return structure({"boundary": boundary, "floors": [floor]}, Blueprint)


def _tower(floors: int) -> Blueprint:
    return _flats(4, floors)
