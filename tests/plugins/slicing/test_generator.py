import json
import re
import subprocess
import sys

import attrs
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import Point, Polygon, affinity, box

from framework import Context
from framework.layout import (
    Adjacency,
    Blueprint,
    Boundary,
    Corridor,
    Cost,
    Generator,
    Room,
    Strategy,
    Structure,
    faults,
    read_blueprint,
    wishes,
)
from framework.testing import blueprints
from support import shared

ROOMS = (
    Room("Living Room", 6, 4.5, through=True, daylight=True),
    Room("Bedroom", 4, 3.2, quantity=3, daylight=True),
    Room("Kitchen", 3.5, 3),
    Room("Bathroom", 2.5, 2, via=["Bedroom"]),
)
FLAT = Blueprint(boundary=Boundary(11, 8.5), rooms=ROOMS)


def plans(blueprint, effort=0.1, count=1, **context):
    pipeline = Strategy.named("auto", effort=effort).pipeline()
    return pipeline.run(blueprint, Context(**context), count=count).plans


def best(blueprint, effort=0.1):
    return plans(blueprint, effort)[0].floors[0]


def ring(shape):
    return shape.exterior.coords[:-1]


@pytest.mark.slow
@settings(max_examples=30)
@given(blueprints(), st.floats(0, 90))
def test_every_plan_keeps_the_hard_rules_on_any_outline_at_any_angle(blueprint, degrees):
    def turned(corners):
        return ring(affinity.rotate(Polygon(corners), degrees, origin=(0, 0)))

    outline = affinity.rotate(blueprint.outline, degrees, origin=(0, 0))
    entrance = blueprint.entrance and affinity.rotate(Point(blueprint.entrance), degrees, (0, 0))
    blueprint = attrs.evolve(
        blueprint,
        boundary=Boundary(polygon=ring(outline), holes=[h.coords[:-1] for h in outline.interiors]),
        entrance=entrance and entrance.coords[0],
        fixed=[attrs.evolve(item, polygon=turned(item.polygon)) for item in blueprint.fixed],
        rooms=[attrs.evolve(r, pinned=list(map(turned, r.pins))) for r in blueprint.rooms],
    )
    for plan in plans(blueprint, count=2):
        assert faults(plan.floors[0]) == []


@pytest.mark.parametrize(
    "outline",
    [
        Polygon([(0, 0), (19, 0), (6, 12)]),
        Point(0, 0).buffer(5.8, quad_segs=6),
        Polygon([(0, 0), (11, 0.01), (11.02, 8.5), (0.0004, 8.51)]),
        box(0, 0, 17, 11) - box(4, 4, 6.5, 12) - box(10.5, 4, 13, 12),
    ],
    ids=["triangle", "round", "nearly square", "E"],
)
def test_awkward_outlines_give_valid_plans_with_daylight(outline):
    layout = best(attrs.evolve(FLAT, boundary=Boundary(polygon=ring(outline))))
    assert faults(layout) == []
    assert all(wish.met for wish in wishes(layout) if wish.kind == "daylight")


def test_rooms_grow_in_proportion_on_a_floor_that_they_fill_to_60_percent():
    blueprint = attrs.evolve(FLAT, boundary=Boundary(13.5, 10))
    layout = best(blueprint, 0.3)
    growth = [layout.rooms[key].area / room.wanted_area for key, room in blueprint.wanted.items()]
    assert min(growth) > 1.2
    assert max(growth) / min(growth) < 1.2
    assert sum(corridor.area for corridor in layout.corridors) < 0.22 * 135


def test_everything_that_a_blueprint_can_say_is_heeded():
    pin = box(7, 5.3, 11, 8.5)
    blueprint = attrs.evolve(
        FLAT,
        entrance=(0, 4),
        corridor=Corridor(1.2),
        rooms=[
            ROOMS[0],
            attrs.evolve(ROOMS[1], pinned=ring(pin)),
            ROOMS[2],
            attrs.evolve(ROOMS[3], min_width=2.2),
        ],
        fixed=[Structure("Shaft", ring(box(0, 0, 1, 1)))],
        adjacencies=[Adjacency(("Bathroom", "Shaft"), 3), Adjacency(("Kitchen", "Bathroom"), -3)],
    )
    layout = best(blueprint, 0.3)
    assert faults(layout) == []
    assert layout.rooms["Bedroom 1"].equals(pin)
    assert all(wish.met for wish in wishes(layout) if wish.kind != "size")


def test_one_room_and_a_floor_of_pinned_rooms_need_no_search_to_speak_of():
    studio = Blueprint(boundary=Boundary(5, 4), rooms=[Room("Studio", 5, 4)])
    assert best(studio).rooms["Studio"].area == pytest.approx(20)
    pinned = attrs.evolve(studio, rooms=[Room("Studio", pinned=ring(box(0, 0, 3.5, 4)))])
    assert best(pinned).corridors[0].area == pytest.approx(6)


def test_a_seed_gives_the_same_plans_on_one_thread_and_on_two():
    assert plans(FLAT, count=3, seed=5, threads=1) == plans(FLAT, count=3, seed=5, threads=2)


def test_the_pipelines_cost_guides_the_search():
    def area_error(**weights):
        pipeline = Strategy.named("auto", effort=0.1).pipeline()
        pipeline = attrs.evolve(pipeline, cost=Cost.named("brief", **weights))
        return Cost.named("brief").terms(pipeline.run(FLAT, count=1).plans[0].floors[0])["area"]

    assert area_error(area=0) > 0.2 + area_error(area=10)


def test_random_keys_mostly_decode_to_valid_layouts():
    generator = Generator.named("slicing")
    keys = np.random.default_rng(0).random((20, generator.key_count(FLAT)))
    assert sum(not faults(generator.decode(FLAT, row), doors=False) for row in keys) >= 15


@pytest.mark.parametrize("name", ["apt-c-0024", "apt-r-usa-0019", "doe-outpatient-floor2"])
def test_the_referee_finds_no_fault(name, tmp_path):
    path = shared(f"plans/{name}.blueprint.json")
    result = Strategy.named("auto", effort=0.1).pipeline().run(read_blueprint(path), count=1)
    (tmp_path / "result.json").write_text(json.dumps(result.to_json()))
    command = [sys.executable, shared("tools/referee.py"), path, tmp_path / "result.json"]
    verdict = subprocess.run(command, capture_output=True, text=True)
    assert verdict.returncode == 0, verdict.stdout


def test_the_reception_stands_at_the_entrance():
    rooms = [Room("Reception", 4, 3), Room("Office", 4, 3, quantity=5)]
    layout = best(attrs.evolve(FLAT, rooms=rooms, entrance=(10, 8.5)))
    assert layout.rooms["Reception"].distance(Point(10, 8.5)) < 2


def test_the_last_round_is_skipped_only_once_the_chains_agree():
    def rounds_left_out(blueprint):
        reports = []
        plans(blueprint, effort=1, listener=reports.append)
        *_, (last, planned) = re.findall(r"round (\d+) of (\d+)", str(reports))
        return int(planned) - int(last)

    studio = Blueprint(boundary=Boundary(6, 5), rooms=(ROOMS[0],))
    assert rounds_left_out(studio) > 0
    assert rounds_left_out(FLAT) == 0
