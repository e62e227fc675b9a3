"""Which spaces to connect. The nodes are those of `access_graph`: room ids and walkway numbers."""

from __future__ import annotations

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import count
from typing import TYPE_CHECKING

from framework.layout import CORRIDOR, OUTSIDE, Blueprint, Doorway, Room

if TYPE_CHECKING:
    import networkx as nx

Node = str | int
Link = tuple[Node, Node]

OPEN_PLAN = ("living", "dining", "kitchen", "reception", "hall", "other")
_ANNEXES = ("storage", "laundry")
_ONE_DOOR_ONLY = (*_ANNEXES, "bathroom", "toilet", "bedroom", "stair", "lift", "shaft")
_TWO_DOOR_AREA = 6.0
_ROOMY_WALL = 1.05  # takes a full-size door with its frame

# The cost of leading people through a room of each use. A corridor costs 0.
_THROUGH_COSTS = {
    "hall": 0.0,
    "reception": 1.0,
    "other": 1.0,
    "living": 2.0,
    "dining": 2.5,
    "kitchen": 3.0,
}
_OTHER_THROUGH_COST = 4.0
_PER_GAIN = 2.5  # large enough for a habit to outweigh those costs


def is_open_plan(blueprint: Blueprint, node: Node) -> bool:
    if isinstance(node, int):
        return True
    room = blueprint.wanted[node]
    return room.through and room.use in OPEN_PLAN


def side(node: Node) -> str:
    """The name of a space in a door's `between`."""
    return CORRIDOR if isinstance(node, int) else node


def through_cost(blueprint: Blueprint, node: Node) -> float:
    if isinstance(node, int):
        return 0.0
    return _THROUGH_COSTS.get(blueprint.wanted[node].use, _OTHER_THROUGH_COST)


def _can_take_two_doors(room: Room) -> bool:
    return room.use not in _ONE_DOOR_ONLY and room.wanted_area >= _TWO_DOOR_AREA


class Routes:
    """The ways from `start` to every space that can be reached from it."""

    def __init__(
        self,
        blueprint: Blueprint,
        graph: nx.DiGraph,
        start: Node,
        doorways: list[tuple[Doorway, float]],
    ) -> None:
        self._gains: defaultdict[tuple[str, str], float] = defaultdict(float)
        for doorway, price in doorways:
            for host in (*doorway.others, *doorway.barred) if len(doorway.rooms) == 1 else ():
                self._gains[host, doorway.rooms[0]] += -price if host in doorway.barred else price
        self._blueprint = blueprint
        self._graph = graph
        self._start = start
        self._weights = {frozenset(wish.between): wish.weight for wish in blueprint.adjacencies}
        self._hosts: dict[Node, Node] = {}
        self._grow()
        self._rehost()

    def reaches(self, node: Node) -> bool:
        return node == self._start or node in self._hosts

    def links(self) -> list[Link]:
        """Each space's way in, then the further openings that an open plan or a wish suggests."""
        needed = [(host, node) for node, host in self._hosts.items()]
        links = {frozenset(link): link for link in needed}
        for link in self._suggested({self._names(link) for link in needed}):
            links.setdefault(frozenset(link), link)
        return [link for link in links.values() if not self._is_one_corridor(link)]

    def _is_one_corridor(self, link: Link) -> bool:
        homes = {self._graph.nodes[node]["dwelling"] for node in link}
        return len(homes) == 1 and all(isinstance(node, int) for node in link)

    def _grow(self) -> None:
        """Prim's algorithm: reach everything, always by the best door on offer."""
        order = count()
        frontier: list[tuple[float, int, Node, Node]] = []
        reached = self._start
        while True:
            for node in self._graph[reached]:
                heapq.heappush(frontier, (self._penalty(reached, node), next(order), reached, node))
            while frontier and self.reaches(frontier[0][3]):
                heapq.heappop(frontier)
            if not frontier:
                return
            _, _, host, reached = heapq.heappop(frontier)
            self._hosts[reached] = host

    def _rehost(self) -> None:
        """Give each room its best neighbour, which may have been reached after it."""
        annexes: Counter[tuple[Node, str]] = Counter()
        for node in self._hosts:
            if isinstance(node, int):
                continue
            name = self._blueprint.wanted[node].name
            options = {
                # Of several bathrooms `via` bedrooms, each should serve a bedroom of its own.
                host: self._penalty(host, node) + 2 * annexes[host, name]
                for host in self._graph.predecessors(node)
                if host != OUTSIDE and self.reaches(host) and not self._lies_behind(host, node)
            }
            host = self._hosts[node] = min(options, key=options.__getitem__)
            annexes[host, name] += not is_open_plan(self._blueprint, host)

    def _lies_behind(self, node: Node, other: Node) -> bool:
        while node != other and node in self._hosts:
            node = self._hosts[node]
        return node == other

    def _penalty(self, host: Node, node: Node) -> float:
        penalty = through_cost(self._blueprint, host) + 0.75 * self._is_tight((host, node))
        penalty -= _PER_GAIN * self._gain((host, node))
        if isinstance(host, int) or isinstance(node, int):
            return penalty
        weight = self._weight((host, node))
        if weight > 0 and self._blueprint.wanted[node].use in _ANNEXES:
            return min(penalty, -1.0)
        return penalty - 0.9 * (weight > 0) + 10 * (weight < 0)

    def _suggested(self, served: set[frozenset[str]]) -> Iterator[Link]:
        for link in self._graph.edges:
            host, node = link
            if host == OUTSIDE or not self.reaches(host) or not is_open_plan(self._blueprint, host):
                continue
            if self._weight(link) < 0 or self._gain(link) < 0:
                continue
            if is_open_plan(self._blueprint, node):
                if not self._is_tight(link) or any(isinstance(side, int) for side in link):
                    yield link
            elif (
                self._weight(link) > 0
                and self._names(link) not in served
                and _can_take_two_doors(self._blueprint.wanted[node])
            ):
                served.add(self._names(link))
                yield link

    def _gain(self, link: Link) -> float:
        """What the aims would pay for a room to be entered this way."""
        return self._gains[side(link[0]), side(link[1])]

    def _is_tight(self, link: Link) -> bool:
        return max(wall.length for wall in self._graph.edges[link]["walls"]) < _ROOMY_WALL

    def _names(self, link: Link) -> frozenset[str]:
        wanted = self._blueprint.wanted
        return frozenset(wanted[node].name for node in link if isinstance(node, str))

    def _weight(self, link: Link) -> float:
        if any(isinstance(node, int) for node in link):
            return 0.0
        return self._weights.get(self._names(link), 0.0)
