"""A fitted kitchen: counters along one wall or two, with the appliances set into them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import groupby

from framework_fittings._arranging import arranged
from framework_fittings._catalogue import Preferences, single
from framework_fittings._interior import Interior, Spot
from framework_fittings._plane import Run, middle
from framework_fittings._programmes import Need

_UNIT = 0.6
_WIDEST_UNIT = 0.75
_AISLE = 0.8
_LONGEST_LEG = 4.2
_LONGEST_RETURN = 2.4
_DOMESTIC_AREA = 20.0  # a larger kitchen gets longer counters
_MAX_GROWTH = 3.0
_AMPLE_UNITS = 6
_WORK_STEP = 1.3  # from the sink to the hob
_FRIDGE = Need(
    "a fridge", (single("fridge", _UNIT, _UNIT, Preferences(corner=1, near_previous=0.5), _AISLE),)
)

Leg = list[Spot]


def fitted_kitchen(interior: Interior) -> tuple[Interior, list[str]]:
    """The room with its kitchen, and the names of what did not fit."""
    units = _units(interior)
    roles = _roles(interior, units)
    for unit, kind in _merged(units, roles):
        group = single(kind, unit.group.width, _UNIT, Preferences(), front=0)
        interior = interior.adding(unit._replace(group=group))
    aisles = tuple(unit.clearance for unit in units)
    interior = interior._replace(reserved=interior.reserved + aisles)
    missing = [f"a {kind}" for kind in ("sink", "hob") if kind not in roles.values()]
    if "fridge" not in roles.values():
        interior, unmet = arranged(interior, [_FRIDGE])
        missing += [need.name for need in unmet]
    return interior, missing + ["a counter"] * (len(units) == len(roles))


def _units(interior: Interior) -> Leg:
    """The longest straight run, and a second one round the corner or wherever it is needed."""
    scale = min(max(1, math.sqrt(interior.floor.area / _DOMESTIC_AREA)), _MAX_GROWTH)
    main = next(_legs(interior, scale * _LONGEST_LEG, len), [])
    if not main or (len(main) >= _AMPLE_UNITS and interior.floor.area < 12):
        return main
    ends = main[0].centre, main[-1].centre

    def joins(leg: Leg) -> bool:
        reach = min(math.dist(end, unit.centre) for end in ends for unit in (leg[0], leg[-1]))
        return reach < _WIDEST_UNIT

    # A return butts against the main run, so that run's aisle is not reserved yet.
    legs = _legs(
        _built(interior, main), scale * _LONGEST_RETURN, lambda leg: len(leg) + 2 * joins(leg)
    )
    usable = (leg for leg in legs if joins(leg) or len(main) < _AMPLE_UNITS - 1)
    return main + next((leg for leg in usable if _leaves_aisle(interior, main, leg)), [])


def _legs(interior: Interior, longest: float, score: Callable[[Leg], float]) -> Iterator[Leg]:
    """Rows of units that leave the room walkable, best first."""
    probe = single("counter", _UNIT, _UNIT, Preferences(), _AISLE)
    legs = []
    for run in map(Run.of, interior.faces):
        for _, (first, last) in interior.free_spans([probe], run):
            free = last + _UNIT - first
            count = int(min(free, longest) / _UNIT + 1e-6)
            width = min(_WIDEST_UNIT, free / count) if free <= longest else _UNIT
            unit = single("counter", width, _UNIT, Preferences(), _AISLE)
            for start in dict.fromkeys((first, first + max(0, free - count * width))):
                legs.append([Spot(unit, run, start + n * width) for n in range(count)])

    def rank(leg: Leg) -> float:
        gap = min(leg[0].along, leg[0].run.length - leg[-1].along - leg[-1].group.width)
        return score(leg) + 0.7 * any(_is_lit(interior, unit) for unit in leg) + 0.5 * (gap < 0.01)

    ranked = sorted(legs, key=rank, reverse=True)
    return (leg for leg in ranked if _built(interior, leg).is_walkable())


def _built(interior: Interior, units: Leg) -> Interior:
    for unit in units:
        interior = interior.adding(unit._replace(group=unit.group._replace(front=0)))
    return interior


def _leaves_aisle(interior: Interior, main: Leg, leg: Leg) -> bool:
    """Whether `leg` hides no more of the main run than its corner."""
    built = _built(interior, leg)
    return sum(not _can_be_used(built, unit) for unit in main) <= 1


def _can_be_used(interior: Interior, unit: Spot) -> bool:
    projections = unit.run.projections(interior.solids, _UNIT, _UNIT + _AISLE)
    return not any(_overlap(unit, low, high) > 0.1 for low, high in projections)


def _is_lit(interior: Interior, unit: Spot) -> bool:
    projections = unit.run.projections(interior.lit, 0, _UNIT)
    return any(_overlap(unit, low, high) > 0 for low, high in projections)


def _overlap(unit: Spot, low: float, high: float) -> float:
    return min(high, unit.along + unit.group.width) - max(low, unit.along)


def _roles(interior: Interior, units: Leg) -> dict[Spot, str]:
    """The sink under the window, the fridge at a dark end, and the hob a step from the sink."""
    built = _built(interior, units)
    free = [unit for unit in units if _can_be_used(built, unit)]
    windows = [middle((lit[0], lit[2])) for lit in interior.lit]
    roles: dict[Spot, str] = {}

    def neighbours(unit: Spot) -> list[Spot]:
        return [u for u in units if 0 < math.dist(u.centre, unit.centre) < _WIDEST_UNIT + 0.01]

    def crowding(unit: Spot) -> float:
        return (len(neighbours(unit)) < 2) + sum(other in roles for other in neighbours(unit))

    def assign(kind: str, options: list[Spot], penalty: Callable[[Spot], float]) -> None:
        if options:
            chosen = min(options, key=lambda unit: round(penalty(unit), 6))
            roles[chosen] = kind
            free.remove(chosen)

    def from_window(unit: Spot) -> float:
        return min([math.dist(unit.centre, window) for window in windows] + [1.5])

    def from_work(unit: Spot) -> float:
        return min((abs(math.dist(unit.centre, u.centre) - _WORK_STEP) for u in roles), default=0)

    if len(free) >= 4:
        dark_ends = [u for u in free if len(neighbours(u)) < 2 and not _is_lit(interior, u)]
        assign("fridge", dark_ends, lambda unit: -from_window(unit))
    assign(
        "sink", free, lambda unit: from_window(unit) + 0.5 * crowding(unit) + 0.1 * from_work(unit)
    )
    assign("hob", free, lambda u: 1.2 * crowding(u) + _is_lit(interior, u) + 0.3 * from_work(u))
    if "fridge" not in roles.values():
        assign("fridge", [unit for unit in free if not _is_lit(interior, unit)], from_work)
    return roles


def _merged(units: Leg, roles: dict[Spot, str]) -> Iterator[tuple[Spot, str]]:
    """Each appliance, and each unbroken length of counter between them."""
    for (_, kind), alike in groupby(units, lambda unit: (unit.run, roles.get(unit, "counter"))):
        for _, joined in groupby(enumerate(alike), lambda n: round(_origin(*n), 3)):
            first, *others = (unit for _, unit in joined)
            width = first.group.width * (1 + len(others))
            yield first._replace(group=first.group._replace(width=width)), kind


def _origin(number: int, unit: Spot) -> float:
    """The same for all units of one unbroken row."""
    return unit.along - number * unit.group.width
