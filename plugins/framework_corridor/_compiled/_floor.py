"""A blueprint as arrays. A space is a label: a room's number, or one of the negative ones here."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Geometry, Polygon

from framework.layout import TOLERANCE, Blueprint, Room
from framework_corridor._compiled._compiling import compiled_without_allocation

Array = NDArray[np.float64]
Indices = NDArray[np.int64]
Flags = NDArray[np.bool_]
Box = tuple[float, float, float, float]

CORRIDOR, OUTSIDE, COURTYARD, FIRST_FIXED = -1, -2, -3, -4
NOWHERE = COURTYARD  # as good as any other label that no door leads to
_STRICTLY = 1e-9  # so that rounding cannot pass a room of exactly half its width


class Steps(NamedTuple):
    """What the pipeline's optimizers do."""

    subtracts: bool
    adds_corridor: bool = False
    keeps_loops: bool = False


class AccessRules(NamedTuple):
    through: Flags
    via: Flags
    """By room to come from, and room to enter."""
    arrival: int
    """The stair on an upper storey, or else OUTSIDE."""
    entrance: tuple[float, float]
    """NaN where the blueprint gives no point."""
    entrance_side: Array
    """Where it gives a side instead, the bounds of each wall on that side."""
    corridor_width: float
    walkable_width: float


class FloorArrays(NamedTuple):
    movable: Indices
    """The labels of the rooms that have boxes, in the order of those."""
    is_movable: Flags
    """By label, as are the next three."""
    least_widths: Array
    square_sides: Array
    """The hard rule: a square any wider than this must fit in the room."""
    names: Indices
    """Spaces of one name share a number. Negative labels count from the end."""
    adjacencies: Indices
    """Pairs of names."""
    blocks: Array
    """Boxes of all that is not open floor. The first four are a margin around the rest."""
    block_labels: Indices
    access: AccessRules


@compiled_without_allocation
def snapped(coordinate: float) -> float:
    """To the micrometre, like the plain corridor's overlays."""
    return np.rint(coordinate * 1e6) / 1e6


def is_rectilinear(blueprint: Blueprint) -> bool:
    shapes = [blueprint.outline, *(item.shape for item in blueprint.fixed)]
    rings = shapely.get_rings([*shapes, *blueprint.pinned.values()])
    steps = (np.diff(np.round(shapely.get_coordinates(ring), 6), axis=0) for ring in rings)
    return all((step == 0).any(axis=1).all() for step in steps)


def arrays_of(blueprint: Blueprint) -> FloorArrays:
    rooms, movable = list(blueprint.wanted.values()), blueprint.movable
    is_movable = np.array([room_id in movable for room_id in blueprint.wanted])
    structures = [item.name for item in blueprint.fixed]
    names = [room.name for room in rooms] + structures[::-1] + [""] * -COURTYARD
    numbers = {name: number for number, name in enumerate(dict.fromkeys(names))}
    pairs = [[numbers[name] for name in wish.between] for wish in blueprint.adjacencies]
    blocks, block_labels = zip(*_blocks(blueprint), strict=True)
    return FloorArrays(
        movable=np.flatnonzero(is_movable).copy(),
        is_movable=is_movable,
        least_widths=np.array([room.least_width for room in rooms], float),
        square_sides=np.array([_square_side(room) for room in rooms]),
        names=np.array([numbers[name] for name in names]),
        adjacencies=np.array(pairs, np.int64).reshape(-1, 2),
        blocks=np.round(blocks, 6),
        block_labels=np.array(block_labels),
        access=_access_of(blueprint),
    )


def _square_side(room: Room) -> float:
    return max(room.size[1] / 2, (room.min_width or 0) - TOLERANCE) + _STRICTLY


def _access_of(blueprint: Blueprint) -> AccessRules:
    rooms = list(blueprint.wanted.values())
    point = blueprint.entrance if blueprint.has_entrance_point else None
    x, y = point or (math.nan, math.nan)
    side = blueprint.entrance_walls if blueprint.entrance and not point else ()
    return AccessRules(
        through=np.array([room.through or len(rooms) == 1 for room in rooms]),
        via=np.array([[source.name in target.via for target in rooms] for source in rooms]),
        arrival=list(blueprint.wanted).index(blueprint.arrival) if blueprint.arrival else OUTSIDE,
        entrance=(float(x), float(y)),
        entrance_side=np.array([np.sort(wall, axis=0) for wall in side], float).reshape(-1, 4),
        corridor_width=float(blueprint.corridor_width),
        walkable_width=float(blueprint.walkable_width),
    )


def _blocks(blueprint: Blueprint) -> Iterator[tuple[Box, int]]:
    outline = blueprint.outline
    x0, y0, x1, y1 = outline.bounds
    margin = 2 * blueprint.corridor_width
    yield (x0 - margin, y0 - margin, x0, y1 + margin), OUTSIDE
    yield (x1, y0 - margin, x1 + margin, y1 + margin), OUTSIDE
    yield (x0, y0 - margin, x1, y0), OUTSIDE
    yield (x0, y1, x1, y1 + margin), OUTSIDE
    labels = {room_id: label for label, room_id in enumerate(blueprint.wanted)}
    shapes = [
        (outline.envelope - Polygon(outline.exterior), OUTSIDE),
        *((Polygon(hole), COURTYARD) for hole in outline.interiors),
        *((item.shape & outline, FIRST_FIXED - n) for n, item in enumerate(blueprint.fixed)),
        *((shape, labels[room_id]) for room_id, shape in blueprint.pinned.items()),
    ]
    for shape, label in shapes:
        yield from ((box, label) for box in _slabs(shape))


def _slabs(shape: Geometry) -> Iterator[Box]:
    """A rectilinear shape, cut into boxes at the x of each corner."""
    _, low, _, high = shape.bounds
    for left, right in pairwise(np.unique(shapely.get_coordinates(shape)[:, 0])):
        parts = shapely.get_parts(shape & shapely.box(left, low, right, high))
        yield from (part.bounds for part in parts if part.area)
