"""How far anyone has to walk to get out."""

from __future__ import annotations

import math
from collections import defaultdict

import numpy as np
import shapely
from shapely import LineString, Polygon

from framework.layout._geometry import Point, grown, polygons
from framework.layout._layout import Layout
from framework.layout._names import CORRIDOR, OUTSIDE, TOLERANCE


def longest_walk(layout: Layout) -> float:
    """The longest of the shortest walks from a room's corner, through doors, to an exit.

    An exit is a door to the outside or, on an upper storey, a stair's. The walk is infinite where
    a room has none.
    """
    import networkx as nx

    blueprint = layout.blueprint
    stairs = {key for key, room in blueprint.wanted.items() if room.use == "stair"}
    exits = (stairs | {blueprint.arrival}) if blueprint.arrival else {OUTSIDE}
    doors: defaultdict[str, list[Point]] = defaultdict(list)
    for door in layout.doors:
        for side in door.between:
            doors[side].append(LineString(door.segment).centroid.coords[0])

    slack = 10 * TOLERANCE * blueprint.metre
    circulation = polygons(shapely.union_all([grown(c, slack) for c in layout.corridors]))
    rooms = [(key, grown(shape, slack)) for key, shape in layout.rooms.items() if key not in exits]
    graph = nx.Graph()
    graph.add_weighted_edges_from((OUTSIDE, door, 0) for key in exits for door in doors[key or ""])
    graph.add_node(OUTSIDE)
    for number, (side, shape) in enumerate([*rooms, *((CORRIDOR, part) for part in circulation)]):
        graph.add_weighted_edges_from(_sight_lines(number, shape, doors[side]))

    walks = nx.single_source_dijkstra_path_length(graph, OUTSIDE)
    corners = (
        (n, corner) for n, (_, shape) in enumerate(rooms) for corner in shape.exterior.coords
    )
    return max((walks.get(corner, math.inf) for corner in corners), default=0.0)


def _sight_lines(
    number: int, space: Polygon, doors: list[Point]
) -> list[tuple[object, object, float]]:
    """Straight walks within one space, between its doors (shared nodes) and corners (its own)."""
    corners = list(dict.fromkeys(map(tuple, shapely.get_coordinates(space).tolist())))
    nodes = [*doors, *((number, corner) for corner in corners)]
    points = np.array([*doors, *corners])
    first, second = np.triu_indices(len(nodes), 1)
    lines = shapely.linestrings(np.stack([points[first], points[second]], axis=1))
    room_to_walk = grown(space, 1e-6)
    shapely.prepare(room_to_walk)
    clear = np.flatnonzero(shapely.covers(room_to_walk, lines))
    lengths = shapely.length(lines[clear]).tolist()
    return [(nodes[first[i]], nodes[second[i]], d) for i, d in zip(clear, lengths, strict=True)]
