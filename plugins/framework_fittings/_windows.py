"""The `windows` tuner."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import attrs

from framework import Context
from framework.layout import COURTYARD, OUTSIDE, Layout, Room, Tuner, Window, walls
from framework_fittings._plane import Run, Segment, gaps

_PIER = 0.45  # of wall beside a window
_THINNEST_PIER = 0.16
_NARROWEST = 0.4
_IN_THE_WALL = 0.05


class Glazing(NamedTuple):
    width: float
    """Of one window."""
    per_area: float
    """Metres of window for each square metre of floor."""


_SMALL = Glazing(0.7, 0.06)
_ORDINARY = Glazing(1.2, 0.11)
_BY_USE = {
    "living": Glazing(2.0, 0.18),
    "dining": Glazing(1.8, 0.16),
    "reception": Glazing(1.8, 0.14),
    "bedroom": Glazing(1.5, 0.12),
    "classroom": Glazing(1.8, 0.16),
    "meeting": Glazing(1.5, 0.16),
    "office": Glazing(1.5, 0.16),
    "stair": Glazing(1.0, 0.06),
    **dict.fromkeys(("bathroom", "toilet", "laundry"), _SMALL),
}
_BLIND = ("storage", "shaft", "lift")


@attrs.frozen
class Windows(Tuner):
    """Puts windows in outside and courtyard walls, sized by each room's use.

    They keep clear of doors, so run `doors` first. They replace any windows that the layout had.
    """

    name = "windows"

    def tune(self, layout: Layout, context: Context) -> Layout:
        stretches = _free_stretches(layout)
        windows = [
            Window(room_id, segment)
            for room_id, room in layout.blueprint.wanted.items()
            if room.daylight or room.use not in _BLIND
            for segment in _glazed(room, layout.rooms[room_id].area, stretches[room_id])
        ]
        lit = {window.room for window in windows}
        notes = [
            f"{room_id}: no room for a window in its outside wall"
            for room_id, room in layout.blueprint.wanted.items()
            if room.daylight and stretches[room_id] and room_id not in lit
        ]
        return attrs.evolve(
            layout, windows=tuple(windows), notes=tuple(dict.fromkeys((*layout.notes, *notes)))
        )


def _free_stretches(layout: Layout) -> defaultdict[str, list[Run]]:
    """Each space's outer walls, cut at the doors in them."""
    doors = [door.segment for door in layout.doors if {OUTSIDE, COURTYARD} & set(door.between)]
    stretches = defaultdict(list)
    for wall in walls(layout):
        space, beyond = wall.between
        if beyond in (OUTSIDE, COURTYARD):
            run = Run.of(wall.segment)
            for start, end in gaps(
                (0, run.length), run.shadows(doors, -_IN_THE_WALL, _IN_THE_WALL)
            ):
                stretches[space].append(Run(*run.at(start), run.cos, run.sin, end - start))
    return stretches


def _glazed(room: Room, area: float, stretches: list[Run]) -> Iterator[Segment]:
    """Windows in the longest walls first, until the room has its share of light."""
    glazing = _BY_USE.get(room.use, _SMALL if room.use in _BLIND else _ORDINARY)
    wanting, least = max(glazing.width, glazing.per_area * area), _NARROWEST
    for run in sorted(stretches, key=lambda run: -round(run.length, 3)):
        width = min(glazing.width, run.length - 2 * _PIER)
        if least == _NARROWEST:  # A first window may crowd the corners, if it must.
            width = max(width, min(_SMALL.width, run.length - 2 * _THINNEST_PIER))
        if width < least or wanting < glazing.width / 2:
            return
        count = max(1, min(round(wanting / width), int(run.length / (width + 2 * _PIER))))
        for bay in range(count):
            yield run.part(run.length * (bay + 0.5) / count - width / 2, width)
        wanting, least = wanting - count * width, _SMALL.width
