"""The spanning-tree corridor: which lanes to keep, and the boxes that they thicken into."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from framework_corridor._compiled._compiling import compiled, compiled_without_allocation
from framework_corridor._compiled._floor import (
    OUTSIDE,
    AccessRules,
    Array,
    FloorArrays,
    Indices,
    snapped,
)
from framework_corridor._compiled._graph import (
    CLOSED,
    OPEN,
    AccessGraph,
    link,
    link_entry,
    link_spaces,
    new_graph,
    rooms_reached,
)
from framework_corridor._compiled._grid import (
    Grid,
    GridWall,
    filled,
    walls_of,
)
from framework_corridor._compiled._lanes import (
    GridLane,
    beyond,
    cap,
    lanes_of,
    shortened,
)
from framework_corridor._lanes import FRONTAGE

_LINKS_PER_LANE = 16


class _Nodes(NamedTuple):
    """Where each lane is in the graph, and by lane and end, its tips and its junctions."""

    lanes: Indices
    tips: Indices
    junctions: Indices
    total: int


@compiled
def corridor_boxes(grid: Grid, extents: Array, floor: FloorArrays, keeps_loops: bool) -> Array:
    walls = walls_of(grid)
    lanes = lanes_of(walls, extents, floor)
    nodes = _numbered(lanes, len(extents))
    graph = _network(grid, walls, lanes, nodes, floor.access)
    _prune(graph, lanes, nodes, len(extents), keeps_loops)
    return _strips(lanes, nodes, graph.state, floor.access.corridor_width)


@compiled
def _numbered(lanes: list[GridLane], rooms: int) -> _Nodes:
    count = len(lanes)
    tips, junctions = filled((count, 2), 0), filled((count, 2), 0)
    places, known = np.empty((2 * count, 2)), 0
    for index in range(count):
        wall = lanes[index].wall
        for end in range(2):
            x, y = (wall.x1, wall.y1) if end else (wall.x0, wall.y0)
            places[known, 0], places[known, 1], place = x, y, 0
            while places[place, 0] != x or places[place, 1] != y:
                place += 1
            known += place == known
            tips[index, end] = rooms + count + 2 * index + end
            junctions[index, end] = rooms + 3 * count + place
    return _Nodes(np.arange(rooms, rooms + count), tips, junctions, rooms + 3 * count + known)


@compiled
def _network(
    grid: Grid, walls: list[GridWall], lanes: list[GridLane], nodes: _Nodes, access: AccessRules
) -> AccessGraph:
    graph = new_graph(nodes.total, 2 * len(walls) + _LINKS_PER_LANE * len(lanes), access)
    link_spaces(graph, walls, FRONTAGE, access)
    half = access.corridor_width / 2
    for index in range(len(lanes)):
        lane, node = lanes[index], nodes.lanes[index]
        for end in range(2):
            tip = nodes.tips[index, end]
            for joined in (nodes.junctions[index, end], tip):
                link(graph, node, joined)
                link(graph, joined, node)
            front = cap(lane.wall, lane.shift, half, end)
            _serve(graph, tip, beyond(grid, lane, half, end), front, access)
        if lane.length >= FRONTAGE:
            for side in (lane.wall.left, lane.wall.right):
                _serve(graph, node, side, lane.wall, access)
    return graph


@compiled_without_allocation
def _serve(graph: AccessGraph, node: int, space: int, front: GridWall, access: AccessRules) -> None:
    if space == OUTSIDE:
        link_entry(graph, node, front, access)
    elif space >= 0:
        link(graph, node, space)
        if access.through[space] or space == access.arrival:
            link(graph, space, node)


@compiled
def _prune(
    graph: AccessGraph, lanes: list[GridLane], nodes: _Nodes, rooms: int, keeps_loops: bool
) -> None:
    """Close the lanes off the tree, those on it and then the tips, unless a room needs them."""
    needed, state = rooms_reached(graph, rooms), graph.state
    on_tree = _spanning_tree(nodes)
    kept = _on_loops(lanes, nodes) if keeps_loops else filled(on_tree.shape, 0)
    for turn in range(2):
        for index in range(len(lanes) - 1, -1, -1):
            if on_tree[index] == turn and not kept[index]:
                state[nodes.lanes[index]] = CLOSED
                if rooms_reached(graph, rooms) < needed:
                    state[nodes.lanes[index]] = OPEN
    for index in range(len(lanes)):
        for end in range(2):
            state[nodes.tips[index, end]] = CLOSED
            if state[nodes.lanes[index]] == OPEN and rooms_reached(graph, rooms) < needed:
                state[nodes.tips[index, end]] = OPEN


@compiled
def _spanning_tree(nodes: _Nodes) -> Indices:
    """1 for each lane that Kruskal's algorithm takes."""
    parents, on_tree = np.arange(0, nodes.total), filled(nodes.lanes.shape, 0)
    for index in range(len(on_tree)):
        first, second = nodes.junctions[index, 0], nodes.junctions[index, 1]
        while parents[first] != first or parents[second] != second:
            first, second = parents[first], parents[second]
        parents[first], on_tree[index] = second, first != second
    return on_tree


@compiled
def _on_loops(lanes: list[GridLane], nodes: _Nodes) -> Indices:
    """1 for each interior wall that outlasts the pruning of vertices of degree one."""
    kept, degrees = filled(nodes.lanes.shape, 0), filled((nodes.total,), 0)
    for index in range(len(lanes)):
        kept[index] = not lanes[index].drawback
        for end in range(2):
            degrees[nodes.junctions[index, end]] += kept[index]
    is_settled = False
    while not is_settled:
        is_settled = True
        for index in range(len(lanes)):
            first, second = nodes.junctions[index, 0], nodes.junctions[index, 1]
            if kept[index] and min(degrees[first], degrees[second]) == 1:
                kept[index], is_settled = 0, False
                degrees[first] -= 1
                degrees[second] -= 1
    return kept


@compiled
def _strips(lanes: list[GridLane], nodes: _Nodes, state: Indices, width: float) -> Array:
    """A box for each open lane, and for each junction at which the corridor turns or steps."""
    degrees, joints = _joints(lanes, nodes, state, width / 2)
    boxes, count = np.empty((3 * len(lanes), 4)), 0
    kept = max(width, width / 2 + FRONTAGE)
    for index in range(len(lanes)):
        if state[nodes.lanes[index]] == CLOSED:
            continue
        _, length, wall, shift = lanes[index]
        if OUTSIDE not in (wall.left, wall.right) and length >= kept + FRONTAGE:
            for end in (1, 0):
                if degrees[nodes.junctions[index, end]] == 1 and state[nodes.tips[index, end]]:
                    wall = shortened(wall, kept, 1 - end)
                    break
        low, high = cap(wall, shift, width / 2, 0), cap(wall, shift, width / 2, 1)
        count = _add(boxes, count, low.x0, low.y0, high.x1, high.y1)
    for node in range(nodes.total):
        if degrees[node] > 1:
            x0, y0, x1, y1 = joints[node, 0], joints[node, 1], joints[node, 2], joints[node, 3]
            dx = width * (x1 - x0 < width / 4 and y1 - y0 > 1.25 * width)
            dy = width * (y1 - y0 < width / 4 and x1 - x0 > 1.25 * width)
            count = _add(boxes, count, x0 - dx, y0 - dy, x1 + dx, y1 + dy)
    return boxes[:count]


@compiled
def _joints(
    lanes: list[GridLane], nodes: _Nodes, state: Indices, half: float
) -> tuple[Indices, Array]:
    """By junction, how many open lanes meet there, and the box around their caps."""
    degrees, joints = filled((nodes.total,), 0), np.empty((nodes.total, 4))
    for index in range(len(lanes)):
        for end in range(2 if state[nodes.lanes[index]] == OPEN else 0):
            node = nodes.junctions[index, end]
            x0, y0, x1, y1, _, _ = cap(lanes[index].wall, lanes[index].shift, half, end)
            if degrees[node]:
                x0, y0 = min(x0, joints[node, 0]), min(y0, joints[node, 1])
                x1, y1 = max(x1, joints[node, 2]), max(y1, joints[node, 3])
            joints[node, 0], joints[node, 1], joints[node, 2], joints[node, 3] = x0, y0, x1, y1
            degrees[node] += 1
    return degrees, joints


@compiled_without_allocation
def _add(boxes: Array, count: int, x0: float, y0: float, x1: float, y1: float) -> int:
    boxes[count, 0], boxes[count, 1] = snapped(x0), snapped(y0)
    boxes[count, 2], boxes[count, 3] = snapped(x1), snapped(y1)
    return count + 1
