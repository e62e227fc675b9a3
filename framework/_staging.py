"""Replaces several files of a folder as one change, even where another program has one open.

Windows refuses to move, replace or delete a file that a program such as Excel holds open.
"""

import os
import shutil
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from framework._errors import InputError

_RETRY_SECONDS = (0.05, 0.15, 0.4)  # a virus scanner or an indexer holds a file only briefly


@contextmanager
def staging_folder(parent: Path) -> Iterator[Path]:
    """A hidden folder inside `parent`, removed afterwards.

    `tempfile` would make it private, and on Windows a file stays private when it is moved out.
    """
    staging = _new_hidden_folder(parent, "writing")
    try:
        yield staging
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def replace_files(
    folder: Path, files: Mapping[str, bytes], stale: Iterable[str] = ()
) -> list[Path]:
    """Write `files` by name into `folder` and delete the `stale` ones, all or nothing.

    If an existing file cannot be moved, the new ones are kept in a subfolder that the error names.
    """
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name in files:
            if Path(name).name != name or (folder / name).is_dir():
                raise InputError(f"cannot write a file named {name!r}", place=str(folder))
        with staging_folder(folder) as staging:
            for name, content in files.items():
                _write_to_disk(staging / name, content)
            try:
                _swap_in(staging, folder, list(files), list(stale))
            except OSError as error:
                raise _not_replaced(error, folder, _keep(files, folder, staging)) from None
    except OSError as error:
        raise InputError(f"cannot write here: {error.strerror}", place=str(folder)) from None
    return [folder / name for name in files]


def _write_to_disk(path: Path, content: bytes) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _swap_in(staging: Path, folder: Path, names: list[str], stale: list[str]) -> None:
    """All old files move out before a new one moves in, so not even a crash mixes two runs."""
    if len(names) == 1 and not stale:
        _move(staging / names[0], folder / names[0])  # atomic by itself
        return
    backup = _new_hidden_folder(folder, "earlier")
    moves = [(folder / name, backup / name) for name in (*names, *stale)]
    moves += [(staging / name, folder / name) for name in names]
    begun: list[tuple[Path, Path]] = []
    try:
        for source, target in moves:
            if os.path.lexists(source):
                begun.append((source, target))
                _move(source, target)
    except BaseException:
        _undo(begun, backup)
        raise
    shutil.rmtree(backup, ignore_errors=True)


def _undo(moves: list[tuple[Path, Path]], backup: Path) -> None:
    try:
        for source, target in reversed(moves):
            if not os.path.lexists(source):
                _move(target, source)
    except OSError as error:
        error.add_note(f"The earlier files that could not be put back are in {backup}")
        raise
    backup.rmdir()


def _move(source: Path, target: Path) -> None:
    for seconds in _RETRY_SECONDS:
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(seconds)
    source.replace(target)


def _keep(files: Mapping[str, bytes], folder: Path, staging: Path) -> Path:
    """Move the staged files to a new subfolder, writing again any that cannot be moved."""
    kept = next(path for n in count(1) if not os.path.lexists(path := folder / f"new-{n}"))
    kept.mkdir()
    for name, content in files.items():
        try:
            (staging / name).replace(kept / name)
        except OSError:
            _write_to_disk(kept / name, content)
    return kept


def _not_replaced(error: OSError, folder: Path, kept: Path) -> InputError:
    advice = "; if another program has it open, close it there" * isinstance(error, PermissionError)
    (earlier,) = getattr(error, "__notes__", ["The earlier files are unchanged"])
    cause = f"cannot be replaced ({error.strerror}){advice}. {earlier}. The new ones are in {kept}"
    return InputError(cause, place=str(folder / Path(error.filename or "").name))


def _new_hidden_folder(parent: Path, purpose: str) -> Path:
    folder = parent / f".{purpose}-{os.urandom(4).hex()}"
    folder.mkdir()
    return folder
