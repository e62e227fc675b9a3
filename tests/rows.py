"""A small hand-made floor, and components simple enough to reason about in the core's tests."""

import attrs
from shapely import box

from framework.layout import (
    Blueprint,
    Boundary,
    Cost,
    Door,
    GenerationStrategy,
    Generator,
    Layout,
    Room,
    Tuner,
)

ROOMS = (Room("Bedroom", 4, 3), Room("Study", 3, 3), Room("Bathroom", 2, 3))
FLAT = Blueprint(name="Flat", boundary=Boundary(9, 4), rooms=ROOMS, entrance=(0, 0.5))


def row(blueprint=FLAT, order=None):
    """The rooms side by side, north of a corridor along the south wall."""
    _, _, length, width = blueprint.outline.bounds
    hall = blueprint.corridor_width
    total = sum(room.wanted_area for room in blueprint.wanted.values())
    rooms, x = {}, 0.0
    for key in order or blueprint.wanted:
        step = length * blueprint.wanted[key].wanted_area / total
        rooms[key] = box(x, hall, x + step, width)
        x += step
    return Layout(blueprint, rooms, [box(0, 0, length, hall)])


def with_doors(layout):
    hall = layout.blueprint.corridor_width
    doors = [Door(("outside", "corridor"), ((0, 0.1), (0, 0.9)))]
    for key, room in layout.rooms.items():
        x = room.bounds[0] + 0.1
        doors.append(Door((key, "corridor"), ((x, hall), (x + 0.8, hall)), "left"))
    return attrs.evolve(layout, doors=doors)


@attrs.frozen
class Rows(Generator):
    name = "rows"
    orders: tuple = (None,)

    def generate(self, blueprint, context):
        return [row(blueprint, order) for order in self.orders]


class RowDoors(Tuner):
    name = "row-doors"

    def tune(self, layout, context):
        return with_doors(layout)


class StudyWest(Cost):
    name = "study-west"

    def terms(self, layout):
        return {"west": layout.rooms["Study"].bounds[0]}


def strategy(**parts):
    usual = {"generators": [Rows()], "tuners": [RowDoors()], "cost": StudyWest()}
    return GenerationStrategy(**usual | parts)
