"""A plan as straight wall lines that can each slide sideways, taking their corners with them.

Every outline is a ring of edges. Edges that continue or face each other make up one line. A corner
is where the lines of its two edges cross, so wherever the lines go, the spaces tile the floor.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import attrs
import numpy as np
import shapely
from shapely import Polygon

from framework.layout import TOLERANCE, Layout, grown, polygons
from framework_walls._program import Array, Expressions, Indices, Mask

_PARALLEL = 0.02  # the sine of the angle between two edges
_GLANCING = 0.25  # below this sine, a small move would shift a corner far along the other wall


class Contacts(NamedTuple):
    """The stretches that two edges share: each runs along `edge`, between two corners."""

    edge: Indices
    other: Indices
    first: Indices
    last: Indices


class Mesh:
    """Arrays have a row for each edge, which is also the row of the corner where it starts.

    The spaces are the rooms, then the connected corridors, then whatever is not floor.
    """

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        zoned = defaultdict(list)
        for dwelling, corridor in zip(layout.corridor_zones, layout.corridors, strict=True):
            zoned[dwelling].append(corridor)
        pieces = [(dwelling, way) for dwelling in zoned for way in _joined(zoned[dwelling])]
        self.spaces: list[Polygon] = [*layout.rooms.values(), *(way for _, way in pieces)]
        self._dwellings = np.array([dwelling for dwelling, _ in pieces], object)
        self._trace_outlines()
        own, other = self._parallel_neighbours()
        self.line_count, self.line = _components(len(self.corner), own, other)
        self.contacts = self._contacts(own, other)
        self.is_free = self._free_lines()

        self.sample: Indices = np.unique(self.line, return_index=True)[1]
        """An edge of each line."""
        self.axis: Indices = np.abs(self.inward[self.sample]).argmax(axis=1)
        """The coordinate in which each line moves, if it is free."""
        self.position: Array = self.corner[self.sample, self.axis]
        self._hinge_corners()

    def offsets(self, corners: Indices, directions: Array) -> Expressions:
        """Where `corners` lie in `directions`, as the lines move."""
        slopes = np.einsum("nc,ncl->nl", directions, self._gains[corners])
        return Expressions(dot(self.corner[corners], directions), self._lines[corners], slopes)

    def between(self, first: Indices, last: Indices, directions: Array) -> Expressions:
        return self.offsets(last, directions).minus(self.offsets(first, directions))

    def areas(self, spaces: Indices) -> Expressions:
        """To first order. The terms are padded with zeros to the most that any space has."""
        edges = np.flatnonzero(np.isin(self.owner, spaces) & self.is_free[self.line])
        row = np.searchsorted(spaces, self.owner[edges])
        term = np.arange(len(edges)) - np.searchsorted(row, row)
        shape = len(spaces), term.max(initial=0) + 1
        lines, slopes = np.zeros(shape, np.intp), np.zeros(shape)
        lines[row, term] = self.line[edges]
        slopes[row, term] = -self.length[edges] * self.inward[edges, self.axis[self.line[edges]]]
        return Expressions(shapely.area(np.array(self.spaces)[spaces]), lines, slopes)

    def moved(self, moves: Array) -> Layout | None:
        """The layout with its lines moved, or None if that tears a room apart."""
        shifts = np.einsum("ncl,nl->nc", self._gains, moves[self._lines] + self._misalignments)
        on_floor = self.owner < len(self.spaces)
        corners = np.round(self.corner + shifts, 9)[on_floor] + 0.0
        rings = shapely.linearrings(corners, indices=self._ring[on_floor])
        shapes = shapely.polygons(rings, indices=self._ring_owner[: len(rings)])
        # A jog or a sliver that was closed leaves repeated corners, or edges that fold back.
        folded = ~shapely.is_valid(shapes)
        shapes[folded] = shapely.make_valid(
            shapes[folded], method="structure", keep_collapsed=False
        )
        shapes = shapely.simplify(shapes, 1e-6)
        layout, count = self.layout, len(self.layout.rooms)
        rooms = dict(zip(layout.rooms, shapes[:count], strict=True))
        if not all(isinstance(shape, Polygon) and shape.area for shape in rooms.values()):
            return None
        rooms |= {room_id: layout.rooms[room_id] for room_id in layout.blueprint.pinned}
        corridors = tuple(part for part in shapely.get_parts(shapes[count:]) if part.area)
        halls = {
            dwelling: shapely.union_all(shapes[count:][self._dwellings == dwelling])
            for dwelling in filter(None, dict.fromkeys(self._dwellings))
        }
        return attrs.evolve(layout, rooms=rooms, corridors=corridors, halls=halls)

    def _trace_outlines(self) -> None:
        floor = shapely.orient_polygons(shapely.simplify(self.spaces, TOLERANCE / 4))
        free = shapely.get_parts(self.layout.blueprint.free.simplify(TOLERANCE / 4))
        beyond = shapely.orient_polygons(free, exterior_cw=True)
        rings, self._ring_owner = shapely.get_rings(np.append(floor, beyond), return_index=True)
        points, ring = shapely.get_coordinates(rings, return_index=True)
        is_edge = (ring[:-1] == ring[1:]) & (points[:-1] != points[1:]).any(axis=1)
        self.corner: Array = points[:-1][is_edge]
        self._ring = ring[:-1][is_edge]
        self.owner: Indices = np.minimum(self._ring_owner[self._ring], len(self.spaces))

        edges = np.arange(len(self.corner))
        closes_ring = np.append(self._ring[1:] != self._ring[:-1], True)
        self.next: Indices = np.where(
            closes_ring, np.searchsorted(self._ring, self._ring), edges + 1
        )
        self.previous: Indices = np.argsort(self.next)
        self._run = self.corner[self.next] - self.corner
        self.length: Array = np.hypot(*self._run.T)
        self.along: Array = self._run / self.length[:, None]
        self.inward: Array = self.along[:, ::-1] * (-1, 1)
        self.is_square: Mask = np.abs(self._run).min(axis=1) <= np.minimum(
            TOLERANCE, _PARALLEL * self.length
        )
        self.tree = shapely.STRtree(
            shapely.linestrings(np.stack([self.corner, self.corner[self.next]], axis=1))
        )

    def _parallel_neighbours(self) -> tuple[Indices, Indices]:
        own, other = self.tree.query(self.tree.geometries, "dwithin", TOLERANCE)
        chosen = (own < other) & self._are_parallel(own, other)
        order = np.lexsort((other[chosen], own[chosen]))
        return own[chosen][order], other[chosen][order]

    def _contacts(self, own: Indices, other: Indices) -> Contacts:
        along = self.along[own]
        starts, ends = (own, self.next[other]), (self.next[own], other)
        start_at, end_at = ([dot(self.corner[c], along) for c in two] for two in (starts, ends))
        first = np.where(start_at[0] >= start_at[1], *starts)
        last = np.where(end_at[0] <= end_at[1], *ends)
        overlap = np.minimum(*end_at) - np.maximum(*start_at)
        is_shared = (dot(along, self.along[other]) < 0) & (overlap > TOLERANCE / 2)
        return Contacts(*(part[is_shared] for part in (own, other, first, last)))

    def _free_lines(self) -> Mask:
        """Which lines may move.

        The outline, structures, pinned rooms and odd geometry hold others.
        """
        edge, other, first, last = self.contacts
        pinned = self.layout.blueprint.pinned
        is_pinned = [*(key in pinned for key in self.layout.rooms)]
        is_pinned += [False] * (len(self.spaces) - len(is_pinned)) + [True]
        held = np.array(is_pinned)[self.owner] | ~self.is_square

        # Where the spaces do not tile, there is no telling what a move would do.
        shared = np.tile(dot(self.corner[last] - self.corner[first], self.along[edge]), 2)
        faced = np.bincount(np.append(edge, other), shared, len(held))
        held |= np.abs(faced - self.length) > 5 * TOLERANCE

        glancing = np.abs(dot(self.along, self.inward[self.next])) < _GLANCING
        held |= glancing | glancing[self.previous]

        # Three directions can meet in one point only for as long as none of them moves.
        for a, b in ((edge, other), (other, edge)):
            meet = np.hypot(*(self.corner[a] - self.corner[self.next[b]]).T) <= TOLERANCE
            before, after = self.previous[a], self.next[b]
            fan = meet & ~self._are_parallel(before, after)
            held[np.concatenate([a[fan], before[fan], after[fan]])] = True
        return np.bincount(self.line, held) == 0

    def _hinge_corners(self) -> None:
        """Work out how each corner follows the lines of its two edges."""
        edges = np.stack([self.previous, np.arange(len(self.corner))], axis=1)
        self._lines = self.line[edges]
        is_free, axes = self.is_free[self._lines], self.axis[self._lines]
        normals = np.where(is_free[..., None], np.eye(2)[axes], self.inward[edges])
        normals[~is_free.any(axis=1)] = np.eye(2)
        self._gains = np.linalg.inv(normals) * is_free[:, None, :]
        coordinates = np.take_along_axis(self.corner, axes, axis=1)
        self._misalignments = self.position[self._lines] - coordinates

    def _are_parallel(self, edges: Indices, others: Indices) -> Mask:
        return np.abs(dot(self.along[edges], self.inward[others])) < _PARALLEL


def dot(vectors: Array, others: Array) -> Array:
    return (vectors * others).sum(axis=-1)


def _components(count: int, first: Indices, second: Indices) -> tuple[int, Indices]:
    """How many groups these pairs join `count` items into, and the group of each item."""
    import networkx as nx

    graph = nx.empty_graph(count)
    graph.add_edges_from(zip(first.tolist(), second.tolist(), strict=True))
    groups, labels = sorted(nx.connected_components(graph), key=min), np.empty(count, np.intp)
    for label, members in enumerate(groups):
        labels[list(members)] = label
    return len(groups), labels


def _joined(corridors: list[Polygon]) -> list[Polygon]:
    """Merge the pieces of corridor that touch, since no wall stands between them."""
    if len(corridors) < 2:
        return corridors
    return polygons(grown(shapely.union_all(grown(corridors, TOLERANCE / 2)), -TOLERANCE / 2))
