import jsonschema
import pytest

from framework import Document, InputError, json_schema, structure
from framework.layout import Blueprint, Boundary, LayoutJob, read_blueprint

CABIN = """\
units: ft
boundary: 12.192 x 9.144 m
entrance: [120 in, 0]
party_walls: [[[0, 0], [0, 10 yd]]]
corridor: {width: 3'6"}
walls: {inner: 4½", outer: 9 in}
habits: {bedroom: {width: 3048 mm}}
fixed: [{name: Flue, polygon: [[0, 0], [24", 0], [24", 24"], [0, 24"]]}]
rooms:
  - {name: Den, length: 14'6", width: 12'}
  - {name: Bedroom, min_area: 9.290304 m², max_area: "1,200 sq ft"}
"""


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (path := tmp_path / "cabin.yaml").write_text(text, encoding="utf-8")
        return read_blueprint(path, **options)

    return read


def test_lengths_and_areas_come_back_in_the_units_of_the_blueprint(read):
    cabin = read(CABIN)
    assert cabin.boundary == Boundary(40, 30)
    assert (cabin.entrance, cabin.party_walls) == ((10, 0), (((0, 0), (0, 30)),))
    assert (cabin.corridor.width, cabin.wall_thickness) == (3.5, (0.375, 0.75))
    assert cabin.habits["bedroom"].width == 10
    assert cabin.fixed[0].shape.area == 4
    assert (cabin.rooms[0].size, cabin.rooms[1].area_range) == ((14.5, 12), (100, 1200))


def test_they_do_so_on_another_site_and_inside_a_config(read):
    assert read(CABIN, boundary="40 by 30") == read(CABIN)
    inline = Document.parse(CABIN.encode(), "cabin.yaml").data
    assert structure({"blueprint": inline}, LayoutJob).blueprint == read(CABIN)


def test_the_schema_accepts_them():
    validator = jsonschema.Draft202012Validator(json_schema(Blueprint))
    assert validator.is_valid(Document.parse(CABIN.encode(), "cabin.yaml").data)
    assert not validator.is_valid({"rooms": [{"name": "Den", "area": "large"}]})
    assert not validator.is_valid({"rooms": [{"name": "Den", "area": 9, "quantity": "2 m"}]})


@pytest.mark.parametrize(
    ("typed", "slip", "message"),
    [
        ("12'}", "12 sq ft}", r"line 10: rooms\[0\].width: '12 sq ft' is in ft², where a length"),
        ("9.290304 m²", "9 m", r"line 11: rooms\[1\].min_area: '9 m' is in m, where an area"),
        ("12'}", "12 cubits}", "line 10: .* '12 cubits' is not a number, or a number with a unit"),
        ("12'}", "'3,250 m'}", "line 10: .* could be 3.25 or 3250"),
        ("12'}", "2 mm}", "line 10: .* must be at least 0.1"),
        (" x 9.144 m", " m", "line 2: boundary: '12.192 m' is not a size such as 4 x 3"),
        ("units: ft", "units: yd", "line 1: units: 'yd' is unknown"),
        ("name: Den,", "name: Den, quantity: 2 m,", "line 10: .* expected a whole number"),
    ],
)
def test_a_slip_is_named_with_its_line(read, typed, slip, message):
    with pytest.raises(InputError, match=message):
        read(CABIN.replace(typed, slip))
