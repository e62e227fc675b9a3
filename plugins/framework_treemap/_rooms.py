"""What a treemap lays out, and what it finds standing."""

from __future__ import annotations

import numpy as np
import shapely

from framework.layout import Blueprint, Room
from framework_treemap._treemap import Array


def movable_rooms(blueprint: Blueprint) -> dict[str, Room]:
    return {key: room for key, room in blueprint.wanted.items() if key not in blueprint.pinned}


def standing_lines(blueprint: Blueprint) -> tuple[Array, Array]:
    """The x and the y coordinates of the corners of everything that cannot move, sorted."""
    fixed = [item.shape & blueprint.outline for item in blueprint.fixed]
    corners = shapely.get_coordinates([blueprint.outline, *fixed, *blueprint.pinned.values()])
    xs, ys = np.round(corners, 6).T
    return np.unique(xs), np.unique(ys)
