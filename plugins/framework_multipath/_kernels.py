from __future__ import annotations

import attrs

from framework import Context, InputError, Registry, option, suggestion
from framework.lp import Basis, Device, LinearProgram, LPKernel, Pricer, Solution, solve
from framework_multipath._dense_routing import dense_path, is_dense
from framework_multipath._portfolio import paths_for, sparse_paths
from framework_multipath._race import Method, RacePath, race

_MAX_PATHS = 64
_DENSE_KERNEL = "dictionary"


@attrs.frozen
class Multipath(LPKernel):
    """Races kernels, one thread each. The first verified answer wins, and cancels the others."""

    name = "multipath"

    paths: tuple[LPKernel, ...] = option(
        (), "The kernels to race. Left out: different methods, one for each core and at least two."
    )

    def __attrs_post_init__(self) -> None:
        if len(self.paths) > _MAX_PATHS:
            raise InputError(f"there can be at most {_MAX_PATHS}", ("paths",))

    def solve(self, problem: LinearProgram, context: Context) -> Solution:
        return self.solve_from(problem, None, context)

    def solve_from(self, problem: LinearProgram, basis: Basis | None, context: Context) -> Solution:
        paths: list[RacePath] = [[Method(path)] for path in self.paths]
        paths = paths or sparse_paths(problem, max(2, context.threads), warm=basis is not None)
        return _named(self, race(problem, paths, context, basis))


@attrs.frozen
class AutoKernel(LPKernel):
    """Chooses kernels by the problem's size and density, and by the cores at hand."""

    name = "auto"

    pricer: str | None = option(None, "Use the kernel that has this pricer, with no race.")
    device: Device | None = option(None, "Use the dictionary kernel on this device, with no race.")

    def __attrs_post_init__(self) -> None:
        known = [cls.name for cls in Registry.installed().components(Pricer)] if self.pricer else []
        if self.pricer and self.pricer not in known:
            hint = suggestion(self.pricer, known)
            raise InputError(f"unknown pricer {self.pricer!r}{hint}", ("pricer",))
        if self.pricer and self.device and _DENSE_KERNEL not in self._served():
            cause = f"only the kernel {_DENSE_KERNEL} runs on a device, and the pricer"
            raise InputError(f"{cause} {self.pricer!r} does not serve it", ("device",))

    def solve(self, problem: LinearProgram, context: Context) -> Solution:
        return self.solve_from(problem, None, context)

    def solve_from(self, problem: LinearProgram, basis: Basis | None, context: Context) -> Solution:
        if self.pricer or self.device:
            kernel = self._asked_for(problem)
            return solve(
                problem,
                kernel,
                start=basis,
                context=context,
                pricer=self.pricer,
                device=self.device,
            )
        if is_dense(problem):
            ending = race(problem, [dense_path(problem)], context, basis)
            if ending.is_answer or context.should_stop:
                return ending
        paths = paths_for(problem, context.threads, warm=basis is not None)
        return _named(self, race(problem, paths, context, basis))

    def _asked_for(self, problem: LinearProgram) -> str:
        """Of the kernels that share the pricer's name, the one that suits the problem."""
        if self.device:
            return _DENSE_KERNEL
        dense = is_dense(problem)
        return max(self._served(), key=lambda kernel: (kernel == _DENSE_KERNEL) == dense)

    def _served(self) -> list[str]:
        pricers = Registry.installed().components(Pricer)
        return [kernel for cls in pricers if cls.name == self.pricer for kernel in cls.kernels]


def _named(kernel: LPKernel, ending: Solution) -> Solution:
    """`ending` with a kernel's name, which tells the core not to retry on scaled copies."""
    return attrs.evolve(ending, kernel=ending.kernel or kernel.name)
