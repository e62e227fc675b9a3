"""What a network of spines costs in ways in and out, as the measure `Egress` will later find."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from functools import cache
from itertools import pairwise

import networkx as nx
import numpy as np
import shapely

from framework.layout import Egress, FrontDoor, Nearness, grown
from framework_slicing._part import DOOR, Part
from framework_slicing._records import EPSILON, STEP
from framework_slicing._spines._strips import Spine

Point = tuple[float, float]

_SEAM = 1e-4
_MARGIN = 0.9  # of a limit, since doors and stubs are yet to come
_ACROSS_A_LOBBY = 3.0  # metres
_DISCONNECTED = 30.0  # for each network after the first
_NO_WAY_IN = 4.0
_LOOSE_END = 0.3  # for each end that meets no other corridor
_METRE_OFF_A_LOOP = 0.02
_DEAD_METRE = 0.05


class EscapeCost:
    """`depth` is that of a typical room."""

    def __init__(self, part: Part, depth: float) -> None:
        self._part = part
        self._depth = depth
        largest = max(math.hypot(*room.size) for room in part.movable)
        self._within_a_room = (1.5 * depth + largest) / 2
        self._aims = [
            (a.measure, a.weight + a.forfeit) for a in part.aims if isinstance(a.measure, Egress)
        ]
        self._street = part.street.buffer(2 * STEP)
        shapely.prepare(self._street)
        self._lobbies = [n for n, joints in enumerate(part.joints) for _ in joints.geoms]
        self._is_at_entrance = cache(self._find_is_at_entrance)
        self._stairs = _stairs(part)
        pinned = [leaf.place for leaf in part.leaves if leaf.room and leaf.place is not None]
        self._pinned = np.array(pinned, object)
        rooms = [r for a in part.aims if isinstance(a.measure, FrontDoor) for r in a.measure.rooms]
        self._has_lobby = any(leaf.name in rooms for leaf in part.leaves)

    def is_entered(self, corridors: Sequence[Spine]) -> bool:
        return self._part.spines.is_entered or any(map(self._is_at_entrance, corridors))

    def _find_is_at_entrance(self, corridor: Spine) -> bool:
        walls = grown(shapely.box(*corridor.bounds), _SEAM) & self._part.entrances
        return bool(shapely.length(shapely.get_parts(walls)).max(initial=0) >= DOOR)

    def cost(self, corridors: Sequence[Spine]) -> float:
        """`corridors` start with the joints between wings."""
        if not corridors:
            return math.inf
        graph, ends, stairs = self._network(corridors)
        loose = [end for end in ends if graph.degree(end) == 1]
        exits: list[Hashable] = [*stairs] or [
            *(end for end in loose if shapely.intersects_xy(self._street, *end)),
            *set(self._lobbies),
        ]
        cost = _DISCONNECTED * (nx.number_connected_components(graph) - 1) + _LOOSE_END * len(loose)
        walks = nx.multi_source_dijkstra_path_length(graph, set(exits or loose or ends[:1]))
        stretches = graph.edges(data="weight")
        walk = max(walks.get(a, 0) + walks.get(b, 0) + long for a, b, long in stretches) / 2
        walk += self._within_a_room
        length = graph.size("weight")
        dead_ends = _dead_ends(graph, loose, exits)
        _dead_ends(graph, [node for node, ways in graph.degree if ways == 1], [])  # loops remain
        cost += _METRE_OFF_A_LOOP * (length - graph.size("weight"))
        for egress, price in self._aims:
            shares = [
                _MARGIN * egress.walk / walk,
                _MARGIN * egress.dead_end / max(dead_ends, default=EPSILON),
                1.0 if stairs or egress.exits == 1 else len(exits) / egress.exits,
            ]
            cost += price * sum(1 - share / 2 for share in shares if share < 1)
        return cost + _DEAD_METRE * sum(dead_ends) + self._remoteness(corridors)

    def _remoteness(self, corridors: Sequence[Spine]) -> float:
        """The entrance and the pinned rooms should be on a spine, and a stair's place near one."""
        boxes = shapely.box(*np.transpose([corridor.bounds for corridor in corridors]))
        gaps = shapely.distance(self._pinned[:, None], boxes).min(axis=1).tolist()
        if not (self._part.entrances.is_empty or self.is_entered(corridors)):
            gap = shapely.distance(boxes, self._part.entrances).min()
            gaps.append(max(0.0, gap - self._depth) if self._has_lobby else gap + EPSILON)
        return sum(_NO_WAY_IN * (0.5 + gap / (gap + 5)) for gap in gaps if gap >= EPSILON)

    def _network(self, corridors: Sequence[Spine]) -> tuple[nx.Graph, list[Point], list[Point]]:
        """Centre lines, with the points where spines end and those nearest to the stairs."""
        graph, stops = nx.Graph(), defaultdict(set)
        for a, b in _meeting(corridors, self._part.corridor_width):
            meeting = [
                (max(a.span(n)[0], b.span(n)[0]) + min(a.span(n)[1], b.span(n)[1])) / 2
                for n in (a.axis, b.axis)
            ]
            stops[a].add(meeting[0])
            stops[b].add(meeting[1])
            _join(graph, a.at(meeting[0]), b.at(meeting[1]))
        stairs = []
        for point in self._stairs:
            nearest = [(c, min(max(point[c.axis], c.along[0]), c.along[1])) for c in corridors]
            corridor, along = min(nearest, key=lambda pair: math.dist(pair[0].at(pair[1]), point))
            stops[corridor].add(along)
            stairs.append(corridor.at(along))
        ends = []
        for number, corridor in enumerate(corridors):
            low, high = corridor.along
            if number < len(self._lobbies):
                for along in {*stops[corridor], (low + high) / 2}:
                    graph.add_edge(
                        self._lobbies[number], corridor.at(along), weight=_ACROSS_A_LOBBY
                    )
                continue
            for stretch in pairwise(sorted({low, high, *stops[corridor]})):
                _join(graph, *map(corridor.at, stretch))
            ends += [corridor.at(low), corridor.at(high)]
        return graph, ends, stairs


def _meeting(corridors: Sequence[Spine], width: float) -> list[tuple[Spine, Spine]]:
    """The pairs that cross, or share `width` of wall."""
    bounds = np.array([corridor.bounds for corridor in corridors])
    shared = np.minimum(bounds[:, None, 2:], bounds[:, 2:]) - np.maximum(
        bounds[:, None, :2], bounds[:, :2]
    )
    meets = (shared.min(axis=2) > -EPSILON) & (shared.max(axis=2) > width - EPSILON)
    return [(corridors[a], corridors[b]) for a, b in np.argwhere(np.triu(meets, 1)).tolist()]


def _join(graph: nx.Graph, a: Point, b: Point) -> None:
    if a != b:
        graph.add_edge(a, b, weight=math.dist(a, b))


def _stairs(part: Part) -> list[Point]:
    """Where the stairs stand, or should stand, if they are some floor's exits."""
    stairs = {leaf.name: leaf for leaf in part.leaves if leaf.room and leaf.room.use == "stair"}
    pulls = (aim.measure for aim in part.aims if isinstance(aim.measure, Nearness))
    drawn = [pull.to for pull in pulls if pull.room in stairs and isinstance(pull.to, tuple)]
    places = (leaf.place for leaf in stairs.values() if part.arrival and leaf.place is not None)
    return [*drawn, *(place.centroid.coords[0] for place in places)]


def _dead_ends(graph: nx.Graph, loose: list[Point], exits: list[Hashable]) -> list[float]:
    """Remove the dead ends from `graph`, tip first, and return the length of each."""
    walked = dict.fromkeys((end for end in loose if end not in exits), 0.0)
    tips, lengths = list(walked), []
    for tip in tips:
        for node, edge in list(graph[tip].items()):
            graph.remove_edge(tip, node)
            walked[node] = max(walked.get(node, 0.0), walked[tip] + edge["weight"])
            if graph.degree(node) == 1 and node not in exits:
                tips.append(node)
            else:
                lengths.append(walked[node])
    return lengths
