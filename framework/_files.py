"""Reads input files in any common encoding, and writes a set of output files all or nothing."""

import codecs
import os
from collections.abc import Mapping
from pathlib import Path

from framework._errors import InputError, suggestion
from framework._staging import replace_files

# UTF-32 first: its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, limit: int) -> bytes:
    """A file's content. Raises InputError if it cannot be read or has over `limit` bytes."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        hint = suggestion(path.name, (other.name for other in path.parent.glob(f"*{path.suffix}")))
        raise InputError(f"no such file{hint}", place=str(path)) from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", place=str(path)) from None
    if len(data) > limit:
        raise InputError(f"is over the limit of {limit / 2**20:g} MiB", place=str(path))
    return data


def decode_text(data: bytes, name: str, fallback: str | None = None) -> str:
    """The text of UTF-8, UTF-16 or UTF-32 bytes, with plain line ends and no byte-order mark.

    Other bytes are read in the `fallback` encoding, or refused where there is none.
    """
    encoding = _unicode_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if fallback is None or encoding != "utf-8":
            line = data.count(b"\n", 0, error.start) + 1
            cause = f"byte {data[error.start]:#04x} is not {encoding.upper()}; save it as UTF-8"
            raise InputError(cause, place=f"{name}, line {line}") from None
        text = data.decode(fallback, errors="replace")
    # A final Ctrl-Z is how DOS tools end a file.
    return text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _unicode_encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Without a byte-order mark, UTF-16 is recognised by the zero byte in each ASCII character.
    even, odd = data[0:200:2], data[1:200:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return "utf-8"


def spreadsheet_text(text: str) -> str:
    """`text` for a CSV cell, marked so that no spreadsheet runs it as a formula."""
    is_formula = text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r"))
    return f"'{text}" if is_formula else text


def write_files(folder: Path, files: Mapping[str, bytes]) -> list[Path]:
    """Write `files` by name into `folder`, all or none. Raises InputError if that fails.

    Where an earlier file cannot be replaced, as when another program on Windows has it open, the
    folder's files stay as they were. The new ones are then in a subfolder, which the error names.
    """
    return replace_files(folder, files)


def check_writable(folder: Path) -> None:
    """Refuse a folder that cannot be made or written to, before any long work is spent on it."""
    existing = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not (existing.is_dir() and os.access(existing, os.W_OK)):
        raise InputError(
            f"cannot write here: {existing} is not a writable folder", place=str(folder)
        )
