import json

import pytest

from framework import Context, InputError, describe
from framework._batch import Config
from framework.cli._schema import schema
from support import CONFIGS

INLINE = "blueprint: {rooms: [{name: Den, area: 9}]}\nstrategy: evolutionary-treemap\n"


@pytest.fixture
def jobs(tmp_path):
    def jobs(text, *files, seed=None):
        for file in files:
            (tmp_path / file).parent.mkdir(exist_ok=True)
            (tmp_path / file).touch()
        (tmp_path / "batch.yaml").write_text(text)
        config = Config(tmp_path / "batch.yaml", tmp_path / "out", seed)
        return {entry.name: entry.job for entry in config.entries(Context())}

    return jobs


def test_every_combination_is_a_job_named_for_its_values(jobs):
    text = "model: '*.mps*'\nseed: [1, 2, 1]\nvary: {kernel.soplex.pricer: [devex, steep]}"
    found = jobs(text, "b.mps.gz", "a.mps")
    assert list(found) == [
        f"{model}_pricer-{pricer}_seed-{seed}"
        for model in "ab"
        for pricer in ("devex", "steep")
        for seed in (1, 2)
    ]
    last = found["b_pricer-steep_seed-2"]
    assert (last.model.name, last.seed) == ("b.mps.gz", 2)
    assert describe(last.kernel) == {"soplex": {"pricer": "steep"}}


def test_a_key_reaches_into_lists_by_name_or_position(jobs):
    (job,) = jobs(
        INLINE + "generators: [{genetic: {generator: rectified-treemap}}]\nvary:\n"
        "  generators.genetic.population: [40]\n"
        "  generators.0.genetic.generations: [3]\n"
        "  blueprint.rooms.Den.area: [12]\n"
    ).values()
    (genetic,) = job.generators
    assert (genetic.population, genetic.generations, job.blueprint.rooms[0].area) == (40, 3, 12)


def test_a_glob_leaves_out_the_config_its_results_and_lock_files(jobs):
    files = ("a.yaml", "~$a.yaml", ".a.yaml", "out/a.yaml")
    assert list(jobs("blueprint: '**/*.yaml'", *files)) == ["a"]


def test_no_two_jobs_share_a_folder(jobs):
    names = jobs("blueprint: [a/x.csv, b/x.csv, p q.csv, P+Q.csv, ../...csv]")
    assert list(names) == ["a-x.csv", "b-x.csv", "p-q", "P-Q~2", "job"]


def test_the_seed_flag_replaces_the_list(jobs):
    found = jobs(INLINE + "seed: [1, 2]", seed=7)
    assert {name: job.seed for name, job in found.items()} == {"seed-7": 7}


def test_an_inline_blueprint_is_checked_on_the_boundary_beside_it(jobs):
    text = "blueprint: {entrance: [30, 0], rooms: [{name: Den, area: 9}]}\n"
    found = jobs(text + "vary: {boundary: [40x30, 20x10]}")
    assert found["boundary-40x30"].blueprint.outline.area == 1200
    assert "line 1: blueprint.entrance: is not on the boundary" in str(found["boundary-20x10"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("blueprint: nothing/*.csv", "line 1: blueprint: no file matches"),
        ("blueprint: []", "the list is empty"),
        (INLINE + "seed:\n- 1\n- -2", "line 5: seed: must be at least 0"),
        (INLINE + "vary:\n  count:\n  - 1\n  - many", "line 6: count: expected a whole number"),
        (INLINE + "vary:\n  cuont: [1]", "line 4: .*did you mean 'count'"),
        (INLINE + "vary:\n  count: 2", "line 4: vary.count: expected a list"),
        (INLINE + "tuners: [doors]\nvary:\n  tuners.dors.x: [1]", "line 5: .*did you mean 'doors'"),
        (INLINE + "shceduler: here", "line 3: .*did you mean 'scheduler'"),
        (INLINE + f"seed: {list(range(201))}\nvary: {{count: {list(range(50))}}}", "10,050 jobs"),
        ("- a", "this is not a config"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_mistake_in_the_config_is_found_before_anything_runs(jobs, text, message):
    with pytest.raises(InputError, match=message):
        jobs(text)


def test_the_example_has_eight_jobs(tmp_path):
    entries = Config(CONFIGS / "batch.yaml", tmp_path).entries(Context())
    assert len({entry.job.loaded().blueprint for entry in entries}) == 2
    assert len(entries) == 8


def test_the_schema_covers_batches(capsys):
    jsonschema = pytest.importorskip("jsonschema")
    schema()
    is_valid = jsonschema.Draft202012Validator(json.loads(capsys.readouterr().out)).is_valid
    batch = {"seed": [1, 2], "vary": {"time_limit": [1, 2]}, "scheduler": "tcp://a:1", "workers": 2}
    assert is_valid({"blueprint": ["a.csv", "b.csv"], **batch})
    assert is_valid({"model": ["*.mps"], **batch})
    for wrong in ({"seed": [-1]}, {"seed": []}, {"vary": {"count": 1}}, {"workers": 0}):
        assert not is_valid({"blueprint": "a.csv", **wrong})
