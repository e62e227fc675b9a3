import csv
import io
import json

import pytest
from shapely import box

from framework import InputError
from framework.layout import (
    Adjacency,
    Blueprint,
    Boundary,
    Layout,
    Plan,
    Result,
    Room,
    Walls,
    Zone,
    clear_rooms,
)
from framework_sheets._template import template
from support import CONFIGS, framework

openpyxl = pytest.importorskip("openpyxl")


@pytest.fixture
def result():
    blueprint = Blueprint(
        boundary=Boundary(10, 3),
        rooms=(Room("=A1", 4, 3, daylight=True), Room("#N/A", area=10), Room("Küche", 3, 3)),
        adjacencies=(Adjacency(("=A1", "Küche")),),
    )
    rooms = {"=A1": box(0, 0, 4, 3), "#N/A": box(4, 0, 6, 3), "Küche": box(6, 0, 10, 3)}
    return Result(blueprint, (Plan((Layout(blueprint, rooms),), {"all": 1.0}),))


def test_the_schedule_sets_wanted_against_achieved(result):
    text = result.export(["csv"])["plan-1.csv"].decode("utf-8-sig")
    first, second, third = csv.DictReader(io.StringIO(text))
    assert [first["Room"], third["Room"]] == ["'=A1", "Küche"]
    assert [first["Daylight met"], first["Adjacencies not met"]] == ["yes", "'=A1 next to Küche"]
    columns = ("Wanted area (m²)", "Area (m²)", "Difference (%)", "Wanted length (m)", "Size met")
    assert [second[column] for column in columns] == ["10.0", "6.0", "-40.0", "", "no"]


def test_a_clear_brief_gets_clear_sizes_with_its_ranges_and_habits():
    blueprint = Blueprint(
        boundary=Boundary(8, 4),
        measure="clear",
        walls=Walls(0.2, 0.4),
        party_walls=("north", "south", "east"),
        rooms=(Room("Den", min_area=15, max_area=18, facing="east"), Room("Bedroom", min_area=10)),
    )
    rooms = {"Den": box(0, 0, 4, 4), "Bedroom": box(4, 0, 8, 4)}
    files = Result(blueprint, (Plan((Layout(blueprint, rooms),), {}),)).export(["csv", "xlsx"])
    den, bedroom = csv.DictReader(io.StringIO(files["plan-1.csv"].decode("utf-8-sig")))
    columns = ("Wanted area (m²)", "Min area (m²)", "Clear area (m²)", "Clear width (m)")
    assert [den[column] for column in columns] == ["", "15", "13.32", "3.6"]
    assert (den["Difference (%)"], bedroom["Difference (%)"]) == ("-11.2", "0.0")
    assert (den["Other wishes not met"], den["Habits not met"]) == ("Den facing east", "")
    assert "Bedroom on an outside wall" in bedroom["Habits not met"]
    book = openpyxl.load_workbook(io.BytesIO(files["plan-1.xlsx"]))
    assert ("Bedroom on an outside wall", "no") in book["Habits"].values
    assert ("Bedroom on an outside wall", "no") not in book["Wishes"].values


def test_the_schedule_gives_each_room_its_own_copy_of_its_zone():
    blueprint = Blueprint(
        boundary=Boundary(12, 4),
        zones=(Zone("Flat", "dwelling", 2),),
        rooms=(Room("Studio", area=16, zone="Flat"), Room("Store", area=16)),
    )
    rooms = {room_id: box(4 * n, 0, 4 * n + 4, 4) for n, room_id in enumerate(blueprint.wanted)}
    files = Result(blueprint, (Plan((Layout(blueprint, rooms),), {}),)).export(["csv"])
    rows = csv.DictReader(io.StringIO(files["plan-1.csv"].decode("utf-8-sig")))
    assert [(row["Room"], row["Zone"], row["Zone kind"]) for row in rows] == [
        ("Flat 1 Studio", "Flat 1", "dwelling"),
        ("Flat 2 Studio", "Flat 2", "dwelling"),
        ("Store", "", ""),
    ]


@pytest.mark.parametrize("measure", ["centre-line", "clear"])
@pytest.mark.parametrize("name", ["csv", "xlsx"])
def test_the_schedule_reads_back_with_its_zones_and_the_sizes_achieved(read, name, measure):
    blueprint = Blueprint(
        boundary=Boundary(12, 4),
        measure=measure,
        zones=(Zone("Flat", "dwelling"), Zone("Works")),
        rooms=(
            Room("Studio", 5, 4, zone="Flat"),
            Room("Bath", area=3, zone="Flat"),
            Room("Store", area=17, zone="Works"),
        ),
    )
    bath = box(0, 0, 2, 2)
    rooms = {"Studio": box(0, 0, 7, 4) - bath, "Bath": bath, "Store": box(7, 0, 12, 4)}
    layout = Layout(blueprint, rooms)
    files = Result(blueprint, (Plan((layout,), {}),)).export([name])
    again = read(files[f"plan-1.{name}"], f"plan-1.{name}")
    assert (again.measure, again.zones) == (measure, blueprint.zones)
    assert [room.zone for room in again.rooms] == ["Flat", "Flat", "Works"]
    shapes = clear_rooms(layout) if measure == "clear" else rooms
    achieved = {room_id: shape.area for room_id, shape in shapes.items()}
    assert {room.name: room.wanted_area for room in again.rooms} == pytest.approx(
        achieved, abs=0.05
    )


def test_names_stay_text_in_a_workbook_and_sizes_stay_numbers(result):
    book = openpyxl.load_workbook(io.BytesIO(result.export(["xlsx"])["plan-1.xlsx"]))
    assert [cell.value for cell in book["Schedule"]["A"]] == ["Room", "=A1", "#N/A", "Küche"]
    assert [cell.value for cell in book["Schedule"]["C"][1:]] == [12, 6, 12]
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}


@pytest.mark.parametrize("units", ["m", "ft"])
@pytest.mark.parametrize("name", ["rooms.xlsx", "rooms.csv"])
def test_the_template_reads_back_without_a_warning(read, tmp_path, name, units):
    template(tmp_path / name, units)
    blueprint = read((tmp_path / name).read_bytes(), name)
    assert (blueprint.units, len(blueprint.wanted), read.warnings) == (units, 6, [])
    assert blueprint.zones == (Zone("Night"),)
    assert [room.name for room in blueprint.rooms if room.zone] == ["Bedroom", "Bathroom"]


def test_the_template_never_replaces_a_file(tmp_path):
    (path := tmp_path / "rooms.xlsx").write_text("mine")
    with pytest.raises(InputError, match="exists already"):
        template(path)
    assert path.read_text() == "mine"


@pytest.mark.slow
def test_the_example_goes_from_a_spreadsheet_to_a_schedule(tmp_path):
    run = framework("run", CONFIGS / "spreadsheet.yaml", "--out", tmp_path)
    assert run.returncode == 0, run.stderr
    rooms = json.loads((tmp_path / "result.json").read_bytes())["layouts"][0]["floors"][0]["rooms"]
    with (tmp_path / "plan-1.csv").open(encoding="utf-8-sig") as file:
        scheduled = {row["Room"]: float(row["Area (m²)"]) for row in csv.DictReader(file)}
    assert len(rooms) == 11
    assert scheduled == pytest.approx({room["id"]: room["area"] for room in rooms}, abs=0.006)
