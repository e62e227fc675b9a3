"""The description that every format shares: walls, symbols, labels and dimensions."""

from collections import defaultdict
from itertools import combinations

import attrs
import pytest
import shapely
from hypothesis import given, settings
from shapely import LineString, Point, Polygon, box

from framework.layout import Blueprint, Boundary, Furniture, Layout, Plan, Result, Room
from framework.testing import layouts
from framework_drawings._drawing import PlanDrawing
from framework_drawings._furniture import _KINDS, furniture_symbol
from framework_drawings._geometry import Placement
from framework_drawings._marks import CAP_HEIGHT
from framework_drawings._units import UNITS
from framework_drawings._wall_runs import wall_runs


def floor_of(result):
    return PlanDrawing(result, 1).floors[0]


def drawn(layout):
    return floor_of(Result(layout.blueprint, (Plan((layout,), {}),)))


def row_of(widths, depth, names=None):
    names = names or [f"Room {letter}" for letter in "ABCDEFGH"[: len(widths)]]
    rooms = {
        name: box(sum(widths[:index]), 0, sum(widths[: index + 1]), depth)
        for index, name in enumerate(names)
    }
    wanted = [Room(name, area=shape.area) for name, shape in rooms.items()]
    return Layout(Blueprint(boundary=Boundary(sum(widths), depth), rooms=wanted), rooms)


def ink(text):
    letters = box(-text.width / 2, 0, text.width / 2, text.size * CAP_HEIGHT)
    return Placement(text.at, text.angle).shape(letters)


def assert_labels_are_clear(floor):
    symbols = [mark.geometry for symbol in floor.doors + floor.furniture for mark in symbol.marks()]
    lines = [shape.geometry for shape in floor.linework]
    obstacles = shapely.STRtree([floor.storey.walls, *symbols, *lines])
    assert [t.text for t in floor.labels if len(obstacles.query(ink(t), "intersects"))] == []
    assert not any(ink(a).intersects(ink(b)) for a, b in combinations(floor.labels, 2))


def test_outside_walls_are_thicker_than_inside_ones(any_house):
    walls = floor_of(any_house).storey.walls
    assert (walls & LineString([(-1, 3), (1, 3)])).length == pytest.approx(0.24, abs=1e-3)
    assert (walls & LineString([(11, 3), (13, 3)])).length == pytest.approx(0.10, abs=1e-3)


def test_no_wall_parts_corridor_pieces(any_house):
    walk = LineString([(7, 1), (7, 5.7), (12.5, 5.7), (12.5, 8)])
    assert not floor_of(any_house).storey.walls.intersects(walk)


def test_an_opening_as_wide_as_its_wall_leaves_the_crossing_walls_whole(any_house):
    walls = floor_of(any_house).storey.walls
    assert not walls.intersects(LineString([(0.13, 5), (3.94, 5)]))
    assert walls.contains(Point(0.1, 5))
    assert walls.contains(Point(3.97, 5))


def test_a_column_keeps_its_size(any_house):
    column = floor_of(any_house).storey.walls & box(2, 2, 4, 3)
    assert column.area == pytest.approx(0.16, abs=1e-3)


def test_a_leaf_hangs_at_its_hinge_and_opens_to_its_side(any_house):
    arc, leaf = (mark.geometry for mark in floor_of(any_house).doors[3].marks())
    assert leaf.bounds == pytest.approx((8.2, 4.1, 8.24, 5), abs=1e-3)
    assert arc.bounds == pytest.approx((8.2, 4.1, 9.1, 5), abs=1e-3)


def test_the_entrance_is_marked_outside(any_house):
    floor = floor_of(any_house)
    arrow, word = floor.entrances
    assert word.text == "Entrance"
    assert floor.storey.outline.disjoint(arrow.geometry | ink(word))


def test_stairs_lifts_shafts_and_fixed_structures_have_linework(house):
    floor = floor_of(house)
    marked = {
        space.name
        for space in floor.storey.spaces
        if any(space.shape.contains(shape.geometry) for shape in floor.linework)
    }
    assert marked == {"Stair", "Lift", "Shaft", "Service core"}


@pytest.mark.parametrize("kind", _KINDS)
@pytest.mark.parametrize(("width", "depth"), [(0.4, 0.7), (2.0, 0.6), (0.2, 0.2)])
def test_a_symbol_stays_within_its_furniture(kind, width, depth):
    item = Furniture("Room", kind, (3, 4), width, depth, 30)
    symbol = shapely.union_all([mark.geometry for mark in furniture_symbol(item).marks()])
    assert item.shape.buffer(0.005).contains(symbol)
    assert symbol.convex_hull.area > 0.5 * item.shape.area


def test_labels_collide_with_nothing(any_house):
    assert_labels_are_clear(floor_of(any_house))


@settings(max_examples=12)
@given(layouts(doors=True))
def test_every_room_of_any_layout_is_named_within_its_walls(layout):
    floor = drawn(layout)
    assert_labels_are_clear(floor)
    for room in (space for space in floor.storey.spaces if space.kind == "room"):
        written = "".join(text.text for text in floor.labels if room.shape.contains(ink(text)))
        assert written.replace(" ", "").startswith(room.name.replace(" ", ""))


@pytest.mark.parametrize("name", ["W" * 100, "very long name " * 6, "会议室" * 30])
def test_a_long_name_is_whole_and_within_a_small_room(name):
    floor = drawn(row_of([1.2, 9], 2, [name, "Hall"]))
    inside = [text.text for text in floor.labels if box(0, 0, 1.2, 2).contains(ink(text))]
    assert "".join(inside).replace(" ", "").startswith(name.replace(" ", ""))


def test_a_label_turns_in_a_narrow_room():
    floor = drawn(row_of([0.8, 15], 9, ["Communications", "Hall"]))
    assert {text.text: text.angle for text in floor.labels}["Communications"] == 90


def test_a_label_over_furniture_has_the_furniture_masked():
    layout = row_of([2], 2)
    floor = drawn(attrs.evolve(layout, furniture=[Furniture("Room A", "table", (1, 1), 1.7, 1.7)]))
    (mask,) = floor.masks
    assert all(mask.geometry.contains(ink(text)) for text in floor.labels)


def test_labels_give_sizes_and_areas_in_the_blueprints_units(house, surveyed_house):
    assert {"4.00 × 5.00", "20.0 m²", "2.50 × 7.00 max"} <= {t.text for t in floor_of(house).labels}
    assert {"19'-8\" × 16'-5\"", "215 ft²"} <= {t.text for t in floor_of(surveyed_house).labels}


def test_inches_carry_into_feet():
    assert UNITS["ft"].span(0, 9.99 * 0.3048) == "10'-0\""


def test_every_chain_adds_up_to_the_overall_size():
    rows = defaultdict(list)
    for dimension in drawn(row_of([10 / 3] * 3, 4)).dimensions:
        if dimension.placement.angle == 0:
            rows[dimension.placement.origin[1]].append(dimension.text)
    assert sorted(rows.values()) == [["10.00"], ["3.33", "3.34", "3.33"], ["3.33", "3.34", "3.33"]]


def test_a_chain_skips_a_stop_that_leaves_no_room_for_its_figure():
    floor = drawn(row_of([10, 0.3, 10], 8))
    assert {dimension.text for dimension in floor.dimensions} == {"10.00", "10.30", "20.30", "8.00"}


def test_a_layout_that_breaks_the_rules_is_still_drawn():
    layout = row_of([3, 3, 3, 3], 4)
    rooms = {
        "Room A": box(0, 0, 5, 4),
        "Room B": Polygon([(3, 0), (7, 4), (7, 0), (3, 4)]),
        "Room C": box(8, 0, 8.02, 4),
    }
    floor = drawn(attrs.evolve(layout, rooms=rooms, corridors=[Polygon()]))
    assert {mark.room for mark in floor.marks() if getattr(mark, "room", None)} == {
        (0, name) for name in rooms
    }


def assert_runs_make_the_masonry(storey):
    parts = [part for run in wall_runs(storey) for part in run.footprint]
    parts += [column.shape for column in storey.columns]
    whole = shapely.union_all(parts)
    assert sum(part.area for part in parts) == pytest.approx(whole.area, rel=1e-3)
    assert (whole ^ storey.masonry).area < 0.005 * whole.area


def test_single_walls_meet_without_gap_or_overlap(any_house):
    storey = floor_of(any_house).storey
    assert_runs_make_the_masonry(storey)
    assert sum(run.thickness > 0.2 for run in wall_runs(storey)) == 5 + 4


@settings(max_examples=12)
@given(layouts(doors=True))
def test_single_walls_make_the_masonry_of_any_layout(layout):
    assert_runs_make_the_masonry(
        PlanDrawing(Result(layout.blueprint, (Plan((layout,), {}),)), 1).storeys[0]
    )
