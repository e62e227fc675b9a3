"""Runs a layout job in a terminal, and says which wishes were met."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TypeVar

from framework import terminal
from framework._files import check_writable
from framework.layout import Layout, LayoutJob, Plan, Result, Wish, habits, longest_walk, wishes
from framework.layout._storeys import each_floor

T = TypeVar("T")
_HEADINGS = {
    "size": "sizes",
    "adjacent": "adjacencies",
    "apart": "kept apart",
    "daylight": "daylight",
    "stacked": "wet rooms stacked",
    "facing": "outlook",
    "door": "doors",
    "entrance": "front door",
    "together": "departments",
    "escape": "escape",
}
_MOST_LISTED = 12


def run_layout_job(job: LayoutJob, out: Path) -> None:
    check_writable(out)
    with terminal() as context:
        result = job.run(context)
    written = result.save(out, job.outputs)
    print("\n".join(_summary(result)))
    print(f"\nWrote {', '.join(path.name for path in written)} to {out}")


def _summary(result: Result) -> Iterator[str]:
    count = len(result.plans)
    stopped = ", the best so far when the search was stopped" if result.interrupted else ""
    name = result.blueprint.name or "Blueprint"
    yield f"{name}: {count} plan{'s' * (count > 1)} from seed {result.seed}{stopped}"
    for number, plan in enumerate(result.plans, 1):
        walk = f"{max(each_floor(plan.floors, longest_walk)):.1f} {result.blueprint.units}"
        yield f"\nPlan {number}: cost {plan.cost:.3f}, longest walk to an exit {walk}"
        yield from (f"  {line}" for line in _wish_lines(plan))


def _wish_lines(plan: Plan) -> Iterator[str]:
    wished, usual = _by_floor(plan, wishes), _by_floor(plan, habits)
    notes = _by_floor(plan, lambda floor: floor.notes)
    yield f"Wishes met: {_tallies([wish for _, wish in wished]) or 'there were none'}"
    if usual:
        yield f"Habits kept: {_tallies([habit for _, habit in usual])}"
    remarks = [f"Not met: {prefix}{wish.text}" for prefix, wish in wished if not wish.met]
    remarks += [f"Habit missed: {prefix}{habit.text}" for prefix, habit in usual if not habit.met]
    remarks += [f"Note: {prefix}{note}" for prefix, note in notes]
    yield from remarks[:_MOST_LISTED]
    if len(remarks) > _MOST_LISTED:
        yield f"and {len(remarks) - _MOST_LISTED} more in result.json"


def _by_floor(plan: Plan, listing: Callable[[Layout], Sequence[T]]) -> list[tuple[str, T]]:
    """Each floor's items, with the words that say which floor it is."""
    names = [f"{floor.blueprint.name}: " * (len(plan.floors) > 1) for floor in plan.floors]
    listed = zip(names, each_floor(plan.floors, listing), strict=True)
    return [(name, item) for name, items in listed for item in items]


def _tallies(verdicts: list[Wish]) -> str:
    by_kind = {
        heading: [v.met for v in verdicts if v.kind == k] for k, heading in _HEADINGS.items()
    }
    return ", ".join(f"{heading} {sum(met)}/{len(met)}" for heading, met in by_kind.items() if met)
