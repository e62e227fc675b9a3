"""The cost behind "More like this one", which keeps a search near a plan."""

from __future__ import annotations

from collections.abc import Mapping

import attrs

from framework.layout import Aim, Blueprint, Cost, Layout, Nearness, Plan, prices

PLACES = "places"
"""The key under which a stored request holds the rooms' places. No client can send it."""

Places = Mapping[str, Mapping[str, tuple[float, float]]]
"""By level and then by id, a point in each room, in the coordinates that plugins see."""

_WEIGHT = 6.0
_DISTANCE_SCALE = 2.0  # metres


def places_in(working: Plan) -> Places:
    return {
        str(floor.blueprint.level): {
            room_id: shape.point_on_surface().coords[0] for room_id, shape in floor.rooms.items()
        }
        for floor in working.floors
    }


@attrs.frozen(eq=False)
class SimilarityCost(Cost):
    """Adds a price for each room's distance from its place."""

    name = "likeness"  # results show this as the name of the term

    base: Cost
    places: Places

    def aims(self, blueprint: Blueprint) -> list[Aim]:
        return [
            Aim(Nearness(room_id, place, _DISTANCE_SCALE), _WEIGHT, term=self.name)
            for room_id, place in self.places.get(str(blueprint.level), {}).items()
            if room_id in blueprint.movable
        ]

    def terms(self, layout: Layout) -> Mapping[str, float]:
        return {**self.base.terms(layout), **prices(self.aims(layout.blueprint), layout)}
