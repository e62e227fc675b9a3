import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from shapely import Point, box

from framework import Context
from framework.layout import (
    Blueprint,
    Boundary,
    KeyedGenerator,
    Layout,
    Optimizer,
    Room,
    faults,
    walkways,
)


def with_corridor(layout, **options):
    return Optimizer.named("spanning-tree-corridor", **options).optimize(layout, Context())


def grid(columns, rows, entrance=None, **options):
    """Rooms 4 m square, named by column and row. `options` go to the room of that name."""
    cells = {
        f"r{x}{y}": box(4 * x, 4 * y, 4 * x + 4, 4 * y + 4)
        for x in range(columns)
        for y in range(rows)
    }
    rooms = [Room(name, 3.5, 3.5, **options.get(name, {})) for name in cells]
    boundary = Boundary(4 * columns, 4 * rows)
    return Layout(Blueprint(boundary=boundary, entrance=entrance, rooms=rooms), cells)


def test_it_runs_from_the_entrance_and_stops_once_the_last_rooms_have_a_door():
    layout = with_corridor(grid(3, 2, entrance=(0, 4)))
    (corridor,) = layout.corridors
    assert corridor.covers(box(0, 3.5, 8, 4.5))
    assert corridor.area < 8 + 2 * 1.5
    assert not faults(layout, doors=False)


def test_it_keeps_its_width_along_an_outside_wall_to_the_entrance():
    layout = with_corridor(grid(2, 2, entrance=(0, 1.5)))
    (way,) = walkways(layout)
    assert way.buffer(1e-6).covers(box(0, 1, 1, 4))
    assert not faults(layout, doors=False)


def test_a_single_row_of_rooms_is_served_along_the_outside():
    assert not faults(with_corridor(grid(4, 1, entrance=(0, 2))), doors=False)


def test_through_and_via_rooms_make_a_corridor_needless():
    layout = grid(3, 1, entrance=(2, 0), r00={"through": True}, r20={"via": ["r10"]})
    assert with_corridor(layout) == layout


def test_a_hall_may_start_from_a_through_room():
    layout = with_corridor(grid(3, 2, entrance=(2, 0), r00={"through": True}))
    assert shapely.union_all(layout.corridors).distance(Point(2, 0)) > 1
    assert not faults(layout, doors=False)


def test_one_room_needs_none():
    assert not with_corridor(grid(1, 1)).corridors


@pytest.mark.parametrize("loops", [False, True])
def test_loops_are_kept_only_on_request(loops):
    (corridor,) = with_corridor(grid(3, 3), loops=loops).corridors
    assert len(corridor.interiors) == loops


def test_a_layout_that_is_walkable_already_is_left_alone():
    once = with_corridor(grid(3, 2, entrance=(0, 4)))
    assert with_corridor(once) == once


@given(st.integers(0, 10**6))
def test_it_tiles_the_floor_and_leaves_no_sliver(seed):
    rng = np.random.default_rng(seed)
    sizes = rng.uniform(2.5, 6, (rng.integers(2, 14), 2)).tolist()
    blueprint = Blueprint(rooms=[Room(f"Room {n}", *size) for n, size in enumerate(sizes)])
    treemap = KeyedGenerator.named("squarified-treemap")
    layout = with_corridor(next(iter(treemap.generate(blueprint, Context()))))
    assert {fault.rule for fault in faults(layout, doors=False)} <= {"width"}
    for room in layout.rooms.values():
        usable = room.buffer(-0.3, join_style="mitre").buffer(0.3, join_style="mitre")
        assert usable.area == pytest.approx(room.area, abs=0.02)
