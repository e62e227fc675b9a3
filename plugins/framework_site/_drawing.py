"""A DXF file's model space by layer, with its blocks exploded."""

from __future__ import annotations

import codecs
import io
import logging
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import attrs
from ezdxf import recover
from ezdxf.audit import AuditError
from ezdxf.document import Drawing as Dxf
from ezdxf.filemanagement import read
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.lldxf.tagger import binary_tags_loader, tag_compiler

from framework import InputError, decode_text

MAX_ENTITIES = 200_000
_MAX_NESTING = 16
_BINARY_START = b"AutoCAD Binary DXF"
_KANA = "[\u3041-\u30ff]{2}"
_UTF16_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)

logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # it logs everything that it skips


class DxfEntity(NamedTuple):
    entity: Any
    block: str
    """The innermost named block that it came from, if any."""


@attrs.frozen
class DxfFile:
    layers: dict[str, list[DxfEntity]]
    hidden: frozenset[str]
    """The layers that are frozen or switched off."""
    unit_code: int
    """Its $INSUNITS, which is 0 where it does not say."""

    @classmethod
    def parse(cls, content: bytes) -> DxfFile:
        try:
            dxf = _load(content)
            layers = defaultdict(list)
            spellings: dict[str, str] = {}  # case does not count in a layer's name
            frozen = {_name(layer).casefold() for layer in dxf.layers if layer.is_frozen()}
            unseen = frozen | {_name(layer).casefold() for layer in dxf.layers if layer.is_off()}
            model = dxf.blocks["*Model_Space"]
            if _count(model, {}) > MAX_ENTITIES:
                raise InputError(
                    f"has over {MAX_ENTITIES:,} entities once its blocks are opened; "
                    "export the outline by itself"
                )
            for layer, item in _items(model, frozen):
                layers[spellings.setdefault(layer.casefold(), layer)].append(item)
            hidden = frozenset(layer for layer in layers if layer.casefold() in unseen)
            unit_code = int(dxf.header.get("$INSUNITS", 0)) if _has_units(content) else 0
            return cls(dict(layers), hidden, unit_code)
        except InputError:
            raise
        except Exception as error:  # ezdxf lets through whatever a damaged entity raises
            raise InputError(f"is not a DXF drawing, or is damaged ({error})") from error

    def on(self, layers: Iterable[str]) -> list[DxfEntity]:
        return [item for layer in layers for item in self.layers[layer]]


def _load(content: bytes) -> Dxf:
    if content.startswith(b"AC10"):
        raise InputError("is a DWG drawing; save it as DXF")
    if content.startswith(_BINARY_START):
        return Dxf.from_tags(tag_compiler(iter(binary_tags_loader(content))))
    if content.startswith(_UTF16_MARKS) or b"\0" in content[:4]:
        content = decode_text(content, "").encode()
    lines = content.removeprefix(codecs.BOM_UTF8).strip().splitlines()
    if not any(line.strip() == b"SECTION" for line in lines):
        raise InputError("is not a DXF drawing")
    if not any(line.strip(b" \t\x1a\0") == b"EOF" for line in lines[-10:]):
        raise InputError("is cut short: it does not end in EOF")
    content = _recoded(b"\n".join(line.rstrip() for line in lines))
    try:
        dxf, auditor = recover.read(io.BytesIO(content), errors="replace")
    except KeyError:  # the audit fails where the model's tab has another name than Model
        return read(io.StringIO(decode_text(content, "", "cp1252")))
    for repair in (*auditor.errors, *auditor.fixes):
        if repair.code == AuditError.INVALID_FLOATING_POINT_VALUE:  # it would read 2,5 as 2
            raise InputError(f"is damaged: {repair.message}")
    return dxf


def _recoded(content: bytes) -> bytes:
    """A drawing should be in UTF-8, or before 2007 in a code page that it names. Many are not."""
    if content.isascii():
        return content
    if re.search(rb"\$ACADVER\s+1\s+AC10[2-9]", content):
        return decode_text(content, "", "cp1252").encode()
    for encoding, pattern in (("utf-8", "."), ("cp932", _KANA)):
        with suppress(UnicodeDecodeError):
            text = content.decode(encoding)
            if re.search(pattern, text) and (encoding == "utf-8" or "$DWGCODEPAGE" not in text):
                return re.sub("[\x80-\uffff]", lambda c: f"\\U+{ord(c[0]):04X}", text).encode()
    return content


def _has_units(content: bytes) -> bool:
    """ezdxf makes up a header, in metres, for a file that has none."""
    return b"$INSUNITS" in content.replace(b"\0", b"")


def _name(layer: Any) -> str:
    return decode_dxf_unicode(layer.dxf.name)


def _count(block: Any, known: dict[str, int], depth: int = 0) -> int:
    """Count the entities that exploding its blocks would give, without exploding them."""
    if depth > _MAX_NESTING:
        raise InputError(f"has blocks nested over {_MAX_NESTING} deep, or one inside itself")
    if block.name not in known:
        total = len(block)
        for insert in block.query("INSERT"):
            inner = _count(insert.block(), known, depth + 1) if insert.block() is not None else 0
            total += insert.mcount * (1 + len(insert.attribs) + inner) - 1
        known[block.name] = total
    return known[block.name]


def _items(
    entities: Iterable[Any], frozen: set[str], inherited: str = "0", block: str = "", depth: int = 0
) -> Iterator[tuple[str, DxfEntity]]:
    for entity in entities:
        # An exported plan names its fixed structures with invisible text.
        if entity.dxftype() != "TEXT" and getattr(entity.dxf, "invisible", False):
            continue
        own = decode_dxf_unicode(entity.dxf.layer) if entity.dxf.is_supported("layer") else "0"
        # Freezing a block's layer hides all that is in it, whichever layers those are on.
        layer = inherited if own == "0" or (depth and inherited.casefold() in frozen) else own
        if entity.dxftype() != "INSERT":
            yield layer, DxfEntity(entity, block)
            continue
        name = block if entity.dxf.name.startswith("*") else decode_dxf_unicode(entity.dxf.name)
        for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
            yield layer, DxfEntity(insert, name)
            yield from _items(insert.attribs, frozen, layer, name, depth + 1)
            yield from _items(insert.virtual_entities(), frozen, layer, name, depth + 1)
