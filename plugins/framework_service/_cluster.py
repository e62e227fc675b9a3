"""Runs searches on a Dask cluster. Work, updates and results all pass through the scheduler.

A Dask task is a thread, which cannot be killed. So each runs its work in a child process, as the
server does locally. Deleting, the time limit and crashes then behave alike in both places.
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

import attrs
import distributed

from framework import FrameworkError, executor
from framework.layout import Strategy
from framework_service import _tasks
from framework_service._protocol import Signal, StoppedError, Update, WorkItem, WorkResult
from framework_service._workers import Workers

_TOPIC = "framework-service"
_POLL_SECONDS = 0.2
_CONNECT_SECONDS = 10
_WAITING = Update("The Dask scheduler is out of reach; waiting to start again", 0.0)


class Cluster:
    """The server's connection to the cluster. It reconnects if the scheduler restarts."""

    def __init__(self, scheduler: str, preload: tuple[Strategy, ...]) -> None:
        self._preload = preload
        self._scheduler = scheduler
        self._listeners: dict[str, Callable[[Update], None]] = {}
        self._connecting = threading.Lock()
        with executor(scheduler):  # it explains a bad address, or a scheduler that is not there
            self._client = self._new_client()

    def run(
        self, work: WorkItem, listener: Callable[[Update], None], signal: Callable[[], Signal]
    ) -> Any:
        while signal() is Signal.CONTINUE:
            try:
                if self._is_connected():
                    return self._attempt(work, listener, signal).unwrap()
            except distributed.KilledWorker:
                raise FrameworkError("every Dask worker that took this session died") from None
            except (CancelledError, OSError):
                pass  # the scheduler was lost, so the work is sent again
            except Exception as error:  # Dask has no public class for "the client is closed"
                if isinstance(error, FrameworkError) or self._client.status == "running":
                    raise
            listener(_WAITING)
            time.sleep(_POLL_SECONDS)
        raise StoppedError

    def close(self) -> None:
        self._client.close()

    def _new_client(self) -> Any:
        """An executor would not do, since it passes on no events."""
        return distributed.Client(self._scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)

    def _is_connected(self) -> bool:
        """Dask's client retries for some seconds and then closes. One thread then replaces it."""
        if self._client.status == "closed" and self._connecting.acquire(blocking=False):
            try:
                self._client = self._new_client()
            except OSError:
                return False
            finally:
                self._connecting.release()
        return self._client.status == "running"

    def _attempt(
        self, work: WorkItem, listener: Callable[[Update], None], signal: Callable[[], Signal]
    ) -> WorkResult:
        client, key = self._client, f"layout-{uuid.uuid4().hex}"
        has_started, has_ended = threading.Event(), threading.Event()
        finish = distributed.Event(key, client)

        def listen(update: Update) -> None:
            has_started.set()
            listener(update)

        with ExitStack() as cleanup:
            self._listeners[key] = listen
            cleanup.callback(self._listeners.pop, key)
            client.subscribe_topic(_TOPIC, self._on_event)  # anew, since the scheduler may be new
            future = client.submit(_on_worker, _Payload(key, work, self._preload), key=key)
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

    def _on_event(self, event: tuple[float, list[Any]]) -> None:
        _, (key, *update) = event
        if listener := self._listeners.get(key):
            listener(Update(*update))


@attrs.frozen(eq=False)
class _Payload:
    """Wraps the work, because Dask would call a tuple that starts with a function."""

    key: str
    work: WorkItem
    preload: tuple[Strategy, ...]


@cache
def _workers(preload: tuple[Strategy, ...]) -> Workers:
    return Workers(partial(_tasks.prepare_to_search, preload))


def _on_worker(payload: _Payload) -> WorkResult:
    worker, client, key = distributed.get_worker(), distributed.get_client(), payload.key
    finish = distributed.Event(key, client)

    def signal() -> Signal:
        # The scheduler forgets a task that nobody wants: it was deleted, or the server has gone.
        if key not in client.processing([worker.address])[worker.address]:
            return Signal.ABANDON
        return Signal.FINISH if finish.is_set() else Signal.CONTINUE

    def listen(update: Update) -> None:
        worker.log_event(_TOPIC, [key, *update])

    try:
        return WorkResult(_workers(payload.preload).run(payload.work, listen, signal))
    except FrameworkError as error:
        return WorkResult(error=error)
