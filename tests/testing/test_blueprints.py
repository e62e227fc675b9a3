import pytest
import shapely
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from framework import describe, structure
from framework.layout import Blueprint, faults
from framework.testing import blueprints, layouts

FEATURES = ["concave", "slanted", "holes", "fixed", "pinned", "storeys"]


@settings(max_examples=60)
@given(layouts(doors=True, max_rooms=12) | layouts(doors=True, having=["storeys"]))
def test_every_layout_keeps_the_hard_rules(layout):
    assert faults(layout) == []


@given(layouts(corridors=False) | layouts(corridors=False, having=["storeys"]))
def test_without_corridors_the_rooms_alone_tile_the_floor(layout):
    assert not layout.corridors
    assert {fault.rule for fault in faults(layout, doors=False)} <= {"access"}


@given(st.integers(1, 8), st.data())
def test_blueprints_are_as_components_see_them(max_rooms, data):
    blueprint = data.draw(blueprints(max_rooms=max_rooms))
    assert blueprint.outline.bounds[:2] == (0, 0)
    assert (blueprint.axis, blueprint.units, blueprint.floors) == (0, "m", ())
    assert len(blueprint.wanted) <= max_rooms
    assert structure(describe(blueprint), Blueprint) == blueprint


@pytest.mark.parametrize("feature", FEATURES)
@settings(max_examples=8)
@given(data=st.data())
def test_a_feature_can_be_demanded_or_ruled_out(feature, data):
    assert feature in data.draw(blueprints(having=[feature])).features
    assert feature not in data.draw(blueprints(without=[feature])).features


def test_rooms_leave_their_daylight_to_habit_or_state_it_either_way():
    for stated in (None, True, False):
        found = find(
            blueprints(max_rooms=1),
            lambda b, stated=stated: describe(b.rooms[0]).get("daylight") is stated,
            settings=settings(max_examples=300, phases=[Phase.generate]),
        )
        assert found.wanted["Living Room"].daylight is (stated is not False)


def test_blueprints_shrink_to_the_cause():
    smallest = find(
        blueprints(), lambda blueprint: "holes" in blueprint.features, settings=settings()
    )
    assert smallest.features == {"holes"}
    assert len(smallest.wanted) == 1


@pytest.mark.parametrize(
    ("corners", "notches"), [(6, 1), (8, 1), (8, 2)], ids=["L", "U", "stepped"]
)
def test_concave_outlines_come_in_three_kinds(corners, notches):
    def matches(blueprint):
        outline = blueprint.outline
        pockets = shapely.get_parts(outline.convex_hull - outline)
        return (len(outline.exterior.coords) - 1, len(pockets)) == (corners, notches)

    concave = blueprints(having=["concave"], without=["slanted", "holes"])
    assert matches(
        find(concave, matches, settings=settings(max_examples=200, phases=[Phase.generate]))
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"having": ["hole"]}, "did you mean 'holes'"),
        ({"having": ["storeys"], "without": ["pinned"]}, "nothing has"),
        ({"having": ["concave"], "max_rooms": 1}, "nothing has"),
    ],
)
def test_an_impossible_request_is_refused(arguments, message):
    with pytest.raises(InvalidArgument, match=message):
        blueprints(**arguments)
