"""Names the plugin that is at fault, by reading the call stack.

Plugins call each other directly, so the component that the core called may be innocent. The blame
goes to the innermost third party's component on the stack.
"""

from __future__ import annotations

import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import NamedTuple, TypeVar

from framework._declaration import Declaration, is_component, label
from framework._errors import FrameworkError, PluginError
from framework._origins import DISTRIBUTION, is_bundled, origin_of, package_of

T = TypeVar("T")


class PluginCall(NamedTuple):
    """A call into a third party's code."""

    who: str
    """As a message names it."""
    frame: FrameType
    kind: str = ""


def third_party_calls(frames: Iterable[FrameType]) -> list[PluginCall]:
    """The calls of third parties' components, or if there is none, of any code of theirs.

    Both `frames` and the calls run from the outermost to the innermost.
    """
    methods, functions = [], []
    for frame in frames:
        owner, origin = _owner(frame), origin_of(_module(frame))
        if owner and not is_bundled(owner):
            methods.append(PluginCall(label(owner), frame, owner.kind))
        elif origin and origin.distribution != DISTRIBUTION:
            functions.append(PluginCall(str(origin), frame))
    return methods or functions


@contextmanager
def blaming(component: Declaration | type[Declaration] | None = None) -> Iterator[None]:
    """Turn a crash inside a plugin, or its call of `sys.exit`, into an error that names it.

    With no `component`, what no third party had a hand in is let through.
    """
    try:
        yield
    except FrameworkError:
        raise
    except (Exception, SystemExit) as error:
        lines = list(traceback.walk_tb(error.__traceback__))
        call = next(reversed(third_party_calls(frame for frame, _ in lines)), None)
        if call and (call.kind or component or not isinstance(error, SystemExit)):
            raise PluginError(f"{call.who} {_failure(error)}{_place(call, lines)}") from error
        if component:
            raise PluginError(f"{label(component)} {_failure(error)}") from error
        raise  # which lets a plugin's command end with sys.exit


def expect(cls: type[T], returned: object, component: Declaration) -> T:
    """What `component` returned, which must be a `cls`."""
    if not isinstance(returned, cls):
        found = type(returned).__name__
        raise PluginError(f"{label(component)} returned {found}, not a {cls.__name__}")
    return returned


def _failure(error: BaseException) -> str:
    if isinstance(error, SystemExit):
        code = "" if error.code is None else repr(error.code)
        return f"failed: it called sys.exit({code}), where a plugin should raise an exception"
    return f"failed: {type(error).__name__}: {error}"


def _place(call: PluginCall, lines: list[tuple[FrameType, int]]) -> str:
    """The last line of the plugin's own code that ran."""
    package, owner = package_of(_module(call.frame)), _owner(call.frame)
    if package == "framework" and owner:  # it is in a method that it inherited
        package = package_of(owner.__module__)
    own = [(frame, line) for frame, line in lines if package_of(_module(frame)) == package]
    return f" ({own[-1][0].f_code.co_filename}, line {own[-1][1]})" if own else ""


def _owner(frame: FrameType) -> type[Declaration] | None:
    """The class of the component whose method the frame runs."""
    names = frame.f_code.co_varnames
    if not names or names[0] not in ("self", "cls"):
        return None
    first = frame.f_locals.get(names[0])
    cls = first if isinstance(first, type) else type(first)
    return cls if is_component(cls) and hasattr(cls, "kind") else None


def _module(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__", ""))
