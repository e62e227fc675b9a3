"""XLSX and ODS files are zip archives of XML. Nothing is unpacked before its size is known."""

from __future__ import annotations

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree.ElementTree import Element, XMLPullParser

from framework import InputError
from framework_sheets._cells import MAX_CELLS, Worksheet

MAX_XML_BYTES = 16 * 2**20
MAX_PARTS = 2000
TOP_BYTES = 256 * 2**10
"""How much of a sheet's XML is looked at to tell what the sheet is for."""

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_DOCTYPES = tuple("<!DOCTYPE".encode(form) for form in ("utf-8", "utf-16-le", "utf-16-be"))


class Archive:
    """A workbook's XML by part name. Only what is read whole counts against the limit."""

    def __init__(self, content: bytes) -> None:
        if content.startswith(_COMPOUND_FILE):
            raise InputError(
                "has a password, or is in the old .xls format; save it as .xlsx with no password"
            )
        if content.count(b"PK\x01\x02") > MAX_PARTS:  # the mark of each entry in the directory
            raise InputError(f"is over the limit of {MAX_PARTS:,} parts")
        with _unpacking():
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        parts = (part for part in self._zip.infolist() if part.filename.endswith((".xml", ".rels")))
        self.sizes = {part.filename: part.file_size for part in parts}
        self._bytes_read = self._cells = 0

    def count_bytes(self, size: int) -> None:
        """Count XML that is about to be parsed."""
        self._bytes_read += size
        if self._bytes_read > MAX_XML_BYTES:
            raise InputError(
                f"unpacks to {self._bytes_read / 2**20:,.0f} MiB, over the limit of "
                f"{MAX_XML_BYTES >> 20} MiB; copy the rooms into a workbook of their own"
            )

    def counted(self, sheet: Worksheet) -> Worksheet:
        self._cells += sheet.count
        if self._cells > MAX_CELLS:
            raise InputError(f"is over the limit of {MAX_CELLS:,} filled cells")
        return sheet

    def whole(self, name: str) -> bytes:
        self.count_bytes(self.sizes[name])
        return self.start(name, self.sizes[name])  # the stated size may be false

    def start(self, name: str, size: int) -> bytes:
        part = self._zip.getinfo(name)
        with _unpacking():
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile  # the other methods cannot be stopped at a size
            with self._zip.open(part) as file:
                xml = file.read(size)
        if any(doctype in xml for doctype in _DOCTYPES):
            raise InputError("declares XML entities, which no spreadsheet program does")
        return xml


def parsed(xml: bytes) -> tuple[Element, set[Element]]:
    """Parse XML that may be truncated. Return its root, and the elements that were left open."""
    parser: XMLPullParser[Element] = XMLPullParser(("start", "end"))
    parser.feed(xml)
    opened: list[Element] = []
    root = None
    for event, element in parser.read_events():  # type: ignore[misc]
        if event == "start":
            opened.append(element)  # type: ignore[arg-type]
            root = opened[0]
        else:
            opened.pop()
    if root is None:
        raise ValueError("it has no XML")
    return root, set(opened)


@contextmanager
def _unpacking() -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError):
        raise InputError(
            "is not a workbook, or is damaged; if it is a text table, name it .csv"
        ) from None
