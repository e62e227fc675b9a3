"""`scipy.sparse`, imported when it is first used: that takes longer than all of a small solve."""

import sys
from importlib import import_module
from typing import Any


def issparse(matrix: object) -> bool:
    return "scipy.sparse" in sys.modules and import_module("scipy.sparse").issparse(matrix)


def __getattr__(name: str) -> Any:
    if name.startswith("__"):  # asked by tools that inspect every module
        raise AttributeError(name)
    return getattr(import_module("scipy.sparse"), name)
