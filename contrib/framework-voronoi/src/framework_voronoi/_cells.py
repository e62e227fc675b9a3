"""Power diagrams: Voronoi diagrams in which a weight for each site moves its walls in or out."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import ConvexHull
from shapely import Geometry

Array = NDArray[np.float64]

_GHOSTS = np.array([(-1, -1), (1, -1.1), (1.1, 1), (-1, 1.2)])
_AREA_TOLERANCE = 0.01
_HALVINGS = 6


class Diagram(NamedTuple):
    sites: Array
    weights: Array
    cells: NDArray[np.object_]
    """Each site's part of the floor."""
    pairs: NDArray[np.intp]
    """The edges of the weighted Delaunay triangulation: the sites whose cells meet."""
    walls: NDArray[np.object_]
    """The line between each pair, which may run on beyond the floor."""

    def owners(self, points: Array) -> NDArray[np.intp]:
        """The cell that each point lies in."""
        return (np.square(points[:, None] - self.sites).sum(axis=2) - self.weights).argmin(axis=1)


def power_diagram(sites: Array, weights: Array, floor: Geometry) -> Diagram:
    """Lift the sites onto a paraboloid: the underside of their hull is the triangulation."""
    low, high = np.reshape(floor.bounds, (2, 2))
    # Four distant sites close every real cell, and own none of the floor.
    points = np.vstack([sites, (low + high) / 2 + 10 * (high - low).max() * _GHOSTS])
    heights = np.square(points).sum(axis=1) - np.pad(weights, (0, len(_GHOSTS)))
    hull = ConvexHull(np.column_stack([points, heights]))
    underside = np.flatnonzero(hull.equations[:, 2] < -1e-12)
    corners = np.zeros((len(hull.simplices), 2))
    corners[underside] = -hull.equations[underside, :2] / (2 * hull.equations[underside, 2:3])

    triangles = hull.simplices[underside]
    around = [underside[(triangles == site).any(axis=1)] for site in range(len(sites))]
    cells = shapely.convex_hull([shapely.multipoints(corners[facets]) for facets in around])

    # A wall joins the corners of the two triangles that share a Delaunay edge.
    own, other = np.repeat(underside, 3), hull.neighbors[underside].ravel()
    pairs = triangles[:, [(1, 2), (0, 2), (0, 1)]].reshape(-1, 2)
    is_wall = (own < other) & (pairs < len(sites)).all(axis=1)
    walls = shapely.linestrings(np.stack([corners[own], corners[other]], axis=1)[is_wall])
    return Diagram(sites, weights, shapely.intersection(cells, floor), pairs[is_wall], walls)


def fitted(sites: Array, weights: Array, floor: Geometry, areas: Array, steps: int = 10) -> Diagram:
    """From these weights on, Newton's method finds those that give each cell its share of floor."""
    wanted, diagram = areas / areas.sum() * floor.area, power_diagram(sites, weights, floor)
    if not shapely.area(diagram.cells).all():
        diagram = power_diagram(sites, 0 * weights, floor)
    for _ in range(steps):
        missing = wanted - shapely.area(diagram.cells)
        if np.abs(missing / wanted).max() < _AREA_TOLERANCE:
            break
        step = np.linalg.lstsq(_area_slopes(diagram, floor), missing, rcond=1e-6)[0]
        # A full step may swallow a small cell, which no later step could bring back.
        for size in 0.5 ** np.arange(_HALVINGS):
            trial = power_diagram(sites, diagram.weights + size * step, floor)
            got = shapely.area(trial.cells)
            if got.all() and np.linalg.norm(wanted - got) < np.linalg.norm(missing):
                diagram = trial
                break
        else:
            break
    return diagram


def _area_slopes(diagram: Diagram, floor: Geometry) -> Array:
    """How each cell's area changes with each weight: a Laplacian of the Delaunay graph."""
    first, second = diagram.pairs.T
    distances = np.linalg.norm(diagram.sites[first] - diagram.sites[second], axis=1)
    shifts = np.zeros((len(diagram.sites),) * 2)
    shifts[first, second] = (
        shapely.length(shapely.intersection(diagram.walls, floor)) / distances / 2
    )
    shifts += shifts.T
    return np.diag(shifts.sum(axis=1)) - shifts
