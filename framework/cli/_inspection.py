"""Reads a job's files as a run would, and shows the user what came of them."""

from __future__ import annotations

import io
import json
import sys
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from shapely import Geometry

from framework import Context, InputError, Progress, describe, write_files
from framework._errors import Problems
from framework.cli._outline_picture import outline_picture
from framework.layout import Blueprint, LayoutJob
from framework.layout._plausibility import check_plausible_sizes
from framework.layout._reading import build_blueprint, keys_of, load, underlay
from framework.layout._summary import SiteSummary, is_site_alone, summary_of

_PICTURES = (".svg", ".png", ".pdf")


def inspect_files(path: Path, job: LayoutJob, picture: Path, save: Path | None) -> None:
    _check_targets(path, picture, save)
    reports: list[Progress] = []
    context, drawing = Context(listener=reports.append), job.boundary or path
    keys: dict[str, Any] = {"units": job.units or "m"}
    try:
        document = load(path, job.units, job.readers, context)
        with document.locating():
            keys = keys_of(document, job.units)
            if is_site_alone(keys) and not job.boundary:
                blueprint, site = None, SiteSummary.of(keys)
            else:
                blueprint = build_blueprint(document, job.boundary, job.units, job.readers, context)
                site = SiteSummary.of(describe(blueprint), blueprint.outline)
                check_plausible_sizes(blueprint, context)
    except InputError:
        for report in reports:
            print("Warning: " * report.warning + report.message, file=sys.stderr)
        with suppress(InputError):  # the first fault is the one to report
            if layers := underlay(drawing, keys, job.readers):
                _draw(picture, drawing.name, keys.get("units", "m"), None, layers)
                print(f"Wrote the drawing's layers to {picture}", file=sys.stderr)
        raise
    sections = [
        [report.message for report in reports if not report.warning and report.fraction is None],
        [summary_of(blueprint, site)],
        _warning_lines(reports),
    ]
    print("\n\n".join("\n".join(lines) for lines in sections if lines), end="\n\n")
    layers = {**underlay(drawing, keys, job.readers), **_other_floors(blueprint)}
    unwritten = Problems()  # a file that is open elsewhere must not hold up the other
    with unwritten.noting():
        _draw(picture, drawing.name, site.units, site, layers)
    if save:
        with unwritten.noting():
            write_files(save.parent, {save.name: _yaml(describe(blueprint) if blueprint else keys)})
    unwritten.refuse()
    print(f"Wrote {picture}" + (f" and {save}" if save else ""))


def _check_targets(source: Path, picture: Path, save: Path | None) -> None:
    if picture.suffix.lower() not in _PICTURES:
        raise InputError(f"name a file that ends in {' or '.join(_PICTURES)}", place="--picture")
    if save and save.suffix.lower() not in (".yaml", ".yml"):
        raise InputError("name a file that ends in .yaml", place="--save")
    if save and save.resolve() == source.resolve():
        raise InputError("that is the file being read; choose another name", place="--save")


def _warning_lines(reports: list[Progress]) -> list[str]:
    warnings = [f"  {report.message}" for report in reports if report.warning]
    return ["Left out, assumed or in doubt:", *warnings] if warnings else ["Nothing was left out."]


def _other_floors(blueprint: Blueprint | None) -> dict[str, Geometry]:
    return {
        floor.name or f"floors[{index}]": floor.boundary.shape.boundary
        for index, floor in enumerate(blueprint.floors if blueprint else ())
        if floor.boundary
    }


def _draw(
    picture: Path, title: str, units: str, site: SiteSummary | None, layers: Mapping[str, Geometry]
) -> None:
    outline, fixed = (site.outline, [item.shape for item in site.fixed]) if site else (None, [])
    content = outline_picture(title, units, outline, fixed, layers, picture.suffix[1:].lower())
    write_files(picture.parent, {picture.name: content})


def _yaml(keys: Mapping[str, Any]) -> bytes:
    yaml, file = YAML(typ="safe", pure=True), io.BytesIO()
    yaml.width, yaml.allow_unicode = 100, True
    yaml.sort_base_mapping_type_on_output = False  # type: ignore[assignment]
    yaml.indent(mapping=2, sequence=4, offset=2)
    yaml.dump(json.loads(json.dumps(keys)), file)  # plain types, and no aliases
    return file.getvalue()
