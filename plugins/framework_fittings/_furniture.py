"""The `furniture` tuner."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import attrs
import shapely

from framework import Context
from framework.layout import Door, Furniture, Layout, Tuner, Window
from framework_fittings._arranging import arranged
from framework_fittings._interior import Interior
from framework_fittings._kitchen import fitted_kitchen
from framework_fittings._programmes import Brief, Need, needs

# From a wall's centre line to its face.
_INNER_WALL = 0.05
_OUTER_WALL = 0.12
_STRAIGHT = 0.002


@attrs.frozen
class Furnishing(Tuner):
    """Furnishes each room for its use, and notes what did not fit.

    Doors, the ways between them and windows stay clear, so run `doors` and `windows` first. It
    replaces any furniture that the layout had.
    """

    name = "furniture"

    def tune(self, layout: Layout, context: Context) -> Layout:
        furniture: list[Furniture] = []
        notes = list(layout.notes)
        for interior, wanted in _interiors(layout):
            missing: list[str] = []
            if layout.blueprint.wanted[interior.room].use == "kitchen":
                interior, missing = fitted_kitchen(interior)
            interior, unmet = arranged(interior, wanted)
            furniture += interior.furniture
            if missing := missing + [need.name for need in unmet]:
                notes.append(f"{interior.room}: no room for {', '.join(missing)}")
        return attrs.evolve(layout, furniture=tuple(furniture), notes=tuple(dict.fromkeys(notes)))


def _interiors(layout: Layout) -> Iterator[tuple[Interior, list[Need]]]:
    """The rooms that take furniture, each with what it needs."""
    blueprint = layout.blueprint
    doors: defaultdict[str, list[Door]] = defaultdict(list)
    windows: defaultdict[str, list[Window]] = defaultdict(list)
    for door in layout.doors:
        for side in door.between:
            doors[side].append(door)
    for window in layout.windows:
        windows[window.room].append(window)
    uses = {room.use for room in blueprint.wanted.values()}
    indoors = blueprint.outline.buffer(-_OUTER_WALL, join_style="mitre")
    for room_id, room in blueprint.wanted.items():
        shape = layout.rooms[room_id]
        wanted = needs(room.use, Brief(shape.area, uses))
        if wanted or room.use == "kitchen":
            clear = shape.buffer(-_INNER_WALL, join_style="mitre") & indoors
            floor = max(shapely.get_parts(clear), key=shapely.area, default=clear)
            floor = floor.simplify(_STRAIGHT) if floor.area else shapely.Polygon()
            yield Interior.bare(room_id, floor, doors[room_id], windows[room_id]), wanted
