"""The QCAD add-on's own logic against a real service. MuJS speaks ECMAScript 5, as QCAD does."""

import io
import json
import math
import shutil
import socket
import subprocess
import time
from pathlib import Path

import ezdxf
import pytest
from shapely import Polygon, box, union_all

from support import ROOT, missing

pytestmark = pytest.mark.slow

FOLDER = ROOT / "contrib/qcad/FloorPlans"
TABLE = (
    "Room\tArea\tAdjacent to\r\n"
    "Living room\t30\tKüche 厨房\r\n"
    "Küche 厨房\t10\r\n"
    'Den, "snug"\t16\r\n'
    "Bathroom\t6\r\n"
)


def lines(left, bottom, right, top):
    """A rectangle, drawn in no order and no one direction."""
    a, b, c, d = [left, bottom], [right, bottom], [right, top], [left, top]
    return [{"start": start, "end": end} for start, end in [(a, b), (d, c), (a, d), (c, b)]]


FLAT = {"curves": lines(50_000, -7_000, 60_000, 0), "millimetres": 1, "is_metric": True}


@pytest.fixture(scope="module")
def engine():
    return shutil.which("mujs") or missing("MuJS is not installed")


def carried(request):
    if "pause" in request:
        time.sleep(request["pause"] / 1000)
        return b""
    assert request["host"] == "127.0.0.1"
    try:
        with socket.create_connection((request["host"], request["port"])) as connection:
            connection.sendall(request["text"].encode())
            return b"".join(iter(lambda: connection.recv(2**16), b""))
    except OSError as error:
        return f"failed: {error.strerror}".encode()


@pytest.fixture
def use(engine, office, tmp_path):
    def run(spoil=lambda reply: reply, **changes):
        case = FLAT | office.settings | {"folder": str(FOLDER), "pasted": TABLE} | changes
        (tmp_path / "case.json").write_text(json.dumps(case, ensure_ascii=False), encoding="utf-8")
        command = ["stdbuf", "-oL", engine, Path(__file__).with_name("in_mujs.js")]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        with subprocess.Popen(command, cwd=tmp_path, bufsize=0, **pipes) as process:
            for line in filter(bytes.strip, io.BufferedReader(process.stdout)):
                if "seen" in (message := json.loads(line)):
                    return message["seen"]
                (tmp_path / "reply.txt").write_bytes(spoil(carried(message)))
                process.stdin.write(b"\n")
        pytest.fail("the script ended without a result")

    return run


def floor_of(dxf):
    model = ezdxf.read(io.StringIO(dxf)).modelspace()
    spaces = model.query("LWPOLYLINE[layer=='ROOMS' | layer=='CORRIDORS']")
    return union_all([Polygon(space.get_points("xy")) for space in spaces])


def test_a_pasted_table_gives_plans_in_the_place_of_the_outline(use, office):
    seen = use()
    assert len({plan["dxf"] for plan in seen["alternatives"]}) == 2
    for plan in seen["alternatives"]:
        assert floor_of(plan["dxf"]).equals(box(50, -7, 60, 0))
        assert "厨房" in plan["svg"]
        about = [(wish["kind"], *wish["about"]) for wish in plan["wishes"]]
        assert ("adjacent", "Living room", "Küche 厨房") in about
        assert ("size", 'Den, "snug"') in about
    assert (seen["reports"][0], seen["reports"][-1]) == ("Reading the table", "Fetching the plans")
    assert office.sessions() == 0


def test_a_drawing_in_inches_has_its_table_read_in_feet(use):
    table = "Room\tArea\tFinish\nLiving room\t330\tOak\nBedroom\t170\nBathroom\t6 m²"
    seen = use(curves=lines(0, 0, 360, 240), millimetres=25.4, is_metric=False, pasted=table)
    assert floor_of(seen["alternatives"][0]["dxf"]).bounds == pytest.approx((0, 0, 30, 20))
    assert "Finish" in seen["warnings"][0]


def test_arcs_become_chords_and_inner_rings_become_holes(use):
    circle = {"centre": [3, 3], "radius": 1, "angle": 0, "sweep": 2 * math.pi}
    bow = {"centre": [10, 3], "radius": 3, "angle": math.pi / 2, "sweep": -math.pi}
    site = use(curves=[circle, *lines(0, 0, 10, 6)[:3], bow], millimetres=1000, cancel_at=1)["site"]
    outline, (hole,) = Polygon(site["boundary"]["polygon"]), site["boundary"]["holes"]
    assert outline.is_valid
    assert 0 < 60 + 4.5 * math.pi - outline.area < 0.02 * 3 * math.pi
    assert 0 < math.pi - Polygon(hole).area < 0.02 * 2 * math.pi


@pytest.mark.parametrize(
    ("pasted", "cells"),
    [
        ("a\t\tb\n\n\tc\n", [["a", "", "b"], [""], ["", "c"]]),
        ('"two\r\nlines"\t"say ""x"""\r', [["two\nlines", 'say "x"']]),
        ('12\'6"\t"Big" room\t9"', [["12'6\"", '"Big" room', '9"']]),
    ],
)
def test_pasted_text_is_parted_as_a_spreadsheet_would(use, pasted, cells):
    assert use(pasted=pasted, curves=[])["cells"] == cells


def test_a_cancelled_search_gives_nothing_and_leaves_no_session(use, office):
    assert use(cancel_at=2)["alternatives"] == []
    assert office.sessions() == 0


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"curves": []}, "Select the outline first"),
        ({"curves": lines(0, 0, 9_000, 8_000)[:3]}, "not closed: a line ends at 9000, 0"),
        ({"curves": lines(0, 0, 5_000, 5_000)}, "the rooms cannot fit"),
        ({"pasted": "\nRoom\tArea\nHall\t9\nDen\tlarge"}, "table.csv, cell B4"),
        ({"token": "another"}, "token, which is missing or wrong"),
        ({"token": "two\nlines"}, "token may hold only"),
        ({"address": "https://127.0.0.1"}, "is not an address"),
        ({"spoil": lambda reply: reply[:-5]}, "was cut short"),
        ({"spoil": lambda _: b"HTTP/1.1 200 OK\r\n\r\n<html>"}, "not the floor plan service"),
    ],
)
def test_a_refusal_gives_its_cause(use, change, cause):
    assert cause in use(**change)["refusal"]


def test_a_service_that_is_not_there_is_named(use, dead_address):
    refusal = use(address=dead_address)["refusal"]
    assert refusal == f"Cannot reach the service at {dead_address}: Connection refused"


@pytest.mark.parametrize("script", sorted(FOLDER.glob("*.js")), ids=lambda path: path.name)
def test_every_script_is_ecmascript_5(engine, script, tmp_path):
    (check := tmp_path / "check.js").write_text(f"new Function(read({json.dumps(str(script))}));")
    assert subprocess.run([engine, check], capture_output=True, text=True).stderr == ""
