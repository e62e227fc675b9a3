"""Where a simplex method ended, in a form that any kernel can go on from."""

from __future__ import annotations

from typing import ClassVar

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from framework.lp._problem import Vector


def _statuses(values: ArrayLike) -> NDArray[np.int8]:
    return np.array(values, dtype=np.int8)


@attrs.frozen(eq=False)
class Basis:
    """The status of each column and each row's activity. As many are basic as there are rows."""

    LOWER: ClassVar[int] = 0
    """The status of a variable that is not basic, and on its lower bound."""
    BASIC: ClassVar[int] = 1
    """The status of a basic variable."""
    UPPER: ClassVar[int] = 2
    """The status of a variable that is not basic, and on its upper bound."""
    FREE: ClassVar[int] = 3
    """The status of a variable that is not basic, and on neither bound."""

    columns: NDArray[np.int8] = attrs.field(converter=_statuses)
    """The status of each column."""
    rows: NDArray[np.int8] = attrs.field(converter=_statuses)
    """The status of each row's activity."""

    @classmethod
    def nearer_bounds(cls, values: Vector, lower: Vector, upper: Vector) -> NDArray[np.intp]:
        """The status that each value takes if it is not basic."""
        nearer = np.where(values - lower <= upper - values, cls.LOWER, cls.UPPER)
        return np.where(np.isinf(lower) & np.isinf(upper), cls.FREE, nearer)
