"""XLSX and ODS files are zip archives of XML. Nothing is unpacked before its size is known."""

from __future__ import annotations

import io
import zipfile
import zlib

from framework import InputError

MAX_XML_BYTES = 16 * 2**20
MAX_PARTS = 2000
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_DOCTYPES = tuple("<!DOCTYPE".encode(form) for form in ("utf-8", "utf-16-le", "utf-16-be"))


def xml_parts(content: bytes) -> dict[str, bytes]:
    """A workbook's XML by part name. Pictures and the like stay packed."""
    if content.startswith(_COMPOUND_FILE):
        raise InputError(
            "has a password, or is in the old .xls format; save it as .xlsx with no password"
        )
    if content.count(b"PK\x01\x02") > MAX_PARTS:  # the mark of each entry in the directory
        raise InputError(f"is over the limit of {MAX_PARTS:,} parts")
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = [p for p in archive.infolist() if p.filename.endswith((".xml", ".rels"))]
            if (size := sum(part.file_size for part in parts)) > MAX_XML_BYTES:
                raise InputError(
                    f"unpacks to {size / 2**20:,.0f} MiB, over the limit of "
                    f"{MAX_XML_BYTES >> 20} MiB; copy the rooms into a workbook of their own"
                )
            return {part.filename: _unpacked(archive, part) for part in parts}
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError):
        raise InputError(
            "is not a workbook, or is damaged; if it is a text table, name it .csv"
        ) from None


def _unpacked(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> bytes:
    if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile  # the other methods cannot be stopped at a size
    with archive.open(part) as file:
        xml = file.read(part.file_size)  # the stated size may be a lie, so it is the bound
    if any(doctype in xml for doctype in _DOCTYPES):
        raise InputError("declares XML entities, which no spreadsheet program does")
    return xml
