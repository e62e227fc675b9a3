import csv
import shutil

import pytest

from framework_bench._pricers import estimate
from framework_bench._profile import samples_by_function
from framework_bench._solvers import shifted_mean
from support import CONFIGS, framework, missing, shared

pytestmark = pytest.mark.slow

MODELS = [CONFIGS / "inputs" / name for name in ("precast.lp", "rebar.mps")]


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_confidence_interval_is_students():
    assert estimate([1, 2, 3, 4, 5]) == pytest.approx((3, 1.0368, 4.9632), abs=1e-4)
    assert estimate([2]) == (2, None, None)


def test_the_geometric_mean_is_shifted_by_ten_milliseconds():
    assert shifted_mean([0.0, 0.99]) == pytest.approx(0.09)


def test_a_profile_counts_only_soplex_and_merges_template_instances():
    report = (
        "# Samples\tShared Object\tSymbol\n"
        "30  \tlibscip-1a.so.10.0  \t[.] soplex::CLUFactor<double>::solve<Vector<int> >\n"
        "12  \tlibscip-1a.so.10.0  \t[.] soplex::CLUFactor<float>::solve   \n"
        "99  \tlibscipy_openblas.so\t[.] blas_thread_server\n"
    )
    assert samples_by_function(report) == {"CLUFactor::solve": 42}


def test_solvers_times_every_model_in_a_folder(tmp_path):
    for model in MODELS:
        shutil.copy(model, tmp_path)
    done = framework("bench", "solvers", tmp_path, "--out", tmp_path / "out")
    rows = table(tmp_path / "out" / "solvers.csv")
    assert [row["model"] for row in rows] == ["precast.lp", "rebar.mps"]
    contenders = ("HiGHS", "Clp", "SoPlex", "auto")
    assert all(float(row[f"{name} ms"]) > 0 for row in rows for name in contenders)
    assert "of HiGHS's time" in done.stdout
    assert "of 2 small models" in done.stdout


def test_pricers_gives_intervals_and_a_plot(tmp_path):
    framework("bench", "pricers", *MODELS, "--threads", 3, "--trials", 10, "--out", tmp_path)
    rows = table(tmp_path / "pricers.csv")
    assert [row["threads"] for row in rows] == ["2", "3", "2", "3"]
    assert all(float(r["95 % from"]) < float(r["speed-up"]) < float(r["to"]) for r in rows)
    assert "<svg" in (tmp_path / "pricers.svg").read_text()


def test_profile_says_how_to_get_perf():
    done = framework("bench", "profile", MODELS[0], env={"PATH": ""})
    assert done.returncode == 1
    assert "install linux-perf" in done.stderr


def test_profile_names_soplexs_functions(tmp_path):
    if shutil.which("perf") is None:
        missing("perf is not installed")
    done = framework("bench", "profile", shared("lp/netlib/25fv47.mps.gz"), "--out", tmp_path)
    if "could not record" in done.stderr:
        missing("perf may not record here")
    rows = table(tmp_path / "profile.csv")
    assert any(row["function"].startswith("CLUFactor::") for row in rows)
    assert sum(float(row["mean %"]) for row in rows) == pytest.approx(100)
    assert float(rows[0]["Amdahl bound"]) == pytest.approx(100 / (100 - float(rows[0]["mean %"])))


def test_warm_starts_counts_iterations_and_names_what_it_leaves_out(tmp_path):
    endless = tmp_path / "endless.lp"
    endless.write_text("max\n x\nst\n x >= 1\nend\n")
    done = framework("bench", "warm-starts", MODELS[0], endless, "--out", tmp_path)
    (row,) = table(tmp_path / "warm-starts.csv")
    assert int(row["warm iterations"]) == 0 < int(row["cold iterations"])
    assert "cold answer: endless.lp" in done.stdout
