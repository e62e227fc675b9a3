import json
import math
import re
from xml.etree import ElementTree

import attrs
import pytest
from shapely import MultiPoint

from framework.layout import Result, Step

BEST, MEAN = "#1f5f99", "#c9822b"


def parsed(result, exporter="svg", name="plan-1.svg"):
    return ElementTree.fromstring(result.export([exporter])[name])


def texts(root):
    return [element.text for element in root.iterfind(".//{*}text")]


def points(path):
    return [(float(x), float(y)) for x, y in re.findall(r"([-\d.]+),([-\d.]+)", path.get("d"))]


def rooms(root):
    paths = root.iterfind(".//*[@data-room]")
    return {
        (p.get("data-floor"), p.get("data-room")): MultiPoint(points(p)).envelope for p in paths
    }


def plot(house, steps):
    history = tuple(Step(*step) for step in steps)
    return parsed(attrs.evolve(house, history=history), "convergence", "convergence.svg")


def test_names_in_any_script_stay_text(house):
    root = parsed(house)
    written = "".join(texts(root)).replace(" ", "")
    assert all(room.name.replace(" ", "") in written for room in house.blueprint.rooms)
    assert "Tom & <Jerry>" in texts(root)


def test_rooms_carry_their_id_and_floor_and_storeys_stand_apart(tower):
    assert list(tower.export(["svg"])) == ["plan-1.svg", "plan-2.svg"]
    root = parsed(tower)
    found = rooms(root)
    names = tower.plans[0].floors[0].rooms
    assert set(found) == {(level, name) for level in "01" for name in names}
    assert all(found["0", a].disjoint(found["1", b]) for a in names for b in names)
    assert {"Street", "Attic"} <= set(texts(root))


def test_the_drawing_is_at_the_scale_that_it_states(house, surveyed_house):
    for result, stated, ratio in ((house, "1:100", 100), (surveyed_house, '1/8" = 1\'-0"', 96)):
        root = parsed(result)
        assert f"Scale {stated}" in texts(root)
        assert root.get("width") == root.get("viewBox").split()[2] + "mm"
        left, top, right, bottom = rooms(root)["0", "Bedroom"].bounds
        assert (right - left, bottom - top) == pytest.approx((4000 / ratio, 5000 / ratio), abs=0.02)


@pytest.mark.parametrize(
    ("fixture", "bearing"), [("house", 0), ("surveyed_house", 25), ("terrace", 30)]
)
def test_the_north_arrow_follows_north_and_the_turn_of_the_building(request, fixture, bearing):
    elements = list(parsed(request.getfixturevalue(fixture)).iter())
    *_, ring, arrow, letter = elements
    (x, y), (tip_x, tip_y) = MultiPoint(points(ring)).envelope.centroid.coords[0], points(arrow)[0]
    assert letter.text == "N"
    assert math.degrees(math.atan2(tip_x - x, y - tip_y)) == pytest.approx(bearing, abs=0.5)


def test_a_stored_result_gives_the_same_bytes(any_house):
    stored = Result.from_json(json.loads(json.dumps(any_house.to_json())))
    formats = ["svg", "convergence", "html", "geojson"]
    assert stored.export(formats) == any_house.export(formats)


def test_penalties_do_not_flatten_the_curve(house):
    root = plot(house, [(3002, 5000), (1002, 2000), (2, 600), (1.5, 40), (1, 30)])
    best = points(root.find(f".//*[@stroke='{BEST}']"))
    assert len(best) == 3
    assert best[-1][1] - best[0][1] > 40
    assert len(points(root.find(f".//*[@stroke='{MEAN}']"))) == 2
    assert "Shaded: no valid layout yet" in texts(root)


def test_a_long_history_is_thinned_and_keeps_its_lowest_cost(house):
    root = plot(house, [(0.5 if n == 54_320 else 2 - n / 1e5, None) for n in range(100_000)])
    best = points(root.find(f".//*[@stroke='{BEST}']"))
    assert len(best) < 700
    assert "Lowest cost 0.5, at step 54,321 of 100,000" in texts(root)


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ([], "The search reported no costs."),
        ([(math.inf, None)], "The search reported no costs."),
        ([(0, 0)], "Lowest cost 0, at step 1 of 1"),
        ([(-2, None)] * 3, "Lowest cost -2, at step 1 of 3"),
        ([(2000, 3000), (1000, 2000)], "Lowest cost 1000, at step 2 of 2"),
    ],
)
def test_any_history_is_plotted(house, steps, message):
    assert message in texts(plot(house, steps))
