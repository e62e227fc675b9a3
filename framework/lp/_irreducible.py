"""Why a problem is infeasible: a set of its bounds that conflict, of which none can be spared.

The proof has two parts: a verified ray for the set, and for each member a point that meets all the
others. The set starts as the bounds that a ray uses. If a member cannot be given its point, the
others conflict without it, and their ray gives a smaller set.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Literal

import attrs
import numpy as np

from framework._context import Context
from framework._errors import FrameworkError
from framework.lp._problem import LinearProgram, Vector, bounds_of, names_of
from framework.lp._solution import Solution
from framework.lp._solve import answer_for, require_time, solve
from framework.lp._subsystem import Subsystem, part_of

Side = Literal["lower", "upper", "both"]


@attrs.frozen(eq=False)
class Conflict:
    """Rows and bounds that cannot hold together, and can once any one of them is dropped."""

    rows: Mapping[str, Side]
    """By name, which of the row's bounds takes part. Both do only where they cross."""
    bounds: Mapping[str, Side]
    """The same for columns."""
    problem: LinearProgram
    """The conflict alone: these rows and their columns, with no other bounds and no costs."""


def conflict(
    problem: LinearProgram, solution: Solution | None = None, context: Context | None = None
) -> Conflict:
    """One irreducible conflict. `solution` must prove infeasibility. Left out, one is found."""
    own = context or Context()
    proof = answer_for(problem, solution, "infeasible", own)
    rows, columns = names_of(problem)
    named = attrs.evolve(problem, row_names=rows, column_names=columns)
    part = _crossing(named) or _irreducible(named, proof, own)
    return Conflict(
        _sides(part.row_names, part.row_lower, part.row_upper),
        _sides(part.column_names, part.lower, part.upper),
        part,
    )


def _sides(names: tuple[str, ...], lower: Vector, upper: Vector) -> dict[str, Side]:
    return {
        name: "both" if has_lower and has_upper else "lower" if has_lower else "upper"
        for name, has_lower, has_upper in zip(names, *np.isfinite([lower, upper]), strict=True)
        if has_lower or has_upper
    }


def _crossing(problem: LinearProgram) -> LinearProgram | None:
    """A lower bound above its upper one. In an empty row, one of the two is enough."""
    lower, upper = bounds_of(problem)
    for index in np.flatnonzero(lower > upper)[:1]:
        is_it = np.arange(lower.size) == index
        both = part_of(problem, is_it, is_it)
        return both if both.c.size else part_of(problem, is_it & (lower > 0), is_it & (lower <= 0))
    return None


def _irreducible(problem: LinearProgram, proof: Solution, context: Context) -> LinearProgram:
    system = _proved(problem, proof)
    while smaller := _smaller(system, context):
        system = smaller
    return system.problem


def _smaller(system: Subsystem, context: Context) -> Subsystem | None:
    """A smaller conflict, or None once every member is shown to be needed."""
    doubtful = system.doubtful_members(context)
    extreme = system.extreme(context) if doubtful.size else None
    if extreme and extreme.members.size < system.members.size:
        return extreme
    trial = None
    for member in doubtful:
        rest = system.without(member)
        trial = solve(rest, start=trial, context=context)
        require_time(context)
        if trial.status != "optimal":
            return _proved(rest, trial)
    return None


def _proved(problem: LinearProgram, proof: Solution) -> Subsystem:
    if proof.ray is None or (system := Subsystem.used_by(problem, proof.ray)) is None:
        raise FrameworkError("no conflict could be verified, since rounding errors decide it")
    return system
