"""A function that is compiled when Python first calls it."""

from __future__ import annotations

import pickletools
import re
import threading
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from functools import update_wrapper
from pathlib import Path
from types import FunctionType
from typing import Any

from framework._jit._references import References

# Nothing calls through a C wrapper, and generating one for each function takes seconds.
_DEFAULTS = {"nogil": True, "no_cfunc_wrapper": True}
_VERSIONS_KEPT = 4  # of one function: several environments or branches may share a folder
_lock = threading.RLock()


class JitFunction:
    __wrapped__: Any

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        update_wrapper(self, function)
        self.targetoptions = _DEFAULTS | options  # under the name that numba's own functions use
        self._dispatcher: Any = None
        self._is_registered = False

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        dispatcher = self._dispatcher or self._prepare()
        try:
            return dispatcher(*arguments, **keywords)
        except OSError:  # it was compiled, and the disk had no room for it
            return dispatcher(*arguments, **keywords)

    def _prepare(self) -> Any:
        with _lock:
            if self._dispatcher is None:
                references = References(self)
                for callee in references.callables:
                    if isinstance(callee, JitFunction):
                        callee._register()
                self._dispatcher = self._cached_dispatcher(references.digest)
            return self._dispatcher

    def _register(self) -> None:
        """Let compiled code call this function."""
        from numba.extending import overload

        if not self._is_registered:
            implement = overload(self, jit_options=self.targetoptions, strict=False)
            implement(lambda *arguments, **keywords: self.__wrapped__)
            self._is_registered = True

    def _cached_dispatcher(self, digest: str) -> Any:
        import numba

        original = self.__wrapped__
        if numba.config.DISABLE_JIT:
            return original
        # numba watches only the function's own file, but it names its cache after the function.
        name = original.__name__.strip("<>")
        renamed = _renamed(original, f"{name}_{digest}")
        with suppress(RuntimeError, OSError):  # no folder can be written
            dispatcher = numba.njit(renamed, cache=True, **self.targetoptions)
            stem = f"{Path(original.__code__.co_filename).stem}.{name}_"
            _tidy(Path(dispatcher.stats.cache_path), stem, digest)
            return dispatcher
        return numba.njit(renamed, **self.targetoptions)


def _renamed(function: FunctionType, name: str) -> FunctionType:
    copy = FunctionType(
        function.__code__, function.__globals__, name, function.__defaults__, function.__closure__
    )
    copy.__qualname__ = name
    return copy


def _tidy(folder: Path, stem: str, digest: str) -> None:
    """Delete a function's damaged files, and those of all but its latest versions."""
    versions = defaultdict(list)
    for path in sorted(folder.iterdir()):
        if match := re.match(rf"{re.escape(stem)}([0-9a-f]{{16}})-\d+", path.name):
            if match[1] == digest and path.suffix in (".nbi", ".nbc") and not _is_whole(path):
                path.unlink(missing_ok=True)
            else:
                versions[match[0]].append(path)
    with suppress(OSError):  # another process is tidying too
        by_age = sorted(versions.values(), key=lambda paths: -paths[0].stat().st_mtime)
        for paths in by_age[_VERSIONS_KEPT:]:
            for path in paths:
                path.unlink()


def _is_whole(path: Path) -> bool:
    """Whether it holds complete pickles: two in numba's index, and one in a data file."""
    try:
        with path.open("rb") as file:
            for _ in range(2 if path.suffix == ".nbi" else 1):
                list(pickletools.genops(file))
    except (OSError, ValueError, MemoryError):
        return False
    return True
