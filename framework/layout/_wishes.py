"""Which of the blueprint's wishes a layout meets."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

from framework.layout._layout import Layout
from framework.layout._names import COURTYARD, DOOR_WIDTH, OUTSIDE
from framework.layout._walls import walls

_AREA_SLACK = 0.10
_ASPECT_SLACK = 0.25


class Wish(NamedTuple):
    kind: Literal["size", "adjacent", "apart", "daylight", "stacked"]
    about: tuple[str, ...]
    """One room id, or the two names of an adjacency."""
    met: bool
    text: str


def wishes(layout: Layout) -> list[Wish]:
    """Every wish: sizes, then adjacencies, daylight, and wet rooms over wet rooms."""
    least = DOOR_WIDTH * layout.blueprint.metre
    neighbours = {wall.between for wall in walls(layout) if wall.length >= least}
    return [
        *_sizes(layout),
        *_adjacencies(layout, neighbours),
        *_daylight(layout, neighbours),
        *_stacking(layout),
    ]


def _sizes(layout: Layout) -> Iterator[Wish]:
    blueprint = layout.blueprint
    movable = {key: room for key, room in blueprint.wanted.items() if key not in blueprint.pinned}
    placed = sum(layout.rooms[room_id].area for room_id in movable)
    # Spare floor may be shared out in proportion; a shortfall always counts.
    growth = max(1, placed / (sum(room.wanted_area for room in movable.values()) or 1))
    for room_id, room in movable.items():
        area = layout.rooms[room_id].area / room.wanted_area
        short, long = sorted(layout.size(room_id))
        has_area = 1 - _AREA_SLACK <= area <= growth * (1 + _AREA_SLACK)
        has_shape = abs(long / short / room.aspect - 1) <= _ASPECT_SLACK
        wanted = f"{room.size[0]:.3g} × {room.size[1]:.3g}"
        if not (room.length or room.width):
            has_shape, wanted = long / short <= 2.5, f"{room.wanted_area:.4g} {blueprint.units}²"
        text = f"{room_id} is {long:.1f} × {short:.1f} {blueprint.units}, for a wanted {wanted}"
        yield Wish("size", (room_id,), has_area and has_shape, text)


def _adjacencies(layout: Layout, neighbours: set[tuple[str, str]]) -> Iterator[Wish]:
    wanted = layout.blueprint.wanted
    names = {frozenset(wanted[s].name if s in wanted else s for s in pair) for pair in neighbours}
    for adjacency in layout.blueprint.adjacencies:
        first, second = adjacency.between
        touch = frozenset(adjacency.between) in names
        if adjacency.weight > 0:
            yield Wish("adjacent", adjacency.between, touch, f"{first} next to {second}")
        elif adjacency.weight < 0:
            yield Wish("apart", adjacency.between, not touch, f"{first} away from {second}")


def _daylight(layout: Layout, neighbours: set[tuple[str, str]]) -> Iterator[Wish]:
    for room_id, room in layout.blueprint.wanted.items():
        if room.daylight:
            is_lit = (room_id, OUTSIDE) in neighbours or (room_id, COURTYARD) in neighbours
            yield Wish("daylight", (room_id,), is_lit, f"{room_id} on an outside wall")


def _stacking(layout: Layout) -> Iterator[Wish]:
    if (below := layout.blueprint.below) is None:
        return
    plumbing = [below.rooms[key] for key, room in below.blueprint.wanted.items() if room.wet]
    for room_id, room in layout.blueprint.wanted.items():
        if room.wet and plumbing:
            overlap = sum((layout.rooms[room_id] & lower).area for lower in plumbing)
            is_over = overlap >= 0.5 * layout.blueprint.metre**2
            yield Wish("stacked", (room_id,), is_over, f"{room_id} over a wet room")
