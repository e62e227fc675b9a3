"""The words that schedules use. They are data, in headings.yaml and labels.yaml."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from importlib.resources import files
from typing import Any

from framework import Document

_MAX_TEXT_LENGTH = 100
_UMLAUT = re.compile(r"(?<=[aou])e|[\u0300-\u036f]")  # Fläche is also typed Flaeche


def _load(name: str) -> Any:
    return Document.parse(files("framework_sheets").joinpath(name).read_bytes(), name).data


HEADINGS = _load("headings.yaml")
LABELS = _load("labels.yaml")


@lru_cache(maxsize=4096)
def words_of(text: str) -> tuple[str, ...]:
    """The words and numbers of `text`, in lower case and without accents."""
    bare = _UMLAUT.sub("", unicodedata.normalize("NFKD", text[:_MAX_TEXT_LENGTH]).casefold())
    return tuple(re.findall(r"[^\W\d_]+|\d+", bare))


def term(text: str) -> str:
    """`text` as the vocabulary is searched for it."""
    return "".join(words_of(text))


def terms(listed: str) -> frozenset[str]:
    """An entry of the vocabulary."""
    return frozenset(map(term, listed.split(",")))


def meanings_of(entries: Iterable[tuple[Any, str]]) -> dict[str, Any]:
    """Invert the entries, into a mapping from each term to its meaning."""
    return {word: meaning for meaning, listed in entries for word in terms(listed)}
