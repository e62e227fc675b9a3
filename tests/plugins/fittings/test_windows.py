from itertools import combinations

import pytest
from hypothesis import given
from shapely import LineString, box

from drawn import drawn, tuned
from framework.testing import layouts


def glass(layout, room):
    return [LineString(window.segment) for window in layout.windows if window.room == room]


@given(layouts())
def test_windows_lie_in_their_rooms_outer_walls_clear_of_doors_and_each_other(layout):
    finished = tuned(layout, "doors", "windows")
    outer = layout.blueprint.outline.boundary.buffer(0.003)
    for window in finished.windows:
        line = LineString(window.segment)
        assert outer.covers(line)
        assert layout.rooms[window.room].boundary.buffer(0.003).covers(line)
        assert all(line.distance(LineString(door.segment)) > 0.15 for door in finished.doors)
    lines = [LineString(window.segment) for window in finished.windows]
    assert all(a.distance(b) > 0.2 for a, b in combinations(lines, 2))


def test_a_rooms_use_sets_how_much_glass_it_gets():
    names = "Living", "Bedroom", "Bathroom", "Storage"
    rooms = {name: (4 * n, 1.2, 4 * n + 4, 6) for n, name in enumerate(names)}
    finished = tuned(drawn(rooms, [(0, 0, 16, 1.2)]), "windows")
    living, bedroom, bathroom, storage = (sum(w.length for w in glass(finished, n)) for n in names)
    assert living > bedroom > bathroom > storage == 0


def test_a_courtyard_gives_light():
    inner = box(2, 2, 8, 8) - box(3.5, 3.5, 6.5, 6.5)
    finished = tuned(drawn({"Office": inner}, [box(0, 0, 10, 10) - box(2, 2, 8, 8)]), "windows")
    assert glass(finished, "Office")
    assert all(box(3.5, 3.5, 6.5, 6.5).covers(line) for line in glass(finished, "Office"))


def test_the_shortest_daylit_wall_gets_a_window_and_a_shorter_one_a_note():
    def lit_by(length):
        store = box(0, 0, length, 2)
        rooms = {"Store": [store, {"daylight": True}]}
        return tuned(drawn(rooms, [box(-2, 0, 3, 4) - store]), "windows")

    assert len(lit_by(0.75).windows) == 1
    assert lit_by(0.5).notes == ("Store: no room for a window in its outside wall",)


def test_windows_heed_party_walls_outlook_and_a_wish_for_none():
    rooms = {
        "Living": [(0, 1.2, 8, 4), {"facing": "west"}],
        "Darkroom": [(8, 1.2, 10, 4), {"daylight": False}],
        "Study": (10, 1.2, 14, 4),
    }
    layout = drawn(rooms, [(0, 0, 14, 1.2)], party_walls=[((10, 4), (14, 4))])
    first = {w.room: w.segment for w in reversed(tuned(layout, "windows").windows)}
    assert {room: (a[0], b[0]) for room, (a, b) in first.items()} == {
        "Living": pytest.approx((0, 0)),
        "Study": pytest.approx((14, 14)),
    }
