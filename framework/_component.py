"""What all extension points share: a name, typed options and a statement of needs."""

from __future__ import annotations

import inspect
from abc import ABC
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Any, ClassVar, Self

import attrs

from framework._errors import FrameworkError, InputError, PluginError


def option(
    default: Any = attrs.NOTHING,
    help: str = "",
    *,
    factory: Callable[[], Any] | None = None,
    minimum: float | None = None,
    above: float | None = None,
    maximum: float | None = None,
) -> Any:
    """Declare a field once, for YAML validation, help text, the JSON Schema and the web form.

    `minimum` and `maximum` are inclusive bounds, and `above` is an exclusive one. `factory` makes
    the default when it is first needed, which a default that is another component requires.

    >>> @attrs.frozen
    ... class Grid:
    ...     step: float = option(0.3, "The spacing in metres.", above=0)
    >>> Grid(step=-1)
    Traceback (most recent call last):
    framework._errors.InputError: step: must be more than 0, not -1
    """

    def check_bounds(value: Any, *path: str) -> None:
        if value is None:
            return
        # Each test is negated so that NaN fails it.
        if minimum is not None and not value >= minimum:
            raise InputError(f"must be at least {minimum:,}, not {value:,}", path)
        if above is not None and not value > above:
            raise InputError(f"must be more than {above:,}, not {value:,}", path)
        if maximum is not None and not value <= maximum:
            raise InputError(f"must be at most {maximum:,}, not {value:,}", path)

    keywords = {
        "description": help or None,
        "minimum": minimum,
        "exclusiveMinimum": above,
        "maximum": maximum,
    }
    return attrs.field(
        default=attrs.Factory(factory) if factory else default,
        converter=freeze,
        validator=lambda _, field, value: check_bounds(value, field.name),
        metadata={
            "schema": {key: value for key, value in keywords.items() if value is not None},
            "check": check_bounds,
        },
    )


def freeze(value: Any) -> Any:
    """Lists become tuples, so that Python callers may write either."""
    return tuple(map(freeze, value)) if isinstance(value, list | tuple) else value


@attrs.frozen
class Component(ABC):
    """A frozen attrs class whose fields are its options. Its docstring is its help."""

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
    def named(cls, name: str, /, **options: object) -> Self:
        """The installed component of this interface called `name`, with options as in YAML."""
        from framework._options import structure

        return structure({name: options}, cls)

    @classmethod
    def unavailable(cls) -> str | None:
        """Why it cannot run here and what to do about it, found without importing anything."""
        if missing := [module for module in cls.requires if find_spec(module) is None]:
            requirement = cls.install_with or " ".join(missing)
            return f'needs {", ".join(missing)}: pip install "{requirement}"'
        return None

    @classmethod
    def clashes_with(cls, other: type[Component]) -> bool:
        """Whether a config could not tell this from `other`, a component of the same kind."""
        return cls.name == other.name


def summary(cls: type) -> str:
    """The first paragraph of a class's docstring, on one line."""
    return " ".join(inspect.cleandoc(cls.__doc__ or "").split("\n\n")[0].split())


def label(component: Component) -> str:
    return f"{component.kind} {getattr(component, 'name', type(component).__name__)!r}"


def components_in(value: object) -> Iterator[Component]:
    """Every component in `value`, at any depth of options."""
    if isinstance(value, Component):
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


@contextmanager
def blaming(component: Component) -> Iterator[None]:
    """Turn a crash inside a plugin into an error that names it."""
    try:
        yield
    except FrameworkError:
        raise
    except Exception as error:
        raise PluginError(f"{label(component)} failed: {type(error).__name__}: {error}") from error
