"""Finds everything that a function refers to, since numba compiles all of it in."""

from __future__ import annotations

import enum
import hashlib
import inspect
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

_LIBRARIES = sys.stdlib_module_names | {"numpy", "numba", "llvmlite"}  # known by their versions


class References:
    """What `root` reaches through globals, closures, defaults and the attributes of modules."""

    def __init__(self, root: object, follows: Callable[[Any], bool] = lambda value: True) -> None:
        self._follows = follows
        self._seen: dict[int, tuple[int, object]] = {}
        facts = [sys.version, np.__version__, *self._facts(root, ())]
        self.digest = hashlib.sha256(repr(facts).encode()).hexdigest()[:16]
        self.callables = [value for _, value in self._seen.values()]

    def _facts(self, value: Any, names: Sequence[str]) -> Iterator[object]:
        """`names` are those in the code that uses `value`: the attributes that it may read."""
        if isinstance(value, ModuleType):
            yield value.__name__
            if not _is_library(value.__name__):
                yield from self._named(vars(value), names)
        elif isinstance(value, np.ndarray):
            yield value.dtype, value.shape, hashlib.sha256(value.tobytes()).digest()
        elif isinstance(value, np.dtype):
            yield _described(value)
        elif isinstance(value, tuple):
            yield len(value), getattr(value, "_fields", None)
            for item in value:
                yield from self._facts(item, names)
        elif isinstance(value, frozenset):
            yield sorted(map(repr, value))
        elif isinstance(value, CodeType):
            yield value.co_code, value.co_names, value.co_argcount, value.co_exceptiontable
            yield from self._facts(value.co_consts, ())
        elif callable(value):
            yield from self._callable(value) if self._follows(value) else ()
        elif " at 0x" not in repr(value):  # an address differs from run to run
            yield repr(value)

    def _callable(self, value: Any) -> Iterator[object]:
        if id(value) in self._seen:
            yield self._seen[id(value)][0]
            return
        self._seen[id(value)] = len(self._seen), value
        module = getattr(value, "__module__", None) or type(value).__module__
        yield module, getattr(value, "__name__", None) or type(value).__name__
        if _is_library(module):
            # Only this tells some apart, such as numba's types `int32` and `int64`.
            yield None if " at 0x" in repr(value) else repr(value)
            return
        if isinstance(value, enum.EnumMeta):
            yield list(value.__members__.items())
        elif isinstance(value, type):
            yield [getattr(value, name, None) for name in ("_fields", "_field_defaults")]
        elif isinstance(value, FunctionType):
            # Its file stands for what cannot be seen from here: how it was registered with numba.
            yield _source_digest(value)
            yield from self._body(value)
        elif wrapped := getattr(value, "__wrapped__", None):
            yield getattr(value, "targetoptions", None)
            yield from self._body(wrapped)
            yield from self._facts(getattr(value, "signature", None), ())

    def _body(self, function: FunctionType) -> Iterator[object]:
        names = list(dict.fromkeys(_names_in(function.__code__)))
        cells = tuple(cell.cell_contents for cell in function.__closure__ or ())
        yield from self._facts((function.__code__, function.__defaults__, cells), names)
        yield from self._named(function.__globals__, names)

    def _named(self, namespace: dict[str, Any], names: Sequence[str]) -> Iterator[object]:
        for name in names:
            if name in namespace:
                yield name
                value = namespace[name]
                # Modules may import each other, so a chain of them uses each name once.
                others = [other for other in names if other != name]
                yield from self._facts(value, others if isinstance(value, ModuleType) else ())


_described = cache(repr)  # a record of many fields takes milliseconds


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)


def _is_library(module: str) -> bool:
    return module.partition(".")[0] in _LIBRARIES


def _source_digest(function: FunctionType) -> bytes | None:
    with suppress(OSError):
        return hashlib.sha256(Path(inspect.getfile(function)).read_bytes()).digest()
    return None
