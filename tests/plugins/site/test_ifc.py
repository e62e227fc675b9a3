"""Outlines, columns and cores from a building model."""

import attrs
import pytest
from shapely import affinity, box

from drawn import drawn
from framework import Context, InputError
from framework.layout import Floor, Plan, Reader, Result, Walls, read_blueprint

ifcopenshell = pytest.importorskip("ifcopenshell")

COLUMN, YARD, STAIR = box(2.8, 2.8, 3.2, 3.2), box(8, 4, 12, 8), box(0, 8, 3, 12)
OUTLINE = box(0, 0, 16, 12) - YARD


@pytest.fixture(scope="module")
def model():
    """Two storeys round a courtyard, as the framework exports them."""
    rooms = {
        "Office": box(0, 0, 8, 8) - COLUMN,
        "Stairwell": STAIR,
        "Store": box(3, 8, 16, 12),
        "Studio": box(8, 0, 16, 8) - YARD,
    }
    layout = drawn(rooms, fixed=[COLUMN], walls=Walls(outer=0.4))
    floors = [Floor(layout.blueprint.rooms, name=name) for name in ("Street", "Büro")]
    layouts = [
        attrs.evolve(layout, blueprint=attrs.evolve(layout.blueprint, name=floor.name))
        for floor in floors
    ]
    building = attrs.evolve(layout.blueprint, rooms=(), floors=floors)
    return Result(building, (Plan(tuple(layouts), {}),)).export(["ifc"])["plan-1.ifc"]


@pytest.fixture
def read(tmp_path):
    def read(content, units=None, **options):
        (tmp_path / "brief.yaml").write_text("rooms: [{name: Den, area: 90}]")
        (tmp_path / "model.ifc").write_bytes(content)
        read.reports = []
        return read_blueprint(
            tmp_path / "brief.yaml",
            boundary=tmp_path / "model.ifc",
            units=units,
            readers=[Reader.named("ifc", **options)],
            context=Context(listener=lambda report: read.reports.append(report.message)),
        )

    return read


def without(model, kind, keep=lambda entity: False):
    file = ifcopenshell.file.from_string(model.decode())
    for entity in file.by_type(kind):
        if not keep(entity):
            entity.Representation = None
    return file.to_string().encode()


@pytest.mark.parametrize("storey", [None, "BÜRO"])
def test_a_storey_gives_its_outline_courtyard_columns_and_cores(model, read, storey):
    blueprint = read(model, storey=storey)
    assert blueprint.outline.equals(OUTLINE)
    assert blueprint.walls.outer == 0.4
    stair, column = blueprint.fixed
    assert (stair.name, stair.use, column.name) == ("Stairwell", "stair", "Column")
    assert stair.shape.hausdorff_distance(STAIR) < 0.08
    assert column.shape.hausdorff_distance(COLUMN) < 1e-6
    assert len(read.reports) == 1


def test_the_storey_is_named_and_so_are_the_others(model, read):
    read(model)
    assert "from storey Street; --read ifc.storey=NAME takes another of Büro" in read.reports[0]
    with pytest.raises(InputError, match=r"model.ifc: no storey is called 'Stret'.*'Street'"):
        read(model, storey="Stret")


@pytest.mark.parametrize(("fixed", "names"), [("none", []), ("columns", ["Column"])])
def test_what_is_fixed_can_be_chosen(model, read, fixed, names):
    assert [item.name for item in read(model, fixed=fixed).fixed] == names


def test_the_models_units_are_converted(model, read):
    in_feet = affinity.scale(OUTLINE, 1 / 0.3048, 1 / 0.3048, origin=(0, 0))
    assert read(model, "ft").outline.hausdorff_distance(in_feet) < 1e-6
    in_millimetres = model.replace(b".LENGTHUNIT.,$,", b".LENGTHUNIT.,.MILLI.,")
    with pytest.raises(InputError, match=r"units are mm.*ifc.units=m gives 16.4 × 12.4 m"):
        read(in_millimetres)


def test_a_storey_without_walls_follows_its_floor(model, read):
    assert read(without(model, "IfcWall")).outline.bounds == pytest.approx((-0.2, -0.2, 16.2, 12.2))
    assert "has no walls" in read.reports[1]


def test_walls_that_do_not_close_lead_to_the_floor(model, read):
    partitions = without(model, "IfcWall", keep=lambda wall: wall.Name == "Inside wall")
    with pytest.raises(InputError, match=r"storey Street: .*ifc.outline=floor"):
        read(partitions)
    assert len(read(partitions, outline="floor").outline.interiors) == 1


@pytest.mark.parametrize(
    "resave", [lambda ifc: ifc.decode().encode("utf-16"), lambda ifc: ifc.replace(b"\n", b"\r\n")]
)
def test_a_model_reads_the_same_however_it_was_saved(model, read, resave):
    assert read(resave(model)).outline.equals(OUTLINE)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda ifc: ifc[: len(ifc) // 2], "is cut short"),
        (lambda ifc: b"PK\3\4", "is not an IFC model"),
        (lambda ifc: ifc.replace(b"'IFC4'", b"'IFC2X_FINAL'"), "is in IFC2X_FINAL; export it as"),
        (lambda ifc: ifc.replace(b"IFCBUILDINGSTOREY(", b"IFCSPACE("), "has no storeys"),
    ],
)
def test_a_model_that_cannot_be_read_is_refused(model, read, damage, message):
    with pytest.raises(InputError, match=f"model.ifc: {message}"):
        read(damage(model))
