"""What a blueprint has that a component may list as `unsupported`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from shapely import Polygon

from framework.layout._geometry import edges, turned
from framework.layout._levels import outline_of

if TYPE_CHECKING:
    from framework.layout._blueprint import Blueprint


def features_of(blueprint: Blueprint) -> frozenset[str]:
    floors = blueprint.floors
    outlines = {blueprint.outline, *(outline_of(floor, blueprint) for floor in floors)}
    shells = [Polygon(outline.exterior) for outline in outlines]
    ends = np.vstack([edges(shell.exterior) for shell in shells])
    runs = np.abs(turned(ends[:, 1] - ends[:, 0], -blueprint.axis))
    rooms = [*blueprint.rooms, *blueprint.cores, *(room for f in floors for room in f.rooms)]
    zones = [*blueprint.zones, *(zone for floor in floors for zone in floor.zones)]
    storeys = sum(floor.quantity for floor in floors) > 1 or blueprint.below is not None
    present = {
        "concave": any(shell.convex_hull.area > 1.0001 * shell.area for shell in shells),
        "slanted": runs.min(axis=1).max() > 0.002 * blueprint.metre,
        "holes": any(outline.interiors for outline in outlines),
        "fixed": bool(blueprint.fixed),
        "pinned": storeys or any(room.pins for room in rooms),
        "storeys": storeys,
        "dwellings": any(zone.kind == "dwelling" for zone in zones),
    }
    return frozenset(feature for feature, is_present in present.items() if is_present)
