import json
import math

import pytest
import shapely
from shapely import Polygon, box

from framework import InputError, structure
from framework.layout import (
    Blueprint,
    Boundary,
    Layout,
    LayoutJob,
    Plan,
    Reader,
    Result,
    Room,
    Structure,
    read_blueprint,
)
from support import CONFIGS, framework

ezdxf = pytest.importorskip("ezdxf")

L_SHAPE = [(0, 0), (12, 0), (12, 5), (7, 5), (7, 9), (0, 9)]
WELL = [(2, 2), (4, 2), (4, 4), (2, 4)]
SHAFT = [(0, 8), (1, 8), (1, 9), (0, 9)]


@pytest.mark.parametrize("units", ["m", "ft"])
@pytest.mark.parametrize("origin", [(0, 0), (431_200.123456, 5_411_900.654321)])
def test_an_exported_outline_reads_back_unchanged(drawing, units, origin):
    def placed(ring):
        turned = shapely.affinity.rotate(Polygon(ring), 17, origin=(0, 0))
        return tuple(shapely.affinity.translate(turned, *origin).exterior.coords[:-1])

    blueprint = Blueprint(
        units=units,
        boundary=Boundary(polygon=placed(L_SHAPE), holes=(placed(WELL),)),
        fixed=(Structure("Shaft", placed([(5, 6), (6, 6), (6, 7), (5, 7)])),),
        rooms=(Room("Den", area=9),),
    )
    result = Result(blueprint, (Plan((Layout(blueprint, {"Den": blueprint.free}),), {}),))
    drawing.path.write_bytes(result.export(["dxf"])["plan-1.dxf"])
    again = read_blueprint(drawing.brief, boundary=drawing.path, units=units)
    assert again.boundary == blueprint.boundary
    assert [item.polygon for item in again.fixed] == [blueprint.fixed[0].polygon]


def test_exported_structures_keep_their_names(drawing):
    names = ["Riser 50%%d", "Lüftung", "A service shaft whose name is far too long for its label"]
    blueprint = Blueprint(
        boundary=Boundary(polygon=tuple(L_SHAPE)),
        fixed=tuple(
            Structure(name, ((x, 1), (x + 0.5, 1), (x + 0.5, 1.5), (x, 1.5)))
            for x, name in enumerate(names, 1)
        ),
        rooms=(Room("Den", area=9),),
    )
    result = Result(blueprint, (Plan((Layout(blueprint, {"Den": blueprint.free}),), {}),))
    drawing.path.write_bytes(result.export(["dxf"])["plan-1.dxf"])
    assert read_blueprint(drawing.brief, boundary=drawing.path).fixed == blueprint.fixed


def test_lines_join_whatever_their_order_slack_and_doubling(drawing):
    for start, end in [
        ((7, 9), (7, 5)), ((12, 0), (6, 0)), ((0, 9), (0, -0.1)), ((12, 5), (7.0004, 5)),
        ((0, 0), (8, 0)), ((12, 0), (12, 5)), ((7, 9), (0, 9)), ((0, 9), (7, 9)),
    ]:  # fmt: skip
        drawing.model.add_line(start, end)
    drawing.lines(WELL, "0")
    outline = drawing.read().outline
    assert len(outline.exterior.coords) == len(L_SHAPE) + 1
    assert outline.hausdorff_distance(Polygon(L_SHAPE, [WELL])) < 0.001


def test_millimetres_far_from_the_origin_keep_their_place(drawing):
    drawing.dxf.units = ezdxf.units.MM
    drawing.ring([(431_200_001 + 1000 * x, 5_411_900_002 + 1000 * y) for x, y in L_SHAPE])
    assert drawing.read().boundary.polygon[2] == (431_212.001, 5_411_905.002)
    assert drawing.read("ft").outline.area == pytest.approx(88 / 0.3048**2)


@pytest.mark.parametrize("form", ["bulge", "mirrored bulge", "arc", "old polyline", "ellipse"])
def test_a_curved_wall_is_followed_closely(drawing, form):
    x, y = 500_000, 5_000_000
    bulged = [(x, y - 5, 1), (x, y + 5, 0)]
    if form == "bulge":
        drawing.ring(bulged)
    elif form == "mirrored bulge":
        drawing.ring([(-x, y - 5, -1), (-x, y + 5, 0)]).dxf.extrusion = (0, 0, -1)
    elif form == "old polyline":
        drawing.model.add_polyline2d(bulged, "xyb", close=True)
    else:
        drawing.model.add_line((x, y - 5), (x, y + 5))
        if form == "arc":
            drawing.model.add_arc((x, y), 5, 270, 90)
        else:
            drawing.model.add_ellipse((x, y), (5, 0), 1, -math.pi / 2, math.pi / 2)
    half_disc = shapely.Point(x, y).buffer(5, 256) & box(x, y - 5, x + 5, y + 5)
    assert drawing.read().outline.hausdorff_distance(half_disc) <= 0.02


def test_fixed_structures_are_named_by_text_block_or_layer(drawing):
    drawing.ring(L_SHAPE)
    drawing.ring(SHAFT, "Cores")
    drawing.model.add_line((0, 8), (1, 9), dxfattribs={"layer": "Cores"})
    drawing.model.add_mtext("{\\C1;Riser}", dxfattribs={"layer": "Cores", "insert": (0.2, 8.5)})
    drawing.lines(WELL, "FIXED")
    drawing.model.add_hatch(dxfattribs={"layer": "FIXED"}).paths.add_polyline_path(WELL)
    drawing.dxf.blocks.new("Pier").add_circle((0, 0), 0.2)
    drawing.model.add_blockref("Pier", (9, 2), dxfattribs={"layer": "S-COLS"}).grid((1, 3), (0, 2))
    fixed = drawing.read().fixed
    assert [item.name for item in fixed] == ["Riser", "Fixed", "Pier", "Pier"]
    assert fixed[3].shape.centroid.coords[0] == pytest.approx((11, 2))
    assert "'Pier' at (13.2, 2) is outside the outline" in drawing.warnings[0]
    assert drawing.read(fixed=[]).fixed == ()


def test_the_blueprint_keeps_its_own_structures_beside_the_drawings(drawing):
    drawing.brief.write_text(
        f"rooms: [{{name: Den, area: 9}}]\nfixed: [{{name: Duct, polygon: {json.dumps(SHAFT)}}}]"
    )
    drawing.ring(L_SHAPE)
    drawing.ring(SHAFT, "FIXED")
    drawing.ring(WELL, "FIXED")
    drawing.model.add_point((6, 0), dxfattribs={"layer": "Entrance"})
    blueprint = drawing.read()
    assert ([item.name for item in blueprint.fixed], blueprint.entrance) == (
        ["Duct", "Fixed"],
        (6, 0),
    )


def test_where_the_layer_is_unclear_the_layers_are_listed_and_one_can_be_chosen(drawing):
    drawing.ring(L_SHAPE, "Layer 2")
    drawing.ring(WELL, "Layer 1")
    with pytest.raises(InputError, match=r"lines are Layer 1, Layer 2.*dxf.outline=Layer 2"):
        drawing.read()
    with pytest.raises(InputError, match="did you mean 'Layer 2'"):
        drawing.read(outline="Layr 2")
    assert drawing.read(outline="layer 2", fixed="LAYER 1").free.equals(Polygon(L_SHAPE, [WELL]))


@pytest.mark.parametrize(
    ("rings", "message"),
    [
        ([[*L_SHAPE, (0, 8)]], r"gap of 8 between \(0, [08]\) and \(0, [08]\).*dxf.opening="),
        ([[*L_SHAPE, (0, 8)], WELL + WELL[:1]], "gap of 8"),
        ([[(0, 0), (8, 8), (8, 0), (0, 8), (0, 0)]], r"crosses or touches itself at \(4, 4\)"),
        ([L_SHAPE + L_SHAPE[:1], box(20, 0, 28, 8).exterior.coords], "holds 2 buildings"),
        ([box(0, 0, 12_000, 9000).exterior.coords], "12,000 m across.*dxf.units=mm"),
        ([[(0, 0), (9, 0), (math.nan, 9), (0, 0)]], "no usable number"),
        ([shapely.Point(0, 0).buffer(9, 600).exterior.coords], "has 2,400 corners"),
    ],
)
def test_a_bad_outline_is_refused_with_the_drawing_the_layer_and_the_spot(drawing, rings, message):
    for ring in rings:
        drawing.ring(list(ring), close=False)
    with pytest.raises(InputError, match=f"site.dxf, layer BOUNDARY: .*{message}"):
        drawing.read()


def test_a_wider_gap_can_be_allowed(drawing):
    drawing.ring([*L_SHAPE, (0, 0.05)], close=False)
    assert drawing.read(gap=0.06).outline.equals(Polygon(L_SHAPE))
    assert drawing.warnings == []


def test_a_hole_that_does_not_close_is_pointed_out(drawing):
    drawing.ring(L_SHAPE)
    drawing.ring(WELL, close=False)
    assert drawing.read().outline.equals(Polygon(L_SHAPE))
    assert "close no hole are left out, as at (4, 3)" in drawing.warnings[0]


@pytest.mark.parametrize("hide", ["freeze", "off"])
def test_a_layer_that_does_not_show_is_left_out_unless_it_is_named(drawing, hide):
    drawing.ring(L_SHAPE)
    drawing.ring(WELL, "Old core")
    drawing.ring(SHAFT, "Old outline")
    for name in ("OLD CORE", "Old outline"):
        getattr(drawing.dxf.layers.add(name), hide)()
    assert drawing.read().fixed == ()
    assert "frozen or off: layers Old core, Old outline" in drawing.warnings[0]
    assert len(drawing.read(fixed="old core").fixed) == 1


def test_a_block_on_a_frozen_layer_is_left_out_with_all_its_layers(drawing):
    drawing.ring(L_SHAPE)
    drawing.dxf.blocks.new("Pier").add_circle((0, 0), 0.2, dxfattribs={"layer": "COLUMNS"})
    drawing.model.add_blockref("Pier", (3, 3), dxfattribs={"layer": "Option A"})
    drawing.model.add_blockref("Pier", (9, 3), dxfattribs={"layer": "Option B"})
    drawing.dxf.layers.add("Option A").freeze()
    assert [round(item.shape.centroid.x) for item in drawing.read().fixed] == [9]


@pytest.mark.parametrize("code", [0, ezdxf.units.IN, ezdxf.units.M])
def test_millimetres_under_another_name_are_found_out_by_the_rooms(drawing, code):
    drawing.dxf.units = code
    drawing.ring([(1000 * x, 1000 * y) for x, y in L_SHAPE])
    drawing.wants(70)
    assert drawing.read().outline.equals(Polygon(L_SHAPE))
    assert "for 70 m² of rooms; it is read in mm instead, as 12 × 9 m" in drawing.warnings[0]


def test_units_that_leave_the_rooms_lost_on_the_floor_are_questioned(drawing):
    drawing.ring([(0, 0), (40, 0), (40, 30), (0, 30)])
    drawing.wants(90)
    assert drawing.read().outline.area == 1200
    assert "(40 × 30 m) for 90 m² of rooms; --read dxf.units=ft gives 12.2" in drawing.warnings[0]
    drawing.wants(900)
    drawing.read()
    assert drawing.warnings == []


def test_units_that_leave_no_floor_for_the_rooms_are_blamed(drawing):
    drawing.dxf.units = ezdxf.units.CM
    drawing.ring([(0, 0), (120, 0), (120, 40), (0, 40)])
    drawing.wants(4000)
    with pytest.raises(InputError, match=r"site.dxf.*units are cm.*dxf.units=m gives 120 × 40 m"):
        drawing.read()


def test_lines_with_too_many_crossings_are_refused(drawing):
    for step in range(500):
        drawing.model.add_line((step / 10, 0), (step / 10, 50))
        drawing.model.add_line((0, step / 10), (50, step / 10))
    with pytest.raises(InputError, match="meet or cross over 200,000 times"):
        drawing.read()


def test_hatching_that_is_drawn_as_close_lines_is_refused(drawing):
    drawing.ring(L_SHAPE, "Walls")
    drawing.ring([(20, 0), (21, 0)], "Walls", close=False).dxf.linetype = "DASHED"
    drawing.dxf.linetypes.add("DASHED", [0.6, 0.5, -0.1])
    for step in range(700):
        drawing.ring([(step / 1000, 1), (step / 1000, 8)], "Walls", close=False)
    with pytest.raises(InputError, match="lie too close to be walls"):
        drawing.read()


def test_blocks_that_open_into_too_much_are_refused(drawing):
    tile = drawing.dxf.blocks.new("Tile")
    tile.add_line((0, 0), (1, 0))
    drawing.model.add_blockref("Tile", (0, 0)).grid((3000, 3000), (1, 1))
    with pytest.raises(InputError, match="over 200,000 entities"):
        drawing.read()
    tile.add_blockref("Tile", (0, 0))
    with pytest.raises(InputError, match="one inside itself"):
        drawing.read()


def test_a_drawing_without_units_takes_the_blueprints_or_those_given(drawing):
    drawing.dxf.units = 0
    drawing.ring(L_SHAPE)
    assert drawing.read("ft").outline.area == 88
    assert "units are not set, and were taken to be ft" in drawing.warnings[0]
    drawing.dxf.saveas(drawing.path)
    in_metres = Reader.named("dxf", units="m")
    blueprint = read_blueprint(
        drawing.brief, boundary=drawing.path, units="ft", readers=[in_metres]
    )
    assert blueprint.outline.area == pytest.approx(88 / 0.3048**2)


@pytest.mark.parametrize(
    "saving",
    [
        {"fmt": "bin"},
        {"resave": lambda dxf: b"\xef\xbb\xbf" + dxf.replace(b"\n", b" \r\n")},
        {"resave": lambda dxf: dxf.decode().encode("utf-16")},
        {"resave": lambda dxf: dxf.decode().encode("cp1252")},
    ],
)
def test_a_drawing_reads_the_same_however_it_was_saved(drawing, saving):
    drawing.ring(L_SHAPE, "Außenwand")
    assert drawing.read(outline="Außenwand", **saving).outline.equals(Polygon(L_SHAPE))
    assert drawing.warnings == []


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda dxf: dxf[: len(dxf) // 2], "is cut short"),
        (lambda dxf: dxf.replace(b"\n7.0\n", b"\n7,5\n"), "is damaged"),
        (lambda dxf: b"AC1032\0\0", "is a DWG drawing"),
        (lambda dxf: b"", "is not a DXF drawing"),
    ],
)
def test_a_damaged_file_is_refused(drawing, damage, message):
    drawing.ring(L_SHAPE)
    with pytest.raises(InputError, match=f"site.dxf: {message}"):
        drawing.read(resave=damage)


def test_an_inline_blueprint_takes_a_drawing_as_its_boundary(drawing):
    drawing.ring(L_SHAPE)
    drawing.dxf.saveas(drawing.path)
    config = {"blueprint": {"rooms": [{"name": "Den", "area": 9}]}, "boundary": str(drawing.path)}
    assert structure(config, LayoutJob).loaded().blueprint.outline.equals(Polygon(L_SHAPE))


def test_the_command_line_chooses_layers(drawing):
    drawing.ring(L_SHAPE, "0")
    drawing.ring(WELL, "1.10", close=False)
    drawing.dxf.saveas(drawing.path)
    choices = ["--read", "dxf.outline=0", "--read", "dxf.fixed=1.10", "--read", "dxf.gap=0.01"]
    run = framework("layout", drawing.brief, "--boundary", drawing.path, *choices)
    assert run.returncode == 2
    assert "site.dxf, layer 1.10: a shape is open" in run.stderr


@pytest.mark.slow
def test_the_exported_example_lies_on_its_source_drawing(tmp_path):
    def shapes(path, layer, scale):
        found = ezdxf.readfile(path).modelspace().query(f'LWPOLYLINE[layer=="{layer}"]')
        return [Polygon([(x * scale, y * scale) for x, y in e.get_points("xy")]) for e in found]

    run = framework("run", CONFIGS / "dxf-outline.yaml", "--out", tmp_path)
    assert run.returncode == 0, run.stderr
    (surveyed,) = shapes(CONFIGS / "inputs" / "survey.dxf", "A-WALL-EXTR", 0.001)
    (exported,) = shapes(tmp_path / "plan-1.dxf", "BOUNDARY", 1)
    assert exported.exterior.buffer(1e-6).covers(shapely.MultiPoint(surveyed.exterior.coords))
    assert exported.buffer(0.001).covers(
        shapely.union_all(shapes(tmp_path / "plan-1.dxf", "ROOMS", 1))
    )
