"""An axis is a key that a config varies, with its values. A job takes one value from each axis."""

from __future__ import annotations

import glob
import json
import os
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from framework._errors import InputError, KeyPath, suggestion

_COMPRESSED = (".gz", ".bz2", ".xz")


class AxisValue(NamedTuple):
    key: str
    """Such as "seed" or "kernel.soplex.pricer"."""
    value: Any
    origin: KeyPath
    """The path to this value in the config."""
    label: str
    """What the summary shows."""
    folder_label: str
    """What goes into the name of a job's folder."""


def values_axis(key: str, values: object, origin: KeyPath) -> list[AxisValue]:
    if not (isinstance(values, list | tuple) and values):
        raise InputError("expected a list of at least one value, such as [1, 2]", origin)
    option = key.rpartition(".")[2]
    return _without_duplicates(
        AxisValue(key, value, (*origin, index), _label(value), f"{option}-{_label(value)}")
        for index, value in enumerate(values)
    )


def inputs_axis(key: str, value: object, folder: Path, excluded: list[Path]) -> list[AxisValue]:
    """The blueprints or models of a list or a glob. Empty for a lone file or inline blueprint."""
    if not isinstance(value, list):
        if not (isinstance(value, str) and _is_pattern(value, folder)):
            return []
        return _disambiguated(list(_inputs(key, value, (key,), folder, excluded)))
    if not value:
        raise InputError("the list is empty", (key,))
    each = (_inputs(key, item, (key, n), folder, excluded) for n, item in enumerate(value))
    return _disambiguated(_without_duplicates(chain.from_iterable(each)))


def with_value_at(data: Any, steps: list[str], value: object) -> tuple[Any, KeyPath]:
    """A copy of `data` that has `value` at the end of `steps`, and the path that they took.

    A step into a list is a position, or the name of a component or a room in it.
    """
    if not steps:
        return value, ()
    step, *rest = steps
    if isinstance(data, list):
        names = [_name_of(item) for item in data]
        if step in names:
            index = names.index(step)
            is_room = isinstance(data[index], dict) and "name" in data[index]
            rest = rest if is_room or not rest else steps
        elif not (step.isdecimal() and (index := int(step)) < len(data)):
            raise InputError(f"the list has no {step!r}{suggestion(step, names)}")
        item, path = with_value_at(data[index], rest, value)
        return [*data[:index], item, *data[index + 1 :]], (index, *path)
    if data is None or data == step:  # a component may be written as its bare name
        data = {}
    if not isinstance(data, dict):
        raise InputError(f"{step!r} cannot be set in {data!r}; only the config's own keys can vary")
    item, path = with_value_at(data.get(step), rest, value)
    return data | {step: item}, (step, *path)


def _name_of(item: object) -> str:
    return str(item.get("name", next(iter(item), "")) if isinstance(item, dict) else item)


def _label(value: object) -> str:
    if isinstance(value, str):
        return value
    return re.sub(r'["{}]', "", json.dumps(value, ensure_ascii=False))


def _without_duplicates(axis_values: Iterator[AxisValue]) -> list[AxisValue]:
    once: dict[str, AxisValue] = {}
    for axis_value in axis_values:
        once.setdefault(json.dumps(axis_value.value), axis_value)
    return list(once.values())


def _is_pattern(text: str, folder: Path) -> bool:
    is_plain = not set(text).intersection("*?[") or "\0" in text
    return not (is_plain or os.path.exists(folder / text))  # noqa: PTH110 (never raises)


def _inputs(
    key: str, item: object, origin: KeyPath, folder: Path, excluded: list[Path]
) -> Iterator[AxisValue]:
    if not isinstance(item, str):
        name = isinstance(item, dict) and item.get("name")
        label = str(name or f"{key} {int(origin[-1]) + 1}")
        yield AxisValue(key, item, origin, label, label)
        return
    text = item.replace("\\", "/")
    files = _matches(text, folder, excluded) if _is_pattern(text, folder) else [text]
    if not files:
        raise InputError(f"no file matches {folder / text}", origin)
    for file in map(Path, files):
        stem = Path(file.stem).stem if file.suffix in _COMPRESSED else file.stem
        yield AxisValue(key, file.as_posix(), origin, file.as_posix(), stem)


def _matches(pattern: str, folder: Path, excluded: list[Path]) -> list[str]:
    def is_input(path: Path) -> bool:
        is_lock = path.name.startswith("~$")  # Excel keeps one beside each open workbook
        is_ours = any(map(path.resolve().is_relative_to, excluded))
        return path.is_file() and not (is_lock or is_ours)

    matches = glob.glob(pattern, root_dir=folder, recursive=True)  # noqa: PTH207 (no dot files)
    return sorted(match for match in matches if is_input(folder / match))


def _disambiguated(axis_values: list[AxisValue]) -> list[AxisValue]:
    """Where several files have the same stem, use their whole paths in the folder names."""
    uses = Counter(axis_value.folder_label for axis_value in axis_values)
    return [
        value._replace(folder_label=value.label) if uses[value.folder_label] > 1 else value
        for value in axis_values
    ]
