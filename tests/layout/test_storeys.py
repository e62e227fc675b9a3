import json

import attrs
import pytest

from framework import Context
from framework.layout import (
    Blueprint,
    Boundary,
    Floor,
    Result,
    Room,
    Strategy,
    Structure,
    faults,
    wishes,
)

GROUND = (Room("Living Room", 6, 4.5, through=True), Room("Kitchen", 4, 3), Room("WC", 2, 1.5))
UPPER = (Room("Bedroom", 4, 3.5, quantity=2), Room("Study", 3, 3), Room("Bathroom", 2.5, 2))
HOUSE = Blueprint(boundary=Boundary(9, 7), floors=[Floor(GROUND), Floor(UPPER), Floor(UPPER)])
STAIR = Room("Stair", 3.6, 2)


def build(blueprint, listener=None):
    pipeline = Strategy.named("auto", effort=0.05).pipeline()
    return pipeline.run(blueprint, Context(listener=listener), count=1)


def assert_joined(plan, *cores):
    for level, floor in enumerate(plan.floors):
        assert faults(floor) == []
        assert any("outside" in door.between for door in floor.doors) == (level == 0)
        for core in cores:
            assert (floor.rooms[core] ^ plan.floors[0].rooms[core]).area < 1e-3
            assert any(core in door.between for door in floor.doors)


def test_cores_are_placed_once_and_wet_rooms_stack():
    (plan,) = build(attrs.evolve(HOUSE, cores=[STAIR, Room("Lift", 1.5, 1.5)])).plans
    assert_joined(plan, "Stair", "Lift")
    stacked = [w.met for floor in plan.floors for w in wishes(floor) if w.kind == "stacked"]
    assert len(stacked) == 2
    assert any(stacked)


def test_a_stair_listed_on_each_floor_is_one_stair():
    floors = [Floor((*floor.rooms, STAIR)) for floor in HOUSE.floors[:2]]
    assert_joined(build(attrs.evolve(HOUSE, floors=floors)).plans[0], "Stair")


def test_a_given_stair_gets_doors_and_is_stored_as_a_structure():
    given = Structure("Stair", ((0, 0), (2, 0), (2, 3.6), (0, 3.6)))
    result = build(attrs.evolve(HOUSE, fixed=[given], floors=HOUSE.floors[:2]))
    assert_joined(result.plans[0], "Stair")
    stored = json.loads(json.dumps(result.to_json()))
    for floor in stored["layouts"][0]["floors"]:
        assert "Stair" not in [room["name"] for room in floor["rooms"]]
        assert floor["fixed"][0]["area"] == pytest.approx(7.2)
    assert Result.from_json(stored).to_json() == stored


def test_floors_with_no_stair_get_one_and_a_warning():
    heard = []
    result = build(attrs.evolve(HOUSE, floors=HOUSE.floors[:2]), heard.append)
    assert_joined(result.plans[0], "Stair")
    assert "a stair was added" in next(report.message for report in heard if report.warning)
