"""How this package's functions are compiled."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from framework import jit

Function = TypeVar("Function", bound=Callable[..., object])


def compiled(function: Function) -> Function:
    """Array expressions go unused here, and rewriting them takes seconds."""
    return jit(function, no_rewrites=True)


def compiled_without_allocation(function: Function) -> Function:
    """For a function that makes no array or list, and so need not count references to them."""
    return jit(function, no_rewrites=True, _nrt=False)


@contextmanager
def lightly_optimised() -> Iterator[None]:
    """Short loops gain nothing from being unrolled and vectorised, and it slows compilation."""
    from numba import config
    from numba.core.compiler_lock import global_compiler_lock

    with global_compiler_lock:  # so that no other thread compiles under these settings
        usual = config.OPT, config.LOOP_VECTORIZE
        config.OPT, config.LOOP_VECTORIZE = type(config.OPT)(min(config.OPT, 1)), 0
        try:
            yield
        finally:
            config.OPT, config.LOOP_VECTORIZE = usual
