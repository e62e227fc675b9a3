import attrs
import numpy as np
from framework_swarm._swarm import Swarm

from framework import Context
from framework.layout import Blueprint, Cost, KeyedGenerator, Layout, Objective, Room
from framework.testing import parametrize_with_checks


@parametrize_with_checks([Swarm()])
def test_conformance(component, check):
    check(component, examples=5)


@attrs.frozen
class Valley(KeyedGenerator):
    """Its lowest point is near a corner of the cube, where particles overshoot."""

    costs: list = attrs.field(factory=list)

    def key_count(self, blueprint):
        return 10

    def decode(self, blueprint, keys):
        return Layout(blueprint, {})

    def batch_costs(self, blueprint, optimizers, cost, context):
        def heights(keys):
            self.costs.append(np.square(keys - 0.95).sum(axis=1))
            return self.costs[-1].copy()

        return heights


def lowest_found(swarm):
    valley, context = Valley(), Context(1)
    blueprint = Blueprint(rooms=[Room("Room", 3, 3)])
    swarm.search(Objective(blueprint, valley, (), Cost.named("brief"), context), context)
    return np.min(valley.costs)


def test_attraction_leads_far_below_what_chance_finds():
    by_chance = lowest_found(Swarm(steps=150, attraction=0))
    assert lowest_found(Swarm(steps=150)) < by_chance / 10
