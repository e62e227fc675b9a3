"""The compiled search against the plain measures that it stands in for."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from shapely import Polygon, box

from framework.layout import faults
from framework.testing import blueprints
from framework_slicing import _floor
from framework_slicing._chain import Chain
from framework_slicing._cost import Brief
from framework_slicing._drafting import draft
from framework_slicing._survey import survey

SEEDS = st.integers(0, 1000)


def annealed(blueprint, weights, seed):
    surveyed = survey(blueprint, weights)
    chain = Chain(surveyed, np.random.default_rng(seed).random(5 * len(blueprint.wanted)), seed)
    for temperature in (0.5, 0.2, 0.05):
        chain.advance(3000, temperature, 4.0)
    return chain, draft(surveyed, chain.best)


@given(blueprints(without=["slanted"]), SEEDS)
def test_a_tree_that_the_search_calls_valid_keeps_the_hard_rules(blueprint, seed):
    chain, layout = annealed(blueprint, Brief(), seed)
    assert math.isinf(chain.record) or faults(layout, doors=False) == []


@given(blueprints(without=["slanted", "concave", "holes", "fixed", "pinned"]), SEEDS)
def test_the_running_total_matches_the_plain_cost_after_thousands_of_moves(blueprint, seed):
    # The search grades the other terms by distance, so only these must agree exactly.
    weights = Brief(adjacency=0, daylight=0, circulation=0, waste=0, bends=0, tidiness=0)
    chain, layout = annealed(blueprint, weights, seed)
    assert chain.record == pytest.approx(weights.total(layout), abs=1e-3)


def test_an_l_has_two_bays_and_one_inner_corner():
    floor = box(0, 0, 6, 4) - box(4, 2, 6, 4)
    assert _floor.bays(floor).tolist() == [[0, 0, 4, 4], [0, 0, 6, 2]]
    assert _floor.inner_corners(floor).tolist() == [[4, 2, 4, 2]]


def test_steps_keep_the_area_of_a_slanted_floor_and_bays_stay_inside_it():
    floor = Polygon([(0, 0), (9, 1), (7, 6), (1, 5)]) - box(3, 2, 4, 3)
    assert sum(box(*tile).area for tile in _floor.tiles(floor)) == pytest.approx(floor.area)
    assert all(floor.buffer(1e-4).covers(box(*bay)) for bay in _floor.bays(floor))
