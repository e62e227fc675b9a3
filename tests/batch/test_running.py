import json
import os
import signal

import pytest

pytestmark = pytest.mark.slow

MODEL = "Maximize\n obj: x\nSubject To\n cap: x <= {}\nEnd\n"


def statuses(summary):
    return {name: row["status"] for name, row in summary.items()}


def test_failures_of_every_kind_leave_the_other_jobs_whole(workspace):
    for file, name in {"a.json": "die", "b.json": "crash", "=c.json": "", "e.json": ""}.items():
        workspace.blueprint(file, name)
    (workspace.folder / "d.csv").write_text("Room,Area\nDen,big")
    workspace.config(blueprint=["a.json", "b.json", "=c.json", "d.csv", "absent.csv", "e.json"])
    run = workspace.run("--workers", 1)
    summary = workspace.summary()
    assert run.returncode == 2
    assert "Traceback" not in run.stderr
    assert list(statuses(summary).values()) == [
        "failed", "failed", "done", "bad input", "bad input", "done",
    ]  # fmt: skip
    assert "worker process died" in summary["a"]["message"]
    assert "tuner 'mishap' failed: KeyError" in summary["b"]["message"]
    assert "d.csv, cell B2" in summary["d"]["message"]
    assert summary["c"]["blueprint"] == "'=c.json"
    result = json.loads((workspace.folder / "out/e/result.json").read_bytes())
    assert float(summary["e"]["cost"]) == result["layouts"][0]["cost"]


def test_a_rerun_does_only_what_is_changed_or_missing(workspace):
    def written():
        results = (workspace.folder / "out").glob("*/result.json")
        return {path.parent.name: path.stat().st_mtime_ns for path in results}

    for name, cap in {"same": 1, "changed": 2, "deleted": 3, "infeasible": -1}.items():
        (workspace.folder / f"{name}.lp").write_text(MODEL.format(cap))
    workspace.config(model="*.lp", kernel="highs", workers=1)
    assert workspace.run().returncode == 0
    before = written()

    (workspace.folder / "same.lp").touch()
    (workspace.folder / "changed.lp").write_text(MODEL.format(5))
    (workspace.folder / "out/deleted/solution.csv").unlink()
    run = workspace.run()
    assert run.returncode == 0, run.stderr
    assert {name for name, time in written().items() if time != before[name]} == {
        "changed",
        "deleted",
    }
    objectives = {name: row["objective"] for name, row in workspace.summary().items()}
    assert objectives == {"changed": "5.0", "deleted": "3.0", "infeasible": "", "same": "1.0"}

    workspace.config(model="*.lp", kernel="soplex", workers=1)
    workspace.run()
    assert {row["solved by"] for row in workspace.summary().values()} == {"soplex"}


@pytest.mark.skipif(os.name != "posix", reason="signals a process group")
def test_ctrl_c_keeps_what_is_done_and_a_rerun_does_the_rest(workspace):
    workspace.blueprint("a.json")
    workspace.blueprint("b.json", "stall")
    workspace.config(blueprint="*.json", workers=1)
    batch = workspace.start("framework", "run", "batch.yaml", "--out", "out")
    worker = workspace.stalled_worker()
    os.killpg(batch.pid, signal.SIGINT)
    assert batch.wait(120) == 1
    assert "Traceback" not in workspace.log(batch)
    assert statuses(workspace.summary()) == {"a": "done", "b": "not run"}
    with pytest.raises(ProcessLookupError):
        os.kill(worker, 0)

    assert "Skipping 1 of 2 jobs" in workspace.run().stderr
    assert statuses(workspace.summary()) == {"a": "done", "b": "done"}
