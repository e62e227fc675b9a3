"""The drawing of one storey, in metres, sorted as CAD layers are."""

from __future__ import annotations

from collections.abc import Iterator

import shapely
from shapely import Geometry

from framework.layout import grown, polygons
from framework_drawings import _cores
from framework_drawings._dimensions import dimensions
from framework_drawings._furniture import furniture_symbol
from framework_drawings._geometry import Placement, Point
from framework_drawings._labels import Label, fit_label, squeezed_label
from framework_drawings._marks import FINE, HATCH, INK, PAPER, SOLID, Mark, Pen, Shape, Symbol, Text
from framework_drawings._neighbours import party_wall_marks
from framework_drawings._openings import entrance_marks, opening_symbol
from framework_drawings._spaces import Space
from framework_drawings._storey import BuiltStorey
from framework_drawings._units import Units
from framework_drawings._zones import Palette, legend

_FILLS = {
    use: colour
    for uses, colour in {
        "living dining reception": "#faf1e0",
        "bedroom": "#f1ebf3",
        "kitchen": "#f9eadf",
        "bathroom toilet laundry": "#e3eff4",
        "office classroom": "#ecf1e6",
        "meeting": "#e8ecf6",
        "clinical": "#e2f1ed",
        "staff": "#f7f3dc",
        "storage": "#efece6",
        "garage plant": "#e8e7e4",
        "stair lift shaft": "#e9eaec",
        "corridor hall": "#fcfcfa",
        "courtyard balcony": "#e2eed9",
    }.items()
    for use in uses.split()
}
_AT_A_WALL = 0.24  # metres
_UNDER_DIMENSIONS = 3.0  # millimetres
_OTHER_FILL = "#f5f3ee"
_RAILING = Pen(INK, 0.18, PAPER)


def fill_of(space: Space, colours: Palette | None = None) -> str:
    """Where a storey has zones, colour stands for those and not for what a room is."""
    if space.kind == "fixed":
        return _FILLS["shaft"]
    if colours and space.zone:
        is_light = space.use in ("corridor", "hall", "balcony")
        return colours[space.zone].corridor if is_light else colours[space.zone].room
    if colours and space.use not in ("corridor", "hall", "courtyard", "stair", "lift", "shaft"):
        return _OTHER_FILL
    return _FILLS.get(space.use, _OTHER_FILL)


class FloorDrawing:
    """`mm` is one millimetre of paper. `doors` are those of every storey, which stairs face."""

    def __init__(
        self, storey: BuiltStorey, units: Units, mm: float, doors: list[Point], colours: Palette
    ) -> None:
        self.storey = storey
        self.colours = colours
        by_size = sorted(storey.spaces, key=lambda space: (space.kind == "room", space.shape.area))
        self._zone_label_rooms = {space.zone: space for space in by_size}
        """The room of each zone whose label names the zone."""
        self._zones_with_a_hall = {space.zone for space in storey.spaces if space.use == "hall"} - {
            None
        }
        """The zones that have a hall. Its label serves for their corridors too."""
        self._units = units
        self._mm = mm
        self._all_doors = shapely.points(doors) if doors else []
        self.doors = [
            opening_symbol(o) for o in storey.openings if o.kind not in ("window", "passage")
        ]
        self.windows = [opening_symbol(o) for o in storey.openings if o.kind == "window"]
        self.furniture = [furniture_symbol(item) for item in storey.furniture]
        self.entrances = [
            mark
            for door in storey.openings
            if door.kind in ("entrance", "exit")
            for mark in entrance_marks(door, -1 if storey.is_inside(door) else 1, mm)
        ]
        self.party_walls = list(party_wall_marks(storey, mm))
        self.railings = [Shape(rail, _RAILING) for rail in polygons(storey.railings)]
        self.linework: list[Shape] = []
        self.masks: list[Shape] = []
        """Patches of floor over the furniture, where a label had nowhere else to go."""
        self.labels: list[Text] = []

        swings = [shapely.union_all(_geometries(door)) for door in self.doors]
        self._swings = shapely.STRtree(swings)
        self._furniture = shapely.STRtree([item.shape for item in storey.furniture])
        for space in storey.spaces:
            if space not in storey.columns:
                self._annotate(space)
        marked = [shapely.Point(m.at).buffer(2 * mm) for m in self.entrances if isinstance(m, Text)]
        marked += [mark.geometry for mark in self.party_walls if isinstance(mark, Shape)]
        drawn = shapely.GeometryCollection([grown(storey.outline, storey.outer / 2), *marked])
        self.dimensions = list(dimensions(storey, drawn, units, mm))
        left, bottom, right, _ = drawn.bounds
        foot = min(bottom, *(dimension.line.bounds[1] for dimension in self.dimensions))
        corner = (left, foot - _UNDER_DIMENSIONS * mm)
        self.legend = list(legend(storey, colours, units, corner, right - left, mm))

    def marks(self) -> Iterator[Mark]:
        """Everything, from the floor upwards."""
        for space in sorted(self.storey.spaces, key=lambda space: space.kind != "corridor"):
            room = (self.storey.number, space.name) if space.kind == "room" else None
            yield Shape(space.shape, Pen(fill=fill_of(space, self.colours)), room)
        yield from self.linework
        yield from (mark for symbol in self.furniture for mark in symbol.marks())
        yield from self.masks
        yield from self.party_walls
        yield from self.railings
        yield Shape(self.storey.walls, SOLID)
        yield from (mark for symbol in self.doors + self.windows for mark in symbol.marks())
        yield from self.entrances
        yield from self.labels
        yield from (mark for dimension in self.dimensions for mark in dimension.marks(self._mm))
        yield from self.legend

    def _annotate(self, space: Space) -> None:
        floor = self.storey.clear(space)
        if floor.is_empty:
            floor = space.shape
        lines = self._linework(space, floor)
        treads = lines.convex_hull if space.use == "stair" else shapely.Polygon()
        if label := self._label(space, floor, treads):
            self.labels += label.lines
            lines -= label.box
        if not lines.is_empty:
            swept = shapely.union_all(shapely.convex_hull(_near(self._swings, floor)))
            is_hatched = space.kind == "fixed" and space.use not in ("stair", "lift")
            self.linework.append(Shape(lines - swept, HATCH if is_hatched else FINE))

    def _linework(self, space: Space, floor: Geometry) -> Geometry:
        if space.use == "stair":
            doors = [d.coords[0] for d in self._all_doors if space.shape.distance(d) < _AT_A_WALL]
            return _cores.stair(floor, doors)
        if space.use == "lift":
            return _cores.lift(floor)
        if space.kind == "fixed":
            return _cores.hatching(floor, 1.6 * self._mm)
        return _cores.cross(floor) if space.use == "shaft" else shapely.LineString()

    def _label(self, space: Space, floor: Geometry, treads: Geometry) -> Label | None:
        if space.kind == "corridor" and space.zone in self._zones_with_a_hall:
            return None
        # A full-sized label would hide the cross of a lift or a shaft.
        mm = self._mm * (0.65 if space.use in ("lift", "shaft") else 1)
        is_room = space.kind == "room"
        swings = shapely.buffer(_near(self._swings, floor), 0.2 * mm, quad_segs=1)
        # A room's label may have to stand within the arc of its door.
        walkable = floor - shapely.union_all(swings if is_room else shapely.convex_hull(swings))
        free = walkable - shapely.union_all([treads, *_near(self._furniture, floor)])
        details = self._details(space, floor) if is_room else ()
        name, angle = self._short_name(space), space.angle
        if label := fit_label(name, details, floor, free, mm, angle, is_room=is_room):
            return label
        if not is_room:
            return None
        label = fit_label(name, (), floor, walkable, 0.7 * mm, angle, is_room=True)
        label = label or squeezed_label(name, max(polygons(floor), key=shapely.area), mm, angle)
        if len(_near(self._furniture, label.box)):
            self.masks.append(Shape(label.box, Pen(fill=fill_of(space, self.colours))))
        return label

    def _short_name(self, space: Space) -> str:
        """A room's id, less the zone's id that it may start with."""
        wanted = self.storey.layout.blueprint.wanted.get(space.name)
        short = space.name.removeprefix(f"{space.zone} ")
        return short if wanted and short.startswith(wanted.name) else space.name

    def _details(self, space: Space, floor: Geometry) -> tuple[str, ...]:
        units = self._units
        shape = Placement(angle=-space.angle).shape(floor if self.storey.is_clear else space.shape)
        left, bottom, right, top = shape.bounds
        if self.storey.is_clear:  # no chain has to add up, so each size is rounded on its own
            left, bottom, right, top = 0, 0, right - left, top - bottom
        size = f"{units.span(left, right)} × {units.span(bottom, top)}"
        is_rectangle = shape.area > 0.985 * shape.envelope.area
        zone = (space.zone,) if space.zone and self._zone_label_rooms[space.zone] is space else ()
        return size if is_rectangle else f"{size} max", units.area(shape.area), *zone


def _geometries(symbol: Symbol) -> list[Geometry]:
    return [shape.geometry for shape in symbol.marks()]


def _near(tree: shapely.STRtree, shape: Geometry) -> list[Geometry]:
    return list(tree.geometries[sorted(tree.query(shape, predicate="intersects"))])
