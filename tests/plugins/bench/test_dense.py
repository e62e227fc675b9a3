import csv

import pytest

from framework import FrameworkError, InputError, lp
from framework_bench._dense import dense
from framework_bench._dense_families import APPLICATIONS
from framework_bench._dense_report import report
from framework_bench._dense_runs import BASELINE, HIGHS_METHODS, Solves
from support import framework


def table(path):
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


@pytest.mark.slow
def test_it_compares_every_solver_on_one_objective_and_plots_it(tmp_path):
    flags = "--size", 128, "--device", "numpy", "--watts", "numpy=50", "--out", tmp_path
    run = framework("bench", "dense", *flags)
    assert run.returncode == 0, run.stderr
    solves = [row for row in table(tmp_path / "dense-solves.csv") if row["problem"] == "B 128"]
    assert [row["solver"] for row in solves[:4]] == [BASELINE, "numpy", "SoPlex", "HiGHS"]
    assert len({round(float(row["objective"]), 5) for row in solves}) == 1
    rate = table(tmp_path / "dense-iterations.csv")[-1]
    joules = 50 * float(rate["ms an iteration"]) / 1000
    assert float(rate["iterations a joule (estimate)"]) == pytest.approx(1 / joules)
    assert len(list(tmp_path.glob("*.svg"))) == 5


def test_every_application_is_solved_alike_by_auto_and_by_both_methods_of_highs(tmp_path):
    dense(family=list(APPLICATIONS), scale=0.05, seed=3, device=["numpy"], out=tmp_path)
    rows = table(tmp_path / "dense-applications.csv")
    assert [row["problem"] for row in rows] == list(APPLICATIONS)
    assert rows[-1]["shape"] == "6 × 1,000"
    for row in rows:
        highs = min(float(row[label]) for label in HIGHS_METHODS)
        speed_up = float(row["speed-up of auto over the faster HiGHS"])
        assert speed_up == pytest.approx(highs / float(row["auto"]))


def test_an_unknown_family_is_refused():
    with pytest.raises(InputError, match=r"--family: unknown family 'fir-filters'.*fir-filter\b"):
        dense(family=["fir-filters"])


@pytest.mark.parametrize("watts", ["130", "numpy=lots", "numpy=0", "abacus=1"])
def test_a_bad_power_is_refused(watts):
    with pytest.raises(InputError, match=r"--watts: .* as in numpy=130"):
        dense(device=["numpy"], watts=[watts])


def made_up(highs_objective):
    return {
        BASELINE: lp.Solution("time_limit", seconds=30.0),
        "numpy": lp.Solution("optimal", objective=1.0, seconds=2.0),
        "SoPlex": lp.Solution("failed", seconds=0.1),
        "HiGHS": lp.Solution("optimal", objective=highs_objective, seconds=8.0),
    }


def test_a_time_limit_gives_a_bound_and_a_failure_is_no_rival(tmp_path):
    report([Solves("A", 256, made_up(1.0))], [], {}, 2, tmp_path)
    ours = list(table(tmp_path / "dense-solves.csv")[1].values())
    assert ours[-2:] == ["> 15", "4.0"]


def test_solvers_that_disagree_fail_the_benchmark(tmp_path):
    with pytest.raises(FrameworkError, match="disagree on family A at 256"):
        report([Solves("A", 256, made_up(1.1))], [], {}, 2, tmp_path)
