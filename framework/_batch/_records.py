"""Records in a job's folder which inputs it was run on, so that a rerun can skip it."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path

import attrs

from framework._batch._work import JobOutcome
from framework._origins import DISTRIBUTION
from framework._outputs import replace_outputs

_RECORD = ".job.json"


class Fingerprints:
    """Hashes everything that a job's answer depends on. A file counts by content, not by folder."""

    def __init__(self) -> None:
        self._version = version(DISTRIBUTION)
        self._files: dict[Path, str] = {}

    def of(self, job: object) -> str:
        text = json.dumps([self._version, self._content(job)], default=repr)
        return hashlib.sha256(text.encode()).hexdigest()

    def _content(self, value: object) -> object:
        if attrs.has(cls := type(value)):
            fields = {field.name: getattr(value, field.name) for field in attrs.fields(cls)}
            return [cls.__module__, cls.__qualname__, self._content(fields)]
        if isinstance(value, Mapping):
            return {str(key): self._content(item) for key, item in value.items()}
        if isinstance(value, tuple | list):
            return [self._content(item) for item in value]
        return [value.name, self._digest(value)] if isinstance(value, Path) else value

    def _digest(self, path: Path) -> str:
        if path not in self._files:
            self._files[path] = _file_digest(path)
        return self._files[path]


def _file_digest(path: Path) -> str:
    try:
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        pass  # reading the job's input will say what is wrong
    return ""


def save(folder: Path, fingerprint: str, outcome: JobOutcome) -> None:
    record = {
        "fingerprint": fingerprint if outcome.is_answer else None,
        "status": outcome.status,
        "figures": outcome.figures,
        "message": outcome.message,
        "files": list(outcome.files),
    }
    replace_outputs(folder, {**outcome.files, _RECORD: json.dumps(record).encode()})


def finished(folder: Path, fingerprint: str) -> JobOutcome | None:
    """The outcome of an earlier run of the same job, if all its files are still there."""
    try:
        record = json.loads((folder / _RECORD).read_bytes())
        is_whole = all((folder / name).is_file() for name in record["files"])
        if is_whole and record["fingerprint"] == fingerprint:
            return JobOutcome(record["status"], True, dict(record["figures"]), record["message"])
    except (OSError, ValueError, TypeError, KeyError):
        pass  # without a valid record, the job runs again
    return None
