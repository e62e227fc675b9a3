"""The doors and windows that a blueprint's aims, and a cost's, ask for."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, TypeVar

from framework import option
from framework.layout import Aim, Measure

M = TypeVar("M", bound=Measure)


def cost_option() -> Any:
    return option(None, "Its aims are heeded beside the blueprint's. Left out: the pipeline's.")


def wanted(aims: tuple[Aim, ...], kind: type[M]) -> Iterator[tuple[M, float]]:
    """Each measure of this kind, with what it costs to miss it, the dearest first."""
    found = [(m, aim.weight + aim.forfeit) for aim in aims for m in aim.measure.options]
    for measure, price in sorted(found, key=lambda pair: -pair[1]):
        if isinstance(measure, kind) and price:
            yield measure, price
