"""A function that is compiled when Python first calls it."""

from __future__ import annotations

import threading
from collections.abc import Callable
from functools import update_wrapper
from typing import Any

from framework._jit import _numba_cache
from framework._jit._references import References

# Nothing calls through a C wrapper, and generating one for each function takes seconds.
_DEFAULTS = {"nogil": True, "no_cfunc_wrapper": True}
_lock = threading.RLock()


class JitFunction:
    __wrapped__: Any

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        update_wrapper(self, function)
        self.targetoptions = _DEFAULTS | options  # under the name that numba's own functions use
        self.is_registered = False
        self._compiled: Callable[..., Any] | None = None

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        if self._compiled is None:
            with _lock:
                self._compiled = self._compiled or self._compile()
        return self._compiled(*arguments, **keywords)

    def _compile(self) -> Callable[..., Any]:
        references = References(self)
        register(references)
        return _numba_cache.compiled(self.__wrapped__, self.targetoptions, references.digest)


def register(references: References) -> None:
    """Let compiled code call these functions."""
    from numba.extending import overload

    for function in references.callables:
        if isinstance(function, JitFunction) and not function.is_registered:
            implement = overload(function, jit_options=function.targetoptions, strict=False)
            implement(_always(function.__wrapped__))
            function.is_registered = True


def _always(implementation: object) -> Callable[..., object]:
    return lambda *arguments, **keywords: implementation
