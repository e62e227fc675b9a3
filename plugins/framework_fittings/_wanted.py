"""The doors and windows that a blueprint's aims, and a cost's, ask for."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, TypeVar

from framework import option
from framework.layout import Aim, Layout, Measure, prices

M = TypeVar("M", bound=Measure)


def cost_option() -> Any:
    return option(None, "Its aims are heeded beside the blueprint's. Left out: the pipeline's.")


def wanted(aims: tuple[Aim, ...], kind: type[M], layout: Layout) -> Iterator[tuple[M, float]]:
    """Each measure of this kind, with what it costs to miss it, the costliest first.

    One of several options is wanted only where none before it can be had.
    """
    for aim in sorted(aims, key=lambda aim: -aim.weight - aim.forfeit):
        options = aim.measure.options
        for index, measure in enumerate(options):
            if isinstance(measure, kind) and (price := aim.weight + aim.forfeit):
                earlier = [Aim(option) for option in options[:index]]
                if all(prices([option], layout)["aims"] for option in earlier):
                    yield measure, price
