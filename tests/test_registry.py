import json

import pytest

from framework import InputError, Registry, hookimpl, structure
from framework.layout import Generator, Tuner
from rows import Rows
from support import framework, install


def plugin(*classes, **attributes):
    register = hookimpl(lambda self: classes, specname="register_generators")
    return type("Plugin", (), {"register_generators": register, **attributes})()


def names(registry):
    return [cls.name for cls in registry.components(Generator)]


def tuner_source(name):
    return f"""
        from framework import hookimpl
        from framework.layout import Tuner

        class Idle(Tuner):
            name = {name!r}

            def tune(self, layout, context):
                return layout

        @hookimpl
        def register_tuners():
            return [Idle]
    """


def test_a_registered_component_is_built_by_name():
    assert structure("rows", Generator, registry=Registry(plugin(Rows))) == Rows()


def test_an_unknown_name_suggests_the_nearest():
    with pytest.raises(InputError, match="unknown tuner 'dors'; did you mean 'doors'"):
        Tuner.named("dors")


def test_a_newer_api_version_is_reported_and_left_out():
    registry = Registry(plugin(Rows, FRAMEWORK_API=99))
    assert "rows" not in names(registry)
    assert "written for API version 99" in registry.problems[0]


def test_a_misspelt_hook_is_reported():
    class Misspelt:
        @hookimpl
        def register_generator(self):
            return [Rows]

    assert "did you mean 'register_generators'" in Registry(Misspelt()).problems[0]


def test_a_hook_without_its_decorator_is_reported():
    class Undecorated:
        def register_generators(self):
            return [Rows]

    (problem,) = Registry(Undecorated()).problems
    assert "register_generators needs the decorator @hookimpl" in problem


def test_a_hook_that_returns_a_bare_class_is_reported():
    registry = Registry(plugin(register_generators=hookimpl(lambda self: Rows)))
    assert "rows" not in names(registry)
    assert "register_generators must return a list of classes" in registry.problems[0]


class Nameless(Generator):
    def generate(self, blueprint, context):
        return []


class Unfinished(Generator):
    name = "unfinished"


@pytest.mark.parametrize(
    ("bad", "problem"),
    [
        (Rows(), "not a generator class"),
        (Tuner, "not a generator class"),
        (Nameless, "has no `name`"),
        (Unfinished, "does not implement generate"),
    ],
)
def test_one_bad_class_spares_its_neighbours(bad, problem):
    registry = Registry(plugin(bad, Rows))
    assert "rows" in names(registry)
    assert problem in registry.problems[0]


def test_a_missing_extra_is_refused_with_the_command_that_installs_it():
    class Needy(Rows):
        requires = ("a_module_that_is_not_there",)
        install_with = "needy[extra]"

    with pytest.raises(InputError, match=r'pip install "needy\[extra\]"'):
        structure("rows", Generator, registry=Registry(plugin(Needy)))


@pytest.mark.slow
def test_broken_and_clashing_distributions_are_named_and_the_rest_work(tmp_path):
    install(tmp_path, "a-broken", "import a_module_that_is_not_there")
    install(tmp_path, "b-clashing", tuner_source("doors"))
    env = install(tmp_path, "c-sound", tuner_source("idle"))

    done = framework("plugins", "--json", env=env)

    listed = json.loads(done.stdout)["components"]
    tuners = {entry["name"]: entry["distribution"] for entry in listed if entry["kind"] == "tuner"}
    assert (tuners["doors"], tuners["idle"]) == ("blueprint-framework", "c-sound")
    assert "a-broken failed to load: ModuleNotFoundError" in done.stderr
    assert "b-clashing: the tuner 'doors' is left out" in done.stderr
    assert '"idle"' in framework("schema", env=env).stdout


def test_the_switch_turns_third_party_plugins_off(tmp_path):
    env = install(tmp_path, "c-sound", tuner_source("idle")) | {"FRAMEWORK_BUNDLED_ONLY": "1"}
    listing = framework("plugins", env=env).stdout
    assert "doors" in listing
    assert "c-sound" not in listing
