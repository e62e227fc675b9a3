"""The `dictionary` kernel."""

from __future__ import annotations

import attrs
import numpy as np

from framework import Context, option
from framework.lp import Basis, Device, DictionaryPricer, LinearProgram, LPKernel, Solution
from framework_dictionary._numpy import NumPyDevice
from framework_dictionary._pricers import Devex, Steepest


@attrs.frozen
class DictionarySimplex(LPKernel):
    """The simplex method on a dense dictionary, for problems with few zeros.

    The published form is `pricer: dantzig` with `depth: 1` and `scale: false`.
    """

    name = "dictionary"

    pricer: DictionaryPricer = option(Steepest(), "The rule that chooses each pivot.")
    device: Device = option(NumPyDevice(), "Where the dictionary is held and updated.")
    depth: int | None = option(
        None,
        "How many pivots are applied at once. Left out, it is tuned for the device.",
        minimum=1,
        maximum=64,
    )
    scale: bool = option(True, "Bring the rows and columns to like sizes first.")
    iteration_limit: int | None = option(
        None,
        "Stop after this many. Left out: 100,000, and 200 for each row and column.",
        minimum=0,
        maximum=10**9,
    )
    presolve: bool | None = option(
        None,
        "Work on smaller problems: without slack columns, the dual, or a working set. "
        "Left out: with the pricers steepest and devex.",
    )

    def solve(self, problem: LinearProgram, context: Context) -> Solution:
        return self.solve_from(problem, None, context)

    def solve_from(self, problem: LinearProgram, basis: Basis | None, context: Context) -> Solution:
        from framework_dictionary._blas import single_threaded_blas
        from framework_dictionary._run import KernelCall

        limit = self.iteration_limit
        if limit is None:
            limit = 100_000 + 200 * sum(problem.shape)
        run = KernelCall(self.pricer, self.device, self.depth, self.scale, limit, context)
        # Another's pricer may go by the variables' numbers, and the published form has no presolve.
        is_usual = type(self.pricer) in (Steepest, Devex)
        presolves = is_usual if self.presolve is None else self.presolve
        # Dividing by zero and by infinity is how the ratio test passes over an entry.
        with single_threaded_blas(), np.errstate(all="ignore"):
            solution = (run.presolved if presolves else run.as_given)(problem, basis)
        return attrs.evolve(solution, iterations=run.iterations)
