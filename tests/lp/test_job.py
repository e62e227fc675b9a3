import csv
import json
import pickle
import shutil

import attrs
import pytest

from framework import Context, InputError, lp, structure
from support import CONFIGS

REBAR = CONFIGS / "inputs" / "rebar.mps"


def test_a_glob_is_relative_to_a_folder_whose_name_is_not_a_pattern(tmp_path):
    folder = tmp_path / "models [new]"
    (folder / "old.mps").mkdir(parents=True)
    for name in ("b.mps", "a.mps", ".a.mps", "c.lp", "d[1].lp"):
        (folder / name).touch()

    def models(pattern):
        job = structure({"model": pattern}, lp.LPJob, folder=folder)
        return [path.name for path in job.models()]

    assert models("*.mps") == ["a.mps", "b.mps"]
    assert models("d[1].lp") == ["d[1].lp"]
    with pytest.raises(InputError, match="no file matches"):
        models("*.gz")
    with pytest.raises(InputError, match="matches 2 files"):
        lp.LPJob(model=folder / "*.mps").run()


def test_a_loaded_job_travels_without_its_file(tmp_path):
    path = tmp_path / "rebar.mps"
    shutil.copy(REBAR, path)
    shipped = pickle.dumps(lp.LPJob(model=path, kernel=lp.LPKernel.named("soplex")).loaded())
    path.unlink()
    solution = pickle.loads(shipped).run().solution
    assert (solution.kernel, solution.objective) == ("soplex", pytest.approx(160))


def test_results_are_named_and_names_stay_text(workshop, tmp_path):
    problem = attrs.evolve(workshop, column_names=["=1+1", 'Stühle, "alt"'])
    lp.Result(problem, lp.solve(problem)).save(tmp_path)
    saved = json.loads((tmp_path / "result.json").read_text())
    assert saved["x"] == pytest.approx({"=1+1": 3, 'Stühle, "alt"': 1.5})
    assert saved["duals"] == pytest.approx({"wood": 0.75, "labour": 0.5})
    with (tmp_path / "solution.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["name"] for row in rows] == ["'=1+1", 'Stühle, "alt"', "wood", "labour"]
    assert [float(row["value"]) for row in rows] == pytest.approx([3, 1.5, 24, 6])
    assert [float(row["dual"]) for row in rows] == pytest.approx([0, 0, 0.75, 0.5])


def test_an_earlier_table_does_not_outlive_its_optimum(workshop, tmp_path):
    for problem in (workshop, attrs.evolve(workshop, lower=10)):
        lp.Result(problem, lp.solve(problem)).save(tmp_path)
    assert json.loads((tmp_path / "result.json").read_text())["status"] == "infeasible"
    assert not (tmp_path / "solution.csv").exists()


def test_a_configs_tolerances_reach_the_kernel():
    heard = []

    class Listens(lp.LPKernel):
        def solve(self, problem, context):
            heard.append(problem.tolerances)
            return lp.Solution("iteration_limit")

    job = structure({"model": str(REBAR), "tolerances": {"gap": 1e-9}}, lp.LPJob)
    attrs.evolve(job, kernel=Listens()).run()
    assert heard == [lp.Tolerances(gap=1e-9)]


def test_ranges_are_saved_on_request_with_null_for_no_limit(tmp_path):
    model = tmp_path / "model.lp"
    model.write_text("min\n 2 x + 3 y\nst\n need: x + y >= 4\nend\n")
    assert lp.LPJob(model=model).run().to_dict()["ranges"] is None
    structure({"model": str(model), "ranges": True, "conflict": True}, lp.LPJob).run().save(
        tmp_path
    )
    saved = json.loads((tmp_path / "result.json").read_text())
    assert saved["ranges"] == {"costs": {"x": [0, 3], "y": [2, None]}, "rhs": {"need": [0, None]}}
    assert saved["conflict"] is None
    assert (tmp_path / "ranges.csv").read_text("utf-8-sig").splitlines() == [
        "kind,name,given,lowest,highest",
        *("cost,x,2.0,0.0,3.0", "cost,y,3.0,2.0,", "rhs,need,4.0,0.0,"),
    ]


def test_an_analysis_that_is_cut_short_leaves_the_answer():
    heard = []

    def listen(progress):
        heard.append(progress.message)
        if progress.message == "Ranging":
            context.cancel()

    context = Context(listener=listen)
    result = lp.LPJob(model=REBAR, ranges=True).run(context)
    assert (result.solution.objective, result.ranges) == (pytest.approx(160), None)
    assert heard[-1] == "the result has no ranges: it was cancelled"
