"""Subtraction leaves slivers and splits rooms. This hands those scraps to their neighbours."""

from __future__ import annotations

from collections.abc import Mapping

import attrs
import numpy as np
import shapely
from shapely import Geometry, Polygon

from framework.layout import Blueprint, Layout, polygons

DECIMALS = 6
GRID = 10.0**-DECIMALS  # overlays snap to it, so that walls meant to coincide do
SLIVER = 0.7  # metres: a part of a room that is narrower is of no use to it


def open_floor(blueprint: Blueprint) -> Geometry:
    """The floor that is neither a fixed structure nor a pinned room."""
    if not blueprint.pinned:
        return blueprint.free
    return blueprint.free.difference(shapely.union_all(list(blueprint.pinned.values())))


def mended(
    layout: Layout, remains: Mapping[str, Geometry], corridor: Geometry, spare: list[Polygon]
) -> Layout:
    """`layout` with `corridor`, and one sound polygon for what `remains` of each room named.

    Each scrap, and each piece of `spare` floor, joins the space with which it shares the most wall.
    A room of which nothing remains is left out.
    """
    bodies: dict[str | None, Geometry] = {None: corridor}
    scraps = list(spare)
    for room_id, shape in remains.items():
        if pieces := polygons(shape):
            narrowest = min(SLIVER, layout.blueprint.wanted[room_id].least_width)
            bodies[room_id], rest = _body_and_scraps(pieces, narrowest)
            scraps += rest
    for scrap, recipient in [(scrap, _recipient(scrap, bodies)) for scrap in scraps]:
        bodies[recipient] = bodies[recipient].union(scrap, grid_size=GRID)
    rooms = {
        room_id: bodies[room_id].simplify(0) if room_id in remains else shape
        for room_id, shape in layout.rooms.items()
        if room_id in bodies or room_id not in remains
    }
    return attrs.evolve(layout, rooms=rooms, corridors=tuple(polygons(bodies[None].simplify(0))))


def _body_and_scraps(pieces: list[Polygon], narrowest: float) -> tuple[Polygon, list[Polygon]]:
    slivers = [box for piece in pieces for box in _slivers(piece, narrowest)]
    if len(pieces) == 1 and not slivers:
        return pieces[0], []
    whole = shapely.MultiPolygon(pieces)
    sound = (
        polygons(whole.difference(shapely.union_all(slivers), grid_size=GRID)) if slivers else []
    )
    body = min(sound or pieces, key=lambda piece: (-round(piece.area, DECIMALS), piece.bounds))
    return body, polygons(whole.difference(body, grid_size=GRID))


def _slivers(piece: Polygon, narrowest: float) -> list[Polygon]:
    """The boxes between walls that face each other, square to the axes, too closely."""
    if shapely.get_num_coordinates(piece) == 5 and np.ptp(piece.exterior.xy, 1).min() > narrowest:
        return []
    rings = [shapely.get_coordinates(r) for r in shapely.get_rings(shapely.orient_polygons(piece))]
    starts = np.concatenate([ring[:-1] for ring in rings])
    ends = np.concatenate([ring[1:] for ring in rings])
    low, high = np.minimum(starts, ends), np.maximum(starts, ends)
    boxes = []
    for across, along, turn in ((0, 1, 1), (1, 0, -1)):
        heading = turn * (ends - starts)[:, along] * (starts[:, across] == ends[:, across])
        for near in np.flatnonzero(heading < 0):
            gaps = low[:, across] - low[near, across]
            for far in np.flatnonzero((heading > 0) & (gaps > 0) & (gaps < narrowest - GRID / 2)):
                first, last = low[near].copy(), high[far].copy()
                first[along] = max(low[near, along], low[far, along])
                last[along] = min(high[near, along], high[far, along])
                if first[along] < last[along]:
                    boxes.append(shapely.box(*first, *last))
    return boxes


def _recipient(scrap: Polygon, bodies: Mapping[str | None, Geometry]) -> str | None:
    """The room that shares the most wall with `scrap`. None, the corridor, wins ties."""
    shapes = np.array(list(bodies.values()))
    shared = np.zeros(len(shapes))
    touching = shapely.intersects(shapes, scrap)
    contacts = shapely.intersection(shapes[touching], scrap.boundary, grid_size=GRID)
    shared[touching] = np.round(shapely.length(contacts), DECIMALS)
    return list(bodies)[int(shared.argmax())]
