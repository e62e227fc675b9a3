"""Replaces an earlier run's files in an output folder, and never deletes a user's own."""

import hashlib
import json
from collections.abc import Container, Iterator, Mapping
from pathlib import Path

from framework._staging import replace_files

_MANIFEST = ".written.json"


def replace_outputs(folder: Path, files: Mapping[str, bytes]) -> list[Path]:
    """Write `files`, and remove what only an earlier run wrote, unless it has been edited."""
    digests = {name: _digest(content) for name, content in files.items()}
    with_manifest = {**files, _MANIFEST: json.dumps(digests).encode()}
    return replace_files(folder, with_manifest, _stale(folder, files))[:-1]


def _stale(folder: Path, current: Container[str]) -> Iterator[str]:
    """The unedited files that only an earlier run wrote.

    It is a generator, so a file that is locked against reading is reported like any open file.
    """
    earlier = _manifest(folder)
    for path in folder.iterdir():
        is_left_over = path.name in earlier and path.name not in current and path.is_file()
        if is_left_over and _digest(path.read_bytes()) == earlier[path.name]:
            yield path.name


def _manifest(folder: Path) -> dict[str, str]:
    try:
        return dict(json.loads((folder / _MANIFEST).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
