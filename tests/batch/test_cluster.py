import json

import pytest

pytest.importorskip("distributed")
pytestmark = pytest.mark.slow

ON_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def start_cluster(workspace, workers):
    """The scheduler and the workers run in a folder where no input can be found."""
    (elsewhere := workspace.root / "elsewhere").mkdir()
    contact = elsewhere / "scheduler.json"
    options = (*ON_LOOPBACK, "--port", 0, "--scheduler-file", contact)
    workspace.start("distributed.cli.dask_scheduler", *options, cwd=elsewhere)
    address = json.loads(workspace.wait_for(contact))["address"]
    options = (*ON_LOOPBACK, "--no-nanny", "--nthreads", 1, "--local-directory", elsewhere)
    for _ in range(workers):
        workspace.start("distributed.cli.dask_worker", address, *options, cwd=elsewhere)
    return address


def test_a_cluster_that_loses_a_worker_gives_the_same_layouts_as_this_machine(workspace):
    workspace.blueprint("a.json", "stall")
    workspace.blueprint("b.json", area=30)
    search = {"genetic": {"generator": "rectified-treemap", "population": 4, "generations": 1}}
    workspace.config(blueprint="*.json", seed=[1, 2], generators=[search])
    address = start_cluster(workspace, workers=2)
    batch = workspace.start(
        "framework", "run", "batch.yaml", "--out", "far", "--scheduler", address
    )
    busy = workspace.stalled_worker()
    next(process for process in workspace.processes if process.pid == busy).kill()
    assert batch.wait(240) == 0, workspace.log(batch)

    assert workspace.run(out="near").returncode == 0
    far, near = (
        {path.relative_to(out): path.read_bytes() for path in out.glob("*/[!.]*")}
        for out in (workspace.folder / "far", workspace.folder / "near")
    )
    assert len(far) == 2 * 4
    assert far == near
    assert (
        len({content for path, content in far.items() if path.suffix == ".csv"}) > 2
    )  # seeds tell
    assert [row["status"] for row in workspace.summary("far").values()] == ["done"] * 4


def test_losing_the_scheduler_keeps_what_is_done(workspace):
    workspace.blueprint("a.json")
    workspace.blueprint("b.json", "stall")
    workspace.blueprint("c.json")
    workspace.config(blueprint="*.json", scheduler=start_cluster(workspace, workers=1), workers=1)
    batch = workspace.start("framework", "run", "batch.yaml", "--out", "out")
    workspace.stalled_worker()
    workspace.processes[0].kill()
    assert batch.wait(120) == 1
    assert "the scheduler was lost" in workspace.log(batch)
    assert "Traceback" not in workspace.log(batch)
    assert [row["status"] for row in workspace.summary().values()] == ["done", "not run", "not run"]
