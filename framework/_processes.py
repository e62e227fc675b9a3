"""A pool of reusable worker processes, each of which can die or be killed without the others.

The standard ProcessPoolExecutor cannot kill one call, and fails every call if one process dies.
"""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, TypeVar

from framework import _worker
from framework._context import Context, Progress
from framework._errors import FrameworkError

T = TypeVar("T")
_POLL_SECONDS = 0.1


class ProcessPool:
    """Runs tasks in worker processes, where they can report progress, be cancelled or be killed.

    A task takes an idle worker, or else starts one, so the callers decide how many run at once.
    Each worker calls `prepare` before its first task, and `warm` of them start straight away.
    Workers are spawned, ignore Ctrl-C and never outlive this process. For plain calls that need
    none of this control, use `executor`.
    """

    def __init__(
        self, prepare: Callable[[Context], object] | None = None, *, warm: int = 0
    ) -> None:
        self._prepare = prepare
        self._warm = warm
        # Linux kills a worker when the thread that started it ends, so one thread starts them all.
        self._starter = ThreadPoolExecutor(1, thread_name_prefix="worker-starter")
        self._lock = threading.Lock()
        self._is_closed = False
        self._idle = [self._start() for _ in range(warm)]
        self._busy: set[_Process] = set()

    def run(
        self,
        task: Callable[[Context], T],
        context: Context,
        watch: Callable[[int], object] = lambda _: None,
    ) -> T:
        """Wait for a worker to call `task`, and return its value or raise its error.

        The task is pickled. Its context has the seed, threads and time left of `context`, is
        cancelled with it, and reports to it, without any preview that cannot be pickled.
        `watch` is called with the worker's process id about ten times a second. If it raises, so
        does this, and a task that has begun is killed. A worker's death raises FrameworkError.
        """
        process = self._take()
        try:
            return process.run(task, context, watch)
        finally:
            self._give_back(process)

    def close(self) -> None:
        """Kill every worker. Tasks that are running fail."""
        with self._lock:
            self._is_closed = True
            for process in (*self._idle, *self._busy):
                process.kill()
            self._idle.clear()
        self._starter.shutdown()

    def _start(self) -> _Process:
        return self._starter.submit(_Process, self._prepare).result()

    def _take(self) -> _Process:
        with self._lock:
            if self._is_closed:
                raise FrameworkError("the worker processes were shut down")
            self._idle = [process for process in self._idle if process.is_alive]
            process = self._idle.pop() if self._idle else self._start()
            self._busy.add(process)
            return process

    def _give_back(self, process: _Process) -> None:
        with self._lock:
            self._busy.remove(process)
            if process.is_alive:
                self._idle.append(process)
            elif not self._is_closed and len(self._idle) + len(self._busy) < self._warm:
                self._idle.insert(0, self._start())


class ProcessExecutor(ThreadPoolExecutor):
    """A ProcessPool with the standard Executor interface. Each thread waits for one worker."""

    def __init__(self, workers: int | None = None) -> None:
        cores = Context().threads
        super().__init__(workers or cores)
        self._pool = ProcessPool(partial(_worker.limit_threads, cores // (workers or cores) or 1))

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        task = partial(_worker.call_without_context, partial(fn, *args, **kwargs))
        return super().submit(self._pool.run, task, Context())

    def kill(self) -> None:
        """Drop the waiting calls, and end the running ones."""
        self.shutdown(wait=False, cancel_futures=True)
        self._pool.close()
        self.shutdown()


class _Process:
    """The parent's handle on one worker process, which runs `framework._worker`."""

    def __init__(self, prepare: Callable[[Context], object] | None) -> None:
        import multiprocessing

        spawning = multiprocessing.get_context("spawn")
        self._pipe, child_end = spawning.Pipe()
        self._process = spawning.Process(target=_worker.main, args=[child_end], daemon=True)
        _worker.allow_children()
        with child_end, _interrupts_blocked():
            self._process.start()
        self._is_killed = False
        self._is_preparing = prepare is not None
        if prepare:
            self._send(_worker.Call.of(prepare, Context(threads=1), notices_only=True))

    @property
    def is_alive(self) -> bool:
        return not self._is_killed and self._process.is_alive()

    def run(
        self, task: Callable[[Context], T], context: Context, watch: Callable[[int], object]
    ) -> T:
        # If `prepare` failed, the task meets the same fault and reports it.
        while self._is_preparing and not context.cancelled:
            self._is_preparing = self._receive(context, watch) is None
        if context.cancelled:
            raise FrameworkError("it was stopped before it started")
        call, is_cancel_sent = _worker.Call.of(task, context), False
        try:
            self._send(call)
            while (reply := self._receive(context, watch)) is None:
                if context.cancelled and not is_cancel_sent:
                    is_cancel_sent = True
                    self._send(_worker.CANCEL)
        except BaseException:
            self.kill()  # or its reply would go to the next task
            raise
        return reply.unwrap()

    def kill(self) -> None:
        self._is_killed = True
        self._process.kill()
        self._process.join()

    def _send(self, message: object) -> None:
        with suppress(OSError):  # it has died, which `_receive` reports
            self._pipe.send(message)

    def _receive(self, context: Context, watch: Callable[[int], object]) -> _worker.Reply | None:
        """The reply to a call, if that is what comes next. A report is passed on to `context`."""
        assert self._process.pid
        watch(self._process.pid)
        message = self._next_message()
        if isinstance(message, Progress):
            context._emit(message)
            return None
        return message

    def _next_message(self) -> Progress | _worker.Reply | None:
        was_alive = self.is_alive
        with suppress(EOFError, OSError):
            if self._pipe.poll(_POLL_SECONDS):
                return self._pipe.recv()
            if was_alive:
                return None
        self.kill()
        raise FrameworkError(
            f"the worker process died (exit code {self._process.exitcode}); was it out of memory?"
        )


@contextmanager
def _interrupts_blocked() -> Iterator[None]:
    """Block SIGINT. A new process inherits that, so Ctrl-C cannot interrupt its start-up."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    from multiprocessing import resource_tracker

    resource_tracker.ensure_running()  # first, because starting it unblocks SIGINT
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous)
