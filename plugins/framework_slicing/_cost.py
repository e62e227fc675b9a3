"""The whole cost of a layout against its blueprint."""

from collections.abc import Mapping

import attrs
import numpy as np
import shapely

from framework import option
from framework.layout import Blueprint, Cost, Layout, walkways, wishes
from framework_slicing import _weights

_HAIR = 0.002  # metres within which two points are one
_NEAR_MISS = 0.25  # metres within which two corners look as if they should have been one


def _weight(default: float, help: str) -> float:
    return option(default, help, minimum=0, maximum=100)


@attrs.frozen
class Brief(Cost):
    """Everything that a blueprint wishes for, and what makes a plan look drawn on purpose."""

    name = "brief"

    area: float = _weight(_weights.AREA, "For each room's relative error in area.")
    aspect: float = _weight(_weights.ASPECT, "For each room's relative error in proportion.")
    fill: float = _weight(_weights.FILL, "For the share of each room's bounding box that it lacks.")
    adjacency: float = _weight(_weights.ADJACENCY, "For each unmet adjacency, times its weight.")
    daylight: float = _weight(_weights.DAYLIGHT, "For each room without the daylight it wants.")
    stacking: float = _weight(_weights.STACKING, "For each wet room that is not over another.")
    reception: float = _weight(_weights.RECEPTION, "For a reception far from the entrance.")
    circulation: float = _weight(
        _weights.CIRCULATION, "For the floor and the facade that halls take."
    )
    waste: float = _weight(_weights.WASTE, "For corridor too narrow to walk, in average rooms.")
    bends: float = _weight(_weights.BENDS, "For each corner of a corridor.")
    tidiness: float = _weight(_weights.TIDINESS, "For each pair of corners that nearly meet.")

    def terms(self, layout: Layout) -> Mapping[str, float]:
        errors = _room_errors(layout) | _unmet_wishes(layout) | _circulation(layout)
        errors |= {"reception": _remoteness(layout), "tidiness": _near_misses(layout)}
        return {term: getattr(self, term) * float(error) for term, error in errors.items()}


def _room_errors(layout: Layout) -> dict[str, float]:
    blueprint = layout.blueprint
    movable = {key: room for key, room in blueprint.wanted.items() if key not in blueprint.pinned}
    if not movable:
        return {"area": 0.0, "aspect": 0.0, "fill": 0.0}
    wanted = np.array([room.wanted_area for room in movable.values()])
    aspects = np.array([room.aspect for room in movable.values()])
    areas = shapely.area([layout.rooms[key] for key in movable])
    short, long = np.sort([layout.size(key) for key in movable]).T
    growth = max(1, areas.sum() / wanted.sum())  # spare floor may be shared out in proportion
    return {
        "area": np.abs(areas / (growth * wanted) - 1).sum(),
        "aspect": np.abs(long / short / aspects - 1).sum(),
        "fill": np.maximum(0, 1 - areas / (long * short)).sum(),
    }


def _unmet_wishes(layout: Layout) -> dict[str, float]:
    unmet = [wish for wish in wishes(layout) if not wish.met]
    pairs = {(wish.about, wish.kind == "adjacent") for wish in unmet if len(wish.about) == 2}
    adjacencies = layout.blueprint.adjacencies
    return {
        "adjacency": sum(abs(a.weight) for a in adjacencies if (a.between, a.weight > 0) in pairs),
        "daylight": sum(wish.kind == "daylight" for wish in unmet),
        "stacking": sum(wish.kind == "stacked" for wish in unmet),
    }


def reception(blueprint: Blueprint) -> str | None:
    """The room that should greet people at the entrance, if the blueprint gives both."""
    if blueprint.entrance is None:
        return None
    return next((key for key, room in blueprint.wanted.items() if room.use == "reception"), None)


def _remoteness(layout: Layout) -> float:
    blueprint = layout.blueprint
    if (room_id := reception(blueprint)) is None:
        return 0.0
    distance = layout.rooms[room_id].distance(shapely.Point(blueprint.entrance)) / blueprint.metre
    return distance / (distance + _weights.RECEPTION_REACH)


def _circulation(layout: Layout) -> dict[str, float]:
    blueprint, rooms = layout.blueprint, len(layout.rooms)
    if not layout.corridors:
        return {"circulation": 0.0, "waste": 0.0, "bends": 0.0}
    hair = _HAIR * blueprint.metre
    halls = shapely.union_all(layout.corridors)
    share = halls.area / blueprint.free.area
    excess = _weights.EXCESS_SHARE * max(0, share - _weights.USUAL_SHARE)
    facade = (blueprint.outline.boundary & halls.buffer(hair, join_style="mitre")).length
    private = [layout.rooms[key] for key, room in blueprint.wanted.items() if not room.through]
    parts = shapely.get_parts(halls)
    served, _ = shapely.STRtree(private).query(parts, "dwithin", hair)
    return {
        "circulation": rooms * (share + excess)
        + _weights.FACADE_METRE * facade / blueprint.metre
        + _weights.POCKET * (len(parts) - len(set(served))),
        "waste": rooms * (halls - shapely.union_all(walkways(layout))).area / blueprint.free.area,
        "bends": shapely.get_num_coordinates(halls.simplify(hair)) - len(parts),
    }


def _near_misses(layout: Layout) -> int:
    metre = layout.blueprint.metre
    shapes = shapely.simplify(list(layout.rooms.values()), _HAIR * metre)
    corners = np.unique(np.round(shapely.get_coordinates(shapes) / metre, 3), axis=0)
    points = shapely.points(corners)
    first, second = shapely.STRtree(points).query(points, "dwithin", _NEAR_MISS)
    return int((np.hypot(*(corners[first] - corners[second]).T) > 2 * _HAIR).sum()) // 2
