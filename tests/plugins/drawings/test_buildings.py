"""Zones, storeys that differ, and wings at another angle."""

import io
import json
from xml.etree import ElementTree

import pytest
import shapely
from shapely import box
from shapely.geometry import shape

from framework.layout import Blueprint, Boundary, Layout, Plan, Result, Room, Zone
from framework_drawings._drawing import PlanDrawing
from framework_drawings._marks import Shape, Text


def sheet_of(result):
    return ElementTree.fromstring(result.export(["svg"])["plan-1.svg"])


def texts(sheet):
    return [node.text for node in sheet.findall(".//{*}text")]


def test_like_flats_share_one_entry_in_the_legend_and_are_named_in_the_plan(flats):
    sheet = sheet_of(flats)
    fills = {path.get("data-room"): path.get("fill") for path in sheet.findall(".//{*}path")}
    swatch, caption = PlanDrawing(flats, 1).floors[1].legend
    assert fills["Flat 1 Living"] == fills["Flat 2 Bath"] == swatch.pen.fill != fills["Stair"]
    assert caption.text == "Flat × 2 · 45.0 m² each"
    assert [texts(sheet).count(text) for text in (caption.text, "Flat 2", "Bath")] == [1, 1, 2]


def test_like_zones_that_touch_differ_in_shade():
    rooms = {f"Unit {n + 1} Den": box(x, 0, x + 4 + (n == 2), 5) for n, x in enumerate((0, 4, 8))}
    blueprint = Blueprint(
        boundary=Boundary(13, 5),
        zones=[Zone("Unit", "dwelling", 3)],
        rooms=[Room("Den", area=20, zone="Unit")],
    )
    floor = PlanDrawing(Result(blueprint, (Plan((Layout(blueprint, rooms),), {}),)), 1).floors[0]
    first, second, third = (colours.room for colours in floor.colours.values())
    *swatches, caption = floor.legend
    assert first == third != second
    assert [swatch.pen.fill for swatch in swatches] == [first, second]
    assert caption.text == "Unit × 3 · 20.0 m² to 25.0 m²"


def test_each_department_has_a_colour_that_its_legend_names(wing):
    fills = {p.get("data-room"): p.get("fill") for p in sheet_of(wing).findall(".//{*}path")}
    swatch, caption = PlanDrawing(wing, 1).floors[0].legend[2:]
    assert fills["Office 1"] != fills["Ward"] == fills["Exam 1"] == swatch.pen.fill
    assert caption.text == "Clinic · 80.0 m²"


def test_floors_alike_are_drawn_once_and_counted_each_time(flats):
    sheet = sheet_of(flats)
    assert {path.get("data-floor") for path in sheet.findall(".//{*}path[@data-room]")} == {*"014"}
    captions = {"Cellar", "Ground floor to Floor 2", "Attic", "Plan 1 of 1 · 25 rooms · 495.0 m²"}
    assert captions <= set(texts(sheet))


def test_a_wall_and_a_front_door_part_a_flats_corridor_from_the_landing(flats):
    walls = PlanDrawing(flats, 1).storeys[1].walls
    assert [walls.intersects(shapely.Point(5, y)) for y in (2.6, 3.2, 3.85)] == [True, False, True]


def test_a_stair_that_is_open_to_its_landing_has_no_door(flats):
    cellar = PlanDrawing(flats, 1).floors[0]
    assert cellar.doors == []
    assert not cellar.storey.walls.intersects(box(5.2, 3.9, 7.9, 4.1))


def test_geojson_has_zones_and_levels(flats):
    features = json.loads(flats.export(["geojson"])["plan-1.geojson"])["features"]

    def of_kind(kind):
        found = (f for f in features if f["properties"]["kind"] == kind)
        return [f["properties"] | {"bounds": shape(f["geometry"]).bounds} for f in found]

    outlines = [(f["floor"], f["level"], f["bounds"][::2]) for f in of_kind("boundary")]
    assert outlines == [(0, -1, (5, 13)), *((n + 1, n, (0, 13)) for n in range(3)), (4, 3, (0, 8))]
    assert [(f["id"], f["use"], f["area"]) for f in of_kind("zone")] == 3 * [
        ("Flat 1", "dwelling", 45),
        ("Flat 2", "dwelling", 45),
    ]
    assert [f.get("zone") for f in of_kind("corridor")[1:4]] == [None, "Flat 1", "Flat 2"]
    assert {f.get("zone") for f in of_kind("room") if f["id"] == "Flat 2 Bath"} == {"Flat 2"}


def test_each_storey_can_have_a_dxf_of_its_own(flats):
    ezdxf = pytest.importorskip("ezdxf")
    files = flats.export(["dxf-storeys", "dxf"])
    tags = ["-basement1", "-floor0", "-floor1", "-floor2", "-floor3", ""]
    assert list(files) == [f"plan-1{tag}.dxf" for tag in tags]
    cellar, typical, whole = (
        ezdxf.read(io.StringIO(files[f"plan-1{tags[n]}.dxf"].decode())) for n in (0, 3, 5)
    )

    def polylines(document, layer):
        return document.modelspace().query(f'LWPOLYLINE[layer=="{layer}"]')

    for document, layer in ((cellar, "BOUNDARY"), (whole, "BASEMENT1-BOUNDARY")):
        assert shapely.Polygon(polylines(document, layer)[0].vertices()).equals(box(5, 0, 13, 9))
    assert not any(layer.is_frozen() for layer in cellar.layers)
    assert whole.layers.get("BASEMENT1-WALLS").is_frozen()
    first, second, *swatches = (line.rgb for line in polylines(typical, "ZONES"))
    assert swatches == [first] == [second]


def test_labels_in_a_wing_are_square_to_it_and_stay_in_their_rooms(wing):
    floor = PlanDrawing(wing, 1).floors[0]
    for room in (space for space in floor.storey.spaces if space.kind == "room"):
        lines = [text for text in floor.labels if room.shape.contains(shapely.Point(text.at))]
        assert lines[0].text == room.name
        angles = (0, 90) if room.zone == "Offices" else (30, -60)
        assert all(round(text.angle) in angles for text in lines)
        if room.name.startswith("Exam"):
            assert lines[1].text == "4.00 × 4.00"


def test_a_wing_is_dimensioned_along_its_own_walls(wing):
    floor = PlanDrawing(wing, 1).floors[0]
    along = [d.text for d in floor.dimensions if round(d.placement.angle) == 30]
    assert along == ["5.00", "4.00", "4.00", "4.00", "6.45", "1.30", "6.70"]
    marks = [mark for dimension in floor.dimensions for mark in dimension.marks(0.1)]
    assert all(-90 < mark.angle <= 90 for mark in marks if isinstance(mark, Text))
    lines = [mark.geometry for mark in marks if isinstance(mark, Shape)]
    assert not floor.storey.masonry.intersects(lines).any()
