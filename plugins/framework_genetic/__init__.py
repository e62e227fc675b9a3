"""A random-key genetic algorithm, on PyGAD."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from framework import hookimpl

if TYPE_CHECKING:
    from framework.layout import Generator

FRAMEWORK_API = 1


@hookimpl
def register_generators() -> "Iterable[type[Generator]]":
    from framework_genetic._driver import Genetic

    return (Genetic,)
