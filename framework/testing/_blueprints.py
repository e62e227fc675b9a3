"""Hypothesis strategies for floor plans. Each blueprint is made from a plan that solves it."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import combinations
from typing import NamedTuple

import attrs
from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument
from shapely import LineString

from framework._errors import suggestion
from framework.layout import (
    CORRIDOR,
    OUTSIDE,
    Adjacency,
    Blueprint,
    Boundary,
    Corridor,
    Door,
    Floor,
    Layout,
    Room,
    Structure,
)
from framework.layout._storeys import storey
from framework.testing._known_plan import Bay, KnownPlan, PlacedRoom, ring

_DRAWN = ("concave", "slanted", "holes", "fixed", "pinned", "storeys")
FEATURES = (*_DRAWN, "dwellings")

# By how many steps each third of the row stands back from the shallowest.
_PROFILES = {"L": (1, 0), "U": (1, 0, 1), "stepped": (2, 1, 0)}
_NAMES = ("Living Room", "Bedroom", "Kitchen", "Bathroom", "Office", "Dining Room", "Storage")
_EXTRAS = ("daylight", "through", "via", "area", "no habits")
_STAIR = "Stair"
_SPARE_WIDTH = 4  # decimetres beyond the corridor's width, so that other plans fit too


class _SolvedBlueprint(NamedTuple):
    plan: KnownPlan
    blueprint: Blueprint
    names: list[str]
    """The name of the rooms in each of `plan.rows`."""


def blueprints(
    *, having: Collection[str] = (), without: Collection[str] = (), max_rooms: int = 6
) -> st.SearchStrategy[Blueprint]:
    """Solvable blueprints as components see them: in metres, square to the axes, at the origin.

    Each has every feature in `having` and none in `without`; see `Blueprint.features`. Only
    `having=["storeys"]` brings a second floor, and none has dwellings. They shrink to one room in a
    rectangle.
    """
    drawn = _solved_blueprints(_features(having, without, max_rooms), max_rooms)
    return drawn.map(lambda solved: solved.blueprint)


def layouts(
    *,
    having: Collection[str] = (),
    without: Collection[str] = (),
    max_rooms: int = 6,
    doors: bool = False,
    corridors: bool = True,
) -> st.SearchStrategy[Layout]:
    """Valid layouts of `blueprints`, with `doors` or ready for them. "storeys": an upper floor.

    With `corridors=False` the rooms alone tile the floor, so they may be out of reach.
    """
    if doors and not corridors:
        raise InvalidArgument("doors open onto the corridor, so doors=True needs corridors=True")
    drawn = _solved_blueprints(_features(having, without, max_rooms), max_rooms)
    return drawn.map(lambda solved: _top_floor(solved, doors, corridors))


def _features(
    having: Collection[str], without: Collection[str], max_rooms: int
) -> st.SearchStrategy[set[str]]:
    for name in (*having, *without):
        if name not in FEATURES:
            raise InvalidArgument(f"unknown feature {name!r}{suggestion(name, FEATURES)}")
    needed = {*having, "pinned"} if "storeys" in having else set(having)
    ruled_out = {*without, "concave", "pinned"} if max_rooms < 2 else set(without)
    if max_rooms < 1 or needed & ruled_out or not needed.issubset(_DRAWN):
        raise InvalidArgument(f"nothing has {having=}, {without=} and {max_rooms=}")
    optional = [name for name in _DRAWN if name not in {*needed, *ruled_out, "storeys"}]
    extras = st.lists(st.sampled_from(optional), max_size=3) if optional else st.just([])
    return extras.map(needed.union)


@st.composite
def _solved_blueprints(
    draw: st.DrawFn, feature_sets: st.SearchStrategy[set[str]], max_rooms: int
) -> _SolvedBlueprint:
    features = draw(feature_sets)
    width = draw(st.sampled_from([10, 12, 9]))
    plan = draw(_known_plans(features, width + _SPARE_WIDTH, max_rooms))
    names = [_NAMES[n] if n < len(_NAMES) else f"Room {n + 1}" for n in range(len(plan.rows))]
    last = len(plan.bays) - 1
    if "storeys" in features:
        names[last] = _STAIR
    rooms = [draw(_rooms(name, bay, names)) for name, bay in zip(names, plan.rows, strict=True)]
    if "pinned" in features and "storeys" not in features:
        rooms[last] = attrs.evolve(rooms[last], pinned=ring(plan.places()[last][0].shape))
    blueprint = Blueprint(
        boundary=_boundary(plan, features),
        entrance=draw(st.sampled_from([None, LineString(plan.entrance).centroid.coords[0]])),
        corridor=Corridor(None if width == 10 else width / 10),
        rooms=tuple(rooms),
        adjacencies=draw(_adjacencies([*names, *dict(plan.fixed)])),
        fixed=tuple(Structure(name, corners) for name, corners in plan.fixed),
    )
    return _SolvedBlueprint(
        plan, _two_floors(blueprint) if "storeys" in features else blueprint, names
    )


@st.composite
def _known_plans(
    draw: st.DrawFn, features: set[str], corridor_width: int, max_rooms: int
) -> KnownPlan:
    profile: tuple[int, ...] = (0, 0) if "pinned" in features else (0,)
    if "concave" in features:
        profile = draw(st.sampled_from([p for p in _PROFILES.values() if len(p) <= max_rooms]))
    has_two_rows = 2 * len(profile) <= max_rooms and draw(st.booleans())
    most = max_rooms // 2 if has_two_rows else max_rooms
    quantities = [1] * len(profile)
    for _ in range(draw(st.integers(0, most - len(profile)))):
        if draw(st.booleans()) and len(quantities) > 1:
            quantities[draw(st.integers(0, len(quantities) - 2))] += 1  # the last may be pinned
        else:
            quantities.append(1)
    depth, step = draw(st.integers(30, 42)), draw(st.integers(12, 22))
    bays = tuple(
        Bay(
            draw(st.integers(24, 50)),
            depth + step * profile[n * len(profile) // len(quantities)],
            q,
        )
        for n, q in enumerate(quantities)
    )
    in_bay = st.tuples(st.sampled_from(["Shaft", "Column"]), st.integers(0, len(bays) - 1))
    structures = st.lists(in_bay, min_size=1, max_size=2, unique_by=lambda item: item[1])
    return KnownPlan(
        bays=bays,
        corridor_width=corridor_width,
        opposite=draw(st.integers(30, 42)) if has_two_rows else 0,
        slant=draw(st.integers(10, 20)) if "slanted" in features else 0,
        light_well="holes" in features,
        structures=tuple(draw(structures)) if "fixed" in features else (),  # type: ignore[arg-type]
        mirrors=draw(st.tuples(st.booleans(), st.booleans(), st.booleans())),
    )


@st.composite
def _rooms(draw: st.DrawFn, name: str, bay: Bay, names: list[str]) -> Room:
    width, length = sorted((side - 2) / 10 for side in (bay.width, bay.depth))
    others = [other for other in names if other != name]
    extras = draw(st.sets(st.sampled_from(_EXTRAS), max_size=2))
    is_plain = "no habits" in extras  # it says no to whatever it does not ask for
    via = (draw(st.sampled_from(others)),) if "via" in extras and others else ()
    by_area = "area" in extras and length < 2 * width
    return Room(
        name,
        length=None if by_area else length,
        width=None if by_area else width,
        area=round(length * width, 1) if by_area else None,
        quantity=bay.quantity,
        through="through" in extras or (False if is_plain else None),
        via=via or (() if is_plain else None),
        daylight="daylight" in extras or (False if is_plain else None),
    )


def _adjacencies(names: list[str]) -> st.SearchStrategy[tuple[Adjacency, ...]]:
    pairs = [pair for pair in combinations(names, 2) if pair[0] not in ("Shaft", "Column")]
    if not pairs:
        return st.just(())
    wishes = st.builds(Adjacency, st.sampled_from(pairs), st.sampled_from([1.0, 2.0, -1.0]))
    return st.lists(wishes, max_size=len(names), unique_by=lambda wish: wish.between).map(tuple)


def _boundary(plan: KnownPlan, features: set[str]) -> Boundary:
    outline = plan.outline
    holes = tuple(map(ring, outline.interiors))
    if features & {"concave", "slanted"}:
        return Boundary(polygon=ring(outline), holes=holes)
    return Boundary(outline.bounds[2], outline.bounds[3], holes=holes)


def _two_floors(blueprint: Blueprint) -> Blueprint:
    floor = Floor(tuple(r for r in blueprint.rooms if r.name != _STAIR), blueprint.adjacencies)
    cores = tuple(room for room in blueprint.rooms if room.name == _STAIR)
    return attrs.evolve(blueprint, rooms=(), adjacencies=(), floors=(floor, floor), cores=cores)


def _top_floor(solved: _SolvedBlueprint, doors: bool, corridors: bool) -> Layout:
    layout = _floor(solved, storey(solved.blueprint, 0, None), doors, corridors)
    if solved.blueprint.floors:
        return _floor(solved, storey(solved.blueprint, 1, layout), doors, corridors)
    return layout


def _floor(solved: _SolvedBlueprint, blueprint: Blueprint, doors: bool, corridors: bool) -> Layout:
    plan = solved.plan
    places = dict(_assigned(blueprint, solved.names, plan.places(corridor=corridors)))
    if not corridors:  # the pin follows its room over the corridor's floor
        blueprint = _repinned(blueprint, places)
    openings = [Door((room_id, CORRIDOR), place.door) for room_id, place in places.items()]
    if blueprint.below is None:
        openings.append(Door((CORRIDOR, OUTSIDE), plan.entrance))
    return Layout(
        blueprint,
        {room_id: place.shape for room_id, place in places.items()},
        (plan.corridor(),) if corridors else (),
        tuple(openings) if doors else (),
    )


def _assigned(
    blueprint: Blueprint, names: list[str], rows: list[list[PlacedRoom]]
) -> Iterator[tuple[str, PlacedRoom]]:
    vacant = {name: iter(places) for name, places in zip(names, rows, strict=True)}
    return ((room_id, next(vacant[room.name])) for room_id, room in blueprint.wanted.items())


def _repinned(blueprint: Blueprint, places: dict[str, PlacedRoom]) -> Blueprint:
    rooms = tuple(
        attrs.evolve(room, pinned=ring(places[room.name].shape)) if room.pins else room
        for room in blueprint.rooms
    )
    return attrs.evolve(blueprint, rooms=rooms)
