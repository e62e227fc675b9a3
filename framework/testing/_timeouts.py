"""Runs a plugin's code so that an endless loop fails a check, and does not hang it."""

from __future__ import annotations

import ctypes
import threading
import time
from collections.abc import Callable
from concurrent.futures import wait
from typing import TypeVar

from framework._threads import daemon_thread

T = TypeVar("T")
_POLL_SECONDS = 0.02
_WAITING_DIVISOR = 3


class OverdueError(Exception):
    """The work did not end in time."""


class Stopwatch:
    """Counts CPU time in full and waiting at a third, so that a busy machine fails no check."""

    def __init__(self) -> None:
        self._wall, self._processor = time.monotonic(), time.process_time()

    @property
    def seconds(self) -> float:
        wall = time.monotonic() - self._wall
        return max(min(wall, time.process_time() - self._processor), wall / _WAITING_DIVISOR)


def finish(work: Callable[[], T], is_overdue: Callable[[], bool]) -> T:
    """The result of `work`, from another thread. Raises OverdueError once `is_overdue()`."""
    worker, outcome = daemon_thread(work)
    worker.start()
    try:
        while not wait([outcome], _POLL_SECONDS).done:
            if is_overdue():
                raise OverdueError
    finally:
        if not outcome.done():
            _abandon(worker)
    return outcome.result()


def _abandon(worker: threading.Thread) -> None:
    """End the thread at its next line of Python, so that it slows no later check."""
    ctypes.pythonapi.PyThreadState_SetAsyncExc(
        ctypes.c_ulong(worker.ident or 0), ctypes.py_object(KeyboardInterrupt)
    )
