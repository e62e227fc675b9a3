"""Queues sessions, runs them on workers, stores their results, and removes expired ones."""

from __future__ import annotations

import logging
import secrets
import sqlite3
import threading
import time
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import attrs

from framework import FrameworkError
from framework_service import _tasks
from framework_service._editing import FinishedSession
from framework_service._errors import HttpError
from framework_service._protocol import STARTED, WARNING, Runner, Signal, Update, WorkItem
from framework_service._settings import Limits
from framework_service._store import State, Store, storage_fault

_MAX_MESSAGES = 100
_SECONDS_BETWEEN_SWEEPS = 60.0
_SECONDS_BETWEEN_RETRIES = 2.0
_log = logging.getLogger(__name__)


class SessionReport(NamedTuple):
    state: State
    messages: list[str]
    fraction: float | None = None
    previews: int = 0


@attrs.define
class _ActiveSession:
    """A session whose outcome is not stored yet. After a restart, it runs again."""

    status: SessionReport
    signal: Signal = Signal.CONTINUE
    preview: str | None = None
    future: Future[None] | None = None
    solution: bytes | None = None
    _ends_in_progress: bool = False

    def record(self, update: Update) -> None:
        """Append a notice to the messages. A progress message replaces the one before it."""
        state, messages, fraction, previews = self.status
        is_progress = update.fraction is not None
        earlier = messages[:-1] if is_progress and self._ends_in_progress else messages
        self._ends_in_progress = is_progress
        self.preview = update.preview or self.preview
        self.status = SessionReport(
            "running" if update == STARTED else state,
            [*earlier, update.message][-_MAX_MESSAGES:],
            update.fraction if is_progress else fraction,
            previews + bool(update.preview),
        )


class Sessions:
    """Runs up to `at_once` sessions on `runner`, oldest first. They share `cores` between them."""

    def __init__(
        self, store: Store, runner: Runner, limits: Limits, *, at_once: int, cores: int
    ) -> None:
        self._store = store
        self._runner = runner
        self._limits = limits
        self._at_once = at_once
        self._cores = cores
        self._active: dict[str, _ActiveSession] = {}
        self._admitting = threading.Lock()
        self._closing = threading.Event()
        self._threads = ThreadPoolExecutor(at_once, thread_name_prefix="session")
        self._maintenance = threading.Thread(target=self._maintain, daemon=True)
        self._maintenance.start()
        for session in store.unfinished():
            self._enqueue(session, "Queued again after the service restarted")

    def add(self, request: bytes) -> str:
        """Queue a request that has been checked. It is on disk before its id is returned."""
        session = _new_id()
        with self._admitting:
            if len(self._active) >= self._limits.queue:
                raise HttpError.busy(f"the queue is at its limit of {self._limits.queue} sessions")
            self._store.add(session, request)
            self._enqueue(session, "Queued")
        return session

    def add_edited(self, original: str, edited: FinishedSession) -> str:
        """Store a session that needs no search. It has the messages of its original."""
        session, messages = _new_id(), self.status(original).messages
        self._store.add_done(session, edited.request, messages, edited.solution)
        return session

    def finished(self, session: str) -> FinishedSession:
        request = self._store.request(session)  # first, since `solution` refuses one that has gone
        return FinishedSession(request or b"", self.solution(session))

    def status(self, session: str) -> SessionReport:
        if active := self._active.get(session):
            return active.status
        if stored := self._store.status(session):
            return SessionReport(*stored)
        raise HttpError(404, "there is no such session; it may have been deleted or have expired")

    def solution(self, session: str) -> bytes:
        active, status = self._active.get(session), self.status(session)
        unstored = active.solution if active else None
        if status.state == "done" and (solution := unstored or self._store.solution(session)):
            return solution
        raise HttpError(409, f"the session has no solution ({status.state}): {status.messages[-1]}")

    def preview(self, session: str) -> str:
        if (active := self._active.get(session)) and active.preview:
            return active.preview
        raise HttpError(409, f"the session has no preview ({self.status(session).state})")

    def stop(self, session: str) -> None:
        """End the search early, and keep the best that it has."""
        self.status(session)
        self._signal(session, Signal.FINISH)

    def delete(self, session: str) -> None:
        self.status(session)
        self._store.remove(session)  # first, so that the session goes on if this fails
        self._signal(session, Signal.ABANDON)
        self._active.pop(session, None)

    def close(self) -> None:
        """Abandon the running work. The store still has it as queued, for the next start."""
        self._closing.set()
        for active in list(self._active.values()):
            active.signal = Signal.ABANDON
        self._threads.shutdown(cancel_futures=True)
        self._maintenance.join()
        self._store_held_outcomes()

    def _enqueue(self, session: str, message: str) -> None:
        active = self._active[session] = _ActiveSession(SessionReport("queued", [message]))
        active.future = self._threads.submit(self._run, session, active)

    def _signal(self, session: str, signal: Signal) -> None:
        if (active := self._active.get(session)) and active.signal is not Signal.ABANDON:
            active.signal = signal
            if active.future and active.future.cancel():
                self._finish(session, active, "cancelled", "Stopped before it started")

    def _run(self, session: str, active: _ActiveSession) -> None:
        try:
            if request := self._store.request(session):
                solution = self._runner.run(
                    self._work_item(request), active.record, lambda: active.signal
                )
                self._finish(session, active, "done", "Done", solution)
        except Exception as error:
            if not isinstance(error, FrameworkError):
                _log.exception("A session failed unexpectedly")
            if active.signal is Signal.FINISH:
                self._finish(session, active, "cancelled", "Stopped before there was a plan")
            else:
                self._finish(session, active, "failed", f"Error: {error}")

    def _work_item(self, request: bytes) -> WorkItem:
        sharing = max(1, min(len(self._active), self._at_once))
        task = partial(_tasks.search, request, self._limits)
        threads = max(1, self._cores // sharing)
        return WorkItem(task, self._limits.search_seconds, self._limits.memory_bytes, threads)

    def _finish(
        self,
        session: str,
        active: _ActiveSession,
        state: State,
        message: str,
        solution: bytes | None = None,
    ) -> None:
        if active.signal is Signal.ABANDON:
            return
        messages = [*active.status.messages, message]
        try:
            self._store.finish(session, state, messages, solution)
        except sqlite3.Error as error:
            _log.warning("A session's outcome is held in memory: %s", storage_fault(error))
            warning = f"{WARNING}the outcome had to wait in memory: {storage_fault(error)}"
            active.solution = solution
            active.status = SessionReport(state, [*messages[:-1], warning, message])
        else:
            self._active.pop(session, None)

    def _maintain(self) -> None:
        """Remove old sessions, and store the outcomes for which there was no room."""
        keep, next_sweep = self._limits.keep_hours * 3600, 0.0
        while not self._closing.is_set():
            if time.monotonic() >= next_sweep:
                next_sweep = time.monotonic() + min(keep, _SECONDS_BETWEEN_SWEEPS)
                try:
                    self._store.remove_older_than(keep)
                except sqlite3.Error as error:
                    _log.warning("Old sessions were not removed: %s", storage_fault(error))
            self._store_held_outcomes()
            self._closing.wait(_SECONDS_BETWEEN_RETRIES)

    def _store_held_outcomes(self) -> None:
        for session, active in list(self._active.items()):
            state, messages, *_ = active.status
            if state not in ("queued", "running"):
                with suppress(sqlite3.Error):
                    self._store.finish(session, state, messages, active.solution)
                    self._active.pop(session, None)


def _new_id() -> str:
    return secrets.token_hex(16)
