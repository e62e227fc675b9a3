"""One call of the kernel: the forms of the problem that it solves, and on which devices."""

from __future__ import annotations

from contextlib import closing

import attrs
import numpy as np

from framework import Context, InputError, PluginError
from framework.lp import Basis, Device, DictionaryPricer, LinearProgram, Solution
from framework_dictionary._numpy import NumPyDevice
from framework_dictionary._presolve import solve_reduced
from framework_dictionary._scaling import ScaledProblem
from framework_dictionary._sifting import sift
from framework_dictionary._simplex import Simplex, tolerances_of
from framework_dictionary._state import SimplexState
from framework_dictionary._tuning import settings_for


@attrs.define
class KernelCall:
    pricer: DictionaryPricer
    device: Device
    depth: int | None
    scale: bool
    limit: int
    context: Context
    iterations: int = 0
    """The iterations spent on all forms of the problem, which `limit` bounds."""

    def as_given(self, problem: LinearProgram, start: Basis | None) -> Solution:
        return self._solve(self._first_state(problem, start))

    def presolved(self, problem: LinearProgram, start: Basis | None) -> Solution:
        return solve_reduced(problem, start, self._sifted) or self._sifted(problem, start)

    def _sifted(self, problem: LinearProgram, start: Basis | None) -> Solution:
        return sift(self._first_state(problem, start), self._solve, self.context)

    def _first_state(self, problem: LinearProgram, start: Basis | None) -> SimplexState:
        for device in self._devices():
            _refuse_too_large(device, *problem.shape)
        scaled = ScaledProblem(problem, scale=self.scale)
        state = SimplexState(scaled, self.context.rng, sketched=self.pricer.steepest_edge)
        if start:
            state.move_to(np.append(start.columns, start.rows))
        return state

    def _solve(self, state: SimplexState) -> Solution:
        rows, columns, context = state.problem.rows, state.problem.columns, self.context
        simplex = Simplex(state, self.pricer, context, self.iterations)
        halfway = (self.iterations + self.limit) // 2
        for untuned in self._devices():
            device, depth = settings_for(untuned, self.depth, rows * columns, context)
            # Single precision may never settle, and must leave the host some iterations.
            limit = self.limit if device.hardware().double_precision else halfway
            dictionary = device.allocate(rows, columns, depth, context)
            if not hasattr(dictionary, "pivot"):
                raise PluginError(f"device {device.name!r} returned {dictionary!r}, no Dictionary")
            with closing(dictionary):
                solution = simplex.solve(dictionary, depth, limit, tolerances_of(device))
        self.iterations = simplex.iterations
        return solution

    def _devices(self) -> list[Device]:
        finisher = [] if self.device.hardware().double_precision else [NumPyDevice()]
        return [self.device, *finisher]


def _refuse_too_large(device: Device, rows: int, columns: int) -> None:
    hardware = device.hardware()
    needed = rows * columns * (8 if hardware.double_precision else 4)
    if needed > hardware.memory:
        raise InputError(
            f"a dictionary of {rows:,} by {columns:,} takes {needed / 2**20:,.0f} MiB, and the "
            f"device {device.name!r} ({hardware.name}) has room for {hardware.memory / 2**20:,.0f}"
            " MiB; use another device, or a sparse kernel"
        )
