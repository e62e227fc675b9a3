"""How the search's functions are compiled, and how its records are laid out in memory."""

import mmap
from collections.abc import Callable
from functools import cache
from typing import Annotated, Any, TypeVar, cast, get_args, get_origin, get_type_hints

import numba
import numpy as np
from numba.core import cgutils
from numba.extending import intrinsic

from framework import jit

R = TypeVar("R", bound="Record")
F = TypeVar("F", bound=Callable[..., Any])


class Record:
    """Declares a NumPy record by its annotations. `Annotated[list[T], n]` is an array of n."""


@cache
def dtype_of(cls: type) -> np.dtype[Any]:
    fields = []
    for name, kind in get_type_hints(cls, include_extras=True).items():
        shape: list[int] = []
        if get_origin(kind) is Annotated:
            array, *shape = get_args(kind)
            kind = get_args(array)[0] if get_origin(array) is list else float
        kind = dtype_of(kind) if issubclass(kind, Record) else {int: np.int64}.get(kind, kind)
        fields.append((name, kind, tuple(shape)))
    return np.dtype(fields, align=True)


def blank(cls: type[R]) -> list[R]:
    """An array of one record of zeros, which takes memory only where it is written to.

    Entry points take such arrays: to pass a bare record takes numba a millisecond.
    """
    dtype = dtype_of(cast(type, cls))
    return cast(Any, np.frombuffer(mmap.mmap(-1, dtype.itemsize, access=mmap.ACCESS_COPY), dtype))


def with_attributes(records: list[R]) -> list[R]:
    """The same records, whose fields are attributes in Python as they are in compiled code."""
    return cast(Any, records).view(np.recarray)


def compiled(function: F) -> F:
    """Nothing in the search allocates, so reference counting is switched off."""
    return jit(function, _nrt=False, error_model="numpy")


@intrinsic
def _copy(_typing: Any, target: Any, source: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, pointers: Any) -> None:
        cgutils.raw_memcpy(builder, *pointers, context.get_constant(numba.intp, 1), target.size)

    return numba.void(target, source), generate


copy: Callable[[R, R], None] = _copy
"""Copy the second record into the first. Plain assignment would go one byte at a time."""
