"""Runs each contender on each blueprint, one at a time so that all get the whole machine."""

from __future__ import annotations

import math
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import NamedTuple

import attrs
import numpy as np

from framework import (
    Context,
    Document,
    FrameworkError,
    InputError,
    Progress,
    Registry,
    structure,
    suggestion,
)
from framework.layout import (
    Blueprint,
    Cost,
    GenerationStrategy,
    Generator,
    Layout,
    LayoutJob,
    Plan,
    Reader,
    Result,
    Strategy,
    faults,
    read_blueprint,
    wishes,
)

MOMENTS = np.linspace(0, 1, 21)[1:]
"""The shares of the time limit at which the curves are sampled."""

_CONFIGS = (".yaml", ".yml", ".json")
_WARM_UP_SECONDS = 0.01
_WARNINGS = 3


class StrategyRun(NamedTuple):
    contender: str
    blueprint: str
    seed: int
    seconds: float
    result: Result | None
    failure: str
    wishes_curve: list[float]
    """At each of the `MOMENTS`, the share of wishes met by the best valid layout so far."""
    cost_curve: list[float] | None
    """None where the search minimises another cost than the judge's."""


def contenders_from(names: Sequence[str]) -> dict[str, GenerationStrategy]:
    installed = Registry.installed().components(Strategy)
    names = list(dict.fromkeys(names)) or [cls.name for cls in installed if not cls.unavailable()]
    stems = [Path(name).stem if name.lower().endswith(_CONFIGS) else name for name in names]
    labels = stems if len(set(stems)) == len(stems) else names
    return dict(zip(labels, map(_pipeline, names), strict=True))


def _pipeline(name: str) -> GenerationStrategy:
    if name.lower().endswith(_CONFIGS):
        return _configured(Path(name))
    strategies, generators = (
        [cls.name for cls in Registry.installed().components(interface)]
        for interface in (Strategy, Generator)
    )
    if name in strategies:
        return Strategy.named(name).pipeline()
    if name in generators:
        return GenerationStrategy(generators=(Generator.named(name),))
    hint = suggestion(name, [*strategies, *generators])
    raise InputError(f"{name!r} is no strategy, generator or YAML config{hint}")


def _configured(path: Path) -> GenerationStrategy:
    """A config's pipeline. It need name no blueprint, and one that it names is not read."""
    document = Document.load(path)
    with document.locating():
        data = document.data
        job = {**data, "blueprint": "unused"} if isinstance(data, Mapping) else data
        return structure(job, LayoutJob, folder=path.parent).pipeline()


def blueprints_in(folder: Path, context: Context) -> dict[str, Blueprint]:
    """The blueprints by file name. Other files are passed over, with a warning."""
    if not folder.is_dir():
        return {folder.name: read_blueprint(folder, context=context)}
    readers = Registry.installed().components(Reader)
    suffixes = {*_CONFIGS, *(suffix for reader in readers for suffix in reader.suffixes)}
    found, refusals = {}, []
    for path in sorted(folder.glob("[!.]*")):
        if path.suffix.lower() in suffixes:
            try:
                found[path.name] = read_blueprint(path, context=context)
            except InputError as error:
                refusals.append(str(error))
    if not found:
        raise InputError(
            "\n".join(["holds no blueprint", *refusals[:_WARNINGS]]), place=str(folder)
        )
    for refusal in refusals[:_WARNINGS]:
        context.warn(f"passed over {refusal}")
    if len(refusals) > _WARNINGS:
        context.warn(f"passed over {len(refusals) - _WARNINGS} more files that are no blueprints")
    return found


def contest(
    contenders: Mapping[str, GenerationStrategy],
    blueprints: Mapping[str, Blueprint],
    judge: Cost,
    seconds: float,
    seeds: int,
    context: Context,
) -> list[StrategyRun]:
    """All the runs. After a cancellation, those of the rounds that every contender finished."""
    context.report("Warming up, which compiles code the first time")
    for pipeline in contenders.values():
        _attempt(pipeline, next(iter(blueprints.values())), _WARM_UP_SECONDS, 0, context)
    rounds, runs = list(product(blueprints, range(seeds))), list[StrategyRun]()
    for number, (name, seed) in enumerate(rounds):
        finished = []
        for label, pipeline in contenders.items():
            context.report(f"{name}: {label}", number / len(rounds))
            attempt = _attempt(pipeline, blueprints[name], seconds, seed, context)
            if context.cancelled:
                return runs
            if attempt.result:
                attempt.result = _judged(attempt.result, judge)
            finished.append(attempt.run(label, name, seed, _minimises(pipeline, judge)))
        runs += finished
    return runs


def _judged(result: Result, judge: Cost) -> Result:
    """The searches go by their own cost, and the plan that each ends with gets the judge's."""
    (plan,), terms = result.plans, Counter[str]()
    for floor in result.to_working(plan).floors:
        terms.update(judge.terms(floor))
    return attrs.evolve(result, plans=(Plan(plan.floors, dict(terms)),))


def _minimises(pipeline: GenerationStrategy, cost: Cost) -> bool:
    """Whether the generators name only `cost` in their options, or else the pipeline does."""
    options = (attrs.astuple(generator, recurse=False) for generator in pipeline.generators)
    named = [value for values in options for value in values if isinstance(value, Cost)]
    return all(other == cost for other in named or [pipeline.cost])


@attrs.define
class _Attempt:
    limit: float
    reports: list[tuple[float, Progress]] = attrs.field(factory=list)
    seconds: float = 0.0
    result: Result | None = None
    failure: str = ""

    def run(self, contender: str, blueprint: str, seed: int, has_costs: bool) -> StrategyRun:
        # As in a result's own history, the curves follow the search for the ground floor.
        ground = self.reports[: len(self.result.history)] if self.result else []
        leaders = list(self._leaders(ground))
        by_report = {id(report): _wishes_in(report) for report in _distinct(leaders)}
        met = [by_report.get(id(report), 0.0) for report in leaders]
        if self.result:
            final = share_met(self.result.plans[0].floors[:1])
            is_over = min(self.seconds, self.limit) <= MOMENTS * self.limit
            met = np.where(is_over, final, met).tolist()
        costs = [math.inf if report is None else report.best or 0.0 for report in leaders]
        cost_curve = costs if has_costs else None
        return StrategyRun(
            contender, blueprint, seed, self.seconds, self.result, self.failure, met, cost_curve
        )

    def _leaders(self, reports: list[tuple[float, Progress]]) -> Iterator[Progress | None]:
        for moment in [*MOMENTS[:-1] * self.limit, math.inf]:
            so_far = (report for at, report in reports if at <= moment)
            yield min(so_far, key=lambda report: report.best or 0.0, default=None)


def _attempt(
    pipeline: GenerationStrategy, blueprint: Blueprint, limit: float, seed: int, context: Context
) -> _Attempt:
    attempt, started = _Attempt(limit), time.perf_counter()

    def listen(progress: Progress) -> None:
        if progress.best is not None:
            attempt.reports.append((time.perf_counter() - started, progress))

    own = context.child(seed=seed, time_limit=limit, listener=listen)
    try:
        attempt.result = pipeline.run(blueprint, own, count=1)
    except FrameworkError as error:
        attempt.failure = " ".join(str(error).split())
    attempt.seconds = time.perf_counter() - started
    return attempt


def _distinct(reports: Iterable[Progress | None]) -> Iterable[Progress]:
    return {id(report): report for report in reports if report}.values()


def _wishes_in(report: Progress) -> float:
    layout = report.preview() if report.preview else None
    return share_met([layout]) if layout and not faults(layout, doors=False) else 0.0


def share_met(floors: Iterable[Layout]) -> float:
    met = [wish.met for floor in floors for wish in wishes(floor)]
    return sum(met) / len(met) if met else 1.0
