"""Shows the case on which a check failed: as YAML and a drawing, or as Python."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from pathlib import Path
from xml.sax.saxutils import escape

import numpy as np
import shapely
from ruamel.yaml import YAML
from shapely import Geometry, LineString

from framework import InputError, describe, write_files
from framework.layout import Blueprint, Layout, Result
from framework.layout._geometry import polygons
from framework.testing._files import building_of
from framework.testing._programs import KnownProgram

_PIXELS_PER_METRE = 50


def report(case: object, layout: Layout | None, folder: Path, stem: str) -> str:
    """The text about `case`. For a floor plan, its files are saved in `folder` too."""
    if isinstance(case, Result):
        return _plan_report(case.blueprint, case.plans[0].floors[-1], folder, stem)
    if isinstance(case, Layout):
        return _plan_report(building_of(case.blueprint), layout or case, folder, stem)
    if isinstance(case, Blueprint):
        return _plan_report(building_of(case), layout or Layout(case, {}), folder, stem)
    if case is None:
        return ""
    shown = _python(case) if isinstance(case, KnownProgram) else repr(case)
    return f"\nThe smallest such input:\n\n{shown}"


def _plan_report(blueprint: Blueprint, layout: Layout, folder: Path, stem: str) -> str:
    text, stem = _yaml(blueprint), re.sub(r"[^\w-]", "_", stem)
    files = {f"{stem}.yaml": text.encode(), f"{stem}.svg": _drawing(layout).encode()}
    try:
        saved = "Saved as {}, and drawn in {}".format(*write_files(folder, files))
    except InputError as error:
        saved = f"No drawing was saved: {error}"
    return f"\nThe smallest such blueprint:\n\n{text}\n{saved}"


def _yaml(blueprint: Blueprint) -> str:
    yaml, text = YAML(typ="safe", pure=True), io.StringIO()
    yaml.default_flow_style, yaml.width = None, 100
    yaml.representer.sort_base_mapping_type_on_output = False
    yaml.dump(describe(blueprint), text)
    return text.getvalue()


def _python(known: KnownProgram) -> str:
    problem = known.problem
    A = problem.sparse_matrix().toarray().tolist()
    arguments = {
        "c": problem.c.tolist(),
        "A": f"scipy.sparse.csc_array({A})" if problem.is_sparse else A,
        **{k: getattr(problem, k).tolist() for k in ("row_lower", "row_upper", "lower", "upper")},
        "maximize": problem.maximize,
        "constant": problem.constant,
    }
    lines = "".join(f"    {key}={value},\n" for key, value in arguments.items())
    return f"lp.LinearProgram(\n{lines.replace('inf', 'math.inf')})"


def _drawing(layout: Layout) -> str:
    """Unlike an exporter, this draws invalid layouts: gaps are red, and overlaps are darker."""
    x0, y0, x1, y1 = layout.blueprint.outline.buffer(1.5).bounds
    width, height = x1 - x0, y1 - y0
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{x0} {-y1} {width} {height}" '
        f'width="{width * _PIXELS_PER_METRE:.0f}" height="{height * _PIXELS_PER_METRE:.0f}" '
        'font-family="sans-serif" text-anchor="middle" fill-rule="evenodd" stroke-width="0.04">\n'
        f'<rect x="{x0}" y="{-y1}" width="{width}" height="{height}" fill="white"/>\n'
        + "\n".join(_marks(layout))
        + "\n</svg>\n"
    )


def _marks(layout: Layout) -> Iterator[str]:
    blueprint = layout.blueprint
    rooms = {key: _drawable(shape) for key, shape in layout.rooms.items()}
    corridors = [_drawable(shape) for shape in layout.corridors]
    if rooms:
        yield _path(blueprint.free - shapely.union_all([*rooms.values(), *corridors]), "#f33")
    yield from (_path(shape, "#fc4") for shape in corridors)
    yield from (_path(shape, "#49d") for shape in rooms.values())
    yield from (_path(item.shape, "#000") for item in blueprint.fixed)
    yield from (_path(item.shape, "#963") for item in layout.furniture)
    for openings, colour in ((layout.doors, "#0a0"), (layout.windows, "#0ff")):
        yield from (_path(LineString(item.segment).buffer(0.08), colour) for item in openings)
    if blueprint.entrance:
        yield _path(shapely.Point(blueprint.entrance).buffer(0.2), "#0a0")
    yield _path(blueprint.outline, "none")
    for key, shape in rooms.items():
        for x, y in shapely.get_coordinates(shape.representative_point()):
            place = f"translate({x:.3f} {-y:.3f}) scale({1 / _PIXELS_PER_METRE})"
            yield f'<text transform="{place}" font-size="14">{escape(str(key))}</text>'


def _drawable(shape: object) -> Geometry:
    if not isinstance(shape, Geometry) or not np.isfinite(shapely.get_coordinates(shape)).all():
        return shapely.Polygon()
    return shapely.union_all([shapely.Polygon(), *polygons(shapely.make_valid(shape))])


def _path(shape: Geometry, fill: str) -> str:
    rings = (ring.coords for part in polygons(shape) for ring in shapely.get_rings(part))
    outline = "".join("M" + " ".join(f"{x:.3f},{-y:.3f}" for x, y, *_ in r) + "Z" for r in rings)
    return f'<path d="{outline}" fill="{fill}" fill-opacity="0.45" stroke="black"/>'
