import csv
from xml.etree import ElementTree

import pytest

from framework import InputError
from framework_bench._strategies import strategies

FLAT = """
boundary: {length: 9, width: 6}
rooms:
  - {name: Living Room, length: 6, width: 4, through: true}
  - {name: Bedroom, quantity: 2, length: 4, width: 3, daylight: true}
"""
TREEMAP = "generators: [{annealing: {generator: rectified-treemap}}]\n"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "plans").mkdir()
    (tmp_path / "plans/a & b.yaml").write_text(FLAT)
    return tmp_path / "plans"


def test_names_and_configs_are_compared_by_one_judge(folder, tmp_path, capsys):
    (folder / "notes.json").write_text('{"author": "nobody"}')
    (tmp_path / "searched.yaml").write_text(TREEMAP)
    (tmp_path / "doorless.yaml").write_text("generators: [squarified-treemap]\ntuners: []")
    contenders = ["squarified-treemap", "searched.yaml", "doorless.yaml"]
    strategies(folder, contenders, time_limit=0.3, seeds=2)

    shown = capsys.readouterr()
    assert "passed over" in shown.err
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in shown.out.splitlines()]
    assert rows[2][:2] == ["squarified-treemap", "2/2"]
    assert rows[3][0] == "searched"
    assert float(rows[3][-1]) >= 0.3
    assert rows[4][:5] == ["doorless", "0/2", "0", "", ""]

    out = tmp_path / "out/strategies"
    runs = list(csv.DictReader((out / "runs.csv").read_text("utf-8-sig").splitlines()))
    assert [bool(run["failure"]) for run in runs[::3] + runs[2::3]] == [False, False, True, True]
    assert float(rows[2][3]) == pytest.approx(float(runs[0]["cost"]), rel=0.01)
    for name in ("convergence.svg", "cost.svg"):
        assert "searched" in (out / name).read_text()
    sheet = ElementTree.parse(out / "plans.svg").getroot()
    assert "doorless on a & b.yaml: no plan" in sheet.itertext()
    assert sheet[1].find("{*}image") is not None


def test_the_judge_does_not_depend_on_the_contenders_own_cost(folder, tmp_path):
    (tmp_path / "other.yaml").write_text("generators: [squarified-treemap]\ncost: published")
    strategies(folder, ["squarified-treemap", "other.yaml"], time_limit=0.1)
    text = (tmp_path / "out/strategies/runs.csv").read_text("utf-8-sig")
    first, second = (run["cost"] for run in csv.DictReader(text.splitlines()))
    assert first == second != ""


@pytest.mark.parametrize(
    ("contender", "message"),
    [("anealing", "did you mean 'annealing'"), ("bad.yaml", "bad.yaml, line 1.*unknown generator")],
)
def test_a_bad_contender_is_refused(contender, message, folder, tmp_path):
    (tmp_path / "bad.yaml").write_text("generators: [nonesuch]")
    with pytest.raises(InputError, match=message):
        strategies(folder, [contender])


def test_a_folder_without_blueprints_is_refused(folder):
    with pytest.raises(InputError, match="holds no blueprint"):
        strategies(folder.parent, ["squarified-treemap"])
