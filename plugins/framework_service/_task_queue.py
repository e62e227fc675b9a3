"""Runs the short tasks that a request waits for in workers, so no input can hang the server."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

import anyio
import anyio.to_thread

from framework import Context
from framework_service._errors import HttpError
from framework_service._protocol import Update, WorkItem
from framework_service._settings import Limits
from framework_service._workers import Workers

T = TypeVar("T")
_SECONDS = 60.0
_AT_ONCE = 2
_MAX_WAITING = 64


class TaskQueue:
    """Queues share their workers, but a task never waits behind those of another queue."""

    def __init__(self, workers: Workers, limits: Limits) -> None:
        self._workers = workers
        self._limits = limits
        self._limiter = anyio.CapacityLimiter(_AT_ONCE)

    async def run(
        self, task: Callable[[Context], T], listener: Callable[[Update], None] = lambda _: None
    ) -> T:
        if self._limiter.statistics().tasks_waiting >= _MAX_WAITING:
            raise HttpError.busy(f"the limit of {_MAX_WAITING} waiting requests has been reached")
        work = WorkItem(task, _SECONDS, self._limits.memory_bytes)
        return await anyio.to_thread.run_sync(
            self._workers.run, work, listener, limiter=self._limiter
        )
