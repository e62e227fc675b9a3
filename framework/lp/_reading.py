"""Opens a model file, however it was compressed, encoded or named."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import re
import zlib
from pathlib import Path

from framework._context import Context
from framework._errors import InputError
from framework._files import decode_text, read_bytes
from framework.lp._lp_format import parse_lp
from framework.lp._model_builder import LineError
from framework.lp._mps_format import parse_mps
from framework.lp._problem import LinearProgram
from framework.lp._warnings import warn

MAX_BYTES = 512 * 2**20
_COMPRESSIONS = {b"\x1f\x8b": gzip, b"BZh": bz2, b"\xfd7zXZ": lzma}
_SUFFIXES = re.compile(r"(?<=.)(\.(mps|lp))?(\.(gz|bz2|xz))?$", re.IGNORECASE)
_COMMENT_OR_BLANK = r"(?:\s++|\*.*+)*+"
_MPS_START = re.compile(rf"{_COMMENT_OR_BLANK}(NAME|ROWS|OBJSENSE?|OBJNAME)\b", re.IGNORECASE)


def read(path: Path | str, context: Context | None = None) -> LinearProgram:
    """Read a fixed or free MPS file or a CPLEX LP file, plain or compressed with gz, bz2 or xz.

    Warnings go to `context`, or without one to Python's `warnings`.

    >>> read("configs/inputs/precast.lp").shape
    (6, 7)
    """
    return read_model(Path(path), context)


def read_model(path: Path, context: Context | None, dense_below: int = 0) -> LinearProgram:
    """`read`, where a matrix with room for fewer entries than `dense_below` comes out dense."""
    text = decode_text(_content(path), str(path), fallback="cp1252")
    if not text or text.isspace():
        raise InputError("the file is empty", place=str(path))
    try:
        model = (parse_mps if _MPS_START.match(text) else parse_lp)(text)
        problem = model.finish(_SUFFIXES.sub("", path.name), dense_below)
    except LineError as error:
        place = f"{path}, line {error.line}" if error.line else str(path)
        raise InputError(error.cause, place=place) from None
    for warning in model.warnings:
        warn(context, f"{path}: {warning}")
    return problem


def _content(path: Path) -> bytes:
    data = read_bytes(path, MAX_BYTES)
    for magic, codec in _COMPRESSIONS.items():
        if data.startswith(magic):
            try:
                with codec.open(io.BytesIO(data)) as stream:
                    data = stream.read(MAX_BYTES + 1)
            except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                cause = f"the compressed data is damaged or truncated ({error})"
                raise InputError(cause, place=str(path)) from None
            if len(data) > MAX_BYTES:
                cause = f"decompresses to more than the limit of {MAX_BYTES / 2**20:g} MiB"
                raise InputError(cause, place=str(path))
    return data
