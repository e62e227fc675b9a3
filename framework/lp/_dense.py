"""The extension points of the dense simplex method: where it runs, and how it prices.

Give each row of `A` a variable for its activity. A *dictionary* is then the matrix `D` in

    basic variables = D @ nonbasic variables

which starts as `A` itself. A pivot makes a basic and a nonbasic variable trade places.
"""

from __future__ import annotations

import os
import platform
import sys
from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import ClassVar, Literal, NamedTuple, Self

import attrs
import numpy as np
from numpy.typing import NDArray

from framework._component import Component
from framework._context import Context
from framework.lp._interfaces import Pricer
from framework.lp._problem import Vector


class Candidates(NamedTuple):
    """What a pricer chooses among, as read-only arrays of one length.

    They are the columns in the primal method and the rows in the dual, so one rule serves both.
    """

    gains: Vector
    """The size of each wrong-signed reduced cost or broken bound. Zero: may not be chosen."""
    weights: Vector
    """An estimate of each edge's squared length, at least 1."""
    variables: NDArray[np.int32]
    """Which variable each one is: the problem's columns count from 0, and its rows follow.

    If the kernel is told to `presolve`, they are those of the smaller problem that it works on."""
    rng: np.random.Generator
    """The only source of randomness that a pricer may use."""


@attrs.frozen
class DictionaryPricer(Pricer):
    """A pricing rule for the `dictionary` kernel, in NumPy. It works with every device."""

    kernels = ("dictionary",)

    steepest_edge: ClassVar[bool] = False
    """Whether to be given weights from the `Vertex`'s sketch, which are closer than Devex's."""

    @abstractmethod
    def choose(self, candidates: Candidates) -> int:
        """The index of a candidate with a positive gain. There is always one."""


class Hardware(NamedTuple):
    """What a device runs on."""

    name: str
    """What `framework devices` calls it."""
    memory: int
    """The bytes that a dictionary may take. The kernel refuses a problem that needs more."""
    double_precision: bool = True
    """Without it, the kernel gets as far as single precision allows and finishes on the host."""


@attrs.frozen
class Device(Component):
    """A place to hold a dictionary and pivot on it. Only `allocate` is required."""

    kind = "device"

    @abstractmethod
    def allocate(self, rows: int, columns: int, depth: int, context: Context) -> Dictionary:
        """A dictionary of this size, for one thread to use and close. Both sizes are at least 1.

        One solve may ask for several in turn, of other sizes than the problem's.
        It may hold back up to `depth` pivots, to apply them as one matrix product.
        """

    def hardware(self) -> Hardware:
        """What it would run on; by default, the host.

        Where there is nothing, raise an InputError that says how to get it.
        """
        # The other half of the memory is for factorising a basis.
        return Hardware(f"{platform.machine()} host", _host_memory() // 2)

    def variants(self) -> Iterable[Self]:
        """Settings of this device that differ only in speed. The kernel times them, once."""
        return (self,)


class Dictionary(ABC):
    """The matrix `D` on a device. Four methods make one, and the kernel does the rest on the host.

    A device that is slow to reach should also offer `iterate`, and name its `pricers`.
    """

    pricers: ClassVar[tuple[str, ...]] = ()
    """The pricers that `iterate` has built in."""

    @abstractmethod
    def write(self, first: int, rows: NDArray[np.float64]) -> None:
        """Copy in whole rows from row `first` on. A write at 0 begins a new matrix."""

    @abstractmethod
    def row(self, i: int) -> Vector:
        """A copy of `D[i, :]`, with every pivot so far."""

    @abstractmethod
    def column(self, j: int) -> Vector:
        """A copy of `D[:, j]`, with every pivot so far."""

    @abstractmethod
    def pivot(self, i: int, j: int, u: Vector, v: Vector) -> None:
        """Set row `i` and column `j` to zero, and then add `outer(u, v)`.

        Clearing them first spares the pivot's own row and column from cancellation.
        """

    def iterate(self, vertex: Vertex, batch: Batch) -> Outcome:
        """Price, ratio-test and pivot on the device, and bring `vertex` up to date.

        The dual ratio test may flip bounds, which saves iterations, and need not.
        """
        raise NotImplementedError

    def close(self) -> None:  # noqa: B027
        """Give back what the device holds."""


class Vertex(NamedTuple):
    """The variables by position: one for each column of `D`, and then one for each row."""

    values: Vector
    """The present value of each variable."""
    lower: Vector
    """The lower bound of each."""
    upper: Vector
    """The upper bound of each."""
    costs: Vector
    """Reduced costs, for minimising. A basic variable's is zero."""
    weights: Vector
    """As in `Candidates`. They need keeping up only for a pricer that uses them."""
    variables: NDArray[np.int32]
    """Which variable stands at each position, numbered as in `Candidates`."""
    sketch: NDArray[np.float64]
    """Sixteen random projections of each edge, or none under Devex. They are pivoted like further
    rows of `D` (columns, in the dual method), and a weight is the mean of their squares."""


class Batch(NamedTuple):
    """The orders for one call of `Dictionary.iterate`."""

    pricer: str
    """The name of the pricer to use, which is one of `Dictionary.pricers`."""
    dual: bool
    """Whether to use the dual simplex method, and not the primal."""
    iterations: int
    """At most this many."""
    tolerance: float
    """A gain up to this counts as none, and the ratio test may overstep a bound by as much."""
    zero: float
    """The ratio test ignores entries up to this size."""
    least_pivot: float
    """Stop sooner than pivot on anything smaller."""


class Outcome(NamedTuple):
    """Why a batch ended."""

    reason: Literal["limit", "no candidate", "no bound", "small pivot"]
    """It ran all its iterations, found nothing to price or no limit to a step, or met too small a
    pivot.
    """
    iterations: int
    """How many it made."""
    row: int
    """The row of the last pivot, as for `column`."""
    column: int
    """Of the last pivot, made or not. With "no bound", the one that the pricer chose holds."""


def _host_memory() -> int:
    if not hasattr(os, "sysconf"):
        return sys.maxsize
    return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
