import math

import attrs
import numpy as np
import pytest
from shapely import Polygon, box

from framework.layout import (
    Adjacency,
    Door,
    Layout,
    Room,
    distinct,
    faults,
    longest_walk,
    rasterize,
    walls,
    wishes,
)
from rows import FLAT, ROOMS, row, with_doors

SOUND = with_doors(row())


def broken_rules(layout, **options):
    return [fault.rule for fault in faults(layout, **options)]


def moved(**rooms):
    return attrs.evolve(row(), rooms={**row().rooms, **rooms})


def asking(**changes):
    """The flat, with these fields of the named rooms changed."""
    rooms = [attrs.evolve(room, **changes.get(room.name, {})) for room in ROOMS]
    return attrs.evolve(FLAT, rooms=rooms)


def test_a_sound_layout_has_no_fault():
    assert faults(SOUND) == []


@pytest.mark.parametrize(
    ("layout", "rules"),
    [
        (attrs.evolve(row(), rooms={"Bedroom": box(0, 1, 9, 4)}), ["rooms", "rooms"]),
        (moved(Study=Polygon([(4, 1), (7, 4), (7, 1), (4, 4)])), ["rooms"]),
        (moved(Study=box(3, 1, 7, 4)), ["tiling"]),
        (moved(Study=box(5, 1, 7, 4)), ["tiling"]),
        (moved(Bathroom=box(7, 1, 10, 4)), ["tiling"]),
        (moved(Study=box(4, 1, 5.4, 4), Bathroom=box(5.4, 1, 9, 4)), ["width"]),
        (row(asking(Bathroom={"min_width": 2.1})), ["width"]),
        (row(asking(Bathroom={"min_width": 2.0})), []),
        (row(asking(Study={"pinned": ((0, 1), (3, 1), (3, 4), (0, 4))})), ["pinned"]),
        (row(attrs.evolve(FLAT, entrance=(5, 4))), ["access"] * 3),
    ],
)
def test_each_hard_rule_is_checked(layout, rules):
    assert broken_rules(layout, doors=False) == rules


def test_a_corridor_must_keep_its_width():
    pinch = box(5, 0.6, 6, 1)
    layout = moved(Study=row().rooms["Study"] | pinch)
    layout = attrs.evolve(layout, corridors=[layout.corridors[0] - pinch])
    assert [f.message for f in faults(layout, doors=False)] == [
        "Bathroom cannot be reached from the entrance"
    ]


@pytest.mark.parametrize(
    ("changes", "is_reached"),
    [
        ({}, False),
        ({"Study": {"through": True}}, True),
        ({"Bathroom": {"via": ("Study",)}}, True),
        ({"Study": {"via": ("Bathroom",)}}, False),
    ],
)
def test_a_room_is_entered_from_another_only_by_through_or_via(changes, is_reached):
    rooms = {"Bedroom": box(0, 1, 4, 4), "Study": box(4, 0, 7, 4), "Bathroom": box(7, 0, 9, 4)}
    layout = Layout(asking(**changes), rooms, [box(0, 0, 4, 1)])
    assert (not faults(layout, doors=False)) == is_reached


@pytest.mark.parametrize(
    "segment", [((7.1, 1), (7.8, 1)), ((7.1, 2), (8, 2)), ((6.5, 1), (7.5, 1))]
)
def test_a_door_must_be_wide_enough_and_in_its_wall(segment):
    doors = (*SOUND.doors[:-1], Door(("Bathroom", "corridor"), segment))
    assert broken_rules(attrs.evolve(SOUND, doors=doors)) == ["access", "doors"]


def test_walls_survive_rounding_and_a_corner_is_no_wall():
    rooms = {
        "Bedroom": box(0, 0, 0.1 + 0.2, 2),
        "Study": box(0.3, 0, 2, 2),
        "Bathroom": box(2, 2, 4, 4),
    }
    inside = [wall for wall in walls(Layout(FLAT, rooms)) if "outside" not in wall.between]
    assert [(wall.between, wall.length) for wall in inside] == [(("Bedroom", "Study"), 2)]


def test_wishes_say_what_was_met():
    wished = [
        Adjacency(("Bedroom", "Study")),
        Adjacency(("Bedroom", "Bathroom")),
        Adjacency(("Study", "Bathroom"), -1),
    ]
    blueprint = asking(Study={"daylight": True}, Bathroom={"length": 6, "width": 1})
    report = wishes(row(attrs.evolve(blueprint, adjacencies=wished)))
    assert [wish.text for wish in report if not wish.met] == [
        "Bathroom is 3.0 × 2.0 m, for a wanted 6 × 1",
        "Bedroom next to Bathroom",
        "Study away from Bathroom",
    ]
    assert len(report) == 7


def test_the_longest_walk_runs_from_the_far_corner_through_the_doors():
    expected = math.dist((9, 4), (7.5, 1)) + math.dist((7.5, 1), (0, 0.5))
    assert longest_walk(SOUND) == pytest.approx(expected, abs=0.05)
    assert longest_walk(row()) == math.inf


def test_the_raster_gives_each_cell_to_one_space():
    raster = rasterize(SOUND, 0.5)
    areas = dict(zip(raster.spaces, np.bincount(raster.cells.ravel()) * 0.25, strict=True))
    assert areas == {"outside": 0, "Bedroom": 12, "Study": 9, "Bathroom": 6, "corridor": 9}


def test_mirror_images_and_swapped_twins_are_not_distinct():
    mirrored, other = (
        row(order=["Bathroom", "Study", "Bedroom"]),
        row(order=["Study", "Bedroom", "Bathroom"]),
    )
    assert list(distinct([row(), mirrored, other])) == [row(), other]
    twins = attrs.evolve(FLAT, rooms=[Room("Cell", 3, 3, quantity=3)])
    assert len(list(distinct([row(twins), row(twins, ["Cell 2", "Cell 1", "Cell 3"])]))) == 1
