"""One storey's single rooms, with their habits, and who shares a dwelling with whom."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

import attrs

from framework.layout._habits import habit_of, with_habit
from framework.layout._rooms import Room
from framework.layout._zoning import single_rooms, single_zones

if TYPE_CHECKING:
    from framework.layout._blueprint import Blueprint


class RoomIndex:
    """Looks rooms up by id, name, kind or household: one dwelling's rooms, or the common ones."""

    def __init__(self, blueprint: Blueprint) -> None:
        structures = (item.name for item in blueprint.fixed)
        self.stated = single_rooms(blueprint.rooms, blueprint.zones, structures)
        """Each room by its id, before habits are applied."""
        used = {room.zone for room in self.stated.values()}
        self.zones = {key: z for key, z in single_zones(blueprint.zones).items() if key in used}
        # A dwelling that is the whole floor is a house, and has the entrance for its front door.
        homes = {key for key, z in self.zones.items() if z.kind == "dwelling" and len(used) > 1}
        self.dwellings = {key: room.zone for key, room in self.stated.items() if room.zone in homes}
        kinds = {(room.name, room.kind): room for room in blueprint.rooms}
        habits = {
            key: habit_of(room, blueprint.habits, blueprint.metre) for key, room in kinds.items()
        }
        self.habits = {key: habits[room.name, room.kind] for key, room in self.stated.items()}

        household: defaultdict[str | None, list[Room]] = defaultdict(list)
        self.named: defaultdict[str, list[str]] = defaultdict(list)
        """The ids of the rooms that have each name."""
        self._by_use: defaultdict[tuple[str | None, str], list[str]] = defaultdict(list)
        for key, room in self.stated.items():
            household[self.dwellings.get(key)].append(room)
            self.named[room.name].append(key)
            self._by_use[self.dwellings.get(key), room.use].append(key)
        self.wanted: dict[str, Room] = {}
        self.households: dict[str | None, dict[str, Room]] = {
            dwelling: {} for dwelling in household
        }
        """The rooms of each dwelling by its id, and the common ones under None."""
        for key, room in self.stated.items():
            dwelling = self.dwellings.get(key)
            room = with_habit(room, self.habits[key], household[dwelling], bool(homes))
            least = room.min_width and room.min_width + blueprint._wall_allowance
            self.wanted[key] = self.households[dwelling][key] = attrs.evolve(room, min_width=least)

    def of_kinds(self, beside: str, kinds: Iterable[str]) -> tuple[str, ...]:
        """The rooms of these kinds in the household of the room `beside`."""
        dwelling = self.dwellings.get(beside)
        return tuple(key for kind in dict.fromkeys(kinds) for key in self._by_use[dwelling, kind])

    def household(self, room_id: str) -> Mapping[str, Room]:
        """All the rooms of this room's dwelling, or all the common rooms if it is in none."""
        return self.households[self.dwellings.get(room_id)]
