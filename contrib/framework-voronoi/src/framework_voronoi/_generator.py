"""Keys place a site for each room; the rest follows from the sites."""

from __future__ import annotations

import attrs
import numpy as np
import shapely
from shapely import Geometry

from framework import option
from framework.layout import Blueprint, KeyedGenerator, Layout

_GRID = 1e-6
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))
_SPREAD = 0.2  # metres by which sites with the same keys are set apart
_SPARE_WIDTH = 0.05
_CORRIDOR = -1


@attrs.frozen
class Voronoi(KeyedGenerator):
    """Rooms as Voronoi cells fitted to their areas, with a corridor along the walls."""

    name = "voronoi"
    unsupported = ("pinned", "dwellings")

    relaxations: int = option(
        2, "Times that each site moves to its cell's centre, to round it.", minimum=1, maximum=50
    )

    def key_count(self, blueprint: Blueprint) -> int:
        return 2 * len(blueprint.wanted) + 1  # x and y for each room, and the entrance

    def decode(self, blueprint: Blueprint, keys: np.ndarray) -> Layout:
        # SciPy and NetworkX load only when it runs, so that listing plugins stays quick.
        from framework_voronoi._cells import fitted
        from framework_voronoi._corridor import corridor

        floor, width = blueprint.free, blueprint.corridor_width + _SPARE_WIDTH
        areas = np.array([room.wanted_area for room in blueprint.wanted.values()])
        gross = areas + 0.75 * width * np.sqrt(areas)  # with what a corridor will take from each
        sites = _sites(np.reshape(keys[:-1], (-1, 2)), floor)
        diagram = fitted(sites, 0 * areas, floor, gross, steps=1)
        for _ in range(self.relaxations):
            sites = _onto(floor, shapely.centroid(diagram.cells), sites)
            diagram = fitted(sites, diagram.weights, floor, gross, steps=2)

        hall = corridor(blueprint, diagram, width, keys[-1])
        # Now that the corridor's course is known, make up to each room what it really takes.
        lost = shapely.area(shapely.intersection(diagram.cells, hall))
        gross = areas / areas.sum() * (floor.area - lost.sum()) + lost
        diagram = fitted(sites, diagram.weights, floor, gross)
        hall = corridor(blueprint, diagram, width, keys[-1])

        faces = _faces(floor, [hall.boundary, *diagram.walls])
        points = shapely.get_coordinates(shapely.point_on_surface(faces))
        owners = np.where(shapely.contains_xy(hall, points), _CORRIDOR, diagram.owners(points))
        _adopt_offcuts(faces, owners)
        rooms = [shapely.union_all(faces[owners == index]) for index in range(len(sites))]
        halls = shapely.get_parts(shapely.union_all(faces[owners == _CORRIDOR]))
        return Layout(blueprint, dict(zip(blueprint.wanted, rooms, strict=True)), tuple(halls))


def _sites(keys: np.ndarray, floor: Geometry) -> np.ndarray:
    """Points on the floor, no two alike."""
    low, high = np.reshape(floor.bounds, (2, 2))
    points = low + keys * (high - low)
    points = _onto(floor.buffer(-_SPREAD) or floor, shapely.points(points), points)
    turns = np.arange(len(keys))
    spiral = np.column_stack([np.cos(turns * _GOLDEN_ANGLE), np.sin(turns * _GOLDEN_ANGLE)])
    return points + spiral * _SPREAD * np.sqrt(turns / len(keys))[:, None]


def _onto(floor: Geometry, points: np.ndarray, fallback: np.ndarray) -> np.ndarray:
    """The nearest place on the floor to each point, and `fallback` for an empty one."""
    ends, index = shapely.get_coordinates(shapely.shortest_line(floor, points), return_index=True)
    nearest = fallback.copy()
    nearest[index[::2]] = ends[::2]
    return nearest


def _faces(floor: Geometry, lines: list[Geometry]) -> np.ndarray:
    """The floor cut along `lines`. Neighbours share their corners exactly, so they join cleanly."""
    linework = shapely.union_all([floor.boundary, *lines], grid_size=_GRID)
    faces = shapely.get_parts(shapely.polygonize([linework]))
    return faces[shapely.contains(floor, shapely.point_on_surface(faces))]


def _adopt_offcuts(faces: np.ndarray, owners: np.ndarray) -> None:
    """A room keeps its largest face. Each other goes to the neighbour with most wall in common."""
    largest_first = np.argsort(-shapely.area(faces), kind="stable")
    is_settled = owners == _CORRIDOR
    is_settled[largest_first[np.unique(owners[largest_first], return_index=True)[1]]] = True
    for index in largest_first[~is_settled[largest_first]]:
        shared = shapely.length(shapely.intersection(faces[index].boundary, faces)) * is_settled
        # A room is preferred, since a corridor has no use for a pocket.
        score = np.where(owners == _CORRIDOR, 1e-3, 1) * shared
        owners[index] = owners[score.argmax()] if score.any() else _CORRIDOR
        is_settled[index] = True
