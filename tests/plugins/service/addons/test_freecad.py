"""The FreeCAD add-on, installed by copying, in real FreeCAD and against a real service."""

import json
import math
import os
import shutil
import subprocess
from pathlib import Path

import pytest
import shapely
from shapely.geometry import shape

from support import ROOT, missing

pytestmark = pytest.mark.slow


def rectangle(left, bottom, right, top):
    return [[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]]


FLAT = {
    "lines": [rectangle(0, 0, 10_000, 7_000)],
    "table": [
        ["Room", "Area", "Length", "Width", "Opens to"],
        ["Living room", "=14 * 2", "", "", "Kitchen"],
        ["Kitchen", "", "=3200 mm", "3.125"],
        ['Zoë\'s "den", <b>', "=14 m^2"],
        ["Bathroom", "6"],
        ["Balcony", "6"],
    ],
}
PLANS = {
    "flat": FLAT,
    "turned": FLAT | {"at": [250_000, -40_000, 6_000], "turn": [30, 0, 0]},
    "bowed": FLAT
    | {
        "lines": [[[0, 0], [0, 7_000], [9_000, 7_000]], [[0, 0], [9_000, 0]]],
        "arcs": [[[9_000, 0], [10_000, 3_500], [9_000, 7_000]]],
    },
    "feet": {
        "slab": [9_144, 6_096, 200],
        "face": "Face6",
        "schema": 5,
        "table": [
            ["Room", "Area", "Level"],
            ["Living room", "330", "Ground"],
            ["Kitchen", "130"],
            ["Bedroom", "300", "First"],
            ["Bathroom", "110"],
        ],
    },
    "light well": {
        "lines": [rectangle(0, 0, 8_000, 8_000), rectangle(3_500, 3_500, 4_500, 4_500)],
        "table": [["Room", "Area", "Through"], ["Studio", "63", "yes"]],
    },
}
AREAS = {"flat": 70, "turned": 70, "bowed": 67.74, "feet": 2 * 9.144 * 6.096, "light well": 63}
REFUSALS = {
    "Outline has a line that is not closed": {"lines": [rectangle(0, 0, 9_000, 9_000)[:-1]]},
    "Outline is empty": {"lines": []},
    "has 2 outlines": {"lines": [rectangle(0, 0, 900, 900), rectangle(1_000, 0, 1_900, 900)]},
    "not flat and level": {"turn": [0, 0, 90]},
    "Rooms is empty": {"table": []},
    "Rooms.csv, cell B4": {"table": [[], ["Room", "Area"], ["Hall", "9"], ["Den", "large"]]},
    "Rooms.csv, cell B2": {"table": [["Room", "Area"], ["Hall", "=Z9 + 1"]]},
    "the rooms cannot fit": {"lines": [rectangle(0, 0, 5_000, 5_000)]},
    "token, which is missing or wrong": {"token": "another"},
    "token may hold only": {"token": "ключ"},
    "is not an address": {"address": "http://"},
}


@pytest.fixture(scope="module")
def seen(office, dead_address, tmp_path_factory):
    """What came of every case, since FreeCAD takes seconds to start."""
    if not (program := shutil.which("freecadcmd")):
        missing("FreeCAD is not installed")
    cases = PLANS | {cause: FLAT | change for cause, change in REFUSALS.items()}
    cases["Cannot reach the service"] = FLAT | {"address": dead_address}
    cases["cancelled"] = FLAT | {"cancel": True}
    cases["damaged"] = PLANS["light well"] | {"damage": True}
    home = tmp_path_factory.mktemp("freecad")
    shutil.copytree(ROOT / "contrib/freecad/FloorPlans", home / "Mod/FloorPlans")
    (home / "cases.json").write_text(json.dumps({k: office.settings | c for k, c in cases.items()}))
    places = dict.fromkeys(["HOME", "FREECAD_USER_HOME", "CASES"], str(home))
    run = subprocess.run(
        [program, Path(__file__).with_name("in_freecad.py")],
        env=places | {"PATH": os.defpath, "LANG": "C.UTF-8"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=900,
    )
    assert (home / "seen.json").exists(), run.stderr
    return json.loads((home / "seen.json").read_text())


def objects(plan, *types):
    assert "refusal" not in plan, plan["refusal"]
    return [item for item in plan["objects"] if item["type"] in types]


def features(plan, *kinds):
    """Their properties, and their shapes in millimetres."""
    scale = {"m": 1000, "ft": 304.8}[plan["units"]]
    return [
        (f["properties"], shapely.transform(shape(f["geometry"]), lambda points: points * scale))
        for f in plan["features"]
        if f["properties"]["kind"] in kinds
    ]


@pytest.mark.parametrize("name", PLANS)
def test_each_space_has_the_area_and_the_place_of_its_room(seen, name):
    spaces = objects(seen[name], "Space")
    for space, (facts, room) in zip(spaces, features(seen[name], "room", "corridor"), strict=True):
        assert space["label"].startswith(facts.get("id", "Corridor"))
        assert space["area"] == pytest.approx(room.area, rel=1e-5)
        assert math.dist(space["centre"][:2], room.centroid.coords[0]) < 1
    assert sum(space["area"] for space in spaces) / 1e6 == pytest.approx(AREAS[name], rel=2e-3)


def test_the_plan_stands_where_the_outline_does(seen):
    ((_, outline),) = features(seen["turned"], "boundary")
    drawn = shapely.affinity.rotate(shapely.box(0, 0, 10_000, 7_000), 30, origin=(0, 0))
    assert outline.hausdorff_distance(shapely.affinity.translate(drawn, 250_000, -40_000)) < 1
    assert {round(space["floor"]) for space in objects(seen["turned"], "Space")} == {6_000}
    assert {round(space["floor"]) for space in objects(seen["feet"], "Space")} == {200, 3_200}


@pytest.mark.parametrize("name", PLANS)
def test_every_edge_of_a_space_has_one_wall(seen, name):
    rims = {}
    for facts, space in features(seen[name], "room", "corridor"):
        rims.setdefault(facts["level"], []).append(space.boundary)
    outlines = sum(outline.length for _, outline in features(seen[name], "boundary"))
    both_sides = sum(rim.length for own in rims.values() for rim in own)
    walls = objects(seen[name], "Wall")
    assert sum(wall["length"] for wall in walls) == pytest.approx((both_sides + outlines) / 2)
    assert all(item["is_valid"] for item in seen[name]["objects"])


def test_a_balcony_has_a_railing_and_stands_behind_an_outside_wall(seen):
    kinds = {(w["label"].rstrip("0123456789"), w["width"]) for w in objects(seen["flat"], "Wall")}
    assert kinds == {("Outside wall", 240), ("Inside wall", 100), ("Railing", 50)}


@pytest.mark.parametrize("name", PLANS)
def test_doors_and_windows_cut_their_walls(seen, name):
    doors, windows = features(seen[name], "door"), features(seen[name], "window")
    assert len(objects(seen[name], "Door", "Opening Element")) == len(doors) > 0
    assert len(objects(seen[name], "Window")) == len(windows)
    wanted = sum(2_100 * d.length for _, d in doors) + sum(1_200 * w.length for _, w in windows)
    cut_out = sum(wall["cut_out"] for wall in objects(seen[name], "Wall"))
    assert cut_out == pytest.approx(wanted, rel=0.01)


@pytest.mark.parametrize("name", PLANS)
def test_a_door_opens_at_its_hinge_and_to_its_side(seen, name):
    swinging = [(facts, line) for facts, line in features(seen[name], "door") if facts["swing"]]
    for door, (facts, line) in zip(objects(seen[name], "Door"), swinging, strict=True):
        angle = {"left": 90, "right": -90}[facts["swing"]]
        leaf = shapely.affinity.rotate(line, angle, origin=line.coords[0])
        assert math.dist(door["open_leaf"][:2], leaf.centroid.coords[0]) < 150


def test_formulas_and_quantities_go_as_their_values(seen):
    assert seen["flat"]["table"].splitlines()[1:4] == [
        "Living room,28,,,Kitchen",
        "Kitchen,,3.200000 m,3.125000,",
        '"Zoë\'s ""den"", <b>",14 m²,,,',
    ]
    assert seen["flat"]["alternatives"] == 2


@pytest.mark.parametrize("name", PLANS)
def test_one_undo_takes_the_plan_out(seen, name):
    assert seen[name]["undo"] == ["Insert Plan"]
    assert seen[name]["is_as_it_was"]


@pytest.mark.parametrize("cause", [*REFUSALS, "Cannot reach the service"])
def test_a_refusal_gives_its_cause_and_leaves_the_document_as_it_was(seen, cause):
    assert cause in seen[cause]["refusal"]
    assert seen[cause]["is_as_it_was"]


def test_a_plan_that_fails_half_way_is_taken_out(seen):
    assert seen["damaged"]["refusal"] == "'inner'"
    assert seen["damaged"]["is_as_it_was"]


def test_no_session_is_left_behind_even_by_a_cancelled_search(seen, office):
    assert seen["cancelled"]["alternatives"] == 0
    assert office.sessions() == 0
