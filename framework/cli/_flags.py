"""Flags go through the same validation as a config's keys."""

from typing import TypeVar

import attrs

from framework import InputError, structure

T = TypeVar("T")
_FLAG_OF_KEY = {"outputs": "format", "readers": "read"}


def from_flags(cls: type[T], **flags: object) -> T:
    """Build `cls` from the flags that were given. An error names its flag."""
    try:
        return structure({key: value for key, value in flags.items() if value is not None}, cls)
    except InputError as error:
        if error.place or not error.path:
            raise
        key = str(error.path[0])
        flag = _FLAG_OF_KEY.get(key, key).replace("_", "-")
        raise InputError(error.cause, place=f"--{flag}") from None


def with_flags(job: T, **flags: object) -> T:
    """`job`, with the flags that were given in place of its own values."""
    own = attrs.asdict(job, recurse=False)  # type: ignore[arg-type]
    given = {key: value for key, value in flags.items() if value is not None}
    return from_flags(type(job), **own | given) if given else job


def comma_separated(names: str) -> list[str]:
    return [name.strip().lower() for name in names.split(",") if name.strip()]
