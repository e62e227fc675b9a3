import numpy as np
import pytest
import squarify
from hypothesis import given
from hypothesis import strategies as st

from framework import Context
from framework.layout import Blueprint, Boundary, KeyedGenerator, Room
from framework_treemap._treemap import treemap

SQUARIFIED = KeyedGenerator.named("squarified-treemap")
RECTIFIED = KeyedGenerator.named("rectified-treemap")


def first_layout(generator, boundary, *rooms):
    blueprint = Blueprint(boundary=Boundary(*boundary), rooms=rooms)
    return next(iter(generator.generate(blueprint, Context())))


def by_squarify(areas, length, width):
    boxes = squarify.squarify(squarify.normalize_sizes(areas, length, width), 0, 0, length, width)
    return np.array([(b["x"], b["y"], b["x"] + b["dx"], b["y"] + b["dy"]) for b in boxes])


@pytest.mark.parametrize("seed", range(25))
def test_rows_of_squares_match_the_squarify_package(seed):
    rng = np.random.default_rng(seed)
    areas, (length, width) = np.sort(rng.uniform(1, 60, seed + 1))[::-1], rng.uniform(4, 40, 2)
    ours = treemap(areas, np.ones(len(areas)), length, width)
    assert ours == pytest.approx(by_squarify(areas, length, width))


def test_squarified_takes_the_largest_room_first():
    areas = [2, 6, 1, 4, 6, 3, 2]  # the example of Bruls, Huizing and van Wijk, shuffled
    rooms = [Room(f"Room {number}", area=area) for number, area in enumerate(areas)]
    layout = first_layout(SQUARIFIED, (6, 4), *rooms)
    ours = [layout.rooms[room.name].bounds for room in sorted(rooms, key=lambda room: -room.area)]
    assert ours == pytest.approx(by_squarify(sorted(areas, reverse=True), 6, 4), abs=1e-6)


@given(st.lists(st.floats(2, 6), min_size=1, max_size=12), st.integers(0, 1000))
def test_rectified_matches_squarified_when_every_room_is_square(sides, seed):
    blueprint = Blueprint(rooms=[Room(f"Room {n}", side, side) for n, side in enumerate(sides)])
    keys = np.random.default_rng(seed).random(RECTIFIED.key_count(blueprint))
    assert RECTIFIED.decode(blueprint, keys).rooms == SQUARIFIED.decode(blueprint, keys).rooms


def test_rectified_gives_long_rooms_the_proportions_that_squarified_does_not():
    bays = Room("Bay", 6, 2, quantity=4)
    rectified, squarified = (first_layout(g, (8, 6), bays) for g in (RECTIFIED, SQUARIFIED))
    assert {rectified.size(bay) for bay in rectified.rooms} == {(2, 6)}
    assert {squarified.size(bay) for bay in squarified.rooms} == {(4, 3)}


def test_rectified_alone_takes_rooms_in_the_order_given():
    layout = first_layout(RECTIFIED, (9, 3), Room("Small", 3, 3), Room("Large", 6, 3))
    assert layout.rooms["Small"].bounds == (0, 0, 3, 3)


def test_the_last_two_keys_mirror_the_plan():
    blueprint = Blueprint(boundary=Boundary(9, 3), rooms=[Room("Small", 3, 3), Room("Large", 6, 3)])
    layout = RECTIFIED.decode(blueprint, np.array([0.1, 0.2, 0.9, 0.0]))
    assert layout.rooms["Small"].bounds == (6, 0, 9, 3)


def test_walls_that_nearly_line_up_are_brought_into_line():
    areas = {"A": 9, "B": 9, "C": 9.06, "D": 8.94}
    layout = first_layout(RECTIFIED, (6, 6), *(Room(n, 3, area=a) for n, a in areas.items()))
    assert {y for room in layout.rooms.values() for y in room.bounds[1::2]} == {0, 3, 6}
