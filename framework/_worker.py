"""What runs in a worker process of a `ProcessPool`, and what passes through its pipe."""

from __future__ import annotations

import os
import pickle
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from functools import partial
from queue import SimpleQueue
from typing import Any, NamedTuple, TypeVar

import attrs

from framework._context import Context, Progress
from framework._errors import FrameworkError

T = TypeVar("T")

CANCEL = "cancel"
"""Sent after a call, to cancel that call's context."""

_THREAD_SETTINGS = ("FRAMEWORK_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS")
_PR_SET_PDEATHSIG = 1


class Call(NamedTuple):
    task: bytes
    """Pickled apart from the message, so that a task which cannot be loaded fails only itself."""
    seed: int
    time_limit: float
    threads: int
    notices_only: bool
    """Nobody reads an idle worker's pipe, and a stream of progress would fill it."""

    @classmethod
    def of(cls, task: object, context: Context, notices_only: bool = False) -> Call:
        return cls(_pickled(task), context.seed, context.time_left, context.threads, notices_only)


class Reply(NamedTuple):
    content: bytes
    """The task's value, or its error, pickled."""
    traceback: str = ""

    def unwrap(self) -> Any:
        if not self.traceback:
            return pickle.loads(self.content)
        try:
            error = pickle.loads(self.content)
        except Exception:  # a plugin's own class of error may not survive pickling
            error = FrameworkError(self.traceback.splitlines()[-1])
        raise error from FrameworkError(f"In the worker process:\n{self.traceback}")


def main(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _die_with_parent()
    allow_children()
    channel = _Channel(pipe)
    while True:
        channel.send(_carry_out(*channel.calls.get()))


def allow_children() -> None:
    """Python lets no daemon process, such as a Dask worker, start one that might outlive it.

    Our workers end with their parent, so the rule is not needed.
    """
    import multiprocessing

    multiprocessing.current_process().daemon = False


def limit_threads(threads: int, _: Context) -> None:
    os.environ.update(dict.fromkeys(_THREAD_SETTINGS, str(threads)))


def call_without_context(call: Callable[[], T], _: Context) -> T:
    return call()


class _Channel:
    """Listens in a thread of its own, so that a running task can be cancelled."""

    def __init__(self, pipe: Any) -> None:
        self.calls: SimpleQueue[tuple[Call, Context]] = SimpleQueue()
        self._pipe = pipe
        self._sending = threading.Lock()
        threading.Thread(target=self._listen, daemon=True).start()

    def send(self, message: Progress | Reply) -> None:
        with self._sending:
            try:
                self._pipe.send(message)
            except OSError:  # the parent has gone
                os._exit(1)

    def _listen(self) -> None:
        context = Context(threads=1)
        try:
            while True:
                if (call := self._pipe.recv()) == CANCEL:
                    context.cancel()
                    continue
                report = partial(self._report, call.notices_only)
                context = Context(
                    call.seed, time_limit=call.time_limit, threads=call.threads, listener=report
                )
                self.calls.put((call, context))
        finally:  # the parent has gone, however it ended
            os._exit(1)

    def _report(self, notices_only: bool, progress: Progress) -> None:
        if notices_only and progress.fraction is not None:
            return
        try:
            self.send(progress)
        except (pickle.PicklingError, AttributeError, TypeError):
            self.send(attrs.evolve(progress, preview=None))


def _carry_out(call: Call, context: Context) -> Reply:
    try:
        return Reply(_pickled(pickle.loads(call.task)(context)))
    except BaseException as error:
        text = traceback.format_exc()
        try:
            return Reply(_pickled(error), text)
        except Exception:
            return Reply(b"", text)


def _pickled(value: object) -> bytes:
    from multiprocessing.reduction import ForkingPickler  # also takes pipes and sockets

    return bytes(ForkingPickler.dumps(value))


def _die_with_parent() -> None:
    """A closed pipe goes unnoticed while native code holds the GIL. Linux can do better."""
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
