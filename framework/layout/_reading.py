"""Blueprints from files: YAML and JSON here, and any other kind through a Reader plugin."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path

from framework._component import blaming
from framework._context import Context
from framework._document import MAX_BYTES, Document
from framework._errors import InputError, suggestion
from framework._files import read_bytes
from framework._options import structure
from framework._registry import Registry
from framework.layout._blueprint import Blueprint
from framework.layout._interfaces import Reader

MAX_READER_BYTES = 64 * 2**20
_NATIVE = (".yaml", ".yml", ".json")
_SIZE = re.compile(r"\s*(\d+(?:\.\d+)?)\s*[x×*]\s*(\d+(?:\.\d+)?)\s*", re.IGNORECASE)


def read_blueprint(
    path: str | Path,
    *,
    boundary: str | Path | None = None,
    units: str | None = None,
    context: Context | None = None,
) -> Blueprint:
    """Read a blueprint. `boundary`, a size such as "40x30" or a drawing, replaces its own."""
    context = context or Context()
    document = _load(Path(path), units, context)
    with document.locating():
        if not isinstance(document.data, Mapping):
            raise InputError("this is not a blueprint: it needs keys such as `rooms`")
        data = dict(document.data)
        if units and data.setdefault("units", units) != units:
            raise InputError(
                f"the file is in {data['units']}, but {units} was asked for", ("units",)
            )
        if boundary is not None:
            data |= _site(boundary, data.get("units", "m"), context)
        return structure(data, Blueprint)


def parse_blueprint(
    content: bytes, name: str, *, units: str | None = None, context: Context | None = None
) -> Document:
    """The blueprint's keys, not yet checked, in the content of a file called `name`."""
    suffix = Path(name).suffix.lower()
    if suffix in _NATIVE:
        return Document.parse(content, name)
    readers = Registry.installed().components(Reader)
    by_suffix = {known: cls.name for cls in reversed(readers) for known in cls.suffixes}
    if suffix not in by_suffix:
        hint = suggestion(suffix, (*_NATIVE, *by_suffix))
        raise InputError(f"no reader knows {suffix!r} files{hint}", place=name)
    reader = Reader.named(by_suffix[suffix])
    with blaming(reader):
        return reader.read(content, name, units, context or Context())


def _load(path: Path, units: str | None, context: Context) -> Document:
    limit = MAX_BYTES if path.suffix.lower() in _NATIVE else MAX_READER_BYTES
    return parse_blueprint(read_bytes(path, limit), str(path), units=units, context=context)


def _site(boundary: str | Path, units: str, context: Context) -> dict[str, object]:
    if size := _SIZE.fullmatch(Path(boundary).name):
        return {"boundary": {"length": float(size[1]), "width": float(size[2])}}
    drawing = _load(Path(boundary), units, context).data
    return {key: drawing[key] for key in ("boundary", "fixed", "entrance") if drawing.get(key)}
