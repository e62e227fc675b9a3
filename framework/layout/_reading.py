"""Blueprints from files: YAML and JSON here, and any other kind through a Reader plugin."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import attrs
from shapely import Geometry

from framework._context import Context
from framework._document import MAX_BYTES, Document
from framework._errors import InputError, Problems
from framework._files import read_bytes
from framework._isolation import blaming, expect
from framework._notation import rectangle_in
from framework._registry import Registry, problem_notes
from framework._structuring import structure_in
from framework.layout._blueprint import Blueprint
from framework.layout._building import Floor, Structure
from framework.layout._interfaces import Reader
from framework.layout._names import UNITS_PER_METRE
from framework.layout._problems import checked_blueprint
from framework.layout._rooms import Zone
from framework.layout._zoning import head_count

MAX_READER_BYTES = 64 * 2**20
_NATIVE = (".yaml", ".yml", ".json")
_FILE_SUFFIX = re.compile(r"\.[a-z]\w*", re.IGNORECASE)


def read_blueprint(
    path: str | Path,
    *,
    boundary: str | Path | None = None,
    units: str | None = None,
    readers: Iterable[Reader] = (),
    context: Context | None = None,
) -> Blueprint:
    """Read and check a blueprint in YAML, JSON or any format that has a reader.

    `boundary`, a size such as "40x30" or the path of a drawing, replaces the file's own. `units` is
    for a file that does not give them. `readers` take the place of the default ones for their kinds
    of file. Raises `InputError`, which names the place of each mistake.

    >>> blueprint = read_blueprint("configs/inputs/flat.csv", boundary="12x9")
    >>> blueprint.outline.area, blueprint.wanted["Bedroom 2"].use
    (108.0, 'bedroom')
    """
    readers = tuple(readers)
    document = load(Path(path), units, readers, context)
    return build_blueprint(document, boundary, units, readers, context)


def parse_blueprint(
    content: bytes,
    name: str,
    *,
    units: str | None = None,
    readers: Iterable[Reader] = (),
    context: Context | None = None,
) -> Document:
    """The blueprint's keys, not yet checked, in the content of a file called `name`."""
    if not (reader := _reader_of(name, readers)):
        document = Document.parse(content, name)
        return attrs.evolve(document, data=_composed(document.data))
    with blaming(reader):
        return expect(Document, reader.read(content, name, units, context or Context()), reader)


def _composed(value: Any) -> Any:
    """With each accented letter as one character, so that names which look alike are alike."""
    if isinstance(value, dict):
        return {key: item if key == "data" else _composed(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_composed, value))
    return unicodedata.normalize("NFC", value) if isinstance(value, str) else value


def build_blueprint(
    document: Document,
    boundary: str | Path | None,
    units: str | None,
    readers: tuple[Reader, ...],
    context: Context | None,
) -> Blueprint:
    """The blueprint of `document`, on the site that `boundary` gives."""
    with document.locating():
        data = keys_of(document, units)
        if boundary is None:
            return checked_blueprint(data)
        return _on_site(data, _site(Path(boundary), data, readers, context))


def underlay(
    drawing: Path, data: Mapping[str, Any], readers: tuple[Reader, ...]
) -> Mapping[str, Geometry]:
    """The lines of the file that gives its outline to the blueprint whose keys are `data`."""
    if not (drawing.is_file() and (reader := _site_reader(drawing, data, readers))):
        return {}
    content = read_bytes(drawing, MAX_READER_BYTES)
    with blaming(reader):
        return dict(reader.underlay(content, str(drawing), data.get("units", "m")))


def _reader_of(name: str, given: Iterable[Reader]) -> Reader | None:
    """None for YAML and JSON."""
    if (suffix := Path(name).suffix.lower()) in _NATIVE:
        return None
    if reader := next((reader for reader in given if suffix in reader.suffixes), None):
        return reader
    registry = Registry.installed()
    readers = registry.components(Reader)
    by_suffix = {known: cls.name for cls in reversed(readers) for known in cls.suffixes}
    if suffix not in by_suffix:
        kind = f"{suffix} files" if suffix else "files without a suffix"
        known = ", ".join(sorted({*_NATIVE, *by_suffix}))
        cause = f"no reader knows {kind}; save it as one of {known}{problem_notes(registry)}"
        raise InputError(cause, place=name)
    return Reader.named(by_suffix[suffix])


def load(
    path: Path, units: str | None, readers: tuple[Reader, ...], context: Context | None
) -> Document:
    content = read_bytes(path, MAX_BYTES if path.suffix.lower() in _NATIVE else MAX_READER_BYTES)
    return parse_blueprint(content, str(path), units=units, readers=readers, context=context)


def keys_of(document: Document, units: str | None) -> dict[str, Any]:
    if not isinstance(document.data, Mapping):
        raise InputError("this is not a blueprint: it needs keys such as `rooms`")
    data = dict(document.data)
    if isinstance(typed := data.get("units"), str) and typed.strip().lower() in UNITS_PER_METRE:
        data["units"] = typed.strip().lower()
    if units and data.setdefault("units", units) != units:
        raise InputError(f"the file is in {data['units']}, but {units} was asked for", ("units",))
    return data


def _site(
    boundary: Path, data: dict[str, Any], readers: tuple[Reader, ...], context: Context | None
) -> Document:
    units = data.get("units", "m")
    if not isinstance(units, str) or units not in UNITS_PER_METRE:
        raise InputError(f"{units!r} is neither m nor ft", ("units",))
    if not (_FILE_SUFFIX.fullmatch(boundary.suffix) or boundary.is_file()):
        return Document({"boundary": _size(boundary.name, units)}, f"the size {boundary.name}")
    reader = _site_reader(boundary, data, readers) if boundary.is_file() else None
    drawing = load(boundary, units, (reader,) if reader else (), context)
    with drawing.locating():
        if not keys_of(drawing, units).get("boundary"):
            raise InputError("it has no outline to take as the boundary")
    return drawing


def _site_reader(
    drawing: Path, data: Mapping[str, Any], readers: tuple[Reader, ...]
) -> Reader | None:
    reader, area = _reader_of(str(drawing), readers), _rooms_area(data)
    if not (reader and area):
        return reader
    with blaming(reader):
        return expect(Reader, reader.for_rooms(area), reader)


def _rooms_area(data: Mapping[str, Any]) -> float:
    """The square metres of rooms on the fullest floor, or 0 if they cannot be read."""
    units = data.get("units", "m")
    try:
        storeys = data.get("floors") or [{"rooms": data.get("rooms")}]
        floors = structure_in(units, storeys, tuple[Floor, ...])
        zones = structure_in(units, data.get("zones"), tuple[Zone, ...])
    except InputError:  # the whole blueprint's check will say so
        return 0.0
    asked = [
        sum(room.wanted_area * head_count(room, zones + floor.zones) for room in floor.rooms)
        for floor in floors
        if not floor.boundary
    ]
    return max(asked, default=0.0) / UNITS_PER_METRE[units] ** 2


def _size(text: str, units: str) -> dict[str, float]:
    try:
        return rectangle_in(units, text)
    except InputError as error:
        cause = f"{text!r} is neither a size, such as 40x30 or 12.5x9m, nor a file such as plan.dxf"
        raise InputError(cause, place="boundary") from error


def _on_site(data: dict[str, Any], site: Document) -> Blueprint:
    """The site's boundary replaces the blueprint's, and its structures join the blueprint's."""
    units = data.get("units", "m")
    own = _structures(data, units)
    with site.locating():
        drawn = _structures(site.data, units)
    added = [n for n, item in enumerate(drawn) if not any(item.shape.equals(s.shape) for s in own)]
    taken = {"boundary": site.data["boundary"]}
    if site.data.get("entrance") and not data.get("entrance"):
        taken["entrance"] = site.data["entrance"]
    if site.data.get("walls") and not data.get("walls"):
        taken["walls"] = site.data["walls"]
    try:
        return checked_blueprint(data | taken | {"fixed": own + tuple(drawn[n] for n in added)})
    except InputError as error:
        problems, of_site = Problems(), Problems()
        for problem in error.problems:
            match problem.path:
                case ("fixed", int(index), *rest) if index >= len(own):
                    of_site.add(
                        InputError(problem.cause, ("fixed", added[index - len(own)], *rest))
                    )
                case (key, *_) if key in taken:
                    of_site.add(problem)
                case _:
                    problems.add(problem)
        with problems.noting(), site.locating():
            of_site.refuse()
        raise InputError.of(problems) from None


def _structures(data: Mapping[str, Any], units: str) -> tuple[Structure, ...]:
    try:
        return structure_in(units, data.get("fixed"), tuple[Structure, ...])
    except InputError as error:
        raise error.under("fixed") from None
