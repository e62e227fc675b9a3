"""Options for readers, in the short form that their messages suggest."""

import re
from collections.abc import Iterable

from framework._document import Document
from framework._errors import InputError


def reader_options(settings: Iterable[str]) -> list[dict[str, dict[str, object]]]:
    """Settings such as dxf.outline=A-WALL, as a config's `readers` would have them."""
    readers: dict[str, dict[str, object]] = {}
    for setting in settings:
        if not (parts := re.fullmatch(r"([\w-]+)\.(\w+)(?:\.(\w+))?=(.*)", setting)):
            cause = f"{setting!r} is not of the form READER.OPTION=VALUE, as dxf.outline=A-WALL is"
            raise InputError(cause, place="--read")
        reader, key, entry, text = parts.groups()
        is_number = re.fullmatch(r"[\d.e+-]+", text) and text.strip("-.")
        value = Document.parse(text.encode(), "--read").data if is_number else text
        options = readers.setdefault(reader, {})
        if entry:  # of a mapping, as in csv.columns.area=Size
            earlier = options.get(key)
            value = (earlier if isinstance(earlier, dict) else {}) | {entry: value}
        options[key] = value
    return [{reader: options} for reader, options in readers.items()]
