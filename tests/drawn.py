"""Layouts drawn by coordinates, for the components that refine one."""

import json

import shapely
from shapely import Polygon

from framework import Context
from framework.layout import Blueprint, Boundary, Layout, Room, Structure, Tuner, read_blueprint
from support import shared


def drawn(rooms, corridors=(), fixed=(), **blueprint):
    """A layout whose blueprint asks for just these rooms.

    Each shape is a polygon or the bounds of a box. A room is a shape, or a shape and its options.
    """
    entries = {name: r if isinstance(r, list) else [r, {}] for name, r in rooms.items()}
    shapes = {name: _shape(shape) for name, (shape, _) in entries.items()}
    ways, structures = [_shape(c) for c in corridors], [_shape(f) for f in fixed]
    outline = shapely.union_all([*shapes.values(), *ways, *structures]).simplify(0)
    wanted = [Room(name, **_size(shapes[name]) | options) for name, (_, options) in entries.items()]
    return Layout(
        Blueprint(
            boundary=Boundary(
                polygon=ring(outline.exterior), holes=list(map(ring, outline.interiors))
            ),
            rooms=wanted,
            fixed=[Structure("Core", ring(shape.exterior)) for shape in structures],
            **blueprint,
        ),
        shapes,
        ways,
    )


def ring(line):
    return tuple(line.coords[:-1])


def tuned(layout, *tuners):
    for tuner in tuners:
        layout = (Tuner.named(tuner) if isinstance(tuner, str) else tuner).tune(layout, Context())
    return layout


def real_plans(pattern):
    """(path of the blueprint, the layout that was built) for the plans beside the checkout."""
    for path in sorted(shared("plans").glob(f"{pattern}.blueprint.json")):
        blueprint = read_blueprint(path)
        source = path.with_name(path.name.replace("blueprint", "reference"))
        floor = json.loads(source.read_text(encoding="utf-8"))
        rooms = {}
        for room in floor["rooms"]:
            alike = (key for key, wanted in blueprint.wanted.items() if wanted.name == room["name"])
            rooms[next(key for key in alike if key not in rooms)] = _polygon(room)
        yield path, Layout(blueprint, rooms, [_polygon(way) for way in floor["corridors"]])


def _polygon(item):
    return Polygon(item["polygon"], item.get("holes"))


def _shape(shape):
    return shape if isinstance(shape, Polygon) else shapely.box(*shape)


def _size(shape):
    left, _, right, _ = shape.bounds
    return {"length": right - left, "width": shape.area / (right - left)}
