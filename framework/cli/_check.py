from __future__ import annotations

import tempfile
import textwrap
from collections import Counter
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from framework import Component, FrameworkError, InputError, Registry, suggestion
from framework._declaration import label
from framework._isolation import blaming
from framework._registry import problem_notes

_HOW_PLUGINS_ARE_FOUND = (
    "a plugin needs [project.entry-points.framework] in its pyproject.toml, "
    "and must be installed again after that changes"
)


def check(
    name: Annotated[str, Argument(help="An installed component. See `framework plugins`.")],
    examples: Annotated[int, Option(min=1, help="Cases for each check, at most.")] = 30,
    seed: Annotated[int, Option(min=0, help="Another seed tries other cases.")] = 0,
    out: Annotated[Path, Option(help="Where to save a failure's drawing.")] = Path("out/checks"),
) -> None:
    """Run the conformance checks on every installed component of this name."""
    if find_spec("hypothesis") is None:
        raise InputError('the checks need Hypothesis: pip install "blueprint-framework[testing]"')
    from hypothesis.configuration import set_hypothesis_home_dir

    components = _components_called(name)
    tally: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        set_hypothesis_home_dir(scratch)  # or it would litter the user's folder
        for component in components:
            tally += _run_checks(component, examples=examples, seed=seed, out=out)
    print(f"{tally['passed']} passed, {tally['FAILED']} failed, {tally['skipped']} skipped")
    if tally["FAILED"]:
        raise FrameworkError(f"{name!r} failed {tally['FAILED']} of {tally.total()} checks")


def _components_called(name: str) -> list[Component]:
    registry = Registry.installed()
    known = registry.components(Component)
    if classes := [cls for cls in known if cls.name == name]:
        return list(map(_with_defaults, classes))
    hint = suggestion(name, (cls.name for cls in known))
    notes = problem_notes(registry) or f"\nNote: {_HOW_PLUGINS_ARE_FOUND}"
    raise InputError(f"no installed component is called {name!r}{hint}{notes}")


def _with_defaults(cls: type[Component]) -> Component:
    from framework import lp, structure

    if reason := cls.unavailable():
        raise InputError(f"{cls.kind} {cls.name!r} is unavailable: {reason}")
    try:
        component = structure(cls.name, cls)
    except InputError as error:
        advice = "give each option a default, or use framework.testing.parametrize_with_checks"
        raise InputError(f"{cls.kind} {error}; {advice}") from None
    except Exception as error:
        raise FrameworkError(f"{cls.kind} {cls.name!r} cannot be made: {error!r}") from error
    if isinstance(component, lp.Device):
        with blaming(component):
            component.hardware()  # says how to get a device that is not here
    return component


def _run_checks(component: Component, **settings: Any) -> Counter[str]:
    from unittest import SkipTest

    from framework.testing import ConformanceError, checks_for
    from framework.testing._timeouts import OverdueError

    served = ", ".join(getattr(component, "kernels", ())) if component.kind == "pricer" else ""
    print(f"{label(component)} for {served}" if served else label(component))
    tally: Counter[str] = Counter()
    hangs = False
    for check in checks_for(component):
        verdict, note = "passed", ""
        try:
            if hangs:
                raise SkipTest("it cannot be stopped")
            check(component, **settings)
        except SkipTest as reason:
            verdict, note = "skipped", f" ({reason})"
        except ConformanceError as error:
            verdict, note = "FAILED", f"\n\n{textwrap.indent(str(error), '    ')}\n"
            hangs = isinstance(error.__cause__, OverdueError)
        print(f"  {verdict:<7} {check.name}{note}", flush=True)
        tally[verdict] += 1
    return tally
