"""The formats. Each imports its renderer when it is used, since some are slow to load."""

from __future__ import annotations

from collections.abc import Callable

import attrs

from framework.layout import Exporter, Result
from framework_drawings._convergence import convergence_sheet
from framework_drawings._drawing import Drawing
from framework_drawings._sheet import whole_sheet
from framework_drawings._svg import svg


def _each_plan(result: Result, suffix: str, render: Callable[[Drawing], bytes]) -> dict[str, bytes]:
    numbers = range(1, len(result.plans) + 1)
    return {f"plan-{number}.{suffix}": render(Drawing(result, number)) for number in numbers}


@attrs.frozen
class Svg(Exporter):
    """A dimensioned drawing of each plan, with all its storeys on one sheet."""

    name = "svg"

    def export(self, result: Result) -> dict[str, bytes]:
        return _each_plan(result, "svg", lambda drawing: svg(whole_sheet(drawing)).encode())


@attrs.frozen
class Convergence(Exporter):
    """A plot of how the cost fell during the search."""

    name = "convergence"

    def export(self, result: Result) -> dict[str, bytes]:
        return {"convergence.svg": svg(convergence_sheet(result.history)).encode()}


EXPORTERS = (Svg, Convergence)
