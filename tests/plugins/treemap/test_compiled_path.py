import attrs
import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from shapely import box

from framework import Context
from framework.layout import (
    Adjacency,
    Blueprint,
    Boundary,
    Corridor,
    Cost,
    KeyedGenerator,
    Objective,
    Optimizer,
    Room,
)
from framework.testing import layouts

pytestmark = pytest.mark.slow

RECTIFIED = KeyedGenerator.named("rectified-treemap")
SUBTRACT, CORRIDOR = map(Optimizer.named, ("subtract-fixed", "spanning-tree-corridor"))
PUBLISHED = Cost.named("published")
SIDES = ("south", "north-east")
FLAT = Blueprint(rooms=[Room("Hall", 4, 3, through=True), Room("Room", 4, 3, quantity=4)])


@st.composite
def rectangles(draw):
    """Rectangles with 2 to 12 rooms, tightly filled or not, and wishes of every kind."""
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    names = [f"Room {number}" for number in range(rng.integers(2, 13))]
    rooms = [
        Room(
            name,
            *rng.uniform(1.5, 6, 2).round(2).tolist(),
            through=bool(rng.random() < 0.2),
            via=(str(rng.choice(names)),) if rng.random() < 0.3 else (),
            min_width=1.4 if rng.random() < 0.2 else None,
        )
        for name in names
    ]
    area = sum(room.wanted_area for room in rooms) / rng.uniform(0.6, 1)
    length = round(float(np.sqrt(area * rng.uniform(0.6, 1.8))), 2)
    pairs = (rng.choice(names, 2, replace=False).tolist() for _ in names)
    return Blueprint(
        boundary=Boundary(length, round(area / length, 2)),
        entrance=draw(st.sampled_from([(round(rng.uniform(0, length), 2), 0), None, *SIDES])),
        measure=draw(st.sampled_from(["centre-line", "clear"])),
        corridor=Corridor(float(rng.choice([0.8, 1.0, 1.2]))),
        rooms=rooms,
        adjacencies=[Adjacency(pair, float(rng.choice([1, 2, -1]))) for pair in pairs],
    )


def assert_paths_agree(blueprint, generator, optimizers, cost, rows=4):
    objective = Objective(blueprint, generator, optimizers, cost, Context())
    keys = np.random.default_rng(0).random((rows, objective.size))
    assert objective.compiled
    assert objective(keys) == pytest.approx(list(map(objective.plain_cost, keys)), abs=1e-4)


@settings(max_examples=30, phases=[Phase.generate])
@given(
    rectangles(),
    st.sampled_from(["rectified-treemap", "squarified-treemap"]),
    st.sampled_from(
        [(CORRIDOR,), (SUBTRACT, CORRIDOR), (attrs.evolve(CORRIDOR, loops=True),), (SUBTRACT,)]
    ),
    st.sampled_from([PUBLISHED, Cost.named("published", c1=0.5, c2=3)]),
)
def test_it_agrees_with_the_plain_path_on_rectangles(blueprint, generator, optimizers, cost):
    assert_paths_agree(blueprint, KeyedGenerator.named(generator), optimizers, cost)


@pytest.mark.parametrize("feature", ["concave", "holes", "fixed", "pinned", "storeys"])
@settings(max_examples=8, phases=[Phase.generate])
@given(data=st.data())
def test_it_agrees_with_the_plain_path_around_obstacles(feature, data):
    blueprint = data.draw(layouts(having=[feature], without=["slanted"])).blueprint
    if not blueprint.below and data.draw(st.booleans()):
        blueprint = attrs.evolve(blueprint, entrance=data.draw(st.sampled_from(SIDES)))
    if blueprint.movable:
        assert_paths_agree(blueprint, RECTIFIED, (SUBTRACT, CORRIDOR), PUBLISHED)


class Idle(Optimizer):
    name = "idle"

    def optimize(self, layout, context):
        return layout


class Doubled(type(PUBLISHED)):
    def terms(self, layout):
        return {name: 2 * term for name, term in super().terms(layout).items()}


class OwnCorridor(type(CORRIDOR)):
    def optimize(self, layout, context):
        return layout


@pytest.mark.parametrize(
    ("optimizers", "cost", "reason"),
    [
        ((CORRIDOR, Idle()), PUBLISHED, "with spanning-tree-corridor, idle"),
        ((OwnCorridor(),), PUBLISHED, "with spanning-tree-corridor"),
        ((CORRIDOR,), Doubled(), "cost 'published'"),
        ((CORRIDOR,), Cost.named("brief"), "cost 'brief'"),
        ((CORRIDOR, SUBTRACT), PUBLISHED, "with spanning-tree-corridor, subtract-fixed"),
        ((), PUBLISHED, "with no optimizer"),
    ],
)
def test_any_other_pipeline_takes_the_plain_path_and_says_why(optimizers, cost, reason):
    reports = []
    objective = Objective(FLAT, RECTIFIED, optimizers, cost, Context(listener=reports.append))
    keys = np.linspace(0, 1, objective.size)
    assert not objective.compiled
    assert objective(keys)[0] == objective.plain_cost(keys)
    assert reason in reports[0].message


def test_a_third_partys_optimizer_can_offer_the_fast_path():
    class Wrapper(Optimizer):
        def optimize(self, layout, context):
            return CORRIDOR.optimize(layout, context)

        def batch_measures(self, blueprint, earlier, context):
            return CORRIDOR.batch_measures(blueprint, earlier, context)

    assert_paths_agree(FLAT, RECTIFIED, (Wrapper(),), PUBLISHED)


def test_slanted_walls_take_the_plain_path():
    trapezium = attrs.evolve(FLAT, boundary=Boundary(polygon=[(0, 0), (11, 0), (10, 8), (0, 8)]))
    assert not Objective(trapezium, RECTIFIED, (SUBTRACT, CORRIDOR), PUBLISHED, Context()).compiled


def test_a_subclass_of_a_treemap_takes_the_plain_path():
    class Stacked(type(RECTIFIED)):
        def decode(self, blueprint, keys):
            rooms = {key: box(0, n, 1, n + 1) for n, key in enumerate(blueprint.wanted)}
            return attrs.evolve(super().decode(blueprint, keys), rooms=rooms)

    assert not Objective(FLAT, Stacked(), (CORRIDOR,), PUBLISHED, Context()).compiled


def test_a_cancelled_batch_ends_early_but_not_empty():
    context = Context()
    objective = Objective(FLAT, RECTIFIED, (CORRIDOR,), PUBLISHED, context)
    context.cancel()
    costs = objective(context.rng.random((2000, objective.size)))
    assert np.isfinite(costs[0])
    assert np.isinf(costs[-1])
