"""Drawings that hold more than their walls, or less than they say."""

from itertools import pairwise

import numpy as np
import pytest
import shapely
from shapely import affinity, box

from framework import InputError
from framework.layout import grown
from walled import HOUSE, PLOT, assert_follows, masonry, named_option

WALLS = masonry(HOUSE, openings=[[(3, 0), (4, 0)]])


def scaled(shape, factor):
    return affinity.scale(shape, factor, factor, origin=(0, 0))


@pytest.mark.parametrize(
    "lines",
    [
        [[(x, -3), (x, 13)] for x in (0, 8, 14)] + [[(-3, y), (17, y)] for y in (0, 6, 10)],
        [[(-0.3, -2), (14.3, -2)], [(0, -0.2), (0, -2.2)], [(14, -0.2), (14, -2.2)]],
        [[(-0.15, -8), (25, -8), (25, 20), (-0.15, 20), (-0.15, -8)]],
    ],
    ids=["grid", "dimension", "plot that touches"],
)
def test_single_lines_round_walls_of_two_are_left_out_unless_they_are_chosen(drawing, lines):
    drawing.faces(WALLS, "0")
    for points in lines:
        drawing.ring(points, "0", close=False)
    assert_follows(drawing.read(), HOUSE)
    assert "single lines outside the walls" in drawing.warnings[0]
    assert (
        drawing.read(at=named_option(drawing.warnings[0], "at")[0]).outline.area > 1.1 * HOUSE.area
    )


def test_a_dashed_roof_and_an_invisible_wall_are_left_out(drawing):
    drawing.dxf.linetypes.add("DASHED", [0.6, 0.5, -0.1])
    drawing.faces(WALLS)
    drawing.ring(grown(HOUSE, 0.6).exterior.coords[:-1], "WALLS").dxf.linetype = "DASHED"
    drawing.ring([(14, 0), (20, 0), (20, 6), (14, 6)], "WALLS").dxf.invisible = 1
    assert_follows(drawing.read(), HOUSE)
    assert "dashed lines" in drawing.warnings[0]


def test_a_wall_round_the_house_is_its_gardens_or_its_own_as_the_rooms_suggest(drawing):
    drawing.faces(WALLS | masonry(PLOT, 0.2))
    drawing.wants(90)
    assert_follows(drawing.read(), HOUSE)
    drawing.wants(900)
    assert drawing.read().outline.bounds == PLOT.bounds


def test_a_stray_mark_far_off_does_not_put_the_units_in_doubt(drawing):
    drawing.faces(masonry(HOUSE))
    drawing.ring([(5000, 5000), (5001, 5000)], "WALLS", close=False)
    assert_follows(drawing.read(), HOUSE)
    assert drawing.warnings == []


@pytest.mark.parametrize(
    ("named", "unnamed", "option"),
    [((PLOT, "BOUNDARY"), WALLS, "0"), ((masonry(box(0, 0, 8, 6)), "Partitions"), WALLS, "0,Part")],
)
def test_a_layer_whose_name_says_nothing_is_offered_where_it_may_be_the_building(
    drawing, named, unnamed, option
):
    drawing.faces(*named)
    drawing.faces(unnamed, "0")
    drawing.wants(90 if option == "0" else 40)
    drawing.read()
    assert f'--read "dxf.outline={option}' in drawing.warnings[-1]


def test_a_void_is_a_hole_though_partitions_run_into_it(drawing):
    drawing.faces(masonry(HOUSE) | box(0, 3, 3, 3.1))
    drawing.faces(box(3, 2, 6, 5), "Void")
    assert_follows(drawing.read(), HOUSE - box(3, 2, 6, 5))


def test_a_door_that_stands_ajar_leaves_no_bump(drawing):
    drawing.lines(HOUSE.exterior.coords[:-1], "0")
    swing = drawing.model.add_arc((3, 0), 1, 340, 360)
    drawing.model.add_line((3, 0), swing.start_point)
    assert_follows(drawing.read(), HOUSE)


def test_a_corridor_that_is_open_at_both_ends_is_floor(drawing):
    rooms = box(0, 0, 6, 5), box(7, 0, 14, 5)
    drawing.faces(shapely.union_all([masonry(room, 0.2) for room in rooms]))
    drawing.ring([(-0.1, 5.1), (-0.1, 9.1), (14.1, 9.1), (14.1, 5.1)], "WALLS", close=False)
    drawing.ring([(0.1, 5.1), (0.1, 8.9), (13.9, 8.9), (13.9, 5.1)], "WALLS", close=False)
    assert_follows(drawing.read(), box(0, 0, 14, 9))


@pytest.mark.parametrize("seed", range(8))
def test_lines_that_are_not_quite_true_give_the_same_outline(drawing, seed):
    rng = np.random.default_rng(seed)
    for ends in pairwise(WALLS.exterior.coords):
        drawing.ring((ends + rng.normal(0, 0.008, (2, 2))).tolist(), "WALLS", close=False)
    assert drawing.read().outline.boundary.hausdorff_distance(HOUSE.boundary) < 0.06


def test_walls_that_do_not_close_in_the_wrong_units_name_the_right_ones(drawing):
    drawing.faces(scaled(WALLS, 1 / 0.3048))
    drawing.wants(90)
    with pytest.raises(InputError, match=r"dxf.units=ft gives 14.3 × 10.3 m"):
        drawing.read()


def test_a_heavy_wall_puts_the_units_in_doubt(drawing):
    drawing.dxf.units = 1
    drawing.faces(scaled(masonry(box(0, 0, 7, 5)), 100))
    drawing.wants(30)
    drawing.read()
    assert "dxf.units=cm gives 7 × 5 m" in drawing.warnings[0]


def test_a_drawing_at_a_scale_needs_the_option_that_the_message_names(drawing):
    drawing.dxf.units = 4
    drawing.faces(scaled(WALLS, 1000 / 50))
    with pytest.raises(InputError, match=r"dxf.scale=N"):
        drawing.read()
    assert_follows(drawing.read(scale=50), HOUSE)


@pytest.mark.parametrize("encoding", ["utf-8", "cp932"])
def test_an_old_drawing_that_does_not_name_its_encoding_keeps_its_layers_names(drawing, encoding):
    tags = ["0", "SECTION", "2", "ENTITIES"]
    for layer, shape in (("壁", HOUSE), ("グリッド", PLOT)):
        for start, end in pairwise(shape.exterior.coords):
            tags += ["0", "LINE", "8", layer]
            tags += [f"{c}\n{v}" for c, v in zip((10, 20, 11, 21), start + end, strict=True)]
    content = "\n".join([*tags, "0", "ENDSEC", "0", "EOF"]).encode(encoding)
    assert_follows(drawing.read(resave=lambda _: content), HOUSE)


def test_the_models_tab_may_have_any_name(drawing):
    drawing.faces(HOUSE)
    renamed = drawing.read(resave=lambda dxf: dxf.replace(b"\nModel\n", b"\nDefault\n"))
    assert_follows(renamed, HOUSE)
