"""The table, the curves and the sheet of plans that compare strategies."""

from __future__ import annotations

import math
import textwrap
from base64 import b64encode
from collections.abc import Callable, Iterator, Sequence
from statistics import fmean
from typing import TypeVar
from xml.sax.saxutils import escape

import numpy as np

from framework.layout import Objective
from framework_bench._report import Rows, csv_table, new_plot, svg_plot
from framework_bench._strategy_runs import MOMENTS, StrategyRun, share_met

K = TypeVar("K")
_TIE = 1e-3
_CELL_WIDTH, _CELL_HEIGHT, _CAPTION = 560, 440, 28


def summary(runs: list[StrategyRun]) -> tuple[Sequence[str], Rows]:
    """Means are over the rounds in which every contender that ever has a plan has one."""
    able = {run.contender for run in runs if run.result}
    rounds = _grouped(runs, lambda run: (run.blueprint, run.seed))
    lowest = {key: min(map(_cost, entries)) for key, entries in rounds.items()}
    lost = {(run.blueprint, run.seed) for run in runs if run.contender in able and not run.result}
    rows = []
    for contender, own in _grouped(runs, lambda run: run.contender).items():
        valid = [run for run in own if run.result]
        fair = [run for run in valid if (run.blueprint, run.seed) not in lost]
        rows.append(
            (
                contender,
                f"{len(valid)}/{len(own)}",
                sum(_cost(run) <= lowest[run.blueprint, run.seed] + _TIE for run in valid),
                fmean(map(_cost, fair)) if fair else None,
                f"{fmean(map(_wishes, fair)):.0%}" if fair else None,
                fmean(run.seconds for run in own),
            )
        )
    return ("Strategy", "Valid", "Best", "Mean cost", "Wishes met", "Seconds"), rows


def files(runs: list[StrategyRun], judge: str, seconds: float) -> dict[str, bytes]:
    headings = ("blueprint", "seed", "strategy", "cost", "wishes met", "seconds", "failure")
    rows = [
        (run.blueprint, run.seed, run.contender)
        + ((_cost(run), _wishes(run)) if run.result else (None, None))
        + (run.seconds, run.failure)
        for run in runs
    ]
    return {
        "runs.csv": csv_table(headings, rows),
        "convergence.svg": _wishes_plot(runs, seconds),
        "cost.svg": _cost_plot(runs, judge, seconds),
        "plans.svg": _sheet([run for run in runs if run.seed == 0]),
    }


def _wishes_plot(runs: list[StrategyRun], seconds: float) -> bytes:
    axes = new_plot("Wishes met by the best valid plan so far", "Seconds", "Mean, %")
    for contender, own in _grouped(runs, lambda run: run.contender).items():
        curve = 100 * np.mean([run.wishes_curve for run in own], axis=0)
        axes.plot(MOMENTS * seconds, curve, ".-", label=_plain(contender))
    axes.set_xlim(left=0)
    return svg_plot(axes)


def _cost_plot(runs: list[StrategyRun], judge: str, seconds: float) -> bytes:
    axes = new_plot(_plain(f"The searches that minimise {judge!r}"), "Seconds", "Median best cost")
    for index, (contender, own) in enumerate(_grouped(runs, lambda run: run.contender).items()):
        if curves := [run.cost_curve for run in own if run.cost_curve]:
            curve = np.median(curves, axis=0)
            curve[curve > Objective.FAULT_PENALTY / 2] = np.nan
            axes.plot(MOMENTS * seconds, curve, ".-", color=f"C{index}", label=_plain(contender))
    axes.set_xlim(left=0)
    return svg_plot(axes)


def _sheet(runs: list[StrategyRun]) -> bytes:
    """A row for each blueprint, and a column for each contender."""
    rows = list(_grouped(runs, lambda run: run.blueprint).values())
    width, height = len(rows[0]) * _CELL_WIDTH, len(rows) * _CELL_HEIGHT
    cells = (
        f'<g transform="translate({column * _CELL_WIDTH} {row * _CELL_HEIGHT})">'
        f"{''.join(_cell(run))}</g>"
        for row, entries in enumerate(rows)
        for column, run in enumerate(entries)
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="14">'
        f'<rect width="{width}" height="{height}" fill="white"/>{"".join(cells)}</svg>\n'
    ).encode(errors="replace")


def _cell(run: StrategyRun) -> Iterator[str]:
    score = f"cost {_cost(run):.2f}, {_wishes(run):.0%} of wishes" if run.result else "no plan"
    caption = f"{run.contender} on {run.blueprint}: {score}"
    yield f'<text x="10" y="20" font-weight="bold">{escape(caption)}</text>'
    if run.result:
        drawing = b64encode(run.result.export(["svg"])["plan-1.svg"]).decode()
        size = f'width="{_CELL_WIDTH}" height="{_CELL_HEIGHT - _CAPTION}"'
        yield f'<image y="{_CAPTION}" {size} href="data:image/svg+xml;base64,{drawing}"/>'
    for number, line in enumerate(textwrap.wrap(run.failure, 70, max_lines=12)):
        yield f'<text x="10" y="{2 * _CAPTION + 20 * number}" fill="#666">{escape(line)}</text>'


def _cost(run: StrategyRun) -> float:
    return run.result.plans[0].cost if run.result else math.inf


def _wishes(run: StrategyRun) -> float:
    return share_met(run.result.plans[0].floors) if run.result else 0.0


def _plain(text: str) -> str:
    """Matplotlib would read dollars as mathematics, and hide a label that starts with _."""
    return text.replace("$", r"\$").removeprefix("_")


def _grouped(
    runs: list[StrategyRun], key: Callable[[StrategyRun], K]
) -> dict[K, list[StrategyRun]]:
    groups: dict[K, list[StrategyRun]] = {}
    for run in runs:
        groups.setdefault(key(run), []).append(run)
    return groups
