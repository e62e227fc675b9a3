"""A smaller form of a problem, and the way back from it."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

import attrs
import numpy as np

from framework import InputError
from framework.lp import Basis, LinearProgram, Solution, verify
from framework_dictionary._duality import Dual
from framework_dictionary._singletons import WithoutSlacks


def solve_reduced(
    given: LinearProgram,
    start: Basis | None,
    solve: Callable[[LinearProgram, Basis | None], Solution],
) -> Solution | None:
    """A verified answer, the reason for stopping, or None if the reduction is no help."""
    problem, steps = given, []
    with suppress(InputError):  # a number of the smaller problem has overflowed
        for reduce in (WithoutSlacks.of, Dual.of):
            if step := reduce(problem):
                problem, start = step.problem, start and step.basis_for(start)
                steps.append(step)
    if not steps:
        return None
    claim = (
        Solution("infeasible") if (problem.lower > problem.upper).any() else solve(problem, start)
    )
    for step in reversed(steps):
        claim = step.restore(claim)
    if claim.status == "unbounded" and claim.x is None and given.c.any():
        point = solve_reduced(attrs.evolve(given, c=np.zeros_like(given.c)), None, solve)
        if point is None or point.status != "optimal":
            return point
        claim = attrs.evolve(claim, x=point.x)
    solution = verify(given, claim)
    return None if solution.status == "failed" else solution
