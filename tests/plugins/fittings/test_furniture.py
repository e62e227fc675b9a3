from collections import Counter
from itertools import combinations
from typing import get_args, get_type_hints

import attrs
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import LineString, Polygon, affinity, box

from drawn import drawn, real_plans, tuned
from framework.layout import Door, Room, Walls, Window
from framework.testing import layouts
from framework_fittings._plane import sweep

USES = get_args(get_type_hints(Room.use.fget)["return"])
TALL = ("wardrobe", "fridge", "shelf", "shower")


def furnished(layout):
    return tuned(layout, "doors", "windows", "furniture")


def alone(name, shape, **options):
    """One room, with a corridor along the foot of its box."""
    shape = shape if isinstance(shape, Polygon) else box(0, 0, *shape)
    return furnished(drawn({name: [shape, options]}, [(0, -1.2, shape.bounds[2], 0)]))


def kinds(layout):
    return Counter(item.kind for item in layout.furniture)


def assert_nothing_is_blocked(layout):
    for room_id, room in layout.rooms.items():
        items = [item for item in layout.furniture if item.room == room_id]
        shapes = [item.shape.buffer(-0.001) for item in items]
        assert all(room.buffer(-0.045).covers(shape) for shape in shapes)
        solid = shapely.union_all(shapes)
        assert solid.area == pytest.approx(sum(shape.area for shape in shapes))
        doors = [door for door in layout.doors if room_id in door.between]
        if layout.blueprint.wanted[room_id].use == "garage":  # a car stands close to its door
            doors = [door for door in doors if door.swing or "outside" not in door.between]
        before = [LineString(door.segment).buffer(0.59, cap_style="flat") for door in doors]
        assert not solid.intersects([*before, *(sweep(d) for d in doors if d.swing)]).any()
        for window in (w for w in layout.windows if w.room == room_id):
            light = LineString(window.segment).buffer(0.7, cap_style="flat")
            assert not any(i.kind in TALL and (i.shape & light).area > 1e-3 for i in items)
        for pair in combinations(before, 2):
            assert joins(room - solid, pair) or not joins(room.buffer(-0.12), pair, 0.7)


def joins(floor, places, width=0.65):
    return any(way.intersects(places).all() for way in shapely.get_parts(floor.buffer(-width / 2)))


@given(layouts())
def test_furniture_blocks_nothing(layout):
    assert_nothing_is_blocked(furnished(layout))


def test_furniture_blocks_nothing_in_real_flats():
    for _, layout in real_plans("apt-r*"):
        finished = furnished(layout)
        assert {"bed", "sofa", "toilet", "sink"} <= set(kinds(finished))
        assert_nothing_is_blocked(finished)


@st.composite
def odd_rooms(draw):
    wide, deep = (draw(st.integers(9, 90)) / 10 for _ in "xy")
    cut = affinity.rotate(box(-1, -1, 1, 1), draw(st.sampled_from([0, 20, 45])))
    cut = affinity.translate(affinity.scale(cut, wide / 4, deep / 4), wide, deep)
    return box(0, 0, wide, deep) - cut


@settings(max_examples=120)
@given(st.sampled_from(USES), odd_rooms())
def test_any_room_of_any_shape_is_furnished_within_its_walls(use, shape):
    assert_nothing_is_blocked(alone("Room", shape, kind=use))


@pytest.mark.parametrize(
    ("name", "size", "expected"),
    [
        ("Bedroom", (4, 3.4), {"bed": 1, "nightstand": 2, "wardrobe": 1}),
        ("Bedroom", (3, 2.4), {"single-bed": 1, "wardrobe": 1}),
        ("Bathroom", (2.5, 2), {"bath": 1, "toilet": 1, "basin": 1}),
        ("Toilet", (1.2, 1.8), {"toilet": 1, "basin": 1}),
        ("Kitchen", (3.2, 2.8), {"sink": 1, "hob": 1, "fridge": 1, "counter": 1}),
        ("Living Room", (6, 4.5), {"sofa": 1, "coffee-table": 1, "table": 1, "chair": 4}),
        ("Dining Room", (4, 3.5), {"table": 1, "chair": 6}),
        ("Office", (2.13, 1.9), {"desk": 1, "chair": 1}),
        ("Office", (10, 8), {"desk": 16}),
        ("Meeting Room", (6, 4), {"table": 1, "chair": 8}),
        ("Classroom", (9, 7), {"desk": 1, "table": 9}),
        ("Reception", (5, 4), {"desk": 1, "chair": 4}),
        ("Laundry", (2, 2), {"washer": 1}),
        ("Storage", (2, 2), {"shelf": 1}),
        ("Surgery", (3.6, 4), {"couch": 1, "basin": 1, "desk": 1}),
        ("Staff Room", (4, 4), {"sink": 1, "table": 1}),
        ("Seating", (8, 7), {"table": 7, "chair": 28}),
        ("Balcony", (3.5, 1.9), {"chair": 1}),
    ],
)
def test_an_ordinary_room_gets_what_it_is_for(name, size, expected):
    finished = alone(name, size)
    assert kinds(finished) >= Counter(expected)
    assert finished.notes == ()


@pytest.mark.parametrize("name", ["Stair", "Lift", "Shaft", "Server Room", "Hall", "Plant Room"])
def test_cores_halls_and_unknown_rooms_stay_empty(name):
    assert alone(name, (4, 3)).furniture == ()


def test_what_does_not_fit_is_left_out_and_reported():
    finished = alone("Bedroom", (1.8, 1.8))
    assert not {"bed", "single-bed"} & set(kinds(finished))
    assert finished.notes[0].startswith("Bedroom: no room for a bed")


def test_a_bed_has_its_head_at_a_wall():
    finished = alone("Bedroom", Polygon([(0, 0), (4, 0), (5, 4), (1, 4)]))
    (bed,) = (item for item in finished.furniture if item.kind == "bed")
    head = LineString(bed.shape.exterior.coords[:2]).centroid
    assert finished.rooms["Bedroom"].boundary.distance(head) < 0.13


def test_furniture_stands_clear_of_a_column():
    column = box(2.8, 2.3, 3.2, 2.7)
    rooms = {"Meeting Room": box(0, 0, 7, 5) - column}
    finished = furnished(drawn(rooms, [(0, -1.2, 7, 0)], fixed=[column]))
    assert kinds(finished)["table"] == 1
    assert_nothing_is_blocked(finished)


def test_a_room_with_no_floor_between_its_walls_is_only_reported():
    finished = tuned(drawn({"Kitchen": (0, 0, 0.2, 3), "Bedroom": (0.2, 0, 0.35, 3)}), "furniture")
    assert finished.furniture == ()
    assert len(finished.notes) == 2


def entered(rooms, *doors, windows=(), **blueprint):
    """These rooms over a corridor, with a door from it into the first, near the origin."""
    layout = drawn(rooms, [(0, -1.2, 3, 0)], **blueprint)
    way_in = Door((next(iter(rooms)), "corridor"), ((0.3, 0), (1.15, 0)), "left")
    return tuned(attrs.evolve(layout, doors=(way_in, *doors), windows=windows), "furniture")


@pytest.mark.parametrize(("width", "cars"), [(3, 1), (6, 2)])
@pytest.mark.parametrize("order", [1, -1])
def test_cars_face_their_door_and_fit_through_it(width, cars, order):
    door = Door(("Garage", "outside"), ((0.3, 6), (width - 0.3, 6))[::order])
    finished = entered({"Garage": (0, 0, width, 6)}, door)
    parked = [item for item in finished.furniture if item.kind == "car"]
    assert [car.angle % 360 for car in parked] == pytest.approx([0] * cars)
    assert all(box(0.29, 1, width - 0.29, 5.9).contains(car.shape) for car in parked)
    assert_nothing_is_blocked(finished)


def test_a_garage_that_is_too_short_is_reported():
    door = Door(("Garage", "outside"), ((0.3, 3.5), (2.7, 3.5)))
    assert entered({"Garage": (0, 0, 3, 3.5)}, door).notes == ("Garage: no room for a car",)


def test_furniture_stands_clear_of_the_blueprints_own_walls():
    rooms = {"Store": (0, 0, 3, 3), "Balcony": (0, 3, 3, 5)}
    finished = entered(rooms, walls=Walls(0.3, 0.6))
    shelves = shapely.union_all([item.shape for item in finished.furniture if item.room == "Store"])
    assert shelves.bounds == pytest.approx((0.3, 0.15, 2.7, 2.7), abs=0.002)


def test_an_l_shaped_living_room_has_its_seats_in_one_arm_and_its_table_in_the_other():
    finished = entered({"Living Room": box(0, 0, 7, 6) - box(4, 3.3, 7, 6)})
    centres = {item.kind: item.centre for item in finished.furniture}
    assert centres["sofa"][1] < 3.3 < centres["table"][1]
    assert kinds(finished)["armchair"] == 2
    assert_nothing_is_blocked(finished)


@pytest.mark.parametrize("use", USES)
def test_a_vast_room_takes_a_bounded_number_of_pieces(use):
    def pieces(length):
        windows = [Window("Room", ((x, 100), (x + 2, 100))) for x in range(1, length - 3, 10)]
        return entered({"Room": [(0, 0, length, 100), {"kind": use}]}, windows=windows).furniture

    assert len(pieces(900)) <= 1.01 * len(pieces(200))
