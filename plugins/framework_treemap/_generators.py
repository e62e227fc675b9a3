"""Treemaps as generators: alone, or searched by a driver."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from itertools import product

import attrs
import numpy as np
import shapely

from framework import Component, Context
from framework.layout import Blueprint, Cost, KeyedGenerator, Layout, Optimizer, Room
from framework_treemap._cost import PublishedCost
from framework_treemap._rooms import standing_lines
from framework_treemap._treemap import MIRROR_KEYS, Array, decoded


class Treemap(KeyedGenerator):
    """Fills the outline's bounding rectangle with the rooms, in the order of their keys."""

    completed_by = ("subtract-fixed",)
    unsupported = ("dwellings",)

    @abstractmethod
    def aspect(self, room: Room) -> float:
        """The ratio of long side to short that the rows aim at."""

    @abstractmethod
    def precedence(self, room: Room) -> float:
        """With no driver, rooms are laid out in this order, least first."""

    def key_count(self, blueprint: Blueprint) -> int:
        return len(blueprint.movable) + MIRROR_KEYS

    def decode(self, blueprint: Blueprint, keys: Array) -> Layout:
        rooms = blueprint.movable
        if not rooms:
            return Layout(blueprint, dict(blueprint.pinned), (blueprint.outline.envelope,))
        areas = np.array([room.wanted_area for room in rooms.values()])
        aspects = self._aspects(blueprint)
        boxes = shapely.box(*decoded(keys, areas, aspects, *standing_lines(blueprint)).T)
        placed = {**dict(zip(rooms, boxes, strict=True)), **blueprint.pinned}
        return Layout(blueprint, {room_id: placed[room_id] for room_id in blueprint.wanted})

    def batch_costs(
        self, blueprint: Blueprint, optimizers: Sequence[Optimizer], cost: Cost, context: Context
    ) -> Callable[[Array], Array] | None:
        # A subclass of the generator or of the cost may do anything.
        if type(self) not in (SquarifiedTreemap, RectifiedTreemap) or not blueprint.movable:
            return None
        if type(cost) is not PublishedCost:
            context.report(f"The treemap has no compiled path for the cost {_name(cost)!r}")
            return None
        measure = optimizers and optimizers[-1].batch_measures(blueprint, optimizers[:-1], context)
        if not measure:
            names = ", ".join(map(_name, optimizers)) or "no optimizer"
            context.report(f"The treemap has no compiled path on this floor with {names}")
            return None
        from framework_treemap._compiled import batch_costs

        return batch_costs(blueprint, self._aspects(blueprint), measure, cost, context)

    def generate(self, blueprint: Blueprint, context: Context) -> Iterator[Layout]:
        """The one treemap, and its mirror images in case the entrance suits those better."""
        order = [self.precedence(room) for room in blueprint.movable.values()]
        for mirrors in product((0.0, 1.0), repeat=MIRROR_KEYS):
            yield self.decode(blueprint, np.array([*order, *mirrors]))

    def _aspects(self, blueprint: Blueprint) -> Array:
        return np.array([self.aspect(room) for room in blueprint.movable.values()], float)


def _name(component: Component) -> str:
    return getattr(component, "name", type(component).__name__)


@attrs.frozen
class SquarifiedTreemap(Treemap):
    """Rows of rooms that are as nearly square as they can be. Alone, it takes the largest first."""

    name = "squarified-treemap"

    def aspect(self, room: Room) -> float:
        return 1.0

    def precedence(self, room: Room) -> float:
        return -room.wanted_area


@attrs.frozen
class RectifiedTreemap(Treemap):
    """Rows of rooms close to their wanted proportions. Alone, it takes them in the order given."""

    name = "rectified-treemap"

    def aspect(self, room: Room) -> float:
        return room.aspect

    def precedence(self, room: Room) -> float:
        return 0.0
