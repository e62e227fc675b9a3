"""All that is wrong with a blueprint's keys, found in one go.

Names are checked against each other only once every part has been built. So that a faulty part
hides no such problem, the blueprint is checked again with a placeholder for it.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from framework._errors import InputError, KeyPath
from framework._structuring import structure
from framework.layout._blueprint import Blueprint

_NAME_KEYS = ("name", "via", "opens_to", "zone", "between")
_NO_PAIR = ["\ufffd", "\ufffd"]
_SMALL_ROOM = {"area": 0.01, "quantity": 2}  # two, so that it may adjoin its own name
_PLACEHOLDERS: Mapping[str, Mapping[str, object]] = {
    "rooms": _SMALL_ROOM,
    "cores": _SMALL_ROOM,
    "zones": {"kind": "department"},
    "fixed": {"polygon": [[0, 0], [1, 0], [0, 1]]},
    "adjacencies": {"between": _NO_PAIR},
}


def checked_blueprint(data: Mapping[str, Any]) -> Blueprint:
    try:
        return structure(data, Blueprint)
    except InputError as error:
        faults = [problem.path for problem in error.problems]
        raise InputError.of([error, *_hidden_problems(data, faults)]) from None


def _hidden_problems(data: Mapping[str, Any], faults: list[KeyPath]) -> list[InputError]:
    try:
        structure(_with_placeholders(data, faults), Blueprint)
    except InputError as error:
        # Without a key such as `boundary`, only the problems with names are sure to be real.
        is_site_whole = all(_PLACEHOLDERS.keys() - {"fixed"} & set(path[:-1]) for path in faults)
        return [
            problem
            for problem in error.problems
            if not any(path[: len(problem.path)] == problem.path for path in faults)
            and _NO_PAIR[0] not in problem.cause
            and (is_site_whole or problem.path == ("cores",) or set(problem.path) & set(_NAME_KEYS))
        ]
    return []


def _with_placeholders(record: Any, faults: list[KeyPath]) -> Any:
    """A blueprint or a floor, without its faulty keys, with placeholders for its faulty parts."""
    if not isinstance(record, Mapping):
        return record
    kept = {}
    for key, value in record.items():
        if not (inside := _under(key, faults)):
            kept[key] = value
        elif isinstance(value, list) and (key == "floors" or key in _PLACEHOLDERS):
            kept[key] = [_part(key, item, _under(n, inside)) for n, item in enumerate(value)]
    return kept


def _part(key: str, part: Any, faults: list[KeyPath]) -> Any:
    if not faults:
        return part
    if key == "floors":
        return _with_placeholders(part, faults)
    if not isinstance(part, Mapping):
        is_pair = key == "adjacencies" and isinstance(part, list) and len(part) == 2
        is_name = key != "adjacencies" and isinstance(part, str)
        part = {"between": part} if is_pair else {"name": part} if is_name else {}
    names = {name: part[name] for name in _NAME_KEYS if name in part and not _under(name, faults)}
    return {**_PLACEHOLDERS[key], **names}


def _under(key: str | int, paths: list[KeyPath]) -> list[KeyPath]:
    return [path[1:] for path in paths if path[:1] == (key,)]
