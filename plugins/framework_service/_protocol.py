"""The messages that pass between the server and its workers."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum, auto
from typing import Any, NamedTuple, Protocol

from framework import Context, FrameworkError


class WorkItem(NamedTuple):
    """A piece of work. It is pickled, so `task` is a module's function or a partial of one."""

    task: Callable[[Context], Any]
    seconds: float
    """After this long it is asked to finish with what it has. A little later, it is killed."""
    memory_bytes: int
    """It is killed as soon as its process holds more."""
    threads: int = 1


class Update(NamedTuple):
    """A report from running work. One with no `fraction` is a notice."""

    message: str
    fraction: float | None = None
    preview: str | None = None
    """The best layout so far, as SVG."""


STARTED = Update("Started")
WARNING = "Warning: "
"""How the message of a warning begins."""


class WorkResult(NamedTuple):
    value: Any = None
    error: FrameworkError | None = None

    def unwrap(self) -> Any:
        if self.error:
            raise self.error
        return self.value


class Signal(Enum):
    """What the server wants a piece of running work to do."""

    CONTINUE = auto()
    FINISH = auto()
    """Stop soon, with the best that there is."""
    ABANDON = auto()
    """Stop at once: nobody will read the answer."""


class StoppedError(FrameworkError):
    """The work ended on a signal, with no answer."""


class Runner(Protocol):
    """Worker processes, on this machine or on a cluster."""

    def run(
        self, work: WorkItem, listener: Callable[[Update], None], signal: Callable[[], Signal]
    ) -> Any:
        """Wait for the task's value, asking `signal` now and then. Raises FrameworkError."""
