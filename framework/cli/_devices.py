import json
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from framework import FrameworkError, Registry
from framework._declaration import summary
from framework._isolation import blaming
from framework.cli._plugins import warn_of_problems
from framework.cli._stdout import plugins_print_to_stderr

if TYPE_CHECKING:
    from framework.lp import Device


def devices(as_json: Annotated[bool, Option("--json", help="Print JSON.")] = False) -> None:
    """List the devices of the dense simplex method: what each found, or how to get it."""
    from framework.lp import Device

    with plugins_print_to_stderr():
        registry = Registry.installed()
        entries = [_entry(cls) for cls in registry.components(Device)]
    if as_json:
        print(json.dumps({"devices": entries, "problems": registry.problems}, indent=2))
    else:
        width = max((len(entry["name"]) for entry in entries), default=0)
        for entry in entries:
            print(f"{entry['name']:<{width}}  {_finding(entry)}")
    warn_of_problems()


def _entry(cls: "type[Device]") -> dict[str, Any]:
    hardware, reason = None, cls.unavailable()
    if reason is None:
        try:
            device = cls.named(cls.name)
            with blaming(device):
                hardware = device.hardware()._asdict()
        except FrameworkError as error:
            reason = str(error)
    return {
        "name": cls.name,
        "summary": summary(cls),
        "available": hardware is not None,
        "reason": reason,
        "hardware": hardware,
    }


def _finding(entry: dict[str, Any]) -> str:
    if not (hardware := entry["hardware"]):
        return f"unavailable: {entry['reason']}"
    precision = "double" if hardware["double_precision"] else "single"
    return f"{hardware['name']}: {precision} precision, up to {hardware['memory'] / 2**20:,.0f} MiB"
