"""Runs a batch. Only this process reads inputs and writes results, so workers share no disk."""

from __future__ import annotations

from collections import deque
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from pathlib import Path
from typing import Any

import attrs

from framework._batch import _records
from framework._batch._config import BatchSettings, Job, NamedJob
from framework._batch._work import JobOutcome, run_job
from framework._context import Context
from framework._errors import FrameworkError, InputError
from framework._executor import executor

_INPUT_KEYS = ("blueprint", "boundary", "units", "readers", "model")
_CLUSTER_WINDOW = 256  # jobs handed to a scheduler at a time, each with its input in memory
_POLL_SECONDS = 0.2


class BatchRun:
    def __init__(self, entries: list[NamedJob], out: Path, context: Context) -> None:
        self.outcomes: dict[str, JobOutcome] = {}
        """The outcomes so far, by the job's name. They are kept even if the run is interrupted."""
        self._entries = entries
        self._out = out
        self._context = context
        self._running: dict[Future[JobOutcome], NamedJob] = {}
        self._last_read: tuple[list[object], Any] = ([], None)
        fingerprints = _records.Fingerprints()
        self._fingerprints = {entry.name: fingerprints.of(entry.job) for entry in entries}
        for name, fingerprint in self._fingerprints.items():
            if earlier := _records.finished(out / name, fingerprint):
                self.outcomes[name] = earlier
        self.skipped = len(self.outcomes)

    def run(self, settings: BatchSettings) -> None:
        """Run what is not finished yet, until all is or the context is cancelled."""
        waiting = deque(entry for entry in self._entries if entry.name not in self.outcomes)
        if not waiting:
            return
        workers = min(settings.workers or self._context.threads, len(waiting))
        window = 2 * workers
        if settings.scheduler is not None:
            window = settings.workers or _CLUSTER_WINDOW
        self._report()
        with executor(settings.scheduler, workers=workers) as pool:
            while (waiting or self._running) and not self._context.cancelled:
                if has_room := bool(waiting) and len(self._running) < window:
                    self._submit(pool, waiting.popleft())
                self._collect(0 if has_room else _POLL_SECONDS)
            self._collect(0)

    def _submit(self, pool: Executor, entry: NamedJob) -> None:
        try:
            if isinstance(entry.job, InputError):
                raise entry.job
            job = self._loaded(entry.job)
        except FrameworkError as error:
            self._finish(entry, JobOutcome.of_error(error))
            return
        try:
            self._running[pool.submit(run_job, job)] = entry
        except Exception as error:  # Dask's errors have no common base class
            raise FrameworkError(f"{entry.name or 'the job'} could not be sent: {error}") from error

    def _loaded(self, job: Job) -> Job:
        """The job with its input files read. Consecutive jobs that share an input read it once."""
        fields = attrs.asdict(job, recurse=False)
        inputs = [fields.pop(key) for key in _INPUT_KEYS if key in fields]
        if inputs != self._last_read[0]:
            self._last_read = inputs, job.loaded(self._context)
        return attrs.evolve(self._last_read[1], **fields)

    def _collect(self, seconds: float) -> None:
        done, _ = wait(self._running, seconds, FIRST_COMPLETED)
        for future in (future for future in done if not future.cancelled()):
            error = future.exception()
            outcome = future.result() if error is None else JobOutcome.of_error(error)
            self._finish(self._running.pop(future), outcome)
        if any(future.cancelled() for future in done):
            raise FrameworkError("the scheduler was lost; run this again to do the rest")

    def _finish(self, entry: NamedJob, outcome: JobOutcome) -> None:
        if outcome.files:
            try:
                _records.save(self._out / entry.name, self._fingerprints[entry.name], outcome)
            except InputError as error:
                outcome = JobOutcome("failed", message=str(error))
        self.outcomes[entry.name] = attrs.evolve(outcome, files={})
        prefix = f"{entry.name}: " if entry.name else ""
        for warning in outcome.warnings:
            self._context.warn(prefix + warning)
        if not outcome.is_answer:
            self._context.warn(prefix + (outcome.message or outcome.status))
        self._report()

    def _report(self) -> None:
        ended, count = len(self.outcomes), len(self._entries)
        self._context.report(f"{ended} of {count} jobs", ended / count)
