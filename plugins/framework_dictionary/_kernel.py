"""The `dictionary` kernel."""

from __future__ import annotations

from contextlib import closing

import attrs
import numpy as np

from framework import Context, InputError, option
from framework.lp import Device, DictionaryPricer, LinearProgram, LPKernel, Solution
from framework_dictionary._numpy import NumPyDevice
from framework_dictionary._pricers import Devex, Steepest
from framework_dictionary._scaling import ScaledProblem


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
        "Drop slack columns, and solve the dual where that is smaller. "
        "Left out: with the pricers steepest and devex.",
    )

    def solve(self, problem: LinearProgram, context: Context) -> Solution:
        from framework_dictionary._blas import single_threaded_blas
        from framework_dictionary._presolve import Reduction

        limit = self.iteration_limit
        if limit is None:
            limit = 100_000 + 200 * sum(problem.shape)
        # Dividing by zero and by infinity is how the ratio test passes over an entry.
        with single_threaded_blas(), np.errstate(all="ignore"):
            reduction = Reduction(problem) if self._presolves() else None
            if not (reduction and reduction.steps):
                return self._solve(problem, limit, context)
            first = reduction.restore(self._solve(reduction.problem, limit, context))
            if first.status != "failed":
                return first
            second = self._solve(problem, limit - first.iterations, context)
            return attrs.evolve(second, iterations=first.iterations + second.iterations)

    def _presolves(self) -> bool:
        # Another's pricer may go by the variables' numbers, and the published form has no presolve.
        return type(self.pricer) in (Steepest, Devex) if self.presolve is None else self.presolve

    def _solve(self, problem: LinearProgram, limit: int, context: Context) -> Solution:
        from framework_dictionary._simplex import Simplex, tolerances_of
        from framework_dictionary._tuning import settings_for

        rows, columns = problem.shape
        finisher = [] if self.device.hardware().double_precision else [NumPyDevice()]
        for device in (self.device, *finisher):
            _refuse_too_large(device, rows, columns)

        simplex = Simplex(ScaledProblem(problem, scale=self.scale), self.pricer, context)
        for untuned in (self.device, *finisher):
            device, depth = settings_for(untuned, self.depth, rows * columns, context)
            # Single precision may never settle, and must leave the host some iterations.
            share = limit if device.hardware().double_precision else limit // 2
            with closing(device.allocate(rows, columns, depth, context)) as dictionary:
                solution = simplex.solve(dictionary, depth, share, tolerances_of(device))
        return solution


def _refuse_too_large(device: Device, rows: int, columns: int) -> None:
    hardware = device.hardware()
    needed = rows * columns * (8 if hardware.double_precision else 4)
    if needed > hardware.memory:
        raise InputError(
            f"a dictionary of {rows:,} by {columns:,} takes {needed / 2**20:,.0f} MiB, and the "
            f"device {device.name!r} ({hardware.name}) has room for {hardware.memory / 2**20:,.0f}"
            " MiB; use another device, or a sparse kernel"
        )
