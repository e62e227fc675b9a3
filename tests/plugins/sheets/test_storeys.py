import pytest

from framework import InputError


def table(levels):
    """A room on each level, listed in an order that is neither upwards nor downwards."""
    shuffled = levels[1::2] + levels[::2]
    return "Room;Level;Area\n" + "".join(f"Den;{level};9\n" for level in shuffled)


def stack(blueprint):
    return [(floor.name, floor.level, len(floor.rooms)) for floor in blueprint.floors]


@pytest.mark.parametrize(
    "levels",
    [
        "Basement 2|Basement 1|*Ground Floor|Mezzanine|1st Floor|Second floor|Attic|Roof",
        "Sub-basement|Cellar|Lower Ground|*Upper Ground|First",
        "B2|B1|*G|M|L1|L2|L10",
        "B1F|*1F|2F",
        "LG|*GF|FF|SF|RF",
        "P2|P1|*L1|L2",
        "Parking 1|*Level 1",
        "*PB|P1|P2",
        "Level -1|*Level 0|Level 1|Level 1 Mezzanine|Level 2",
        "*Level One|Level Two|Level Three",
        "*Level 1|Level 1B|Level 2 - Offices",
        "*00 - Ground Floor|01 - First Floor",
        "00 Parking|*01 - Entry Level|02 - Floor|03 - Roof",
        "*01 - Lobby|02 - First Floor|03 - Plant",
        "-1. Story|*0. Story|1. Story",
        "-3.20|*+0.00|+3.20",
        "*First Floor|Upper Floor",
        "*Lower|Upper",
        "Lower Level|*Main Level|Upper Level",
        "*Downstairs|Upstairs|Loft",
        "2. UG|1.UG|*EG|1. OG|OG2|DG",
        "Kellergeschoss|*Erdgeschoss|Obergeschoss|Dachgeschoss",
        "Sous-sol|*Rez-de-chaussée|1er étage|2ème étage|Combles",
        "R-1|*RDC|R+1|R+2",
        "Sótano|*Planta baja|Planta primera|2ª planta|Ático",
        "Piano interrato|*Piano terra|Primo piano|2° piano|Sottotetto",
        "Kelder|*Begane grond|1e verdieping|Tweede verdieping|Zolder",
    ],
)
def test_storeys_are_stacked_by_their_names(read, levels):
    """The star marks the ground floor."""
    ground = next(n for n, name in enumerate(levels.split("|")) if name.startswith("*"))
    names = levels.replace("*", "").split("|")
    assert stack(read(table(names))) == [(name, n - ground, 1) for n, name in enumerate(names)]
    assert read.warnings == []


def test_two_spellings_are_one_storey(read):
    text = "Room,Floor,Area\nHall,G,9\nDen,Ground,9\nBed,1,9\nBath,1st floor,5\nWC,Level 1,2"
    assert stack(read(text)) == [("G", 0, 2), ("Floor 1", 1, 3)]


@pytest.mark.parametrize("odd", ["Podium", "Levels 2-5", "All"])
def test_an_unknown_name_among_known_ones_is_asked_about(read, odd):
    text = f"Room,Level,Area\nHall,Ground,9\nDen,{odd},9"
    assert stack(read(text, **read.advised(text))) == [("Ground", 0, 1), (odd, 1, 1)]


def test_the_option_orders_any_names(read):
    text = table(["Quay", "Deck", "Lookout"])
    assert (read(text).floors, "--read csv.levels=" in read.warnings[0]) == ((), True)
    floors = read(text, levels="quay, Deck, Lookout").floors
    assert [(floor.name, floor.level) for floor in floors] == [
        ("Quay", 0), ("Deck", 1), ("Lookout", 2),
    ]  # fmt: skip
    with pytest.raises(InputError, match="'Lookout' is not among the levels"):
        read(text, levels="Quay, Deck")


@pytest.mark.parametrize(
    "text",
    [
        "Number,Name,Area\n\nLevel 1\n11,Shop,40\n12,WC,3\nLevel 1: 2,,43\n"
        "Level 2\n21,Flat,45\nLevel 2: 1,,45\nGrand total: 3,,88",
        "Number,Name,Area\nLevel 1\n11,Shop,40\n12,WC,3\n2,,43\nLevel 2\n21,Flat,45\n1,,45",
        "Room,Name,Area\nLevel 1\n11,Shop,40\n12,WC,3\n2,,43\nLevel 2\n21,Flat,45\n1,,45",
        "Area,Name\nLevel 1\n40,Shop\n3,WC\n43\nLevel 2\n45,Flat\n45\n88",
        "Name,Area\nShop,40\nWC,3\nLevel 1: 2,43\nFlat,45\nLevel 2: 1,45",
        "Name,Area\nShop,40\nWC,3\nTotal Level 1,43\nFlat,45\nTotal Level 2,45",
        "Name,Area\nShop,40\nWC,3\nLevel 1,43\nFlat,45\nLevel 2,45",
        "Name,Area\nLevel 2\nFlat,45\nLevel 1\nShop,40\nWC,3",
        "Name,Area\nLevel 1,43\nShop,40\nWC,3\nLevel 2,45\nFlat,45",
        "Level,Name,Area\nLevel 1,,\n,Shop,40\n,WC,3\nLevel 2,,\n,Flat,45",
        "Level,Name,Area\nLevel 1,Shop,40\nLevel 1,WC,3\nLevel 1: 2,,43\nLevel 2,Flat,45",
    ],
)
def test_headings_and_totals_of_groups_give_the_storeys(read, text):
    assert stack(read(text)) == [("Level 1", 0, 2), ("Level 2", 1, 1)]


def test_departments_may_be_grouped_within_storeys(read):
    ground, first = read(
        "Number,Name,Area\nGround floor\nSales\n1,Shop,40\nBack\n2,WC,3\nFirst floor\n3,Flat,45"
    ).floors
    assert [room.zone for room in (*ground.rooms, *first.rooms)] == ["Sales", "Back", None]
    assert (len(ground.zones), first.zones) == (2, ())
