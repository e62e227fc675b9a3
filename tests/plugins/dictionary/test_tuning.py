import attrs
import pytest

from dense_problems import packing
from framework import Context, FrameworkError, lp
from framework_dictionary import _tuning

allocations = []


@attrs.frozen
class Geared(lp.Device):
    """Much quicker in gear 2 at depth 16 than otherwise, and broken in gear 3."""

    name = "geared"
    gear: int = 1

    def variants(self):
        return [Geared(gear) for gear in (1, 2, 3)]

    def allocate(self, rows, columns, depth, context):
        allocations.append((self.gear, depth))
        if self.gear == 3:
            raise FrameworkError("no such gear")
        dictionary = lp.Device.named("numpy").allocate(rows, columns, depth, context)
        pivot = dictionary.pivot

        def timed_pivot(*arguments):
            Clock.now += 1 if (self.gear, depth) == (2, 16) else 2
            pivot(*arguments)

        dictionary.pivot = timed_pivot
        return dictionary


class Clock:
    now = 0.0


@pytest.fixture(autouse=True)
def small_trials(monkeypatch):
    monkeypatch.setattr(_tuning, "_TRIAL_SHAPE", (150, 150))
    monkeypatch.setattr(_tuning, "_TRIAL_BATCHES", 1)
    monkeypatch.setattr(_tuning, "perf_counter", lambda: Clock.now)
    allocations.clear()


def solve(size=150, **options):
    return lp.solve(packing(size, size), "dictionary", device=Geared(), **options)


def test_the_fastest_setting_is_found_once_and_remembered():
    first = solve()
    assert (len(allocations), allocations[-1]) == (9 + 1, (2, 16))
    second = solve()
    assert allocations[10:] == [(2, 16)]
    assert first.x.tobytes() == second.x.tobytes()


def test_a_depth_that_was_given_is_kept():
    solve(depth=8)
    assert {depth for _, depth in allocations} == {8}


def test_a_small_problem_is_not_worth_tuning_for(cache):
    solve(size=20)
    assert (allocations, cache.exists()) == ([(1, 32)], False)


@pytest.mark.parametrize("content", [b"", b"[]", b'{"fastest": "gone"}', b"\xff"])
def test_a_damaged_cache_is_tuned_afresh(cache, content):
    solve(depth=16, iteration_limit=1)
    (path,) = cache.iterdir()
    path.write_bytes(content)
    solve(depth=16, iteration_limit=1)
    assert allocations[-1] == (2, 16)
    assert path.read_bytes() != content


def test_a_cache_that_cannot_be_written_does_no_harm(cache):
    cache.write_text("a file where the folder should be")
    assert solve(depth=16).status == "optimal"


def test_tuning_cut_short_is_not_remembered(cache, monkeypatch):
    context = Context()
    monkeypatch.setattr(_tuning, "perf_counter", lambda: context.cancel() or 0.0)
    assert solve(context=context).status == "cancelled"
    assert not cache.exists()
