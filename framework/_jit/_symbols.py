"""Checks that object files need nothing that this process lacks.

LLVM does not report an unresolved symbol to Python: it aborts, or leaves a call that will crash.
"""

from __future__ import annotations

import ctypes
import struct
from collections.abc import Collection, Iterator

import llvmlite.binding as llvm

_ELF_SYMBOL = struct.Struct("<I2xH16x")  # the offset of its name, and the index of its section
_UNDEFINED = 0


def can_be_resolved(objects: list[bytes], own: Collection[str]) -> bool:
    """Whether the objects define the `own` symbols, and need only C functions beside those.

    Python's functions do not count, since standalone code does not hold the GIL.
    """
    symbols = [symbol for code in objects for symbol in _symbols(code)]
    defined = {name for name, section in symbols if section != _UNDEFINED}
    needed = {name for name, section in symbols if name and section == _UNDEFINED}
    process = ctypes.CDLL(None)
    return defined.issuperset(own) and all(
        hasattr(process, name) and not name.startswith(("Py", "_Py"))
        for name in needed.difference(own)
    )


def _symbols(code: bytes) -> Iterator[tuple[str, int]]:
    """The name and section of each symbol in a 64-bit, little-endian ELF file."""
    file = llvm.ObjectFileRef.from_data(code)
    tables = {s.name(): s.data() for s in file.sections() if s.name() in (b".symtab", b".strtab")}
    names = tables[b".strtab"]
    for start, section in _ELF_SYMBOL.iter_unpack(tables[b".symtab"]):
        yield names[start : names.index(0, start)].decode(), section
