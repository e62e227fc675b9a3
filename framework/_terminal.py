"""A context for commands: progress on standard error, and a Ctrl-C that keeps the work so far."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager

from framework._context import Context, Progress
from framework._interrupts import answering_interrupts

_SECONDS_BETWEEN_LOG_LINES = 5.0


@contextmanager
def terminal(seed: int = 0, *, time_limit: float | None = None) -> Iterator[Context]:
    """A context that shows its progress. The first Ctrl-C cancels it, and the second aborts."""
    display = _Display()
    context = Context(seed, time_limit=time_limit, listener=display.show)
    with display.bar, answering_interrupts(context, display.say):
        yield context


class _Display:
    """A live bar on a terminal; in a log, a line now and then."""

    def __init__(self) -> None:
        from rich import progress
        from rich.console import Console

        self._console = Console(stderr=True, markup=False, highlight=False, emoji=False)
        self.bar = progress.Progress(
            progress.BarColumn(bar_width=24),
            progress.TimeElapsedColumn(),
            progress.TextColumn("{task.description}", markup=False),
            console=self._console,
            transient=True,
            redirect_stdout=False,
            disable=not self._console.is_terminal,
        )
        self._task = self.bar.add_task("", total=1, visible=False)
        self._last_line = time.monotonic()

    def show(self, progress: Progress) -> None:
        if progress.warning:
            self._console.print(f"Warning: {progress.message}", style="yellow", soft_wrap=True)
        elif progress.fraction is None:
            self._console.print(progress.message, soft_wrap=True)
        elif self._console.is_terminal:
            done = min(progress.fraction, 0.999)  # a full bar would stop its clock
            self.bar.update(self._task, description=progress.message, completed=done, visible=True)
        elif time.monotonic() - self._last_line >= _SECONDS_BETWEEN_LOG_LINES:
            self._last_line = time.monotonic()
            self._console.print(f"{progress.fraction:4.0%} {progress.message}", soft_wrap=True)

    def say(self, message: str, is_last: bool) -> None:
        if is_last:
            self.bar.stop()  # which gives the cursor back
        self._console.print(message, soft_wrap=True)
