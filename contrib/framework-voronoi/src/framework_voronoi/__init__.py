"""Rooms as area-fitted Voronoi cells, with a corridor along their walls."""

from framework import Component, hookimpl

FRAMEWORK_API = 1


@hookimpl
def register_generators() -> list[type[Component]]:
    from framework_voronoi._generator import Voronoi

    return [Voronoi]
