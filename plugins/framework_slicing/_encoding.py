"""Turns a part of a floor and its aims into the records that the compiled search reads."""

from __future__ import annotations

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from framework.layout import TOLERANCE, Aim, Fill, Room, grown
from framework_slicing import _floor
from framework_slicing._aim_rows import AimRows, set_span, store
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
    FloorProblem,
    Indices,
    Node,
    Nodes,
    RoomNeeds,
)

_STRAY_FLOOR = 2.5  # times the weight of `fill`
_RARE_ALCOVE_CHANCE = 0.25  # how often an alcove is tried for a room that should be a rectangle
_WINDOW_WALL = 3.0  # metres of facade that one room takes


class Encoding(NamedTuple):
    part: Part
    problem: FloorProblem
    blank: Nodes
    """The nodes of a tree that has yet to be grown."""
    neighbours: Indices
    """Two rows of movable rooms: pairs that wish to adjoin, each both ways round."""
    aims: dict[int, Aim]
    """The aims, by their rows in `problem.aims`."""


def encode(part: Part, brief: Brief) -> Encoding:
    leaves, floor = part.leaves, open_floor(part)
    problem = FloorProblem.blank()
    weights = problem.weights
    weights.circulation, weights.waste, weights.bends = brief.circulation, brief.waste, brief.bends
    weights.stray_floor, weights.facade = _STRAY_FLOOR * brief.fill, brief.daylight / _WINDOW_WALL
    _fill_sizes(problem, part, floor.area)
    for boxes, rows in (
        (problem.tiles, _floor.tiles(floor)),
        (problem.maximal_boxes, _floor.maximal_boxes(floor)),
        (problem.columns, _floor.boxes([column.bounds for column in part.columns])),
        (problem.corners, _floor.inner_corners(_without_slivers(part.floor))),
        (problem.outline, _floor.facades(part.outline)),
        (problem.facades, _floor.facades(part.facades)),
        (problem.entrances, _floor.facades(part.entrances)),
        (problem.spines, _floor.boxes(part.spines.boxes)),
    ):
        boxes.count = store(boxes.rows, rows)

    table = AimRows(problem, [leaf.name for leaf in leaves])
    plain = {
        a.measure.room for a in part.aims if isinstance(a.measure, Fill) and a.measure.least == 1
    }
    named = defaultdict(list)
    for index, leaf in enumerate(leaves):
        named[leaf.room and leaf.room.name].append(index)
    for need, leaf in zip(problem.needs, leaves, strict=False):
        if leaf.room:
            set_span(need.via, table.listed(n for via in leaf.room.via for n in named[via]))
            need.needs_door, need.facade = leaf.name != part.arrival, leaf.facade
            _fill_need(need, leaf.room, _RARE_ALCOVE_CHANCE if leaf.name in plain else 1.0)
    nodes = _blank_nodes(problem, part, floor)
    for span, is_listed in (
        (problem.through_rooms, nodes.passable[: len(leaves)]),
        (problem.via_rooms, [bool(leaf.room and leaf.room.via) for leaf in leaves]),
    ):
        set_span(span, table.listed(np.flatnonzero(is_listed).tolist()))
    table.write(part.aims)
    rooms = range(problem.rooms)
    pairs = [(a, b) for a in rooms for b in table.neighbours[a] if b in rooms]
    neighbours = np.array(pairs, np.int64).reshape(-1, 2).T
    return Encoding(part, problem, nodes, neighbours, table.aims)


def open_floor(part: Part) -> Geometry:
    """The floor with the columns that stand on it or against it."""
    columns = [column for column in part.columns if column.dwithin(part.floor, TOLERANCE)]
    return _without_slivers(shapely.union_all([part.floor, *columns]))


def _without_slivers(floor: Geometry) -> Geometry:
    """Rounding leaves hairlines between a pinned room and the wall that it stands against."""
    opened = grown(grown(floor, -TOLERANCE / 2), TOLERANCE / 2)
    return floor if opened.is_empty else opened


def _fill_sizes(problem: FloorProblem, part: Part, floor_area: float) -> None:
    movable, blueprint = part.movable, part.blueprint
    spares = 4 + len(movable) // (4 if part.spines.boxes else 2)
    problem.corridor_width = problem.usual_width = part.corridor_width
    problem.door_width = min(DOOR, part.corridor_width)
    problem.floor_area = floor_area
    problem.usual_share = 0.0 if part.spines.boxes else USUAL_SHARE
    problem.wanted_area = sum(room.wanted_area for room in movable if not room.area_range)
    if blueprint.measure == "clear":
        problem.inner_wall, problem.outer_wall = blueprint.wall_thickness
    problem.rooms = len(movable)
    problem.first_spare = len(part.leaves)
    problem.first_cut = problem.first_spare + spares
    problem.first_top = problem.first_cut + len(movable) + spares
    problem.node_count = problem.first_top + max(1, len(part.spines.blocks))
    names = [leaf.name for leaf in part.leaves[: len(movable)]]
    problem.arrival = names.index(part.arrival) if part.arrival in names else NONE
    problem.blind_arrival = NONE if movable[problem.arrival].through else problem.arrival
    problem.is_entered = part.spines.is_entered


def _fill_need(need: RoomNeeds, room: Room, alcove_chance: float) -> None:
    need.area, need.grows = room.wanted_area, not room.area_range
    need.min_area, need.max_area = room.area_range or (0.0, math.inf)
    need.least_width = max(room.size[1] / 2 + TOLERANCE, room.least_width)
    is_rectangle = room.length or room.width or room.use in ("stair", "lift")
    need.alcove_chance = 0.0 if is_rectangle else alcove_chance


def _blank_nodes(problem: FloorProblem, part: Part, floor: Geometry) -> Nodes:
    nodes = np.zeros(problem.node_count, Node.dtype).view(np.recarray)
    nodes.parent = nodes.low = nodes.high = nodes.partner = NONE
    spares = np.arange(problem.first_spare, problem.first_cut)
    nodes.kind[:] = CUT
    nodes.kind[spares], nodes.passable[spares] = CORRIDOR, True
    nodes.spare_cut[spares] = np.arange(problem.first_top - len(spares), problem.first_top)
    nodes.entrance_gap = math.inf
    is_alone = sum(leaf.room is not None for leaf in part.leaves) == 1
    for index, (node, leaf) in enumerate(zip(nodes, part.leaves, strict=False)):
        node.kind, node.active = ROOM if leaf.place is None else STATIONARY, True
        node.passable = bool(
            leaf.room and (leaf.room.through or is_alone or index == problem.arrival)
        )
        if leaf.place is not None:
            node.x0, node.y0, node.x1, node.y1 = leaf.place.bounds
            main = max(_floor.maximal_boxes(leaf.place), key=_box_area, default=leaf.place.bounds)
            node.main_x0, node.main_y0, node.main_x1, node.main_y1 = main
            node.area = leaf.place.area
    bounds = np.transpose(part.spines.blocks or [floor.bounds])
    for edge, values in zip(("x0", "y0", "x1", "y1"), bounds, strict=True):
        nodes[edge][problem.first_top :] = values
    return nodes


def _box_area(box: Floats) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])
