"""The ways out of a floor that has its doors: how many there are, and its dead ends."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Hashable
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
import shapely
from shapely import LineString, Polygon

from framework.layout._access import circulation, sides_of
from framework.layout._geometry import Point
from framework.layout._layout import Door, Layout
from framework.layout._names import CORRIDOR, OUTSIDE, TOLERANCE
from framework.layout._walking import NO_WALK, Walk, escape_stairs

if TYPE_CHECKING:
    import networkx as nx

_TRIANGLE_SIDE = 1.5  # metres, in the triangulation that finds the centre lines
_SHORTEST_LOOP = 20.0  # metres; a loop round a column does not count as a second route


def exits_apart(layout: Layout, apart: float) -> int:
    """How many of the floor's exits are at least `apart` from each other."""
    if stairs := escape_stairs(layout.blueprint):
        points = [layout.rooms[key].centroid.coords[0] for key in sorted(stairs)]
    else:
        points = [_middle(door) for door in _common_doors(layout) if OUTSIDE in door.between]

    def spread(first: Point) -> int:
        chosen = [first]
        while True:
            gap, point = max((min(math.dist(p, c) for c in chosen), p) for p in points)
            if gap < apart:
                return len(chosen)
            chosen.append(point)

    return max(map(spread, points), default=0)


def longest_dead_end(layout: Layout) -> Walk:
    """The longest walk along a common corridor before there is an exit, or a choice of two ways."""
    import networkx as nx

    graph, places = _centre_lines(layout)
    rings = graph.copy()
    rings.remove_edges_from(nx.bridges(graph))
    least = _SHORTEST_LOOP * layout.blueprint.metre
    safe = {OUTSIDE}.union(
        *(
            ring
            for ring in nx.connected_components(rings)
            if len(ring) > 1 and (OUTSIDE in ring or rings.subgraph(ring).size("weight") > least)
        )
    )
    walks = nx.multi_source_dijkstra_path_length(graph, safe)
    return max((Walk(walks.get(n, 0.0), p) for n, p in enumerate(places)), default=NO_WALK)


def _middle(door: Door) -> Point:
    return LineString(door.segment).centroid.coords[0]


def _common_doors(layout: Layout) -> list[Door]:
    """The doors between spaces that everyone may walk through, and the exits from them."""
    blueprint = layout.blueprint
    through = (key for key, room in blueprint.wanted.items() if room.through)
    passable = {CORRIDOR, OUTSIDE, *through, *escape_stairs(blueprint)}
    doors = (door for door in layout.doors if passable.issuperset(door.between))
    return [door for door in doors if not any(sides_of(layout, door))]


def _centre_lines(layout: Layout) -> tuple[nx.Graph, list[Point]]:
    """The common circulation as a graph, and the position of each numbered (corridor) node."""
    import networkx as nx

    blueprint = layout.blueprint
    ways = circulation(layout, TOLERANCE * blueprint.metre)
    floor = shapely.MultiPolygon([way.shape for way in ways if not way.dwelling])
    triangles = shapely.get_parts(
        shapely.constrained_delaunay_triangles(floor.segmentize(_TRIANGLE_SIDE * blueprint.metre))
    )
    links, places = _dual(list(triangles))
    tree, exits = shapely.STRtree(triangles), {OUTSIDE, *escape_stairs(blueprint)}
    graph = nx.Graph()
    graph.add_nodes_from([OUTSIDE, *range(len(triangles))])
    graph.add_weighted_edges_from((a, b, math.dist(places[a], places[b])) for a, b in links)
    for door in _common_doors(layout):
        middle = _middle(door)
        for side in door.between:
            node: Hashable = OUTSIDE if side in exits else side
            place = middle
            if side == CORRIDOR:
                node = int(tree.nearest(shapely.Point(middle)))
                place = places[node]
            elif side not in exits:
                place = layout.rooms[side].centroid.coords[0]
            graph.add_edge(middle, node, weight=math.dist(middle, place))
    return graph, places


def _dual(triangles: list[Polygon]) -> tuple[list[list[int]], list[Point]]:
    """The pairs of triangles that share an edge, and each triangle's point on the centre line."""
    by_edge = defaultdict(list)
    for number, triangle in enumerate(triangles):
        for edge in pairwise(triangle.exterior.coords):
            by_edge[frozenset(edge)].append(number)
    shared = {edge: pair for edge, pair in by_edge.items() if len(pair) == 2}
    corners: defaultdict[int, list[Point]] = defaultdict(list)
    for ends, pair in shared.items():
        for number in pair:
            corners[number] += list(ends)
    places = [
        tuple(np.mean(corners[number] or triangle.exterior.coords, axis=0))
        for number, triangle in enumerate(triangles)
    ]
    return list(shared.values()), places
