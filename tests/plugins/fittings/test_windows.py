from itertools import combinations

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
