"""Measures, and the wishes and habits that a brief turns into them, on layouts drawn by hand."""

import math

import attrs
import pytest
from shapely import affinity, box

from drawn import drawn, tuned
from framework import InputError, describe, structure
from framework.layout import (
    Adjoining,
    Aim,
    AnyOf,
    Area,
    Blueprint,
    Boundary,
    Door,
    Doorway,
    Fill,
    Frontage,
    FrontDoor,
    Habit,
    Nearness,
    Overlap,
    Proportion,
    Room,
    Walls,
    Width,
    aims,
    clear_rooms,
    habits,
    prices,
    wishes,
)
from rows import FLAT, Rows, strategy

L_SHAPE = box(0, 1.2, 6, 5) - box(4, 3, 6, 5)
HOME = drawn(
    {"Living": L_SHAPE, "Kitchen": (4, 3, 6, 5), "WC": (6, 1.2, 8, 5), "Bedroom": (8, 1.2, 12, 5)},
    [(0, 0, 12, 1.2)],
    entrance=(7, 0),
)
NORTH, WEST = (HOME.blueprint.facade(side) for side in ("north", "west"))


def brief(**keys):
    rooms = [{"name": "Living", "area": 20}, {"name": "Bedroom", "area": 12}]
    return structure({"boundary": "8 x 6", "rooms": rooms} | keys, Blueprint)


def missed(verdicts):
    return [verdict.text for verdict in verdicts if not verdict.met]


@pytest.mark.parametrize(
    ("measure", "miss"),
    [
        (Area("Kitchen", 3, 5), 0),
        (Area("Kitchen", 5, math.inf), 0.2),
        (Area("Kitchen", 0, 2), 1),
        (Proportion("WC", 1, 1), 0.9),
        (Width("WC", 2.5), 0.2),
        (Width("Living", 4), 0.05),
        (Width("corridor", 1.5), 14.4 / 15),
        (Fill("Living"), 4 / 22.8),
        (Frontage("Living", NORTH, 4), 0),
        (Frontage("Living", NORTH, 4.1), 1),
        (Frontage("Kitchen", NORTH, depth=2.1), 1),
        (Frontage("Bedroom", WEST), 1),
        (Adjoining("Kitchen", ["Bedroom", "WC"]), 0),
        (Adjoining("Kitchen", "WC", apart=True), 1),
        (Doorway("Kitchen", "corridor"), 1),
        (FrontDoor("corridor"), 0),
        (FrontDoor("Living"), 1),
        (Nearness("Kitchen", "Bedroom", 2), 0.5),
        (Nearness("Bedroom", (2, 3), 2), 0.75),
        (Overlap("WC", [box(7, 0, 9, 2.2)], 1.1), 1),
        (AnyOf([Frontage("Kitchen", WEST), Doorway("Kitchen", "Living")]), 0),
    ],
)
def test_each_measure_gives_its_miss(measure, miss):
    assert prices([Aim(measure, 2)], HOME) == {"aims": pytest.approx(2 * miss, abs=2e-3)}


def test_a_size_that_is_missed_in_two_ways_forfeits_once():
    size = {"forfeit": 5, "kind": "size", "about": ("WC",)}
    both = [Aim(Area("WC", 1, 2), **size), Aim(Proportion("WC", 1, 1), **size)]
    assert prices(both, HOME)["unmet"] == 5


def test_a_door_in_the_wrong_place_is_a_missed_habit_and_no_missed_wish():
    finished = tuned(HOME, "doors", "windows")
    assert missed(wishes(finished)) == missed(habits(finished)) == []
    second_door = Door(("WC", "Living"), ((6, 1.5), (6, 2.3)), "left")
    spoilt = attrs.evolve(finished, doors=(*finished.doors, second_door))
    assert missed(wishes(spoilt)) == []
    assert missed(habits(spoilt)) == ["WC entered from a hall"]


def test_daylight_takes_a_window_once_there_are_windows():
    finished = tuned(HOME, "doors", "windows")
    dark = attrs.evolve(finished, windows=[w for w in finished.windows if w.room != "Bedroom"])
    assert missed(habits(dark)) == ["Bedroom on an outside wall"]


def test_habits_fill_in_what_a_brief_leaves_out_and_never_what_it_states():
    rooms = [
        Room("Living", area=20),
        Room("Dining", area=9, through=False, daylight=False),
        Room("Bedroom", area=12),
        Room("Ensuite", area=4),
        Room("En-suite 2", area=4, via=[]),
    ]
    blueprint = Blueprint(rooms=rooms)
    said = {key: (room.through, room.daylight, room.via) for key, room in blueprint.wanted.items()}
    assert said["Living"] == (True, True, ())
    assert said["Dining"] == (False, False, ())
    assert (said["Ensuite"][2], said["En-suite 2"][2]) == (("Bedroom",), ())
    assert (rooms[0].through, rooms[0].daylight, rooms[0].via) == (False, False, ())
    assert structure(describe(blueprint), Blueprint).wanted == blueprint.wanted


def test_habits_can_be_changed_or_turned_off():
    def widths(blueprint):
        measures = [aim.measure for aim in aims(blueprint) if isinstance(aim.measure, Width)]
        return {measure.room: measure.least for measure in measures}

    assert widths(brief(habits={"bedroom": {"width": "3100 mm"}}))["Bedroom"] == 3.1
    assert widths(brief(habits={"bedroom": False})).keys() == {"Living", "corridor"}
    assert not any(aim.habit for aim in aims(brief(habits=False)))
    assert not brief(habits={"living": Habit(through=False)}).wanted["Living"].through


@pytest.mark.parametrize(
    ("keys", "length"),
    [
        ({}, 28),
        ({"party_walls": ["east", "west"]}, 16),
        ({"facades": "north", "north": 90}, 6),
        ({"facades": "south-west"}, 14),
        ({"facades": [[[1, 0.05], [4, 0]]]}, 3),
        ({"party_walls": [[[8, 2], [8, 9]], "south"]}, 16),
    ],
)
def test_facades_are_given_by_sides_or_lines(keys, length):
    assert sum(math.dist(*wall) for wall in brief(**keys).facade()) == pytest.approx(length)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"facades": ["north"], "party_walls": ["east"]}, "not both"),
        ({"party_walls": [[[1, 1], [5, 1]]]}, r"party_walls\[0\]: this line does not run along"),
        ({"habits": {"bedrom": False}}, "did you mean 'bedroom'"),
        ({"walls": {"outer": 240}}, "cannot be 240 m thick"),
        ({"rooms": [{"name": "A", "min_area": 9, "max_area": 8}]}, "is under `min_area`"),
        ({"rooms": [{"name": "A", "area": 9, "max_area": 8}]}, "outside its range"),
        ({"rooms": [{"name": "A", "area": 9, "opens_to": "B"}]}, "no room is called 'B'"),
        ({"rooms": [{"name": "A", "area": 9, "facing": "south", "daylight": False}]}, "a window"),
    ],
)
def test_a_brief_at_odds_with_itself_is_refused(keys, cause):
    with pytest.raises(InputError, match=cause):
        brief(**keys)


def test_clear_sizes_are_taken_between_the_faces_of_the_walls():
    rooms = {"Study": [(0, 1, 4, 4), {"length": 3.7, "width": 2.7}], "Den": (4, 1, 8, 4)}
    layout = drawn(rooms, [(0, 0, 8, 1)], measure="clear", walls=Walls(0.2, 0.4))
    assert clear_rooms(layout)["Study"].bounds == pytest.approx((0.2, 1.1, 3.9, 3.8))
    assert [wish.met for wish in wishes(layout)] == [True, False]


def test_plugins_see_north_turned_with_the_building_and_their_own_data():
    seen = []

    class Watching(Rows):
        def generate(self, blueprint, context):
            seen.append(blueprint)
            return super().generate(blueprint, context)

    outline = affinity.rotate(FLAT.outline, 30, origin=(0, 0))
    rooms = [attrs.evolve(FLAT.rooms[0], data={"noise": 3}), *FLAT.rooms[1:]]
    boundary = Boundary(polygon=outline.exterior.coords[:-1])
    blueprint = Blueprint(boundary=boundary, rooms=rooms, north=10, data={"site": ["quiet"]})
    strategy(generators=[Watching()]).run(blueprint)
    assert seen[0].north == pytest.approx(40)
    assert (seen[0].data, seen[0].wanted["Bedroom"].data) == ({"site": ["quiet"]}, {"noise": 3})


@pytest.mark.parametrize(
    ("blueprint", "cause"),
    [
        (Blueprint(rooms=[Room("Bedroom", 5200, 4200)]), r"rooms\[0\].*`5200 mm`"),
        (attrs.evolve(FLAT, boundary=Boundary(9000, 4000)), "boundary.*check the units"),
    ],
)
def test_absurd_sizes_are_refused_before_any_search(blueprint, cause):
    with pytest.raises(InputError, match=cause):
        strategy().run(blueprint)


def test_a_generators_layouts_are_costed_before_they_are_cut_to_count():
    orders = (None, ("Bathroom", "Study", "Bedroom"), ("Study", "Bedroom", "Bathroom"))
    assert strategy(generators=[Rows(orders)]).run(FLAT, count=1).plans[0].cost == 0
