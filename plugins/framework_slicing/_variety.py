"""Tells the search's plans apart cheaply, so that its rounds keep real alternatives."""

from collections.abc import Sequence

import numpy as np

from framework_slicing._chain import Snapshot
from framework_slicing._part import Bounds
from framework_slicing._records import ALCOVE, CUT, MAX_NODES, Indices, Nodes

_SAMPLES = 16  # grid points along each axis


def different_first(snapshots: Sequence[Snapshot], min_difference: float) -> list[int]:
    """Their indices in order, but with any that is invalid or repeats an earlier plan last.

    A plan is new if `min_difference` of the floor has another use.
    """
    encoding = snapshots[0].encoding
    rooms = [leaf.room for leaf in encoding.part.leaves]
    names = [room and (room.name if room.use == "other" else room.use) for room in rooms]
    use_of = np.ones(MAX_NODES, np.int64)
    use_of[: len(names)] = [2 + names.index(name) for name in names]
    bounds = encoding.part.floor.bounds
    seen: dict[int, Indices] = {}
    for index, snapshot in enumerate(snapshots):
        if snapshot.is_valid:
            uses = _sampled(snapshot.nodes, use_of, bounds)
            least = min_difference * np.count_nonzero(uses)
            if all(np.count_nonzero(uses != other) >= least for other in seen.values()):
                seen[index] = uses
    return [*seen, *(index for index in range(len(snapshots)) if index not in seen)]


def _sampled(nodes: Nodes, use_of: Indices, bounds: Bounds) -> Indices:
    """The use at each of a grid of points, or 0 where there is no cell."""
    cells, steps = np.asarray(nodes), (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    owners = np.where(cells["kind"] == ALCOVE, cells["partner"], np.arange(len(cells)))
    uses = use_of[owners] * (cells["active"] & (cells["kind"] != CUT))
    spans = []
    for axis, (low, high) in enumerate([(cells["x0"], cells["x1"]), (cells["y0"], cells["y1"])]):
        points = bounds[axis] + (bounds[axis + 2] - bounds[axis]) * steps
        spans.append((low[:, None] <= points) & (points < high[:, None]))
    return (spans[0].T * uses) @ spans[1]
