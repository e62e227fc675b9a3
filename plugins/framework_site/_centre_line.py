"""Finds a wall's centre line from one of its faces. All lengths are in metres."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry, LineString, MultiLineString, Polygon, STRtree

from framework import InputError
from framework.layout import grown, polygons

MAX_THICKNESS = 1.0
_MAX_LAYERED_THICKNESS = 0.65  # past this, a second line inside the face is a worktop
_MIN_THICKNESS = 0.04
_JOG = 0.35  # a step in a facade up to this deep is a sill, a reveal or a pilaster
_SIMPLIFY_TOLERANCE = 0.004
_SPACING = 0.25
_MAX_PROBES = 4000
_BATCH, _MAX_NEIGHBOURS = 100, 2_000_000
_SAMPLES = 9  # points along a line at which a parallel one is looked for
_PARALLEL = np.sin(np.radians(12))


class CentreLine(NamedTuple):
    shape: Polygon
    thickness: float
    """The commonest thickness along the wall. It is 0 for a wall that is drawn as one line."""


def centre_line(
    face: Polygon, walls: Sequence[LineString], *, outwards: bool = False
) -> CentreLine:
    """The middle of the wall behind `face`. A courtyard's wall lies `outwards` of its face."""
    corners = shapely.get_coordinates(shapely.orient_polygons(face).exterior)[:-1]
    edges = np.roll(corners, -1, axis=0) - corners
    lengths = np.hypot(*edges.T)
    corners, edges, lengths = corners[lengths > 0], edges[lengths > 0], lengths[lengths > 0]
    normals = edges[:, ::-1] / lengths[:, None] * ((1, -1) if outwards else (-1, 1))
    counts = np.ceil(lengths / max(_SPACING, face.length / _MAX_PROBES)).astype(int)
    edge_of = np.repeat(np.arange(len(corners)), counts)
    shares = np.concatenate([(np.arange(count) + 0.5) / count for count in counts])
    origins = corners[edge_of] + edges[edge_of] * shares[:, None]
    near, far = _faces(origins, normals[edge_of], walls).T
    is_thick = far - near > _MIN_THICKNESS
    if is_thick.sum() <= np.isfinite(near).sum() / 2:
        return CentreLine(face, 0.0)
    thickness = _commonest((far - near)[is_thick])
    depths = np.full(len(corners), thickness / 2)
    for edge, count in enumerate(counts):
        measured = is_thick & (edge_of == edge)
        if measured.sum() >= max(3, count / 4):
            depths[edge] = _commonest((near + far)[measured] / 2)
    shape = Polygon(_offset(corners, normals, depths))
    if not shape.is_valid:
        evenly = grown(face, thickness / (2 if outwards else -2))
        shape = max(polygons(evenly), key=shapely.area, default=face)
    return CentreLine(straightened(shape), round(thickness, 4))


def straightened(shape: Polygon) -> Polygon:
    """`shape` without the small steps and chamfers of its edge."""
    shape = Polygon(shape.exterior).normalize().simplify(_SIMPLIFY_TOLERANCE)
    kept: set[bytes] = set()
    while True:
        corners = shapely.get_coordinates(shape.exterior)[:-1]
        lengths = np.hypot(*(np.roll(corners, -1, axis=0) - corners).T)
        short = (n for n in np.argsort(lengths, kind="stable") if lengths[n] < _JOG)
        index = next((n for n in short if corners[n].tobytes() not in kept), None)
        if index is None or len(corners) < 5:
            return shapely.orient_polygons(Polygon(corners.round(6) + 0.0))
        simpler = _without_edge(np.roll(corners, 1 - index, axis=0))
        if simpler and simpler.is_valid:
            shape = simpler.simplify(_SIMPLIFY_TOLERANCE)
        else:
            kept.add(corners[index].tobytes())


def is_wall(shape: Geometry) -> bool:
    """Whether it is nowhere wider than a wall."""
    return grown(shape, -MAX_THICKNESS / 2).is_empty


def split_by_pairing(lines: Sequence[LineString]) -> tuple[MultiLineString, MultiLineString]:
    """Split lines into segments with a parallel neighbour, like wall faces, and long lone ones."""
    segments = segments_of(lines)
    segments = segments[(segments[:, 0] != segments[:, 1]).any(axis=1)]
    runs = segments[:, 1] - segments[:, 0]
    lengths = np.hypot(*runs.T)
    along = runs / lengths[:, None]
    long, tree = np.flatnonzero(lengths > MAX_THICKNESS), STRtree(shapely.linestrings(segments))
    hits, seen = np.zeros(len(segments)), 0
    shares = (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    for share, batch in product(shares, np.array_split(long, len(long) // _BATCH + 1)):
        origins = segments[batch, 0] + share * runs[batch]
        across = along[batch, ::-1] * (-1, 1) * _MAX_LAYERED_THICKNESS
        probes = shapely.linestrings(np.stack([origins - across, origins + across], 1))
        probe, met = tree.query(probes, "intersects")
        if (seen := seen + len(met)) > _MAX_NEIGHBOURS:
            raise InputError("its lines lie too close to be walls; move hatching to another layer")
        is_parallel = np.abs(cross(along[batch[probe]], along[met])) < _PARALLEL
        is_apart = np.abs(cross(along[met], origins[probe] - segments[met, 0])) > _MIN_THICKNESS
        hits[batch[np.unique(probe[is_parallel & is_apart])]] += 1
    is_lone = (lengths > MAX_THICKNESS) & (hits < _SAMPLES / 2)
    return MultiLineString(list(segments[~is_lone])), MultiLineString(list(segments[is_lone]))


def segments_of(lines: Sequence[LineString]) -> np.ndarray:
    """With shape (segments, 2 ends, 2 coordinates)."""
    points, line_of = shapely.get_coordinates(lines, return_index=True)
    return np.stack([points[:-1], points[1:]], axis=1)[line_of[:-1] == line_of[1:]]


def _without_edge(corners: np.ndarray) -> Polygon | None:
    """The polygon without its second edge, where the edges beside it can take its place."""
    (a, b, c, d), rest = corners[:4], corners[4:]
    first, last = (b - a) / np.linalg.norm(b - a), (d - c) / np.linalg.norm(d - c)
    if abs(turn := cross(first, last)) > _PARALLEL:
        meeting = b + first * cross(c - b, last) / turn
        is_near = np.linalg.norm(meeting - (b + c) / 2) < _JOG
        return Polygon([a, meeting, d, *rest]) if is_near else None
    is_step = first @ last > 0 and abs(cross(first, c - b)) > 0.5 * np.linalg.norm(c - b)
    if not is_step:
        return None
    if np.linalg.norm(b - a) >= np.linalg.norm(d - c):
        return Polygon([a, a + first * ((d - a) @ first), *rest])
    return Polygon([d + last * ((a - d) @ last), d, *rest])


def _faces(origins: np.ndarray, normals: np.ndarray, walls: Sequence[LineString]) -> np.ndarray:
    """How far along each normal the wall's two faces lie, or NaN where there is no wall."""
    segments = segments_of(walls)
    probes = np.stack([origins - normals * _JOG, origins + normals * (MAX_THICKNESS + _JOG)], 1)
    tree = STRtree(shapely.linestrings(segments))
    probe, met = tree.query(shapely.linestrings(probes), "intersects")
    run = segments[met, 1] - segments[met, 0]
    is_along = np.abs((run * normals[probe]).sum(axis=1)) < _PARALLEL * np.hypot(*run.T)
    probe, met, run = probe[is_along], met[is_along], run[is_along]
    depth = cross(segments[met, 0] - origins[probe], run) / cross(normals[probe], run)
    faces = np.full((len(origins), 2), np.nan)
    hit, starts = np.unique(probe, return_index=True)
    for index, depths in zip(hit, np.split(depth, starts[1:]), strict=False):
        near = depths[np.abs(depths).argmin()]
        if near < _JOG:
            behind = np.sort(depths[depths > near + _MIN_THICKNESS]) - near
            layers = behind[behind <= _MAX_LAYERED_THICKNESS]
            thickness = layers[-1:] if len(layers) else behind[behind <= MAX_THICKNESS][:1]
            faces[index] = near, near + thickness.sum()
    return faces


def _offset(corners: np.ndarray, normals: np.ndarray, depths: np.ndarray) -> np.ndarray:
    """The corners, with each edge moved along its normal by its own depth."""
    before, depths_before = np.roll(normals, 1, axis=0), np.roll(depths, 1)
    turn = cross(before, normals)
    is_corner = np.abs(turn) > 2 * _PARALLEL
    mitres = (depths_before[:, None] * normals - depths[:, None] * before)[:, ::-1] * (1, -1)
    mitres /= np.where(is_corner, turn, 1)[:, None]
    along_a_curve = (before + normals) * (depths_before + depths)[:, None] / 4
    return corners + np.where(is_corner[:, None], mitres, along_a_curve)


def _commonest(values: np.ndarray) -> float:
    centimetres = values.round(2)
    kinds, counts = np.unique(centimetres, return_counts=True)
    return float(np.median(values[centimetres == kinds[counts.argmax()]]))


def cross(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]
