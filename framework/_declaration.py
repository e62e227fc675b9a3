"""What a component declares about itself, which is all that the registry needs to know."""

from __future__ import annotations

import inspect
from abc import ABC
from collections.abc import Iterator, Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import Any, ClassVar

import attrs

from framework._errors import InputError
from framework._options import public_fields


@attrs.frozen
class Declaration(ABC):
    """The base of `Component`: a name, a kind and a statement of needs."""

    name: ClassVar[str]
    """What configs call it."""

    kind: ClassVar[str]
    """Its extension point, such as "generator". The interface sets this."""

    requires: ClassVar[tuple[str, ...]] = ()
    """Optional top-level modules without which it is listed as unavailable."""

    install_with: ClassVar[str] = ""
    """The pip requirement that brings `requires`."""

    unsupported: ClassVar[tuple[str, ...]] = ()
    """Features of the input that it cannot handle. The framework refuses such input for it."""

    @classmethod
    def unavailable(cls) -> str | None:
        """Why it cannot run here and what to do about it, found without importing anything."""
        if missing := [module for module in cls.requires if not _is_installed(module)]:
            requirement = cls.install_with or " ".join(missing)
            return f'needs {", ".join(missing)}: pip install "{requirement}"'
        return None

    @classmethod
    def clashes_with(cls, other: type[Any]) -> bool:
        """Whether a config could not tell this from `other`, a component of the same kind."""
        return cls.name == other.name


def _is_installed(module: str) -> bool:
    return find_spec(module.partition(".")[0]) is not None  # a submodule's would import its parent


def summary(cls: type) -> str:
    """The first paragraph of a class's docstring, on one line."""
    return " ".join(inspect.cleandoc(cls.__doc__ or "").split("\n\n")[0].split())


def label(component: Declaration | type[Declaration]) -> str:
    """How a message names a component, as in "tuner 'doors'"."""
    cls = component if isinstance(component, type) else type(component)
    return f"{cls.kind} {getattr(component, 'name', cls.__name__)!r}"


def is_component(annotation: Any) -> bool:
    return isinstance(annotation, type) and issubclass(annotation, Declaration)


def components_in(value: object) -> Iterator[Declaration]:
    """Every component in `value`, at any depth of options."""
    if isinstance(value, Declaration):
        yield value
    if isinstance(value, tuple):
        for item in value:
            yield from components_in(item)
    elif attrs.has(type(value)):
        yield from components_in(attrs.astuple(value, recurse=False))  # type: ignore[arg-type]


def refuse_unsupported(pipeline: object, features: frozenset[str]) -> None:
    for component in components_in(pipeline):
        if refused := sorted(features.intersection(component.unsupported)):
            raise InputError(f"{label(component)} does not support: {', '.join(refused)}")


def describe(value: object) -> Any:
    """The plain data that `structure` would turn back into `value`, less options left unset."""
    if attrs.has(type(value)):
        given = {
            field.alias: describe(getattr(value, field.name))
            for field in public_fields(type(value))
            if not _is_default(getattr(value, field.name), field)
        }
        if isinstance(value, Declaration):
            return {value.name: given} if given else value.name
        return given
    if isinstance(value, tuple | list):
        return [describe(item) for item in value]
    if isinstance(value, Mapping):
        return {key: describe(item) for key, item in value.items()}
    return str(value) if isinstance(value, Path) else value


def _is_default(value: object, field: attrs.Attribute[Any]) -> bool:
    return not isinstance(value, Declaration) and value == field.default
