"""Changing a plan, on the page and through its routes."""

import json
import math
import re

import ezdxf
import pytest
import shapely
from playwright.sync_api import expect

from browsing import MARKUP, await_plans, button, download, submit, upload, use_strips

pytestmark = pytest.mark.slow

# A point of a handle on the screen, at a share of its length.
POINT_OF = """(path, share) => {
  const point = path.getPointAtLength(path.getTotalLength() * share);
  const { x, y } = point.matrixTransform(path.getScreenCTM());
  return [x, y];
}"""
FLATS = {
    "boundary": "16 x 11",
    "zones": [{"name": "Flat", "kind": "dwelling", "quantity": 2}],
    "cores": [{"name": "Stair", "length": 4.2, "width": 2.4}],
    "floors": [
        {
            "quantity": 3,
            "rooms": [
                {"name": name, "area": area, "zone": "Flat"}
                for name, area in (("Living", 32), ("Bedroom", 18), ("Bathroom", 7))
            ],
        }
    ],
}


def start_editing(page, blueprint):
    upload(page, "Open a file…", "flat.json", json.dumps(blueprint).encode())
    use_strips(page)
    page.get_by_label("Seed").fill("1")
    session = submit(page)[1]["id"]
    await_plans(page)
    button(page, "Edit").click()
    return session


def edit(page, act):
    """The id of the session that `act` makes."""
    with page.expect_response("**/edit") as reply:
        act()
    expect(page.locator(".detail[aria-busy]")).to_have_count(0)
    return reply.value.json().get("id")


def drag(page, name, right):
    wall = page.get_by_role("button", name=re.compile(name)).first
    x, y = wall.evaluate(POINT_OF, 0.1)  # clear of its door
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + right, y, steps=3)
    return edit(page, page.mouse.up)


def rooms_of(solution, plan=0, floor=0):
    rooms = solution["layouts"][plan]["floors"][floor]["rooms"]
    return {room["id"]: shapely.Polygon(room["polygon"]) for room in rooms}


def test_a_dragged_wall_survives_a_reload_and_is_in_the_downloaded_dxf(page, service, flat):
    before = rooms_of(service.solution(start_editing(page, flat)))
    after = rooms_of(service.solution(drag(page, "Wall between (?!.*corridor)", 30)))
    loser, _, gainer = sorted(after, key=lambda key: after[key].area - before[key].area)
    assert after[gainer].bounds[2] - before[gainer].bounds[2] > 0.3
    assert after[gainer].bounds[2] == pytest.approx(after[loser].bounds[0])
    area = f"{after[gainer].area:.1f} m²"
    expect(page.locator(".detail .drawing")).to_contain_text(area)

    page.reload()
    expect(page.get_by_role("heading", name="Plan 1, edited")).to_be_visible()
    lines = ezdxf.readfile(download(page, "DXF").path()).query("LWPOLYLINE")
    shapes = [shapely.Polygon(line.get_points("xy")) for line in lines if line.closed]
    for room in after.values():
        assert min(room.hausdorff_distance(shape) for shape in shapes) < 0.01

    button(page, "Edit").click()
    button(page, "Undo").click()
    expect(page.locator(".detail .drawing")).not_to_contain_text(area)
    page.keyboard.press("Control+Shift+Z")
    expect(page.locator(".detail .drawing")).to_contain_text(area)


def test_rooms_swap_and_doors_move_by_keyboard(page, service, flat):
    flat["rooms"][1]["name"] = MARKUP
    before = rooms_of(service.solution(start_editing(page, flat)))
    button(page, f"Swap {MARKUP}").press("Enter")
    swapped = service.solution(edit(page, lambda: button(page, "Swap Living").press("Enter")))
    assert rooms_of(swapped)[MARKUP].equals(before["Living"])
    expect(page.locator(".wishes .unmet")).to_contain_text("Living is")
    expect(page.locator("main img")).to_have_count(0)

    def door_in(solution):
        doors = solution["layouts"][0]["floors"][0]["doors"]
        (door,) = (door for door in doors if {*door["between"]} == {"Kitchen", "corridor"})
        return shapely.LineString(door["segment"]).centroid.x

    inwards = 1 if door_in(swapped) < before["Kitchen"].centroid.x else -1
    door = button(page, "Door between Kitchen and corridor")
    for _ in range(8):
        door.press("ArrowRight" if inwards > 0 else "ArrowLeft")
    moved = service.solution(edit(page, lambda: door.press("Enter")))
    assert door_in(moved) - door_in(swapped) == pytest.approx(0.4 * inwards, abs=1e-4)
    expect(door).to_be_focused()


def test_the_page_says_what_an_edit_breaks(page, flat):
    start_editing(page, flat)
    wall = button(page, "Wall between Kitchen and corridor")
    for _ in range(8):
        wall.press("ArrowDown")
    edit(page, lambda: wall.press("Enter"))
    expect(page.locator(".wishes .broken")).to_contain_text("cannot be reached")
    expect(page.locator(".alternatives")).to_contain_text("Breaks a rule")
    button(page, "Undo").click()
    expect(page.locator(".wishes .broken")).to_have_count(0)
    drag(page, "Wall between (?!.*corridor)", 280)
    expect(page.get_by_role("status")).to_contain_text("That would leave nothing of")


def test_handles_lie_on_a_turned_building_in_survey_coordinates(page, flat):
    cos, sin = math.cos(0.4), math.sin(0.4)
    corners = [(0, 0), (10, 0), (10, 6), (0, 6)]
    ring = [(5e5 + x * cos - y * sin, 4e6 + x * sin + y * cos) for x, y in corners]
    start_editing(page, flat | {"boundary": {"polygon": ring}})
    wall = button(page, "Wall between Kitchen and corridor")
    (x0, y0), (x1, y1) = sorted(wall.evaluate(POINT_OF, share) for share in (0, 1))
    room = page.locator('.detail [data-room="Kitchen"]').bounding_box()
    foot = room["y"] + room["height"]
    assert [x0, x1, y0, y1] == pytest.approx(
        [room["x"], room["x"] + room["width"], foot, foot], abs=1
    )


def test_more_like_this_one_and_back_to_the_edited_plan(page, service):
    page.get_by_label("Seed").fill("1")
    submit(page, page.get_by_role("button", name="City flat").click)
    await_plans(page)
    page.get_by_role("button", name="Plan 3").click()
    button(page, "Edit").click()
    button(page, "Swap Bathroom").press("Enter")
    liked = edit(page, lambda: button(page, "Swap Laundry").press("Enter"))
    button(page, "Done").click()
    page.route(
        "**/similar?*", lambda r: r.continue_(url=re.sub(r"\d+$", "2", r.request.url))
    )  # a seed
    with page.expect_response("**/similar?*") as reply:
        button(page, "More like this one").click()
    old = rooms_of(service.solution(liked), plan=2)
    new = rooms_of(service.solution(reply.value.json()["id"]))
    assert sum((old[key] & new[key]).area for key in old) > 0.6 * sum(r.area for r in old.values())
    button(page, "Earlier plans").click()
    expect(page.get_by_role("heading", name="Plan 3, edited")).to_be_visible()


def test_floors_alike_change_together_and_keep_their_flats(service):
    session = service.start(blueprint=FLATS, strategy={"auto": {"effort": 0.2}}, count=1)
    before = service.solution(session)
    walls = service.get(f"/session/{session}/walls", params={"floor": 2}).json()["walls"]
    wall = next(w for w in walls if all(side.startswith("Flat") for side in w["between"]))
    change = {"floor": 2, "move_wall": {"wall": wall["segment"], "by": 0.05}}
    reply = service.post(f"/session/{session}/edit", json=change).json()
    after = service.solution(reply["id"])
    assert reply["faults"] == []
    assert rooms_of(after, floor=1) == rooms_of(after, floor=2) != rooms_of(before, floor=2)
    assert all(shape.equals(rooms_of(before)[key]) for key, shape in rooms_of(after).items())
    assert service.solution(session) == before


def test_an_edit_outlasts_a_restart_and_the_routes_keep_the_guards(serve):
    token, swap = "a-token-for-these-tests", {"swap": {"rooms": ["Living", "Kitchen"]}}

    def guarded():
        service = serve(env={"FRAMEWORK_TOKEN": token}, limits={"body_bytes": 2000})
        service.headers["Authorization"] = f"Bearer {token}"
        return service

    first = guarded()
    first.solution(session := first.start())
    stranger = {"Authorization": ""}
    for route in ("edit", "similar", "walls"):
        method = "GET" if route == "walls" else "POST"
        assert (
            first.request(method, f"/session/{session}/{route}", headers=stranger).status_code
            == 401
        )
        assert first.request(method, f"/session/none/{route}").status_code == 404
    for route in (f"/session/{session}/edit", "/blueprint/walls"):
        assert first.post(route, content=b" " * 2001).status_code == 413
    assert first.post("/session/new", json={"places": {}}).json()["path"] == ["places"]
    edited = first.post(f"/session/{session}/edit", json=swap).json()["id"]
    solution = first.solution(edited)
    first.process.kill()
    first.process.wait()
    assert guarded().solution(edited) == solution
