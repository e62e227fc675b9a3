"""What a treemap finds standing."""

from __future__ import annotations

import numpy as np
import shapely

from framework.layout import Blueprint
from framework_treemap._treemap import Array


def standing_lines(blueprint: Blueprint) -> tuple[Array, Array]:
    """The x and the y coordinates of the corners of everything that cannot move, sorted."""
    fixed = [item.shape & blueprint.outline for item in blueprint.fixed]
    corners = shapely.get_coordinates([blueprint.outline, *fixed, *blueprint.pinned.values()])
    xs, ys = np.round(corners, 6).T
    return np.unique(xs), np.unique(ys)
