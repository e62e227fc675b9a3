"""A third party's ordinary mistakes name the plugin, and spare the host."""

import json
import math
import sys

import attrs
import jsonschema
import numpy as np
import pytest

from framework import (
    InputError,
    PluginError,
    Registry,
    hookimpl,
    json_schema,
    lp,
    option,
    structure,
)
from framework.layout import (
    Blueprint,
    Cost,
    Exporter,
    Furniture,
    GenerationStrategy,
    Generator,
    LayoutJob,
    NoValidPlanError,
    Optimizer,
    Reader,
    Strategy,
    Tuner,
    Window,
    parse_blueprint,
)
from rows import Rows

STUDIO = structure(
    {
        "boundary": "8 x 6",
        "rooms": [{"name": "Studio", "area": 20}, {"name": "Office", "area": 16}],
    },
    Blueprint,
)


def registry_of(*classes):
    hook = f"register_{classes[0].kind}s"
    return Registry(type("Plugin", (), {hook: hookimpl(lambda self: classes)})())


class Idle(Tuner):
    name = "idle"

    def tune(self, layout, context):
        return layout


@attrs.frozen
class Undefined(Idle):
    name = "undefined"

    cost: "ImportedForTypeChecking | None" = option(None)  # noqa: F821


@attrs.frozen
class Finish:
    colour: "AlsoUndefined" = None  # noqa: F821


@attrs.frozen
class Nested(Idle):
    name = "nested"

    finish: Finish | None = option(None)


class Unsure(Idle):
    name = "unsure"

    @classmethod
    def unavailable(cls):
        sys.exit("no licence")


class Dotted(Idle):
    name = "dotted"
    requires = ("not_installed.submodule",)


class Suffixless(Reader):
    name = "suffixless"

    def read(self, content, name, units, context):
        return {"rooms": []}


@pytest.mark.parametrize(
    ("faulty", "cause"),
    [
        (Undefined, "'ImportedForTypeChecking' is not defined; import the types of options"),
        (Nested, "'AlsoUndefined' is not defined"),
        (Unsure, "SystemExit: no licence"),
        (Suffixless, "`suffixes` must be a tuple"),
    ],
)
def test_a_faulty_declaration_is_named_and_left_out(faulty, cause):
    registry = registry_of(faulty)

    assert f'"{faulty.name}"' not in json.dumps(json_schema(LayoutJob, registry=registry))
    (problem,) = registry.problems
    assert f"the {faulty.kind} {faulty.name!r} is left out" in problem
    assert cause in problem


def test_a_required_submodule_of_a_missing_package_only_makes_it_unavailable():
    with pytest.raises(InputError, match=r"unavailable: needs not_installed\.submodule"):
        structure("dotted", Tuner, registry=registry_of(Dotted))


def test_a_default_that_json_cannot_hold_is_left_out_of_the_schema():
    @attrs.frozen
    class Unlimited(Idle):
        most: float = option(math.inf)
        key: object = option(len)

    schema = json_schema(Tuner, registry=registry_of(Unlimited))

    assert '"most": {"type": "number"}' in json.dumps(schema, allow_nan=False)


def test_an_option_class_named_like_the_cores_has_its_own_schema():
    @attrs.frozen
    class Room:
        colour: str

    @attrs.frozen
    class Painter(Idle):
        room: Room | None = option(None)

    schema = json_schema(LayoutJob, registry=registry_of(Painter))

    def is_valid(painted):
        blueprint = {"rooms": [{"name": "Studio", "area": 20}]}
        config = {"blueprint": blueprint, "tuners": [{"idle": {"room": painted}}]}
        return jsonschema.Draft202012Validator(schema).is_valid(config)

    assert is_valid({"colour": "red"})
    assert not is_valid({"name": "Studio", "area": 20})


def test_a_validator_of_attrs_refuses_a_value_as_bad_input():
    @attrs.frozen
    class Validated(Idle):
        coats: int = attrs.field(default=1, validator=attrs.validators.gt(0))

    with pytest.raises(InputError, match="idle: 'coats' must be > 0"):
        structure({"idle": {"coats": 0}}, Tuner, registry=registry_of(Validated))


def test_a_crash_while_a_component_is_built_names_it():
    @attrs.frozen
    class Fragile(Idle):
        table: str = option(factory=lambda: {}["table"])

    with pytest.raises(PluginError, match="tuner 'idle' failed: KeyError"):
        structure("idle", Tuner, registry=registry_of(Fragile))


def faulty(interface, method, fault):
    members = {"name": "faulty", "suffixes": (".txt",), method: lambda self, *_: fault()}
    return type("Faulty", (interface,), members)()


def run(**parts):
    return GenerationStrategy(**{"generators": (Rows(),), **parts}).run(STUDIO, count=1)


def solve(kernel, **options):
    rows = np.array([[1.0, 2.0], [3.0, 1.0]])
    return lp.solve(lp.LinearProgram([-1, -1], rows, row_upper=[4, 6]), kernel, **options)


CALLS = {
    "generator": (Generator, "generate", lambda it: run(generators=(it,))),
    "optimizer": (Optimizer, "optimize", lambda it: run(optimizers=(it,))),
    "cost": (Cost, "terms", lambda it: run(cost=it)),
    "tuner": (Tuner, "tune", lambda it: run(tuners=(it,))),
    "strategy": (Strategy, "pipeline", lambda it: LayoutJob(blueprint=STUDIO, strategy=it).run()),
    "reader": (Reader, "read", lambda it: parse_blueprint(b"", "rooms.txt", readers=[it])),
    "exporter": (Exporter, "export", lambda it: run().export([it])),
    "kernel": (lp.LPKernel, "solve", solve),
    "pricer": (lp.DictionaryPricer, "choose", lambda it: solve("dictionary", pricer=it)),
    "device": (lp.Device, "allocate", lambda it: solve("dictionary", device=it)),
}


@pytest.mark.parametrize("kind", CALLS)
@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (sys.exit, r"failed: it called sys.exit\(\).*test_isolation.py, line \d+"),
        (lambda: 1 / 0, r"failed: ZeroDivisionError.*test_isolation.py, line \d+"),
        (lambda: None, ""),
    ],
    ids=["exits", "crashes", "returns nothing"],
)
def test_a_fault_at_any_extension_point_names_the_plugin(kind, fault, cause):
    interface, method, use = CALLS[kind]
    with pytest.raises(PluginError, match=f"^{kind} 'faulty' .*{cause}"):
        use(faulty(interface, method, fault))


def test_a_bundled_plugin_does_not_take_the_blame_for_one_that_it_calls():
    class Calling(Optimizer):
        __module__ = "framework_walls"
        name = "calling"

        def optimize(self, layout, context):
            return faulty(Cost, "terms", lambda: 1 / 0).total(layout)

    with pytest.raises(PluginError, match=r"^cost 'faulty' failed"):
        run(optimizers=(Calling(),))


def adding(**additions):
    class Adding(Tuner):
        name = "adding"

        def tune(self, layout, context):
            return attrs.evolve(layout, **additions)

    return Adding()


@pytest.mark.parametrize(
    ("additions", "cause"),
    [
        ({"notes": "Too small"}, "`notes` is a str, not a list"),
        ({"notes": [ValueError()]}, "`notes` holds a ValueError, not a str"),
        ({"windows": (window for window in ())}, "`windows` is a generator"),
        ({"windows": [Window("Studio", (0, 1))]}, "`windows` holds Window"),
        ({"furniture": [Furniture("Studio", "desk", (np.nan, 1), 1, 1)]}, ".*numbers finite"),
    ],
)
def test_an_addition_that_could_not_be_stored_names_its_tuner(additions, cause):
    with pytest.raises(PluginError, match=f"^tuner 'adding' returned a layout whose {cause}"):
        run(tuners=(adding(**additions),))


def test_furniture_may_have_numpys_numbers():
    desk = Furniture(next(iter(STUDIO.wanted)), "desk", *np.float32([(1, 1)]), *np.float32([1, 1]))
    result = run(tuners=(Tuner.named("doors"), adding(furniture=[desk])))
    (floor,) = json.loads(result.files(())["result.json"])["layouts"][0]["floors"]
    assert floor["furniture"][0]["width"] == 1


def test_a_tuner_that_changes_its_input_takes_the_blame_itself():
    class Clearing(Tuner):
        name = "clearing"

        def tune(self, layout, context):
            layout.rooms.clear()
            return layout

    with pytest.raises(NoValidPlanError, match="from tuner 'clearing'"):
        run(tuners=(Clearing(),))
