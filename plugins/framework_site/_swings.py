"""Replaces door swings by lines across their doorways. All lengths are in metres."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString, STRtree

_LEAF_WIDTHS = (0.45, 1.5)
_AJAR, _OPEN, _WIDE_OPEN = map(math.radians, (12, 55, 125))
_HINGE_TOLERANCE = 0.12
_MIN_CHORD, _MAX_CHORD = 0.06, 0.4
_MAX_CURVE_RATIO = 1.1  # the length of a piece of a swing, over the distance between its ends
_ROUNDNESS = 0.03


class _Swing(NamedTuple):
    radii: list[LineString]
    """From the hinge to each end of the arc. The leaf lies along one, and shuts along the other."""
    has_leaf: bool

    @property
    def is_ajar(self) -> bool:
        first, last = self.radii[0], self.radii[-1]
        return math.dist(first.coords[1], last.coords[1]) < 2 * first.length * math.sin(_OPEN / 2)


def with_doors_shut(
    lines: list[LineString], *, are_doors: bool
) -> tuple[list[LineString], list[LineString]]:
    """`lines` less the arcs and leaves of doors, and a line across each doorway.

    Unless they `are_doors`, an arc with no leaf is a rounded corner.
    """
    tree, swung, doorways = STRtree(lines), set[int](), []
    # An export may have cut an arc into its chords, or into shorter curves.
    chords = shapely.MultiLineString(list(filter(_is_chord, lines)))
    for line in [*lines, *shapely.get_parts(shapely.line_merge(chords))]:
        if not (swing := _swing(shapely.get_coordinates(line))):
            continue
        leaves = [_leaf(radius, tree) for radius in swing.radii]
        if swing.has_leaf or any(leaves) or (are_doors and not swing.is_ajar):
            swung.update(tree.query(line, "covers"), *leaves)
            bare = [radius for radius, leaf in zip(swing.radii, leaves, strict=True) if not leaf]
            doorways += bare or swing.radii
    return [line for index, line in enumerate(lines) if index not in swung], doorways


def _is_chord(line: LineString) -> bool:
    first, *between, last = line.coords
    is_curved = between and line.length < _MAX_CURVE_RATIO * math.dist(first, last)
    return _MIN_CHORD < line.length < (_LEAF_WIDTHS[1] if is_curved else _MAX_CHORD)


def _leaf(radius: LineString, tree: STRtree) -> list[int]:
    along = tree.query(radius.buffer(_HINGE_TOLERANCE), "contains")
    return [index for index in along if tree.geometries[index].length > radius.length / 2]


def _swing(points: np.ndarray) -> _Swing | None:
    """The swing that `points` draw, alone or with a leaf at either end."""
    if (hinge := _hinge(points)) is not None:
        return _Swing([LineString([hinge, points[end]]) for end in (0, -1)], False)
    for tip, arc in ((points[0], points[1:]), (points[-1], points[-2::-1])):
        if (hinge := _hinge(arc)) is not None and math.dist(tip, hinge) < _HINGE_TOLERANCE:
            return _Swing([LineString([hinge, arc[-1]])], True)
    return None


def _hinge(arc: np.ndarray) -> np.ndarray | None:
    if len(arc) < 4 or math.dist(arc[0], arc[-1]) > 2 * _LEAF_WIDTHS[1]:
        return None
    offsets = arc - arc[0]
    centre = np.linalg.lstsq(2 * offsets, (offsets**2).sum(axis=1))[0]
    radius = math.hypot(*centre)
    if not _LEAF_WIDTHS[0] <= radius <= _LEAF_WIDTHS[1]:
        return None
    steps = np.hypot(*np.diff(arc, axis=0).T)
    is_round = np.abs(np.hypot(*(offsets - centre).T) - radius).max() < _ROUNDNESS * radius
    is_swing = _AJAR <= steps.sum() / radius <= _WIDE_OPEN and steps.max() < 0.6 * radius
    return arc[0] + centre if is_round and is_swing else None
