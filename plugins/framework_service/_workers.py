"""Runs work in processes on this machine, and enforces its limits on time and memory."""

from __future__ import annotations

import math
import os
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import psutil

from framework import Context, FrameworkError, InputError, ProcessPool, Progress
from framework_service._protocol import STARTED, WARNING, Signal, StoppedError, Update, WorkItem
from framework_service._reporter import Reporter

_SECONDS_TO_ABANDON = 2.0  # a worker that stops by itself stays warm
_MIN_SECONDS_TO_FINISH = 5.0
_MAX_SECONDS_TO_FINISH = 30.0


class Workers:
    """Every worker runs `prepare` first, and `warm` of them start straight away."""

    def __init__(self, prepare: Callable[[Context], None], warm: int = 0) -> None:
        self._pool = ProcessPool(partial(_prepare_worker, prepare), warm=warm)

    def run(
        self,
        work: WorkItem,
        listener: Callable[[Update], None] = lambda _: None,
        signal: Callable[[], Signal] = lambda: Signal.CONTINUE,
    ) -> Any:
        supervisor = _Supervisor(work, listener, signal)
        return self._pool.run(partial(_run_task, work.task), supervisor.context, supervisor.watch)

    def close(self) -> None:
        self._pool.close()


class _Supervisor:
    """Asks work to finish when its time is up or the server says so, and later kills it."""

    def __init__(
        self, work: WorkItem, listener: Callable[[Update], None], signal: Callable[[], Signal]
    ) -> None:
        self.context = Context(threads=work.threads, listener=self._on_report)
        self._work = work
        self._listener = listener
        self._signal = signal
        self._cut_off_at = self._kill_at = math.inf

    def watch(self, process_id: int) -> None:
        now, wanted, seconds = time.monotonic(), self._signal(), self._work.seconds
        if self._cut_off_at < math.inf:
            self._check_memory(process_id)
        is_late = now > self._cut_off_at
        if not self.context.cancelled and (is_late or wanted is not Signal.CONTINUE):
            if is_late:
                self._listener(Update(f"{WARNING}cut off at the limit of {seconds:g} s"))
            self.context.cancel()
            self._kill_at = now + min(max(seconds, _MIN_SECONDS_TO_FINISH), _MAX_SECONDS_TO_FINISH)
        if wanted is Signal.ABANDON:
            self._kill_at = min(self._kill_at, now + _SECONDS_TO_ABANDON)
        if now > self._kill_at:
            if wanted is not Signal.CONTINUE:
                raise StoppedError
            raise FrameworkError(f"the work did not end at the limit of {seconds:g} s")

    def _check_memory(self, process_id: int) -> None:
        """Limit resident memory, since libraries reserve far more address space than they use."""
        limit = self._work.memory_bytes
        with suppress(psutil.Error):  # it has died, which the pool reports
            if psutil.Process(process_id).memory_info().rss > limit:
                raise FrameworkError(
                    f"the work needed more memory than this service's limit of "
                    f"{limit / 2**20:,.0f} MiB (limits.memory_bytes)"
                )

    def _on_report(self, progress: Progress) -> None:
        message = WARNING * progress.warning + progress.message
        update = Update(message, progress.fraction, progress.preview and progress.preview())
        if update == STARTED:
            self._cut_off_at = min(self._cut_off_at, time.monotonic() + self._work.seconds)
        self._listener(update)


def _prepare_worker(prepare: Callable[[Context], None], context: Context) -> None:
    os.dup2(2, 1)  # what a plugin prints belongs in the log
    if hasattr(os, "setpgrp"):
        os.setpgrp()  # a signal to the server's group must not fail sessions that could resume
    _explaining_errors(prepare, context)


def _run_task(task: Callable[[Context], Any], context: Context) -> Any:
    context.report(STARTED.message)
    return _explaining_errors(task, context.child(seed=context.seed, listener=Reporter(context)))


def _explaining_errors(task: Callable[[Context], Any], context: Context) -> Any:
    """Errors are rebuilt, so that the server never has to import a plugin's own class."""
    try:
        return task(context)
    except InputError as error:
        raise InputError.of([error]) from None
    except FrameworkError as error:
        raise FrameworkError(str(error)) from None
    except (Exception, SystemExit) as error:
        traceback.print_exc()
        raise FrameworkError(f"{type(error).__name__}: {error}") from None
