"""The errors that a user sees as one message and no traceback."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Self

KeyPath = tuple[str | int, ...]

MAX_PROBLEMS = 100
_MAX_CHOICES = 30
_MIN_SIMILARITY = 0.75  # any less, and "garage" would pass for a misspelt "storage"


class FrameworkError(Exception):
    """A job gave no answer. The command line exits with 1."""


class PluginError(FrameworkError):
    """A plugin crashed or broke its contract. The message names it."""


class InputError(FrameworkError, ValueError):
    """Bad input. The command line exits with 2.

    `path` leads to the value at fault, as in `("rooms", 2, "width")`, and `place` says where a
    person finds it, as in `"flat.yaml, line 7"`. Where the input has several `problems`, these
    and `cause` are those of the first, and the message has a line for each.
    """

    _further: tuple["InputError", ...] = ()

    def __init__(self, cause: str, path: KeyPath = (), place: str = "") -> None:
        super().__init__(cause, path, place)
        self.cause = cause
        """Says what is wrong, without saying where."""
        self.path = path
        """The keys and indices that lead to the value at fault."""
        self.place = place
        """Where a person finds it, such as a file and a line."""

    @classmethod
    def of(cls, errors: Iterable["InputError"]) -> Self:
        """One error with the problems of all of `errors`, of which there must be at least one."""
        first, *further = (problem for error in errors for problem in error.problems)
        whole = cls(first.cause, first.path, first.place)
        whole._further = tuple(further[: MAX_PROBLEMS - 1])
        return whole

    @property
    def problems(self) -> tuple["InputError", ...]:
        """Each thing that is wrong, as an error of its own."""
        return InputError(self.cause, self.path, self.place), *self._further

    def under(self, *keys: str | int) -> "InputError":
        """The same error, seen from the value that holds this one at `keys`."""
        return InputError.of(
            problem if problem.place else InputError(problem.cause, keys + problem.path)
            for problem in self.problems
        )

    def __str__(self) -> str:
        steps = (f"[{key}]" if isinstance(key, int) else f".{key}" for key in self.path)
        parts = (self.place, "".join(steps).removeprefix("."), self.cause)
        lines = [": ".join(part for part in parts if part), *map(str, self._further)]
        if len(lines) == MAX_PROBLEMS:
            lines.append(f"These are the first {MAX_PROBLEMS} problems; there may be more.")
        return "\n".join(lines)


class Problems(list[InputError]):
    """Gathers what is wrong with an input, so that one message can list it all."""

    def add(self, error: InputError) -> None:
        self.extend(error.problems)
        if len(self) >= MAX_PROBLEMS:
            self.refuse()

    @contextmanager
    def noting(self, *keys: str | int) -> Iterator[None]:
        """Add an error that is raised inside, about the value at `keys`, and carry on."""
        try:
            yield
        except InputError as error:
            self.add(error.under(*keys))

    def refuse(self) -> None:
        """Raise them, if there are any."""
        if self:
            raise InputError.of(self) from None


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of an "unknown name" message: the nearest known name, or else the choices."""
    names = list(dict.fromkeys(known))
    if near := nearest(word, names):
        return f"; did you mean {near!r}?"
    return f"; choose from {', '.join(names)}" if 0 < len(names) <= _MAX_CHOICES else ""


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known name that `word` misspells, or the only one that it is the initials or part of."""
    word, names = word.lower(), {name.lower(): name for name in known}
    if near := get_close_matches(word, names, n=1, cutoff=_MIN_SIMILARITY):
        return names[near[0]]
    for is_meant in (_has_same_letters, _has_initials, _has_part):
        if len(meant := [name for name in names if is_meant(name, word)]) == 1:
            return names[meant[0]]
    return None


def _has_same_letters(name: str, word: str) -> bool:
    return len(name) == len(word) and sorted(name) == sorted(word)


def _has_initials(name: str, word: str) -> bool:
    return word == "".join(part[:1] for part in re.split("[ _-]", name))


def _has_part(name: str, word: str) -> bool:
    return len(word) > 2 and f" {word}" in re.sub("^|[_-]", " ", name)
