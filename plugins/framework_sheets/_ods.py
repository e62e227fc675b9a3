"""OpenDocument spreadsheets.

The libraries for them expand repeated cells without a bound, and read an error value as an empty
cell. The format is plain enough to read directly.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import product
from xml.etree.ElementTree import Element, ParseError

from framework import InputError
from framework.layout import Unit
from framework_sheets._archive import MAX_PARTS, TOP_BYTES, Archive, parsed
from framework_sheets._cells import (
    DATE_FAULT,
    MAX_COLUMNS,
    MAX_ROWS,
    UNCALCULATED_FAULT,
    LazyWorksheet,
    Warn,
    Worksheet,
)

MAX_CONTENT_BYTES = 128 * 2**20

_MANIFEST = "META-INF/manifest.xml"
_ROOT_TAG = re.compile(rb"<[\w:]*document-content[^>]*>")
_TABLE_START = re.compile(rb"(?=<\w{1,20}:table\s)")
_TABLE_END = re.compile(rb"</\w{1,20}:table>")
_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{part}:1.0}}"
    for part in ("office", "style", "table", "text")
)
_SPACES = {f"{_TEXT}s": " ", f"{_TEXT}tab": " ", f"{_TEXT}line-break": "\n"}


def read_ods(content: bytes, warn: Warn) -> list[LazyWorksheet]:
    archive = Archive(content)
    if _MANIFEST in archive.sizes and b"encryption-data" in archive.whole(_MANIFEST):
        raise InputError("has a password; save it without one")
    with _opening():
        if archive.sizes["content.xml"] > MAX_CONTENT_BYTES:
            archive.count_bytes(archive.sizes["content.xml"])
        # All the sheets are in one part, which is cut up so that each can be parsed alone.
        xml = archive.start("content.xml", archive.sizes["content.xml"])
        head, *tables = _TABLE_START.split(xml, MAX_PARTS)
        archive.count_bytes(len(head))
        hidden = _hidden_styles(parsed(head)[0])
        root = next(_ROOT_TAG.finditer(head[:TOP_BYTES]))[0]
        tabs = []
        for table in tables:
            archive.count_bytes(len(start := root + table[: table.index(b">") + 1]))
            attributes = parsed(start)[0][0].attrib
            name = attributes.get(f"{_TABLE}name", "")
            if attributes.get(f"{_TABLE}style-name") in hidden:
                warn(f"sheet {name!r}", "is hidden, so it was not read")
            else:
                tabs.append(LazyWorksheet(name, partial(_load, name, root, table, archive)))
        return tabs


@contextmanager
def _opening() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (LookupError, ParseError, ValueError, RecursionError, StopIteration):
        raise InputError("is not an OpenDocument spreadsheet, or is damaged") from None


def _hidden_styles(root: Element) -> set[str | None]:
    return {
        style.get(f"{_STYLE}name")
        for style in root.iter(f"{_STYLE}style")
        if any(properties.get(f"{_TABLE}display") == "false" for properties in style)
    }


def _load(name: str, root: bytes, table: bytes, archive: Archive, is_whole: bool) -> Worksheet:
    with _opening():
        end = _TABLE_END.search(table)
        size = end.end() if end else len(table)
        if is_whole:
            archive.count_bytes(size)
        tree, unclosed = parsed(root + table[: size if is_whole else min(size, TOP_BYTES)])
        if is_whole and tree[0] in unclosed:
            raise ValueError("the sheet has no end")
        sheet = Worksheet(name)
        (_fill if is_whole else _fill_top)(sheet, _filled_cells(tree[0]))
    return archive.counted(sheet) if is_whole else sheet


def _filled_cells(table: Element) -> Iterator[tuple[range, range, Element]]:
    """Each with the rows and the columns that it is repeated in."""
    for rows, row in _repeated(table.iter(f"{_TABLE}table-row"), "rows", start=1):
        for columns, cell in _repeated(iter(row), "columns", start=0):
            text, _, fault = _content(cell)
            if cell.tag == f"{_TABLE}table-cell" and (text.strip() or fault):
                yield rows, columns, cell


def _fill(sheet: Worksheet, cells: Iterator[tuple[range, range, Element]]) -> None:
    merged = []
    for rows, columns, cell in cells:
        sheet.check_within_limits(rows[-1], columns[-1])
        content = _content(cell)
        for row, column in product(rows, columns):
            sheet.put(row, column, *content)
        span = _run(cell, "rows-spanned", rows[0]), _run(cell, "columns-spanned", columns[0])
        if len(span[0]) > 1 or len(span[1]) > 1:
            merged.append(span)
    for span in merged:
        sheet.merge(*span)


def _fill_top(sheet: Worksheet, cells: Iterator[tuple[range, range, Element]]) -> None:
    """Repeats and merges tell nothing more of what the sheet is for."""
    for rows, columns, cell in cells:
        if rows[0] <= MAX_ROWS and columns[0] < MAX_COLUMNS:
            sheet.put(rows[0], columns[0], *_content(cell))


def _repeated(items: Iterator[Element], kind: str, start: int) -> Iterator[tuple[range, Element]]:
    for item in items:
        run = _run(item, f"{kind}-repeated", start)
        yield run, item
        start = run.stop


def _run(element: Element, count: str, start: int) -> range:
    return range(start, start + min(max(1, int(element.get(f"{_TABLE}number-{count}", 1))), 2**30))


def _content(cell: Element) -> tuple[str, float | None, str]:
    """A cell's text, number and fault."""
    shown = "\n".join(map(_text, cell.iterfind(f"{_TEXT}p")))
    match cell.get(f"{_OFFICE}value-type"):
        case "float" | "percentage" | "currency" if not shown.startswith(("#", "Err:")):
            number, unit = float(cell.attrib[f"{_OFFICE}value"]), re.sub(r"^[\d\s.,]+", "", shown)
            return f"{number:.12g} {unit if Unit.named(unit) else ''}", number, ""
        case "date" | "time":
            return shown, None, DATE_FAULT
        case "boolean":
            return cell.get(f"{_OFFICE}boolean-value", shown), None, ""
        case None if f"{_TABLE}formula" in cell.attrib and not len(cell):
            return "", None, UNCALCULATED_FAULT
    return shown or cell.get(f"{_OFFICE}string-value", ""), None, ""


def _text(element: Element) -> str:
    inner = (_SPACES.get(child.tag, "") + _text(child) + (child.tail or "") for child in element)
    return (element.text or "") + "".join(inner)
