"""The `windows` tuner."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import attrs

from framework import Context
from framework.layout import OUTSIDE, Cost, Frontage, Layout, Room, Tuner, Window, steering_aims
from framework_fittings._plane import Run, Segment, gaps
from framework_fittings._wanted import cost_option, wanted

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
    **dict.fromkeys(("bathroom", "hall", "laundry", "toilet"), _SMALL),
}
_BLIND = ("garage", "lift", "plant", "shaft", "storage")


@attrs.frozen
class Windows(Tuner):
    """Puts windows in the facades, sized by each room's use.

    They keep clear of doors, so run `doors` first. They replace any windows that the layout had.
    """

    name = "windows"

    cost: Cost | None = cost_option()

    def tune(self, layout: Layout, context: Context) -> Layout:
        blueprint = layout.blueprint
        asked = wanted(steering_aims(self.cost, blueprint), Frontage, layout)
        frontages = [frontage for frontage, _ in asked if frontage.opening == "window"]
        facade = blueprint.facade()
        windows, notes = [], list(layout.notes)
        for room_id, room in blueprint.wanted.items():
            own = [frontage for frontage in frontages if frontage.room == room_id]
            must_ask = room.use in _BLIND or blueprint.level < 0
            if room.is_blind or room.use == "balcony" or (must_ask and not own):
                continue
            stretches = _free_stretches(layout, Frontage(room_id, facade, 0))
            # A wall that an aim picks out comes first, and then the longest.
            picked = [f for f in own if f.walls != facade]
            firsts = [run for frontage in picked for run in _free_stretches(layout, frontage)[:1]]
            runs = [*firsts, *(run for run in stretches if not _overlaps(run, firsts))]
            glazed = list(_glazed(room, layout.rooms[room_id].area, runs))
            windows += [Window(room_id, segment) for segment in glazed]
            if room.daylight and stretches and not glazed:
                notes.append(f"{room_id}: no room for a window in its outside wall")
        return attrs.evolve(layout, windows=tuple(windows), notes=tuple(dict.fromkeys(notes)))


def _free_stretches(layout: Layout, frontage: Frontage) -> list[Run]:
    """The walls of a frontage, cut at the doors in them, longest first."""
    doors = [door.segment for door in layout.doors if OUTSIDE in door.between]
    stretches = [
        Run(*run.at(start), run.cos, run.sin, end - start)
        for run in map(Run.of, frontage.fronts(layout))
        for start, end in gaps((0, run.length), run.projections(doors, -_IN_THE_WALL, _IN_THE_WALL))
    ]
    return sorted(stretches, key=lambda run: -round(run.length, 3))


def _overlaps(run: Run, others: list[Run]) -> bool:
    places = ((*other.locate(run.at(run.length / 2)), other.length) for other in others)
    return any(
        0 < along < length and abs(across) < _IN_THE_WALL for along, across, length in places
    )


def _glazed(room: Room, area: float, stretches: list[Run]) -> Iterator[Segment]:
    """Windows in one wall after another, until the room has its share of light."""
    glazing = _BY_USE.get(room.use, _SMALL if room.use in _BLIND else _ORDINARY)
    wanting, least = max(glazing.width, glazing.per_area * area), _NARROWEST
    for run in stretches:
        width = min(glazing.width, run.length - 2 * _PIER)
        if least == _NARROWEST:  # A first window may crowd the corners, if it must.
            width = max(width, min(_SMALL.width, run.length - 2 * _THINNEST_PIER))
        if wanting < glazing.width / 2:
            return
        if width < least:
            continue
        count = max(1, min(round(wanting / width), int(run.length / (width + 2 * _PIER))))
        for bay in range(count):
            yield run.part(run.length * (bay + 0.5) / count - width / 2, width)
        wanting, least = wanting - count * width, _SMALL.width
