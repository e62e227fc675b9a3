"""The facts about one layout that measures read, each worked out once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property

from shapely import Polygon

from framework.layout._access import is_at_entrance
from framework.layout._clear import clear_rooms
from framework.layout._compass import along
from framework.layout._geometry import extents
from framework.layout._layout import Layout
from framework.layout._names import DOOR_WIDTH, OUTSIDE, TOLERANCE
from framework.layout._walls import Wall, walls

Links = defaultdict[str, set[str]]


class Inspection:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self._slack = TOLERANCE * layout.blueprint.metre

    @cached_property
    def sized(self) -> Mapping[str, Polygon]:
        """The rooms as the blueprint measures them."""
        rooms = self.layout.rooms
        if self.layout.blueprint.measure != "clear":
            return rooms
        return {key: floor or rooms[key] for key, floor in clear_rooms(self.layout).items()}

    @cached_property
    def growth(self) -> float:
        """Spare floor may be shared out in proportion; a shortfall always counts."""
        rooms = {k: r for k, r in self.layout.blueprint.movable.items() if not r.area_range}
        placed = sum(self.sized[key].area for key in rooms)
        return max(1, placed / (sum(room.wanted_area for room in rooms.values()) or 1))

    def sides(self, shape: Polygon) -> tuple[float, float]:
        """The short and the long side of a bounding box that is square to the building."""
        short, long = sorted(extents(shape, self.layout.blueprint.axis))
        return short, long

    @cached_property
    def neighbours(self) -> Links:
        return _links(wall.between for wall in self._wide_walls)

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
    def _wide_walls(self) -> list[Wall]:
        least = DOOR_WIDTH * self.layout.blueprint.metre
        return [wall for wall in walls(self.layout) if wall.length >= least]


def _links(pairs: Iterable[tuple[str, str]]) -> Links:
    links: Links = defaultdict(set)
    for first, second in pairs:
        links[first].add(second)
        links[second].add(first)
    return links
