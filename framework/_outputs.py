"""Keeps an output folder true to its latest run, without ever deleting a user's work."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path

from framework._files import write_files

_MANIFEST = ".written.json"


def replace_outputs(folder: Path, files: Mapping[str, bytes]) -> list[Path]:
    """Write `files`, then remove what only an earlier run wrote, unless it has been edited."""
    earlier = _manifest(folder)
    digests = {name: _digest(content) for name, content in files.items()}
    written = write_files(folder, {**files, _MANIFEST: json.dumps(digests).encode()})
    for path in folder.iterdir():
        is_stale = path.name in earlier and path.name not in files and path.is_file()
        if is_stale and _digest(path.read_bytes()) == earlier[path.name]:
            path.unlink()
    return written[:-1]


def _manifest(folder: Path) -> dict[str, str]:
    try:
        return dict(json.loads((folder / _MANIFEST).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
