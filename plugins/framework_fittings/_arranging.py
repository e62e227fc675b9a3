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
_MAX_ROWS = 16
_CORNER = 0.3
_BESIDE_THE_WAY = 0.4
_MAX_WAYS = 15
_MAX_WINDOWS = 8


def arranged(interior: Interior, needs: Sequence[Need]) -> tuple[Interior, list[Need]]:
    """The furnished room, and the needs left unmet.

    Each need takes the best spot that is left. If a later need then finds no room, the first need,
    which is the bulkiest, tries other spots and smaller options, and finally is placed last.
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
        free_centre = _free_centre(interior)
        spots = sorted(
            _free_spots(interior, group, free_centre),
            key=lambda s: _free_spot_cost(interior, s, free_centre),
        )
    else:
        spots = sorted(
            _wall_spots(interior, group), key=lambda spot: -_wall_spot_score(interior, spot)
        )
    for spot in spots[:_SPOTS_TRIED]:
        accessories = interior.accessories(spot)
        for count in range(len(accessories), -1, -1):
            if (placed := interior.adding(spot, accessories[:count])).is_walkable():
                yield placed
                break


def _wall_spots(interior: Interior, group: Group) -> Iterator[Spot]:
    """Both ends of each free span, and its places nearest to the wall's middle or a window's."""
    hands = [group] if group.left == group.right else [group, group.mirrored()]
    sought = interior.lit[:_MAX_WINDOWS] if group.preferences.window > 0 else ()
    windows = [middle((lit[0], lit[2])) for lit in sought]
    for run in map(Run.of, interior.faces):
        if run.length < group.width:
            continue
        aims = [run.length / 2, *(run.locate(window)[0] for window in windows)]
        for hand, (start, end) in interior.free_spans(hands, run):
            centred = (min(max(aim - group.width / 2, start), end) for aim in aims)
            yield from (Spot(hand, run, at) for at in dict.fromkeys((*centred, start, end)))


def _wall_spot_score(interior: Interior, spot: Spot) -> float:
    group, run, along = spot
    preferences, centre = group.preferences, spot.centre
    to_ends = along, run.length - along - group.width
    to_corner = min(compress(to_ends, interior.ends_in_a_corner(run)), default=math.inf)
    windows = run.projections(interior.lit, 0, min(group.depth, _CORNER))
    glass = sum(max(0, min(high, along + group.width) - max(low, along)) for low, high in windows)
    to_door = min((math.dist(centre, door) for door in interior.doors), default=0)
    to_last = math.dist(centre, interior.furniture[-1].centre) if interior.furniture else 0
    accessories = len(interior.accessories(spot)) if preferences.per_accessory else 0
    score = (
        preferences.corner * math.exp(-to_corner / _CORNER / (1 if preferences.corner > 0 else 3))
        + preferences.window * glass / group.width
        + preferences.far_from_doors * to_door
        - preferences.near_previous * to_last
        + preferences.per_accessory * accessories
        - _obstruction(interior, spot)
    )
    return round(score, 6)


def _obstruction(interior: Interior, spot: Spot) -> float:
    """How far the group reaches into the straight way between two doors."""
    reach = (spot.group.width + spot.group.depth) / 4 + _BESIDE_THE_WAY
    worst = 0.0
    for ends in islice(combinations(interior.doors, 2), _MAX_WAYS):
        way = Run.of(ends)
        along, across = way.locate(spot.centre)
        if 0 < along < way.length:
            worst = max(worst, reach - abs(across))
    return 2 * worst


def _free_centre(interior: Interior) -> Point:
    """The middle of the largest free circle, or of a bare room."""
    if not interior.solids:
        return interior.floor.centroid.coords[0]
    taken = shapely.union_all([shapely.polygons(c) for c in interior.solids + interior.reserved])
    free = interior.floor - taken
    return shapely.maximum_inscribed_circle(free or interior.floor, 0.05).coords[0]


def _free_spots(interior: Interior, group: Group, free_centre: Point) -> Iterator[Spot]:
    for base, depth in _bases(interior):
        first, last = group.back, depth - group.depth - group.front
        if last < first:
            continue
        along, across = base.locate(free_centre)
        offsets = [first + (last - first) * n / (_LINES - 1) for n in range(_LINES)]
        for offset in dict.fromkeys((min(max(across - group.depth / 2, first), last), *offsets)):
            run = _shifted(base, offset)
            for _, (start, end) in interior.free_spans([group], run):
                yield Spot(group, run, min(max(along - group.width / 2, start), end))


def _free_spot_cost(interior: Interior, spot: Spot, free_centre: Point) -> float:
    """The cost of a freestanding spot. A group lies lengthways in the room if it can."""
    lengthways = 0.1 * spot.run.length
    return round(math.dist(spot.centre, free_centre) + _obstruction(interior, spot) - lengthways, 6)


def _in_rows(interior: Interior, group: Group) -> Iterator[Interior]:
    """A grid of `group`, less the places where something is in the way."""
    base, depth = _bases(interior)[0]
    if interior.furniture:  # Pupils face the teacher.
        base, depth = _bases(interior, heading=math.radians(interior.furniture[0].angle + 180))[0]
    columns = _spread_positions(base.length, group.width, group.left, max(group.left, group.margin))
    filled = interior
    for offset in _spread_positions(depth, group.depth, group.back, max(group.back, group.margin)):
        run = _shifted(base, offset)
        spans = [span for _, span in interior.free_spans([group], run)]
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


def _spread_positions(length: float, size: float, gap: float, margin: float) -> list[float]:
    """Where things of `size` start when spread over `length`, with at least `gap` around each."""
    count = min(_MAX_ROWS, int((length - 2 * margin + gap) / (size + gap)))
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
