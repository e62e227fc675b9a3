"""What a blueprint says of zones, ways out and storeys, before any search."""

import attrs
import pytest
from shapely import box

from drawn import drawn, tuned
from framework import InputError, structure
from framework.layout import Aim, Blueprint, Door, Egress, Together, Zone, aims, faults, prices

FLAT = {"name": "Flat", "kind": "dwelling", "quantity": 2}
ROOMS = [
    {"name": "Living Room", "area": 20, "zone": "Flat"},
    {"name": "Bedroom", "area": 12, "quantity": 2, "zone": "Flat"},
    {"name": "Bin Store", "area": 6},
]
OFFICE = {"name": "Office", "area": 12}


def blueprint(**keys):
    return structure(keys, Blueprint)


def miss(measure, layout):
    return prices([Aim(measure)], layout)["aims"]


def test_each_copy_of_a_zone_has_all_of_its_rooms():
    flats = blueprint(zones=[FLAT], rooms=ROOMS)
    assert len(flats.wanted) == 7
    assert flats.dwelling_of("Flat 2 Bedroom 1") == "Flat 2"
    assert flats.dwelling_of("Bin Store") is None
    assert "dwellings" in flats.features


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"zones": [FLAT], "rooms": [*ROOMS, OFFICE | {"zone": "Flta"}]}, "did you mean 'Flat'"),
        ({"rooms": ROOMS}, "list it under `zones`"),
        ({"zones": [FLAT], "rooms": [OFFICE]}, "no room is in it"),
        ({"zones": [FLAT, FLAT], "rooms": ROOMS}, "two zones called 'Flat'"),
        ({"zones": [FLAT], "rooms": [*ROOMS, OFFICE | {"via": "Bedroom"}]}, "not in one dwelling"),
        ({"zones": [FLAT], "rooms": ROOMS, "boundary": "10 x 7"}, "they need 94.0 m²"),
        ({"zones": [FLAT | {"quantity": 400}], "rooms": ROOMS}, "1,201, and the limit is 500"),
        ({"rooms": [OFFICE], "entrance": "Office"}, "neither a side nor a stair"),
        ({"floors": [{"rooms": [OFFICE], "level": 2}] * 2}, "must be 3"),
        ({"floors": [{"rooms": [OFFICE], "level": 1, "quantity": 2}]}, "must be at level 0"),
    ],
)
def test_a_building_that_cannot_be_is_refused_with_the_cause(keys, cause):
    with pytest.raises(InputError, match=cause):
        blueprint(**keys)


@pytest.mark.parametrize(
    ("side", "keys", "expected"),
    [
        (15, {}, []),
        (20, {}, [(2, None), (1, 45), (1, None)]),
        (50, {}, [(3, None), (1, 45), (1, None)]),
        (50, {"habits": False}, []),
        (15, {"escape": {"max_walk": "100 ft"}}, [(1, 30.48)]),
    ],
)
def test_habits_ask_for_more_ways_out_as_a_floor_grows(side, keys, expected):
    floor = blueprint(boundary=f"{side} x {side}", rooms=[OFFICE | {"quantity": 12}], **keys)
    ways = [aim.measure for aim in aims(floor) if isinstance(aim.measure, Egress)]
    assert [(way.exits, way.walk if way.walk < 1e9 else None) for way in ways] == expected


def test_a_department_misses_by_the_share_that_lies_apart():
    layout = drawn({"A": (0, 0, 3, 3), "B": (3, 0, 7, 3), "C": (7, 0, 8, 3)})
    assert miss(Together(("A", "C"), 3.0), layout) == pytest.approx(0.25)
    assert miss(Together(("A", "C"), 4.5), layout) == 0


def test_an_exit_at_the_far_end_relieves_a_dead_end():
    rooms = {f"Office {n}": (5 * n, 0, 5 * n + 5, 4) for n in range(5)}
    layout = tuned(drawn(rooms, [(0, 4, 25, 5.5)], entrance=(0, 4.75)), "doors")
    assert miss(Egress(dead_end=26), layout) == 0
    assert Egress(dead_end=20).stranded(layout)[0] > 23
    assert miss(Egress(exits=2, apart=10), layout) > 0
    back_door = Door(("corridor", "outside"), ((25, 4.3), (25, 5.2)))
    relieved = attrs.evolve(layout, doors=(*layout.doors, back_door))
    assert miss(Egress(exits=2, apart=10, dead_end=2), relieved) == 0


def test_a_second_door_into_a_dwelling_breaks_a_hard_rule():
    rooms = {
        "Living Room": [box(0, 0, 5, 4), {"zone": "Flat"}],
        "Bedroom": [box(5, 0, 9, 4), {"zone": "Flat"}],
        "Store": (9, 0, 11, 4),
    }
    layout = tuned(drawn(rooms, [(0, 4, 11, 5.5)], zones=[Zone("Flat", "dwelling")]), "doors")
    assert faults(layout) == []
    assert any(set(door.between) == {"Living Room", "Bedroom"} for door in layout.doors)
    second = Door(("Bedroom", "corridor"), ((6, 4), (6.9, 4)))
    (fault,) = faults(attrs.evolve(layout, doors=(*layout.doors, second)))
    assert fault.message == "Flat has 2 doors to the rest of the floor"
