"""Reads uploaded files and outlines for the page's form. This code runs in worker processes."""

from __future__ import annotations

import json
from collections.abc import Sequence
from pathlib import PurePath
from typing import Any, NamedTuple

import attrs

from framework import Context, InputError, Registry, describe, structure
from framework.layout import Blueprint, Reader, parse_blueprint, reader_options, summarize
from framework_service._json import check_values, parse_json
from framework_service._requests import check_keys

SITE_KEYS = ("units", "boundary", "north", "facades", "party_walls")
_ANY_ROOM = {"name": "Room", "area": 0.01}  # a blueprint must have one


class Upload(NamedTuple):
    content: bytes
    name: str
    units: str | None
    settings: Sequence[str] = ()
    """Reader options, such as dxf.outline=A-WALL."""
    area: float | None = None
    """The square metres of rooms that a drawing is for."""


def read(upload: Upload, context: Context) -> dict[str, Any]:
    """A file's blueprint keys, unchecked, so that a form can show each fault in place."""
    document = parse_blueprint(
        upload.content, upload.name, units=upload.units, readers=_readers(upload), context=context
    )
    with document.locating():
        if not isinstance(document.data, dict):
            raise InputError("this is not a blueprint: it needs keys such as `rooms`")
        check_values(data := json.loads(json.dumps(document.data)))
    try:
        return _in_plain_numbers(data, describe(structure(document.data, Blueprint, folder=None)))
    except InputError:
        return data


def inspect(upload: Upload, context: Context) -> dict[str, Any]:
    """The keys with their summary, or else with what is wrong with them."""
    keys = read(upload, context)
    try:
        summary = summarize({"units": upload.units or "m"} | keys, context)
    except InputError as error:
        return {"blueprint": keys, "summary": "", "problems": list(map(str, error.problems))}
    return {"blueprint": keys, "summary": summary, "problems": []}


def outer_walls(body: bytes, _: Context) -> dict[str, Any]:
    """The stretches of an outline that may have windows, and those that may not."""
    check_keys(keys := parse_json(body), SITE_KEYS)
    if not keys.get("boundary"):
        raise InputError("'boundary' is missing")
    site = structure(keys | {"rooms": [_ANY_ROOM]}, Blueprint, folder=None)
    inverse = attrs.evolve(site, facades=None, party_walls=site.facade())
    return {"facades": site.facade(), "party_walls": inverse.facade()}


def _readers(upload: Upload) -> list[Reader]:
    try:
        readers = list(structure(reader_options(upload.settings), tuple[Reader, ...], folder=None))
    except InputError as error:
        raise InputError(error.cause, ("read",)) from None
    if not upload.area:
        return readers
    suffix, installed = PurePath(upload.name).suffix.lower(), Registry.installed()
    readers += [Reader.named(r.name) for r in installed.components(Reader) if suffix in r.suffixes]
    return [reader.for_rooms(upload.area) for reader in readers]


def _in_plain_numbers(given: Any, understood: Any) -> Any:
    """`given`, with text such as `2200 mm` or `8 x 15` replaced by what it was read as."""
    if isinstance(given, dict) and isinstance(understood, dict):
        return {key: _in_plain_numbers(item, understood.get(key)) for key, item in given.items()}
    if isinstance(given, list) and isinstance(understood, list):
        return list(map(_in_plain_numbers, given, understood))
    return understood if isinstance(given, str) and isinstance(understood, float | dict) else given
