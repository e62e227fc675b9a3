import time

import attrs
import numpy as np
import pytest
from shapely import box

from framework import Context, PluginError
from framework.layout import Blueprint, Boundary, Cost, Generator, KeyedGenerator, Layout, Room

STUDIO = Blueprint(boundary=Boundary(4, 4), rooms=[Room("Studio", 4, 4)])


@attrs.frozen
class Bowl(KeyedGenerator):
    """Not a treemap: the cost is least where every key is 0.3."""

    name = "bowl"
    batches: list = attrs.field(factory=list)

    def key_count(self, blueprint):
        return 8

    def decode(self, blueprint, keys):
        return Layout(blueprint, {"Studio": box(0, 0, 4, 4)})

    def batch_costs(self, blueprint, optimizers, cost, context):
        def costs(keys):
            self.batches.append(keys)
            return ((keys - 0.3) ** 2).sum(axis=1)

        return costs


class Plain(Bowl):
    def batch_costs(self, blueprint, optimizers, cost, context):
        return None


def search(generator, seed=0, time_limit=None, on_report=None, **options):
    """The reports of one search."""
    reports = []

    def listen(report):
        reports.append(report)
        if on_report:
            on_report(context)

    context = Context(seed, time_limit=time_limit, listener=listen)
    driver = Generator.named("genetic", generator=generator, **options)
    assert list(driver.generate(STUDIO, context))
    return reports


def test_it_reports_each_generation_and_beats_as_many_random_keys():
    reports = search(Bowl())
    best = [report.best for report in reports]
    at_random = ((np.random.default_rng(0).random((5500, 8)) - 0.3) ** 2).sum(axis=1)
    assert len(reports) == 11
    assert best == sorted(best, reverse=True)
    assert best[-1] < at_random.min() / 3
    assert reports[-1].mean < reports[0].mean / 3


def test_the_published_population_breeds_keys_from_0_to_1_and_spares_its_elite():
    search(bowl := Bowl())
    assert len(bowl.batches[0]) == 500
    assert all(450 < len(batch) <= 495 for batch in bowl.batches[1:])
    assert all(0 < batch.min() < batch.max() < 1 for batch in bowl.batches)


def test_the_seed_alone_decides_the_search():
    def history(seed):
        return [report.mean for report in search(Bowl(), seed, population=20)]

    assert history(1) == history(1) != history(2)


def test_with_a_time_limit_it_searches_until_the_deadline():
    search(Bowl(), population=4)  # imports PyGAD
    started = time.monotonic()
    search(bowl := Bowl(), time_limit=1, population=4, generations=1)
    assert time.monotonic() - started >= 1
    assert len(bowl.batches) > 2


def test_with_no_time_at_all_it_still_yields_a_layout():
    assert search(Plain(), time_limit=0)


def test_a_cancellation_ends_it():
    assert len(search(Bowl(), on_report=Context.cancel, generations=1000)) <= 2


def test_the_plain_path_is_announced_and_takes_a_smaller_population():
    notice, *_ = search(Plain(), generations=1)
    assert "plain path, with a population of 60" in notice.message
    assert notice.fraction is None


def test_a_population_that_was_asked_for_is_kept_on_the_plain_path():
    assert "population of 90" in search(Plain(), population=90, generations=1)[0].message


def test_a_crash_in_the_cost_names_it_and_prints_nothing(capfd):
    class Broken(Cost):
        name = "broken"

        def terms(self, layout):
            raise KeyError("oops")

    with pytest.raises(PluginError, match="cost 'broken'"):
        search(Plain(), cost=Broken())
    assert capfd.readouterr() == ("", "")
