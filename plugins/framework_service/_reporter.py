"""Limits how often a search's progress is passed on, and draws its previews."""

from __future__ import annotations

import math
import time
from functools import partial

from framework import Context, Progress
from framework.layout import Layout, Plan, Result

_SECONDS_BETWEEN_UPDATES = 0.2
_SECONDS_BETWEEN_PREVIEWS = 0.5
_PREVIEW_SHARE = 0.05  # of the search's time, at most


class Reporter:
    """A listener that passes reports on to `context`. Each preview becomes SVG text."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._next_update = 0.0
        self._next_preview = time.monotonic() + _SECONDS_BETWEEN_PREVIEWS
        self._drawn_cost = math.nan

    def __call__(self, progress: Progress) -> None:
        if progress.warning:
            self._context.warn(progress.message)
        elif progress.fraction is None:
            self._context.report(progress.message)
        elif time.monotonic() >= self._next_update:
            fraction = min(1.0, max(0.0, float(progress.fraction)))
            drawing = self._preview(progress)
            preview = partial(str, drawing) if drawing else None  # a lambda would not pickle
            self._context.report(progress.message, fraction, preview=preview)
            self._next_update = time.monotonic() + _SECONDS_BETWEEN_UPDATES

    def _preview(self, progress: Progress) -> str | None:
        if not progress.preview or progress.best == self._drawn_cost:
            return None
        if time.monotonic() < self._next_preview:
            return None
        started = time.thread_time()
        try:
            return _drawing(progress.preview())
        except Exception:  # a half-made layout may be impossible to draw; the search goes on
            return None
        finally:
            pause = (time.thread_time() - started) / _PREVIEW_SHARE
            self._next_preview = time.monotonic() + max(pause, _SECONDS_BETWEEN_PREVIEWS)
            self._drawn_cost = math.nan if progress.best is None else progress.best


def _drawing(layout: Layout) -> str:
    files = Result(layout.blueprint, (Plan((layout,), {}),)).export(["svg"])
    return next(iter(files.values())).decode()
