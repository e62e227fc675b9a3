"""The facts about one layout that measures read, each worked out once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property, lru_cache

from shapely import Polygon

from framework.layout._access import is_at_entrance, sides_of
from framework.layout._clear import clear_rooms
from framework.layout._compass import along, outer_walls
from framework.layout._geometry import Segment, extents
from framework.layout._layout import Layout
from framework.layout._names import CORRIDOR, DOOR_WIDTH, OUTSIDE, TOLERANCE
from framework.layout._walls import Wall, zoned_walls

Links = defaultdict[str, set[str]]


class LayoutFacts:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self._slack = TOLERANCE * layout.blueprint.metre
        self._growths: dict[str | None, float] = {}

    @cached_property
    def sized(self) -> Mapping[str, Polygon]:
        """The rooms as the blueprint measures them."""
        rooms = self.layout.rooms
        if self.layout.blueprint.measure != "clear":
            return rooms
        return {key: floor or rooms[key] for key, floor in clear_rooms(self.layout).items()}

    def growth(self, room_id: str) -> float:
        """The factor by which this room's household is larger than it asked to be, at least 1.

        Rooms may share spare floor in proportion at no cost. A shortfall always counts.
        """
        blueprint = self.layout.blueprint
        if (dwelling := blueprint.dwelling_of(room_id)) not in self._growths:
            household = blueprint._index.household(room_id)
            rooms = {
                k: r for k, r in household.items() if k in blueprint.movable and not r.area_range
            }
            placed = sum(self.sized[key].area for key in rooms)
            wanted = sum(room.wanted_area for room in rooms.values())
            self._growths[dwelling] = max(1, placed / (wanted or 1))
        return self._growths[dwelling]

    def fronts(self, room_id: str, walls: tuple[Segment, ...]) -> tuple[Segment, ...]:
        """The stretches of a room's own walls that lie along `walls`."""
        return _fronts(self.layout.rooms[room_id], walls, self._slack)

    def sides(self, room_id: str, shape: Polygon) -> tuple[float, float]:
        """The short and the long side of a bounding box that is square to a room's axis."""
        short, long = sorted(extents(shape, self.layout.axis(room_id)))
        return short, long

    @cached_property
    def neighbours(self) -> Links:
        """The spaces that share a door's width of wall, except another household's corridors."""
        return _links(
            wall.between
            for wall, (ours, theirs) in self._zoned_walls
            if ours == theirs or CORRIDOR not in wall.between
        )

    @cached_property
    def dwelling_entries(self) -> Links:
        """For each dwelling, what its front door opens into, or could before there are doors."""
        layout = self.layout
        doors = [(door, sides_of(layout, door)) for door in layout.doors]
        entries: Links = defaultdict(set)
        for way, homes in doors or self._zoned_walls:
            if None in homes and OUTSIDE not in way.between:
                for side, home in zip(way.between, homes, strict=True):
                    entries[home or ""].add(side)
        return entries

    @cached_property
    def doors(self) -> Links:
        return _links(door.between for door in self.layout.doors)

    @cached_property
    def entries(self) -> set[str]:
        """What the front door opens into or, until there are doors, what it could open into."""
        blueprint = self.layout.blueprint
        ways = [(way.between, way.segment) for way in self.layout.doors or self._wide_walls]
        if self.layout.doors:  # the wall may be at the entrance, though its door is further along
            outer = [wall for wall in self._wide_walls if OUTSIDE in wall.between]
            ways = [
                (sides, wall.segment)
                for sides, door in ways
                for wall in outer
                if set(sides) == set(wall.between) and along([wall.segment], [door], self._slack)
            ]
        found = [s for s, wall in ways if OUTSIDE in s and is_at_entrance(blueprint, wall)]
        return {side for sides in found[: 1 if self.layout.doors else None] for side in sides}

    @cached_property
    def _zoned_walls(self) -> list[tuple[Wall, tuple[str | None, str | None]]]:
        least = DOOR_WIDTH * self.layout.blueprint.metre
        return [(wall, homes) for wall, homes in zoned_walls(self.layout) if wall.length >= least]

    @property
    def _wide_walls(self) -> list[Wall]:
        return [wall for wall, _ in self._zoned_walls]


@lru_cache(maxsize=2048)  # tuners and costs ask about the same room, each with a new layout
def _fronts(room: Polygon, walls: tuple[Segment, ...], slack: float) -> tuple[Segment, ...]:
    return along(outer_walls(room.simplify(slack / 4), courtyards=True), walls, 2 * slack)


def _links(pairs: Iterable[tuple[str, str]]) -> Links:
    links: Links = defaultdict(set)
    for first, second in pairs:
        links[first].add(second)
        links[second].add(first)
    return links
