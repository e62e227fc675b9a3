"""The base class of every extension point."""

from __future__ import annotations

from typing import Self

import attrs

from framework._declaration import Declaration
from framework._structuring import structure


@attrs.frozen
class Component(Declaration):
    """A frozen attrs class whose fields are its options. Its docstring is its help."""

    @classmethod
    def named(cls, name: str, /, **options: object) -> Self:
        """The installed component of this interface called `name`, with options as in YAML."""
        return structure({name: options}, cls)
