"""The page says all that a blueprint can, and shows what it read from a file."""

import json
import re

import attrs
import ezdxf
import pytest
import shapely
from playwright.sync_api import expect

from browsing import MARKUP, ROWS, button, cell, paste, submit, upload, use_strips
from framework import Document, describe, structure
from framework.layout import Blueprint, Floor, Room

pytestmark = pytest.mark.slow

BLOCK = b"""\
name: Block
units: ft
boundary: {polygon: [[0, 0], [90, 0], [90, 60], [0, 60]], holes: [[[70, 40], [80, 40], [80, 50]]]}
entrance: [30, 0]
corridor: {width: 5}
north: 15
facades: [south, [[0, 60], [45, 60]]]
measure: clear
walls: {inner: 0.5, outer: 1}
escape: {exits: 2, max_walk: 120, max_dead_end: 40}
habits: false
data: {client: Ada}
fixed: [{name: Riser, kind: shaft, polygon: [[0, 0], [3, 0], [3, 3]]}]
zones: [{name: Flat, kind: dwelling, quantity: 2}]
cores: [{name: Stair, length: 14, width: 8, pinned: [[[10, 0], [24, 0], [24, 8], [10, 8]]]}]
floors:
  - name: Plant
    level: -1
    boundary: 60 x 60
    zones: [{name: Services}]
    rooms:
      - {name: Boiler, area: 300, zone: Services, daylight: false, min_width: 9, data: {kw: 9}}
      - {name: Tank, min_area: 90, max_area: 200, quantity: 2, via: [Boiler], through: false}
    adjacencies: [{between: [Boiler, Riser], weight: -2.5}]
  - rooms:
      - {name: Shop, kind: other, area: 900, outside_door: true, facing: south, through: true}
  - quantity: 3
    rooms:
      - {name: Den, area: 250, zone: Flat, opens_to: [Galley]}
      - {name: Galley, area: 100, zone: Flat}
"""
LIKE_FLOORS = b"floors: [{quantity: 2, rooms: [{name: Office, area: 30}]}]"
UPSTAIRS = b"""\
entrance: Stair
party_walls: [west]
zones: [{name: Flat, kind: dwelling}]
rooms: [{name: Stair, area: 9}, {name: Den, area: 20, zone: Flat}]
adjacencies: [{between: [Stair, Den]}]
"""


def blueprint_in(text):
    return structure(Document.parse(text, "given.yaml").data, Blueprint)


def sent(page):
    use_strips(page)
    request, reply = submit(page)
    assert "id" in reply, reply
    return structure(request["blueprint"], Blueprint)


def unfold(page, title):
    page.locator(".folds").evaluate("folds => { folds.open = true; }")
    page.get_by_text(title, exact=True).click()


def test_the_samples_have_every_key_of_a_blueprint():
    samples = [describe(blueprint_in(text)) for text in (BLOCK, UPSTAIRS)]
    floors = samples[0]["floors"]
    rooms = [*samples[0]["cores"], *(room for floor in floors for room in floor["rooms"])]
    for record, given in ((Blueprint, samples), (Floor, floors), (Room, rooms)):
        keys = {f.alias for f in attrs.fields(record) if not f.metadata.get("internal")}
        assert keys == set().union(*given)


@pytest.mark.parametrize("text", [BLOCK, LIKE_FLOORS, UPSTAIRS], ids=["block", "like", "upstairs"])
def test_a_blueprint_loses_no_key(page, text):
    upload(page, "Open a file…", "given.yaml", text)
    page.reload()
    button(page, "More, row 1").click()
    assert sent(page) == blueprint_in(text)


def test_rooms_zones_and_ways_out_can_be_typed(page):
    paste(page, ROWS)
    button(page, "More, row 3").click()
    more = page.get_by_role("group", name="More about row 3")
    for label, choice in (("Kind", "Dining"), ("Window facing", "South"), ("Outside door", "Yes")):
        more.get_by_role("combobox", name=label, exact=True).select_option(label=choice)
    more.get_by_label("Opens to").fill("Living")
    more.get_by_label("Least width").fill("2,5")
    cell(page, "Entered via", 2).fill("Living")
    unfold(page, "Dwellings and departments")
    button(page, "Add a zone").click()
    for row in (1, 2, 3):
        cell(page, "Zone", row).select_option("Zone 1")
    page.get_by_label("Zone name").fill(MARKUP)
    page.get_by_label("Zone kind").select_option(label="Dwelling")
    page.get_by_label("Copies").fill("2")
    expect(page.locator("#budget")).to_contain_text("6 rooms · 92 m²")
    unfold(page, "Ways out")
    page.get_by_label("Exits").fill("2")
    page.get_by_label("Longest walk").fill("30")

    blueprint = describe(sent(page))
    assert blueprint["zones"] == [{"name": MARKUP, "kind": "dwelling", "quantity": 2}]
    assert blueprint["escape"] == {"exits": 2, "max_walk": 30}
    assert blueprint["rooms"][1]["via"] == ["Living"]
    assert blueprint["rooms"][2] == {
        "name": "Kitchen",
        "length": 4,
        "width": 3,
        "min_width": 2.5,
        "kind": "dining",
        "opens_to": ["Living"],
        "outside_door": True,
        "facing": "south",
        "zone": MARKUP,
    }
    expect(page.locator("main img")).to_have_count(0)


def test_party_walls_follow_north_and_can_be_clicked(page, flat):
    upload(page, "Open a file…", "flat.json", json.dumps(flat).encode())
    unfold(page, "North, entrance and party walls")
    page.get_by_label("North (°").fill("90")
    page.get_by_role("combobox", name="Entrance").select_option(label="East side")
    page.get_by_role("checkbox", name="North", exact=True).check()
    right = button(page, "Party wall from 12, 0 to 12, 5")
    expect(right).to_have_attribute("aria-pressed", "true")
    button(page, "Party wall from 0, 5 to 0, 0").press("Enter")
    blueprint = sent(page)
    assert set(blueprint.facade()) == {((0, 0), (12, 0)), ((12, 5), (0, 5))}
    assert (blueprint.north, blueprint.entrance) == (90, (6, 0))


def test_a_fault_unfolds_the_control_that_has_it(page):
    def fault_at(label, text):
        submit(page)
        expect(page.get_by_label(label)).to_be_focused()
        expect(page.get_by_label(label)).to_have_accessible_description(re.compile(text))

    faulty = b"escape: {exits: 99}\nrooms: [{name: Den, area: 9, opens_to: Loft}]"
    upload(page, "Open a file…", "faulty.yaml", faulty)
    fault_at("Exits", "at most 16")
    page.get_by_label("Exits").fill("")
    fault_at("Opens to", "No room is called 'Loft'")


def test_what_was_read_is_shown(page):
    sheet = f"Name,Area,Count,Finish\nBedroom,12,2,oak\n{MARKUP},8,1,tile\n"
    upload(page, "Open a file…", "rooms.csv", sheet.encode())
    button(page, "What was read").click()
    dialog = page.get_by_role("dialog")
    expect(dialog).to_contain_text(re.compile(r"Bedroom +bedroom +2 +12.0 +24.0"))
    expect(dialog).to_contain_text(MARKUP)
    expect(dialog).to_contain_text("Finish")


def test_the_option_that_a_refusal_names_can_be_given(page, tmp_path):
    drawing = ezdxf.new(units=ezdxf.units.M)
    for left, length in ((0, 12), (30, 11)):
        corners = [(left, 0), (left + length, 0), (left + length, 5), (left, 5)]
        drawing.modelspace().add_lwpolyline(corners, close=True, dxfattribs={"layer": "OUTLINE"})
    drawing.saveas(tmp_path / "two.dxf")
    paste(page, ROWS)
    upload(page, "From DXF or IFC…", "two.dxf", (tmp_path / "two.dxf").read_bytes())
    page.get_by_role("button", name=re.compile(r"^dxf\.at=3")).click()
    button(page, "Read again").click()
    expect(page.get_by_role("status")).to_contain_text("Read two.dxf")
    assert sent(page).outline.equals(shapely.box(30, 0, 41, 5))
