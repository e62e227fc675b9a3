import json
from pathlib import Path

import pytest

from framework import InputError, PluginError
from framework.layout import Exporter, Result, faults
from rows import FLAT, strategy

STORED = Path(__file__).with_name("result-format-1.json")


@pytest.fixture(scope="module")
def result():
    return strategy().run(FLAT)


def test_a_saved_result_loads_unchanged(result, tmp_path):
    result.save(tmp_path, [])
    assert Result.load(tmp_path / "result.json") == result


def keys_of(stored, now):
    """`now`, less the keys that have been added since `stored` was written."""
    if isinstance(stored, dict):
        if "wishes" in stored:  # `via` has become a wish, too
            now = now | {"wishes": [wish for wish in now["wishes"] if wish["kind"] != "door"]}
        return {key: keys_of(item, now[key]) for key, item in stored.items()}
    if isinstance(stored, list):
        return [keys_of(*pair) for pair in zip(stored, now, strict=True)]
    return now


def test_a_result_of_format_1_opens_whole():
    loaded, stored = Result.load(STORED), json.loads(STORED.read_text(encoding="utf-8"))
    assert keys_of(stored, loaded.to_json()) == stored
    assert not any(faults(floor) for floor in loaded.plans[0].floors)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data: data.update(format=2), "a newer release may read it"),
        (lambda data: data.pop("blueprint"), "'blueprint' is missing"),
        (lambda data: data["layouts"][0]["floors"][0]["rooms"].pop(), "Bathroom is missing"),
        (lambda data: data["layouts"][0].update(floors=7), "damaged"),
    ],
)
def test_a_damaged_result_is_refused(result, damage, cause):
    data = result.to_json()
    damage(data)
    with pytest.raises(InputError, match=cause):
        Result.from_json(data)


def test_a_failing_exporter_leaves_earlier_results_whole(result, tmp_path):
    class Failing(Exporter):
        name = "failing"

        def export(self, result):
            raise RuntimeError

    (tmp_path / "result.json").write_text("earlier")
    with pytest.raises(PluginError, match="exporter 'failing'"):
        result.save(tmp_path, ["svg", Failing()])
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {
        "result.json": "earlier"
    }
