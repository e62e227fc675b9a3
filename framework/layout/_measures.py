"""The few things that can be asked of a layout. Every wish and habit is one of these.

A measure names rooms by id, and its `miss` is 0 where it holds. That of a size is the relative
error, and most others are 1 where they do not hold. Where a measure lists rooms, any one will do.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from typing import Any

import attrs
from attrs.validators import and_, ge, lt

from framework._options import freeze
from framework.layout._facts import LayoutFacts


def _is_number(_: object, field: attrs.Attribute[Any], value: object) -> None:
    if isinstance(value, str) or value is None:  # as a value from a room's `data` may be
        raise TypeError(f"a measure's {field.name!r} must be a plain number, not {value!r}")


FINITE: Any = and_(_is_number, ge(0), lt(math.inf))
ROUNDING = 1e-6


def listed(value: Any) -> tuple[Any, ...]:
    return (value,) if isinstance(value, str) else freeze(value)


class Measure(ABC):
    """Something that can be asked of a layout. An `Aim` gives it a weight.

    A measure names rooms by their ids in `Blueprint.wanted`. Its *miss* says how far a layout is
    from it, and is 0 where it holds. The miss of a size is the relative error, and most others are
    1 where they do not hold. Each measure is also compiled into the default search, so a plugin
    cannot add one.
    """

    @property
    def spaces(self) -> tuple[str, ...]:
        """The rooms, structures and corridor that it names."""
        named = (getattr(self, field, ()) for field in ("room", "rooms", "others", "barred", "to"))
        return tuple(name for field in named for name in listed(field) if isinstance(name, str))

    @property
    def options(self) -> tuple[Measure, ...]:
        """The single measures of which any one will do: itself, unless it is an `AnyOf`."""
        return (self,)

    @abstractmethod
    def _miss(self, facts: LayoutFacts) -> float: ...

    def _holds(self, facts: LayoutFacts, tolerance: float) -> bool:
        return self._miss(facts) <= tolerance + ROUNDING


@attrs.frozen
class AnyOf(Measure):
    """At least one of several measures holds."""

    measures: tuple[Measure, ...] = attrs.field(converter=freeze)
    """The alternatives. The miss is the least of theirs."""

    @property
    def options(self) -> tuple[Measure, ...]:
        """The alternatives, with any `AnyOf` among them replaced by its own."""
        return tuple(option for measure in self.measures for option in measure.options)

    def _miss(self, facts: LayoutFacts) -> float:
        return min(measure._miss(facts) for measure in self.measures)
