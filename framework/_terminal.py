"""A context for commands: progress on standard error, and a Ctrl-C that keeps the work so far."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING

from framework._context import Context, Progress
from framework._interrupts import answering_interrupts

if TYPE_CHECKING:
    import rich.progress

_SECONDS_BETWEEN_LOG_LINES = 5.0


@contextmanager
def terminal(seed: int = 0, *, time_limit: float | None = None) -> Iterator[Context]:
    """A context that shows its progress. The first Ctrl-C cancels it, and the second aborts."""
    display = _Bar() if sys.stderr.isatty() else _Log()
    context = Context(seed, time_limit=time_limit, listener=display.show)
    with closing(display), answering_interrupts(context, display.say):
        yield context


class _Log:
    """For a file or a pipe: every notice, and a line of progress now and then."""

    def __init__(self) -> None:
        self._last_line = time.monotonic()

    def show(self, progress: Progress) -> None:
        if progress.warning:
            self._print(f"Warning: {progress.message}", "yellow")
        elif progress.fraction is None:
            self._print(progress.message)
        else:
            self._advance(progress.message, progress.fraction)

    def say(self, message: str, is_last: bool) -> None:
        self._print(message)
        if is_last:
            self.close()

    def close(self) -> None:
        sys.stderr.flush()

    def _print(self, message: str, style: str | None = None) -> None:
        sys.stderr.write(f"{message}\n")

    def _advance(self, message: str, fraction: float) -> None:
        if time.monotonic() - self._last_line >= _SECONDS_BETWEEN_LOG_LINES:
            self._last_line = time.monotonic()
            self._print(f"{fraction:4.0%} {message}")


class _Bar(_Log):
    """For a terminal: a live bar. It waits for the first report, as Rich is slow to import."""

    def __init__(self) -> None:
        self._bar: rich.progress.Progress | None = None
        self._is_closed = False
        self._lock = threading.RLock()

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            if self._bar:
                self._bar.stop()

    def _print(self, message: str, style: str | None = None) -> None:
        self._started().console.print(message, style=style, soft_wrap=True)

    def _advance(self, message: str, fraction: float) -> None:
        bar = self._started()
        done = min(fraction, 0.999)  # a full bar would stop its clock
        bar.update(bar.task_ids[0], description=message, completed=done, visible=True)

    def _started(self) -> rich.progress.Progress:
        from rich import progress
        from rich.console import Console

        with self._lock:
            if self._bar is None:
                self._bar = progress.Progress(
                    progress.BarColumn(bar_width=24),
                    progress.TimeElapsedColumn(),
                    progress.TextColumn("{task.description}", markup=False),
                    console=Console(stderr=True, markup=False, highlight=False, emoji=False),
                    transient=True,
                    redirect_stdout=False,
                )
                self._bar.add_task("", total=1, visible=False)
                if not self._is_closed:
                    self._bar.start()
            return self._bar
