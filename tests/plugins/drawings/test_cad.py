import io
import shutil
import subprocess
from collections import Counter

import numpy as np
import pytest
import shapely
from PIL import Image
from shapely import Polygon

from framework.layout import Exporter, read_blueprint
from support import missing

ezdxf = pytest.importorskip("ezdxf")
ifcopenshell = pytest.importorskip("ifcopenshell")


def dxf_of(result):
    return ezdxf.read(io.StringIO(result.export(["dxf"])["plan-1.dxf"].decode()))


def ifc_of(result, exporter="ifc"):
    return ifcopenshell.file.from_string(result.export([exporter])["plan-1.ifc"].decode())


def on_layer(document, layer, kind="*"):
    return list(document.modelspace().query(f'{kind}[layer=="{layer}"]'))


def solid(product):
    """Its corners and triangles, in metres and world coordinates."""
    from ifcopenshell import geom

    settings = geom.settings()
    settings.set("use-world-coords", True)
    shape = geom.create_shape(settings, product)
    return np.reshape(shape.geometry.verts, (-1, 3)), np.reshape(shape.geometry.faces, (-1, 3))


def footprint(product):
    corners, triangles = solid(product)
    faces = shapely.polygons(corners[triangles][:, :, :2])
    return shapely.union_all(faces[shapely.area(faces) > 1e-6])


def volume(product):
    corners, triangles = solid(product)
    return abs(np.linalg.det((corners - corners[0])[triangles]).sum()) / 6


def test_the_dxf_passes_the_audit_and_states_its_units(any_house):
    document = dxf_of(any_house)
    audit = document.audit()
    assert (audit.errors, audit.fixes) == ([], [])
    assert document.header["$INSUNITS"] == {"m": 6, "ft": 2}[any_house.blueprint.units]


def test_rooms_are_closed_polylines_at_their_own_coordinates(any_house):
    polylines = on_layer(dxf_of(any_house), "ROOMS")
    rings = shapely.get_rings(list(any_house.plans[0].floors[0].rooms.values()))
    assert all(polyline.closed for polyline in polylines)
    assert [list(p.vertices()) for p in polylines] == [ring.coords[:-1] for ring in rings]


def test_doors_windows_and_furniture_are_blocks_in_their_places(any_house):
    document, layout = dxf_of(any_house), any_house.plans[0].floors[0]
    assert len(on_layer(document, "DOORS", "INSERT")) == len(layout.doors)
    assert len(on_layer(document, "WINDOWS", "INSERT")) == len(layout.windows)
    for insert, item in zip(on_layer(document, "FURNITURE"), layout.furniture, strict=True):
        corners = [point for part in insert.virtual_entities() for point in part.vertices()]
        assert (shapely.MultiPoint(corners).convex_hull & item.shape).area > 0.7 * item.shape.area


def test_a_swing_is_a_quarter_circle_either_way_round(house):
    blocks = [block for block in dxf_of(house).blocks if block.name.startswith("DOOR-")]
    assert {block.name.rpartition("-")[2] for block in blocks} == {"LEFT", "RIGHT"}
    for (arc,) in (block.query("ARC") for block in blocks):
        assert (arc.dxf.end_angle - arc.dxf.start_angle) % 360 == pytest.approx(90)


def test_dimensions_measure_the_building(any_house):
    measured = [d.get_measurement() for d in on_layer(dxf_of(any_house), "DIMENSIONS")]
    assert max(measured) == pytest.approx(16 * any_house.blueprint.metre)


def test_control_codes_in_names_stay_text(house):
    from ezdxf.lldxf.encoding import decode_dxf_unicode

    labels = on_layer(dxf_of(house), "LABELS", "TEXT")
    written = "".join(decode_dxf_unicode(text.plain_text()) for text in labels).replace(" ", "")
    assert all(room.name.replace(" ", "") in written for room in house.blueprint.rooms)


def test_upper_storeys_lie_in_place_on_frozen_layers(tower):
    document = dxf_of(tower)
    ground, upper = (on_layer(document, name) for name in ("ROOMS", "FLOOR1-ROOMS"))
    assert [list(p.vertices()) for p in upper] == [list(p.vertices()) for p in ground] != []
    assert document.layers.get("FLOOR1-ROOMS").is_frozen()
    assert not document.layers.get("ROOMS").is_frozen()


def test_the_reader_takes_back_what_the_blueprint_fixed(any_house, tmp_path):
    any_house.save(tmp_path, ["dxf"])
    given = any_house.blueprint
    (tmp_path / "brief.yaml").write_text(f"units: {given.units}\nrooms: [{{name: Hall, area: 50}}]")
    read = read_blueprint(tmp_path / "brief.yaml", boundary=tmp_path / "plan-1.dxf")
    assert (read.boundary, read.fixed, read.entrance) == (
        given.boundary,
        given.fixed,
        given.entrance,
    )


def test_librecad_prints_the_dxf_to_scale_on_its_page(surveyed_house, tmp_path, monkeypatch):
    if not (shutil.which("librecad") and shutil.which("pdftoppm")):
        missing("needs librecad and pdftoppm")
    surveyed_house.save(tmp_path, ["dxf"])
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    monkeypatch.setenv("HOME", str(tmp_path))
    for command in ("librecad dxf2pdf plan-1.dxf", "pdftoppm -gray -r 50 -singlefile plan-1.pdf p"):
        subprocess.run(command.split(), cwd=tmp_path, check=True, capture_output=True, timeout=120)
    is_ink = np.array(Image.open(tmp_path / "p.pgm")) < 200
    assert is_ink.shape == (11 * 50, 17 * 50)
    assert 0.01 < is_ink.mean() < 0.1
    assert is_ink[2:-2, 2:-2].sum() == is_ink.sum()


@pytest.mark.slow
def test_the_ifc_passes_validation_with_its_rules(surveyed_house):
    from ifcopenshell import validate

    model, log = ifc_of(surveyed_house), validate.json_logger()
    validate.validate(model, log, express_rules=True)
    assert model.schema == "IFC4"
    assert log.statements == []


def test_spaces_have_the_places_and_areas_of_the_result(any_house):
    from ifcopenshell.util.element import get_psets

    model = ifc_of(any_house)  # its entities do not keep it alive
    spaces = {space.Name: space for space in model.by_type("IfcSpace")}
    for room in any_house.to_json()["layouts"][0]["floors"][0]["rooms"]:
        space = spaces[room["id"]]
        built = shapely.transform(footprint(space), lambda p: p * any_house.blueprint.metre)
        assert built.area == pytest.approx(room["area"], rel=1e-5)
        assert (built & Polygon(room["polygon"], room["holes"])).area > 0.9999 * room["area"]
        stated = get_psets(space)["Qto_SpaceBaseQuantities"]["GrossFloorArea"]
        assert stated == pytest.approx(room["area"])


def test_doors_and_windows_cut_real_openings_in_their_walls(any_house):
    model = ifc_of(any_house)
    openings = model.by_type("IfcOpeningElement")
    fillings = Counter(f.RelatedBuildingElement.is_a() for o in openings for f in o.HasFillings)
    assert (len(openings), fillings) == (11, {"IfcDoor": 6, "IfcWindow": 3})
    front = (
        next(o for o in openings if "outside" in o.Name).VoidsElements[0].RelatingBuildingElement
    )
    cut = footprint(front).area * 2.8 - volume(front)
    assert cut == pytest.approx(0.24 * (1.6 * 2.1 + 4 * 1.2), rel=1e-3)
    for opening in openings:
        wall = opening.VoidsElements[0].RelatingBuildingElement
        assert (footprint(opening) & footprint(wall)).area > 0.9 * footprint(opening).area
        for filling in opening.HasFillings:
            assert (
                footprint(opening).buffer(1e-4).contains(footprint(filling.RelatedBuildingElement))
            )


def test_storeys_stand_on_one_another_with_a_well_for_the_stair(tower):
    model = ifc_of(tower, Exporter.named("ifc", storey_height=3.5))
    storeys = model.by_type("IfcBuildingStorey")
    assert [(storey.Name, storey.Elevation) for storey in storeys] == [
        ("Street", 0),
        ("Attic", 3.5),
    ]
    assert solid(storeys[1].IsDecomposedBy[0].RelatedObjects[0])[0][:, 2].min() == pytest.approx(
        3.5
    )
    covers_stair = [footprint(s).contains(shapely.Point(8, 9.5)) for s in model.by_type("IfcSlab")]
    assert covers_stair == [True, False]
    ids = [entity.GlobalId for entity in model.by_type("IfcRoot")]
    assert len(set(ids)) == len(ids)
