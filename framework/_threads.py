"""Runs work that may never return, on a thread that can be left behind."""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

T = TypeVar("T")


def daemon_thread(
    work: Callable[[], T], name: str | None = None
) -> tuple[threading.Thread, Future[T]]:
    """A thread for `work`, not yet started, and the future that will hold its value or error.

    An executor's thread would not do, since Python waits for those at exit.
    """
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    return threading.Thread(target=run, name=name, daemon=True), future
