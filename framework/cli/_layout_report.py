"""Runs a layout job in a terminal, and says which wishes were met."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count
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
_MAX_LISTED = 12


def run_layout_job(job: LayoutJob, out: Path) -> None:
    check_writable(out)
    folder = out.absolute()  # a plugin may change the working directory
    with terminal() as context:
        result = job.run(context)
    written = result.save(folder, job.outputs)
    print("\n".join(_summary(result)))
    print(f"\nWrote {', '.join(path.name for path in written)} to {out}")


def _summary(result: Result) -> Iterator[str]:
    plans = len(result.plans)
    stopped = ", the best so far when the search was stopped" if result.interrupted else ""
    name = result.blueprint.name or "Blueprint"
    yield f"{name}: {plans} plan{'s' * (plans > 1)} from seed {result.seed}{stopped}"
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
    remarks = [
        *_remarks("Not met", plan, [(n, wish.text) for n, wish in wished if not wish.met]),
        *_remarks("Habit missed", plan, [(n, habit.text) for n, habit in usual if not habit.met]),
        *_remarks("Note", plan, notes),
    ]
    yield from remarks[:_MAX_LISTED]
    if len(remarks) > _MAX_LISTED:
        yield f"and {len(remarks) - _MAX_LISTED} more in result.json"


def _by_floor(plan: Plan, listing: Callable[[Layout], Sequence[T]]) -> list[tuple[int, T]]:
    """Each floor's items, with its number."""
    return [(n, item) for n, items in enumerate(each_floor(plan.floors, listing)) for item in items]


def _remarks(label: str, plan: Plan, texts: list[tuple[int, str]]) -> Iterator[str]:
    """What holds for a run of floors is said once."""
    names, listed = [floor.blueprint.name for floor in plan.floors], set(texts)
    for first, text in (pair for pair in texts if (pair[0] - 1, pair[1]) not in listed):
        last = next(n for n in count(first) if (n + 1, text) not in listed)
        floors = names[first] + f" to {names[last]}" * (last > first)
        yield f"{label}: {floors}: {text}" if names[1:] else f"{label}: {text}"


def _tallies(verdicts: list[Wish]) -> str:
    by_kind = {
        heading: [v.met for v in verdicts if v.kind == k] for k, heading in _HEADINGS.items()
    }
    return ", ".join(f"{heading} {sum(met)}/{len(met)}" for heading, met in by_kind.items() if met)
