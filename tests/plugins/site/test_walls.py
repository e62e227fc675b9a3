"""Outlines from plans as people draw them."""

from itertools import pairwise

import numpy as np
import pytest
import shapely
from shapely import LineString, Point, affinity, box

from framework import InputError
from framework.layout import grown
from walled import HOUSE, PLOT, assert_follows, masonry, named_option


def test_a_wall_of_two_lines_gives_its_centre_line_and_its_thickness(drawing):
    drawing.faces(masonry(HOUSE, 0.36))
    drawing.ring([(2, 2), (4, 2), (4, 3)], "Furniture")
    blueprint = drawing.read()
    assert blueprint.outline.equals(HOUSE)
    assert (blueprint.walls.outer, drawing.warnings) == (0.36, [])
    drawing.brief.write_text("rooms: [{name: Den, area: 9}]\nwalls: {outer: 0.2}")
    assert drawing.read().walls.outer == 0.2


def test_each_wall_has_its_own_centre_line(drawing):
    drawing.faces(box(-0.25, -0.15, 12.15, 8.1) - box(0.25, 0.15, 11.85, 7.9))
    assert_follows(drawing.read(), box(0, 0, 12, 8))


def test_a_gap_in_a_single_line_is_bridged_with_a_warning(drawing):
    drawing.ring([(4, 0), *HOUSE.exterior.coords[1:], (2.8, 0)], "WALLS", close=False)
    assert drawing.read().outline.equals(HOUSE)
    assert "bridged a gap in the outer wall of 1.2 m at (3.4, 0)" in drawing.warnings[0]


def test_a_wider_opening_needs_the_option_that_the_message_names(drawing):
    drawing.faces(masonry(HOUSE, openings=[[(3, 0), (11, 0)]]))
    with pytest.raises(InputError, match=r"gaps up to 5 m are bridged.*dxf.opening="):
        drawing.read()
    assert_follows(drawing.read(opening=9), HOUSE)


def test_glazing_closes_an_opening_of_any_width(drawing):
    drawing.faces(masonry(HOUSE, openings=[[(3, 0), (11, 0)]]))
    drawing.model.add_line((3, 0), (11, 0), dxfattribs={"layer": "A-GLAZ"})
    assert_follows(drawing.read(), HOUSE)
    assert drawing.warnings == []


def test_partitions_and_rooms_are_no_holes(drawing):
    drawing.ring(HOUSE.exterior.coords[:-1], "WALLS")
    drawing.model.add_line((5, 0), (5, 10), dxfattribs={"layer": "WALLS"})
    drawing.faces(box(0, 0, 5, 4))
    assert drawing.read().outline.equals(HOUSE)


def test_rooms_drawn_side_by_side_make_one_outline(drawing):
    for room in (box(0, 0, 8, 4), box(8, 0, 14, 6), box(0, 4, 8, 10)):
        drawing.faces(room, "0")
    assert_follows(drawing.read(), HOUSE)


@pytest.mark.parametrize("form", ["polyline", "hatch", "open lines", "mline"])
def test_a_wall_with_a_door_reads_alike_however_it_is_drawn(drawing, form):
    solid, on_walls = masonry(HOUSE, openings=[[(3, 0), (4, 0)]]), {"layer": "Mauerwerk"}
    if form == "polyline":
        drawing.faces(solid)
    elif form == "hatch":
        drawing.model.add_hatch(dxfattribs=on_walls).paths.add_polyline_path(solid.exterior.coords)
    elif form == "mline":
        wall = drawing.model.add_mline(dxfattribs=on_walls | {"scale_factor": 0.3})
        wall.set_justification(wall.ZERO)
        wall.extend([(4, 0), *HOUSE.exterior.coords[1:], (3, 0)])
    else:
        for start, end in pairwise(solid.exterior.coords):
            if LineString([start, end]).length > 0.31:
                drawing.model.add_line(start, end, dxfattribs=on_walls)
    assert_follows(drawing.read(), HOUSE)


@pytest.mark.parametrize("form", ["arc", "bulge", "chords"])
def test_a_door_as_wide_as_its_corridor_is_shut_and_leaves_no_bump(drawing, form):
    drawing.faces(
        grown(box(0, 0, 12, 8), 0.1)
        - box(5, -1, 6.2, 4)
        - box(0.1, 0.1, 4.8, 4)
        - box(6.4, 0.1, 11.9, 4)
        - box(0.1, 4, 11.9, 7.9),
        "0",
    )
    if form == "bulge":
        drawing.ring([(5, 0, 0), (5, -1.2, np.tan(np.pi / 8)), (6.2, 0, 0)], "0", close=False)
    else:
        drawing.model.add_line((5, 0), (5, -1.2))
        arc = drawing.model.add_arc((5, 0), 1.2, 270, 360)
        if form == "chords":
            for start, end in pairwise(arc.vertices(range(270, 361, 10))):
                drawing.model.add_line(start, end)
            drawing.model.delete_entity(arc)
    assert_follows(drawing.read(), box(0, 0, 12, 8))


def test_sills_pilasters_and_garden_walls_leave_no_mark_but_a_porch_does(drawing):
    outline = box(0, 0, 14, 9) - box(5, -1, 7, 1.5)
    extras = [box(2, -0.3, 2.5, 0), box(9, 9, 11, 9.22), box(14, 4, 20, 4.2)]
    drawing.faces(shapely.union_all([masonry(outline), *extras]))
    assert_follows(drawing.read(), outline)
    assert "of lines enclose nothing and are left out" in drawing.warnings[0]


def test_a_curved_wall_of_two_lines_is_followed(drawing):
    for radius in (6.8, 7.2):
        drawing.model.add_circle((0, 0), radius)
    assert drawing.read().outline.hausdorff_distance(Point(0, 0).buffer(7, 256)) < 0.05


def test_a_courtyard_is_a_hole_where_it_stands_free_or_is_labelled(drawing):
    block, yard = box(0, 0, 24, 20), box(8, 7, 16, 13)
    drawing.faces(masonry(block - yard))
    assert_follows(drawing.read(), block - yard)
    assert "taken as a courtyard" in drawing.warnings[0]
    drawing.faces(box(0, 9.95, 8, 10.05))
    assert_follows(drawing.read(), block)
    drawing.model.add_text("Courtyard", dxfattribs={"insert": (11, 10), "layer": "Notes"})
    assert_follows(drawing.read(), block - yard)


@pytest.mark.parametrize("site", ["SITE-BOUNDARY", "Property line", "C-PROP-BNDY", "PlotOutline"])
@pytest.mark.parametrize("building", ["BUILDING", "A-WALL", "0", "Footprint"])
def test_the_building_is_taken_and_not_its_site(drawing, site, building):
    drawing.faces(PLOT, site)
    drawing.faces(HOUSE, building)
    assert drawing.read().outline.equals(HOUSE)


def test_a_boundary_that_may_be_the_sites_is_questioned(drawing):
    drawing.faces(PLOT, "BOUNDARY")
    drawing.faces(masonry(HOUSE))
    drawing.wants(900)
    assert drawing.read().outline.equals(PLOT)
    assert "may be that of the site" in drawing.warnings[0]
    assert "dxf.outline=WALLS" in drawing.warnings[0]


def test_a_plot_on_the_walls_own_layer_is_left_out(drawing):
    drawing.faces(PLOT, "0")
    drawing.faces(masonry(HOUSE, openings=[[(3, 0), (4, 0)]]), "0")
    assert_follows(drawing.read(), HOUSE)
    assert "taken for the edge of the site" in drawing.warnings[0]
    assert drawing.read(at=named_option(drawing.warnings[0], "at")[0]).outline.bounds == PLOT.bounds


def test_a_plain_shape_in_another_is_a_hole_until_it_is_chosen(drawing):
    drawing.faces(PLOT - HOUSE, "0")
    assert drawing.read().outline.equals(PLOT - HOUSE)
    assert drawing.read(at=named_option(drawing.warnings[0], "at")[0]).outline.equals(HOUSE)


def test_of_plans_side_by_side_each_can_be_chosen(drawing):
    upstairs = box(20, 0, 28, 10)
    drawing.faces(masonry(HOUSE) | masonry(upstairs))
    with pytest.raises(InputError, match="holds 2 buildings or plans") as refusal:
        drawing.read()
    for point, outline in zip(named_option(refusal.value, "at"), (HOUSE, upstairs), strict=True):
        assert_follows(drawing.read(at=point), outline)
    with pytest.raises(InputError, match=r"no building is at \(17, 5\)"):
        drawing.read(at=(17, 5))
    with pytest.raises(InputError, match="'here' is not a point"):
        drawing.read(at="here")


@pytest.mark.parametrize("seed", range(12))
def test_any_house_with_doors_windows_and_partitions_gives_its_centre_line(drawing, seed):
    rng = np.random.default_rng(seed)
    wings = [box(-rng.integers(3, 6), -4, rng.integers(3, 6), 4)]
    wings += [box(0, 0, *rng.integers(6, 12, 2) * rng.choice([-1, 1], 2)) for _ in range(2)]
    outline = shapely.union_all(wings).simplify(0)
    thickness, openings = rng.choice([0.1, 0.2, 0.3, 0.5]), []
    for wall in map(LineString, pairwise(outline.exterior.coords)):
        if wall.length > 2.5:
            width = rng.uniform(0.7, min(4, wall.length - 1.2))
            start = rng.uniform(0.6, wall.length - 0.6 - width)
            openings.append([wall.interpolate(start), wall.interpolate(start + width)])
    partitions = (box(-20, 1.5, 20, 1.6) | box(-1.6, -20, -1.5, 20)) & grown(
        outline, -thickness / 2
    )
    solid = masonry(outline, thickness, openings) | (partitions - box(-2.6, 1, -1.7, 2))
    angle, origin = rng.uniform(0, 90), rng.uniform(0, 5e5, 2)
    solid, outline = (
        affinity.translate(affinity.rotate(shape, angle, (0, 0)), *origin)
        for shape in (solid, outline)
    )
    drawing.faces(solid)
    assert_follows(drawing.read(), outline, within=0.01)
