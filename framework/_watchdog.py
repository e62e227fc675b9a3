"""Names a third party's plugin that goes on after its time limit, or after a cancellation."""

from __future__ import annotations

import logging
import sys
import threading
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager

from framework._context import Context
from framework._isolation import PluginCall, third_party_calls

GRACE_SECONDS = 2.0
"""How long one call may go on once its context should stop."""
SECONDS_BETWEEN_LOOKS = 0.1


class Watchdog:
    """Watches the calls that a thread makes from now on, whenever it is told to `look`."""

    def __init__(self, context: Context, thread: threading.Thread) -> None:
        self._context = context
        self._thread = thread
        self._callers = running_calls(thread)
        self._late_since: dict[PluginCall, float] = {}
        self._named: set[str] = set()

    def look(self) -> None:
        context, now = self._context, time.monotonic()
        is_late = (context._was_cancelled or context.time_left == 0) and not context.is_compiling
        calls = running_calls(self._thread) if is_late else []
        self._late_since = {
            call: self._late_since.get(call, now) for call in calls if call not in self._callers
        }
        overdue = [call for call, since in self._late_since.items() if now - since >= GRACE_SECONDS]
        if overdue:
            context._root._overdue[self] = overdue[-1]
            self._name(overdue[-1].who)
        else:
            self.close()

    def close(self) -> None:
        self._context._root._overdue.pop(self, None)

    def _name(self, who: str) -> None:
        if who in self._named:
            return
        self._named.add(who)
        why = "the time limit" if self._context.time_left == 0 else "it was asked to stop"
        message = f"{who} is still running {GRACE_SECONDS:g} s after {why}"
        self._context.warn(message)
        if self._context._root._listener is None:
            logging.getLogger("framework").warning(message)


@contextmanager
def watching(context: Context) -> Iterator[None]:
    """Watch this thread from another, while inside."""
    watchdog, done = Watchdog(context, threading.current_thread()), threading.Event()

    def keep_looking() -> None:
        while not done.wait(SECONDS_BETWEEN_LOOKS):
            watchdog.look()

    thread = threading.Thread(target=keep_looking, name="framework-watchdog", daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
        watchdog.close()


def overdue_calls(context: Context) -> list[PluginCall]:
    """The calls of this run that have been named as overdue, and are still running."""
    return list(context._root._overdue.copy().values())


def running_calls(thread: threading.Thread) -> list[PluginCall]:
    """The calls into third parties' code that `thread` is in, the innermost last."""
    innermost = sys._current_frames().get(thread.ident or 0)
    stack = [frame for frame, _ in traceback.walk_stack(innermost)] if innermost else []
    return third_party_calls(reversed(stack))
