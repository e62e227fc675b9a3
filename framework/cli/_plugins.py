import json
import sys
from itertools import groupby
from typing import Annotated, Any

from typer import Option

from framework import Component, Registry, json_schema
from framework._declaration import summary
from framework._origins import DISTRIBUTION
from framework.cli._stdout import plugins_print_to_stderr


def plugins(
    as_json: Annotated[bool, Option("--json", help="Print JSON, with every option.")] = False,
) -> None:
    """List the installed components, and any plugin that failed to load."""
    with plugins_print_to_stderr():
        registry = Registry.installed()
        entries = [_entry(cls, registry) for cls in registry.components(Component)]
    if as_json:
        print(json.dumps({"components": entries, "problems": registry.problems}, indent=2))
    else:
        _print_list(entries)
    warn_of_problems()


def warn_of_problems() -> None:
    for problem in Registry.installed().problems:
        print(f"Warning: {problem}", file=sys.stderr)


def _entry(cls: type[Component], registry: Registry) -> dict[str, Any]:
    reason = cls.unavailable()
    return {
        "kind": cls.kind,
        "name": cls.name,
        "summary": summary(cls),
        "distribution": registry.distribution(cls),
        "available": reason is None,
        "reason": reason,
        "unsupported": list(cls.unsupported),
        "options": json_schema(cls)["properties"],
    }


def _print_list(entries: list[dict[str, Any]]) -> None:
    width = max((len(entry["name"]) for entry in entries), default=0)
    for kind, group in groupby(entries, key=lambda entry: entry["kind"]):
        print(f"{kind}:")
        for entry in group:
            origin = "" if entry["distribution"] == DISTRIBUTION else f" ({entry['distribution']})"
            print(f"  {entry['name']:<{width}}  {entry['summary']}{origin}")
            if entry["reason"]:
                print(f"  {'':<{width}}  unavailable: {entry['reason']}")
