import json
import subprocess
import sys
from statistics import mean

import attrs
import pytest

from framework import Context, Document, structure
from framework.layout import (
    Blueprint,
    Boundary,
    Cost,
    Floor,
    LayoutJob,
    Room,
    Strategy,
    distinct,
    faults,
    read_blueprint,
    wishes,
)
from support import CONFIGS, framework, shared

pytestmark = pytest.mark.slow


def example(name, **changes):
    job = structure(Document.load(CONFIGS / f"{name}.yaml").data, LayoutJob)
    return attrs.evolve(job, **changes)


def floors_of(result):
    return [floor for plan in result.plans for floor in plan.floors]


def small_office(seed=1, **weights):
    """The best plan's shape error, and whether it has the adjacency.

    Every room opens off a corridor from the short side, so that shape and adjacency pull apart.
    In the example itself, the plan with the best shapes happens to have the adjacency too.
    """
    office = example("office").blueprint
    rooms = [attrs.evolve(room, through=False) for room in office.rooms]
    blueprint = attrs.evolve(office, rooms=rooms, entrance=(0, 9))
    cost = Cost.named("published", **weights)
    (layout,) = floors_of(
        example("office", blueprint=blueprint, cost=cost, seed=seed, count=1).run()
    )
    is_adjacent = all(wish.met for wish in wishes(layout) if wish.kind == "adjacent")
    return Cost.named("published").terms(layout)["shape"], is_adjacent


@pytest.mark.parametrize("name", ["office", "medium-office", "house"])
def test_a_published_example_gives_different_plans_that_keep_the_hard_rules(name):
    result = example(name).run()
    layouts = floors_of(result)
    assert len(list(distinct(layouts))) == len(layouts) == 3
    assert not any(map(faults, layouts))
    assert all(wish.met for wish in wishes(layouts[0]) if wish.kind == "adjacent")
    assert len(result.history) == 11


def test_without_c1_the_small_offices_sizes_go_wrong():
    errors, adjacencies = zip(*(small_office(seed, c1=0) for seed in range(3)), strict=True)
    assert mean(errors) > 1.1 * small_office()[0]  # any plan with the adjacency will now do
    assert all(adjacencies)


def test_without_c2_the_small_offices_adjacency_is_lost():
    (error, is_adjacent), (ablated_error, is_still_adjacent) = small_office(), small_office(c2=0)
    assert is_adjacent
    assert not is_still_adjacent
    assert ablated_error < error


def test_a_seed_gives_the_same_plans_on_one_thread_and_on_two():
    job = example("medium-office", count=2)
    one, two = (job.run(Context(threads=threads)).to_json() for threads in (1, 2))
    assert one == two


def test_storeys_share_their_stair():
    upstairs = Floor([Room("Bedroom", 4, 3.2, quantity=3), Room("Bathroom", 2.5, 2)])
    downstairs = Floor([Room("Living Room", 6, 5, through=True), Room("Kitchen", 4, 3)])
    house = Blueprint(
        boundary=Boundary(10, 7), floors=[downstairs, upstairs], cores=[Room("Stair", 3.5, 2)]
    )
    pipeline = Strategy.named("evolutionary-treemap", population=100).pipeline()
    lower, upper = floors_of(pipeline.run(house, count=1))
    assert upper.rooms["Stair"].equals(lower.rooms["Stair"])
    assert not faults(lower) + faults(upper)


def test_the_referee_finds_no_fault_on_the_four_cornered_apartments(tmp_path):
    pipeline = Strategy.named("evolutionary-treemap").pipeline()
    paths = [
        path
        for path in sorted(shared("plans").glob("apt-*.blueprint.json"))
        if len(json.loads(path.read_text())["boundary"]["polygon"]) == 4
    ]
    assert paths
    for path in paths:
        pipeline.run(read_blueprint(path), count=1).save(tmp_path, ())
        command = [sys.executable, shared("tools/referee.py"), path, tmp_path / "result.json"]
        verdict = subprocess.run(command, capture_output=True, text=True)
        assert verdict.returncode == 0, verdict.stdout + verdict.stderr


def test_the_benchmark_reports_both_paths_and_a_whole_run():
    done = framework("bench", "treemap", "--seconds", "0.05")
    assert done.returncode == 0, done.stderr
    for row in ("| plain", "| compiled, 1 thread", "| once compiled"):
        assert row in done.stdout


def test_the_front_door_is_on_the_side_that_the_brief_names():
    brief = {
        "boundary": "11 x 8",
        "entrance": "west",
        "measure": "clear",
        "party_walls": "north",
        "rooms": [
            {"name": "Hall", "area": 7},
            {"name": "Living Room", "min_area": 22, "max_area": 28, "opens_to": "Kitchen"},
            {"name": "Kitchen", "area": 10},
            {"name": "Bedroom", "quantity": 2, "area": 12, "facing": "south"},
            {"name": "Bathroom", "length": "2400 mm", "width": 2, "daylight": False},
        ],
    }
    job = structure({"blueprint": brief, "strategy": "evolutionary-treemap"}, LayoutJob)
    for layout in floors_of(job.run()):
        assert faults(layout) == []
        assert [x for x, _ in layout.doors[0].segment] == [0, 0]
