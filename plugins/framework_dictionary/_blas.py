"""Keeps BLAS to one thread a call while a solve runs.

The dictionary splits its work among `context.threads` itself, in fixed tiles, so that the result
is the same on any number. BLAS's own threads would also spin against those of a device.
"""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache

import scipy.linalg  # noqa: F401  (loads SciPy's copy of BLAS, for the controller to find)
from threadpoolctl import ThreadpoolController

_controller = cache(ThreadpoolController)
# The setting is the whole process's, so the first solve in makes it and the last out undoes it.
_lock = threading.Lock()
_limit = ExitStack()
_solves = 0


@contextmanager
def single_threaded_blas() -> Iterator[None]:
    global _solves
    with _lock:
        if _solves == 0:
            _limit.enter_context(_controller().limit(limits=1, user_api="blas"))
        _solves += 1
    try:
        yield
    finally:
        with _lock:
            _solves -= 1
            if _solves == 0:
                _limit.close()
