"""Whole buildings from the default strategy: flats, departments, ways out, storeys and wings."""

import json
import math
import subprocess
import sys
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from framework import Context, structure
from framework.layout import (
    Blueprint,
    NoValidPlanError,
    Result,
    Strategy,
    faults,
    habits,
    longest_walk,
    read_blueprint,
    wishes,
)
from support import shared

pytestmark = pytest.mark.slow

HOME = {"Living Room": 22, "Bedroom": 13, "Bathroom": 5, "Kitchen": 8}
STAIR = {"name": "Stair", "length": 4.8, "width": 2.5}


def rooms(areas, **more):
    return [{"name": name, "area": area, **more} for name, area in areas.items()]


def flats(count):
    zones = [{"name": "Flat", "kind": "dwelling", "quantity": count}]
    return {"zones": zones, "rooms": rooms(HOME, zone="Flat")}


def run(brief, effort=0.1, **context):
    pipeline = Strategy.named("auto", effort=effort).pipeline()
    return pipeline.run(structure(brief, Blueprint), Context(**context), count=1)


def floors(brief, effort=0.1, **context):
    return run(brief, effort, **context).plans[0].floors


def exits(floor):
    return [door for door in floor.doors if "outside" in door.between]


def front_doors(floor, zone):
    """Found from the shapes alone: the inner doors that lie on the outline of a zone."""
    own = [floor.rooms[key] for key, room in floor.blueprint.wanted.items() if room.zone == zone]
    own += [way for way, z in zip(floor.corridors, floor.corridor_zones, strict=True) if z == zone]
    whole = shapely.union_all(shapely.buffer(own, 0.002))
    assert isinstance(whole, shapely.Polygon), f"{zone} is in several pieces"
    inner = (door for door in floor.doors if "outside" not in door.between)
    return [
        d for d in inner if whole.boundary.dwithin(shapely.LineString(d.segment).centroid, 0.01)
    ]


def missed(floor, kind):
    return [w.text for w in (*wishes(floor), *habits(floor)) if w.kind == kind and not w.met]


@st.composite
def storeys(draw):
    floor = {"quantity": draw(st.integers(1, 3)), "zones": [], "rooms": []}
    for name in ("Red", "Blue")[: draw(st.integers(1, 2))]:
        kind, count = draw(st.sampled_from(["dwelling", "department"])), draw(st.integers(1, 4))
        floor["zones"].append({"name": name, "kind": kind, "quantity": count})
        if kind == "dwelling":
            areas = dict(list(HOME.items())[: draw(st.integers(1, 4))])
        else:
            areas = {"Office": draw(st.integers(10, 20)), "Store": 6}
        floor["rooms"] += rooms(areas, zone=name)
    floor["rooms"] += rooms({"Plant": 7}) * draw(st.booleans())
    return floor


@st.composite
def buildings(draw):
    listed = draw(st.lists(storeys(), min_size=1, max_size=2))
    counts = [{zone["name"]: zone["quantity"] for zone in floor["zones"]} for floor in listed]
    needs = [
        30 + sum(room["area"] * count.get(room.get("zone"), 1) for room in floor["rooms"])
        for floor, count in zip(listed, counts, strict=True)
    ]
    width, spare = draw(st.integers(9, 14)), draw(st.sampled_from([1.25, 1.4]))
    lengths = [max(8, math.ceil(spare * need / width)) for need in needs]
    for floor, length in zip(listed, lengths, strict=True):
        if draw(st.booleans()):
            floor["boundary"] = {"length": length, "width": width}
    if listed[1:] and draw(st.booleans()):
        listed[0]["name"] = "Basement"
    return {
        "boundary": {"length": max(lengths), "width": width},
        "floors": listed,
        "cores": [STAIR] * draw(st.booleans()),
        "escape": draw(st.sampled_from([{}, {"exits": 2}, {"max_dead_end": 12}])),
    }


@settings(max_examples=20)
@given(buildings())
def test_no_hard_rule_is_broken_whatever_the_zones_and_storeys(brief):
    result = run(brief, 0.05)
    built = result.plans[0].floors
    assert len(built) == sum(floor["quantity"] for floor in brief["floors"])
    for floor in built:
        blueprint = floor.blueprint
        assert faults(floor) == []
        assert blueprint.level or exits(floor)
        assert not (blueprint.level and exits(floor))
        for zone in filter(None, set(map(blueprint.dwelling_of, floor.rooms))):
            assert len(front_doors(floor, zone)) <= 1
            assert front_doors(floor, zone) or blueprint.level == 0
    for below, above in pairwise(built):
        stairs = [key for key, room in below.blueprint.wanted.items() if room.use == "stair"]
        assert stairs
        assert all((below.rooms[key] ^ above.rooms[key]).area < 0.01 for key in stairs)
    stored = json.loads(json.dumps(result.to_json()))
    assert Result.from_json(stored).to_json() == stored


def test_flats_are_alike_on_a_floor_and_from_floor_to_floor():
    brief = {"boundary": "22 x 11.5", "cores": [STAIR], "floors": [flats(4) | {"quantity": 3}]}
    ground, first, second = floors(brief, 0.3)
    assert ground.rooms == first.rooms == second.rooms
    assert first.doors == second.doors
    at_home = [{d for d in floor.doors if "Flat" in str(d.between)} for floor in (ground, first)]
    assert at_home[0] == at_home[1]
    assert (len(exits(ground)), len(exits(first))) == (1, 0)
    assert not missed(first, "daylight")
    zones = list(first.blueprint.wanted_zones)
    assert [len(front_doors(first, zone)) for zone in zones] == [1] * 4
    sizes = [[first.rooms[f"{zone} {name}"].length for name in HOME] for zone in zones]
    assert sum(np.allclose(a, b, rtol=0.05) for a, b in combinations(sizes, 2)) >= 2


def test_many_flats_stand_along_one_straight_corridor():
    (floor,) = floors({"boundary": "40 x 15"} | flats(10))
    common = [w for w, zone in zip(floor.corridors, floor.corridor_zones, strict=True) if not zone]
    assert len(common) == 1
    assert common[0].bounds[2] - common[0].bounds[0] > 25
    assert all(len(front_doors(floor, zone)) == 1 for zone in floor.blueprint.wanted_zones)


def test_a_lone_upper_floor_is_reached_by_its_stair():
    brief = {"boundary": "12 x 11", "entrance": "Stair"} | flats(2)
    (floor,) = floors(brief | {"rooms": [*brief["rooms"], STAIR]})
    assert not exits(floor)
    assert any("Stair" in door.between for door in floor.doors)


def test_departments_keep_together_and_a_large_floor_has_wide_corridors_and_two_exits():
    names = ("Sales", "Design", "Accounts")
    listed = [{"name": "Office", "area": 14, "quantity": 8, "zone": name} for name in names]
    (floor,) = floors(
        {"boundary": "44 x 10", "zones": [{"name": n} for n in names], "rooms": listed}
    )
    for name in names:
        own = [floor.rooms[key] for key, r in floor.blueprint.wanted.items() if r.zone == name]
        near = shapely.STRtree(own).query(own, "dwithin", 3)
        assert nx.is_connected(nx.Graph(near.T.tolist()))
    (corridor,) = floor.corridors
    assert corridor.buffer(-0.7).buffer(0.71, join_style="mitre").covers(corridor)
    assert max(math.dist(a.segment[0], b.segment[0]) for a, b in combinations(exits(floor), 2)) > 15


def test_the_corridor_round_a_courtyard_is_a_loop_and_the_walk_is_limited():
    outline = {"length": 36, "width": 30, "holes": [[[10, 10], [26, 10], [26, 20], [10, 20]]]}
    listed = [{"name": "Office", "area": 16, "quantity": 44}]
    escape = {"exits": 3, "max_walk": 30, "max_dead_end": 8}
    (floor,) = floors({"boundary": outline, "rooms": listed, "escape": escape}, 0.3)
    assert len(exits(floor)) >= 3
    assert longest_walk(floor) <= 30
    assert not missed(floor, "escape")
    assert any(
        shapely.Polygon(way.exterior).covers(shapely.Point(18, 15)) for way in floor.corridors
    )


def test_upstairs_the_exits_are_stairs_and_stand_well_apart():
    floor = {"quantity": 2, "rooms": [{"name": "Office", "area": 14, "quantity": 16}]}
    _, upper = floors({"boundary": "32 x 10", "floors": [floor], "escape": {"exits": 2}})
    first, second = (upper.rooms[k] for k, r in upper.blueprint.wanted.items() if r.use == "stair")
    assert first.distance(second) > 12


def test_a_house_is_entered_above_its_cellar_and_its_stair_is_open_to_the_hall():
    listed = [
        {"name": "Cellar", "boundary": "6 x 8", "rooms": rooms({"Store": 16, "Plant": 16})},
        {"rooms": rooms({"Hall": 9, "Stairs": 5, "Living Room": 34, "Kitchen": 20, "WC": 3})},
        {"boundary": "8 x 8", "rooms": rooms({"Landing": 7, "Bedroom": 24, "Study": 24})},
    ]
    cellar, ground, upper = built = floors({"boundary": "9 x 8", "floors": listed}, 0.2)
    assert [floor.blueprint.level for floor in built] == [-1, 0, 1]
    assert [len(exits(floor)) for floor in built] == [0, 1, 0]
    assert not cellar.windows
    assert shapely.box(0, 0, 6.001, 8).covers(ground.rooms["Stairs"])
    for floor, hall in ((ground, "Hall"), (upper, "Landing")):
        (way,) = (door for door in floor.doors if "Stairs" in door.between)
        assert hall in way.between
        assert way.swing is None


@pytest.mark.parametrize("degrees", [30, -60])
def test_rooms_are_square_to_their_own_wing(degrees):
    turn = math.radians(degrees)
    axis = shapely.LineString([(0, 0), (22, 0), (22 + 18 * math.cos(turn), 18 * math.sin(turn))])
    outline = axis.buffer(4.6, cap_style="flat", join_style="mitre").exterior.coords[:-1]
    listed = [{"name": "Office", "area": 15, "quantity": 17}]
    (floor,) = floors({"boundary": {"polygon": outline}, "rooms": listed}, 0.2)
    assert all(room.area > 0.97 * room.oriented_envelope.area for room in floor.rooms.values())
    assert len({round(math.degrees(floor.axis(key)) % 90) % 90 for key in floor.rooms}) == 2


def test_with_no_outline_one_is_chosen_in_which_the_offices_have_windows():
    (floor,) = floors({"rooms": [{"name": "Office", "area": 12, "quantity": 40}]})
    assert len({window.room for window in floor.windows} & floor.rooms.keys()) == 40


def test_flats_that_no_corridor_can_reach_are_refused_with_what_to_relax():
    brief = {"boundary": "50 x 3.9", "entrance": "west"} | flats(4)
    with pytest.raises(NoValidPlanError, match=r"broke these rules(.|\n)*(Leave more floor|Lower)"):
        run(brief, 0.02)


def test_a_seed_gives_the_same_flats_on_one_thread_and_on_two():
    brief = {"boundary": "14 x 9"} | flats(2)
    assert floors(brief, 0.05, threads=1) == floors(brief, 0.05, threads=2)


def test_a_search_for_flats_shows_its_progress():
    heard = []
    result = run({"boundary": "14 x 9"} | flats(2), 0.05, listener=heard.append)
    previews = [report.preview() for report in heard if report.preview]
    assert previews[-1].rooms.keys() == result.plans[0].floors[0].rooms.keys()
    assert result.history


@pytest.mark.parametrize("number", [0, 4])
def test_the_critic_finds_one_front_door_to_each_real_flat(number, tmp_path):
    path = sorted(shared("floors").glob("*.blueprint.json"))[number]
    result = Strategy.named("auto", effort=0.2).pipeline().run(read_blueprint(path), count=1)
    (tmp_path / "result.json").write_text(json.dumps(result.to_json()))
    command = [sys.executable, shared("tools/critic.py"), path, tmp_path / "result.json"]
    verdict = subprocess.run(command, capture_output=True, text=True).stdout
    assert "valid=1.00" in verdict
    assert "one_front_door=1.00" in verdict
