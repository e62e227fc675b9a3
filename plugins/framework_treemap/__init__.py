"""Squarified and rectified treemaps, the published cost, and Evolutionary Treemap."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from framework import hookimpl

if TYPE_CHECKING:
    from framework.layout import Cost, Generator, Strategy

FRAMEWORK_API = 1


@hookimpl
def register_strategies() -> "Iterable[type[Strategy]]":
    from framework_treemap._strategy import EvolutionaryTreemap

    return (EvolutionaryTreemap,)


@hookimpl
def register_generators() -> "Iterable[type[Generator]]":
    from framework_treemap._generators import RectifiedTreemap, SquarifiedTreemap

    return SquarifiedTreemap, RectifiedTreemap


@hookimpl
def register_costs() -> "Iterable[type[Cost]]":
    from framework_treemap._cost import PublishedCost

    return (PublishedCost,)
