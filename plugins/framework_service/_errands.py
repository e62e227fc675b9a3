"""Short work that a request waits for. In worker processes, no input can hang the server."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

import anyio
import anyio.to_thread

from framework import Context
from framework_service._pool import Pool
from framework_service._protocol import Order, Update
from framework_service._refusal import Refusal

T = TypeVar("T")
_SECONDS = 60.0
_AT_ONCE = 2
_MOST_WAITING = 64


class Errands:
    """One line of errands. Lines share a pool, but one never waits behind another."""

    def __init__(self, pool: Pool) -> None:
        self._pool = pool
        self._limiter = anyio.CapacityLimiter(_AT_ONCE)

    async def run(
        self, task: Callable[[Context], T], listener: Callable[[Update], None] = lambda _: None
    ) -> T:
        if self._limiter.statistics().tasks_waiting >= _MOST_WAITING:
            raise Refusal.busy(f"the limit of {_MOST_WAITING} waiting requests has been reached")
        order = Order(task, _SECONDS)
        return await anyio.to_thread.run_sync(
            self._pool.run, order, listener, limiter=self._limiter
        )
