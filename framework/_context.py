"""Everything that one run shares: randomness, time, cancellation and progress."""

from __future__ import annotations

import gc
import math
import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING, Any

import attrs

from framework._errors import InputError

if TYPE_CHECKING:
    import numpy as np

_NOTICEABLE_SECONDS = 3.0  # longer than reading compiled code from a cache takes


@attrs.frozen
class Progress:
    """One report from running work."""

    message: str
    """Says in words what is being done, or what is wrong."""
    fraction: float | None = None
    """How much is done, from 0 to 1. A report without one is a notice, and stays on screen."""
    best: float | None = None
    """The lowest cost so far. Each report that has it is a point of the convergence plot."""
    mean: float | None = None
    """The mean cost of the search's present candidates."""
    preview: Callable[[], Any] | None = None
    """Builds the best layout so far, for a listener that wants to show it."""
    warning: bool = False
    """Whether the message is a warning to the user."""


class Context:
    """Handed to every component. Only `cancel` and the reports are safe to call across threads."""

    def __init__(
        self,
        seed: int = 0,
        *,
        time_limit: float | None = None,
        threads: int | None = None,
        listener: Callable[[Progress], None] | None = None,
    ) -> None:
        if seed < 0:
            raise InputError(f"the seed must be at least 0, not {seed}")
        if time_limit is not None and not time_limit >= 0:
            raise InputError(f"the time limit must be at least 0 seconds, not {time_limit}")
        self.seed = seed
        """The seed from which `rng` is made."""
        self.threads = threads or _available_threads()
        """How many threads the work may use."""
        self._listener = listener
        self._deadline = math.inf if time_limit is None else time.monotonic() + time_limit
        self._parent: Context | None = None
        self._lineage: tuple[int, ...] = ()
        self._children = 0
        self._cancelled = False
        self._compilations: set[object] = set()
        self._overdue: dict[object, Any] = {}
        self._interrupts: list[Callable[[], object]] = []
        self._lock = threading.RLock()  # re-entrant, since a signal handler may cancel

    @cached_property
    def rng(self) -> np.random.Generator:
        """The only source of randomness that a component may use."""
        import numpy as np

        return np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=self._lineage))

    @property
    def time_left(self) -> float:
        """Seconds until the deadline: infinite where there is none."""
        return max(0.0, self._deadline - time.monotonic())

    @property
    def cancelled(self) -> bool:
        """Whether `cancel` has been called on this context, or on one that it is a child of."""
        return any(context._answers_cancelled() for context in self._ancestry())

    @property
    def should_stop(self) -> bool:
        """Cancelled or out of time: finish now, with the best that there is."""
        return self.cancelled or self.time_left == 0

    @property
    def is_compiling(self) -> bool:
        """Whether this context's work, or a child's, is inside `compiling`."""
        return bool(self._compilations)

    def cancel(self) -> None:
        """Ask this context's work, and its children's, to stop."""
        with self._lock:
            self._cancelled = True
            for interrupt in list(self._interrupts):
                interrupt()

    @contextmanager
    def on_cancel(self, interrupt: Callable[[], object]) -> Iterator[None]:
        """While inside, cancelling calls `interrupt`. For native code that cannot poll."""
        ancestry = list(self._ancestry())
        for context in ancestry:
            with context._lock:
                context._interrupts.append(interrupt)
        try:
            if self.cancelled:
                interrupt()
            yield
        finally:
            for context in ancestry:
                with context._lock:
                    context._interrupts.remove(interrupt)

    def child(
        self,
        *,
        seed: int | None = None,
        time_limit: float | None = None,
        threads: int | None = None,
        listener: Callable[[Progress], None] | None = None,
    ) -> Context:
        """A context with a random stream of its own, cancelled with this one or by itself.

        It keeps this one's deadline unless `time_limit` sets another. With a `seed`, its stream is
        that of a new context.
        """
        child = Context(
            self.seed if seed is None else seed,
            time_limit=time_limit,
            threads=threads or self.threads,
            listener=listener or self._listener,
        )
        if time_limit is None:
            child._deadline = self._deadline
        child._parent = self
        if seed is None:
            child._lineage = (*self._lineage, self._children)
            self._children += 1
        return child

    def report(
        self,
        message: str,
        fraction: float | None = None,
        *,
        best: float | None = None,
        mean: float | None = None,
        preview: Callable[[], Any] | None = None,
    ) -> None:
        """Tell whoever listens how the work goes. See `Progress`."""
        self._emit(Progress(message, fraction, best, mean, preview))

    def warn(self, message: str) -> None:
        """Tell the user of something doubtful that does not stop the work."""
        self._emit(Progress(message, warning=True))

    @contextmanager
    def compiling(self, what: str) -> Iterator[None]:
        """Stop the clock while code is compiled or loaded, and say so if that takes a while."""
        message = f"Compiling {what}; this is slow only the first time"
        notice = threading.Timer(_NOTICEABLE_SECONDS, self.report, [message])
        notice.start()
        started, was_collecting = time.monotonic(), gc.isenabled()
        for context in self._ancestry():
            context._compilations.add(notice)
        gc.disable()  # a compiler makes millions of objects, and scanning them costs seconds
        try:
            yield
        finally:
            if was_collecting:
                gc.enable()
            notice.cancel()
            notice.join()
            for context in self._ancestry():
                context._deadline += time.monotonic() - started
                context._compilations.discard(notice)

    def _answers_cancelled(self) -> bool:
        return self._cancelled

    @property
    def _was_cancelled(self) -> bool:
        """`cancelled` for the core's own use, which the test kit must not count as a poll."""
        return any(context._cancelled for context in self._ancestry())

    @property
    def _root(self) -> Context:
        *_, root = self._ancestry()
        return root

    def _emit(self, progress: Progress) -> None:
        if self._listener:
            self._listener(progress)

    def _ancestry(self) -> Iterator[Context]:
        context: Context | None = self
        while context is not None:
            yield context
            context = context._parent


def _available_threads() -> int:
    if setting := os.environ.get("FRAMEWORK_THREADS"):
        if not setting.isdecimal() or int(setting) < 1:
            raise InputError(f"FRAMEWORK_THREADS must be a positive number, not {setting!r}")
        return int(setting)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
