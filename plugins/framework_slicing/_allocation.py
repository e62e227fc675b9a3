"""A first guess at which block each room belongs in, for the annealing to improve."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from framework.layout import TOLERANCE, Adjoining, Doorway, Frontage, FrontDoor, Nearness, grown
from framework_slicing._part import DOOR, Part
from framework_slicing._records import Floats, Indices

# The costs of putting a room in a block, roughly as the `brief` cost would count them.
_MISSHAPEN, _DARK, _OVERFULL, _SPRAWL, _SEPARATED, _DISTANT = 3.0, 3.0, 6.0, 2.0, 1.0, 6.0
_NOISE = 0.4


class BlockTable(NamedTuple):
    """What blocks offer, with a column for each, and what rooms want, with a row for each."""

    bounds: Floats
    capacity: Floats
    areas: Floats
    costs: Floats
    partners: list[list[int]]
    departments: list[list[int]]
    spots: dict[int, Floats]
    """For a room that should be near a place, the point of each block that is nearest to it."""


def allocated(part: Part, keys: Floats, seed: int) -> tuple[Indices, list[int]]:
    """The movable rooms block by block, and where each block's run of them ends."""
    if len(part.spines.blocks) < 2:
        return np.argsort(keys, kind="stable"), [len(keys)]
    table, rng = _block_table(part), np.random.default_rng(seed)
    costs = table.costs + _NOISE * rng.random(table.costs.shape)
    places = table.bounds[:, :2] + keys[:, None, None] * (table.bounds[:, 2:] - table.bounds[:, :2])
    for rooms, centre in zip(table.departments, _centres(table, rng), strict=True):
        nearest = np.clip(centre, table.bounds[:, :2], table.bounds[:, 2:])
        radius = np.sqrt(table.areas[rooms].sum() / np.pi)
        costs[rooms] += _SPRAWL * np.hypot(*(nearest - centre).T) / radius
        places[rooms] = nearest + keys[rooms, None, None]
    for room, spots in table.spots.items():
        places[room] = spots

    left, block_of = table.capacity.copy(), np.full(len(keys), -1)
    for placed, room in enumerate(np.argsort(-table.areas, kind="stable")):
        area = table.areas[room]
        penalty = costs[room] + _OVERFULL * np.maximum(area - left, 0) / area
        penalty -= left / table.capacity
        with_partners = [block_of[other] for other in table.partners[room] if block_of[other] >= 0]
        penalty[with_partners] -= _SEPARATED
        is_empty = left == table.capacity
        if len(keys) - placed <= is_empty.sum():
            penalty[~is_empty] = np.inf
        block_of[room] = block = penalty.argmin()
        left[block] -= area
    lengthways = (table.bounds[:, 2:] - table.bounds[:, :2]).argmax(axis=1)
    along = places[np.arange(len(keys)), block_of, lengthways[block_of]]
    return np.lexsort((along, block_of)), np.bincount(block_of).cumsum().tolist()


def _centres(table: BlockTable, rng: np.random.Generator) -> list[Floats]:
    """Where each department might be: the floor is halved, and halved again, among them."""
    low, size = table.bounds[:, :2], table.bounds[:, 2:] - table.bounds[:, :2]
    blocks = rng.choice(len(low), 400, p=table.capacity / table.capacity.sum())
    centres: dict[int, Floats] = {}

    def divide(points: Floats, numbers: list[int]) -> None:
        if len(numbers) == 1 or len(points) < 2:
            centres.update(dict.fromkeys(numbers, points.mean(axis=0)))
            return
        areas, half = [table.areas[table.departments[n]].sum() for n in numbers], len(numbers) // 2
        axis = (np.ptp(points, axis=0) * rng.uniform(1, 1.5, 2)).argmax()
        points = points[points[:, axis].argsort()]
        split = np.clip(round(len(points) * sum(areas[:half]) / sum(areas)), 1, len(points) - 1)
        divide(points[:split], numbers[:half])
        divide(points[split:], numbers[half:])

    if numbers := rng.permutation(len(table.departments)).tolist():
        divide(low[blocks] + size[blocks] * rng.random((len(blocks), 2)), numbers)
    return [centres[number] for number in sorted(numbers)]


@lru_cache(maxsize=16)
def _block_table(part: Part) -> BlockTable:
    bounds, rooms = np.array(part.spines.blocks), part.movable
    blocks = grown(shapely.intersection(shapely.box(*bounds.T), part.floor), TOLERANCE)
    areas = np.array([room.wanted_area for room in rooms])
    capacity = shapely.area(blocks)
    # A room may have a block's whole depth, or share it with the room behind.
    depth = capacity / (bounds[:, 2:] - bounds[:, :2]).max(axis=1)
    is_inner = ~shapely.intersects(blocks, part.outline)
    ratios = [depth / np.sqrt(areas)[:, None] / rows for rows in (1, 1 + is_inner)]
    costs = _MISSHAPEN * np.maximum(np.abs(np.log(ratios)).min(axis=0) - 0.2, 0)

    number = {leaf.name: index for index, leaf in enumerate(part.leaves[: len(rooms)])}
    partners: list[list[int]] = [[] for _ in rooms]
    is_dark: dict[object, NDArray[np.bool_]] = {}
    spots = {}

    def draw(room: str, place: shapely.Geometry, reach: float, weight: float) -> None:
        ways = shapely.shortest_line(blocks, place)
        distance = shapely.length(ways)
        costs[number[room]] += min(weight, _DISTANT) * distance / (distance + reach)
        spots[number[room]] = shapely.get_coordinates(ways)[::2]

    for aim in part.aims:
        match aim.measure:
            case Frontage(room, walls) if room in number:
                if walls not in is_dark:
                    is_dark[walls] = shapely.length(blocks & shapely.MultiLineString(walls)) < DOOR
                costs[number[room]] += min(aim.weight, _DARK) * is_dark[walls]
            case Nearness(room, tuple(point), reach) if room in number:
                draw(room, shapely.Point(point), reach, aim.weight)
            case FrontDoor((room, *_)) if room in number and not part.entrances.is_empty:
                draw(room, part.entrances, DOOR, aim.weight)
            case Adjoining((a,), (b,), False) | Doorway((a,), (b,)) if {a, b} <= number.keys():
                partners[number[a]].append(number[b])
                partners[number[b]].append(number[a])
    zones = dict.fromkeys(room.zone for room in rooms if room.zone)
    departments = [[n for n, room in enumerate(rooms) if room.zone == zone] for zone in zones]
    return BlockTable(
        bounds,
        capacity * areas.sum() / capacity.sum(),
        areas,
        costs,
        partners,
        departments,
        spots,
    )
