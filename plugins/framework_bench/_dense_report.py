"""The tables and plots of `framework bench dense`."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from framework import FrameworkError
from framework.lp import Solution
from framework_bench._dense_runs import (
    BASELINE,
    HIGHS_METHODS,
    SPARSE_SOLVERS,
    Comparison,
    Rates,
    Solves,
)
from framework_bench._report import csv_table, new_plot, print_table, save, svg_plot

_SOLVE_HEADINGS = (
    *("problem", "solver", "seconds", "iterations", "objective"),
    *("speed-up over published", "over the faster of SoPlex and HiGHS"),
)
_RATE_HEADINGS = (
    *("size", "form", "ms an iteration", "speed-up", "effective GB/s", "of a host copy"),
    *("iterations a joule (estimate)", "of a matrix product"),
)
_NOTES = """
Effective GB/s counts one read and one write of the dictionary an iteration. The published form
does move that much; delayed updates move less, and so can pass the speed of a copy.
Of a matrix product: two operations for each entry an iteration, over the rate of BLAS.
Iterations a joule are an estimate from the rated power given with --watts, not a measurement."""

Lines = Mapping[str, Mapping[int, float]]


def report(
    solves: list[Solves], rates: list[Rates], power: Mapping[str, float], threads: int, out: Path
) -> None:
    files = {}
    if solves:
        rows = [row for each in solves for row in _solve_rows(each)]
        print(f"Whole solves on {threads} threads, verified. '>' is a bound from the time limit.\n")
        print_table(_SOLVE_HEADINGS, map(_with_objective_in_full, rows))
        print()
        files["dense-solves.csv"] = csv_table(_SOLVE_HEADINGS, rows)
        files |= dict(_solve_plots(solves))
    rows = [row for each in rates for row in _rate_rows(each, power)]
    print(f"One iteration on {threads} threads, on family B.\n")
    print_table(_RATE_HEADINGS, rows)
    print(_NOTES)
    files["dense-iterations.csv"] = csv_table(_RATE_HEADINGS, rows)
    save(out, files | dict(_rate_plots(rates, power)))
    for family, size, solutions in solves:
        _require_agreement(f"family {family} at {size:,}", solutions)


def report_applications(comparisons: list[Comparison], threads: int, out: Path) -> None:
    solvers = comparisons[0].solutions
    headings = ("problem", "shape", *solvers, "speed-up of auto over the faster HiGHS")
    rows = [
        [
            family,
            f"{rows:,} × {columns:,}",
            *map(_seconds, solutions.values()),
            _speed_up(solutions["auto"], _fastest(solutions, HIGHS_METHODS)),
        ]
        for family, (rows, columns), solutions in comparisons
    ]
    print(f"Seconds to solve on {threads} threads, verified. '>' is a bound from the time limit.\n")
    print_table(headings, rows)
    print()
    save(out, {"dense-applications.csv": csv_table(headings, rows)})
    for family, _, solutions in comparisons:
        _require_agreement(family, solutions)


def _solve_rows(solves: Solves) -> Iterator[list[object]]:
    family, size, solutions = solves
    rival = _fastest(solutions, SPARSE_SOLVERS)
    for label, solution in solutions.items():
        yield [
            f"{family} {size:,}",
            label,
            _seconds(solution),
            solution.iterations,
            solution.objective,
            _speed_up(solution, solutions[BASELINE]),
            _speed_up(solution, rival),
        ]


def _with_objective_in_full(row: list[object]) -> list[object]:
    return [
        f"{cell:.9g}" if heading == "objective" and cell is not None else cell
        for heading, cell in zip(_SOLVE_HEADINGS, row, strict=True)
    ]


def _fastest(solutions: Mapping[str, Solution], labels: Iterable[str]) -> Solution | None:
    timed = (solutions[label] for label in labels if _is_timed(solutions[label]))
    return min(timed, key=lambda solution: solution.seconds, default=None)


def _seconds(solution: Solution) -> float | str:
    if solution.is_answer:
        return solution.seconds
    return f"> {solution.seconds:.3g}" if _is_timed(solution) else solution.status


def _is_timed(solution: Solution) -> bool:
    return solution.is_answer or solution.status == "time_limit"


def _speed_up(solution: Solution, other: Solution | None) -> float | str | None:
    if other is None or not (solution.is_answer and _is_timed(other)):
        return None
    ratio = other.seconds / solution.seconds
    return ratio if other.is_answer else f"> {ratio:.3g}"


def _require_agreement(problem: str, solutions: Mapping[str, Solution]) -> None:
    optima = [s.objective for s in solutions.values() if s.objective is not None]
    if optima and not math.isclose(min(optima), max(optima), rel_tol=1e-6):
        raise FrameworkError(f"the solvers disagree on {problem}")


def _rate_rows(rates: Rates, power: Mapping[str, float]) -> Iterator[list[object]]:
    baseline = next(iter(rates.seconds.values()))
    for contender, seconds in rates.seconds.items():
        watts = power.get(contender.device)
        yield [
            rates.size,
            contender.label,
            1000 * seconds,
            baseline / seconds,
            _bandwidth(rates.size, seconds),
            rates.copy_seconds / seconds,
            None if watts is None else 1 / (seconds * watts),
            2 * rates.size**2 / seconds / rates.product_rate,
        ]


def _bandwidth(size: int, seconds: float) -> float:
    return 2 * 8 * size**2 / seconds / 1e9


def _solve_plots(solves: list[Solves]) -> Iterator[tuple[str, bytes]]:
    for family in dict.fromkeys(each.family for each in solves):
        lines: dict[str, dict[int, float]] = defaultdict(dict)
        for _, size, solutions in (each for each in solves if each.family == family):
            for label, solution in solutions.items():
                if solution.is_answer:
                    lines[label][size] = solution.seconds
        title = f"Time to solve family {family}, where within the limit"
        yield f"dense-time-{family.lower()}.svg", _plot(title, "seconds", lines)


def _rate_plots(rates: list[Rates], power: Mapping[str, float]) -> Iterator[tuple[str, bytes]]:
    speed_up: dict[str, dict[int, float]] = defaultdict(dict)
    bandwidth: dict[str, dict[int, float]] = defaultdict(dict)
    energy: dict[str, dict[int, float]] = defaultdict(dict)
    for size, timings, *_ in rates:
        for (label, _, device, _), seconds in timings.items():
            speed_up[label][size] = next(iter(timings.values())) / seconds
            bandwidth[label][size] = _bandwidth(size, seconds)
            if device in power:
                energy[label][size] = 1 / (seconds * power[device])
    bandwidth["host copy"] = {size: _bandwidth(size, seconds) for size, _, seconds, _ in rates}
    title = "An iteration against the sequential published form's"
    yield "dense-speed-up.svg", _plot(title, "speed-up", speed_up)
    yield "dense-bandwidth.svg", _plot("Effective bandwidth", "GB/s", bandwidth)
    if energy:
        title = "Iterations a joule: an estimate from rated power"
        yield "dense-energy.svg", _plot(title, "iterations a joule", energy)


def _plot(title: str, y_label: str, lines: Lines) -> bytes:
    axes = new_plot(title, "rows and columns", y_label)
    for label, points in lines.items():
        axes.loglog(list(points), list(points.values()), "o-", markersize=4, label=label)
    sizes = sorted({size for points in lines.values() for size in points})
    axes.set_xticks(sizes, [f"{size:,}" for size in sizes])
    axes.set_xticks([], minor=True)
    return svg_plot(axes)
