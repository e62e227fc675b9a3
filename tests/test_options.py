from pathlib import Path

import jsonschema
import pytest

from framework import Component, Document, InputError, Registry, describe, structure
from framework.layout import Generator, LayoutJob
from support import CONFIGS, framework


@pytest.fixture(scope="module")
def validator():
    schema = Document.parse(framework("schema").stdout.encode(), "schema").data
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


@pytest.mark.parametrize("config", sorted(CONFIGS.glob("*.yaml")), ids=lambda path: path.stem)
def test_the_schema_accepts_every_example(validator, config):
    validator.validate(Document.load(config).data)


@pytest.mark.parametrize("generator", ["genetik", {"genetic": {"population": "many"}}])
def test_the_schema_rejects_what_the_reader_would(validator, generator):
    assert validator.is_valid({"blueprint": "flat.yaml", "generators": ["genetic"]})
    assert not validator.is_valid({"blueprint": "flat.yaml", "generators": [generator]})


def test_an_error_in_a_nested_option_has_its_whole_path():
    config = {"blueprint": "b.yaml", "generators": [{"genetic": {"cost": {"brief": {"area": -1}}}}]}
    with pytest.raises(InputError) as refusal:
        structure(config, LayoutJob)
    assert refusal.value.path == ("generators", 0, "genetic", "cost", "brief", "area")


def test_python_callers_meet_the_same_bounds():
    with pytest.raises(InputError, match="population: must be at least"):
        type(Generator.named("genetic"))(population=0)


def test_paths_are_relative_to_the_config_or_refused():
    job = structure({"blueprint": r"in\flat.yaml"}, LayoutJob, folder=Path("jobs"))
    assert job.blueprint == Path("jobs/in/flat.yaml")
    with pytest.raises(InputError):
        structure({"blueprint": "flat.yaml"}, LayoutJob, folder=None)


def test_a_described_job_is_built_again_unchanged():
    job = structure(Document.load(CONFIGS / "office.yaml").data, LayoutJob)
    assert structure(describe(job), LayoutJob) == job


def test_every_bundled_plugin_loads():
    registry = Registry()
    assert registry.components(Component)
    assert registry.commands()
    assert registry.problems == ()
