"""A house and its plot, for tests of finding an outline."""

import re

from shapely import LineString, Polygon, box

from framework.layout import grown

HOUSE = Polygon([(0, 0), (14, 0), (14, 6), (8, 6), (8, 10), (0, 10)])
PLOT = box(-9, -12, 30, 25)


def masonry(outline, thickness=0.3, openings=()):
    solid = grown(outline, thickness / 2) - grown(outline, -thickness / 2)
    for opening in openings:
        solid -= LineString(opening).buffer(thickness * 0.51, cap_style="flat")
    return solid


def assert_follows(blueprint, outline, within=0.001):
    assert blueprint.outline.boundary.hausdorff_distance(outline.boundary) < within
    assert len(blueprint.outline.exterior.coords) == len(outline.exterior.coords)


def named_option(message, name):
    return re.findall(rf"dxf\.{name}=([-\d.,]*\d)", str(message))
