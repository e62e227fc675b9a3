"""Second-level space boundaries: the faces of each space, and what lies beyond each face.

Spaces reach the centre lines of their walls, so the two sides of a wall share one plane.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry, LineString, Polygon

from framework.layout import polygons, walls
from framework_drawings._geometry import SEAM, Placement, Segment
from framework_drawings._ifc_model import Entity, IfcWriter
from framework_drawings._spaces import Space
from framework_drawings._storey import BuiltStorey

_SMALLEST = 0.001  # square metres


class Upright(NamedTuple):
    """An element that stands on a line of the plan, between two heights."""

    entity: Entity
    line: Segment
    foot: float
    head: float


class LevelElements(NamedTuple):
    """The IFC elements of one level, from which its space boundaries are made."""

    storey: BuiltStorey
    level: int
    height: float
    entities: dict[Space, Entity]
    """The entities of rooms, corridors and fixed structures."""
    walls: Sequence[Upright]
    openings: Sequence[Upright]
    slab: Entity
    wells: Geometry
    """Where the slab is open, and `well` stands for it."""
    well: Entity | None
    roof: Entity | None

    @property
    def occupied(self) -> list[Space]:
        return [space for space in self.entities if space.kind != "fixed"]


def add_boundaries(model: IfcWriter, levels: Sequence[LevelElements]) -> None:
    for below, level, above in zip([None, *levels], levels, [*levels[1:], None], strict=False):
        _add_sides(model, level)
        _add_floors(model, level, below)
        _add_ceilings(model, level, above)


def _add_sides(model: IfcWriter, level: LevelElements) -> None:
    storey = level.storey
    spaces = shapely.STRtree([space.shape for space in storey.spaces])
    panels, openings = _Uprights(level.walls), _Uprights(level.openings)
    for wall in walls(storey.layout):
        start, end = map(storey.inward.point, wall.segment)
        along, length = Placement.along(start, end), math.dist(start, end)
        probes = shapely.points(along.points(np.array([(1, 3), (1, -3)]) * (length / 2, SEAM)))
        left, right = (
            next((storey.spaces[n] for n in sorted(spaces.query(probe, "within"))), None)
            for probe in probes
        )
        if left is right:
            continue
        stretches = list(panels.along(along, length))
        solid = next((s for s in (left, right) if s and s.kind == "fixed"), None)
        if solid and (solid in storey.columns or not stretches):
            stretches = [(level.entities[solid], shapely.box(0, 0, length, level.height))]
        for element, face in stretches:
            parents = _face(model, level, (left, right), element, along, face)
            for filling, hole in openings.along(along, length):
                if (hole := hole & face).area > _SMALLEST:
                    _face(model, level, (left, right), filling, along, hole, parents)


def _face(
    model: IfcWriter,
    level: LevelElements,
    sides: tuple[Space | None, Space | None],
    element: Entity,
    along: Placement,
    face: Polygon,
    parents: Sequence[Entity | None] = (None, None),
) -> list[Entity | None]:
    """The boundary of the space on the left and of that on the right, where there is one."""
    is_outer = any(not side or side.kind == "courtyard" or side.is_balcony for side in sides)
    is_buried = level.level < 0 and None in sides
    beyond = "EXTERNAL_EARTH" if is_buried else "EXTERNAL" if is_outer else "INTERNAL"
    is_solid = any(side and side.kind == "fixed" for side in sides)
    pair: list[Entity | None] = []
    for side, parent, turn in zip(sides, parents, (1, -1), strict=True):
        if not side or side.kind not in ("room", "corridor"):
            pair.append(None)
            continue
        surface = model.upright_surface(
            along._replace(angle=along.angle + 90 - 90 * turn),
            shapely.transform(face, lambda points, turn=turn: points * (turn, 1)),
        )
        pair.append(
            _boundary(model, level.entities[side], element, surface, beyond, parent, is_solid)
        )
    _pair(*pair)
    return pair


def _add_floors(model: IfcWriter, level: LevelElements, below: LevelElements | None) -> None:
    """Each floor, and with it each ceiling that has a space above."""
    lower = below.occupied if below else []
    tree = shapely.STRtree([space.shape for space in lower])
    for space in level.occupied:
        for under in (lower[index] for index in sorted(tree.query(space.shape))):
            assert below
            beyond = "EXTERNAL" if space.is_balcony or under.is_balcony else "INTERNAL"
            for element, part in _on_slab(level, space.shape & under.shape):
                floor, ceiling = model.level_surface(part), model.level_surface(part, below.height)
                _pair(
                    _boundary(model, level.entities[space], element, floor, beyond),
                    _boundary(model, below.entities[under], element, ceiling, beyond),
                )
        covered = below.storey.outline if below else Polygon()
        outdoors = "EXTERNAL" if level.level > 0 else "EXTERNAL_EARTH"
        over_solid = space.shape & _solids(below)
        for shape, beyond in ((space.shape - covered, outdoors), (over_solid, "INTERNAL")):
            for element, part in _on_slab(level, shape):
                surface, entity = model.level_surface(part), level.entities[space]
                _boundary(model, entity, element, surface, beyond, None, beyond == "INTERNAL")


def _add_ceilings(model: IfcWriter, level: LevelElements, above: LevelElements | None) -> None:
    """Add the ceilings that have a roof or a fixed structure above them."""
    covered = above.storey.outline if above else Polygon()
    for space in level.occupied:
        roofed = [] if space.is_balcony else _parts(space.shape - covered)
        ceilings = [(level.roof, part, "EXTERNAL") for part in roofed]
        if above:
            ceilings += [(above.slab, p, "INTERNAL") for p in _parts(space.shape & _solids(above))]
        for element, part, beyond in ceilings:
            surface, entity = model.level_surface(part, level.height), level.entities[space]
            _boundary(model, entity, element, surface, beyond, None, beyond == "INTERNAL")


def _solids(level: LevelElements | None) -> Geometry:
    fixed = [space.shape for space in level.entities if space.kind == "fixed"] if level else []
    return shapely.union_all([Polygon(), *fixed])


def _on_slab(level: LevelElements, shape: Geometry) -> Iterator[tuple[Entity, Polygon]]:
    for part in _parts(shape):
        is_open = level.well and (part & level.wells).area > part.area / 2
        yield level.well if is_open else level.slab, part


def _parts(shape: Geometry) -> list[Polygon]:
    wide = (part.simplify(SEAM / 8) for part in polygons(shape))
    return [part for part in wide if part.area > max(_SMALLEST, SEAM * part.length / 2)]


def _boundary(
    model: IfcWriter,
    space: Entity,
    element: Entity,
    surface: Entity,
    beyond: str,
    parent: Entity | None = None,
    is_solid_beyond: bool = False,
) -> Entity:
    is_virtual = element.is_a("IfcOpeningElement") or element.is_a("IfcVirtualElement")
    return model.rooted(
        "IfcRelSpaceBoundary2ndLevel",
        Name="2ndLevel",
        Description="2b" if is_solid_beyond else "2a",
        RelatingSpace=space,
        RelatedBuildingElement=element,
        ConnectionGeometry=model.add("IfcConnectionSurfaceGeometry", surface),
        PhysicalOrVirtualBoundary="VIRTUAL" if is_virtual else "PHYSICAL",
        InternalOrExternalBoundary=beyond,
        ParentBoundary=parent,
    )


def _pair(first: Entity | None, second: Entity | None) -> None:
    """Link two boundaries one way only, since buildingSMART's rules never return from a loop."""
    if first and second:
        first.CorrespondingBoundary = second


class _Uprights:
    def __init__(self, panels: Sequence[Upright]) -> None:
        self._panels = panels
        self._tree = shapely.STRtree([LineString(panel.line) for panel in panels])

    def along(self, wall: Placement, length: float) -> Iterator[tuple[Entity, Polygon]]:
        """The elements in the line of a wall, each with its share of the wall's elevation."""
        line, back = LineString([wall.origin, wall.point((length, 0))]), wall.inverse()
        for index in sorted(self._tree.query(line, "dwithin", SEAM)):
            entity, ends, foot, head = self._panels[index]
            (first, offset), (last, other) = sorted(back.points(np.array(ends)).tolist())
            first, last = max(first, 0), min(last, length)
            if last - first > SEAM and max(abs(offset), abs(other)) < 5 * SEAM:
                yield entity, shapely.box(first, foot, last, head)
