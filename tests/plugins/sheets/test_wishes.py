import pytest

from framework import InputError
from framework.layout import Adjacency, Room, Walls
from framework_sheets._writing import xlsx_bytes

VET = """\
Room,Min area (m2),Max area (m2),Type,Window,Orientation,Opens to,External door,Next to
Front desk / Shop,20,30,reception,yes,S,,,
Theatre,14,,clinical,no,,Kennels,,Shop
Kennels,,18,,,north east,,x,
Loo,2,3,WC,none,,,,
"""


def test_ranges_kinds_windows_and_doors_are_read(read):
    blueprint = read(VET)
    assert blueprint.rooms == (
        Room(
            "Front desk / Shop", min_area=20, max_area=30, kind="reception", daylight=True,
            facing="south",
        ),
        Room("Theatre", min_area=14, kind="clinical", daylight=False, opens_to="Kennels"),
        Room("Kennels", max_area=18, facing="north-east", outside_door=True),
        Room("Loo", min_area=2, max_area=3, kind="toilet", daylight=False),
    )  # fmt: skip
    assert blueprint.adjacencies == (Adjacency(("Theatre", "Front desk / Shop")),)
    assert read.warnings == []


def test_no_is_a_statement_and_an_empty_cell_is_not(read):
    rooms = read("Room,Area,Through,Via,Daylight\nDen,9,no,no,no\nBed,9,,-,☐").rooms
    assert rooms == (
        Room("Den", area=9, through=False, via=(), daylight=False),
        Room("Bed", area=9),
    )


def test_part_of_a_name_must_mean_one_room(read):
    with pytest.raises(InputError, match=r"cell C4: .*no room is called 'Store'"):
        read("Room,Area,Next to\nStore / Plant,9\nStore / Bins,9\nDen,9,Store")


def test_a_range_gives_the_units_and_its_total_is_left_out(read):
    blueprint = read("Room,Area (min),Area (max)\nDen,90 sf,100 sf\nBed,110 sf,130 sf\n,200,230")
    assert (blueprint.units, blueprint.rooms[1].area_range) == ("ft", (110, 130))
    assert len(blueprint.rooms) == 2


def test_a_room_type_beside_the_names_is_a_kind(read):
    assert read("Room type,Room,Area\nBedroom,Anna,12").rooms[0].kind == "bedroom"


@pytest.mark.parametrize(
    ("heading", "first", "second", "warning"),
    [
        ("Type", "Staff", "Public", "cell C3: 'Public' is not a kind of room, so its column"),
        ("Window", "", "W2", "cell C3: 'W2' is neither yes nor no"),
        ("Orientation", "", "Garden", "cell C3: 'Garden' is not one compass point"),
        ("Opens to", "", "Denn", "cell C3: no room is called 'Denn'"),
        ("Min area", "", "tbc", "cell C3: 'tbc' is not a number"),
        ("Min area", "", "10", "cell C3: 10 excludes the room's own area, 9"),
        ("Racing", "", "1", "cell C1: these columns are not read"),
    ],
)
def test_a_column_that_means_something_else_is_left_out(read, heading, first, second, warning):
    blueprint = read(f"Room,Area,{heading}\nDen,9,{first}\nBed,9,{second}")
    assert blueprint.rooms == (Room("Den", area=9), Room("Bed", area=9))
    assert [warning in message for message in read.warnings] == [True]


@pytest.mark.parametrize(
    ("row", "message"),
    [("Den,tbc,", "cell B2: 'tbc' is not a number"), ("Den,9,8", "cell C2: .*is under `min_area`")],
)
def test_a_bad_range_is_refused_where_it_is_the_only_size(read, row, message):
    with pytest.raises(InputError, match=message):
        read(f"Room,Min area,Max area\n{row}")


def workbook(**settings):
    pytest.importorskip("openpyxl")
    rows = [[label.replace("_", " "), value] for label, value in settings.items()]
    sheets = {"Rooms": [["Room", "Area"], ["Den", 30]], "Settings": [["Boundary", "8 x 5"], *rows]}
    return xlsx_bytes(sheets), "rooms.xlsx"


def test_the_settings_describe_the_site(read):
    blueprint = read(
        *workbook(
            North="30°", Party_walls="East and W", Entrance_side="South", Measure="Clear",
            Inner_walls="125 mm", Outer_walls=0.3, Habits="off",
        )
    )  # fmt: skip
    assert (blueprint.north, blueprint.party_walls) == (30, ("east", "west"))
    assert (blueprint.entrance, blueprint.has_entrance_point) == ((4, 0), False)
    assert (blueprint.measure, blueprint.walls) == ("clear", Walls(0.125, 0.3))
    assert (blueprint.habits, read.warnings) == (False, [])


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ({"North": "up"}, "is not an angle"),
        ({"Facades": "street"}, "is not a list of sides"),
        ({"Measure": "gross"}, "'gross' is unknown"),
        ({"Inner_walls": 100}, "a wall cannot be 100 m thick"),
        ({"Habits": "some"}, "is neither yes nor no"),
    ],
)
def test_a_bad_setting_is_refused_with_its_cell(read, setting, message):
    with pytest.raises(InputError, match=f"sheet 'Settings', cell B2: .*{message}"):
        read(*workbook(**setting))
