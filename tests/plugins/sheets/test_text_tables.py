import codecs
import re
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from framework import InputError
from framework.layout import Adjacency, Blueprint, Room, parse_blueprint

HEADINGS = "Room,Quantity,Length,Width,Area,Adjacent to,Through,Via,Daylight\n"
ROWS = """\
Living room,1,6,4.5,,Küche,yes,,yes
Küche,1,3.5,3,,,no,,yes
Bedroom,2,4,3.2,,,,,yes
Café store,1,,,20,,,Küche,no
"""
CLEAN = HEADINGS + ROWS
FLAT = Blueprint(
    rooms=(
        Room("Living room", 6, 4.5, through=True, daylight=True),
        Room("Küche", 3.5, 3, through=False, daylight=True),
        Room("Bedroom", 4, 3.2, quantity=2, daylight=True),
        Room("Café store", area=20, via=("Küche",), daylight=False),
    ),
    adjacencies=(Adjacency(("Living room", "Küche")),),
)
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


def each_line(change, text=CLEAN):
    return "".join(change(line) + "\n" for line in text.splitlines())


FORMS = {
    "clean": CLEAN,
    "upper case": HEADINGS.upper() + ROWS.replace("yes", "YES").replace(",Küche", ",KÜCHE"),
    "other words": "Space,Qty" + CLEAN.removeprefix("Room,Quantity"),
    "still other words": "Identity,Count" + CLEAN.removeprefix("Room,Quantity"),
    "snake case": "room_name,qty,length_m,width_m,area_m2,adjacent_to,through,via,daylight\n"
    + ROWS,
    "stray spaces": CLEAN.replace(",", "\u00a0 , ").replace("Living room", "Living  room\u200b"),
    "all quoted": each_line(lambda line: ", ".join(f'"{v}"' for v in line.split(","))),
    "units in headings": CLEAN.replace("th,", "th (m),").replace("Area", "Area [m²]"),
    "heading on two lines": CLEAN.replace("Length", '"Length\n(m)"'),
    "headings in two tiers": CLEAN.replace("Length,Width", "Size,").replace(
        "Daylight", "Daylight\n,,Length,Width"
    ),
    "row of units": HEADINGS + ",,m,m,(m²)\n" + ROWS,
    "units in cells": CLEAN.replace("3.5", "3500 mm").replace("20", "20 m²").replace("4.5", "4.5m"),
    "grouped digits": CLEAN.replace("3.5", '"3,500 mm"').replace("4.5", "4 500 mm"),
    "semicolons and decimal commas": EUROPEAN,
    "quoted decimal commas": re.sub(r"(\d)\.(\d)", r'"\1,\2"', CLEAN).replace("3,5", "3,500"),
    "declared separator": "sep=;\n" + EUROPEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "Windows code page": EUROPEAN.replace("Area", "Area (m²)").encode("cp1252"),
    "old Mac": CLEAN.replace("\n", "\r").encode("mac-roman"),
    "DOS": CLEAN.replace("Area", "Area (m²)").encode("cp850") + b"\x1a",
    "padded with NULs": CLEAN.replace("room,", "room\0\0,"),
    "decomposed accents": CLEAN.replace("ü", "u\u0308"),
    "title": "Flat 3, Mill Lane, rev. B\nName:;Smith\n\n" + EUROPEAN,
    "empty rows": "\n,,,\n" + CLEAN.replace("\n", "\n\n,,,,,,,,\n"),
    "headings repeated": CLEAN.replace("Bedroom", HEADINGS + "Bedroom"),
    "totals": CLEAN + "TOTAL:,5,,,83.1\n",
    "unlabelled totals": CLEAN + ",5,,,83.1\n",
    "subtotal": CLEAN.replace("Bedroom", "Day rooms total,,,,37.5\nBedroom"),
    "notes": CLEAN.replace("Bedroom", "# Night\nBedroom") + "Note: sizes are clear\n",
    "extra columns": each_line(lambda line: f"Ref,{line},Finish"),
    "empty first column": each_line(lambda line: f",{line}"),
    "columns reversed": each_line(lambda line: ",".join(reversed(line.split(",")))),
    "x and 0": CLEAN.replace("yes", "x").replace("no", "0"),
    "true and false": CLEAN.replace("yes", "TRUE").replace("no", "FALSE"),
    "dashes for nothing": CLEAN.replace(",,,20", ",-,n/a,20").replace(",,,yes", ",-,-,yes"),
    "quantity left out": CLEAN.replace(",1,", ",,").replace(",2,", ",2.0,"),
    "areas worked out": CLEAN.replace("4.5,,", "4.5,27,").replace("3.2,,", "3.2,25.6,"),
    "adjacency on both rows": CLEAN.replace("3,,,", "3,,living room,"),
    "floor finishes": HEADINGS.replace("\n", ",Floor\n") + ROWS.replace("\n", ",Oak\n"),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_table_reads_the_same_however_it_was_saved(read, form):
    assert read(FORMS[form]) == FLAT


@pytest.mark.parametrize(
    "typed",
    ["12'6\"", "12' 6\"", "12'-6\"", "12′6″", "12’ 6”", "12'6''", "12 ft 6 in", "150\"", "12.5 ft",
     "12½", "12 1/2'", "3810 mm", "381cm", "3.81 m", "12.5"],
)  # fmt: skip
def test_lengths_come_back_in_the_units_asked_for(read, typed):
    blueprint = read(f"Room\tLength\tWidth\nDen\t{typed}\t10\n", "rooms.tsv", "ft")
    assert (blueprint.units, blueprint.rooms[0].size) == ("ft", (12.5, 10))


@pytest.mark.parametrize(
    ("table", "asked", "units", "area"),
    [
        ("Room,Length (ft),Width\nDen,10,5", None, "ft", 50),
        ("Room,Length (ft),Width (ft)\nDen,10,5", "m", "m", 50 * 0.3048**2),
        ("Room,Length,Width\nDen,10'0\",5", None, "ft", 50),
        ("Room,Length mm,Width mm,Area\nDen,4000,3000,12", None, "m", 12),
        ("All sizes in cm\nRoom,Length,Width\nDen,400,300", None, "m", 12),
        ("Room,Length,Width,Units\nDen,10,5,feet", None, "ft", 50),
        ('Room,Area (sq. ft.)\nHall,"1,200"', None, "ft", 1200),
        ("Room,Area (m²),Area (SF)\nDen,10,108", None, "m", 10),
        ("Room;Area\nHall;1.200\nDen;10,5", None, "m", 1200),
        ("Room,Size\nDen,4 x 3 m", None, "m", 12),
    ],
)
def test_units_are_taken_from_wherever_the_sheet_states_them(read, table, asked, units, area):
    blueprint = read(table, units=asked)
    assert (blueprint.units, blueprint.rooms[0].wanted_area) == (units, pytest.approx(area))


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ('Room,Area\nHall,"1,200"', "cell B2: '1,200' could be 1.2 or 1200"),
        ("Room;Area\nHall;1.200", "cell B2: '1.200' could be 1.2 or 1200"),
        ("Room,Length,Width\nDen,3,5,4", "cell D2: the row has more cells than the 3 headings"),
        ("Room,Length,Width\nDen,3-4,3", "cell B2: '3-4' is not a number"),
        ("Room,Length,Width\nDen,3500,3000", "cell B2: a side of 3500 m is unlikely"),
        ("Room,Length,Width\nDen,12 m²,3", "cell B2: .* where a length belongs"),
        ("Room,Length,Width\nDen,4 m,10'\nHall,4,3", "cell B3: .* both metres and feet"),
        ("Room,Length,Width\nDen,4,-3", "cell C2: .*must be at least 0.1"),
        ("Room,Length,Width\nDen,4,", "cell C2: 'Den' needs a length and a width"),
        ("Room,Area\nUpstairs\nDen,9", "cell A2: .*if it is a heading or a note"),
        ("Room,Area\nKüche,9\n".encode() + "Café,9".encode("cp1252"), "line 3: byte 0xe9"),
        (b"\x89PNG\0\0\x01", "is not a text file"),
        ("Room,Length,Width,Area\nDen,4,3,20", "cell D2: '20' is not length × width"),
        ("Room,Qty,Area\nDen,1.5,9", "cell B2: '1.5' is not a whole number"),
        ("Room,Qty,Area\nDen,#REF!,9", "cell B2: shows the error #REF!"),
        ("Room,Qty,Area\nDen,501,9", "cell B2: .*at most 500"),
        ("Room,Area,Daylight\nDen,9,maybe", "cell C2: 'maybe' is neither yes nor no"),
        ("Room,Area\nDen,9\n,12", "row 3: has no name"),
        ("Room,Area,Via\nDen,9,Hal\nHall,9", "cell C2: .*did you mean 'Hall'"),
        ("Room,Area,Adjacent to\nDen,9,Hal\nHall,9", "cell C2: .*did you mean 'Hall'"),
        ("Room,Name,Area\nSnug,Den,9", "cell B1: 'Name' means the same as 'Room' in cell A1"),
        ("Room,Quantitiy,Area\nDen,2,9", "cell B1: .*did you mean 'Quantity'"),
        ('Room,Area,Notes\nDen,9,"big\nHall,12,\n', "cell C2: a quotation mark is left open"),
        ("Room,Cost\nDen,9", "row 1: no column is headed Length and Width, or Area"),
        ("Room,Area\n", "row 1: there are no rooms"),
        ("Room,Area\n" + "\n" * 10_000 + "Den,9", "beyond the limit of 10,000 rows"),
        ("", "the file is empty"),
        (b"PK\x03\x04", "is a workbook, not text"),
        (codecs.BOM_UTF16_LE + b"R\0\0\xd8", "is not UTF-16"),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_a_doubtful_table_is_refused_with_the_cell_and_the_cause(read, table, message):
    with pytest.raises(InputError, match=f"^rooms.csv.*{message}"):
        read(table)


def test_nothing_is_left_out_in_silence(read):
    blueprint = read(
        "Room,Qty,Area,Finish\nDen,1,9\nAttic,0,9\n,,,draft\nTotal Fitness,1,50\nSum,2,59"
    )
    assert [room.name for room in blueprint.rooms] == ["Den", "Total Fitness"]
    places = {warning.partition(":")[0].removeprefix("rooms.csv, ") for warning in read.warnings}
    assert places == {"cell D1", "row 3", "row 4", "cell A5", "row 6"}


def test_a_clean_table_gives_no_warning(read):
    read(CLEAN)
    assert read.warnings == []


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Кухня", "cp1251"),
        ("Łazienka", "cp1250"),
        ("会議室", "cp932"),
        ("Salle à manger", "cp1252"),
    ],
)
def test_a_code_page_is_told_from_the_words_and_named(read, name, encoding):
    assert read(f"Room,Area\n{name},9".encode(encoding)).rooms[0].name == name
    assert f"read as {encoding}" in read.warnings[0]


def test_the_encoding_can_be_given(read):
    assert (
        read("Room,Area\nKuchyně,9".encode("cp1250"), encoding="cp1250").rooms[0].name == "Kuchyně"
    )


def test_a_list_of_rooms_is_split_around_the_names_that_hold_separators(read):
    table = 'Room,Area,Adjacent to\nHall,9,"store, cold; Bed & bath and Den"\n'
    blueprint = read(table + '"Store, cold",4\nBed & bath,20\nDen,9')
    assert [a.between[1] for a in blueprint.adjacencies] == ["Store, cold", "Bed & bath", "Den"]


def test_a_level_column_makes_storeys(read):
    blueprint = read("Level,Room,Area,Via\n1,Bed,12\n,WC,3,bed\nGround,Hall,20\n,WC,2")
    rooms = {floor.name: [room.name for room in floor.rooms] for floor in blueprint.floors}
    assert list(rooms.items()) == [("Ground", ["Hall", "WC"]), ("Floor 1", ["Bed", "WC"])]


@given(st.lists(st.lists(st.text("01.,/'\" -em²x;#\n", max_size=8), max_size=9), max_size=4))
def test_any_cells_give_a_document_or_a_message(rows):
    text = HEADINGS + "\n".join(",".join(["Den", *row]) for row in rows)
    try:
        document = parse_blueprint(text.encode(), "rooms.csv")
    except InputError as error:
        place = error.place
    else:
        place = document.name
    assert place.startswith("rooms.csv")


def test_text_tables_need_no_extra():
    script = (
        "import sys; sys.modules.update(openpyxl=None, ezdxf=None)\n"
        "from framework.layout import parse_blueprint\n"
        "print(parse_blueprint(b'Room,Area\\nDen,9', 'a.csv').data['rooms'])"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout == "[{'name': 'Den', 'area': 9.0}]\n", run.stderr
