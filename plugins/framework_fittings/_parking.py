"""Cars in a garage, each in line with its door."""

from __future__ import annotations

from collections.abc import Sequence

from framework.layout import Door
from framework_fittings._catalogue import Group, Preferences, single
from framework_fittings._interior import Interior, Spot
from framework_fittings._plane import Run, middle

_BAY = 2.3  # metres of doorway for each car
_MAX_CARS = 12  # behind one door
_BUMPER = 0.1
_CARS = tuple(single("car", *size, Preferences(), front=0) for size in ((1.8, 4.5), (1.65, 3.8)))


def parked(interior: Interior, car_doors: Sequence[Door]) -> tuple[Interior, list[str]]:
    """The garage with its cars, and the names of what did not fit."""
    if not interior.faces:
        return interior, ["a car"] * bool(car_doors)
    for door in car_doors:
        run = _inside_face(interior, door)
        bays = min(_MAX_CARS, max(1, int(run.length / _BAY)))
        for bay in range(bays):
            interior = _with_a_car(interior, run, bay * run.length / bays, run.length / bays)
        drive = run.box(0, run.length, -_BUMPER, _CARS[0].depth)
        interior = interior._replace(reserved=(*interior.reserved, drive))
    return interior, ["a car"] * (bool(car_doors) and not interior.furniture)


def _inside_face(interior: Interior, door: Door) -> Run:
    """The doorway, moved in clear of its wall, with the garage on its left."""
    run = Run.of(door.segment)
    _, across = min(
        (run.locate(middle(face)) for face in interior.faces), key=lambda at: abs(at[1])
    )
    if across < 0:
        run = Run.of((door.segment[1], door.segment[0]))
    return Run(*run.at(0, abs(across) + _BUMPER), run.cos, run.sin, run.length)


def _with_a_car(interior: Interior, run: Run, left: float, width: float) -> Interior:
    for car in map(_facing_out, _CARS):
        last, centred = left + width - car.width, left + (width - car.width) / 2
        for _, (start, end) in interior.free_spans([car], run):
            if (start := max(start, left)) > (end := min(end, last)):
                continue
            for along in (min(max(centred, start), end), start, end):
                if (placed := interior.adding(Spot(car, run, along))).is_walkable():
                    return placed
    return interior


def _facing_out(car: Group) -> Group:
    return car._replace(pieces=(car.pieces[0]._replace(turn=180),))
