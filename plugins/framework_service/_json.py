"""Parses untrusted JSON. It accepts only what the standard allows, to a limited depth."""

from __future__ import annotations

import json
import math
from collections import Counter
from collections.abc import Iterator
from typing import Any

from framework import InputError, decode_text

MAX_DEPTH = 32
_TOO_DEEP = f"the body is nested more than {MAX_DEPTH} levels deep"

KeyPath = tuple[str | int, ...]


def parse_json(body: bytes) -> Any:
    try:
        data = json.loads(decode_text(body, "the body"), object_pairs_hook=_without_duplicates)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"the body is not JSON: {error.msg} ({place})") from None
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("the body holds a number with thousands of digits") from None
    check_values(data)
    return data


def encoded(data: object) -> bytes:
    return json.dumps(data, ensure_ascii=False, allow_nan=False).encode()


def check_values(data: Any) -> None:
    """Refuse what Python reads, but could not write back as JSON in UTF-8."""
    for path, value in values_in(data):
        if len(path) > MAX_DEPTH:
            raise InputError(_TOO_DEEP)
        if isinstance(value, float) and not math.isfinite(value):
            raise InputError(f"expected a finite number, found {value}", path)
        texts = value if isinstance(value, dict) else [value] if isinstance(value, str) else []
        if not all(map(_is_unicode, texts)):
            raise InputError("the text holds half of a surrogate pair", path)


def values_in(value: Any, path: KeyPath = ()) -> Iterator[tuple[KeyPath, Any]]:
    """`value`, then everything inside it."""
    yield path, value
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from values_in(item, (*path, key))


def _is_unicode(text: str) -> bool:
    return text.isascii() or not any("\ud800" <= character <= "\udfff" for character in text)


def _without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(mapping := dict(pairs)) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {key!r} is given twice")
    return mapping
