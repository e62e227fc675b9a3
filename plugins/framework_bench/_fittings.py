"""`framework bench fittings`: how long it takes to finish a plan, from a flat to a large floor."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from framework import Context
from framework_bench._report import print_table

if TYPE_CHECKING:
    from framework.layout import Layout

_ROOM_COUNTS = (8, 32, 96, 300)
_TUNERS = ("doors", "windows", "furniture")
_WIDTHS = {"Living Room": 5.4, "Kitchen": 3.0, "Bedroom": 3.6, "Bathroom": 2.0, "Office": 3.2}
_DEPTH, _CORRIDOR, _WOBBLE = 4.0, 1.5, 0.1


def fittings(
    repeats: Annotated[int, typer.Option(min=1, help="Report the best of this many runs.")] = 3,
) -> None:
    """CPU time of wall fitting, doors, windows and furniture on floors of 8 to 300 rooms."""
    from framework.layout import Optimizer, Tuner

    steps = [Optimizer.named("wall-fitting").optimize, *(Tuner.named(n).tune for n in _TUNERS)]
    rows = []
    for count in _ROOM_COUNTS:
        runs = [_milliseconds(steps, _wobbly_floor(count)) for _ in range(repeats)]
        best = [min(times) for times in zip(*runs, strict=True)]
        rows.append([count, *best, sum(best) / count])
    print_table(["Rooms", *(f"{n} (ms)" for n in ("wall-fitting", *_TUNERS)), "All, a room"], rows)


def _milliseconds(steps: Sequence[Callable[..., Layout]], layout: Layout) -> list[float]:
    times = []
    for step in steps:
        started = time.process_time()
        layout = step(layout, Context())
        times.append(1000 * (time.process_time() - started))
    return times


def _wobbly_floor(count: int) -> Layout:
    """Rooms on both sides of parallel corridors, with every partition a little out of place."""
    import numpy as np
    from shapely import Polygon, box

    from framework.layout import Blueprint, Boundary, Layout, Room

    wings = max(n for n in range(1, 1 + math.isqrt(count // 8)) if count % (2 * n) == 0)
    names = [list(_WIDTHS)[n % len(_WIDTHS)] for n in range(count // (2 * wings))]
    partitions = np.cumsum([_CORRIDOR, *(_WIDTHS[name] for name in names)])
    length, pitch, rng = partitions[-1], 2 * _DEPTH + _CORRIDOR, Context().rng
    rooms: dict[str, Polygon] = {}
    wanted, corridors = [], [box(0, 0, _CORRIDOR, wings * pitch)]
    for foot in np.arange(wings) * pitch:
        corridors.append(box(_CORRIDOR, foot + _DEPTH, length, foot + _DEPTH + _CORRIDOR))
        for y in (foot, foot + _DEPTH + _CORRIDOR):
            xs = partitions + np.pad(rng.uniform(-_WOBBLE, _WOBBLE, len(names) - 1), 1)
            for name, left, right in zip(names, xs, xs[1:], strict=False):
                wanted.append(Room(f"{name} {len(rooms) + 1}", _WIDTHS[name], _DEPTH))
                rooms[wanted[-1].name] = box(left, y, right, y + _DEPTH)
    blueprint = Blueprint(boundary=Boundary(float(length), wings * pitch), rooms=tuple(wanted))
    return Layout(blueprint, rooms, tuple(corridors))
