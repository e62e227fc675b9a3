"""The compiled path: the costs of a whole batch of keys, with no shapely."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numba.extending import register_jitable

from framework import Context, jit
from framework.layout import Blueprint, BoxMeasures
from framework_treemap import _treemap
from framework_treemap._cost import PublishedCost
from framework_treemap._rooms import standing_lines
from framework_treemap._treemap import MIRROR_KEYS, Array, decoded

_KEYS_PER_TASK = 1000  # few enough that a stop is noticed soon, however large the floor

# The plain path calls these same functions as Python.
for _function in (
    _treemap.treemap,
    _treemap.row_length,
    _treemap.decoded,
    _treemap.align,
    _treemap.snapped,
    _treemap.sorting_order,
):
    register_jitable(no_cfunc_wrapper=True, no_rewrites=True)(_function)


def batch_costs(
    blueprint: Blueprint,
    aspects: Array,
    measure: Callable[[Array], BoxMeasures],
    cost: PublishedCost,
    context: Context,
) -> Callable[[Array], Array]:
    """The function from rows of keys to costs, for a treemap whose rows aim at `aspects`."""
    areas = np.array([room.wanted_area for room in blueprint.movable.values()], float)
    xs, ys = standing_lines(blueprint)
    size = len(areas) + MIRROR_KEYS

    def task(keys: Array) -> Array:
        boxes = np.empty((len(keys), len(areas), 4))
        _fill_boxes(keys, areas, aspects, xs, ys, boxes)
        measures = measure(boxes)
        return cost.totals(blueprint, measures) + measures.penalties

    def costs_of(keys: Array) -> Array:
        if keys.shape[1:] != (size,):  # compiled code checks no bounds
            raise ValueError(f"expected rows of {size} keys, not an array of shape {keys.shape}")
        keys, costs = np.array(keys, float, order="C"), np.full(len(keys), np.inf)
        step = max(1, _KEYS_PER_TASK // size)

        def fill(first: int) -> None:
            if not (first and context.should_stop):
                costs[first : first + step] = task(keys[first : first + step])

        if len(keys) <= step:
            fill(0)
        else:
            with ThreadPoolExecutor(context.threads) as pool:
                list(pool.map(fill, range(0, len(keys), step)))
        return costs

    with context.compiling("the treemap"):
        task(np.empty((0, size)))
    return costs_of


@jit(no_rewrites=True)
def _fill_boxes(
    keys: Array, areas: Array, aspects: Array, xs: Array, ys: Array, boxes: Array
) -> None:
    for row in range(len(keys)):
        laid = decoded(keys[row], areas, aspects, xs, ys)
        for room in range(len(laid)):
            for side in range(4):  # a slice assignment would take seconds longer to compile
                boxes[row, room, side] = laid[room, side]
