"""Searches on a Dask cluster. Orders, updates and results all travel through the scheduler.

A Dask task is a thread, which cannot be killed. So each hands its order to a worker process beside
it, as the server does locally, and Delete, the time limit and crashes work alike in both places.
"""

from __future__ import annotations

import threading
import time
import uuid
from collections.abc import Callable
from concurrent.futures import CancelledError
from contextlib import ExitStack
from functools import cache, partial
from typing import Any

import distributed
from distributed.client import ClosedClientError

from framework import FrameworkError, executor
from framework.layout import Strategy
from framework_service import _tasks
from framework_service._pool import Pool
from framework_service._protocol import Order, Outcome, Signal, StoppedError, Update

_TOPIC = "framework-service"
_POLL_SECONDS = 0.2
_WAITING = Update("The Dask scheduler is out of reach; waiting to start again", 0.0)


class Cluster:
    """The server's end. It outlasts a restart of the scheduler."""

    def __init__(self, scheduler: str, preload: tuple[Strategy, ...]) -> None:
        self._preload = preload
        self._scheduler = scheduler
        self._listeners: dict[str, Callable[[Update], None]] = {}
        self._connecting = threading.Lock()
        self._connection = ExitStack()
        self._connect()

    def run(
        self, order: Order, listener: Callable[[Update], None], signal: Callable[[], Signal]
    ) -> Any:
        while signal() is Signal.CONTINUE:
            try:
                if self._is_connected():
                    return self._attempt(order, listener, signal).unwrap()
            except (CancelledError, ClosedClientError, OSError):
                pass  # the scheduler went away with the order, which is sent again
            except distributed.KilledWorker:
                raise FrameworkError("every Dask worker that took this session died") from None
            listener(_WAITING)
            time.sleep(_POLL_SECONDS)
        raise StoppedError

    def close(self) -> None:
        self._connection.close()

    def _connect(self) -> None:
        on_cluster: Any = self._connection.enter_context(executor(self._scheduler))
        self._client = on_cluster._client  # an executor has no way to pass on events

    def _is_connected(self) -> bool:
        """Dask's client tries again for some seconds and then closes. One thread makes another."""
        if self._client.status == "closed" and self._connecting.acquire(blocking=False):
            try:
                self._connection.close()
                self._connect()
            except FrameworkError:
                return False
            finally:
                self._connecting.release()
        return self._client.status == "running"

    def _attempt(
        self, order: Order, listener: Callable[[Update], None], signal: Callable[[], Signal]
    ) -> Outcome:
        client, key = self._client, f"layout-{uuid.uuid4().hex}"
        has_started, has_ended = threading.Event(), threading.Event()
        finish = distributed.Event(key, client)

        def listen(update: Update) -> None:
            has_started.set()
            listener(update)

        with ExitStack() as cleanup:
            self._listeners[key] = listen
            cleanup.callback(self._listeners.pop, key)
            client.subscribe_topic(_TOPIC, self._hear)  # anew, since the scheduler may be new
            future = client.submit(_on_worker, _Sealed(order, self._preload), key=key)
            cleanup.callback(future.release)
            future.add_done_callback(lambda _: has_ended.set())
            is_finishing = False
            while not has_ended.wait(_POLL_SECONDS):
                if (wanted := signal()) is Signal.CONTINUE:
                    continue
                if wanted is Signal.ABANDON or not has_started.is_set():
                    raise StoppedError
                if not is_finishing:
                    is_finishing = True
                    finish.set()
                    cleanup.callback(finish.clear)
            return future.result()

    def _hear(self, event: tuple[float, list[Any]]) -> None:
        _, (key, *update) = event
        if listener := self._listeners.get(key):
            listener(Update(*update))


class _Sealed:
    """Dask would take a tuple that starts with a function for a call, and make it."""

    def __init__(self, order: Order, preload: tuple[Strategy, ...]) -> None:
        self.order = order
        self.preload = preload


@cache
def _pool(preload: tuple[Strategy, ...]) -> Pool:
    return Pool(partial(_tasks.prepare_to_search, preload))


def _on_worker(sealed: _Sealed) -> Outcome:
    worker = distributed.get_worker()
    key = worker.get_current_task()
    finish = distributed.Event(key)

    def signal() -> Signal:
        # Dask marks a running task that nobody wants: it was deleted, or the server has gone.
        if worker.state.tasks[key].state == "cancelled":
            return Signal.ABANDON
        return Signal.FINISH if finish.is_set() else Signal.CONTINUE

    def listen(update: Update) -> None:
        worker.log_event(_TOPIC, [key, *update])

    try:
        return Outcome(_pool(sealed.preload).run(sealed.order, listen, signal))
    except FrameworkError as error:
        return Outcome(error=error)
