"""Turns a part of a floor and its aims into the records that the compiled search reads."""

from __future__ import annotations

import math
from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from framework.layout import TOLERANCE, Aim, Fill, Room, grown
from framework_slicing import _floor
from framework_slicing._aim_rows import AimRows, store
from framework_slicing._constants import USUAL_SHARE
from framework_slicing._cost import Brief
from framework_slicing._part import DOOR, Part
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

_STRAY_FLOOR = 2.5  # times the weight of `fill`
_SELDOM = 0.25  # how often an alcove is tried for a room that should be a rectangle
_WINDOW_WALL = 3.0  # metres of facade that one room takes


class Survey(NamedTuple):
    part: Part
    site: Site
    blank: Nodes
    """The nodes of a tree that has yet to be grown."""
    companions: Indices
    """Two rows of movable rooms: pairs that wish to adjoin, each both ways round."""
    aims: dict[int, Aim]
    """By their rows in the site."""


def survey(part: Part, brief: Brief) -> Survey:
    leaves, floor = part.leaves, open_floor(part)
    site = Site.blank()
    weights = site.weights
    weights.circulation, weights.waste, weights.bends = brief.circulation, brief.waste, brief.bends
    weights.stray_floor, weights.facade = _STRAY_FLOOR * brief.fill, brief.daylight / _WINDOW_WALL
    _fill_sizes(site, part, floor.area)
    for boxes, rows in (
        (site.tiles, _floor.tiles(floor)),
        (site.bays, _floor.bays(floor)),
        (site.columns, _floor.boxes([column.bounds for column in part.columns])),
        (site.corners, _floor.inner_corners(_without_slivers(part.floor))),
        (site.outline, _floor.facades(part.outline)),
        (site.facades, _floor.facades(part.facades)),
        (site.entrances, _floor.facades(part.entrances)),
        (site.spines, _floor.boxes(part.spines.boxes)),
    ):
        boxes.count = store(boxes.rows, rows)

    table = AimRows(site, [leaf.name for leaf in leaves])
    plain = {
        a.measure.room for a in part.aims if isinstance(a.measure, Fill) and a.measure.least == 1
    }
    named = defaultdict(list)
    for index, leaf in enumerate(leaves):
        named[leaf.room and leaf.room.name].append(index)
    for need, leaf in zip(site.needs, leaves, strict=False):
        if leaf.room:
            need.via.first, need.via.end = table.listed(
                n for via in leaf.room.via for n in named[via]
            )
            need.needs_door, need.facade = leaf.name != part.arrival, leaf.facade
            _fill_need(need, leaf.room, _SELDOM if leaf.name in plain else 1.0)
    nodes = _blank_nodes(site, part, floor)
    for span, is_listed in (
        (site.through_rooms, nodes.passable[: len(leaves)]),
        (site.via_rooms, [bool(leaf.room and leaf.room.via) for leaf in leaves]),
    ):
        span.first, span.end = table.listed(np.flatnonzero(is_listed).tolist())
    table.write(part.aims)
    rooms = range(site.rooms)
    pairs = [(a, b) for a in rooms for b in table.companions[a] if b in rooms]
    companions = np.array(pairs, np.int64).reshape(-1, 2).T
    return Survey(part, site, nodes, companions, table.aims)


def open_floor(part: Part) -> Geometry:
    """The floor with the columns that stand on it or against it."""
    columns = [column for column in part.columns if column.dwithin(part.floor, TOLERANCE)]
    return _without_slivers(shapely.union_all([part.floor, *columns]))


def _without_slivers(floor: Geometry) -> Geometry:
    """Rounding leaves hairlines between a pinned room and the wall that it stands against."""
    opened = grown(grown(floor, -TOLERANCE / 2), TOLERANCE / 2)
    return floor if opened.is_empty else opened


def _fill_sizes(site: Site, part: Part, floor_area: float) -> None:
    movable, blueprint = part.movable, part.blueprint
    spares = 4 + len(movable) // (4 if part.spines.boxes else 2)
    site.corridor_width = site.usual_width = part.corridor_width
    site.door_width = min(DOOR, part.corridor_width)
    site.floor_area = floor_area
    site.usual_share = 0.0 if part.spines.boxes else USUAL_SHARE
    site.wanted_area = sum(room.wanted_area for room in movable if not room.area_range)
    if blueprint.measure == "clear":
        site.inner_wall, site.outer_wall = blueprint.wall_thickness
    site.rooms = len(movable)
    site.first_spare = len(part.leaves)
    site.first_cut = site.first_spare + spares
    site.first_top = site.first_cut + len(movable) + spares
    site.node_count = site.first_top + max(1, len(part.spines.blocks))
    names = [leaf.name for leaf in part.leaves[: len(movable)]]
    site.arrival = names.index(part.arrival) if part.arrival in names else NONE
    site.blind_arrival = NONE if movable[site.arrival].through else site.arrival
    site.is_entered = part.spines.is_entered


def _fill_need(need: Need, room: Room, alcove_chance: float) -> None:
    need.area, need.grows = room.wanted_area, not room.area_range
    need.least_area, need.most_area = room.area_range or (0.0, math.inf)
    need.least_width = max(room.size[1] / 2 + TOLERANCE, room.least_width)
    is_rectangle = room.length or room.width or room.use in ("stair", "lift")
    need.alcove_chance = 0.0 if is_rectangle else alcove_chance


def _blank_nodes(site: Site, part: Part, floor: Geometry) -> Nodes:
    nodes = np.zeros(site.node_count, Node.dtype).view(np.recarray)
    nodes.parent = nodes.low = nodes.high = nodes.partner = NONE
    spares: Any = nodes[site.first_spare : site.first_cut]
    nodes.kind, spares.kind, spares.passable = CUT, CORRIDOR, True
    spares.spare_cut = np.arange(site.first_top - len(spares), site.first_top)
    nodes.entrance_gap = math.inf
    is_alone = sum(leaf.room is not None for leaf in part.leaves) == 1
    for index, (node, leaf) in enumerate(zip(nodes, part.leaves, strict=False)):
        node.kind, node.active = ROOM if leaf.place is None else STATIONARY, True
        node.passable = bool(leaf.room and (leaf.room.through or is_alone or index == site.arrival))
        if leaf.place is not None:
            node.x0, node.y0, node.x1, node.y1 = leaf.place.bounds
            core = max(_floor.bays(leaf.place), key=_box_area, default=leaf.place.bounds)
            node.core_x0, node.core_y0, node.core_x1, node.core_y1 = core
            node.area = leaf.place.area
    tops: Any = nodes[site.first_top :]
    tops.x0, tops.y0, tops.x1, tops.y1 = np.transpose(part.spines.blocks or [floor.bounds])
    return nodes


def _box_area(box: Floats) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])
