"""The errors that a user sees as one message and no traceback."""

from collections.abc import Iterable
from difflib import get_close_matches

KeyPath = tuple[str | int, ...]


class FrameworkError(Exception):
    """A job gave no answer. The command line exits with 1."""


class PluginError(FrameworkError):
    """A plugin crashed or broke its contract. The message names it."""


class InputError(FrameworkError, ValueError):
    """Bad input. The command line exits with 2.

    `path` leads to the value at fault, as in `("rooms", 2, "width")`, and `place` says where a
    person finds it, as in `"flat.yaml, line 7"`.
    """

    def __init__(self, cause: str, path: KeyPath = (), place: str = "") -> None:
        super().__init__(cause, path, place)
        self.cause = cause
        self.path = path
        self.place = place

    def under(self, *keys: str | int) -> "InputError":
        """The same error, seen from the value that holds this one at `keys`."""
        return self if self.place else InputError(self.cause, keys + self.path)

    def __str__(self) -> str:
        steps = (f"[{key}]" if isinstance(key, int) else f".{key}" for key in self.path)
        parts = (self.place, "".join(steps).removeprefix("."), self.cause)
        return ": ".join(part for part in parts if part)


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of an "unknown name" message: the nearest known name, or else the choices."""
    by_lower_case = {name.lower(): name for name in known}
    if near := get_close_matches(word.lower(), by_lower_case, n=1):
        return f"; did you mean {by_lower_case[near[0]]!r}?"
    if 0 < len(by_lower_case) <= 20:
        return f"; choose from {', '.join(by_lower_case.values())}"
    return ""
