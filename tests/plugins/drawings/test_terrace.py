"""Clear sizes, party walls, balconies, halls and car doors, in every format that shows them."""

import io
import json

import pytest
import shapely
from shapely import LineString, Point, box

from framework.layout import habits as habits_of
from framework_drawings._drawing import PlanDrawing
from framework_drawings._floor import fill_of
from framework_drawings._labels import _middle
from framework_drawings._marks import Text
from framework_drawings._wall_runs import wall_runs


@pytest.fixture(scope="module")
def floor(terrace):
    return PlanDrawing(terrace, 1).floors[0]


def words(marks):
    return [mark.text for mark in marks if isinstance(mark, Text)]


@pytest.mark.parametrize(
    ("start", "end", "thickness"),
    [
        pytest.param((10, 2), (12, 2), 0.36, id="outside"),
        pytest.param((3, 3), (4, 3), 0.12, id="inside"),
        pytest.param((5, 9), (5, 11), 0.36, id="room to balcony"),
        pytest.param((3, 11), (5, 11), 0.12, id="balcony to balcony"),
        pytest.param((-1, 11), (1, 11), 0.36, id="balcony to neighbour"),
        pytest.param((2, 11), (2, 13), 0, id="balcony to open air"),
    ],
)
def test_walls_are_as_thick_as_the_blueprint_says(floor, start, end, thickness):
    assert (floor.storey.walls & LineString([start, end])).length == pytest.approx(thickness)


def test_a_railing_closes_the_balconies(floor):
    assert floor.storey.railings.bounds == pytest.approx((0.18, 11.975, 6.82, 12.025))


def test_labels_and_dimensions_are_clear_sizes(floor):
    assert {"3.26 × 3.26", "10.6 m²"} <= set(words(floor.labels))
    below = [d.text for d in floor.dimensions if d.placement.angle == 0 and d.inward == 1]
    assert below == ["3.26", "1.88", "5.26", "11.36"]


def test_a_party_wall_is_hatched_and_named_on_its_far_side(floor):
    word, hatching = floor.party_walls
    assert word.text == "Party wall"
    assert box(-1, -0.01, -0.179, 12.01).contains(hatching.geometry)


def test_only_the_front_door_is_the_entrance_and_a_car_door_opens_inwards(floor):
    assert words(floor.entrances) == ["Entrance", "Exit"]
    (door,) = (symbol for symbol in floor.doors if symbol.name.startswith("car-door"))
    drawn = shapely.union_all([mark.geometry for mark in door.marks()])
    assert drawn.bounds == pytest.approx((8, -0.18, 10.5, 0.78))


def test_a_hall_runs_into_the_corridor_with_no_stub_or_post(floor):
    fills = {space.name: fill_of(space) for space in floor.storey.spaces}
    assert fills["Hall"] == fills["Corridor"]
    assert not floor.storey.walls.intersects(LineString([(3.57, 4), (5.43, 4)]))
    assert not floor.storey.walls.intersects(Point(3.5, 5.5))


def test_the_middle_of_an_l_is_that_of_its_larger_arm():
    assert _middle((box(0, 0, 8, 3) | box(0, 0, 2, 5)).simplify(0)) == (4, 1.5)


def test_single_walls_make_the_masonry(floor):
    parts = [part for run in wall_runs(floor.storey) for part in run.footprint]
    assert sum(part.area for part in parts) == pytest.approx(floor.storey.masonry.area, rel=1e-3)


def test_the_report_tells_habits_from_wishes(terrace):
    page = terrace.export(["html"])["report.html"].decode()
    wishes, habits = page.split("Wishes not met")[1].split("Habits not kept")
    assert "Hall facing north" in wishes
    assert "Hall facing north" not in habits
    missed = [habit.text for habit in habits_of(terrace.plans[0].floors[0]) if not habit.met]
    assert missed
    assert all(text in habits and text not in wishes for text in missed)
    assert "<td>12.0 or more</td><td>10.6</td>" in page


def test_geojson_has_north_party_walls_railings_and_clear_areas(terrace):
    collection = json.loads(terrace.export(["geojson"])["plan-1.geojson"])
    features = [feature["properties"] for feature in collection["features"]]
    assert collection["north"] == 30
    assert {"party-wall", "railing"} <= {feature["kind"] for feature in features}
    assert next(f for f in features if f.get("id") == "Study")["clear_area"] == 10.6276


def test_the_dxf_has_layers_for_party_walls_and_railings(terrace):
    ezdxf = pytest.importorskip("ezdxf")
    drawing = ezdxf.read(io.StringIO(terrace.export(["dxf"])["plan-1.dxf"].decode()))
    assert not drawing.audit().has_errors
    assert {"PARTY-WALLS", "RAILINGS"} <= {entity.dxf.layer for entity in drawing.modelspace()}


def test_the_ifc_has_them_too_and_a_car_door_and_true_north(terrace):
    ifcopenshell = pytest.importorskip("ifcopenshell")
    model = ifcopenshell.file.from_string(terrace.export(["ifc"])["plan-1.ifc"].decode())
    outdoors = {s.Name for s in model.by_type("IfcSpace") if s.PredefinedType == "EXTERNAL"}
    assert outdoors == {"Balcony", "Terrace"}
    assert model.by_type("IfcRailing")
    assert [wall.Name for wall in model.by_type("IfcWall")].count("Party wall") == 1
    assert [door.OperationType for door in model.by_type("IfcDoor")].count("ROLLINGUP") == 1
    (context,) = model.by_type("IfcProject")[0].RepresentationContexts
    assert context.TrueNorth.DirectionRatios == pytest.approx((0.5, 0.866), abs=1e-3)
