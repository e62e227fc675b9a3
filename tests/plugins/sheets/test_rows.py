"""Which rows are rooms, and what the others say of them."""

import pytest

from framework import InputError
from framework.layout import Adjacency, Zone

DAY, NIGHT = "Lounge,31\nKitchen,12\n", "Bedroom,14\nBath,6.5\n"
HOUSE = {"Lounge": (1, 31), "Kitchen": (1, 12), "Bedroom": (1, 14), "Bath": (1, 6.5)}


def zones_of(blueprint):
    return {room.name: room.zone for room in blueprint.rooms}


@pytest.mark.parametrize(
    "foot",
    [
        "Net area,63.5\nCirculation (20%),12.7\nGross internal area,76.2",
        "NIA,63.5\nCirculation,10\nInternal walls,4\nGIA,77.5",
        "Subtotal,63.5\n+ 15 % walls,9.5\nTotal floor area (m²),99",
        "Circulation,20%\nGross building area,76.2",
        "Summe NUF,63.5\nVerkehrsfläche,9\nBGF,80",
        "Usable area,63.5\nPlant allowance,4\nCirculation and services,9\nBuilt-up area,80",
        "Day total,43\nTotal ground floor,60",
        "Surface habitable,63.5",
        "Superficie útil total,63.5\nSuperficie construida,75",
        "Totale,63.5",
        "Totaal,63.5\nBVO,80",
        "Whole house,63.5",
        "Garage,Not Placed\nPorch,Not Enclosed\nStore,Redundant Room\nLobby,0",
        "Roof,70\nSite,400",
        "All rooms,63.5\nBalance area,9\nGIFA,75\nRentable area,70\nFootprint,80\nPlot area,400",
        "Totaal netto,63.5\nBruto/netto factor,1.4",
    ],
)
def test_what_is_no_room_is_left_out_and_named(read, foot):
    assert read.rooms(f"Room,Area\n{DAY}{NIGHT}{foot}") == HOUSE
    rows = [warning.split(":")[0].removeprefix("rooms.csv, row ") for warning in read.warnings]
    assert rows == [str(6 + line) for line in range(len(foot.splitlines()))]


@pytest.mark.parametrize(
    "rows",
    [
        f"{DAY}Day: 2,43\n{NIGHT}Night: 2,20.5\nGrand total: 4,63.5",
        f"{DAY},43\n{NIGHT},20.5\n,63.5",
        f"{DAY}Day zone,43\n{NIGHT}Night zone,20.5",
        f"{DAY}Day zone,43\n{NIGHT}Night zone,20.5\nHouse,63.5",
        f"{DAY}DAY,43\n{NIGHT}",
        f"{DAY}Day: 2,44\n{NIGHT}",  # as where each area is shown rounded
        f"Day\n{DAY}Day,43\nNight\n{NIGHT}Night,20.5",
    ],
)
def test_a_row_that_sums_those_above_is_a_total(read, rows):
    assert read.rooms(f"Room,Area\n{rows}") == HOUSE


@pytest.mark.parametrize(
    "text",
    [
        "Ref,Room,Area\n1,Kitchen,18\n1.1,Office A,12\n1.2,Office B,6\n2,Lab,11",
        "Room,Area\nOffices,18\nOffice A,12\nOffice B,6\nLab,11",
    ],
)
def test_a_row_that_sums_its_parts_below_is_no_room(read, text):
    assert [(room.name, bool(room.zone)) for room in read(text).rooms] == [
        ("Office A", True), ("Office B", True), ("Lab", False),
    ]  # fmt: skip


def test_a_sum_that_lacks_the_number_of_the_others_is_a_total(read):
    text = "Ref,Room,Area\nA1,Lab,30\nA2,Prep,10\n,Science,40\nB1,Gym,90\n,Sport,90\nC1,Den,9"
    assert list(read.rooms(text)) == ["Lab", "Prep", "Gym", "Den"]


@pytest.mark.parametrize(
    "rows",
    [
        "Kitchen,12\nBedroom,18\nStudio,30",
        "Studio,30\nKitchen,12\nBedroom,18",
        "B1,10\nB2,12\nB3,22\nLiving,30",
        "Pantry,2\nPorch,3\nWC,5\nDen,9",
        "Bed,12\nBath,6\nStore,2\nKitchen,10\nLiving room,30",
        "Net store,9\nRoof terrace,20\nSite office,12\nCellar,15",
    ],
)
def test_a_room_that_adds_up_by_chance_stays_a_room(read, rows):
    assert len(read.rooms(f"Room,Area\n{rows}")) == len(rows.splitlines())


def test_a_sum_that_may_be_chance_is_questioned(read):
    text = "Room,Area\nBed,12\nBath,6\nStore,2\nAnnexe,20"
    assert "Annexe" in read.rooms(text)
    assert ["add --read csv.skip_rows=5" in warning for warning in read.warnings] == [True]
    assert "Annexe" not in read.rooms(text, skip_rows="5")


def test_an_unknown_row_below_the_total_is_questioned(read):
    read(f"Room,Area\n{DAY}Net area,43\nGarage,18\nSundries,7\nGross area,68")
    (doubt,) = (warning for warning in read.warnings if "read as a room" in warning)
    assert doubt.startswith("rooms.csv, row 6: 'Sundries'")
    assert doubt.endswith("--read csv.skip_rows=6")
    read.warnings.clear()
    read(f"Room,Area\n{DAY}Subtotal,43\nAtelier,18\nKiln,7\nSubtotal,25")
    assert not any("read as a room" in warning for warning in read.warnings)


def test_circulation_among_the_rooms_is_a_hall(read):
    rooms = read(f"Room,Area\n{DAY}Circulation,9\n{NIGHT}").rooms
    assert (rooms[2].name, rooms[2].use) == ("Circulation", "hall")


@pytest.mark.parametrize(
    "text",
    [
        "Room,Area,Department\nLounge,31,Day\nKitchen,12,day\nBedroom,14,Night\nBath,6.5,Night",
        "Abteilung,Raum,Fläche\nDay,Lounge,31\n,Kitchen,12\nNight,Bedroom,14\n,Bath,6.5",
        "Area,Room,m²\nDay,Lounge,31\nDay,Kitchen,12\nNight,Bedroom,14\nNight,Bath,6.5",
        "Space,Function,Area\nDay,Lounge,31\n,Kitchen,12\nNight,Bedroom,14\n,Bath,6.5",
        "Dept,Suite,Room,Area\nA,Day,Lounge,31\nA,Day,Kitchen,12\nA,Night,Bedroom,14\nA,Night,Bath,6.5",
        "Ref,Room,Area\nDay\n1,Lounge,31\n2,Kitchen,12\nNight\n3,Bedroom,14\n4,Bath,6.5",
        f"Room,Area\nDay\n{DAY}Night\n{NIGHT}",
        f"Room,Area\nDay:\n{DAY}Subtotal,43\nNight:\n{NIGHT}Subtotal,20.5",
        f"Room,Area\nDay,43\n{DAY}Night,20.5\n{NIGHT}",
    ],
)  # fmt: skip
def test_departments_become_zones(read, text):
    blueprint = read(text)
    assert blueprint.zones == (Zone("Day"), Zone("Night"))
    assert zones_of(blueprint) == dict(zip(HOUSE, ["Day", "Day", "Night", "Night"], strict=True))
    assert read.rooms(text) == HOUSE


def test_a_room_with_no_department_is_in_no_zone_and_a_sole_department_is_none(read):
    text = "Room,Area,Dept\nLab,30,Science\nPrep,9,Science\nWC,4,"
    assert zones_of(read(text)) == {"Lab": "Science", "Prep": "Science", "WC": None}
    assert read(text + "Science").zones == ()


def test_dwellings_have_a_column_of_their_own_or_a_kind(read):
    flats = read("Flat,Room,Area\nA,Living,20\nA,Bath,5\nB,Living,25\nB,Bath,5")
    assert flats.zones == (Zone("A", "dwelling"), Zone("B", "dwelling"))
    assert [room.name for room in flats.rooms] == ["Living", "Bath"] * 2
    text = "Room,Area,Zone,Zone kind,Zone quantity\nLiving,20,Flat,Dwelling,4\nBath,5,Flat,,"
    assert read(text).zones == (Zone("Flat", "dwelling", 4),)
    with pytest.raises(InputError, match="cell E3: the quantity of 'Flat' is 4 in a row above"):
        read(text + "3")


def test_a_name_alone_is_refused_where_its_size_may_be_forgotten(read):
    text = "Room,Area\nKitchen\nLounge,31\nBathroom\nBedroom,14\nGym,tbc"
    with pytest.raises(InputError) as refusal:
        read(text)
    assert [problem.place[-2:] for problem in refusal.value.problems] == ["A2", "A4", "B6"]
    assert list(read.rooms(text, **read.advised(text))) == ["Lounge", "Bedroom"]


@pytest.mark.parametrize(
    "headings", ["Number,Name,Area", "Room,Name,Area", "Name,Description,Area", "Nr.,Raum,Fläche"]
)
def test_rooms_of_one_name_get_their_room_numbers(read, headings):
    rooms = read.rooms(f"{headings}\nG.01,Office,12\nG.02,Office,14\nG.03,WC,3")
    assert (list(rooms), read.warnings) == (["Office G.01", "Office G.02", "WC"], [])


def test_a_room_number_does_not_change_a_kind(read):
    rooms = read("Ref,Room,Area\nWC.1,Store,2\nWC.2,Store,3").rooms
    assert [room.use for room in rooms] == ["storage", "storage"]


def test_without_numbers_they_are_counted_or_numbered(read):
    rooms = read.rooms("Room,Area\nBed,12\nStore,2\nBed,12\nStore,3\nStore 1,4")
    assert rooms == {"Bed": (2, 12), "Store 2": (1, 2), "Store 3": (1, 3), "Store 1": (1, 4)}
    assert ["rows 2 and 4" in read.warnings[0], "rows 3 and 5" in read.warnings[1]] == [True, True]


def test_a_neighbour_may_be_given_by_its_number_or_its_shared_name(read):
    blueprint = read("ID,Room,Area,Next to\n1,Office,12,\n2,Office,14,\n3,WC,3,2\n4,Lab,9,Office")
    assert blueprint.adjacencies == (Adjacency(("WC", "Office 2")), Adjacency(("Lab", "Office 1")))
    assert ["cell D5: several rooms are called 'Office'" in w for w in read.warnings] == [True]


def test_a_schedule_of_accommodation_reads_whole(read):
    blueprint = read(
        "Code,Department,Space,Nr,Area (m²),Total (m²),Orientation,Daylight,Adjacent spaces\n"
        ",Public,,,,\n"
        "P1,Public,Reading room,1,80,80,Nord,High,Desk; the street\n"
        "P2,Public,Carrel,5,4,20,,Low\n"
        ",Work,,,,\n"
        "W1,Work,Desk,2,6,12\n"
        ",,Circulation,,,25\n"
        ",,Total,,,137"
    )
    assert [
        (r.name, r.quantity, r.area, r.zone, r.facing, r.daylight) for r in blueprint.rooms
    ] == [
        ("Reading room", 1, 80, "Public", "north", True),
        ("Carrel", 5, 4, "Public", None, False),
        ("Desk", 2, 6, "Work", None, False),
    ]
    assert blueprint.adjacencies == (Adjacency(("Reading room", "Desk")),)
    assert len(read.warnings) == 3
