"""The records that the compiled search works on, and how its functions are compiled.

A problem is one record and a chain's state another, both of fixed capacity, so that a call passes
two pointers. Tuples of arrays in their place take several times as long to compile and to run.
"""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

import numba
import numpy as np
from numba.core import cgutils
from numba.extending import intrinsic, register_jitable
from numpy.typing import NDArray

# NumPy records, of the types below. Compiled code reads their fields as attributes.
Site: TypeAlias = Any
Tree: TypeAlias = Any
Node: TypeAlias = Any
Need: TypeAlias = Any
Wish: TypeAlias = Any
Tally: TypeAlias = Any
Boxes: TypeAlias = Any
Records = NDArray[np.void]
Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

# Nothing here allocates, so reference counting is switched off.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True, "nogil": True}
compiled = register_jitable(**_OPTIONS)


def entry_point(function: Callable[..., Any]) -> Any:
    """Compiled for calls from Python, and cached on disk."""
    # numba watches only the function's own file, so the name of its cache stands for the others.
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    function.__qualname__ += f"_{zlib.crc32(sources):x}"
    try:
        return numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # no folder is writable, so it compiles on every run
        return numba.njit(**_OPTIONS)(function)


@intrinsic
def _copy(_typing: Any, target: Any, source: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, pointers: Any) -> None:
        cgutils.raw_memcpy(builder, *pointers, context.get_constant(numba.intp, 1), target.size)

    return numba.void(target, source), generate


copy: Callable[[Any, Any], None] = _copy
"""Copy the second record into the first. Plain assignment would go one byte at a time."""

NONE = -1
ROOM, STATIONARY, HALL, CUT = range(4)
X, Y = range(2)
EPSILON = 1e-6
STEP = 0.3  # metres: the size of the steps that stand for a slanted wall

MAX_NODES = 2100  # 500 rooms, as many structures, and their halls and cuts
MAX_WISHES = 5000
MAX_BOXES = 4096
MAX_LISTED = 2**16


def _fields(names: str, kind: Any, *shape: int) -> list[tuple[Any, ...]]:
    return [(name, kind, shape) for name in names.split()]


def _record(*groups: list[tuple[Any, ...]]) -> np.dtype[np.void]:
    return np.dtype([field for group in groups for field in group], align=True)


NODE = _record(
    _fields("x0 y0 x1 y1 core_x0 core_y0 core_x1 core_y1", float),
    _fields("at area rigid elastic cost flaw door_gap entrance_gap", float),
    _fields("parent low high spare kind axis", np.int64),
    _fields("active anchored slim solid passable has_columns reached touched", bool),
)
"""A node of the slicing tree.

Its cell is the free floor within the box x0..y1, and is `solid` if that is the whole box. A leaf's
core is the largest rectangle in its cell: contacts and widths are measured on it, which errs on the
safe side. A cut divides its cell `at` a coordinate on `axis`, into `low` and `high`, in proportion
to the area that each claims; `elastic` claims give way before `rigid` ones. An `anchored` cut goes
to the nearest corner of the outline instead. A `slim` hall is exactly as wide as a corridor. An
inactive hall keeps a `spare` cut to come back with. `flaw` measures broken hard rules, and `cost`
the rest.
"""

NEED = _record(
    _fields("area aspect least_width", float),
    _fields("first_wish end_wish first_via end_via", np.int64),
    _fields("daylight wet receives needs_door", bool),
)
"""What a room or structure asks for. Its wishes and `via` rooms are ranges of `SITE.lists`."""

WISH = _record(_fields("weight", float), _fields("first_a end_a first_b end_b", np.int64))
"""An adjacency between any leaf in one range of `SITE.lists` and any in another."""

BOXES = _record(_fields("count", np.int64), _fields("rows", float, MAX_BOXES, 4))
"""Rows of x0, y0, x1, y1. A point or a straight wall is a flat box; a slanted wall is its ends."""

WEIGHTS = _record(
    _fields("area aspect fill adjacency daylight stacking reception circulation waste bends", float)
)

SITE = _record(
    _fields("weights", WEIGHTS),
    _fields("corridor_width door_width floor_area wanted_area", float),
    # Nodes are numbered rooms first, then stationary leaves, halls, cuts, and one above the root.
    _fields("rooms first_hall first_cut top", np.int64),
    _fields("needs", NEED, MAX_NODES),
    _fields("wishes", WISH, MAX_WISHES),
    _fields("lists", np.int64, MAX_LISTED),
    _fields("tiles", BOXES),  # disjoint, and together the free floor with its columns
    _fields("bays", BOXES),  # every box on the free floor that cannot be made larger
    _fields("columns corners facades entrances", BOXES),
    _fields("plumbing", BOXES),  # the wet rooms of the floor below
)
"""One storey's problem."""

TALLY = _record(_fields("cost flaw breaks access wishes hall_area growth", float))
"""A tree's running totals, and the factor by which its rooms outgrow their wanted areas."""

TREE = _record(
    _fields("trial accepted", TALLY),
    _fields("shifted", float),  # the area that a move takes from one place to another
    _fields("random", np.uint64),
    _fields("nudged", bool),  # whether the move has set the claims itself
    _fields("touched", np.int64),  # how many nodes are in the journal
    _fields("nodes saved best", NODE, MAX_NODES),
    _fields("journal queue", np.int64, MAX_NODES),
    _fields("wish_costs", float, 2, MAX_WISHES),
    _fields("scratch", float, 6, MAX_NODES),
)
"""One chain's state. `saved` has the accepted state of each node in the journal."""
