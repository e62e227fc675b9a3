"""Local worker processes that fail one at a time.

A ProcessPoolExecutor gives up all its work when any process dies, so here each has its own pool.
"""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

from framework._context import Context
from framework._errors import FrameworkError

T = TypeVar("T")
_THREAD_SETTINGS = ("FRAMEWORK_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS")


class ProcessExecutor(ThreadPoolExecutor):
    """Each thread passes its calls to a spawned process of its own."""

    def __init__(self, workers: int | None = None) -> None:
        cores = Context().threads
        super().__init__(workers or cores)
        self._threads_each = max(1, cores // (workers or cores))
        self._pools: dict[int, ProcessPoolExecutor] = {}
        self._process_ids: dict[int, int] = {}
        self._killed = False

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        return super().submit(self._call, fn, args, kwargs)

    def kill(self) -> None:
        """Drop the waiting calls, and end the running ones."""
        self._killed = True
        self.shutdown(wait=False, cancel_futures=True)
        own = set(self._process_ids.copy().values())
        for process in multiprocessing.active_children():
            if process.pid in own:
                process.kill()
        self.shutdown()
        for pool in self._pools.values():
            pool.shutdown()

    def _call(self, fn: Callable[..., T], args: tuple[Any, ...], kwargs: dict[str, Any]) -> T:
        thread = threading.get_ident()
        try:
            if thread not in self._pools:
                self._start(thread)
            if self._killed:
                raise FrameworkError("the executor was shut down")
            return self._pools[thread].submit(fn, *args, **kwargs).result()
        except BrokenExecutor:
            self._pools.pop(thread).shutdown()
            raise FrameworkError("its worker process died; was it out of memory?") from None

    def _start(self, thread: int) -> None:
        self._pools[thread] = pool = ProcessPoolExecutor(
            1, multiprocessing.get_context("spawn"), _prepare_worker, (self._threads_each,)
        )
        with _interrupts_blocked():
            started = pool.submit(os.getpid)
        self._process_ids[thread] = started.result()


@contextmanager
def _interrupts_blocked() -> Iterator[None]:
    """A process started inside inherits the block, so Ctrl-C cannot catch it half-started."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous)


def _prepare_worker(threads: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.environ.update(dict.fromkeys(_THREAD_SETTINGS, str(threads)))
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
