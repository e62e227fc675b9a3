"""Chooses where in a room each group of furniture stands."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import chain, combinations, compress, islice

import shapely

from framework_fittings._catalogue import Group
from framework_fittings._interior import Interior, Spot
from framework_fittings._plane import Point, Run, middle
from framework_fittings._programmes import Need

_SPOTS_TRIED = 6
_STARTS_PER_OPTION = 3
_LINES = 5  # across the room, on which a freestanding group is tried
_MOST_ROWS = 16
_CORNER = 0.3
_BESIDE_THE_WAY = 0.4
_MOST_WAYS = 15
_MOST_WINDOWS = 8


def arranged(interior: Interior, needs: Sequence[Need]) -> tuple[Interior, list[Need]]:
    """The furnished room, and the needs left unmet.

    Each need takes the best spot that is left. Where that squeezes one out, the first need, which
    is the bulkiest, tries other spots and smaller options, and at last goes to the end of the line.
    """
    if not needs:
        return interior, []
    first, *rest = needs
    attempts = chain(
        ((start, rest) for start in _placements(interior, first, _STARTS_PER_OPTION)),
        [(interior, [*rest, first])],
    )
    outcomes = []
    for start, remaining in attempts:
        outcomes.append(_greedily(start, remaining))
        if not outcomes[-1][1]:
            break
    return min(outcomes, key=lambda outcome: sum(need.weight for need in outcome[1]))


def _greedily(interior: Interior, needs: Sequence[Need]) -> tuple[Interior, list[Need]]:
    unmet: list[Need] = []
    for need in needs:
        if unmet and not need.weight:
            continue
        if placed := next(_placements(interior, need, 1), None):
            interior = placed
        elif need.weight:
            unmet.append(need)
    return interior, unmet


def _placements(interior: Interior, need: Need, per_option: int) -> Iterator[Interior]:
    place = _in_rows if need.in_rows else _singly
    for group in need.options:
        yield from islice(place(interior, group), per_option)


def _singly(interior: Interior, group: Group) -> Iterator[Interior]:
    """`interior` with `group` in each of its best spots."""
    if group.back:
        heart = _heart(interior)
        spots = sorted(
            _free_spots(interior, group, heart), key=lambda s: _drift(interior, s, heart)
        )
    else:
        spots = sorted(_wall_spots(interior, group), key=lambda spot: -_appeal(interior, spot))
    for spot in spots[:_SPOTS_TRIED]:
        companions = interior.companions(spot)
        for count in range(len(companions), -1, -1):
            if (placed := interior.adding(spot, companions[:count])).is_walkable():
                yield placed
                break


def _wall_spots(interior: Interior, group: Group) -> Iterator[Spot]:
    """Both ends of each free span, and its places nearest to the wall's middle or a window's."""
    hands = [group] if group.left == group.right else [group, group.mirrored()]
    sought = interior.lit[:_MOST_WINDOWS] if group.taste.window > 0 else ()
    windows = [middle((lit[0], lit[2])) for lit in sought]
    for run in map(Run.of, interior.faces):
        if run.length < group.width:
            continue
        aims = [run.length / 2, *(run.locate(window)[0] for window in windows)]
        for hand, (start, end) in interior.openings(hands, run):
            centred = (min(max(aim - group.width / 2, start), end) for aim in aims)
            yield from (Spot(hand, run, at) for at in dict.fromkeys((*centred, start, end)))


def _appeal(interior: Interior, spot: Spot) -> float:
    group, run, along = spot
    taste, centre = group.taste, spot.centre
    to_ends = along, run.length - along - group.width
    to_corner = min(compress(to_ends, interior.ends_in_a_corner(run)), default=math.inf)
    windows = run.shadows(interior.lit, 0, min(group.depth, _CORNER))
    glass = sum(max(0, min(high, along + group.width) - max(low, along)) for low, high in windows)
    to_door = min((math.dist(centre, door) for door in interior.doors), default=0)
    to_last = math.dist(centre, interior.furniture[-1].centre) if interior.furniture else 0
    appeal = (
        taste.corner * math.exp(-to_corner / _CORNER / (1 if taste.corner > 0 else 3))
        + taste.window * glass / group.width
        + taste.seclusion * to_door
        - taste.company * to_last
        + (taste.breadth and taste.breadth * len(interior.companions(spot)))
        - _obstruction(interior, spot)
    )
    return round(appeal, 6)


def _obstruction(interior: Interior, spot: Spot) -> float:
    """How far the group reaches into the straight way between two doors."""
    reach = (spot.group.width + spot.group.depth) / 4 + _BESIDE_THE_WAY
    worst = 0.0
    for ends in islice(combinations(interior.doors, 2), _MOST_WAYS):
        way = Run.of(ends)
        along, across = way.locate(spot.centre)
        if 0 < along < way.length:
            worst = max(worst, reach - abs(across))
    return 2 * worst


def _heart(interior: Interior) -> Point:
    """The middle of the largest free circle, or of a bare room."""
    if not interior.solids:
        return interior.floor.centroid.coords[0]
    taken = shapely.union_all([shapely.polygons(c) for c in interior.solids + interior.reserved])
    free = interior.floor - taken
    return shapely.maximum_inscribed_circle(free or interior.floor, 0.05).coords[0]


def _free_spots(interior: Interior, group: Group, heart: Point) -> Iterator[Spot]:
    for base, depth in _bases(interior):
        first, last = group.back, depth - group.depth - group.front
        if last < first:
            continue
        along, across = base.locate(heart)
        offsets = [first + (last - first) * n / (_LINES - 1) for n in range(_LINES)]
        for offset in dict.fromkeys((min(max(across - group.depth / 2, first), last), *offsets)):
            run = _shifted(base, offset)
            for _, (start, end) in interior.openings([group], run):
                yield Spot(group, run, min(max(along - group.width / 2, start), end))


def _drift(interior: Interior, spot: Spot, heart: Point) -> float:
    """The less, the better. A group lies lengthways in the room if it can."""
    lengthways = 0.1 * spot.run.length
    return round(math.dist(spot.centre, heart) + _obstruction(interior, spot) - lengthways, 6)


def _in_rows(interior: Interior, group: Group) -> Iterator[Interior]:
    """A grid of `group`, less the places where something is in the way."""
    base, depth = _bases(interior)[0]
    if interior.furniture:  # Pupils face the teacher.
        base, depth = _bases(interior, heading=math.radians(interior.furniture[0].angle + 180))[0]
    columns = _ranks(base.length, group.width, group.left, max(group.left, group.margin))
    filled = interior
    for offset in _ranks(depth, group.depth, group.back, max(group.back, group.margin)):
        run = _shifted(base, offset)
        spans = [span for _, span in interior.openings([group], run)]
        row = [
            Spot(group, run, along)
            for along in columns
            if any(start - 1e-6 <= along <= end + 1e-6 for start, end in spans)
        ]
        filled = _with_row(filled, row)
    if filled.solids != interior.solids:
        yield filled


def _with_row(interior: Interior, row: list[Spot]) -> Interior:
    """With all of `row`, or all but one where that keeps a way open, or else with none."""
    for left_out in (None, *row[:_SPOTS_TRIED]) if row else ():
        filled = reduce(Interior.adding, (spot for spot in row if spot is not left_out), interior)
        # Aisles lead to each of them, so only the ways that there were need checking.
        if (filled := filled._replace(goals=interior.goals)).is_walkable():
            return filled
    return interior


def _ranks(length: float, size: float, gap: float, margin: float) -> list[float]:
    """Where things of `size` start when spread over `length`, with at least `gap` around each."""
    count = min(_MOST_ROWS, int((length - 2 * margin + gap) / (size + gap)))
    if count < 1:
        return [(length - size) / 2]
    spare = (length - 2 * margin - count * size - (count - 1) * gap) / (count + 1)
    return [margin + spare + n * (size + gap + spare) for n in range(count)]


def _bases(interior: Interior, heading: float | None = None) -> list[tuple[Run, float]]:
    """Two sides of the room's box, each with its depth. The first follows the longest wall."""
    if heading is None:
        longest = max(map(Run.of, interior.faces), key=lambda run: round(run.length, 3))
        heading = math.atan2(longest.sin, longest.cos)
    bases = []
    for angle in (heading, heading + math.pi / 2):
        axis = Run(0, 0, math.cos(angle), math.sin(angle), 0)
        along, across = zip(*(axis.locate(start) for start, _ in interior.faces), strict=True)
        corner = axis.at(min(along), min(across))
        base = Run(*corner, axis.cos, axis.sin, max(along) - min(along))
        bases.append((base, max(across) - min(across)))
    return bases


def _shifted(run: Run, across: float) -> Run:
    return Run(*run.at(0, across), run.cos, run.sin, run.length)
