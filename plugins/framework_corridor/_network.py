"""Who could walk where, for any choice of the lanes that carry corridor."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Set
from typing import NamedTuple

from framework.layout import OUTSIDE, Layout
from framework_corridor._lanes import FRONTAGE, Lane, Segment, Space, WallMap, length_of


class Tip(NamedTuple):
    """One end of a lane, where a door could lead straight on."""

    lane: Lane
    end: int


Part = Lane | Tip


class Network:
    """A directed graph of spaces, junctions, lanes and tips. Lanes and tips can be closed."""

    def __init__(self, layout: Layout) -> None:
        self.blueprint = layout.blueprint
        self._wall_map = WallMap(layout)
        self.lanes = self._wall_map.lanes()
        self.links: defaultdict[Hashable, list[Hashable]] = defaultdict(list)
        self.outlets: list[tuple[Hashable, Segment]] = []
        """Every node that could have a door to the outside, and where."""
        for segment, (left, right) in self._wall_map.walls:
            if length_of(segment) >= FRONTAGE:
                self._link_spaces(left, right, segment)
                self._link_spaces(right, left, segment)
        for lane in self.lanes:
            self._link_lane(lane)
        self.entries = [pair for pair in self.outlets if self._wall_map.is_at_entrance(pair[1])]
        """The outlets that could be the way in."""

    def is_passable(self, space: Space) -> bool:
        wanted = self.blueprint.wanted
        if isinstance(space, str):
            return space in wanted and (wanted[space].through or len(wanted) == 1)
        return space is not None

    def walk(self, closed: Set[Part]) -> set[Hashable]:
        """The nodes reached from the one way in that leads to the most rooms."""
        arrival = self.blueprint.arrival
        best: set[Hashable] = set()
        seen: set[Hashable] = set(closed)
        for entry in [arrival] if arrival else [node for node, _ in self.entries]:
            if entry not in seen and not (isinstance(entry, Tip) and entry.lane in closed):
                reached = self._flood(entry, closed)
                seen |= reached
                best = max(best, reached, key=self.rooms_among)
        return best

    def rooms_among(self, nodes: Set[Hashable]) -> int:
        return len(nodes & self.blueprint.wanted.keys())

    def closing(self, parts: Iterable[Part], closed: Set[Part] = frozenset()) -> set[Part]:
        """`closed`, and each of `parts` in turn that no room needs for its access."""
        closed = set(closed)
        needed = self.rooms_among(self.walk(closed))
        for part in parts:
            closed.add(part)
            if self.rooms_among(self.walk(closed)) < needed:
                closed.remove(part)
        return closed

    def open_tips(self, closed: Set[Part]) -> list[Tip]:
        return [Tip(lane, end) for lane in self.lanes if lane not in closed for end in (0, 1)]

    def _flood(self, entry: Hashable, closed: Set[Part]) -> set[Hashable]:
        reached, frontier = {entry}, [entry]
        for node in frontier:
            for neighbour in self.links[node]:
                if neighbour not in reached and neighbour not in closed:
                    reached.add(neighbour)
                    frontier.append(neighbour)
        return reached

    def _link_spaces(self, source: Space, target: Space, wall: Segment) -> None:
        if source == OUTSIDE:
            if self.is_passable(target):
                self.outlets.append((target, wall))
        elif source is not None and target not in (None, OUTSIDE) and self._opens(source, target):
            self.links[source].append(target)

    def _opens(self, source: str | int, target: Space) -> bool:
        if self.is_passable(source) or (
            source == self.blueprint.arrival and self.is_passable(target)
        ):
            return True
        wanted = self.blueprint.wanted
        is_room_to_room = isinstance(source, str) and isinstance(target, str)
        return is_room_to_room and wanted[str(source)].name in wanted[str(target)].via

    def _link_lane(self, lane: Lane) -> None:
        for end, (junction, space) in enumerate(zip(lane.ends, lane.beyond, strict=True)):
            self._join(lane, junction)
            if space is not None:
                self._join(lane, Tip(lane, end))
                self._serve(Tip(lane, end), space, lane.cap(end, self.blueprint.corridor_width))
        if lane.length >= FRONTAGE:
            for space in lane.sides:
                self._serve(lane, space, lane.ends)

    def _join(self, first: Hashable, second: Hashable) -> None:
        self.links[first].append(second)
        self.links[second].append(first)

    def _serve(self, part: Part, space: Space, front: Segment) -> None:
        if space == OUTSIDE:
            self.outlets.append((part, front))
        elif space is not None:
            self.links[part].append(space)
            if self.is_passable(space) or space == self.blueprint.arrival:
                self.links[space].append(part)
