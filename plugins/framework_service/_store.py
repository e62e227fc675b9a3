"""Sessions in SQLite. Each change is one transaction, so a crash leaves none half written."""

from __future__ import annotations

import json
import sqlite3
import threading
import time
from collections.abc import Sequence
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any, Literal

from framework import InputError

State = Literal["queued", "running", "done", "failed", "cancelled"]

SCHEMA_VERSION = 1
_SCHEMA = f"""
BEGIN;
CREATE TABLE sessions (
    id       TEXT PRIMARY KEY,
    state    TEXT NOT NULL DEFAULT 'queued',
    finished REAL,
    messages TEXT NOT NULL DEFAULT '[]',
    request  BLOB NOT NULL,
    solution BLOB
);
CREATE INDEX sessions_by_age ON sessions (finished);
PRAGMA user_version = {SCHEMA_VERSION};
COMMIT;
"""


class Store:
    """A session stays `queued` here until it ends, so one that was interrupted runs again."""

    def __init__(self, folder: Path) -> None:
        self._lock = threading.Lock()
        try:
            with ExitStack() as opened:
                folder.mkdir(mode=0o700, parents=True, exist_ok=True)
                _claim(opened.enter_context(_connect(folder / "server.lock", timeout=1)), folder)
                self._database = opened.enter_context(_connect(folder / "sessions.sqlite"))
                _prepare(self._database, folder)
                self.close = opened.pop_all().close
        except (OSError, sqlite3.Error) as error:
            cause = getattr(error, "strerror", error)
            raise InputError(f"cannot keep sessions here: {cause}", place=str(folder)) from None

    def add(self, session: str, request: bytes) -> None:
        self._execute("INSERT INTO sessions (id, request) VALUES (?, ?)", session, request)

    def add_done(
        self, session: str, request: bytes, messages: Sequence[str], solution: bytes
    ) -> None:
        columns = "id, state, finished, messages, request, solution"
        change = f"INSERT INTO sessions ({columns}) VALUES (?, 'done', ?, ?, ?, ?)"
        self._execute(change, session, time.time(), json.dumps(messages), request, solution)

    def finish(
        self, session: str, state: State, messages: Sequence[str], solution: bytes | None
    ) -> None:
        change = "UPDATE sessions SET state=?, finished=?, messages=?, solution=? WHERE id=?"
        self._execute(change, state, time.time(), json.dumps(messages), solution, session)

    def unfinished(self) -> list[str]:
        """Oldest first."""
        rows = self._execute("SELECT id FROM sessions WHERE finished IS NULL ORDER BY rowid")
        return [session for (session,) in rows]

    def status(self, session: str) -> tuple[State, list[str]] | None:
        rows = self._execute("SELECT state, messages FROM sessions WHERE id=?", session)
        return (rows[0][0], json.loads(rows[0][1])) if rows else None

    def request(self, session: str) -> bytes | None:
        rows = self._execute("SELECT request FROM sessions WHERE id=?", session)
        return rows[0][0] if rows else None

    def solution(self, session: str) -> bytes | None:
        rows = self._execute("SELECT solution FROM sessions WHERE id=?", session)
        return rows[0][0] if rows else None

    def remove(self, session: str) -> None:
        self._execute("DELETE FROM sessions WHERE id=?", session)

    def remove_older_than(self, seconds: float) -> None:
        self._execute("DELETE FROM sessions WHERE finished < ?", time.time() - seconds)

    def _execute(self, statement: str, *values: object) -> list[Any]:
        with self._lock:
            return self._database.execute(statement, values).fetchall()


def storage_fault(error: sqlite3.Error) -> str:
    """SQLite reports a full disk or quota as either of two errors, by when it finds out."""
    if getattr(error, "sqlite_errorname", "").startswith(("SQLITE_FULL", "SQLITE_IOERR")):
        return f"the service's disk is full or failing ({error})"
    return f"the sessions cannot be read or written ({error})"


def _connect(path: Path, timeout: float = 10) -> closing[sqlite3.Connection]:
    return closing(
        sqlite3.connect(path, timeout=timeout, isolation_level=None, check_same_thread=False)
    )


def _claim(lock: sqlite3.Connection, folder: Path) -> None:
    """Lock the folder, or two servers would share a queue. The lock ends with the process."""
    try:
        lock.execute("BEGIN EXCLUSIVE")
    except sqlite3.OperationalError as error:
        if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
            raise
        cause = "another server keeps its sessions here; give this one its own --data"
        raise InputError(cause, place=str(folder)) from None


def _prepare(database: sqlite3.Connection, folder: Path) -> None:
    (version,) = database.execute("PRAGMA user_version").fetchone()
    if version > SCHEMA_VERSION:
        raise InputError(
            f"its sessions have schema version {version}, and this release reads version "
            f"{SCHEMA_VERSION}; upgrade, or give another --data",
            place=str(folder),
        )
    database.execute("PRAGMA journal_mode = WAL")
    database.execute("PRAGMA synchronous = FULL")
    if version == 0:
        database.executescript(_SCHEMA)
