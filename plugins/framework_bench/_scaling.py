"""`framework bench scaling`: how the `auto` strategy's search grows with the number of rooms."""

from __future__ import annotations

import math
import sys
import time
from typing import TYPE_CHECKING, Annotated

import typer

from framework import Context, Progress
from framework_bench._report import print_table

if TYPE_CHECKING:
    from framework.layout import Blueprint

_STEPS_PER_ROOM = 50_000  # what the slicing generator takes at effort 1
_ROOMS = {
    "Office": (4.5, 3.2),
    "Meeting": (6, 4.5),
    "Storage": (3, 2),
    "Lab": (8, 6),
    "WC": (2.5, 2),
}
_ROOM_SHARE = 0.78


def scaling(
    rooms: Annotated[list[int], typer.Argument(min=2, max=500, default_factory=list)],
    effort: Annotated[float, typer.Option(min=0.001, max=100)] = 0.2,
) -> None:
    """The cost of a search step, on L-shaped floors of 10 to 300 rooms or of ROOMS."""
    _measure(_floor(5), 0.001)  # compiles and imports
    counts = sorted(rooms or (10, 30, 100, 300))
    runs = [_measure(_floor(count), effort) for count in counts]
    print_table(
        ["Rooms", "Step (µs)", "Against the first", "Whole run (s)", "Cost a room", "Peak (MB)"],
        [
            [count, step, step / runs[0][0], *rest]
            for count, (step, *rest) in zip(counts, runs, strict=True)
        ],
    )


def _measure(blueprint: Blueprint, effort: float) -> tuple[float, ...]:
    from framework.layout import Strategy

    clock: list[tuple[float, float]] = []

    def listen(progress: Progress) -> None:
        if progress.fraction is not None:
            clock.append((progress.fraction, time.process_time()))

    started, rooms = time.perf_counter(), len(blueprint.wanted)
    pipeline = Strategy.named("auto", effort=effort).pipeline()
    (plan,) = pipeline.run(blueprint, Context(listener=listen), count=1).plans
    searching = next(at for fraction, at in clock if fraction >= 1) - clock[0][1]
    step = 1e6 * searching / (effort * _STEPS_PER_ROOM * rooms)
    return step, time.perf_counter() - started, plan.cost / rooms, _peak_megabytes()


def _peak_megabytes() -> float:
    """Of this process so far, which is why the floors run from small to large."""
    if sys.platform == "win32":
        return math.nan
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def _floor(count: int) -> Blueprint:
    """Rooms of mixed sizes, every other one wishing to adjoin the next."""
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
