import json
import runpy
from itertools import combinations

import attrs
import pytest
from hypothesis import given
from shapely import LineString, Point, box

from drawn import drawn, real_plans, tuned
from framework.layout import (
    Adjacency,
    Blueprint,
    Boundary,
    Layout,
    Plan,
    Result,
    Room,
    Tuner,
    faults,
)
from framework.testing import layouts
from framework_fittings._plane import sweep
from support import shared

THROUGH = {"through": True}
HALL = (0, 0, 12, 1.2)


def door(layout, *sides):
    (found,) = [door for door in layout.doors if set(door.between) == set(sides)]
    return found


def neighbours(layout, room):
    return {side for door in layout.doors if room in door.between for side in door.between} - {room}


def width(door):
    return LineString(door.segment).length


def outer_doors(layout):
    return [LineString(d.segment).centroid for d in layout.doors if "outside" in d.between]


@given(layouts())
def test_every_room_is_reached_and_no_leaves_collide(layout):
    finished = tuned(layout, "doors")
    assert faults(finished) == []
    swept = [sweep(door) for door in finished.doors if door.swing]
    assert not any(a.intersects(b) for a, b in combinations(swept, 2))


@given(layouts(having=["storeys"]))
def test_an_upper_storey_starts_at_the_stair_and_has_no_outside_door(layout):
    finished = tuned(layout, Tuner.named("doors", exits=2))
    assert faults(finished) == []
    assert outer_doors(finished) == []
    assert finished.notes == ()


def test_real_plans_satisfy_the_outside_referee():
    score = runpy.run_path(str(shared("tools/referee.py")))["score"]
    for path, layout in [*real_plans("apt-[cd]*"), *real_plans("doe-outpatient-floor1")]:
        finished = tuned(layout, "doors")
        result = Result(layout.blueprint, (Plan((finished,), {}),)).to_json()
        assert faults(finished) == []
        assert score(json.loads(path.read_bytes()), result["layouts"][0]["floors"][0])[0] == []


def test_the_shortest_wall_takes_a_door_even_across_two_corridor_pieces():
    rooms = {"Store": (0, 1, 0.75, 3), "Study": (0.75, 1, 4, 3)}
    finished = tuned(drawn(rooms, [(0, 0, 0.4, 1), (0.4, 0, 4, 1)]), "doors")
    assert faults(finished) == []
    assert width(door(finished, "Store", "corridor")) == pytest.approx(0.75)


def test_the_entrance_is_centred_on_the_blueprints_point():
    finished = tuned(drawn({"Study": (0, 1.2, 12, 5)}, [HALL], entrance=(7, 0)), "doors")
    assert outer_doors(finished)[0].distance(Point(7, 0)) < 1e-9


def test_a_free_entrance_prefers_the_reception_unless_it_is_a_dead_end():
    rooms = {"Reception": [(0, 1.2, 6, 5), THROUGH], "Office": (6, 1.2, 12, 5)}
    assert neighbours(tuned(drawn(rooms, [HALL]), "doors"), "outside") == {"Reception"}
    rooms = {"Reception": [(0, 5, 12, 8), THROUGH | {"via": ["Office"]}], "Office": (0, 1.2, 12, 5)}
    rooms["Store"] = (0, -3, 12, 0)
    assert neighbours(tuned(drawn(rooms, [HALL]), "doors"), "outside") == {"corridor"}


def test_a_door_opens_from_the_corridor_into_a_corner_of_its_room():
    rooms = {"Living": [(0, 1.2, 8, 5), THROUGH], "Bedroom": (8, 1.2, 12, 5)}
    finished = tuned(drawn(rooms, [HALL]), "doors")
    assert neighbours(finished, "Bedroom") == {"corridor"}
    hung = door(finished, "Bedroom", "corridor")
    assert finished.rooms["Bedroom"].covers(sweep(hung))
    assert min(abs(hung.segment[0][0] - corner) for corner in (8, 12)) < 0.2


def test_a_door_swings_out_of_a_room_too_shallow_for_it():
    rooms = {"Closet": (0, 1.2, 4, 1.9), "Study": box(0, 1.2, 12, 5) - box(0, 1.2, 4, 1.9)}
    finished = tuned(drawn(rooms, [HALL]), "doors")
    assert box(*HALL).covers(sweep(door(finished, "Closet", "corridor")))


def test_an_en_suite_opens_from_its_bedroom():
    rooms = {"Bedroom": (0, 1.2, 9, 5), "Bathroom": [(9, 1.2, 12, 5), {"via": ["Bedroom"]}]}
    assert neighbours(tuned(drawn(rooms, [HALL]), "doors"), "Bathroom") == {"Bedroom"}


def test_the_only_bathroom_of_two_bedrooms_opens_from_the_hall_as_well():
    bathroom = [(9, 1.2, 12, 5), {"via": ["Bedroom"]}]
    rooms = {"Guest room": (0, 1.2, 4, 5), "Bedroom": (4, 1.2, 9, 5), "Bathroom": bathroom}
    assert neighbours(tuned(drawn(rooms, [HALL]), "doors"), "Bathroom") == {"corridor", "Bedroom"}


def test_a_garage_gets_a_car_door_and_a_kitchen_its_back_door_in_no_party_wall():
    rooms = {"Garage": (0, 1.2, 3.5, 7), "Kitchen": [(3.5, 1.2, 12, 7), {"outside_door": True}]}
    layout = drawn(rooms, [HALL], entrance=(7, 0), party_walls=["east", "west"])
    finished = tuned(layout, "doors")
    assert set(finished.doors[0].between) == {"outside", "corridor"}
    car_door, back_door = (door(finished, room, "outside") for room in rooms)
    assert (width(car_door), car_door.swing) == (pytest.approx(2.4), None)
    assert [y for _, y in (*car_door.segment, *back_door.segment)] == pytest.approx([7] * 4)


def test_opens_to_joins_two_rooms_that_nobody_walks_through():
    rooms = {"Office": [(0, 1.2, 6, 5), {"opens_to": "Archive"}], "Archive": (6, 1.2, 12, 5)}
    assert "Archive" in neighbours(tuned(drawn(rooms, [HALL]), "doors"), "Office")


def test_like_rooms_are_numbered_from_the_entrance():
    places = {f"Office {n}": box(x, 1.2, x + 3, 5) for n, x in enumerate((6, 0, 9, 3), 1)}
    rooms = [Room("Office", 3.8, 3, quantity=4)]
    blueprint = Blueprint(boundary=Boundary(12, 5), rooms=rooms, entrance=(12, 0.6))
    finished = tuned(Layout(blueprint, places, [box(*HALL)]), "doors", "numbering")
    assert [room.bounds[0] for room in finished.rooms.values()] == [9, 6, 3, 0]
    assert faults(finished) == []


def test_open_plan_rooms_get_wide_openings_but_a_bathroom_never_does():
    names = "Living", "Kitchen", "Bathroom"
    rooms = {name: [(4 * n, 1.2, 4 * n + 4, 5), THROUGH] for n, name in enumerate(names)}
    finished = tuned(drawn(rooms, [HALL]), "doors")
    for sides in (("Living", "Kitchen"), ("Living", "corridor"), ("Kitchen", "corridor")):
        assert door(finished, *sides).swing is None
        assert width(door(finished, *sides)) > 1.1
    assert door(finished, "Bathroom", "corridor").swing
    assert neighbours(finished, "Bathroom") == {"corridor"}


@pytest.mark.parametrize(
    ("through", "weight", "is_joined"), [(False, 1, True), (False, 0, False), (True, -1, False)]
)
def test_a_wish_adds_a_door_to_a_through_room_or_takes_it_away(through, weight, is_joined):
    rooms = {
        "Dining": [(0, 1.2, 6, 5), THROUGH],
        "Kitchen": [(6, 1.2, 12, 5), {"through": through}],
    }
    layout = drawn(rooms, [HALL], adjacencies=[Adjacency(("Dining", "Kitchen"), weight)])
    assert ("Dining" in neighbours(tuned(layout, "doors"), "Kitchen")) == is_joined


def test_a_second_exit_is_at_the_far_end_and_a_third_is_reported():
    rooms = {"Office": (0, 1.2, 12, 5), "Store": (0, -3, 12, 0)}
    finished = tuned(drawn(rooms, [HALL], entrance=(0, 0.6)), Tuner.named("doors", exits=3))
    assert [point.x for point in outer_doors(finished)] == pytest.approx([0, 12])
    assert faults(finished) == []
    assert "2 of 3 exits" in finished.notes[0]


def test_tuning_twice_changes_nothing():
    once = tuned(drawn({"Study": (0, 1.2, 12, 5)}, [HALL]), "doors", "windows", "furniture")
    assert tuned(once, "doors", "windows", "furniture") == once


def test_a_layout_with_no_way_in_is_left_for_the_rules_to_refuse():
    layout = drawn({"Study": (0, 0, 4, 4), "Store": (4, 0, 8, 4)})
    assert tuned(layout, "doors") == attrs.evolve(layout, doors=())
