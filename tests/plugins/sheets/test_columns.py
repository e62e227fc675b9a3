"""Which column holds what: by its heading, by the table's arithmetic, or as the user says."""

import pytest

from framework import InputError
from framework.layout import Reader

OFFICES = {"Studio": (4, 12), "Archive": (1, 7.5), "Booth": (2, 3)}


def table(headings, *columns):
    """The offices under `headings`, whose columns are named by a letter each."""
    lines = [
        ";".join(
            str({"n": name, "q": count, "a": area, "t": count * area}.get(c, c)) for c in columns
        )
        for name, (count, area) in OFFICES.items()
    ]
    return "\n".join([headings, *lines])


@pytest.mark.parametrize(
    "headings",
    [
        "Room Name;Room Quantity;Area",
        "Program Name;Space Count;Area per Space",
        "SpaceName;NumberOfRooms;NetArea",
        "Function;# of rooms;Sq m",
        "Accommodation;Nr of spaces;m² each",
        "Description;No. of units;Unit area (m2)",
        "Space type;Amount;Required area [m2]",
        "Use;Instances;Size",
        "Zone Name;Quantity;Calculated Area",
        "Raum;Anzahl;Fläche [m²]",
        "Raumbezeichnung;Anzahl Räume;Flaeche je Raum",
        "Bezeichnung;Stk.;NUF (qm)",
        "Raumname;Anz.;Berechnete Fläche",
        "Raum;Anzahl;NF je Raum [m²]",
        "Room;No. req'd;Area",
        "Room;Repeats;Area",
        'Raum;Anzahl;"Nutz-\nfläche"',
        "Pièce;Nombre;Surface (m²)",
        "Désignation;Qté;Surface utile unitaire",
        "Nombre;Cantidad;Área (m2)",
        "Espacio;Uds.;Superficie útil",
        "Locale;Quantità;Superficie (mq)",
        "Ruimte;Aantal;Oppervlakte",
        "Omschrijving;Aantal ruimtes;m² per ruimte",
    ],
)
def test_the_usual_headings_are_known_in_six_languages(read, headings):
    assert read.rooms(table(headings, *"nqa")) == OFFICES
    assert read.warnings == []


@pytest.mark.parametrize("heading", ["NSF", "Sq. Ft.", "SF/Room", "Area (ft²)", "NSF each"])
def test_a_unit_of_area_will_do_for_a_heading(read, heading):
    blueprint = read(f"Room;{heading}\nDen;120")
    assert (blueprint.units, blueprint.rooms[0].area) == ("ft", 120)


@pytest.mark.parametrize(
    ("headings", "columns"),
    [
        ("Room;Qty;Area each (m2);Area (m2)", "nqat"),
        ("Room;Area;Qty;Net area", "ntqa"),
        ("Room;Qty;Area;Area", "nqta"),
        ("Room;No.;Area;Total", "nqat"),
        ("Room;Qty;Standard;Area", "nqat"),
        ("Room;Ilość;Area;Total area", "nqat"),
        ("Room;Qty;Total area", "nqt"),
        ("Room;Qty;Area (total)", "nqt"),
        ("Room;Area each;Total (m²)", "nat"),
        ("Raum;Anzahl;Einzelfläche;Gesamtfläche", "nqat"),
        ("Room;Qty;Area (m²);\n;;Total;Each", "nqta"),
    ],
)
def test_arithmetic_tells_the_area_of_each_from_the_total(read, headings, columns):
    assert read.rooms(table(headings, *columns)) == OFFICES
    assert read.warnings == []


def test_the_total_row_shows_whether_an_area_is_for_each_room(read):
    assert read.rooms(table("Name;Count;Area", *"nqa") + "\nTotal;7;61.5") == OFFICES
    assert read.rooms(table("Name;No.;Area", *"nqa") + "\nTotal;;61.5") == OFFICES
    assert read.rooms(table("Name;Count;Area", *"nqt") + "\nGrand total: 7;7;61.5") == OFFICES
    assert "--read csv.columns.area=Area" in read.warnings[-2]


def test_a_row_whose_total_disagrees_is_refused(read):
    with pytest.raises(InputError, match="cell D5: the total '50' is not 3 × 10"):
        read(table("Room;Qty;Area;Total area", *"nqat") + "\nLab;3;10;50")


@pytest.mark.parametrize(
    ("numbers", "is_first", "counts"),
    [
        ((1, 2, 3, 4), False, None),
        ((1, 2, 3, 4), True, None),
        ((101, 102, 104, 201), False, None),
        (("01", "02", "02", "07"), False, None),
        (("G.1", "G.2", 3, 4), False, None),
        ((1, 2, 5, 9), True, None),
        ((1, 2, 1, 2), True, None),
        ((1, 6, 1, 2), False, (1, 6, 1, 2)),
    ],
)
def test_the_values_under_no_tell_counts_from_room_numbers(read, numbers, is_first, counts):
    rows = zip(
        ("No.", *numbers),
        ("Room", "Den", "Bed", "Lab", "Gym"),
        ("Area", 9, 13, 17, 50),
        strict=True,
    )
    text = "\n".join(f"{n},{name},{a}" if is_first else f"{name},{n},{a}" for n, name, a in rows)
    assert tuple(room.quantity for room in read(text).rooms) == (counts or (1, 1, 1, 1))


@pytest.mark.parametrize(
    "heading", ["No.", "Number", "Units", "Rms", "Count wanted", "Phase 1 qty", "Classes", "#"]
)
def test_a_column_that_may_be_a_count_is_asked_about(read, heading):
    text = table(f"Room;{heading};Area", *"nqa")
    assert read.rooms(text, **read.advised(text)) == OFFICES
    assert read.rooms(text, **read.advised(text, flag=1))["Studio"] == (1, 12)


def test_what_is_only_likely_of_such_a_column_is_said(read):
    read("Room,No.,Area\nDen,1,9\nBed,3,12\nLab,1,20")
    read("Name,Number,Area\nDen,1,9\nBed,2,12")
    flags = [warning.rpartition(" ")[2] for warning in read.warnings]
    assert flags == ["csv.columns.number=No.", "csv.columns.quantity=Number"]


def test_a_second_count_is_asked_about(read):
    text = "Room,Existing qty,Proposed qty,Area\nDen,1,3,9\nBed,2,2,12"
    assert read.rooms(text, **read.advised(text, flag=1)) == {"Den": (3, 9), "Bed": (2, 12)}


def test_a_count_may_be_written_in_the_name(read):
    rooms = read.rooms("Room,Area\n4 x Studio,12\nArchive,7.5\nBooth (x2),3\nCourt 9 x 18,162")
    assert (rooms, len(read.warnings)) == (OFFICES | {"Court 9 x 18": (1, 162)}, 2)


def test_a_plural_tells_a_count_in_brackets_from_a_number(read):
    rooms = read.rooms("Room,Area\nStudios (4),12\nArchive (2),7.5\nBooth (2 no.),3\n2 Stores,4")
    assert rooms == {
        "Studios": (4, 12),
        "Archive (2)": (1, 7.5),
        "Booth": (2, 3),
        "2 Stores": (1, 4),
    }
    assert "write '2 x Stores'" in read.warnings[2]


@pytest.mark.parametrize("remark", ["x4", "4 required", "4 No."])
def test_a_count_among_the_remarks_is_asked_about(read, remark):
    text = f"Room,Area,Notes\nStudio,12,{remark}\nDen,9,2 desks"
    assert read.rooms(text, **read.advised(text)) == {"Studio": (1, 12), "Den": (1, 9)}


@pytest.mark.parametrize(
    "text",
    [
        "Room,Ilość,Area\nDen,1,9\nBed,3,12\nLab,1,20",
        "Room,Ilość,Area\nDen,6,9\nBed,3,12",
        "Room,Area,×\nDen,9,6\nBed,12,3\nLab,20,1",
    ],
)
def test_a_column_that_only_looks_like_a_count_is_asked_about(read, text):
    assert read.rooms(text, **read.advised(text))["Bed"] == (3, 12)


@pytest.mark.parametrize(
    ("heading", "values"),
    [
        ("X", (0, 4, 9)),
        ("Sockets", (4, 1, 6)),
        ("Phase", (1, 1, 2)),
        ("Set point", (21, 18, 20)),
        ("Area %", (2, 3, 5)),
    ],
)
def test_other_small_numbers_may_stand_where_counts_do(read, heading, values):
    text = "Room,{},Area\nDen,{},9\nBed,{},12\nLab,{},20".format(heading, *values)
    assert read.rooms(text) == {"Den": (1, 9), "Bed": (1, 12), "Lab": (1, 20)}


@pytest.mark.parametrize("heading", ["Existing area", "Required area", "Brief (m²)"])
def test_a_column_that_may_be_a_size_is_asked_about(read, heading):
    text = f"Room;Area;{heading}\nDen;9;11\nBed;12;12.5"
    assert read.rooms(text, **read.advised(text)) == {"Den": (1, 11), "Bed": (1, 12.5)}
    assert read.rooms(text, **read.advised(text, flag=1)) == {"Den": (1, 9), "Bed": (1, 12)}


def test_a_second_pair_of_sides_is_asked_about_as_one(read):
    text = "Room,Length,Width,Rounded length,Rounded width\nDen,4.4,2.1,6,3\nBed,5,3,5,6"
    with pytest.raises(InputError, match=r"length=Rounded length' .*width=Rounded width' if so"):
        read(text)


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [
        ("No. of people", 1, 4),
        ("Area per person", 3, 5),
        ("Window area (m²)", 2, 1.5),
        ("Height (m)", 2.4, 3),
        ("Gross area", 10, 15),
        ("Area with walls", 9.9, 13.2),
        ("Total area", 11.7, 15.6),
        ("Total", 4500, 8400),
        ("Amount", 4500.5, 8400),
        ("", 7, 8),
    ],
)
def test_a_column_that_is_neither_is_named_and_passed_over(read, heading, first, second):
    rooms = read.rooms(f"Room;Area;{heading}\nDen;9;{first}\nBed;12;{second}")
    assert rooms == {"Den": (1, 9), "Bed": (1, 12)}
    assert ["cell C1: these columns are not read" in each for each in read.warnings] == [True]


def test_an_option_maps_columns_by_heading_or_by_letter(read):
    text = table("Huone;Kpl;Ala", *"nqa")
    assert read.rooms(text, columns={"name": "huone", "quantity": "B", "area": "Ala"}) == OFFICES
    assert read.advised(table("Huone;Qty;Area", *"nqa")) == {"columns": {"name": "Huone"}}
    assert read.advised("Room;Ala\nDen;9") == {"columns": {"area": "Ala"}}
    text = "Room;Seats;Ala total (m²);Ala (m²)\nDen;2;18;9\nBed;3;9;9"
    assert read.advised(text) == {"columns": {"area": "Ala (m²)"}}


def test_names_with_no_heading_are_found_by_their_letter(read):
    text = table(";Qty;Area", *"nqa")
    assert read.rooms(text, **read.advised(text)) == OFFICES


def test_a_matrix_beside_the_rooms_holds_no_counts(read):
    text = "Room,Area,Den,Guest rooms\nDen,9,0,1\nGuest rooms,12,1,0"
    assert read.rooms(text) == {"Den": (1, 9), "Guest rooms": (1, 12)}


def test_rooms_that_run_across_the_sheet_are_refused_as_such(read):
    with pytest.raises(InputError, match=r"cell A2: 'Area' heads a row.*transpose"):
        read("Room,Den,Bed,Lab\nArea,9,12,20")


def test_a_table_that_is_drawn_in_text_reads_like_any_other(read):
    text = "| Room | Area (m²) |\n| --- | ---: |\n| Den | 9 |\n| ==== | ==== |\n| Bed | 12 |"
    assert (read.rooms(text), read.warnings) == ({"Den": (1, 9), "Bed": (1, 12)}, [])


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"quantity": "Qtty"}, "row 1: no column is headed 'Qtty'; did you mean 'Qty'"),
        ({"quantity": "Qty", "ignore": "B"}, "'B' is named twice"),
    ],
)
def test_an_option_that_fits_no_column_is_refused(read, columns, message):
    with pytest.raises(InputError, match=message):
        read(table("Room;Qty;Area", *"nqa"), columns=columns)


def test_so_is_one_that_fits_no_field():
    with pytest.raises(InputError, match="no column can hold 'aera'; did you mean 'area'"):
        Reader.named("csv", columns={"aera": "B"})


@pytest.mark.parametrize(
    ("typed", "area"), [("14-16", (14, 16)), ("14 to 16 m²", (14, 16)), ("ca. 15", None)]
)
def test_an_area_may_be_a_range_or_rough(read, typed, area):
    (room,) = read(f"Room;Area\nDen;{typed}").rooms
    assert (room.wanted_area, room.area_range) == (15, area)


def test_a_title_block_is_not_taken_for_the_headings(read):
    assert read.rooms("Name;Mill Lane;Area;240\n" + table("Room;Qty;Area", *"nqa")) == OFFICES


def test_square_feet_with_no_unit_are_questioned(read):
    text = "Room,Area\nOffice,140\nLobby,300\nWC,45"
    read(text)
    assert ["add --units ft" in warning for warning in read.warnings] == [True]
    assert (read(text, units="ft").units, len(read.warnings)) == ("ft", 1)
