"""The parts that a storey's floor is divided into, in the coordinates of drawings."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Literal, NamedTuple

import shapely
from shapely import Geometry, Polygon

from framework.layout import CORRIDOR, COURTYARD, Layout, grown, polygons
from framework_drawings._geometry import SEAM, Placement


class Space(NamedTuple):
    kind: Literal["room", "corridor", "fixed", "courtyard"]
    name: str
    """For a room, its id."""
    use: str
    shape: Polygon
    zone: str | None = None
    angle: float = 0.0
    """The degrees, up to 45 either way, by which its wing is turned."""

    @property
    def is_balcony(self) -> bool:
        return self.kind == "room" and self.use == "balcony"


def spaces_of(layout: Layout, inward: Placement) -> list[Space]:
    """Rooms, each connected stretch of corridor, fixed structures and courtyards."""

    def local(shape: Geometry) -> list[Polygon]:
        parts = polygons(shapely.make_valid(inward.shape(shape)))
        return [part.simplify(SEAM / 20) for part in parts]

    def angle(room_id: str) -> float:
        return round(45 - (45 - math.degrees(layout.axis(room_id)) - inward.angle) % 90, 4) + 0.0

    blueprint = layout.blueprint
    rooms = [
        Space("room", key, room.use, max(parts, key=shapely.area), room.zone, angle(key))
        for key, room in blueprint.wanted.items()
        if (parts := local(layout.rooms.get(key, Polygon())))
    ]
    pieces: defaultdict[str | None, list[Polygon]] = defaultdict(list)
    for zone, corridor in zip(layout.corridor_zones, layout.corridors, strict=True):
        pieces[zone] += local(corridor)
    others = [
        Space("corridor", "Hall" if zone else "Corridor", CORRIDOR, way, zone)
        for zone, own in pieces.items()
        for way in polygons(merged(own))
    ]
    others += [
        Space("fixed", item.name, item.use, part)
        for item in blueprint.fixed
        for part in local(item.shape & blueprint.outline)
    ]
    holes = map(Polygon, inward.shape(blueprint.outline).interiors)
    others += [Space("courtyard", "Courtyard", COURTYARD, hole) for hole in holes]
    return [*rooms, *_squared(others, wing_angles(rooms))]


def merged(shapes: list[Polygon]) -> Geometry:
    """The union of `shapes`, with no crack where they meet."""
    whole = shapely.union_all([Polygon(), *(grown(shape, SEAM) for shape in shapes)])
    return grown(whole, -SEAM).simplify(SEAM / 4)


def wing_angles(spaces: list[Space]) -> list[float]:
    """Each angle that is not the sheet's own, once."""
    return list({round(s.angle) % 90: s.angle for s in spaces if round(s.angle)}.values())


def _squared(spaces: list[Space], wings: list[float]) -> Iterator[Space]:
    for space in spaces:
        boxes = {a: Placement(angle=-a).shape(space.shape).envelope.area for a in (0.0, *wings)}
        yield space._replace(angle=min(boxes, key=boxes.__getitem__))
