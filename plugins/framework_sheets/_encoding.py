"""Guesses the code page of text that is not Unicode, from how plausible its words look."""

from __future__ import annotations

import re
import unicodedata

from framework import InputError, decode_text
from framework_sheets._cells import Warn

# The first of those that read equally well wins.
_CODE_PAGES = ("cp1252", "mac-roman", "cp1250", "cp850", "cp1251", "cp1253", "cp932", "gbk")
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
_SIGNS = re.compile(r"[²³°×·½¼¾€£§´’‘“”–—…•\s]+")
_HARMLESS_BY_A_LETTER = re.compile(r"(?<=[mt])[²³]|(?<=[Nn])°|^“|[”…]$|[’–—\s]")
_MAX_WORDS = 500


def decoded(content: bytes, name: str, encoding: str | None, warn: Warn) -> str:
    if encoding:
        return decode_text(_recoded(content, encoding), name)
    try:
        return decode_text(content, name)
    except InputError:
        if _is_mostly_utf8(content):  # damaged, and any code page would garble the rest
            raise
    readings = {page: decode_text(content, name, fallback=page) for page in _CODE_PAGES}
    page = min(readings, key=lambda page: sum(map(_implausibility, _foreign_words(readings[page]))))
    sample = ", ".join(repr(word[:30]) for word in _foreign_words(readings[page])[:3])
    warn(
        "",
        f"is not Unicode, and was read as {page}, which gives {sample}; if that is wrong, "
        "save it as UTF-8 or set csv.encoding",
    )
    return readings[page]


def _is_mostly_utf8(content: bytes) -> bool:
    foreign = re.sub(r"[\0-\x7f]", "", content.decode(errors="replace"))
    return 2 * foreign.count("\ufffd") <= len(foreign)


def _recoded(content: bytes, encoding: str) -> bytes:
    try:
        return content.decode(encoding).encode()
    except LookupError:
        raise InputError(f"no encoding is called {encoding!r}; try one such as cp1250") from None
    except ValueError:
        raise InputError(f"is not text in the encoding {encoding}") from None


def _foreign_words(text: str) -> list[str]:
    return [word for word in dict.fromkeys(_WORD.findall(text)) if not word.isascii()][:_MAX_WORDS]


def _implausibility(word: str) -> int:
    """How many things about `word` suggest the wrong code page."""
    if _SIGNS.fullmatch(word):
        return 0
    return sum(map(_implausibility_of_letters, _HARMLESS_BY_A_LETTER.split(word[:100])))


def _implausibility_of_letters(word: str) -> int:
    scripts = {unicodedata.name(c, "?").split()[0] for c in word if c.isalpha()}
    is_latin = "LATIN" in scripts
    signs = (
        not all(c.isalpha() for c in word) or "\ufffd" in word,
        is_latin and len(scripts) > 1,
        is_latin and re.search(r"[^\0-\x7f]{3}|^[^\0-\x7f]{2}$", word),
        "HALFWIDTH" in scripts,
        len(word) > 2 and word.lower() != word.upper() and word not in _cases(word),
    )
    return sum(map(bool, signs)) + word.count("\ufffd")


def _cases(word: str) -> tuple[str, ...]:
    return word.lower(), word.upper(), word.capitalize()
