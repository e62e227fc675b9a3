"""The `wall-fitting` optimizer."""

from __future__ import annotations

from functools import cache, partial

import attrs

from framework import Context, lp, option
from framework.layout import Cost, Fault, Layout, Optimizer, faults, steering_aims
from framework_walls._model import FittingModel, Solver
from framework_walls._proposals import alignments, on_module

_MAX_GAP = 0.7  # the widest gap that may be closed, since a wider one could hold a door
_REACH = 0.3
_ROUNDING = 1e-12


@attrs.frozen
class WallFitting(Optimizer):
    """Moves walls by linear programming, to meet minimum widths and line up near-aligned walls.

    Every room keeps its neighbours. The result is kept only if it breaks fewer hard rules, or as
    few at no higher cost. A layout that already has doors, windows or furniture is left alone.
    """

    name = "wall-fitting"

    kernel: lp.LPKernel = option(
        help="Solves the linear programs.", factory=lambda: lp.LPKernel.named("highs")
    )
    cost: Cost | None = option(None, "Judges each result. Left out: the pipeline's.")
    tolerance: float = option(
        0.3,
        "Metres by which walls may be out of line and be aligned.",
        minimum=0,
        maximum=_MAX_GAP,
    )
    module: float | None = option(
        None,
        "Metres. Then walls are also snapped to multiples of it, even at a higher cost.",
        minimum=0.01,
        maximum=10,
    )

    def optimize(self, layout: Layout, context: Context) -> Layout:
        if layout.doors or layout.windows or layout.furniture:
            return layout
        zones = layout.blueprint.wanted_zones.values()
        if not self.module and any(z.kind == "dwelling" and z.quantity > 1 for z in zones):
            return layout  # like flats would no longer be alike
        broken = faults(layout, doors=False)
        if any(fault.rule == "rooms" for fault in broken):
            return layout
        silent = context.child(listener=lambda progress: None)
        solver = partial(lp.solve, kernel=self.kernel, context=silent)
        layout, broken = self._aligned(layout, broken, solver)
        return self._snapped(layout, broken, self.module, solver) if self.module else layout

    def _aligned(
        self, layout: Layout, broken: list[Fault], solver: Solver
    ) -> tuple[Layout, list[Fault]]:
        """The proposal with the most alignments that is no worse than `layout`, and its faults."""
        is_cut_off = any(fault.rule == "access" for fault in broken)
        aims = steering_aims(self.cost, layout.blueprint)
        model = FittingModel(
            layout, aims, solver, self.tolerance, max(self.tolerance, _REACH), is_cut_off
        )
        cost = self.cost or Cost.named("brief")
        budget = cache(lambda: cost.total(layout) + _ROUNDING)
        for proposal in alignments(model):
            is_affordable = cost.total(proposal) <= budget()
            if is_affordable or broken:
                left = faults(proposal, doors=False)
                if set(left) < set(broken) or (is_affordable and set(left) == set(broken)):
                    return proposal, left
        return layout, broken

    def _snapped(
        self, layout: Layout, broken: list[Fault], module: float, solver: Solver
    ) -> Layout:
        closable = min(module, _MAX_GAP)
        aims = steering_aims(self.cost, layout.blueprint)
        model = FittingModel(layout, aims, solver, closable, reach=1.5 * module, is_cut_off=False)
        proposal, off_module = on_module(model, module)
        if proposal is None or not set(faults(proposal, doors=False)) <= set(broken):
            return _noted(layout, f"The walls could not be put on the {module:g} m module")
        if off_module:
            walls = "1 wall is" if off_module == 1 else f"{off_module} walls are"
            return _noted(
                proposal, f"{walls} off the {module:g} m module, to keep a width or a door"
            )
        return proposal


def _noted(layout: Layout, note: str) -> Layout:
    return attrs.evolve(layout, notes=tuple(dict.fromkeys((*layout.notes, note))))
