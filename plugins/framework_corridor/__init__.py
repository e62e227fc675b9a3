"""Corridors along the walls between rooms, and the subtraction of fixed structures."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from framework import hookimpl

if TYPE_CHECKING:
    from framework.layout import Optimizer

FRAMEWORK_API = 1


@hookimpl
def register_optimizers() -> "Iterable[type[Optimizer]]":
    from framework_corridor._search import CorridorSearch
    from framework_corridor._spanning_tree import SpanningTreeCorridor
    from framework_corridor._subtraction import SubtractFixed

    return SpanningTreeCorridor, CorridorSearch, SubtractFixed
