"""The lengths in a plan that fitting must keep, or would like to close."""

from __future__ import annotations

import numpy as np
import shapely

from framework.layout import TOLERANCE
from framework_walls._mesh import Mesh, dot
from framework_walls._program import Array, Expressions, Indices

_FACING = -0.5  # the cosine between two edges that look at each other


def contact_lengths(mesh: Mesh) -> Expressions:
    """While none of these is negative, every space keeps its neighbours, in their order."""
    edge, _, first, last = mesh.contacts
    return mesh.between(first, last, mesh.along[edge])


def clear_widths(mesh: Mesh, within: Array) -> tuple[Expressions, Indices]:
    """The distances across each space that are `within` its limit, and the space of each."""
    edges = np.flatnonzero(mesh.owner < len(mesh.spaces))
    found, other = mesh.tree.query(
        mesh.tree.geometries[edges], "dwithin", within[mesh.owner[edges]]
    )
    edge = edges[found]
    is_facing = dot(mesh.inward[edge], mesh.inward[other]) < _FACING
    is_facing &= mesh.owner[edge] == mesh.owner[other]
    edge, other = edge[is_facing], other[is_facing]
    edge, corner = np.tile(edge, 2), np.append(other, mesh.next[other])
    chosen = _bounds(mesh, edge, mesh.corner[corner])
    edge, corner = edge[chosen], corner[chosen]

    # Between two parallel walls, every corner gives the same distance, so one is enough.
    is_between_lines = mesh.is_square[edge] & np.tile(mesh.is_square[other], 2)[chosen]
    lines = np.sort([mesh.line[edge], np.tile(mesh.line[other], 2)[chosen]], axis=0)
    keys = np.where(is_between_lines, lines, [-1 - edge, corner])
    once = np.unique(np.vstack([mesh.owner[edge], keys]), axis=1, return_index=True)[1]
    edge, corner = edge[once], corner[once]
    return mesh.between(edge, corner, mesh.inward[edge]), mesh.owner[edge]


def clearances(mesh: Mesh, space: int, unknowns: Indices) -> Expressions:
    """How far a space's walls are from the centre of its largest circle, which `unknowns` shift."""
    centre = shapely.get_coordinates(shapely.maximum_inscribed_circle(mesh.spaces[space], 0.01))[0]
    edges = np.flatnonzero(mesh.owner == space)
    edges = edges[_bounds(mesh, edges, centre)]
    inward = mesh.inward[edges]
    point = Expressions(inward @ centre, np.tile(unknowns, (len(edges), 1)), inward)
    return point.minus(mesh.offsets(edges, inward))


def offsets_apart(mesh: Mesh, largest: float, apart: float) -> Expressions:
    """The offsets up to `largest` between parallel walls whose ends are at most `apart`."""
    edges = np.flatnonzero(mesh.is_square & mesh.is_free[mesh.line])
    found, other = mesh.tree.query(mesh.tree.geometries[edges], "dwithin", apart)
    edge, axis = edges[found], mesh.axis[mesh.line[edges[found]]]
    offset = mesh.corner[other, axis] - mesh.corner[edge, axis]
    is_near = mesh.is_square[other] & (mesh.axis[mesh.line[other]] == axis)
    is_near &= np.abs(offset) <= largest
    first, last = np.where(offset > 0, (edge, other), (other, edge))[:, is_near]

    pairs, once = np.unique(mesh.line[np.array([first, last])], axis=1, return_index=True)
    starts, ends = _extents(mesh)
    # Walls that meet or face each other are measured as contacts and widths.
    once = once[starts[pairs].max(axis=0) - ends[pairs].min(axis=0) > TOLERANCE]
    return mesh.between(first[once], last[once], np.eye(2)[axis[is_near][once]])


def entrance_margins(mesh: Mesh, reach: float) -> Expressions:
    """How far each wall within `reach` of the entrance point runs past it, either way."""
    edge, other, first, last = mesh.contacts
    blueprint = mesh.layout.blueprint
    entrance = blueprint.entrance if blueprint.has_entrance_point else None
    chosen = other[:0]
    if entrance is not None:
        runs = shapely.linestrings(np.stack([mesh.corner[first], mesh.corner[last]], axis=1))
        is_near = shapely.dwithin(runs, shapely.Point(entrance), reach)
        chosen = np.flatnonzero(is_near & (mesh.owner[other] == len(mesh.spaces)))
    away = np.vstack([-mesh.along[edge[chosen]], mesh.along[edge[chosen]]])
    ends = mesh.offsets(np.append(first[chosen], last[chosen]), away)
    return ends._replace(now=ends.now - away @ (entrance or (0, 0)))


def box_sides(mesh: Mesh, spaces: Indices, axis: int) -> Expressions:
    """The extent of each space along an axis."""
    order = np.lexsort((mesh.corner[:, axis], mesh.owner))
    lowest = order[np.searchsorted(mesh.owner, spaces)]
    highest = order[np.searchsorted(mesh.owner, spaces, side="right") - 1]
    return mesh.between(lowest, highest, np.tile(np.eye(2)[axis], (len(spaces), 1)))


def _bounds(mesh: Mesh, edges: Indices, points: Array) -> np.ndarray:
    """Whether a square that grows about each point would strike its edge with a side."""
    relative = points - mesh.corner[edges]
    along, depth = dot(relative, mesh.along[edges]), dot(relative, mesh.inward[edges])
    overshoot = np.maximum(-along, along - mesh.length[edges])
    return (depth > TOLERANCE) & (depth >= overshoot - TOLERANCE)


def _extents(mesh: Mesh) -> tuple[Array, Array]:
    """Where each line starts and ends along its own length."""
    lengthways = 1 - mesh.axis[mesh.line]
    ends = [mesh.corner[c, lengthways] for c in (np.arange(len(mesh.line)), mesh.next)]
    low, high = np.full(mesh.line_count, np.inf), np.full(mesh.line_count, -np.inf)
    np.minimum.at(low, mesh.line, np.minimum(*ends))
    np.maximum.at(high, mesh.line, np.maximum(*ends))
    return low, high
