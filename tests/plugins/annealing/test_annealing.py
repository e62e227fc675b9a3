import attrs
import numpy as np
import pytest

from framework import Context
from framework.layout import Blueprint, Cost, Generator, KeyedGenerator, Layout, Objective, Room


@attrs.frozen
class Puzzle(KeyedGenerator):
    """Twelve keys to be put in order, with a fault while the first is large."""

    scale: float = 1.0
    batches: list = attrs.field(factory=list)

    def key_count(self, blueprint):
        return 12

    def decode(self, blueprint, keys):
        return Layout(blueprint, {})

    def batch_costs(self, blueprint, optimizers, cost, context):
        def costs(keys):
            self.batches.append(keys)
            disorder = np.abs(keys.argsort(axis=1) - np.arange(12)).sum(axis=1)
            return self.scale * disorder + Objective.FAULT_PENALTY * (keys[:, 0] > 0.5)

        return costs


def anneal(puzzle, **options):
    reports = []
    context = Context(3, listener=reports.append)
    blueprint = Blueprint(rooms=[Room("Room", 3, 3)])
    objective = Objective(blueprint, puzzle, (), Cost.named("brief"), context)
    Generator.named("annealing", **options).search(objective, context)
    return reports


@pytest.mark.parametrize("scale", [1e-4, 1.0])
def test_it_finds_one_order_in_479_million_whatever_the_scale_of_the_cost(scale):
    assert anneal(Puzzle(scale), chains=8, steps=1500)[-1].best == 0


def test_hot_chains_go_uphill_and_cold_ones_do_not():
    def rises(temperature):
        options = {"start_temperature": temperature, "end_temperature": temperature}
        reports = anneal(Puzzle(), chains=1, steps=100, **options)
        return np.diff([report.mean for report in reports if report.mean is not None]).max()

    assert rises(1e-6) == 0 < rises(5)


def test_each_step_is_one_batch_with_a_row_for_each_chain():
    puzzle = Puzzle()
    anneal(puzzle, chains=5, steps=7)
    assert [keys.shape for keys in puzzle.batches] == [(5, 12)] * (1 + 7)


def test_a_long_search_reports_about_a_hundred_times_and_ends_complete():
    fractions = [report.fraction for report in anneal(Puzzle(), chains=2, steps=1000)]
    assert 90 <= len(fractions) <= 102
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1
