"""Turns a blueprint into the arrays that the compiled search reads."""

from __future__ import annotations

from collections.abc import Sized
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry, LineString, Point, Polygon

from framework import InputError
from framework.layout import Blueprint, Room
from framework_slicing import _floor
from framework_slicing._cost import Brief, reception
from framework_slicing._records import (
    CUT,
    HALL,
    NODE,
    NONE,
    ROOM,
    SITE,
    STATIONARY,
    WEIGHTS,
    Floats,
    Indices,
    Records,
    Site,
)

_COLUMN = 0.9  # metres: a structure no larger may stand inside a room
_DOOR = 0.9
_ENTRANCE_SPAN = 0.75  # metres either side of the entrance point, within which its door must lie
_ENTRANCE_STRAY = 0.3  # metres within which a wall round the corner will do as well
_MARGIN = 0.002  # metres by which a room clears half its wanted width


class Leaf(NamedTuple):
    """A room or fixed structure. One that may not move has a `place`."""

    name: str
    room_id: str | None
    room: Room | None
    place: Geometry | None


class Survey(NamedTuple):
    blueprint: Blueprint
    floor: Geometry
    """What is left to divide once the pinned rooms stand."""
    leaves: list[Leaf]
    site: Site
    blank: Records
    """The nodes of a tree that has yet to be grown."""
    companions: Indices
    """Two rows of movable rooms: pairs that wish to adjoin, each both ways round."""


def survey(blueprint: Blueprint, weights: Brief) -> Survey:
    leaves = _leaves(blueprint)
    pins = shapely.union_all(list(blueprint.pinned.values()))
    floor = blueprint.free - pins if blueprint.pinned else blueprint.free
    columns = [item.shape for item in blueprint.fixed if _is_column(item.shape)]
    open_floor = _without_slivers(shapely.union_all([floor, *columns]) & blueprint.outline)
    site = np.zeros(1, SITE)[0]
    for term in WEIGHTS.names or ():
        site["weights"][term] = getattr(weights, term)
    _fill_sizes(site, blueprint, leaves, open_floor.area)
    plumbing = _plumbing(blueprint)
    _fill_needs(site, blueprint, leaves, has_plumbing=len(plumbing) > 0)
    for field, rows in {
        "tiles": _floor.tiles(open_floor),
        "bays": _floor.bays(open_floor),
        "columns": _floor.boxes([column.bounds for column in columns]),
        "corners": _floor.inner_corners(_without_slivers(floor)),
        "facades": _floor.facades(blueprint.outline),
        "entrances": _floor.facades(_entrance(blueprint)),
        "plumbing": plumbing,
    }.items():
        site[field]["count"] = _store(site[field]["rows"], rows)
    blank = _blank_nodes(site, leaves, open_floor)
    return Survey(blueprint, floor, leaves, site, blank, _companions(blueprint, leaves))


def _store(array: np.ndarray, items: Sized) -> int:
    if len(items) > len(array):
        raise InputError("the blueprint is too intricate for the slicing generator; simplify it")
    if len(items):
        array[: len(items)] = items
    return len(items)


def _is_column(shape: Polygon) -> bool:
    x0, y0, x1, y1 = shape.bounds
    return max(x1 - x0, y1 - y0) <= _COLUMN


def _without_slivers(floor: Geometry) -> Geometry:
    """Rounding leaves hairlines between a pinned room and the wall that it stands against."""
    opened = floor.buffer(-0.001, join_style="mitre").buffer(0.001, join_style="mitre")
    return floor if opened.is_empty else opened


def _leaves(blueprint: Blueprint) -> list[Leaf]:
    rooms = [Leaf(r.name, key, r, blueprint.pinned.get(key)) for key, r in blueprint.wanted.items()]
    wished_for = {name for adjacency in blueprint.adjacencies for name in adjacency.between}
    structures = [
        Leaf(s.name, None, None, s.shape) for s in blueprint.fixed if s.name in wished_for
    ]
    return sorted(rooms + structures, key=lambda leaf: leaf.place is not None)


def _fill_sizes(site: Site, blueprint: Blueprint, leaves: list[Leaf], floor_area: float) -> None:
    movable = [leaf.room for leaf in leaves if leaf.room and leaf.place is None]
    halls = 4 + len(movable) // 2
    site["corridor_width"] = blueprint.corridor_width
    site["door_width"] = min(_DOOR, blueprint.corridor_width)
    site["floor_area"] = floor_area
    site["wanted_area"] = sum(room.wanted_area for room in movable)
    site["rooms"] = len(movable)
    site["first_hall"] = len(leaves)
    site["first_cut"] = len(leaves) + halls
    site["top"] = site["first_cut"] + len(movable) + halls


def _fill_needs(site: Site, blueprint: Blueprint, leaves: list[Leaf], has_plumbing: bool) -> None:
    lists: list[int] = []

    def listed(items: list[int]) -> tuple[int, int]:
        lists.extend(items)
        return len(lists) - len(items), len(lists)

    def called(*names: str) -> list[int]:
        return [index for index, leaf in enumerate(leaves) if leaf.name in names]

    spans = {name: listed(called(name)) for name in dict.fromkeys(leaf.name for leaf in leaves)}
    adjacencies = [adjacency for adjacency in blueprint.adjacencies if adjacency.weight]
    wishes = [(a.weight, *spans[a.between[0]], *spans[a.between[1]]) for a in adjacencies]
    reception_id = reception(blueprint)
    for need, (name, room_id, room, _) in zip(site["needs"], leaves, strict=False):
        own = [index for index, adjacency in enumerate(adjacencies) if name in adjacency.between]
        need["first_wish"], need["end_wish"] = listed(own)
        if room:
            need["first_via"], need["end_via"] = listed(called(*room.via))
            need["area"], need["aspect"] = room.wanted_area, room.aspect
            need["least_width"] = max(room.size[1] / 2 + _MARGIN, room.least_width)
            need["daylight"], need["wet"] = room.daylight, room.wet and has_plumbing
            need["receives"] = room_id == reception_id
            need["needs_door"] = room_id != blueprint.arrival
    _store(site["wishes"], wishes)
    _store(site["lists"], lists)


def _companions(blueprint: Blueprint, leaves: list[Leaf]) -> Indices:
    firsts = {leaf.name: i for i, leaf in reversed(list(enumerate(leaves))) if leaf.place is None}
    named = [adjacency.between for adjacency in blueprint.adjacencies if adjacency.weight > 0]
    named += [(room.name, other) for room in blueprint.rooms for other in room.via]
    pairs = [(firsts[a], firsts[b]) for a, b in named if a in firsts and b in firsts]
    return np.array(pairs + [(b, a) for a, b in pairs], np.int64).reshape(-1, 2).T


def _entrance(blueprint: Blueprint) -> Geometry:
    """The walls where the circulation may begin: the stair's, the entrance's, or any outside."""
    if blueprint.arrival:
        return blueprint.pinned[blueprint.arrival]
    outside = blueprint.outline.exterior
    if not blueprint.entrance:
        return outside
    point = Point(blueprint.entrance)
    walls = shapely.linestrings(_floor.edges(outside).reshape(-1, 2, 2))
    near = walls[shapely.dwithin(walls, point, _ENTRANCE_STRAY)]
    return shapely.multilinestrings([_around(point, wall) for wall in near])


def _around(point: Point, wall: LineString) -> LineString:
    """The part of a wall around a point, slid along if the wall ends too soon."""
    start = max(0, min(wall.project(point) - _ENTRANCE_SPAN, wall.length - _DOOR))
    end = max(wall.project(point) + _ENTRANCE_SPAN, _DOOR)
    return LineString([wall.interpolate(start), wall.interpolate(end)])


def _plumbing(blueprint: Blueprint) -> Floats:
    below = blueprint.below
    wanted = below.blueprint.wanted if below else {}
    return _floor.boxes([below.rooms[key].bounds for key in wanted if below and wanted[key].wet])


def _blank_nodes(site: Site, leaves: list[Leaf], floor: Geometry) -> Records:
    nodes = np.zeros(site["top"] + 1, NODE)
    for field in ("parent", "low", "high"):
        nodes[field] = NONE
    halls = nodes[site["first_hall"] : site["first_cut"]]
    nodes["kind"], halls["kind"], halls["passable"] = CUT, HALL, True
    halls["spare"] = np.arange(site["top"] - len(halls), site["top"])
    is_alone = sum(leaf.room is not None for leaf in leaves) == 1
    for node, leaf in zip(nodes, leaves, strict=False):
        node["kind"], node["active"] = ROOM if leaf.place is None else STATIONARY, True
        node["passable"] = bool(leaf.room and (leaf.room.through or is_alone))
        if leaf.place is not None:
            node["x0"], node["y0"], node["x1"], node["y1"] = leaf.place.bounds
            core = max(_floor.bays(leaf.place), key=_box_area, default=leaf.place.bounds)
            node["core_x0"], node["core_y0"], node["core_x1"], node["core_y1"] = core
    nodes["x0"][-1], nodes["y0"][-1], nodes["x1"][-1], nodes["y1"][-1] = floor.bounds
    return nodes


def _box_area(box: Floats) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])
