import json

import pytest

from support import framework

pytestmark = pytest.mark.slow


@pytest.fixture
def folder(house, tmp_path):
    house.save(tmp_path / "run")
    return tmp_path / "run"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_it_writes_beside_the_result_and_removes_nothing(folder):
    before = contents(folder)
    done = framework("export", folder / "result.json", "--format", "GeoJSON, html")
    assert (done.returncode, done.stderr) == (0, "")
    after = contents(folder)
    assert after.keys() - before.keys() == {"plan-1.geojson", "report.html"}
    assert before.items() <= after.items()


def test_it_takes_a_folder_and_draws_what_the_run_drew(folder, tmp_path):
    assert framework("export", folder, "--format", "svg", "--out", tmp_path / "new").returncode == 0
    assert contents(tmp_path / "new") == {"plan-1.svg": (folder / "plan-1.svg").read_bytes()}


@pytest.mark.parametrize(
    ("formats", "change", "message"),
    [
        ("svg,geojsn", {}, "--format: unknown exporter 'geojsn'; did you mean 'geojson'?"),
        (",", {}, "--format: name at least one format"),
        ("svg", {"layouts": []}, "has no layout"),
        ("convergence", {"history": [{"best": "low", "mean": None}]}, "result.json"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(folder, formats, change, message):
    path = folder / "result.json"
    path.write_text(json.dumps(json.loads(path.read_bytes()) | change))
    before = contents(folder)
    done = framework("export", path, "--format", formats)
    assert done.returncode == 2
    assert message in done.stderr
    assert contents(folder) == before
