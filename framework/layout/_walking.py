"""How far anyone has to walk to get out."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import lru_cache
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
    common = blueprint._index.household(blueprint.arrival)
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
            doors[side][middle] = side != CORRIDOR or beyond in exits or door_counts[beyond] > 1

    slack = 10 * TOLERANCE * blueprint.metre
    corridors = [(CORRIDOR, way.shape) for way in circulation(layout, slack)]
    rooms = [(key, grown(shape, slack)) for key, shape in layout.rooms.items() if key not in exits]
    graph = nx.Graph()
    graph.add_weighted_edges_from((OUTSIDE, door, 0) for key in exits for door in doors[key])
    graph.add_node(OUTSIDE)
    for number, (side, shape) in enumerate([*rooms, *corridors]):
        points = np.reshape(list(doors[side]), (-1, 2))
        own = dict(compress(doors[side].items(), shapely.intersects_xy(shape, points)))
        lines = _sight_lines(shape, tuple(own.items()), side != CORRIDOR)
        # A door's node is shared by the spaces on both sides. A corner's belongs to one space.
        graph.add_weighted_edges_from(
            (a if a in own else (number, a), b if b in own else (number, b), length)
            for a, b, length in lines
        )

    walks = nx.single_source_dijkstra_path_length(graph, OUTSIDE)
    corners = (
        Walk(walks.get((number, corner), math.inf), corner)
        for number, (_, shape) in enumerate(rooms)
        for corner in shape.exterior.coords
    )
    return max(corners, default=NO_WALK)


@lru_cache(maxsize=1024)  # a floor is measured again with each exit that it gains
def _sight_lines(
    space: Polygon, doors: tuple[tuple[Point, bool], ...], to_every_corner: bool
) -> list[tuple[Point, Point, float]]:
    """Straight walks within one space, between its doors and corners.

    Each door comes with a flag that says whether a route may continue through it. A route may also
    turn at a reflex corner. Lines between two points that are both dead ends are left out.
    """
    stops = {corner: juts for corner, juts in _corners(space) if juts or to_every_corner}
    stops |= doors
    places, points = list(stops), np.reshape(list(stops), (-1, 2))
    leads_on = np.array(list(stops.values()), bool)
    first, second = np.nonzero(np.triu(leads_on[:, None] | leads_on, 1))
    lines = shapely.linestrings(np.stack([points[first], points[second]], axis=1))
    room_to_walk = grown(space, 1e-6)
    shapely.prepare(room_to_walk)
    clear = np.flatnonzero(shapely.covers(room_to_walk, lines))
    lengths = shapely.length(lines[clear]).tolist()
    return [(places[first[i]], places[second[i]], d) for i, d in zip(clear, lengths, strict=True)]


def _corners(space: Polygon) -> Iterator[tuple[Point, bool]]:
    """Each corner, and whether it is reflex: whether it juts into the space."""
    for ring in shapely.get_rings(shapely.orient_polygons(space)):
        corners = ring.coords[:-1]
        for (ax, ay), (x, y), (bx, by) in zip(
            [corners[-1], *corners], corners, [*corners[1:], corners[0]], strict=False
        ):
            yield (x, y), (x - ax) * (by - y) < (y - ay) * (bx - x)
