"""The goals that all linear programs for one layout share: limits, repairs and preferences."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np
import shapely

from framework.layout import DOOR_WIDTH, ENTRANCE_REACH, TOLERANCE, Aim, Layout
from framework.lp import LinearProgram, Solution
from framework_walls import _lengths
from framework_walls._linearisation import linearised
from framework_walls._mesh import Mesh
from framework_walls._program import Array, Expressions, Goal, program

Solver = Callable[[LinearProgram], Solution]

_DOOR_WITH_FRAME = DOOR_WIDTH + 0.1
_NEARLY_WIDE = 0.6  # of the corridor's width; anything narrower is a sliver, not a corridor
_ACROSS_A_CORRIDOR = 1.2  # metres beyond its least width

# Prices, on the scale of a relative error in one room's size.
_REPAIR_PRICE = 1e4  # for a metre that a space lacks
_MISALIGNMENT_PRICE = 3.0  # for a metre
_MOVE_PRICE = 0.05  # for a metre, so that a wall stays put unless something is gained


class FittingModel:
    """The unknowns are each line's move, the rooms' common growth, and two for each narrow room.

    Gaps up to `tolerance` may close. Lines move by `reach` at most, or as far as mending takes.
    """

    def __init__(
        self,
        layout: Layout,
        aims: tuple[Aim, ...],
        solver: Solver,
        tolerance: float,
        reach: float,
        is_cut_off: bool,
    ) -> None:
        self.mesh = mesh = Mesh(layout)
        self._aims = aims
        self._solver = solver
        self.tolerance = tolerance + TOLERANCE / 2
        blueprint = layout.blueprint
        self._rooms = [blueprint.wanted[room_id] for room_id in layout.rooms]
        self._movable = np.flatnonzero([key not in blueprint.pinned for key in layout.rooms])
        self._least = np.full(len(mesh.spaces), blueprint.corridor_width)
        self._least[: len(self._rooms)] = [room.least_width + TOLERANCE / 2 for room in self._rooms]

        self._repairs = list(self._widenings())
        self._unknowns = mesh.line_count + 1 + 2 * len(self._repairs)
        lacks = (2 * np.max(goal.low - goal.expressions.now, initial=0) for goal in self._repairs)
        reach += max(lacks, default=0)
        self._reach = np.full(self._unknowns, reach)
        self._reach[: mesh.line_count] *= mesh.is_free

        self.contacts = _lengths.contact_lengths(mesh)
        self.widths, self._width_of = _lengths.clear_widths(mesh, self._least + 2 * reach)
        apart = blueprint.corridor_width + _ACROSS_A_CORRIDOR
        self.offsets = _lengths.offsets_apart(mesh, self.tolerance + reach, apart)
        if is_cut_off:
            self._repairs.append(self._corridor_widening())

    @property
    def has_repairs(self) -> bool:
        return any(len(goal.expressions.now) for goal in self._repairs)

    def solve(self, goals: list[Goal]) -> Array | None:
        """The unknowns that best meet `goals` together with the shared goals."""
        solution = self._solver(program(self._reach, [*self._shared_goals, *goals]))
        is_solved = solution.status == "optimal" and solution.x is not None
        return solution.x[: self._unknowns] if is_solved else None  # type: ignore[index]

    @cached_property
    def _shared_goals(self) -> list[Goal]:
        lines = Expressions.of(np.flatnonzero(self.mesh.is_free))
        stay = Goal(lines, 0, 0, _MOVE_PRICE)
        return [
            *self._limits(),
            *self._repairs,
            *linearised(self._aims, self.mesh),
            *self._tidiness(),
            stay,
        ]

    def _tidiness(self) -> Iterator[Goal]:
        """Walls in line across a corridor stay so, and those plainly apart stay apart."""
        offsets = self.offsets
        yield Goal(offsets.where(offsets.now <= TOLERANCE), 0, 0, _MISALIGNMENT_PRICE)
        plain = offsets.where(offsets.now > self.tolerance)
        yield Goal(
            plain, np.minimum(plain.now, self.tolerance + 5 * TOLERANCE), price=_MISALIGNMENT_PRICE
        )

    def _limits(self) -> Iterator[Goal]:
        """The hard limits. Moving no wall meets them all, so the program always has a solution."""
        lengths, widths = self.contacts.now, self.widths.now
        # A longer contact must not shrink to where it looks like a mistake.
        least = np.where(lengths > self.tolerance, self.tolerance + 5 * TOLERANCE, 0)
        least[lengths >= DOOR_WIDTH - TOLERANCE] = _DOOR_WITH_FRAME
        yield Goal(self.contacts, np.minimum(lengths, least))
        least = np.where(widths > self.tolerance, self._least[self._width_of], 0)
        yield Goal(self.widths, np.minimum(widths, least))
        margins = _lengths.entrance_margins(self.mesh, ENTRANCE_REACH)
        yield Goal(margins, np.minimum(margins.now, DOOR_WIDTH / 2))

    def _widenings(self) -> Iterator[Goal]:
        halves = self._least[self._movable] / 2
        shapes = np.array(self.mesh.spaces)[self._movable]
        is_narrow = shapely.is_empty(
            shapely.buffer(shapes, TOLERANCE / 4 - halves, join_style="mitre")
        )
        for number, space in enumerate(self._movable[is_narrow]):
            unknowns = self.mesh.line_count + 1 + 2 * number + np.arange(2)
            room = _lengths.clearances(self.mesh, space, unknowns)
            yield Goal(room, self._least[space] / 2, price=_REPAIR_PRICE)

    def _corridor_widening(self) -> Goal:
        wanted, widths = self.mesh.layout.blueprint.corridor_width, self.widths.now
        is_tight = (widths >= _NEARLY_WIDE * wanted) & (widths < wanted - TOLERANCE)
        is_tight &= self._width_of >= len(self._rooms)
        return Goal(self.widths.where(is_tight), wanted, price=_REPAIR_PRICE)
