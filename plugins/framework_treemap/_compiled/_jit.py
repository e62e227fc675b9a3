"""How functions are compiled. With NUMBA_DISABLE_JIT=1 they all run as Python, for debugging."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

import numba
from numba.core.compiler_lock import global_compiler_lock
from numba.extending import register_jitable

from framework_treemap import _treemap

Function = TypeVar("Function", bound=Callable[..., object])
# C wrappers and array-expression rewrites go unused here, and take seconds to generate.
_LEAN = {"no_cfunc_wrapper": True, "no_rewrites": True}


def compiled(function: Function) -> Function:
    """Compile `function` into whichever compiled function calls it."""
    return register_jitable(**_LEAN)(function)


def borrowing(function: Function) -> Function:
    """The same for one that makes no array or list, and so need not count references to them."""
    return register_jitable(_nrt=False, **_LEAN)(function)


def kernel(function: Function) -> Function:
    """Compile `function` for Python to call from many threads, and keep it on disk."""
    # numba notices changes to a function's own file only, so the name carries all the sources.
    sources = [Path(_treemap.__file__), *sorted(Path(__file__).parent.glob("*.py"))]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources))
    function.__qualname__ += f"_{digest.hexdigest()[:12]}"
    try:
        return numba.njit(function, nogil=True, cache=True, **_LEAN)
    except RuntimeError:  # there is nowhere to keep a cache
        return numba.njit(function, nogil=True, **_LEAN)


@contextmanager
def lightly_optimised() -> Iterator[None]:
    """Short loops gain nothing from being unrolled and vectorised, and it slows compilation."""
    config = numba.config
    with global_compiler_lock:  # so that no other thread compiles under these settings
        usual = config.OPT, config.LOOP_VECTORIZE
        config.OPT, config.LOOP_VECTORIZE = type(config.OPT)(min(config.OPT, 1)), 0
        try:
            yield
        finally:
            config.OPT, config.LOOP_VECTORIZE = usual
