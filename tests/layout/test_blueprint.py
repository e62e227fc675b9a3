import math

import attrs
import pytest
from shapely import affinity, box

from framework import InputError
from framework.layout import Blueprint, Boundary, Floor, Room, Structure
from rows import FLAT

SQUARE = ((1, 1), (3, 1), (3, 3), (1, 3))


def test_ids_are_unique_whatever_rooms_are_called():
    rooms = [Room("Bed", area=9, quantity=2), Room("Bed 1", area=9), Room("corridor", area=9)]
    assert list(Blueprint(rooms=rooms).wanted) == ["Bed 1′", "Bed 2", "Bed 1", "corridor 1"]


def test_a_boundary_left_out_fits_the_rooms_and_their_circulation():
    blueprint = Blueprint(rooms=[Room("Hall", 30, 4), Room("Office", 4, 3, quantity=5)])
    assert blueprint.outline.area > 1.15 * 180
    assert blueprint.outline.bounds[2] >= 30


@pytest.mark.parametrize(
    ("name", "use"),
    [
        ("Master Bedroom 2", "bedroom"),
        ("MRIToilet", "toilet"),
        ("Visitor WCs", "toilet"),
        ("Reception year classroom", "classroom"),
        ("Bedroom closet", "storage"),
        ("Elevator Pump Room", "other"),
        ("Upstairs den", "other"),
        ("寝室", "other"),
    ],
)
def test_a_rooms_use_is_guessed_from_its_name(name, use):
    assert Room(name, area=9).use == use
    assert Room(name, area=9, kind="kitchen").use == "kitchen"


def test_one_pin_holds_the_first_of_several_rooms():
    blueprint = attrs.evolve(FLAT, rooms=[Room("Cell", 2, 2, quantity=3, pinned=SQUARE)])
    assert list(blueprint.pinned) == ["Cell 1"]
    assert blueprint.features == {"pinned"}


def test_a_turned_rectangle_has_an_axis_and_no_slanted_wall():
    corners = affinity.rotate(box(0, 0, 9, 4), 30).exterior.coords[:-1]
    blueprint = attrs.evolve(FLAT, boundary=Boundary(polygon=corners), entrance=None)
    assert math.degrees(blueprint.axis) == pytest.approx(30)
    assert not blueprint.features


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"rooms": []}, "at least one room"),
        ({"rooms": [Room("A", pinned=SQUARE), Room("B", pinned=SQUARE)]}, "'B' overlaps 'A'"),
        ({"rooms": [Room("A", pinned=((8, 0), (12, 0), (12, 3)))]}, "pinned outside"),
        ({"fixed": [Structure("Shed", ((20, 0), (21, 0), (21, 1)))]}, "outside the boundary"),
        ({"floors": [Floor([Room("A", area=9)])]}, "each floor lists its own rooms"),
        ({"cores": [Room("Stair", area=9)]}, "cores join `floors`"),
    ],
)
def test_parts_that_disagree_are_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        attrs.evolve(FLAT, **change)
