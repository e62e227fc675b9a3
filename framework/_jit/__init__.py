"""Compiles functions with numba, and keeps the code on disk. Importing this imports no numba."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])


def jit(function: F | None = None, /, *, standalone: bool = False, **options: Any) -> F:
    """Compile a function as `numba.njit(**options)` would, with a cache that looks after itself.

    Use it as `@jit` or `@jit(error_model="numpy")`. Nothing is imported or compiled until Python
    first calls the function, so make that call inside `Context.compiling`. The compiled code
    releases the GIL. Other `@jit` functions that it calls are compiled into it.

    It is compiled again when anything that it refers to changes, in whichever module: a function,
    a constant or an array. A damaged cache is rebuilt, and old entries are deleted. Where no folder
    can be written, it is compiled in each process. `NUMBA_CACHE_DIR` moves the cache, and
    `NUMBA_DISABLE_JIT=1` runs everything as Python.

    A `standalone` function is kept as machine code that loads without numba, which saves about a
    second in each run, and the standalone functions of a module, with those that they call, are
    compiled on several cores. Annotate its parameters as `int`, `float`, `bool` or a class whose
    `dtype` describes a NumPy record, and its result as one of the first three or `None`. Call it
    with positional arguments. Its exceptions arrive as `RuntimeError`. It is compiled in the
    ordinary way on any platform but Linux x86-64, and if it needs numba's runtime, as code that
    allocates does.
    """
    from framework._jit._function import JitFunction
    from framework._jit._standalone import StandaloneFunction

    if function is None:
        return cast(F, partial(jit, standalone=standalone, **options))
    return cast(F, (StandaloneFunction if standalone else JitFunction)(function, options))
