"""Finds plugins, and keeps a broken one from taking the rest down."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, TypeVar, cast

import pluggy

from framework import hookspecs
from framework._declaration import Declaration, is_component
from framework._errors import InputError, PluginError, suggestion
from framework._origins import DISTRIBUTION, Origin, installed_plugins
from framework._vetting import vet_command, vet_component

API_VERSION = 1
"""The version of the plugin API. A plugin states its own as `FRAMEWORK_API`."""
HOOKS = {
    "strategy": "register_strategies",
    "generator": "register_generators",
    "optimizer": "register_optimizers",
    "cost": "register_costs",
    "tuner": "register_tuners",
    "reader": "register_readers",
    "exporter": "register_exporters",
    "kernel": "register_kernels",
    "pricer": "register_pricers",
    "device": "register_devices",
}

C = TypeVar("C", bound=Declaration)


class Registry:
    """The components of the installed plugins, and of any further `plugins` (modules or objects).

    A kind's hook runs when that kind is first asked for, so an LP job imports no geometry.
    """

    def __init__(self, *plugins: object) -> None:
        self._manager = pluggy.PluginManager("framework")
        self._manager.add_hookspecs(hookspecs)
        self._plugins: dict[str, Origin] = {}
        self._by_kind: dict[str, dict[type[Declaration], Origin]] = {}
        self._problems: list[str] = []
        self._lock = threading.RLock()
        for origin, entry_point in installed_plugins():
            with self._isolating(origin):
                self._add(entry_point.load(), origin)
        for plugin in plugins:
            origin = Origin(getattr(plugin, "__name__", type(plugin).__name__), "this program")
            with self._isolating(origin):
                self._add(plugin, origin)

    @staticmethod
    @cache
    def installed() -> Registry:
        """A shared, read-only registry of what is installed."""
        return Registry()

    @property
    def problems(self) -> tuple[str, ...]:
        """What failed to load so far, each with its distribution."""
        return tuple(dict.fromkeys(self._problems))

    def components(self, interface: Callable[..., C]) -> list[type[C]]:
        """The registered subclasses of `interface`, available or not."""
        kinds = [interface.kind] if hasattr(interface, "kind") else HOOKS
        found: list[Any] = [cls for kind in kinds for cls in self._of_kind(kind)]
        return [cls for cls in found if issubclass(cls, cast(type, interface))]

    def distribution(self, component: type[Declaration]) -> str:
        """Return the name of the installed package that registered `component`."""
        return self._of_kind(component.kind)[component].distribution

    def find(self, interface: Callable[..., C], name: str) -> type[C]:
        """The class registered as `name`. Raises InputError if there is none that can run here."""
        known = self.components(interface)
        for cls in sorted(known, key=lambda cls: cls.name != name):
            if cls.name.lower() == str(name).lower():
                if reason := cls.unavailable():
                    raise InputError(f"{cls.kind} {name!r} is unavailable: {reason}")
                return cls
        hint = suggestion(name, (cls.name for cls in known))
        kind = getattr(interface, "kind", "component")
        raise InputError(f"unknown {kind} {name!r}{hint}{problem_notes(self)}")

    def commands(self, taken: Iterable[str] = ()) -> dict[str, Callable[..., object]]:
        """The plugins' commands by name, less those whose names are `taken`."""
        commands: dict[str, Callable[..., object]] = {}
        for origin, register in self._implementations("register_commands"):
            with self._isolating(origin):
                for name, command in register().items():
                    if name in commands or name in taken:
                        self._problems.append(f"{origin}: the command {name!r} exists already")
                    else:
                        with self._isolating(origin):
                            vet_command(name, command)
                            commands[name] = command
        return commands

    def _add(self, plugin: object, origin: Origin) -> None:
        version = getattr(plugin, "FRAMEWORK_API", 1)
        if version not in range(1, API_VERSION + 1):
            raise PluginError(
                f"it was written for API version {version!r}, and this framework has version "
                f"{API_VERSION}; upgrade {DISTRIBUTION} or install another release of the plugin"
            )
        key = f"{len(self._plugins)}:{origin.plugin}"
        self._plugins[key] = origin
        self._manager.register(plugin, key)
        hooks = [*HOOKS.values(), "register_commands"]
        for caller in self._manager.get_hookcallers(plugin) or ():
            if not caller.has_spec():
                hint = suggestion(caller.name, hooks)
                self._problems.append(f"{origin}: unknown hook {caller.name!r}{hint}")
        for hook in hooks:
            function = getattr(plugin, hook, None)
            if callable(function) and not self._manager.parse_hookimpl_opts(plugin, hook):
                self._problems.append(f"{origin}: {hook} needs the decorator @hookimpl")

    def _of_kind(self, kind: str) -> dict[type[Declaration], Origin]:
        with self._lock:
            if kind not in self._by_kind:
                found: dict[type[Declaration], Origin] = {}
                for origin, register in self._implementations(HOOKS[kind]):
                    with self._isolating(origin):
                        if not isinstance(classes := register(), Iterable):
                            raise PluginError(f"{HOOKS[kind]} must return a list of classes")
                        for cls in classes:
                            with self._isolating(origin):
                                _check_component(cls, kind, found)
                                found[cls] = origin
                self._by_kind[kind] = found
            return self._by_kind[kind]

    def _implementations(self, hook: str) -> Iterator[tuple[Origin, Callable[[], Any]]]:
        # One at a time: pluggy's own call would stop at the first plugin that raises.
        for implementation in getattr(self._manager.hook, hook).get_hookimpls():
            yield self._plugins[implementation.plugin_name], implementation.function

    @contextmanager
    def _isolating(self, origin: Origin) -> Iterator[None]:
        try:
            yield
        except PluginError as error:
            self._problems.append(f"{origin}: {error}")
        except (Exception, SystemExit) as error:
            self._problems.append(f"{origin} failed to load: {type(error).__name__}: {error}")


def problem_notes(registry: Registry) -> str:
    """The end of a message about a missing component, which may be one that failed to load."""
    return "".join(f"\nNote: {problem}" for problem in registry.problems)


def _check_component(cls: Any, kind: str, earlier: dict[type[Declaration], Origin]) -> None:
    if not is_component(cls) or cls.kind != kind:
        raise PluginError(f"{HOOKS[kind]} returned {cls!r}, which is not a {kind} class")
    vet_component(cls)
    for other, origin in earlier.items():
        if cls.clashes_with(other):
            raise PluginError(f"the {kind} {cls.name!r} is left out: {origin} has that name")
