"""Turns a blueprint and its aims into the records that the compiled search reads."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import Geometry, LineString, Point, Polygon

from framework.layout import TOLERANCE, Aim, Blueprint, Cost, Fill, Room, grown, steering_aims
from framework_slicing import _floor
from framework_slicing._aim_rows import AimRows, store
from framework_slicing._compiling import blank, dtype_of, with_attributes
from framework_slicing._cost import brief_in
from framework_slicing._records import (
    CORRIDOR,
    CUT,
    NONE,
    ROOM,
    STATIONARY,
    Floats,
    Indices,
    Need,
    Node,
    Nodes,
    Site,
)

_COLUMN = 0.9  # metres: a structure no larger may stand inside a room
_DOOR = 0.9
_ENTRANCE_SPAN = 0.75  # metres either side of the entrance point, within which its door must lie
_STRAY_FLOOR = 2.5  # times the weight of `fill`
_SELDOM = 0.25  # how often an alcove is tried for a room that should be a rectangle


class Leaf(NamedTuple):
    """A room by its id, or a fixed structure by its name. One that may not move has a `place`."""

    name: str
    room: Room | None
    place: Geometry | None


class Survey(NamedTuple):
    blueprint: Blueprint
    floor: Geometry
    """What is left to divide once the pinned rooms stand."""
    leaves: list[Leaf]
    sites: list[Site]
    blank: Nodes
    """The nodes of a tree that has yet to be grown."""
    companions: Indices
    """Two rows of movable rooms: pairs that wish to adjoin, each both ways round."""
    aims: dict[int, Aim]
    """By their rows in the site."""


def survey(blueprint: Blueprint, cost: Cost | None, pulls: Iterable[Aim] = ()) -> Survey:
    aims = (*steering_aims(cost, blueprint), *pulls)
    leaves = _leaves(blueprint, aims)
    pins = shapely.union_all(list(blueprint.pinned.values()))
    floor = blueprint.free - pins if blueprint.pinned else blueprint.free
    columns = [item.shape for item in blueprint.fixed if _is_column(item.shape)]
    open_floor = _without_slivers(shapely.union_all([floor, *columns]) & blueprint.outline)

    sites, brief = blank(Site), brief_in(cost)
    site = with_attributes(sites)[0]
    weights = site.weights
    weights.circulation, weights.waste, weights.bends = brief.circulation, brief.waste, brief.bends
    weights.stray_floor = _STRAY_FLOOR * brief.fill
    _fill_sizes(site, blueprint, len(leaves), open_floor.area)
    for boxes, rows in (
        (site.tiles, _floor.tiles(open_floor)),
        (site.bays, _floor.bays(open_floor)),
        (site.columns, _floor.boxes([column.bounds for column in columns])),
        (site.corners, _floor.inner_corners(_without_slivers(floor))),
        (site.outline, _floor.facades(blueprint.outline)),
        (site.facades, _floor.facades(shapely.MultiLineString(blueprint.facade()))),
        (site.entrances, _floor.facades(_entrance(blueprint))),
    ):
        boxes.count = store(boxes.rows, rows)

    table = AimRows(site, [leaf.name for leaf in leaves])
    plain = {a.measure.room for a in aims if isinstance(a.measure, Fill) and a.measure.least == 1}
    for need, leaf in zip(with_attributes(site.needs), leaves, strict=False):
        if leaf.room:
            hosts = [n for n, o in enumerate(leaves) if o.room and o.room.name in leaf.room.via]
            need.via.first, need.via.end = table.listed(hosts)
            need.needs_door = leaf.name != blueprint.arrival
            _fill_need(need, leaf.room, _SELDOM if leaf.name in plain else 1.0)
    table.write(aims)
    rooms = range(site.rooms)
    pairs = [(a, b) for a in rooms for b in table.companions[a] if b in rooms]
    companions = np.array(pairs, np.int64).reshape(-1, 2).T
    return Survey(
        blueprint,
        floor,
        leaves,
        sites,
        _blank_nodes(site, leaves, open_floor),
        companions,
        table.aims,
    )


def _is_column(shape: Polygon) -> bool:
    x0, y0, x1, y1 = shape.bounds
    return max(x1 - x0, y1 - y0) <= _COLUMN


def _without_slivers(floor: Geometry) -> Geometry:
    """Rounding leaves hairlines between a pinned room and the wall that it stands against."""
    opened = grown(grown(floor, -TOLERANCE / 2), TOLERANCE / 2)
    return floor if opened.is_empty else opened


def _leaves(blueprint: Blueprint, aims: tuple[Aim, ...]) -> list[Leaf]:
    rooms = [Leaf(key, room, blueprint.pinned.get(key)) for key, room in blueprint.wanted.items()]
    named = {name for aim in aims for option in aim.measure.options for name in option.spaces}
    structures = [Leaf(s.name, None, s.shape) for s in blueprint.fixed if s.name in named]
    return sorted(rooms + structures, key=lambda leaf: leaf.place is not None)


def _fill_sizes(site: Site, blueprint: Blueprint, leaves: int, floor_area: float) -> None:
    movable = blueprint.movable.values()
    spares = 4 + len(movable) // 2
    site.corridor_width = site.usual_width = blueprint.corridor_width
    site.door_width = min(_DOOR, blueprint.corridor_width)
    site.floor_area = floor_area
    site.wanted_area = sum(room.wanted_area for room in movable if not room.area_range)
    if blueprint.measure == "clear":
        site.inner_wall, site.outer_wall = blueprint.wall_thickness
    site.rooms = len(movable)
    site.first_spare = leaves
    site.first_cut = leaves + spares
    site.top = site.first_cut + len(movable) + spares


def _fill_need(need: Need, room: Room, alcove_chance: float) -> None:
    need.area, need.grows = room.wanted_area, not room.area_range
    need.least_area, need.most_area = room.area_range or (0.0, math.inf)
    need.least_width = max(room.size[1] / 2 + TOLERANCE, room.least_width)
    need.alcove_chance = 0.0 if room.length or room.width else alcove_chance


def _entrance(blueprint: Blueprint) -> Geometry:
    """The walls where the circulation may begin: the stair's, or those for the front door."""
    if blueprint.arrival:
        return blueprint.pinned[blueprint.arrival]
    walls = list(map(LineString, blueprint.entrance_walls))
    if blueprint.has_entrance_point:
        walls = [_around(Point(blueprint.entrance), wall) for wall in walls]
    return shapely.multilinestrings(walls)


def _around(point: Point, wall: LineString) -> LineString:
    """The part of a wall around a point, slid along if the wall ends too soon."""
    start = max(0, min(wall.project(point) - _ENTRANCE_SPAN, wall.length - _DOOR))
    end = max(wall.project(point) + _ENTRANCE_SPAN, _DOOR)
    return LineString([wall.interpolate(start), wall.interpolate(end)])


def _blank_nodes(site: Site, leaves: list[Leaf], floor: Geometry) -> Nodes:
    nodes = np.zeros(site.top + 1, dtype_of(Node)).view(np.recarray)
    nodes.parent = nodes.low = nodes.high = nodes.partner = NONE
    spares: Any = nodes[site.first_spare : site.first_cut]
    nodes.kind, spares.kind, spares.passable = CUT, CORRIDOR, True
    spares.spare_cut = np.arange(site.top - len(spares), site.top)
    nodes.entrance_gap = math.inf
    is_alone = sum(leaf.room is not None for leaf in leaves) == 1
    for node, leaf in zip(nodes, leaves, strict=False):
        node.kind, node.active = ROOM if leaf.place is None else STATIONARY, True
        node.passable = bool(leaf.room and (leaf.room.through or is_alone))
        if leaf.place is not None:
            node.x0, node.y0, node.x1, node.y1 = leaf.place.bounds
            core = max(_floor.bays(leaf.place), key=_box_area, default=leaf.place.bounds)
            node.core_x0, node.core_y0, node.core_x1, node.core_y1 = core
    top = nodes[-1]
    top.x0, top.y0, top.x1, top.y1 = floor.bounds
    return nodes


def _box_area(box: Floats) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])
