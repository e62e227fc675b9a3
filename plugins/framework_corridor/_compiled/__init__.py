"""Subtraction, the spanning-tree corridor and the hard rules, compiled for batches of layouts.

It restates the modules beside it for rectilinear floors, where a layout is a grid of labelled
cells. Those modules are the reference, and a property test holds the two together.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from framework import Context
from framework.layout import Blueprint, BoxMeasures
from framework_corridor._compiled._compiling import lightly_optimised
from framework_corridor._compiled._floor import Array, Steps, arrays_of, is_rectilinear
from framework_corridor._compiled._kernel import fill_measures

__all__ = ["Steps", "measurer"]


def measurer(
    blueprint: Blueprint, steps: Steps, context: Context
) -> Callable[[Array], BoxMeasures] | None:
    """What `Optimizer.batch_measures` returns, for a pipeline that takes these steps."""
    needs_subtraction = bool(blueprint.features - {"storeys"})
    if not is_rectilinear(blueprint) or (needs_subtraction and not steps.subtracts):
        return None
    floor = arrays_of(blueprint)
    rooms = len(floor.movable)

    def measure(boxes: Array) -> BoxMeasures:
        if boxes.shape[1:] != (rooms, 4):  # compiled code checks no bounds
            raise ValueError(f"expected {rooms} boxes a row, not an array of shape {boxes.shape}")
        rows = len(boxes)
        measures = BoxMeasures(
            areas=np.zeros((rows, rooms)),
            sizes=np.zeros((rows, rooms, 2)),
            contacts=np.zeros((rows, len(floor.adjacencies))),
            penalties=np.zeros(rows),
        )
        fill_measures(_inside(boxes, blueprint), floor, steps, measures)
        return measures

    with context.compiling("the corridor"), lightly_optimised():
        measure(np.empty((0, rooms, 4)))
    return measure


def _inside(boxes: Array, blueprint: Blueprint) -> Array:
    """The boxes to a micrometre. They must lie within the grid, whose bounds are not checked."""
    x0, y0, x1, y1 = blueprint.outline.bounds
    clipped = np.clip(np.nan_to_num(boxes, nan=x0), (x0, y0, x0, y0), (x1, y1, x1, y1))
    return np.ascontiguousarray(np.round(clipped, 6), float)
