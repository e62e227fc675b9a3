"""How the search's functions are compiled, and how its records are laid out in memory."""

import inspect
import mmap
from collections.abc import Callable
from functools import cached_property
from typing import Any, ClassVar, Self, TypeVar, cast, get_args

import numpy as np
from numpy.typing import NDArray

from framework import jit

F = TypeVar("F", bound=Callable[..., Any])
_NUMBERS = {NDArray[np.float64]: float, NDArray[np.int64]: int}

# Nothing in the search allocates, so reference counting is switched off.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_rewrites": True}


def compiled(function: F) -> F:
    """Mark a function that is compiled into each function that calls it."""
    return jit(function, **_OPTIONS)


def standalone(function: F) -> F:
    """Mark a function that is compiled by itself, in parallel with others. Python may call it."""
    return jit(function, standalone=True, **_OPTIONS)


class Struct:
    """Declares a NumPy record by its annotations. `Annotated[list[T], n]` is an array of n."""

    dtype: ClassVar[np.dtype[np.void]]
    _nested: ClassVar[np.dtype[np.void]]  # NumPy forgets the alignment of an `np.record`

    def __init_subclass__(cls) -> None:
        fields = []
        for name, kind in inspect.get_annotations(cls).items():
            shape: list[int] = []
            if get_args(kind):
                array, *shape = get_args(kind)
                kind = _NUMBERS.get(array) or get_args(array)[0]
            kind = kind._nested if issubclass(kind, Struct) else {int: np.int64}.get(kind, kind)
            fields.append((name, kind, tuple(shape)))
        cls._nested = np.dtype(fields, align=True)
        cls.dtype = np.dtype((np.record, cls._nested))

    @classmethod
    def blank(cls) -> Self:
        """A record of zeros, which takes memory only where it is written to."""
        memory = mmap.mmap(-1, cls.dtype.itemsize, access=mmap.ACCESS_COPY)
        return cast(Self, np.frombuffer(memory, cls.dtype)[0])


def _memcpy(_typing: Any, target: Any, source: Any) -> Any:
    from numba import intp, void
    from numba.core.cgutils import raw_memcpy

    def generate(context: Any, builder: Any, _signature: Any, pointers: Any) -> None:
        raw_memcpy(builder, *pointers, context.get_constant(intp, 1), target.size)

    return void(target, source), generate


class _Copy:
    """Copies the second record into the first. Plain assignment would go one byte at a time."""

    __wrapped__ = staticmethod(_memcpy)

    def __call__(self, target: Struct, source: Struct) -> None:
        for name in target.dtype.names or ():
            setattr(target, name, getattr(source, name))

    @cached_property
    def _numba_type_(self) -> Any:
        """Made only when numba asks for it, so that a run from the cache imports no numba."""
        import numba.extending

        memcpy = numba.extending.intrinsic(_memcpy)
        options = _OPTIONS | {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
        self._function = numba.njit(lambda target, source: memcpy(target, source), **options)
        return numba.typeof(self._function)


copy = _Copy()
