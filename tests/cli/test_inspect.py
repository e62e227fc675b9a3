import re
from subprocess import CompletedProcess
from xml.etree import ElementTree

import pytest

from framework.cli import main
from framework.layout import read_blueprint
from support import CONFIGS

BLOCK = """
boundary: 20 x 12
cores: [{name: Stair, area: 12}]
floors:
  - name: Cellar
    boundary: 10 x 12
    rooms: [{name: "NO", area: 60, kind: plant}, {name: "1e3", area: 10}]
  - quantity: 3
    zones: [{name: Flat, kind: dwelling, quantity: 2}]
    rooms:
      - {name: Bedroom, quantity: 2, area: 12, zone: Flat}
      - {name: Wohnküche, area: 30, zone: Flat}
"""


@pytest.fixture
def inspect(tmp_path, monkeypatch, capsys):
    def run(*arguments):
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr("sys.argv", ["framework", "inspect", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return CompletedProcess(arguments, stop.value.code, *capsys.readouterr())

    return run


def texts(picture):
    return [node.text for node in ElementTree.parse(picture).findall(".//{*}text")]


def test_rooms_are_listed_by_floor_and_zone_and_can_be_saved(tmp_path, inspect):
    (tmp_path / "block.yaml").write_text(BLOCK, encoding="utf-8")
    run = inspect("block.yaml", "--save", "saved.yaml")
    rows = [re.split(r"\s{2,}", line.strip()) for line in run.stdout.splitlines()]
    assert rows[1:3] == [["Cellar", "3", "82.0"], ["NO", "plant", "1", "60.0", "60.0"]]
    assert ["Floors, each of levels 0 to 2", "7", "120.0"] in rows
    assert ["Flat × 2", "dwelling", "6", "108.0"] in rows
    assert ["Bedroom", "bedroom", "4", "12.0", "48.0"] in rows
    assert ["All rooms", "24", "442.0"] in rows
    assert read_blueprint(tmp_path / "saved.yaml") == read_blueprint(tmp_path / "block.yaml")
    assert "Cellar" in texts(tmp_path / "out" / "block" / "outline.svg")


def test_a_schedule_and_a_drawing_show_what_was_left_out(tmp_path, inspect):
    pytest.importorskip("ezdxf")
    (tmp_path / "rooms.csv").write_text("Room,Area,Colour\nOffice,60,red\nStore,40,blue\n")
    drawing = CONFIGS / "inputs" / "survey.dxf"
    flags = ["--boundary", drawing, "--picture", "site.svg", "--save", "all.yaml"]
    run = inspect("rooms.csv", *flags)
    assert "Colour" in run.stdout.partition("Left out")[2]
    assert {"Outline", "A-WALL-EXTR"} <= set(texts(tmp_path / "site.svg"))
    saved = read_blueprint(tmp_path / "all.yaml")
    assert saved == read_blueprint(tmp_path / "rooms.csv", boundary=drawing)


def test_a_drawing_that_is_refused_is_still_drawn_and_then_shown_by_itself(tmp_path, inspect):
    dxf = pytest.importorskip("ezdxf").new()
    for layer, side in (("$x^2$ & b", 9), ("_other", 4)):
        corners = [(0, 0), (side, 0), (side, side), (0, side)]
        dxf.modelspace().add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})
    dxf.saveas(tmp_path / "plan.dxf")
    run = inspect("plan.dxf")
    assert (run.returncode, "which layer" in run.stderr) == (2, True)
    assert {"$x^2$ & b", "_other"} <= set(texts(tmp_path / "out" / "plan" / "outline.svg"))
    run = inspect("plan.dxf", "--read", "dxf.outline=_other")
    assert "Outline: 4.00 × 4.00 m, 16.0 m², 4 corners" in run.stdout


def test_the_file_that_is_read_is_never_saved_over(tmp_path, inspect):
    (tmp_path / "block.yaml").write_text(BLOCK, encoding="utf-8")
    run = inspect("block.yaml", "--save", "./block.yaml")
    assert (run.returncode, (tmp_path / "block.yaml").read_text("utf-8")) == (2, BLOCK)


def test_a_brief_whose_rooms_are_under_an_unknown_key_is_no_drawing(inspect, tmp_path):
    (tmp_path / "block.yaml").write_text("boundary: 20 x 12\nflats: [{name: Flat}]\n")
    done = inspect("block.yaml")
    assert done.returncode == 2
    assert "unknown key 'flats'" in done.stderr
