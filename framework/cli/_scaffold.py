"""A new plugin package, rendered from the files in templates/."""

from __future__ import annotations

import re
from collections.abc import Mapping
from importlib.resources import files
from pathlib import Path
from string import Template

from framework import API_VERSION, Component, InputError, Registry, suggestion
from framework._files import check_writable
from framework._origins import DISTRIBUTION
from framework._registry import HOOKS
from framework._staging import staging_folder

KINDS = tuple(HOOKS)
LP_KINDS = ("pricer", "kernel", "device")

_NAME = re.compile(r"[A-Za-z][A-Za-z0-9]*([-_][A-Za-z0-9]+)*")
_MAX_NAME = 40


def scaffold(kind: str, name: str) -> dict[str, str]:
    """The text of each file of the package, by its path."""
    if kind not in KINDS:
        raise InputError(f"there is no scaffold for {kind!r}{suggestion(kind, KINDS)}")
    _check_name(kind, name)
    values = _values(kind, name)
    package = values["package"]
    templates = {
        "pyproject.toml": ["pyproject.toml"],
        "README.md": ["README.md"],
        ".gitignore": ["gitignore"],
        **_example(kind),
        f"src/{package}/__init__.py": ["plugin.py"],
        f"src/{package}/{kind}.py": [f"{kind}/component.py"],
        f"tests/test_{package}.py": [f"{kind}/test.py"],
    }
    return {
        path: Template("".join(map(_template, parts))).substitute(values)
        for path, parts in templates.items()
    }


def write_folder(folder: Path, texts: Mapping[str, str]) -> None:
    """Make `folder` whole or not at all. Only an empty one may be there already."""
    try:
        if folder.is_symlink() or (folder.exists() and not _is_empty_folder(folder)):
            cause = "exists already, and is left as it is; choose another name or --out"
            raise InputError(cause, place=str(folder))
        check_writable(folder)
        folder.parent.mkdir(parents=True, exist_ok=True)
        with staging_folder(folder.parent) as staging:
            draft = staging / "draft"
            for path, text in texts.items():
                (draft / path).parent.mkdir(parents=True, exist_ok=True)
                (draft / path).write_text(text, encoding="utf-8")
            if not folder.exists():
                draft.rename(folder)
                return
            for entry in list(draft.iterdir()):  # it may be somebody's working directory
                entry.rename(folder / entry.name)
    except OSError as error:
        raise InputError(f"cannot write here: {error.strerror}", place=str(folder)) from None


def _example(kind: str) -> dict[str, list[str]]:
    """The templates of the example config, and of the input file that it names."""
    config = f"{kind}/example.yaml"
    if kind in LP_KINDS:
        return {"example.yaml": [config, "lp-example.yaml"], "example.lp": ["example.lp"]}
    if kind == "reader":
        return {"example.yaml": [config], "example.rooms": ["example.rooms"]}
    return {"example.yaml": [config, "layout-example.yaml"]}


def _is_empty_folder(path: Path) -> bool:
    return path.is_dir() and not any(path.iterdir())


def _check_name(kind: str, name: str) -> None:
    if not _NAME.fullmatch(name) or len(name) > _MAX_NAME:
        raise InputError(
            f"{name!r} cannot name a plugin: use up to {_MAX_NAME} letters and digits of ASCII, "
            "beginning with a letter, with hyphens or underscores between words"
        )
    registry = Registry.installed()
    for cls in registry.components(Component):
        if (cls.kind, cls.name) == (kind, name) and registry.distribution(cls) == DISTRIBUTION:
            raise InputError(f"a bundled {kind} is called {name!r}; choose another name")


def _values(kind: str, name: str) -> dict[str, str]:
    # With the kind in its name, a package cannot replace `numpy` or a bundled plugin.
    words = re.split("[-_]", name.lower())
    words += [kind] if words[-1] != kind or len(words) == 1 else []
    class_name = "".join(map(str.capitalize, words))
    is_taken = re.search(rf"\b{class_name}\b", _template(f"{kind}/component.py"))
    return {
        "name": name,
        "kind": kind,
        "distribution": "-".join(words),
        "package": "_".join(words),
        "Class": f"My{class_name}" if is_taken else class_name,
        "hook": HOOKS[kind],
        "api": str(API_VERSION),
    }


def _template(path: str) -> str:
    return (files("framework.cli") / "templates" / f"{path}.tmpl").read_text(encoding="utf-8")
