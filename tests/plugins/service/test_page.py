"""The page, in Chromium."""

import json
import re

import ezdxf
import pytest
import shapely
from playwright.sync_api import expect

from browsing import (
    MARKUP,
    ROWS,
    TIMEOUT_MS,
    await_plans,
    button,
    cell,
    download,
    paste,
    submit,
    upload,
    use_strips,
)
from framework import Document, structure
from framework.layout import Blueprint

pytestmark = pytest.mark.slow


def test_from_a_pasted_table_to_a_downloaded_dxf(page):
    paste(page, f"Room\tLength (m)\tWidth (m)\tCount\r\n{ROWS}{MARKUP}\t4\t3.5\t2\r\n")
    expect(cell(page, "Name", 4)).to_have_value(MARKUP)
    expect(cell(page, "Width", 2)).to_have_value("3.5")
    button(page, "Add a wish").click()
    page.get_by_label("Wish 1, second room").select_option("Kitchen")
    page.get_by_label("Seed").fill("1")
    submit(page)
    await_plans(page)

    expect(page.get_by_role("group", name="Wishes")).to_contain_text("Living next to Kitchen")
    expect(page.locator(".detail .drawing")).to_contain_text(MARKUP)
    expect(page.locator("main img")).to_have_count(0)
    page.get_by_role("button", name="Plan 2").click()
    file = download(page, "DXF")
    assert file.suggested_filename == "plan-2.dxf"
    assert not ezdxf.readfile(file.path()).audit().has_errors
    assert "Kitchen" in file.path().read_text()


def test_a_kept_room_stays_when_the_rest_is_generated_again(page, service):
    def kitchens(reply):
        floors = [layout["floors"][0] for layout in service.solution(reply["id"])["layouts"]]
        rooms = [room for floor in floors for room in floor["rooms"] if room["id"] == "Kitchen"]
        return [shapely.Polygon(room["polygon"]) for room in rooms]

    page.get_by_label("Seed").fill("1")
    _, first = submit(page, page.get_by_role("button", name="City flat").click)
    await_plans(page)
    button(page, "Keep Kitchen").press("Enter")
    expect(button(page, "Keep Kitchen")).to_have_attribute("aria-pressed", "true")
    expect(button(page, "Keep Kitchen")).to_be_focused()
    page.get_by_label("Seed").fill("2")
    _, second = submit(page, button(page, "Keep and generate again").click)
    kept = kitchens(first)[0]
    assert max(kept.hausdorff_distance(kitchen) for kitchen in kitchens(second)) < 0.01
    await_plans(page)
    expect(button(page, "Keep Kitchen")).to_have_attribute("aria-pressed", "true")


def test_every_example_is_a_sound_blueprint(service):
    for example in service.get("/assets/examples.json").json():
        session = service.start(blueprint=example["blueprint"])
        assert service.delete(f"/session/{session}/delete").is_success


def test_the_brief_a_running_search_and_its_plans_survive_a_reload(page):
    paste(page, ROWS)
    use_strips(page, "linger")
    submit(page)
    page.reload()
    expect(cell(page, "Name", 3)).to_have_value("Kitchen")
    expect(page.locator(".searching .drawing")).to_contain_text("Kitchen", timeout=TIMEOUT_MS)
    expect(page.locator(".searching")).to_contain_text("Lingering")
    button(page, "Stop and keep the best").click()
    await_plans(page)
    page.reload()
    expect(page.locator(".detail")).to_contain_text("Stopped early")
    expect(page.locator(".wishes .unmet")).to_contain_text("for a wanted")


def test_a_brief_can_be_made_by_keyboard_alone(page):
    cell(page, "Name", 1).focus()
    keys = "H a l l Tab 5 ArrowRight 4 Enter 3 Home ArrowLeft 4 Shift+Tab D e n"
    for key in keys.split():
        page.keyboard.press(key)
    button(page, "Draw…").press("Enter")
    for arrow in ("Right", "Up", "Left", "Down"):
        page.keyboard.press("Enter")
        for _ in range(6):
            page.keyboard.press(f"Shift+Arrow{arrow}")
    for key in ("Enter", "Shift+ArrowRight", "Enter"):  # close the ring, then put the entrance
        page.keyboard.press(key)
    button(page, "Use this outline").press("Enter")
    use_strips(page)
    blueprint = submit(page, lambda: page.keyboard.press("Control+Enter"))[0]["blueprint"]
    sizes = [(room["name"], room["length"], room["width"]) for room in blueprint["rooms"]]
    assert sizes == [("Hall", 5, 4), ("Den", 4, 3)]
    assert blueprint["boundary"]["polygon"] == [[0, 0], [7.5, 0], [7.5, 7.5], [0, 7.5]]
    assert blueprint["entrance"] == [1.25, 0]


def test_errors_stand_at_their_cell(page):
    def fault_at(control, text):
        submit(page)
        expect(control).to_have_attribute("aria-invalid", "true")
        expect(control).to_be_focused()
        expect(control).to_have_accessible_description(re.compile(text))

    paste(page, "Living\t5\t4\n\nBedroom\t4\twide\n")
    fault_at(cell(page, "Width", 3), "Expected a number, found 'wide'")
    cell(page, "Width", 3).fill("")
    expect(page.get_by_role("alert")).to_have_count(0)
    fault_at(cell(page, "Width", 3), "needs a length and a width")
    cell(page, "Width", 3).fill("3")
    use_strips(page)
    page.get_by_label("Patience").fill("12")
    fault_at(page.get_by_label("Patience"), "at most 9")
    button(page, "Add a floor").click()
    cell(page, "Name", 1).fill("Loft")
    button(page, "Ground floor").click()
    fault_at(cell(page, "Length", 1), "'Loft' needs a length")


def test_feet_may_be_written_with_inches(page):
    paste(page, "Den\t12' 6\"\t10 ft\n")
    page.get_by_label("Lengths are in").select_option("ft")
    use_strips(page)
    (room,) = submit(page)[0]["blueprint"]["rooms"]
    assert (room["length"], room["width"]) == (12.5, 10)


def test_an_outline_can_be_drawn_and_adjusted_with_the_mouse(page):
    paste(page, ROWS)
    button(page, "Any shape").click()
    pad = page.get_by_role("application")
    for x, y in [(100, 420), (700, 420), (700, 60), (100, 60), (100, 420)]:
        pad.click(position={"x": x, "y": y})
    page.mouse.down()
    pad.hover(position={"x": 300, "y": 420})
    page.mouse.up()
    button(page, "Use this outline").click()
    use_strips(page)
    first, second, third, fourth = submit(page)[0]["blueprint"]["boundary"]["polygon"]
    assert fourth[0] < first[0] < second[0] == third[0]
    assert first[1] == second[1] < third[1] == fourth[1]


def test_a_failed_search_says_why(page):
    paste(page, ROWS)
    use_strips(page, "raise")
    submit(page)
    expect(page.get_by_role("alert")).to_contain_text("ZeroDivisionError", timeout=TIMEOUT_MS)


def test_a_sheet_and_a_drawing_can_be_uploaded(page, tmp_path):
    drawing = ezdxf.new(units=ezdxf.units.MM)
    corners = [(0, 0), (12_000, 0), (12_000, 5000), (0, 5000)]
    drawing.modelspace().add_lwpolyline(corners, close=True, dxfattribs={"layer": "OUTLINE"})
    drawing.saveas(tmp_path / "site.dxf")
    upload(page, "Open a file…", "rooms.csv", "Name;Area\nKüche;12,5\n".encode("utf-8-sig"))
    upload(page, "From DXF or IFC…", "site.dxf", (tmp_path / "site.dxf").read_bytes())
    upload(page, "Open a file…", "broken.csv", b"Name,Area\nDen,large\n")
    expect(page.get_by_role("status")).to_contain_text("cell B2")
    button(page, "Close").click()
    use_strips(page)
    blueprint = submit(page)[0]["blueprint"]
    assert [(room["name"], room["area"]) for room in blueprint["rooms"]] == [("Küche", 12.5)]
    assert shapely.Polygon(blueprint["boundary"]["polygon"]).area == pytest.approx(60)


def test_wishes_follow_a_renamed_room_and_a_removal_can_be_undone(page, flat):
    upload(page, "Open a file…", "flat.json", json.dumps(flat).encode())
    cell(page, "Name", 3).fill("Galley")
    expect(page.get_by_label("Wish 1, second room")).to_have_value("Galley")
    button(page, "Remove row 3").click()
    expect(page.get_by_label("Wish 1, second room")).to_have_count(0)
    button(page, "Undo").click()
    expect(page.get_by_label("Wish 1, second room")).to_have_value("Galley")


CABIN = b"""\
boundary: 12 x 5
entrance: south
north: 20
party_walls: [east]
measure: clear
walls: {inner: 120 mm}
habits: {bedroom: {next_to: [kitchen]}}
data: {client: Ada}
rooms:
  - {name: Bedroom, min_area: 12, max_area: 16, facing: east, through: false, via: []}
  - {name: Den, length: 4500 mm, width: 4, opens_to: Kitchen, daylight: false, data: {rug: 2}}
  - {name: Kitchen, area: 12, outside_door: true, kind: kitchen}
"""


def test_the_keys_of_a_file_are_sent_saved_and_opened_again(page):
    upload(page, "Open a file…", "cabin.yaml", CABIN)
    expect(page.locator(".chips")).to_contain_text("Party walls: east")
    expect(cell(page, "Area", 1)).to_have_attribute("placeholder", "12–16")
    cell(page, "Name", 3).fill("Galley")
    use_strips(page)
    page.reload()
    sent = submit(page)[0]["blueprint"]
    given = Document.parse(CABIN.replace(b"Kitchen", b"Galley"), "cabin.yaml").data
    assert structure(sent, Blueprint) == structure(given, Blueprint)

    await_plans(page)
    expect(page.locator(".wishes .unmet")).to_contain_text("Bedroom facing east")
    expect(page.locator(".wishes")).to_contain_text("Habits")
    expect(page.locator(".tallies").first).to_contain_text(re.compile("Outlook 0/1.*Doors.*Habits"))
    upload(page, "Open a file…", "saved.json", download(page, "Blueprint").path().read_bytes())
    assert submit(page)[0]["blueprint"] == sent


def test_what_is_left_alone_is_left_to_habit(page):
    paste(page, ROWS)
    cell(page, "Daylight", 1).check()
    cell(page, "Through", 2).check()
    cell(page, "Through", 2).uncheck()
    use_strips(page)
    rooms = submit(page)[0]["blueprint"]["rooms"]
    stated = [room.keys() & {"daylight", "through", "via"} for room in rooms]
    assert stated == [{"daylight"}, set(), set()]


def test_the_page_asks_for_the_token_once(tab, serve):
    token = "a-token-for-these-tests"
    guarded = serve(env={"FRAMEWORK_TOKEN": token})
    assert guarded.post("/session/new").status_code == 401
    tab.goto(guarded.url)
    for attempt in ("wrong", token):
        tab.get_by_label("Token", exact=True).fill(attempt)
        button(tab, "Continue").click()
        expect(tab.get_by_text("That token was not accepted")).to_be_attached()
    expect(cell(tab, "Name", 1)).to_be_visible()
    tab.reload()
    expect(cell(tab, "Name", 1)).to_be_visible()
