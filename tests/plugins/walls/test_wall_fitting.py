import attrs
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from shapely import Polygon, box

from drawn import drawn, real_plans, ring, tuned
from framework import Context, InputError
from framework.layout import DOOR_WIDTH, Corridor, Cost, Optimizer, faults, walls
from framework.lp import LPKernel, Solution
from framework.testing import layouts

THROUGH = {"through": True}


@attrs.frozen
class Indifferent(Cost):
    def terms(self, layout):
        return {}


@attrs.frozen
class Guarding(Cost):
    """Objects to any change in one room."""

    room: str
    shape: Polygon

    def terms(self, layout):
        return {"change": (layout.rooms[self.room] ^ self.shape).area}


@attrs.frozen
class Failing(LPKernel):
    def solve(self, problem, context):
        return Solution("failed")


def fitted(layout, cost=None, **options):
    optimizer = Optimizer.named("wall-fitting", **options)
    return attrs.evolve(optimizer, cost=cost or optimizer.cost).optimize(layout, Context())


def staggered(offset, **options):
    """Four rooms whose partitions miss each other. `options` are the first room's."""
    return drawn(
        {
            "A": [(0, 0, 4, 4), THROUGH | options],
            "B": [(4, 0, 8, 4), THROUGH],
            "C": (0, 4, 4 + offset, 8),
            "D": (4 + offset, 4, 8, 8),
        }
    )


def right(layout, room):
    return layout.rooms[room].bounds[2]


def neighbours(layout):
    return {frozenset(wall.between) for wall in walls(layout) if wall.length >= DOOR_WIDTH}


def assert_is_a_sound_fit(before, after):
    assert faults(after, doors=False) == []
    assert neighbours(after) >= neighbours(before)
    tiles = [*after.rooms.values(), *after.corridors]
    assert shapely.area(tiles).sum() == pytest.approx(before.blueprint.free.area, rel=1e-5)
    assert (shapely.union_all(tiles) ^ before.blueprint.free).area < 1e-3


@pytest.mark.parametrize("kernel", ["highs", "soplex", "dictionary"])
def test_every_kernel_lines_up_walls_that_nearly_meet(kernel):
    layout = staggered(0.02)
    after = fitted(layout, kernel=kernel)
    assert right(after, "A") == right(after, "C")
    assert_is_a_sound_fit(layout, after)


@pytest.mark.parametrize(("offset", "is_aligned"), [(0.3, True), (0.35, False)])
def test_the_tolerance_says_what_is_near(offset, is_aligned):
    after = fitted(staggered(offset), Indifferent())
    assert (right(after, "A") == right(after, "C")) == is_aligned


def test_an_alignment_that_costs_more_than_it_gains_is_refused():
    layout = staggered(0.25)
    assert fitted(layout) is layout


def test_when_all_alignments_are_refused_the_cheap_ones_are_kept():
    lower = {"A": (0, 0, 4, 4), "B": (4, 0, 8, 4), "C": (8, 0, 12, 4)}
    upper = {"D": (0, 4, 4.01, 8), "E": (4.01, 4, 8.24, 8), "F": (8.24, 4, 12, 8)}
    after = fitted(drawn({name: [shape, THROUGH] for name, shape in (lower | upper).items()}))
    assert right(after, "A") == right(after, "D")
    assert right(after, "E") - right(after, "B") >= 0.24 - 1e-9


def test_any_cost_may_veto():
    layout = staggered(0.02, pinned=ring(box(0, 0, 4, 4).exterior))
    assert fitted(layout, Guarding("C", layout.rooms["C"])) is layout


def test_a_jog_is_straightened():
    jogged = box(0, 0, 4, 2) | box(0, 2, 4.2, 4)
    after = fitted(drawn({"A": [jogged, THROUGH], "B": box(0, 0, 8, 4) - jogged}))
    assert [len(room.exterior.coords) for room in after.rooms.values()] == [5, 5]


def test_a_sliver_beside_a_structure_is_closed():
    core = box(3, 0, 3.9, 1)
    layout = drawn({"A": [box(0, 0, 4, 4) - core, THROUGH], "B": (4, 0, 8, 4)}, fixed=[core])
    after = fitted(layout, Indifferent())
    assert after.rooms["B"].bounds[0] == 3.9
    assert_is_a_sound_fit(layout, after)


def test_walls_line_up_across_a_corridor():
    rooms = {"A": (0, 0, 4, 4), "B": (4, 0, 8, 4), "C": (0, 5, 4.1, 9), "D": (4.1, 5, 8, 9)}
    after = fitted(drawn(rooms, [(0, 4, 8, 5)]), Indifferent())
    assert right(after, "A") == right(after, "C")


def test_a_pinned_room_stays_and_the_other_wall_comes_to_it():
    layout = staggered(0.2, pinned=ring(box(0, 0, 4, 4).exterior))
    after = fitted(layout, Indifferent())
    assert after.rooms["A"] == layout.rooms["A"]
    assert right(after, "C") == 4


def test_a_wall_slides_along_a_slanted_outside_wall():
    outline = Polygon([(0, 0), (8, 0), (8, 9), (0, 7)])
    rooms = {"A": [(0, 0, 4, 4), THROUGH | {"pinned": ring(box(0, 0, 4, 4).exterior)}]}
    rooms |= {"B": [(4, 0, 8, 4), THROUGH]}
    rooms |= {"C": outline & box(0, 4, 4.25, 9), "D": outline & box(4.25, 4, 8, 9)}
    layout = drawn(rooms)
    after = fitted(layout, Indifferent())
    assert after.rooms["C"].equals(outline & box(0, 4, 4, 9))
    assert_is_a_sound_fit(layout, after)


def test_a_narrow_room_is_widened_at_any_cost_and_pushes_its_neighbours():
    rooms = {
        "A": [(0, 1, 1.5, 5), {"min_width": 2.2, "length": 4, "width": 2.2}],
        "B": [(1.5, 1, 4, 5), {"min_width": 2.5}],
        "C": (4, 1, 9, 5),
    }
    layout = drawn(rooms, [(0, 0, 9, 1)])
    assert [fault.rule for fault in faults(layout, doors=False)] == ["width"]
    after = fitted(layout, Guarding("C", layout.rooms["C"]))
    assert_is_a_sound_fit(layout, after)
    assert after.size("A")[0] == pytest.approx(2.2, abs=0.01)


def test_a_corridor_just_short_of_its_width_is_widened():
    rooms = {"A": (0, 0, 8, 4), "B": (0, 5, 8, 9)}
    layout = drawn(rooms, [(0, 4, 8, 5)], corridor=Corridor(1.2))
    assert {fault.rule for fault in faults(layout, doors=False)} == {"access"}
    assert_is_a_sound_fit(layout, fitted(layout))


def test_a_door_wide_contact_is_not_given_up_for_an_alignment():
    pinned = THROUGH | {"pinned": ring(box(0, 0, 0.6, 4).exterior)}
    rooms = {"A": [(0, 0, 0.6, 4), pinned], "B": (0.6, 0, 8, 4)}
    rooms |= {"C": (0, 4, 0.8, 8), "D": [(0.8, 4, 8, 8), THROUGH]}
    assert right(fitted(drawn(rooms), Indifferent()), "C") >= 0.8


def test_a_module_is_met_even_at_a_higher_cost():
    rooms = {"A": (0, 0, 3.7, 3.8), "B": (3.7, 0, 8, 3.8), "C": (0, 4.8, 8, 9)}
    layout = drawn(rooms, [(0, 3.8, 8, 4.8)])
    after = fitted(layout, module=0.6)
    assert after.rooms["A"].bounds == (0, 0, 3.6, 3.6)
    assert after.rooms["C"].bounds[1] == 4.8
    assert Cost.named("brief").total(after) > Cost.named("brief").total(layout)
    assert after.notes == ()


def test_a_wall_rounds_the_other_way_to_keep_the_corridors_width():
    layout = drawn({"A": (0, 0, 8, 2.8), "B": (0, 3.8, 8, 8)}, [(0, 2.8, 8, 3.8)])
    _, low, _, high = fitted(layout, module=0.6).corridors[0].bounds
    assert (low, high) in [(2.4, 3.6), (3.0, 4.2)]


def test_a_wall_that_a_width_keeps_off_the_module_is_reported():
    rooms = {"A": [(0, 0, 2.5, 4), THROUGH | {"min_width": 2.4}]}
    after = fitted(drawn(rooms | {"B": [(2.5, 0, 5, 4), {"min_width": 2.4}]}), module=1)
    assert faults(after, doors=False) == []
    assert after.notes == ("1 wall is off the 1 m module, to keep a width or a door",)


@given(layouts())
def test_a_valid_layout_stays_valid_and_costs_no_more(layout):
    after, cost = fitted(layout), Cost.named("brief")
    assert_is_a_sound_fit(layout, after)
    assert cost.total(after) <= cost.total(layout) + 1e-9


@given(layouts(), st.sampled_from([0.25, 0.6, 1.2, 5]))
def test_any_module_leaves_a_layout_valid(layout, module):
    after = fitted(layout, module=module)
    assert_is_a_sound_fit(layout, after)
    assert not any("could not" in note for note in after.notes)


def test_real_plans_go_onto_a_module_with_their_neighbours():
    for _, layout in real_plans("doe-[ps]*"):
        after = fitted(layout, module=0.3)
        assert after.notes == ()
        assert after.rooms != layout.rooms
        assert_is_a_sound_fit(layout, after)


def test_a_kernel_with_no_answer_leaves_the_layout_as_it_was():
    layout = staggered(0.02)
    optimizer = attrs.evolve(Optimizer.named("wall-fitting"), kernel=Failing())
    assert optimizer.optimize(layout, Context()) is layout


def test_a_layout_with_doors_is_left_alone():
    layout = tuned(staggered(0.02), "doors")
    assert fitted(layout) is layout


def test_a_module_of_nothing_is_refused():
    with pytest.raises(InputError, match="at least"):
        Optimizer.named("wall-fitting", module=0)
