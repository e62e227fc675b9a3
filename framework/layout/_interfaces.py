"""The extension points for floor plans.

Generators, optimizers, costs and tuners see one storey at a time, in metres, with the outline
square to the axes and its bounding box at the origin. They must not change what they are given.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, ClassVar, NamedTuple, Self

from framework._component import Component
from framework._context import Context
from framework._declaration import label
from framework._document import Document
from framework._errors import PluginError
from framework.layout._aim import Aim
from framework.layout._blueprint import Blueprint
from framework.layout._geometry import Array
from framework.layout._layout import Layout

if TYPE_CHECKING:
    from shapely import Geometry

    from framework.layout._result import Result

_RANDOM_LAYOUTS = 200


class Generator(Component):
    """Makes layouts for a blueprint."""

    kind = "generator"

    completed_by: ClassVar[tuple[str, ...]] = ()
    """Optimizers that a pipeline must list, if its layouts tile the floor only after them."""

    follows_cost: ClassVar[bool] = False
    """Whether it ranks by the pipeline's cost itself, so that the pipeline need not look ahead."""

    @abstractmethod
    def generate(self, blueprint: Blueprint, context: Context) -> Iterable[Layout]:
        """Yield layouts, best first. The pipeline takes as many as it needs and checks each.

        Once `context.should_stop`, stop searching and yield the best so far.
        """


class KeyedGenerator(Generator):
    """A generator that decodes a vector of random keys, so that any driver can search it."""

    @abstractmethod
    def key_count(self, blueprint: Blueprint) -> int:
        """The length of a vector for this blueprint."""

    @abstractmethod
    def decode(self, blueprint: Blueprint, keys: Array) -> Layout:
        """The layout for `keys`, each from 0 to 1 inclusive. The same keys give the same layout."""

    def batch_costs(
        self, blueprint: Blueprint, optimizers: Sequence[Optimizer], cost: Cost, context: Context
    ) -> Callable[[Array], Array] | None:
        """Optionally, a fast function from rows of keys to what `Objective.plain_cost` gives.

        Return None for an optimizer or cost that it does not know, and drivers take the plain path.
        """
        return None

    def generate(self, blueprint: Blueprint, context: Context) -> Iterator[Layout]:
        """With no driver, decode random vectors."""
        for _ in range(_RANDOM_LAYOUTS):
            yield self.decode(blueprint, context.rng.random(self.key_count(blueprint)))
            if context.should_stop:
                return


class BoxMeasures(NamedTuple):
    """What `Optimizer.batch_measures` finds. Each array has a row for each layout."""

    areas: Array
    """The area of each movable room. They are all 0 in a layout that has lost a room."""
    sizes: Array
    """The extent of each movable room along x and along y."""
    contacts: Array
    """For each of the blueprint's adjacencies, the longest wall that its two names share."""
    penalties: Array
    """What an `Objective` adds to the cost for the hard rules that the layout breaks."""


class Optimizer(Component):
    """Improves a layout's rooms and corridors, before its cost is taken."""

    kind = "optimizer"

    @abstractmethod
    def optimize(self, layout: Layout, context: Context) -> Layout:
        """A better layout, or the same one. It may run on every candidate of a search."""

    def batch_measures(
        self, blueprint: Blueprint, earlier: Sequence[Optimizer], context: Context
    ) -> Callable[[Array], BoxMeasures] | None:
        """Optionally, a fast path for a generator's `batch_costs` to build on.

        The function takes an array with a row for each layout, and in it `(x0, y0, x1, y1)` for
        each room of `blueprint.movable`. These boxes must tile the outline's bounding box. It gives
        the measures of the layouts that the `earlier` optimizers and then this one would make of
        them, and several threads may call it at once. Return None where there is no such path.
        """
        return None


class Cost(Component):
    """Says how bad a layout is."""

    kind = "cost"

    @abstractmethod
    def terms(self, layout: Layout) -> Mapping[str, float]:
        """The weighted terms by name, all finite. Their sum is the cost, and less is better."""

    def total(self, layout: Layout) -> float:
        """Return the sum of `terms`."""
        return sum(checked_terms(self, layout).values())

    def aims(self, blueprint: Blueprint) -> Iterable[Aim]:
        """Optionally, what it wants as data, which the default search follows at full speed.

        `prices(self.aims(layout.blueprint), layout)` gives their terms. Leave out the aims of any
        cost that is among its options: those are asked for theirs.
        """
        return ()


def checked_terms(cost: Cost, layout: Layout) -> Mapping[str, float]:
    terms = cost.terms(layout)
    if not isinstance(terms, Mapping):
        raise PluginError(f"{label(cost)} returned {type(terms).__name__}, not terms by name")
    return terms


class Tuner(Component):
    """Adds to a finished layout: doors, windows, furniture."""

    kind = "tuner"

    @abstractmethod
    def tune(self, layout: Layout, context: Context) -> Layout:
        """`layout` with something added. It runs to its end even after a cancellation."""


class Reader(Component):
    """Reads a blueprint, or its boundary, from another kind of file."""

    kind = "reader"

    suffixes: ClassVar[tuple[str, ...]]
    """In lower case, such as (".csv", ".tsv")."""

    @abstractmethod
    def read(self, content: bytes, name: str, units: str | None, context: Context) -> Document:
        """Return the keys of a blueprint, as YAML would give them, from the bytes of a file.

        `name` is what messages should call the file, which need not be on disk. `units` is "m" or
        "ft" if the user asked for one, and bare lengths must then come back in it. If it is None,
        the data may have a `units` key of its own. Raise `InputError` on bad input.
        """

    def for_rooms(self, area: float) -> Self:
        """Optionally, this reader knowing that the outline is for `area` square metres of rooms."""
        return self

    def underlay(self, content: bytes, name: str, units: str | None) -> Mapping[str, Geometry]:
        """Optionally, the file's lines by layer, where `read` would put them, to show the user."""
        return {}


class Exporter(Component):
    """Writes a result in another format. It sees the blueprint's own coordinates and units."""

    kind = "exporter"

    @abstractmethod
    def export(self, result: Result) -> Mapping[str, bytes]:
        """Files by name, such as "plan-1.svg". The framework writes them, all or none."""
