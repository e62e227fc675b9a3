"""A worker process. It takes pickled orders on standard input and answers on standard output."""

from __future__ import annotations

import ctypes
import os
import pickle
import signal
import sys
import threading
import traceback
from queue import SimpleQueue

from framework import Context, FrameworkError, InputError
from framework_service._protocol import CANCEL, Order, Outcome
from framework_service._reporter import Reporter

_PR_SET_PDEATHSIG = 1


class _Channel:
    """The pipes to the server, moved to where a plugin's `print` or `input` cannot reach them."""

    def __init__(self) -> None:
        self._incoming = os.fdopen(os.dup(0), "rb")
        self._outgoing = os.fdopen(os.dup(1), "wb")
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        self._lock = threading.Lock()
        self.orders: SimpleQueue[tuple[Order, Context]] = SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()

    def send(self, message: object) -> None:
        with self._lock:
            self._outgoing.write(pickle.dumps(message))
            self._outgoing.flush()

    def _listen(self) -> None:
        context = Context(threads=1)
        try:
            while True:
                message = pickle.load(self._incoming)
                if message == CANCEL:
                    context.cancel()
                else:
                    context = Context(threads=message.threads, listener=Reporter(self.send))
                    self.orders.put((message, context))
        except EOFError:  # the server has gone, however it ended
            os._exit(0)
        except BaseException:
            traceback.print_exc()
            os._exit(1)


def _die_with_parent() -> None:
    """A closed pipe goes unnoticed while native code holds the GIL. Linux can do better."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def _carry_out(order: Order, context: Context) -> Outcome:
    # Errors are rebuilt, since the server may be unable to unpickle a plugin's own class.
    try:
        return Outcome(order.task(context))
    except InputError as error:
        return Outcome(error=InputError.of([error]))
    except FrameworkError as error:
        return Outcome(error=FrameworkError(str(error)))
    except Exception as error:
        traceback.print_exc()
        return Outcome(error=FrameworkError(f"{type(error).__name__}: {error}"))


def main() -> None:
    _die_with_parent()
    channel = _Channel()
    while True:
        channel.send(_carry_out(*channel.orders.get()))


if __name__ == "__main__":
    main()
