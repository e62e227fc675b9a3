"""How far anyone has to walk to get out."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import compress
from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString, Polygon

from framework.layout._access import circulation
from framework.layout._blueprint import Blueprint
from framework.layout._geometry import Point, grown
from framework.layout._layout import Layout
from framework.layout._names import CORRIDOR, OUTSIDE, TOLERANCE


class Walk(NamedTuple):
    length: float
    start: Point


NO_WALK = Walk(0.0, (0.0, 0.0))


def escape_stairs(blueprint: Blueprint) -> set[str]:
    """The rooms that count as exits: none on the ground floor."""
    if not blueprint.arrival:
        return set()
    common = blueprint._roster.household(blueprint.arrival)
    return {blueprint.arrival, *(key for key, room in common.items() if room.use == "stair")}


def longest_walk(layout: Layout) -> float:
    """The longest of the shortest walks from a room's corner, through doors, to an exit.

    An exit is a door to the outside or, off the ground floor, a stair's. The walk is infinite where
    a room has none.
    """
    return furthest_corner(layout).length


def furthest_corner(layout: Layout) -> Walk:
    import networkx as nx

    blueprint = layout.blueprint
    exits = {OUTSIDE, *escape_stairs(blueprint)}
    door_counts = Counter(side for door in layout.doors for side in door.between)
    doors: defaultdict[str, dict[Point, bool]] = defaultdict(dict)
    for door in layout.doors:
        middle = LineString(door.segment).centroid.coords[0]
        for side, beyond in (door.between, door.between[::-1]):
            doors[side][middle] = beyond in exits or door_counts[beyond] > 1

    slack = 10 * TOLERANCE * blueprint.metre
    corridors = [(CORRIDOR, way.shape) for way in circulation(layout, slack)]
    rooms = [(key, grown(shape, slack)) for key, shape in layout.rooms.items() if key not in exits]
    graph = nx.Graph()
    graph.add_weighted_edges_from((OUTSIDE, door, 0) for key in exits for door in doors[key])
    graph.add_node(OUTSIDE)
    for number, (side, shape) in enumerate([*rooms, *corridors]):
        points = np.reshape(list(doors[side]), (-1, 2))
        own = dict(compress(doors[side].items(), shapely.intersects_xy(shape, points)))
        graph.add_weighted_edges_from(_sight_lines(number, shape, own))

    walks = nx.single_source_dijkstra_path_length(graph, OUTSIDE)
    corners = (
        Walk(walks.get((number, corner), math.inf), corner)
        for number, (_, shape) in enumerate(rooms)
        for corner in shape.exterior.coords
    )
    return max(corners, default=NO_WALK)


def _sight_lines(
    number: int, space: Polygon, doors: Mapping[Point, bool]
) -> list[tuple[object, object, float]]:
    """Straight walks within one space, between its doors (shared nodes) and corners (its own).

    `doors` says of each whether it leads on. No walk goes between two that do not.
    """
    corners = list(dict.fromkeys(map(tuple, shapely.get_coordinates(space).tolist())))
    nodes = [*doors, *((number, corner) for corner in corners)]
    points = np.array([*doors, *corners])
    leads_on = np.array([*doors.values(), *(True for _ in corners)])
    first, second = np.nonzero(np.triu(leads_on[:, None] | leads_on, 1))
    lines = shapely.linestrings(np.stack([points[first], points[second]], axis=1))
    room_to_walk = grown(space, 1e-6)
    shapely.prepare(room_to_walk)
    clear = np.flatnonzero(shapely.covers(room_to_walk, lines))
    lengths = shapely.length(lines[clear]).tolist()
    return [(nodes[first[i]], nodes[second[i]], d) for i, d in zip(clear, lengths, strict=True)]
