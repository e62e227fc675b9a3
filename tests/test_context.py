import math
import time

from framework import Context


def test_children_have_streams_of_their_own_that_repeat_with_the_seed():
    def draws(seed):
        context = Context(seed)
        return [each.rng.random() for each in (context, context.child(), context.child())]

    assert draws(1) == draws(1)
    assert len({*draws(1), *draws(2)}) == 6


def test_cancelling_reaches_children_and_spares_the_parent():
    parent = Context()
    first, second = parent.child(), parent.child()
    first.cancel()
    assert (parent.cancelled, first.cancelled, second.cancelled) == (False, True, False)
    parent.cancel()
    assert second.should_stop


def test_an_interrupt_is_called_only_while_it_is_registered():
    parent, calls = Context(), []
    with parent.child().on_cancel(lambda: calls.append("early")):
        pass
    with parent.child().on_cancel(lambda: calls.append("inside")):
        parent.cancel()
    with parent.child().on_cancel(lambda: calls.append("late")):
        pass
    assert calls == ["inside", "late"]


def test_compiling_stops_the_clock_and_says_so_when_slow(monkeypatch):
    now, heard = [0.0], []
    monkeypatch.setattr("framework._context.time", type("Clock", (), {"monotonic": lambda: now[0]}))
    monkeypatch.setattr("framework._context._NOTICEABLE_SECONDS", 0)
    parent = Context(time_limit=3, listener=heard.append)
    child = parent.child()
    with child.compiling("the test"):
        now[0] += 20
        while not heard:
            time.sleep(0.001)
    assert (parent.time_left, child.time_left) == (3, 3)
    assert "Compiling the test" in heard[0].message
    now[0] += 3
    assert child.should_stop
    assert child.child(time_limit=math.inf).time_left == math.inf
