"""The message about a plugin author's first mistakes names their cause."""

import pytest

from framework import InputError, PluginError, structure
from framework.layout import (
    Aim,
    Blueprint,
    Cost,
    GenerationStrategy,
    Nearness,
    Width,
    steering_aims,
)
from rows import Rows
from support import framework, install

STUDIO = structure({"boundary": "6 x 5", "rooms": [{"name": "Studio", "area": 20}]}, Blueprint)


def cost_with(**methods):
    members = {"name": "mine", "terms": lambda self, layout: {}}
    members |= {name: staticmethod(method) for name, method in methods.items()}
    return type("Mine", (Cost,), members)()


@pytest.mark.parametrize(
    ("aims", "cause"),
    [
        (lambda blueprint: None, "`aims` returned NoneType, not a list of aims"),
        (lambda blueprint: [Width("Studio", 2)], "`aims` gave Width, not an Aim"),
        (lambda blueprint: [Aim(Width(blueprint.rooms[0], 2))], "takes a room's id, not a Room"),
        (lambda blueprint: [Aim(Width("Studio", "2400 mm"))], "plain number, not '2400 mm'"),
        (lambda blueprint: [Aim(Nearness("Studio", "corridor", 3))], "no room has the id 'corr"),
        (
            lambda blueprint: [Aim(Nearness("Studio", blueprint.entrance, 3))],
            "Nearness needs a point or a room's id, not None",
        ),
    ],
)
def test_faulty_aims_are_explained(aims, cause):
    with pytest.raises(PluginError, match=f"^cost 'mine' failed: .*{cause}"):
        steering_aims(cost_with(aims=aims), STUDIO)


def test_aims_may_be_yielded():
    def aims(blueprint):
        yield Aim(Width("Studio", 2))

    assert steering_aims(cost_with(aims=aims), STUDIO)[-1] == Aim(Width("Studio", 2))


def test_a_total_in_place_of_terms_is_explained():
    cost = cost_with(terms=lambda layout: 1.0)
    message = "^cost 'mine' returned float, not terms by name"
    with pytest.raises(PluginError, match=message):
        GenerationStrategy(generators=[Rows()], cost=cost).run(STUDIO)
    with pytest.raises(PluginError, match=message):
        cost.total(None)


def test_a_config_in_place_of_a_blueprint_is_explained():
    with pytest.raises(InputError, match="this is a config, which only `framework run` takes"):
        structure({"blueprint": "flat.yaml"}, Blueprint)


@pytest.mark.slow
def test_a_file_whose_reader_failed_to_load_says_so(tmp_path):
    env = install(tmp_path, "my-reader", "import a_module_that_is_not_there")
    (tmp_path / "flat.gbxml").write_text("<gbXML/>")

    done = framework("inspect", "flat.gbxml", cwd=tmp_path, env=env)

    assert "no reader knows .gbxml files" in done.stderr
    assert "Note: plugin 'extra' of my-reader failed to load" in done.stderr


@pytest.mark.slow
def test_checking_a_plugin_that_is_not_found_points_to_the_entry_point():
    assert "[project.entry-points.framework]" in framework("check", "mine").stderr
