"""Warm worker processes on this machine. Each can be killed without harm to the others."""

from __future__ import annotations

import math
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import IO, Any

from framework import Context, FrameworkError
from framework_service._protocol import (
    CANCEL,
    STARTED,
    Order,
    Outcome,
    Signal,
    StoppedError,
    Update,
)

_POLL_SECONDS = 0.1
_SECONDS_TO_ABANDON = 2.0  # a worker that stops by itself stays warm
_LEAST_SECONDS_TO_FINISH = 5.0
_MOST_SECONDS_TO_FINISH = 30.0


class Pool:
    """Runs each order in an idle worker, or else in a new one: callers bound how many at once.

    Every worker runs `prepare` first, and `warm` of them start straight away.
    """

    def __init__(self, prepare: Callable[[Context], None], warm: int = 0) -> None:
        self._prepare = prepare
        self._warm = warm
        # Linux kills a worker when the thread that started it ends, so one thread starts them all.
        self._parent = ThreadPoolExecutor(1, thread_name_prefix="worker-parent")
        self._lock = threading.Lock()
        self._idle = [self._start() for _ in range(warm)]
        self._busy: set[_Worker] = set()

    def run(
        self,
        order: Order,
        listener: Callable[[Update], None] = lambda _: None,
        signal: Callable[[], Signal] = lambda: Signal.CONTINUE,
    ) -> Any:
        worker = self._take()
        try:
            return worker.run(order, listener, signal).unwrap()
        finally:
            self._give_back(worker)

    def close(self) -> None:
        with self._lock:
            self._warm = 0
            for worker in (*self._idle, *self._busy):
                worker.kill()
        self._parent.shutdown()

    def _start(self) -> _Worker:
        return self._parent.submit(_Worker, self._prepare).result()

    def _take(self) -> _Worker:
        with self._lock:
            self._idle = [worker for worker in self._idle if worker.is_alive]
            worker = self._idle.pop() if self._idle else self._start()
            self._busy.add(worker)
            return worker

    def _give_back(self, worker: _Worker) -> None:
        with self._lock:
            self._busy.remove(worker)
            if worker.is_alive:
                self._idle.append(worker)
            elif len(self._idle) + len(self._busy) < self._warm:
                self._idle.insert(0, self._start())


class _Worker:
    """The server's end of one worker process."""

    def __init__(self, prepare: Callable[[Context], None]) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "framework_service._worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            process_group=0,  # Ctrl-C is for the server, which then ends its workers
        )
        self._inbox: SimpleQueue[Update | Outcome | EOFError] = SimpleQueue()
        threading.Thread(target=self._listen, args=[self._process.stdout], daemon=True).start()
        self._is_prepared = False
        self._send(Order(prepare, math.inf))

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def run(
        self, order: Order, listener: Callable[[Update], None], signal: Callable[[], Signal]
    ) -> Outcome:
        self._wait_until_prepared(listener, signal)
        self._send(order)
        try:
            listener(STARTED)
            return self._supervise(order, listener, signal)
        except BaseException:
            self.kill()  # or its answer would go to the next order
            raise

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()
        assert self._process.stdin
        with suppress(OSError):
            self._process.stdin.close()

    def _wait_until_prepared(
        self, listener: Callable[[Update], None], signal: Callable[[], Signal]
    ) -> None:
        while not self._is_prepared:
            if signal() is not Signal.CONTINUE:
                raise StoppedError
            message = self._receive()
            self._is_prepared = isinstance(message, Outcome)
            if isinstance(message, Update) and message.fraction is None:
                listener(message)  # such as "Compiling", which explains the wait

    def _supervise(
        self, order: Order, listener: Callable[[Update], None], signal: Callable[[], Signal]
    ) -> Outcome:
        cut_off, kill_at = time.monotonic() + order.seconds, math.inf
        to_finish = min(max(order.seconds, _LEAST_SECONDS_TO_FINISH), _MOST_SECONDS_TO_FINISH)
        while not isinstance(message := self._receive(), Outcome):
            if message:
                listener(message)
            now, wanted = time.monotonic(), signal()
            if kill_at == math.inf and (now > cut_off or wanted is not Signal.CONTINUE):
                if now > cut_off:
                    listener(Update(f"Warning: cut off at the limit of {order.seconds:g} s"))
                self._send(CANCEL)
                kill_at = now + to_finish
            if wanted is Signal.ABANDON:
                kill_at = min(kill_at, now + _SECONDS_TO_ABANDON)
            if now > kill_at:
                if wanted is not Signal.CONTINUE:
                    raise StoppedError
                raise FrameworkError(f"the work did not end at the limit of {order.seconds:g} s")
        return message

    def _send(self, message: Order | str) -> None:
        assert self._process.stdin
        with suppress(OSError, ValueError):  # it has died, which `_receive` reports
            self._process.stdin.write(pickle.dumps(message))
            self._process.stdin.flush()

    def _receive(self) -> Update | Outcome | None:
        try:
            message = self._inbox.get(timeout=_POLL_SECONDS)
        except Empty:
            return None
        if isinstance(message, EOFError):
            self.kill()
            raise FrameworkError(f"the worker process died (exit code {self._process.returncode})")
        return message

    def _listen(self, pipe: IO[bytes]) -> None:
        with pipe, suppress(EOFError, pickle.UnpicklingError):
            while True:
                self._inbox.put(pickle.load(pipe))
        self._inbox.put(EOFError())
