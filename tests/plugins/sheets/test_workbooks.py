import datetime
import io
import zipfile
from xml.sax.saxutils import escape

import pytest

from framework import InputError
from framework.layout import Adjacency, Blueprint, Boundary, Corridor, Room

openpyxl = pytest.importorskip("openpyxl")

ROOMS = [["Room", "Qty", "Length", "Width"], ["Hall", 1, 5, 4], ["Bed", 2, 4, 3.5], [101, 1, 2, 2]]
PLAIN = (Room("Hall", 5, 4), Room("Bed", 4, 3.5, quantity=2), Room("101", 2, 2))
WISHES = (Adjacency(("Hall", "Bed")), Adjacency(("Bed", "101"), -2))


def xlsx(sheets, edit=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book.worksheets[0])
    book.save(file := io.BytesIO())
    return file.getvalue()


def zipped(parts):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def ods_cell(value):
    if value is None:
        return "<table:table-cell/>"
    if str(value).startswith("<table:"):
        return value
    kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
    text = f"<text:p>{escape(str(value))}</text:p>"
    return f"<table:table-cell office:value-type={kind}>{text}</table:table-cell>"


def ods(sheets):
    """As LibreOffice saves one: padded out to the edges with repeated empty cells."""
    padding = '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
    tables = "".join(
        f'<table:table table:name="{title}">'
        + "".join(f"<table:table-row>{''.join(map(ods_cell, row))}{padding}" for row in rows)
        + f'<table:table-row table:number-rows-repeated="1048000">{padding}</table:table>'
        for title, rows in sheets.items()
    )
    spaces = " ".join(
        f'xmlns:{part}="urn:oasis:names:tc:opendocument:xmlns:{part}:1.0"'
        for part in ("office", "table", "text")
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    return zipped(
        {"content.xml": f"<office:document-content {spaces}>{body}</office:document-content>"}
    )


@pytest.fixture(params=[xlsx, ods])
def read_book(request, read):
    save = request.param
    return lambda sheets, **options: read(save(sheets), f"rooms.{save.__name__}", **options)


ADJACENCY_SHEETS = {
    "pairs": [["Room A", "Room B", "Weight"], ["hall", "BED"], ["Bed", 101, -2]],
    "pairs without headings": [["Hall", "Bed"], ["Bed", 101, "-2,0"]],
    "pairs among other things": [
        ["Wishes"],
        ["No.", "From", "To", "Why", "Importance"],
        [1, "Hall", "Bed", "near", "x"],
        [2, "Bed", 101, "noise", -2],
        [3, "Hall", 101, "either way", 0],
    ],
    "matrix": [
        [None, "Hall", "Bed", 101],
        ["Hall", "x", "x", "-"],
        ["Bed", "x", "x", -2],
        [101, None, -2, "x"],
    ],
    "half a matrix": [["Wishes"], ["Room", "Bed", 101], ["Hall", 1, 0], ["Bed", None, -2]],
}


@pytest.mark.parametrize("title", ["Adjacencies", "Sheet2"])
@pytest.mark.parametrize("form", ADJACENCY_SHEETS)
def test_a_sheet_of_adjacencies_is_pairs_or_a_matrix(read_book, form, title):
    blueprint = read_book({title: ADJACENCY_SHEETS[form], "Brief": ROOMS})
    assert blueprint == Blueprint(rooms=PLAIN, adjacencies=WISHES)


@pytest.mark.parametrize(
    "settings",
    [
        [["Setting", "Value"], ["Name", "Inn"], ["UNITS:", "feet"], ["Boundary", "40 x 30"],
         ["Entrance", "6, 0"], ["Corridor width", "3'6\""]],
        [["Project", "Units", "Length", "Width", "Entrance", "Corridor (in)"],
         ["Inn", "ft", 40, 30, "6; 0", 42]],
    ],
)  # fmt: skip
def test_a_sheet_of_settings_runs_down_or_across(read_book, settings):
    assert read_book({"Sheet1": ROOMS, "Settings": settings}) == Blueprint(
        name="Inn",
        units="ft",
        boundary=Boundary(40, 30),
        entrance=(6, 0),
        corridor=Corridor(3.5),
        rooms=PLAIN,
    )


@pytest.mark.parametrize(
    ("title", "rows", "message"),
    [
        ("Pairs", [["A", "B"], ["Hall", "Bedd"], ["Hall", 101]], "cell B2: .*did you mean 'Bed'"),
        ("Pairs", [["A", "B"], ["Hal", "Bedd"], ["Hall", 101]], "cell A2: .*did you mean 'Hall'"),
        ("Pairs", [["Hall", "Bed"], ["Hall"]], "row 2: a pair needs two names"),
        ("Pairs", [["Hall", "Bed", 1], ["Bed", "Hall", -1]], "cell C2: .* but 1 in .*cell C1"),
        ("Matrix", [[None, "Hall", "Bed"], ["Hall", None, "A"]], "cell C2: 'A' is not a weight"),
        ("Matrix", [[None, "Hall", "Bed"], ["Hal", None, 1], ["Bed", 1]], "cell A2: .*'Hall'"),
        ("Settings", [["Units", "cubits"]], "cell B1: 'cubits' is not a unit"),
        ("Settings", [["Boundary", "big"]], "cell B1: 'big' is not a size"),
        ("Settings", [["Boundary", "9x9"], ["Entrance", "4; 4"]], "cell B2: .*not on the boundary"),
    ],
)
def test_a_fault_on_another_sheet_names_the_sheet_and_the_cell(read_book, title, rows, message):
    with pytest.raises(InputError, match=f"sheet '{title}', {message}"):
        read_book({"Rooms": ROOMS, title: rows})


def test_of_two_tables_of_rooms_one_must_be_chosen(read_book):
    sheets = {"Option A": ROOMS[:2], "Option B": ROOMS}
    with pytest.raises(InputError, match="several sheets list rooms: 'Option A', 'Option B'"):
        read_book(sheets)
    assert read_book(sheets, sheet="option b").rooms == PLAIN


def test_sheets_that_are_not_read_are_named(read, read_book):
    read_book({"Cover": [["Mill Lane"]], "Rooms": ROOMS, "Empty": []})
    assert [warning.partition(", ")[2] for warning in read.warnings] == [
        "sheet 'Cover': was not read"
    ]


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ("#DIV/0!", "shows the error #DIV/0!"),
        ("=1+1", "its formula has no saved value"),
        (datetime.date(2025, 5, 3), "the spreadsheet has made a date of this"),
    ],
)
def test_a_cell_with_no_usable_value_is_not_taken_for_an_empty_one(read, value, message):
    with pytest.raises(InputError, match=f"cell B5: {message}"):
        read(xlsx({"Rooms": [*ROOMS, ["Den", value, 3, 3]]}), "rooms.xlsx")


def test_merged_cells_and_formats_read_as_they_look(read):
    def dress(sheet):
        for block in ("A1:D1", "A2:A3", "B2:C2", "D2:D3", "A4:D4", "D5:D6"):
            sheet.merge_cells(block)
        sheet["B5"].number_format = '#,##0" mm"'

    rows = [
        ["Mill Lane"],
        ["Room", "Dimensions", None, "Daylight"],
        [None, "Length", "Width"],
        ["Day rooms"],
        ["Hall", 5000, 4, True],
        ["Den", 3, 3],
        ["Total", "=SUM(B5:B6)"],
    ]
    rooms = read(xlsx({"Rooms": rows}, dress), "rooms.xlsx").rooms
    assert rooms == (Room("Hall", 5, 4, daylight=True), Room("Den", 3, 3, daylight=True))


def test_opendocument_repeats_comments_and_formats_read_as_they_look(read):
    name = (
        '<table:table-cell office:value-type="string"><office:annotation><text:p>check</text:p>'
        "</office:annotation><text:p>Box<text:s/><text:span>room</text:span></text:p>"
        "</table:table-cell>"
    )
    sides = (
        '<table:table-cell table:number-columns-repeated="2" office:value-type="float" '
        'office:value="2500"><text:p>2.500 mm</text:p></table:table-cell>'
    )
    blueprint = read(ods({"Rooms": [ROOMS[0], [name, 1, sides]]}), "rooms.ods")
    assert blueprint.rooms == (Room("Box room", 2.5, 2.5),)


BEYOND_THE_LIMITS = [["Item"], *[[]] * 10_000, ["Kettle"]]


@pytest.mark.parametrize(
    ("title", "options"), [("Rooms", {}), ("Sheet2", {}), ("Sheet2", {"sheet": "Sheet2"})]
)
def test_a_sheet_that_is_not_read_does_not_count_against_the_limits(
    read, read_book, title, options
):
    assert read_book({"Equipment": BEYOND_THE_LIMITS, title: ROOMS}, **options).rooms == PLAIN
    assert read.warnings[0].endswith("sheet 'Equipment': was not read")


def test_nor_does_the_size_of_its_xml(read):
    filler = "x" * 17 * 2**20
    assert read(ods({"Log": [[filler]], "Brief": ROOMS}), "rooms.ods").rooms == PLAIN
    with zipfile.ZipFile(io.BytesIO(xlsx({"Log": [["Item"]], "Brief": ROOMS}))) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    log = "xl/worksheets/sheet1.xml"
    parts[log] = parts[log].replace(b"</row>", b"</row>" + b"<row/>" * 3 * 2**20)
    assert read(zipped(parts), "rooms.xlsx").rooms == PLAIN
    with pytest.raises(InputError, match="over the limit of 16 MiB"):
        read(zipped(parts), "rooms.xlsx", sheet="Log")


def test_nor_do_many_sheets_beside_that_of_the_rooms(read, read_book):
    others = {f"Week {number}": [["Idle"]] for number in range(60)}
    assert read_book(others | {"Rooms": ROOMS}).rooms == PLAIN
    with pytest.raises(InputError, match=r"over the limit of 50 sheets; .*\.sheet="):
        read_book(others | {"Brief": ROOMS})


def test_sheets_that_are_named_for_storeys_make_a_building(read_book):
    floors = read_book({"1st floor": ROOMS[:2], "Ground floor": ROOMS}).floors
    assert [(f.name, f.level, len(f.rooms)) for f in floors] == [
        ("Ground floor", 0, 3),
        ("1st floor", 1, 1),
    ]


def test_a_summary_is_not_taken_for_a_second_list_of_rooms(read_book):
    assert read_book({"Summary": [["Use", "m²"], ["Homes", 52]], "Brief": ROOMS}).rooms == PLAIN


def test_a_cobie_workbook_gives_names_units_and_the_order_of_its_storeys(read_book):
    blueprint = read_book(
        {
            "Facility": [["Name", "CreatedBy", "AreaUnits"], ["Boathouse", "n/a", "squarefeet"]],
            "Floor": [["Name", "Elevation"], ["Loft deck", 9.5], ["Slipway", 0]],
            "Space": [
                ["Name", "FloorName", "Description", "RoomTag", "GrossArea", "NetArea"],
                ["2A01", "Loft deck", "Office", "n/a", 130, 120],
                ["2A02", "Loft deck", "Office", "n/a", 110, 100],
                ["1A01", "Slipway", "Boat store", "n/a", 420, 400],
                ["1A02", "Slipway", "n/a", "n/a", 44, 40],
                ["R1", "Loft deck", "Roof", "n/a", 500, 500],
            ],
            "Component": [["Name", "Space", "Area"], ["Hoist", "1A01", 4]],
        }
    )
    assert (blueprint.name, blueprint.units) == ("Boathouse", "ft")
    assert [(f.name, f.level, {r.name: r.area for r in f.rooms}) for f in blueprint.floors] == [
        ("Slipway", 0, {"Boat store": 400, "1A02": 40}),
        ("Loft deck", 1, {"Office 2A01": 120, "Office 2A02": 100}),
    ]


def test_a_room_that_is_merged_down_two_rows_is_one_room(read):
    def merge(sheet):
        for block in ("A2:A3", "B2:B3"):
            sheet.merge_cells(block)

    rows = [["Room", "Area", "Notes"], ["Den", 9, "warm"], [None, None, "quiet"], ["Bed", 12]]
    assert read.rooms(xlsx({"A": rows}, merge), "rooms.xlsx") == {"Den": (1, 9), "Bed": (1, 12)}


REPEATED = (
    '<table:table-cell table:number-columns-repeated="999999999" office:value-type="float" '
    'office:value="1"/>'
)


@pytest.mark.parametrize(
    ("make", "suffix", "message"),
    [
        (lambda: zipped({"xl/a.xml": b" " * 17 * 2**20}), "xlsx", "over the limit of 16 MiB"),
        (lambda: zipped({f"{n}.xml": "" for n in range(2001)}), "ods", "limit of 2,000 parts"),
        (lambda: zipped({"content.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a/>'}), "ods", "entities"),
        (lambda: ods({"Rooms": [[REPEATED]]}), "ods", "beyond the limit of 10,000 rows"),
        (lambda: xlsx({"A": ROOMS}, lambda s: s.cell(1_048_576, 16_384, 1)), "xlsx", "XFD1048576"),
        (lambda: xlsx({"A": ROOMS})[:-100], "xlsx", "is not a workbook, or is damaged"),
        (lambda: ods({"A": ROOMS}), "xlsx", "is not an Excel workbook"),
        (lambda: xlsx({"A": ROOMS}), "ods", "is not an OpenDocument spreadsheet"),
        (lambda: b"\xd0\xcf\x11\xe0", "xlsx", "has a password"),
    ],
)
def test_an_oversized_or_broken_workbook_is_refused(read, make, suffix, message):
    with pytest.raises(InputError, match=f"^rooms.{suffix}.*{message}"):
        read(make(), f"rooms.{suffix}")
