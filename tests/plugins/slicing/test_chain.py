"""The compiled search against the plain measures that it stands in for."""

import math

import attrs
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from shapely import Polygon, box

from framework import Context
from framework.layout import (
    Adjoining,
    Aim,
    AnyOf,
    Area,
    Cost,
    Doorway,
    Fill,
    Frontage,
    FrontDoor,
    Layout,
    Nearness,
    Overlap,
    Proportion,
    Together,
    Width,
    Within,
    faults,
    prices,
)
from framework.testing import blueprints
from framework_slicing import _floor
from framework_slicing._chain import Chain, Stage
from framework_slicing._constants import KEYS_PER_ROOM
from framework_slicing._cost import Brief, brief_in
from framework_slicing._drafting import draft
from framework_slicing._encoding import encode
from framework_slicing._halving import SuccessiveHalving
from framework_slicing._measures import score_aim
from framework_slicing._planning import Planner
from rows import FLAT

SEEDS = st.integers(0, 1000)
RECTANGLES = blueprints(without=["slanted", "concave", "holes", "fixed", "pinned"])


def encoded_for(blueprint, cost):
    return encode(Planner(blueprint, cost).whole, brief_in(cost))


def layout_of(snapshot):
    return Layout(snapshot.encoding.part.blueprint, *draft(snapshot))


def annealed(blueprint, cost, seed):
    encoded = encoded_for(blueprint, cost)
    keys = np.random.default_rng(seed).random(KEYS_PER_ROOM * len(blueprint.wanted))
    chain = Chain.grown(encoded, keys, seed)
    for temperature in (0.5, 0.2, 0.05):
        chain.advance(3000, temperature, 4.0)
    return chain, layout_of(chain.best)


def by_area(blueprint):
    """With only areas, rooms may take alcoves."""
    rooms = [attrs.evolve(r, length=None, width=None, area=r.wanted_area) for r in blueprint.rooms]
    return attrs.evolve(blueprint, rooms=rooms)


@given(blueprints(without=["slanted"]), st.booleans(), SEEDS)
def test_a_tree_that_the_search_calls_valid_keeps_the_hard_rules(blueprint, is_plain, seed):
    chain, layout = annealed(by_area(blueprint) if is_plain else blueprint, Brief(), seed)
    assert math.isinf(chain.best_cost) or faults(layout, doors=False) == []


@given(RECTANGLES, st.booleans(), SEEDS)
def test_the_running_total_matches_the_plain_cost_after_thousands_of_moves(blueprint, plain, seed):
    # The search grades the other terms by distance, so only the sizes must agree exactly.
    graded = "adjacency daylight reception circulation waste bends tidiness width doors"
    weights = Brief(**dict.fromkeys(graded.split(), 0))
    chain, layout = annealed(by_area(blueprint) if plain else blueprint, weights, seed)
    assume(chain.is_valid)
    assert chain.best_cost == pytest.approx(weights.total(layout), abs=1e-3)


@attrs.frozen
class Everything(Cost):
    """Measures that no plain brief uses, beside all of its own."""

    def aims(self, blueprint):
        first, second, *_ = blueprint.wanted
        yield Aim(Frontage(first, blueprint.facade("south"), 2.0, depth=3.0))
        yield Aim(Nearness(first, second, 3.0))
        yield Aim(Nearness(second, (1.0, 1.0), 3.0))
        yield Aim(Overlap(second, [box(0, 0, 4, 4)], 1.0))
        yield Aim(Adjoining(first, second, apart=True))
        yield Aim(AnyOf([Doorway(first, second), Frontage(first, blueprint.facade("east"), 1.0)]))
        yield Aim(FrontDoor([first, "corridor"]))
        yield Aim(Within(first, box(0, 0, 6, 5)))
        yield Aim(Together([*list(blueprint.wanted)[::2], second], 0.5))

    def terms(self, layout):
        return prices(self.aims(layout.blueprint), layout)


@pytest.mark.slow
@given(RECTANGLES, st.sampled_from(["centre-line", "clear"]), SEEDS)
def test_each_compiled_measure_agrees_with_its_plain_one(blueprint, measure, seed):
    assume(len(blueprint.wanted) > 1)
    blueprint = attrs.evolve(by_area(blueprint), measure=measure, facades=["south", "east"])
    chain, _ = annealed(blueprint, Everything(), seed)
    encoded, tree = chain._encoding, chain._tree
    assume(tree["trial"]["violation"] + tree["trial"]["access"] < 1e-6)
    layout = layout_of(chain.best._replace(nodes=chain._nodes.view(np.recarray)))
    has_alcoves = any(room.area < 0.999 * room.envelope.area for room in layout.rooms.values())
    for index, aim in encoded.aims.items():
        miss, is_met = score_aim(encoded.problem, tree, index)
        plain = prices([Aim(aim.measure)], layout)["aims"]
        if isinstance(aim.measure.options[0], Area | Proportion | Fill | Width | Nearness):
            assert miss == pytest.approx(plain, abs=1e-3 if measure != "clear" else 0.04), aim
        elif isinstance(aim.measure, Together | Within):
            # The search joins rooms by their main rectangles alone.
            assert is_met == (plain == 0) or (plain == 0 and has_alcoves), aim
        elif is_met:
            assert plain == 0, aim
        elif not getattr(aim.measure, "apart", False) and plain == 0:
            # The search asks for a little more wall than the rules do.
            assert miss < (0.79 if miss >= 0.75 else 0.6), aim


def test_stages_give_the_same_tree_and_history_in_one_call_as_one_by_one():
    encoded, keys = encoded_for(FLAT, Brief()), np.linspace(0, 1, KEYS_PER_ROOM * len(FLAT.wanted))
    together, singly = (Chain.grown(encoded, keys, seed=5) for _ in range(2))
    stages = [Stage(500, temperature, 2.0) for temperature in (0.5, 0.2, 0.05)]
    together.run(stages)
    for stage, costs in zip(stages, together.history.tolist(), strict=True):
        singly.advance(*stage)
        assert costs == [singly.rank[0], singly.total]
    assert layout_of(together.best) == layout_of(singly.best)


def test_an_l_has_two_maximal_boxes_and_one_inner_corner():
    floor = box(0, 0, 6, 4) - box(4, 2, 6, 4)
    assert _floor.maximal_boxes(floor).tolist() == [[0, 0, 4, 4], [0, 0, 6, 2]]
    assert _floor.inner_corners(floor).tolist() == [[4, 2, 4, 2]]


def test_steps_keep_the_area_of_a_slanted_floor_and_maximal_boxes_stay_inside_it():
    floor = Polygon([(0, 0), (9, 1), (7, 6), (1, 5)]) - box(3, 2, 4, 3)
    assert sum(box(*tile).area for tile in _floor.tiles(floor)) == pytest.approx(floor.area)
    assert all(floor.buffer(1e-4).covers(box(*allowed)) for allowed in _floor.maximal_boxes(floor))


def test_a_timed_search_keeps_most_of_its_time_for_annealing(monkeypatch):
    class Hurried(Context):
        """A clock that loses a tenth of a second for each tree that is grown."""

        time_left = 10.0

    context, grown = Hurried(), Chain.grown

    def slowly(*arguments):
        context.time_left -= 0.1
        return grown(*arguments)

    monkeypatch.setattr(Chain, "grown", slowly)
    SuccessiveHalving([encoded_for(FLAT, Brief())], context)._start_chains(200)
    assert 7 < context.time_left < 7.6
