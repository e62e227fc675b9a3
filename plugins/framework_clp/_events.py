"""Stops Clp from another thread.

Its C interface cannot: Clp iterates on a presolved copy of the model, which a new iteration limit
never reaches, and its time limit counts the processor time of the whole process. Every copy does
ask the model's `ClpEventHandler` whether to go on. So we lay one out as a C++ compiler would on
Linux and macOS, with a table of virtual methods that we can change while Clp runs.
"""

from __future__ import annotations

from typing import Any

EVENT_DECLARATIONS = """
typedef struct { void *event, *event_with_info, *destroy, *delete, *clone; } Methods;
typedef struct { Methods *methods; void *simplex; } Handler;
int _ZN15ClpEventHandler5eventENS_5EventE(Handler *, int event);
void _ZN10ClpSimplex18passInEventHandlerEPK15ClpEventHandler(void *simplex, Handler *);
long labs(long);
"""
_IGNORE_EVENT = "_ZN15ClpEventHandler5eventENS_5EventE"
_PASS_IN_HANDLER = "_ZN10ClpSimplex18passInEventHandlerEPK15ClpEventHandler"
_END_OF_ITERATION, _END_OF_FACTORIZATION = 100, 101
_STOP, _GO_ON = 0, -1


class EventHandler:
    """Clp's event handler, which must outlive the model. It needs no GIL until `stop`."""

    def __init__(self, ffi: Any, clp: Any, model: Any) -> None:
        ignore = getattr(clp, _IGNORE_EVENT)
        itself = clp.labs  # returns the address that it is given, so all copies share one handler
        self._methods = ffi.new("Methods *", [ignore, ignore, ignore, ignore, itself])
        self._handler = ffi.new("Handler *", [self._methods])
        self._stopping = ffi.callback("int(Handler *, int)", _stop_between_pivots, error=_GO_ON)
        getattr(clp, _PASS_IN_HANDLER)(model.simplex, self._handler)

    def stop(self) -> None:
        self._methods.event = self._stopping


def _stop_between_pivots(handler: Any, event: int) -> int:
    return _STOP if event in (_END_OF_ITERATION, _END_OF_FACTORIZATION) else _GO_ON
