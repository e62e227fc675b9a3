"""numba's own cache, under a name that changes with the code, and kept in good order."""

from __future__ import annotations

import pickletools
import re
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from types import FunctionType
from typing import Any

_VERSIONS_KEPT = 4  # of one function: several environments or branches may share a folder


def compiled(function: FunctionType, options: dict[str, Any], digest: str) -> Callable[..., Any]:
    import numba

    if numba.config.DISABLE_JIT:
        return function
    # numba watches only the function's own file, but it names its cache after the function.
    name = function.__name__.strip("<>")
    renamed = _renamed(function, f"{name}_{digest}")
    stem = f"{Path(function.__code__.co_filename).stem}.{name}_"
    try:
        dispatcher = numba.njit(renamed, cache=True, **options)
        folder = Path(dispatcher.stats.cache_path)
        for path in folder.glob(f"{stem}{digest}*.nb[ic]"):
            if not _is_whole(path):
                path.unlink(missing_ok=True)
    except (RuntimeError, OSError):  # no folder can be written
        return numba.njit(renamed, **options)
    delete_old_versions(folder, stem)

    def call(*arguments: Any, **keywords: Any) -> Any:
        try:
            return dispatcher(*arguments, **keywords)
        except OSError:  # it was compiled, and the disk had no room for it
            return dispatcher(*arguments, **keywords)

    return call


def delete_old_versions(folder: Path, stem: str) -> None:
    """Of the files named by `stem` and a digest, keep only those of the latest few digests."""
    versions = defaultdict(list)
    with suppress(OSError):  # another process is deleting them too
        for path in folder.iterdir():
            if match := re.match(rf"{re.escape(stem)}[0-9a-f]{{16}}(-\d+)?\.", path.name):
                versions[match[0]].append(path)
        by_age = sorted(versions.values(), key=lambda paths: -paths[0].stat().st_mtime)
        for paths in by_age[_VERSIONS_KEPT:]:
            for path in paths:
                path.unlink()


def _renamed(function: FunctionType, name: str) -> FunctionType:
    copy = FunctionType(
        function.__code__, function.__globals__, name, function.__defaults__, function.__closure__
    )
    copy.__qualname__ = name
    return copy


def _is_whole(path: Path) -> bool:
    """Whether it holds complete pickles: two in numba's index, and one in a data file."""
    try:
        with path.open("rb") as file:
            for _ in range(2 if path.suffix == ".nbi" else 1):
                list(pickletools.genops(file))
    except (OSError, ValueError, MemoryError):
        return False
    return True
