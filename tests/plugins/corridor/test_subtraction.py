from shapely import box

from framework import Context
from framework.layout import Blueprint, Boundary, Layout, Optimizer, Room, Structure, faults

WEST, EAST = box(0, 0, 5, 6), box(5, 0, 10, 6)
ROOMS = [Room("West", 3, 3, through=True), Room("East", 3, 3)]


def ring(shape):
    return shape.exterior.coords[:-1]


def subtracted(rooms=None, **parts):
    blueprint = Blueprint(**{"boundary": Boundary(10, 6), "rooms": ROOMS, **parts})
    layout = Layout(blueprint, rooms or {"West": WEST, "East": EAST})
    return Optimizer.named("subtract-fixed").optimize(layout, Context())


def test_a_structure_is_cut_out_of_the_rooms_that_it_stands_in():
    core = box(4, 0, 6, 2)
    layout = subtracted(fixed=[Structure("Core", ring(core))])
    assert layout.rooms["West"].equals(WEST - core)
    assert not faults(layout, doors=False)


def test_a_slanted_outline_trims_the_rooms():
    layout = subtracted(boundary=Boundary(polygon=[(0, 0), (10, 0), (8, 6), (0, 6)]))
    assert layout.rooms["East"].area == 24
    assert not faults(layout, doors=False)


def test_a_sliver_joins_the_room_behind_it():
    notch = box(5.3, 3, 10, 6)
    layout = subtracted(boundary=Boundary(polygon=ring(box(0, 0, 10, 6) - notch)))
    assert layout.rooms["East"].equals(box(5, 0, 10, 3))
    assert layout.rooms["West"].equals(WEST | box(5, 3, 5.3, 6))


def test_a_room_cut_in_two_keeps_its_larger_part():
    layout = subtracted(fixed=[Structure("Core", ring(box(5, 1.5, 10, 2.5)))])
    assert layout.rooms["East"].equals(box(5, 2.5, 10, 6))
    assert not faults(layout, doors=False)


def test_a_pinned_room_moves_to_its_pin_and_its_old_place_is_used():
    pin = box(0, 0, 2, 2)
    rooms = {"West": WEST, "East": box(5, 0, 8, 6), "Stair": box(8, 0, 10, 6)}
    blueprint = Blueprint(boundary=Boundary(10, 6), rooms=[*ROOMS, Room("Stair", pinned=ring(pin))])
    layout = Optimizer.named("subtract-fixed").optimize(Layout(blueprint, rooms), Context())
    assert layout.rooms["Stair"].equals(pin)
    assert layout.rooms["East"].equals(EAST)
    assert not faults(layout, doors=False)


def test_a_room_that_is_swallowed_whole_is_a_fault():
    layout = subtracted(fixed=[Structure("Core", ring(EAST))])
    assert [fault.message for fault in faults(layout)] == ["East is missing"]
