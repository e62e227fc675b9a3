"""A house with one of everything, which can be drawn in either unit, turned and moved."""

import attrs
import pytest
import shapely
from shapely import LineString, Point, Polygon, affinity, box

from drawn import drawn
from framework.layout import (
    Blueprint,
    Boundary,
    Door,
    Floor,
    Furniture,
    Habit,
    Layout,
    Plan,
    Result,
    Room,
    Step,
    Structure,
    Walls,
    Window,
    Zone,
)
from framework.layout._storeys import storey

FOOT = 0.3048
ODD_NAME = '会议室 <b>&"$x^2$'
CODED_NAME = r"Кабинет 50%%d \U+0041"
COURTYARD = box(2, 9.5, 4, 11)
OUTLINE = Polygon([(0, 0), (16, 0), (16, 9), (14, 12), (0, 12)])
FIXED = [
    ("Column", box(2.8, 2.3, 3.2, 2.7)),
    ("Column", box(3.8, 6.8, 4.2, 7.2)),
    ("Service core", box(9.6, 8.5, 13.5, 12)),
]
ROOMS = {
    "Living Room": box(0, 0, 6, 5) - FIXED[0][1],
    "Kitchen": box(0, 5, 4, 9) - FIXED[1][1],
    "Bedroom": box(8, 0, 12, 5),
    ODD_NAME: box(12, 0, 16, 5),
    "Bathroom": box(4, 6.5, 7, 9) - FIXED[1][1],
    "Stair": box(7, 6.5, 9.6, 11),
    "Lift": box(9.6, 6.5, 11.6, 8.5),
    "Shaft": box(7, 11, 9.6, 12),
    "Study": box(13.5, 5, 16, 12) & OUTLINE,
    CODED_NAME: box(0, 9, 7, 12) - COURTYARD,
}
CORRIDORS = [box(6, 0, 8, 5), box(4, 5, 13.5, 6.5), box(11.6, 6.5, 13.5, 8.5)]
DOORS = [
    (("outside", "corridor"), [(6.2, 0), (7.8, 0)], "left"),
    (("Living Room", "corridor"), [(6, 1), (6, 4)], None),
    (("Living Room", "Kitchen"), [(0, 5), (4, 5)], None),
    (("Bedroom", "corridor"), [(8.2, 5), (9.1, 5)], "right"),
    ((ODD_NAME, "corridor"), [(13.3, 5), (12.4, 5)], "left"),
    (("Bathroom", "corridor"), [(6.8, 6.5), (6, 6.5)], "right"),
    (("Stair", "corridor"), [(7.2, 6.5), (8.1, 6.5)], "left"),
    (("Study", "corridor"), [(13.5, 5.2), (13.5, 6.1)], "right"),
]
WINDOWS = [
    ("Living Room", [(1, 0), (5, 0)]),
    ("Study", [(15.6, 9.6), (14.4, 11.4)]),
    (CODED_NAME, [(2.4, 11), (3.6, 11)]),
]
FURNITURE = [
    ("Living Room", "sofa", (1.6, 0.6), 2.2, 0.9, 0),
    ("Living Room", "grand/piano", (5, 0.6), 1.4, 0.6, 0),
    ("Bedroom", "bed", (10, 2.4), 1.6, 2, 90),
    ("Bathroom", "bath", (5, 8.55), 1.7, 0.75, 180),
    ("Bathroom", "toilet", (4.5, 6.9), 0.4, 0.7, 0),
]


def _house(units="m", angle=0, origin=(0, 0)):
    metre = 1 / FOOT if units == "ft" else 1

    def placed(shape):
        scaled = shapely.transform(shape, lambda points: points * metre)
        return affinity.translate(affinity.rotate(scaled, angle, (0, 0)), *origin)

    def ring(shape):
        return tuple(placed(shape).exterior.coords[:-1])

    def segment(points):
        return tuple(placed(LineString(points)).coords)

    blueprint = Blueprint(
        name="Tom & <Jerry>",
        units=units,
        boundary=Boundary(polygon=ring(OUTLINE), holes=(ring(COURTYARD),)),
        entrance=placed(Point(7, 0)).coords[0],
        rooms=[Room(name, area=placed(shape).area) for name, shape in ROOMS.items()],
        fixed=[Structure(name, ring(shape)) for name, shape in FIXED],
    )
    layout = Layout(
        blueprint,
        {name: placed(shape) for name, shape in ROOMS.items()},
        [placed(shape) for shape in CORRIDORS],
        [Door(between, segment(points), swing) for between, points, swing in DOORS],
        [Window(room, segment(points)) for room, points in WINDOWS],
        [
            Furniture(room, kind, placed(Point(at)).coords[0], w * metre, d * metre, turn + angle)
            for room, kind, at, w, d, turn in FURNITURE
        ],
    )
    return Result(blueprint, (Plan((layout,), {"size": 1.5}),), 7, (Step(3, 4), Step(1.5, 3)))


@pytest.fixture(scope="session")
def house():
    return _house()


@pytest.fixture(scope="session")
def surveyed_house():
    """In feet, turned off the axes, and as far from the origin as a state's grid puts it."""
    return _house("ft", 25, (2_500_000, 7_400_000))


@pytest.fixture(scope="session", params=["house", "surveyed_house"])
def any_house(request):
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="session")
def tower(house):
    """Two storeys of the house, and two plans."""
    ground = house.plans[0].floors[0]
    floors = [Floor(house.blueprint.rooms, name=name) for name in ("Street", "Attic")]
    layouts = tuple(
        attrs.evolve(ground, blueprint=attrs.evolve(ground.blueprint, name=floor.name))
        for floor in floors
    )
    building = attrs.evolve(house.blueprint, rooms=(), floors=floors)
    return Result(building, (Plan(layouts, {"size": 1}), Plan(layouts, {"size": 2})))


@pytest.fixture(scope="session")
def terrace():
    """A house between party walls, measured clear, with a hall, a garage and two balconies."""
    living = box(0, 5.5, 7, 10) | box(0, 3.5, 3.5, 5.5)
    layout = drawn(
        {
            "Study": [(0, 0, 3.5, 3.5), {"length": None, "width": None, "min_area": 12}],
            "Hall": [(3.5, 0, 5.5, 4), {"facing": "north"}],
            "Garage": box(5.5, 0, 11, 4) | box(7, 4, 11, 5.5),
            "Living Room": living.simplify(0),
            "Kitchen": (7, 5.5, 11, 12),
            "Balcony": (0, 10, 4, 12),
            "Terrace": (4, 10, 7, 12),
        },
        [(3.5, 4, 7, 5.5)],
        measure="clear",
        walls=Walls(0.12, 0.36),
        north=30,
        habits={"office": Habit(next_to=("garage",))},
        party_walls="west",
    )
    doors = [
        Door(("outside", "Hall"), ((4, 0), (5, 0)), "left"),
        Door(("Garage", "outside"), ((10.5, 0), (8, 0))),
        Door(("Kitchen", "outside"), ((11, 6), (11, 6.9)), "left"),
        Door(("Hall", "corridor"), ((3.65, 4), (5.35, 4))),
        Door(("Study", "Hall"), ((3.5, 0.4), (3.5, 1.25)), "left"),
        Door(("Living Room", "corridor"), ((3.5, 5.5), (7, 5.5))),
        Door(("Living Room", "corridor"), ((3.5, 4), (3.5, 5.5))),
        Door(("Living Room", "Kitchen"), ((7, 7), (7, 9))),
        Door(("Garage", "corridor"), ((7, 4.3), (7, 5.15)), "right"),
        Door(("Balcony", "Living Room"), ((0.5, 10), (1.4, 10)), "right"),
        Door(("Terrace", "Kitchen"), ((7, 10.5), (7, 11.4)), "right"),
    ]
    windows = [Window("Living Room", ((1.8, 10), (3.6, 10))), Window("Study", ((1, 0), (2.5, 0)))]
    layout = attrs.evolve(layout, doors=doors, windows=windows)
    return Result(layout.blueprint, (Plan((layout,), {"size": 1}),))


@pytest.fixture(scope="session")
def flats():
    """A small cellar, three floors alike of two flats each, and a smaller attic."""
    stair = {"Stair": box(5, 4, 8, 9)}
    flat = {"Living": box(0, 0, 5, 4), "Bedroom": box(0, 5.5, 5, 9), "Bath": box(0, 4, 2, 5.5)}
    hall, landing = box(2, 4, 5, 5.5) | box(3.8, 2.5, 5, 4), box(5, 0, 8, 4)
    flat["Living"] -= hall
    doors = [
        Door(("corridor", "corridor"), ((5, 2.8), (5, 3.7)), "left"),
        Door(("Living", "corridor"), ((2.3, 4), (3.2, 4)), "right"),
        Door(("Bedroom", "corridor"), ((3.5, 5.5), (4.4, 5.5)), "left"),
        Door(("Bath", "corridor"), ((2, 4.3), (2, 5.1)), "left"),
    ]
    stairfoot = Door(("Stair", "corridor"), ((5.1, 4), (7.9, 4)))
    typical = {"rooms": dict(stair), "corridors": [landing], "doors": [stairfoot], "halls": {}}
    for zone, side in (("Flat 1", 1), ("Flat 2", -1)):

        def placed(shape, side=side):
            return affinity.scale(shape.simplify(0), side, 1, origin=(6.5, 0))

        typical["rooms"] |= {f"{zone} {name}": placed(shape) for name, shape in flat.items()}
        typical["corridors"].append(placed(hall))
        typical["halls"][zone] = placed(hall)
        for door in doors:
            between = tuple(s if s == "corridor" else f"{zone} {s}" for s in door.between)
            segment = tuple(placed(LineString(door.segment)).coords)
            swing = door.swing if side > 0 else {"left": "right", "right": "left"}[door.swing]
            typical["doors"].append(Door(between, segment, swing))
    typical["windows"] = [Window("Flat 1 Living", ((1, 0), (3, 0)))]

    def small(name, shape):
        return {"rooms": stair | {name: shape}, "corridors": [landing], "doors": [stairfoot]}

    def ring(*bounds):
        return Boundary(polygon=tuple(box(*bounds).exterior.coords[:-1]))

    rooms = [Room(name, area=shape.area, zone="Flat") for name, shape in flat.items()]
    building = Blueprint(
        name="Flats",
        boundary=Boundary(13, 9),
        cores=[Room("Stair", area=15)],
        floors=[
            Floor([Room("Store", area=45)], name="Cellar", boundary=ring(5, 0, 13, 9), level=-1),
            Floor(rooms, zones=[Zone("Flat", "dwelling", 2)], quantity=3),
            Floor([Room("Studio", area=45)], name="Attic", boundary=ring(0, 0, 8, 9)),
        ],
    )
    plans = [small("Store", box(8, 0, 13, 9)), *[typical] * 3, small("Studio", box(0, 0, 5, 9))]
    layouts = []
    for number, parts in enumerate(plans):
        layouts.append(Layout(storey(building, number, layouts[-1] if number else None), **parts))
    return Result(building, (Plan(tuple(layouts), {"size": 1}),))


@pytest.fixture(scope="session")
def wing():
    """Two departments, of which one is in a wing at 30 degrees."""

    def turned(shape):
        return affinity.translate(affinity.rotate(shape, 30, (0, 0)), 12, 0)

    outline = (box(0, 0, 12, 9.5) | turned(box(0, 0, 17, 9.5))).simplify(1e-9)
    rooms = {f"Office {n + 1}": box(4 * n, 0, 4 * n + 4, 4) for n in range(2)}
    rooms |= {"Meeting": box(0, 5.5, 8, 9.5)}
    rooms |= {f"Exam {n + 1}": turned(box(5 + 4 * n, 0, 9 + 4 * n, 4)) for n in range(3)}
    rooms |= {"Store": turned(box(9, 5.5, 10.3, 9.5)), "Ward": turned(box(10.3, 5.5, 17, 9.5))}
    hall = outline - shapely.union_all(
        [room.buffer(1e-7, join_style="mitre") for room in rooms.values()]
    )
    zones = {name: "Offices" if shape.bounds[2] < 9 else "Clinic" for name, shape in rooms.items()}
    blueprint = Blueprint(
        boundary=Boundary(polygon=tuple(outline.exterior.coords[:-1])),
        zones=[Zone("Offices"), Zone("Clinic")],
        rooms=[Room(name, area=shape.area, zone=zones[name]) for name, shape in rooms.items()],
    )

    def segment(*points):
        return tuple(turned(LineString(points)).coords)

    doors = [
        Door((f"Exam {n + 1}", "corridor"), segment((5.3 + 4 * n, 4), (6.2 + 4 * n, 4)), "right")
        for n in range(3)
    ]
    doors.append(Door(("outside", "corridor"), segment((17, 4.2), (17, 5.3)), "left"))
    windows = [Window("Exam 2", segment((10, 0), (12, 0)))]
    bed = Furniture("Ward", "bed", turned(Point(15.5, 8.35)).coords[0], 1.6, 2, 210)
    layout = Layout(blueprint, rooms, [hall], doors, windows, [bed])
    return Result(blueprint, (Plan((layout,), {"size": 1}),))
