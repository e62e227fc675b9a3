"""From a kernel's claim to a verified answer, with further attempts where the claim fails."""

from __future__ import annotations

from functools import partial
from typing import get_args

import attrs
import numpy as np

from framework._context import Context
from framework._declaration import label
from framework._errors import InputError, PluginError
from framework._isolation import blaming
from framework.lp._basis import Basis
from framework.lp._certificates import by_inspection, prove_conflict, prove_no_optimum
from framework.lp._interfaces import LPKernel
from framework.lp._problem import LinearProgram
from framework.lp._scaling import Scaling
from framework.lp._solution import Solution, Status
from framework.lp._verify import verify

_MAGNIFICATIONS = (1.0, 2.0**12, 2.0**24)


def verified_solution(
    problem: LinearProgram, kernel: LPKernel, context: Context, basis: Basis | None = None
) -> Solution:
    """An answer that has passed verification, or else why the first attempt gave none."""
    first = _attempt(problem, kernel, context, basis)
    if first.status != "failed" or first.kernel:  # one that `solve` named has had its attempts
        return first
    if basis is not None:
        afresh = verified_solution(problem, kernel, context)
        return attrs.evolve(afresh, iterations=first.iterations + afresh.iterations)
    balanced, iterations = Scaling.balancing(problem), first.iterations
    for scaling in map(balanced.magnified, _MAGNIFICATIONS):
        try:
            with np.errstate(over="ignore"):
                copy = scaling.apply(problem)
        except InputError:  # a number has left the range of floating point
            break
        solution = _attempt(copy, kernel, context)
        iterations += solution.iterations
        if solution.is_answer:
            solution = verify(problem, scaling.undo(solution))
        if solution.status != "failed":
            return attrs.evolve(solution, iterations=iterations)
    return attrs.evolve(first, iterations=iterations)


def _attempt(
    problem: LinearProgram, kernel: LPKernel, context: Context, basis: Basis | None = None
) -> Solution:
    claim_on = partial(_claim, kernel, context)
    claim = by_inspection(problem) or claim_on(problem, basis)
    with blaming(kernel):
        solution = verify(problem, claim)
    if solution.is_answer or claim.status not in ("infeasible", "unbounded"):
        return solution
    conflict = prove_conflict(problem, claim_on) if claim.status == "infeasible" else None
    proof = conflict or prove_no_optimum(problem, claim_on)
    if proof.status == "failed":
        return solution
    iterations = claim.iterations + proof.iterations
    return attrs.evolve(
        proof, iterations=iterations, kernel=claim.kernel, options=claim.options, basis=claim.basis
    )


def _claim(
    kernel: LPKernel, context: Context, problem: LinearProgram, basis: Basis | None = None
) -> Solution:
    if context.should_stop:
        return Solution.stopped(context)
    with blaming(kernel):
        if basis is None:
            claim = kernel.solve(problem, context)
        else:
            claim = kernel.solve_from(problem, basis, context)
    if not isinstance(claim, Solution) or claim.status not in get_args(Status):
        raise PluginError(f"{label(kernel)} returned {claim!r}, not a valid Solution")
    return claim
