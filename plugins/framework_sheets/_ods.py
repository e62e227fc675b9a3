"""OpenDocument spreadsheets.

The libraries for them expand repeated cells without a bound, and read an error value as an empty
cell. The format is plain enough to read directly.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import product
from xml.etree.ElementTree import Element, ParseError, fromstring

from framework import InputError
from framework.layout import Unit
from framework_sheets._archive import xml_parts
from framework_sheets._cells import DATE_FAULT, UNCALCULATED_FAULT, Sheet, Warn, collected

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{part}:1.0}}"
    for part in ("office", "style", "table", "text")
)
_SPACES = {f"{_TEXT}s": " ", f"{_TEXT}tab": " ", f"{_TEXT}line-break": "\n"}


def read_ods(content: bytes, warn: Warn) -> list[Sheet]:
    parts = xml_parts(content)
    if b"encryption-data" in parts.get("META-INF/manifest.xml", b""):
        raise InputError("has a password; save it without one")
    try:
        return collected(_visible_sheets(fromstring(parts["content.xml"]), warn))
    except InputError:
        raise
    except (LookupError, ParseError, ValueError, RecursionError):
        raise InputError("is not an OpenDocument spreadsheet, or is damaged") from None


def _visible_sheets(root: Element, warn: Warn) -> Iterator[Sheet]:
    hidden_styles = {
        style.get(f"{_STYLE}name")
        for style in root.iter(f"{_STYLE}style")
        if any(properties.get(f"{_TABLE}display") == "false" for properties in style)
    }
    for table in root.iterfind(f"{_OFFICE}body/{_OFFICE}spreadsheet/{_TABLE}table"):
        name = table.get(f"{_TABLE}name", "")
        if table.get(f"{_TABLE}style-name") in hidden_styles:
            warn(f"sheet {name!r}", "is hidden, so it was not read")
        else:
            yield _sheet(name, table)


def _sheet(name: str, table: Element) -> Sheet:
    sheet = Sheet(name)
    merged = []
    for rows, row in _repeated(table.iter(f"{_TABLE}table-row"), "rows", start=1):
        for columns, cell in _repeated(iter(row), "columns", start=0):
            text, number, fault = _content(cell)
            if cell.tag != f"{_TABLE}table-cell" or not (text.strip() or fault):
                continue
            sheet.check_within_limits(rows[-1], columns[-1])
            for spot in product(rows, columns):
                sheet.put(*spot, text, number, fault)
            span = _run(cell, "rows-spanned", rows[0]), _run(cell, "columns-spanned", columns[0])
            if len(span[0]) > 1 or len(span[1]) > 1:
                merged.append(span)
    for span in merged:
        sheet.merge(*span)
    return sheet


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
