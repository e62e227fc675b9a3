"""Edits to a finished plan, with no server."""

import json
import math

import attrs
import numpy as np
import pytest
from shapely import LineString, Polygon, box

from framework import Context, InputError, structure
from framework.layout import Blueprint, Layout, Plan, Result, Tuner, faults
from framework_service import _editing
from framework_service._settings import Limits

ROOMS = [
    {"name": "Living", "length": 5, "width": 4},
    {"name": "Bedroom", "length": 4, "width": 3.5},
    {"name": "Kitchen", "length": 4, "width": 3},
]
SHAPES = {"Living": box(0, 1, 5, 5), "Bedroom": box(5, 1, 9, 5), "Kitchen": box(9, 1, 12, 5)}
HALL = [box(0, 0, 6, 1), box(6, 0, 12, 1)]


def session_of(shapes=SHAPES, corridors=HALL, placed=lambda ring: ring, outline=None):
    """Three rooms along a corridor. `placed` takes corners to where the building stands."""

    def corners(shape):
        return placed(np.array(shape.exterior.coords[:-1])).tolist()

    keys = {"boundary": {"polygon": corners(outline or box(0, 0, 12, 5))}, "rooms": ROOMS}
    blueprint = structure(keys, Blueprint)
    rooms = {key: Polygon(corners(shape)) for key, shape in shapes.items()}
    bare = Plan((Layout(blueprint, rooms, [Polygon(corners(way)) for way in corridors]),), {})
    result = Result(blueprint, (bare,))
    fitted = Tuner.named("doors").tune(result.to_working(bare).floors[0], Context())
    result = attrs.evolve(result, plans=(result.from_working(Plan((fitted,), {})),) * 2)
    assert not faults(result.plans[0].floors[0])
    return _editing.FinishedSession(
        *(json.dumps(x).encode() for x in ({"blueprint": keys}, result.to_json()))
    )


def edited(session, **edit):
    """The new session, and the rules that it breaks."""
    solution, broken, _ = _editing.edit(session, json.dumps(edit).encode(), Limits(), Context())
    return session._replace(solution=solution), [fault["message"] for fault in broken]


def floor_of(session, plan=1):
    return session.plan(plan).plans[0].floors[0]


def door_of(session, *sides):
    return next((n, d) for n, d in enumerate(floor_of(session).doors) if {*d.between} == {*sides})


def far_and_turned(points):
    cos, sin = math.cos(0.4), math.sin(0.4)
    return np.asarray(points) @ [[cos, sin], [-sin, cos]] + (500_000, 4_000_000)


@pytest.fixture(scope="module")
def session():
    return session_of()


@pytest.mark.parametrize("placed", [np.asarray, far_and_turned])
def test_a_moved_wall_trades_floor_between_rectangles(placed):
    wall = placed([[5, 1], [5, 5]]).tolist()
    session, broken = edited(session_of(placed=placed), move_wall={"wall": wall, "by": 0.5})
    floor = floor_of(session)
    assert broken == []
    assert [room.area for room in floor.rooms.values()] == pytest.approx([18, 18, 12], abs=1e-3)
    assert [len(room.exterior.coords) for room in floor.rooms.values()] == [5, 5, 5]
    assert {item.room for item in floor.furniture} == {w.room for w in floor.windows} == {*SHAPES}


def test_only_the_named_plan_changes(session):
    after, _ = edited(session, plan=2, swap={"rooms": ["Bedroom", "Kitchen"]})
    assert floor_of(after, 1) == floor_of(session, 1)
    assert floor_of(after, 2).rooms["Kitchen"].equals(SHAPES["Bedroom"])
    assert not faults(floor_of(after, 2))
    assert door_of(session, "Living", "corridor")[1] in floor_of(after, 2).doors


def test_a_corridor_wall_moves_whole_and_takes_its_doors(session):
    found = _editing.inner_walls(session, 1, 0, Context())["walls"]
    wall = next(wall for wall in found if wall["between"] == ("Bedroom", "corridor"))
    assert np.allclose([wall["segment"], wall["whole"]], [[(5, 1), (9, 1)], [(0, 1), (12, 1)]])
    after, broken = edited(session, move_wall={"wall": wall["whole"], "by": 0.3})
    old, new = (door_of(each, "Bedroom", "corridor")[1] for each in (session, after))
    assert broken == []
    assert np.allclose(np.subtract(new.segment, old.segment), (0, 0.3))


@pytest.mark.parametrize("by", [-0.4, 0.4])
def test_a_wall_follows_a_slanted_outline(by):
    shapes = SHAPES | {"Kitchen": Polygon([(9, 1), (12.5, 1), (14.5, 5), (9, 5)])}
    corridor = Polygon([(0, 0), (12, 0), (12.5, 1), (0, 1)])
    session = session_of(shapes, [corridor], outline=Polygon([(0, 0), (12, 0), (14.5, 5), (0, 5)]))
    floor = floor_of(edited(session, move_wall={"wall": [[0, 1], [12.5, 1]], "by": by})[0])
    expected = floor.blueprint.outline & box(9, 1 + by, 20, 5)
    assert (floor.rooms["Kitchen"] ^ expected).area < 1e-4
    assert "tiling" not in {fault.rule for fault in faults(floor)}


def test_a_broken_rule_is_noted_until_it_is_mended(session):
    narrow, broken = edited(session, move_wall={"wall": [[9, 1], [9, 5]], "by": -2})
    assert broken == ["Kitchen is under 1.5 m wide"]
    assert f"Breaks a hard rule: {broken[0]}" in floor_of(narrow).notes
    mended, broken = edited(narrow, move_wall={"wall": [[11, 1], [11, 5]], "by": 2})
    assert broken == []
    assert not any("hard rule" in note for note in floor_of(mended).notes)


def test_a_moved_door_outlasts_later_edits(session):
    index, _ = door_of(session, "Bedroom", "corridor")
    session, broken = edited(session, move_door={"door": index, "to": [7, 1.4]})
    session, _ = edited(session, move_wall={"wall": [[5, 1], [5, 5]], "by": -0.5})
    _, door = door_of(session, "Bedroom", "corridor")
    assert broken == []
    assert LineString(door.segment).centroid.coords[0] == pytest.approx((7, 1))
    assert (door.swing == "left") == (door.segment[0] < door.segment[1])  # into the bedroom


def test_a_door_that_is_moved_off_the_corridor_cuts_its_room_off(session):
    index, _ = door_of(session, "Kitchen", "corridor")
    _, broken = edited(session, move_door={"door": index, "to": [9, 4]})
    assert broken == ["Kitchen cannot be reached from the entrance"]


def test_a_room_that_loses_its_door_in_a_swap_of_others_gets_another(session):
    index, _ = door_of(session, "Kitchen", "corridor")
    session, _ = edited(session, move_door={"door": index, "to": [9, 4]})
    session, _ = edited(session, swap={"rooms": ["Living", "Bedroom"]})
    assert not faults(floor_of(session))
    assert all(
        "Bedroom" not in d.between for d in floor_of(session).doors if "Kitchen" in d.between
    )


@pytest.mark.parametrize(
    ("edit", "path", "cause"),
    [
        ({}, (), "give one of"),
        ({"plan": 3, "swap": {"rooms": ["Living", "Kitchen"]}}, ("plan",), "the last is 2"),
        ({"floor": 1, "swap": {"rooms": ["Living", "Kitchen"]}}, ("floor",), "the last is 0"),
        ({"swap": {"rooms": ["Living", "Kichen"]}}, ("swap", "rooms", 1), "mean 'Kitchen'"),
        ({"swap": {"rooms": ["Living", "Living"]}}, ("swap", "rooms"), "different"),
        ({"move_door": {"door": 99, "to": [0, 0]}}, ("move_door", "door"), "counted from 0"),
        ({"move_door": {"door": 0, "to": [1e300, 0]}}, ("move_door", "to"), "far outside"),
        ({"move_wall": {"wall": [[0, 0], [0, 5]], "by": 1}}, ("move_wall", "wall"), "no inner"),
        ({"move_wall": {"wall": [[5, 1], [5, 1]], "by": 1}}, ("move_wall", "wall"), "the same"),
        ({"move_wall": {"wall": [[9, 5], [9, 1]], "by": 4}}, ("move_wall",), "nothing of Kitchen"),
        ({"move_wall": {"wall": [[6, 1], [7, 1]], "by": 4}}, ("move_wall",), "Bedroom in two"),
    ],
)
def test_a_bad_edit_names_its_cause(session, edit, path, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        edited(session, **edit)
    assert refusal.value.path == path
