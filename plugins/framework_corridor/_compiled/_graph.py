"""Who may walk where. The first nodes are the rooms, and the last is the outside."""

from __future__ import annotations

import math
from typing import NamedTuple

from framework.layout import ENTRANCE_REACH, TOLERANCE
from framework_corridor._compiled._compiling import compiled, compiled_without_allocation
from framework_corridor._compiled._floor import OUTSIDE, AccessRules, Indices
from framework_corridor._compiled._grid import NONE, GridWall, filled, length_of

OPEN, CLOSED = 0, 1


class AccessGraph(NamedTuple):
    """Each node's links form a chain, from the newest."""

    newest: Indices
    older: Indices
    targets: Indices
    link_count: Indices
    state: Indices
    """OPEN or CLOSED, by node."""
    visits: Indices
    queue: Indices
    """These two are scratch space for walking the graph."""


@compiled
def new_graph(nodes: int, most_links: int, access: AccessRules) -> AccessGraph:
    graph = AccessGraph(
        filled((nodes + 1,), NONE),
        filled((most_links + 1,), NONE),
        filled((most_links + 1,), NONE),
        filled((1,), 0),
        filled((nodes + 1,), OPEN),
        filled((nodes + 1,), NONE),
        filled((nodes + 1,), NONE),
    )
    if access.arrival != OUTSIDE:
        link(graph, nodes, access.arrival)
    return graph


@compiled_without_allocation
def link(graph: AccessGraph, source: int, target: int) -> None:
    index = graph.link_count[0]
    graph.older[index], graph.targets[index] = graph.newest[source], target
    graph.newest[source] = index
    graph.link_count[0] += 1


@compiled_without_allocation
def link_entry(graph: AccessGraph, node: int, front: GridWall, access: AccessRules) -> None:
    """Make `node` a way in, if its piece of outside wall may hold the front door."""
    if access.arrival == OUTSIDE and _is_at_entrance(front, access):
        link(graph, len(graph.newest) - 1, node)


@compiled_without_allocation
def _is_at_entrance(wall: GridWall, access: AccessRules) -> bool:
    if not math.isnan(access.entrance[0]):
        return is_near(wall, access.entrance)
    side, middle = access.entrance_side, ((wall.x0 + wall.x1) / 2, (wall.y0 + wall.y1) / 2)
    for n in range(len(side)):
        stretch = GridWall(side[n, 0], side[n, 1], side[n, 2], side[n, 3], wall.left, wall.right)
        if _distance(stretch, middle) <= TOLERANCE:
            return True
    return len(side) == 0


@compiled_without_allocation
def is_near(wall: GridWall, entrance: tuple[float, float]) -> bool:
    return not math.isnan(entrance[0]) and _distance(wall, entrance) <= ENTRANCE_REACH


@compiled_without_allocation
def _distance(wall: GridWall, point: tuple[float, float]) -> float:
    x, y = point
    return math.hypot(max(wall.x0 - x, x - wall.x1, 0.0), max(wall.y0 - y, y - wall.y1, 0.0))


@compiled
def link_spaces(
    graph: AccessGraph, walls: list[GridWall], door: float, access: AccessRules
) -> None:
    """Link the two sides of each wall that is `door` long. Labels past the rooms are walkways."""
    through, via, rooms = access.through, access.via, len(access.through)
    for wall in walls:
        if length_of(wall) < door:
            continue
        for source, target in ((wall.left, wall.right), (wall.right, wall.left)):
            if target < 0:
                continue
            leads_on = target >= rooms or through[target]
            if source == OUTSIDE and leads_on:
                link_entry(graph, target, wall, access)
            elif source >= 0 and (
                source >= rooms
                or through[source]
                or (source == access.arrival and leads_on)
                or (target < rooms and via[source, target])
            ):
                link(graph, source, target)


@compiled_without_allocation
def rooms_reached(graph: AccessGraph, rooms: int) -> int:
    """How many rooms the best single way in leads to."""
    newest, older, targets, _, state, visits, queue = graph
    for node in range(len(visits)):
        visits[node] = NONE
    most, entry = 0, newest[-1]
    while entry != NONE and most < rooms:
        queue[0], done, reached = targets[entry], 0, 0
        queued = int(visits[queue[0]] == NONE and state[queue[0]] == OPEN)
        visits[queue[0]] = entry
        while done < queued and reached < rooms:
            node = queue[done]
            done, reached, index = done + 1, reached + (node < rooms), newest[node]
            while index != NONE:
                target = targets[index]
                if visits[target] != entry and state[target] == OPEN:
                    visits[target], queue[queued] = entry, target
                    queued += 1
                index = older[index]
        most, entry = max(most, reached), older[entry]
    return most
