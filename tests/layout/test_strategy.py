import math

import attrs
import pytest
from shapely import Point, affinity, box

from framework import Context, InputError, PluginError
from framework.layout import (
    Blueprint,
    Boundary,
    Corridor,
    Driver,
    KeyedGenerator,
    NoValidPlanError,
    Optimizer,
    Room,
    faults,
)
from rows import FLAT, ROOMS, RowDoors, Rows, StudyWest, row, strategy

ORDERS = (None, ("Study", "Bedroom", "Bathroom"), ("Bathroom", "Bedroom", "Study"))


def test_layouts_of_all_generators_are_tuned_ranked_and_distinct():
    result = strategy(generators=[Rows((order,)) for order in ORDERS]).run(FLAT)
    assert [plan.cost for plan in result.plans] == [0, 4]
    assert all(len(plan.floors[0].doors) == 4 for plan in result.plans)


def test_plugins_see_metres_at_the_origin_and_users_get_their_own_coordinates():
    def placed(shape):
        in_feet = affinity.scale(shape, 1 / 0.3048, 1 / 0.3048, origin=(0, 0))
        return affinity.translate(affinity.rotate(in_feet, 25, origin=(0, 0)), 4e6, -7e5)

    blueprint = Blueprint(
        units="ft",
        boundary=Boundary(polygon=placed(FLAT.outline).exterior.coords[:-1]),
        entrance=placed(Point(FLAT.entrance)).coords[0],
        corridor=Corridor(1 / 0.3048),
        rooms=[Room(room.name, room.length / 0.3048, room.width / 0.3048) for room in ROOMS],
    )
    (layout,) = strategy().run(blueprint).plans[0].floors
    assert faults(layout) == []
    assert (layout.rooms["Study"] ^ placed(row().rooms["Study"])).area < 1e-3
    assert layout.size("Bedroom") == pytest.approx((4 / 0.3048, 3 / 0.3048))


@pytest.mark.parametrize(("time_limit", "examined"), [(None, 40), (0, 10)])
def test_few_invalid_layouts_are_examined_after_a_stop(time_limit, examined, monkeypatch):
    monkeypatch.setattr("framework.layout._pipeline._OVERTIME", 0)
    seen = []

    class NoCorridor(Optimizer):
        def optimize(self, layout, context):
            seen.append(layout)
            return attrs.evolve(layout, corridors=())

    pipeline = strategy(generators=[Rows((None,) * 40)], optimizers=[NoCorridor()])
    with pytest.raises(NoValidPlanError):
        pipeline.run(FLAT, Context(time_limit=time_limit))
    assert len(seen) == examined


class Vandal(Optimizer):
    name = "vandal"

    def optimize(self, layout, context):
        return attrs.evolve(layout, rooms={**layout.rooms, "Study": box(4, 1, 6, 4)})


def test_the_plugin_that_broke_a_rule_is_named():
    with pytest.raises(NoValidPlanError, match=r"(?s)optimizer 'vandal'.*tiling: 3.00 m²"):
        strategy(optimizers=[Vandal()]).run(FLAT)


def test_a_pipeline_without_doors_is_told_what_it_lacks():
    with pytest.raises(NoValidPlanError, match="Put the `doors` tuner"):
        strategy(tuners=[]).run(FLAT)


def test_a_failure_says_what_to_relax():
    blueprint = attrs.evolve(FLAT, rooms=[*ROOMS[:2], Room("Bathroom", 2, 3, min_width=3)])
    with pytest.raises(NoValidPlanError, match=r"(?s)Bathroom is under 3 m wide.*`min_width`"):
        strategy().run(blueprint)


@pytest.mark.parametrize(
    ("tune", "message"),
    [(lambda *_: 1 / 0, "failed: ZeroDivisionError"), (lambda *_: None, "returned NoneType")],
)
def test_a_plugin_that_crashes_or_returns_nonsense_is_named(tune, message):
    faulty = type("Faulty", (RowDoors,), {"name": "faulty", "tune": tune})()
    with pytest.raises(PluginError, match=f"tuner 'faulty' {message}"):
        strategy(tuners=[faulty]).run(FLAT)


def test_a_cost_must_be_finite():
    endless = type("Endless", (StudyWest,), {"terms": lambda *_: {"all": math.nan}})()
    with pytest.raises(PluginError, match="not finite"):
        strategy(cost=endless).run(FLAT)


def test_input_that_a_component_does_not_support_is_refused():
    fussy = type("Fussy", (Rows,), {"unsupported": ("holes",)})()
    holed = attrs.evolve(FLAT, boundary=Boundary(9, 4, holes=[((4, 2), (5, 2), (5, 3))]))
    with pytest.raises(InputError, match="generator 'rows' does not support: holes"):
        strategy(generators=[fussy]).run(holed)


class KeyedRows(KeyedGenerator):
    name = "keyed-rows"

    def key_count(self, blueprint):
        return len(blueprint.wanted)

    def decode(self, blueprint, keys):
        return row(blueprint, [key for _, key in sorted(zip(keys, blueprint.wanted, strict=True))])


class Guessing(Driver):
    name = "guessing"

    def search(self, objective, context):
        objective.report("guessed", 1.0, objective(context.rng.random((20, objective.size))))


def test_a_driver_searches_with_the_pipelines_cost_and_optimizers():
    seen = []

    class Watcher(Optimizer):
        name = "watcher"

        def optimize(self, layout, context):
            seen.append(layout)
            return layout

    driver = Guessing(generator=KeyedRows())
    result = strategy(generators=[driver], optimizers=[Watcher()]).run(FLAT, count=1)
    assert result.plans[0].cost == result.history[0].best == 0
    assert len({tuple(layout.rooms) for layout in seen}) > 1
