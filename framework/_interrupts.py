"""Ctrl-C in a command: the first keeps the work so far, and the second aborts.

Python runs a signal's handler only between the main thread's own instructions, and a plugin may be
in native code or catch KeyboardInterrupt. So a second thread listens too, and has the last word.
"""

from __future__ import annotations

import os
import signal
import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from framework._context import Context
from framework._watchdog import SECONDS_BETWEEN_LOOKS, overdue_calls, running_calls

_SECONDS_TO_UNWIND = 2.0
_INTERRUPTED = 128 + signal.SIGINT


@contextmanager
def answering_interrupts(context: Context, say: Callable[[str, bool], None]) -> Iterator[None]:
    """`say` shows a message, and is told whether it is the last."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def cancel(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        context.cancel()

    signals, wakeup = socket.socketpair()
    wakeup.setblocking(False)
    listener = _Listener(signals, context, say)
    previous_wakeup = signal.set_wakeup_fd(wakeup.fileno())
    previous_handler = signal.signal(signal.SIGINT, cancel)
    listener.start()
    try:
        yield
    finally:
        listener.ended.set()
        signal.set_wakeup_fd(previous_wakeup)
        wakeup.shutdown(socket.SHUT_WR)
        listener.join()
        wakeup.close()
        signals.close()
        signal.signal(signal.SIGINT, previous_handler)


class _Listener(threading.Thread):
    def __init__(
        self, signals: socket.socket, context: Context, say: Callable[[str, bool], None]
    ) -> None:
        super().__init__(name="framework-interrupts", daemon=True)
        self.ended = threading.Event()
        self._signals = signals
        self._run_context = context
        self._say = say

    def run(self) -> None:
        while not self._hears_interrupt(None):
            if self.ended.is_set():
                return
        was_overdue = bool(overdue_calls(self._run_context))
        self._run_context.cancel()
        if was_overdue:
            self._interrupt_again()
        else:
            self._say("Stopping. A second Ctrl-C aborts, and loses the work so far.", False)
            self._await_second_interrupt()
        self._abort()

    def _await_second_interrupt(self) -> None:
        while not (self.ended.is_set() or self._hears_interrupt(SECONDS_BETWEEN_LOOKS)):
            # A tuner runs to its end by contract, so only the user may give up on one.
            if any(call.kind != "tuner" for call in overdue_calls(self._run_context)):
                self._interrupt_again()

    def _hears_interrupt(self, seconds: float | None) -> bool:
        self._signals.settimeout(seconds)
        with suppress(TimeoutError):
            return self._signals.recv(1) == bytes([signal.SIGINT])
        return False

    def _interrupt_again(self) -> None:
        # Until the main thread has handled the first signal, a second would be merged with it.
        self.ended.wait(SECONDS_BETWEEN_LOOKS)
        if self.ended.is_set():
            return
        if hasattr(signal, "pthread_kill"):  # which also wakes it from a sleep
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
        else:
            signal.raise_signal(signal.SIGINT)

    def _abort(self) -> None:
        if not self.ended.wait(_SECONDS_TO_UNWIND):
            calls = running_calls(threading.main_thread())
            self._say(f"Aborted: {calls[-1].who} would not stop." if calls else "Aborted.", True)
            os._exit(_INTERRUPTED)
