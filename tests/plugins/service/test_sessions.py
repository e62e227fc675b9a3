import io
import json
import os
import re
import signal
import zipfile

import pytest

from framework import structure
from framework.layout import LayoutJob, Result, faults

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def finished(service):
    session = service.start(count=2)
    service.solution(session)
    return session


def test_a_session_gives_what_the_same_job_gives_in_python(service, flat):
    request = {"blueprint": flat, "seed": 7}
    session = service.post("/session/new", json=request).json()["id"]
    expected = structure(request, LayoutJob).run().to_json()
    assert service.solution(session) == json.loads(json.dumps(expected))


def test_a_bare_blueprint_runs_the_strategy_in_the_path(service, flat):
    session = service.post("/backwards/new/strips", json=flat).json()["id"]
    plans = Result.from_json(service.solution(session)).plans
    assert [faults(plan.floors[0]) for plan in plans] == [[]] * len(plans)
    assert service.worker_of(session)


def test_the_strategy_may_be_a_pipeline(service):
    session = service.start(strategy={"generators": ["strips"], "tuners": ["doors", "windows"]})
    assert service.solution(session)["layouts"][0]["floors"][0]["windows"]


def test_ids_are_long_and_unrelated(service):
    first, second = service.start(), service.start()
    assert re.fullmatch("[0-9a-f]{32}", first)
    assert sum(a != b for a, b in zip(first, second, strict=True)) > 16


def test_a_running_session_has_progress_and_a_preview_but_no_solution(service, tmp_path):
    session = service.start("linger", until=tmp_path / "go")
    service.eventually(lambda: service.status(session)["previews"])
    status = service.status(session)
    assert (status["state"], status["fraction"]) == ("running", 0.5)
    assert status["messages"].count("Lingering") == 1
    assert 'data-room="Kitchen"' in service.get(f"/session/{session}/preview").text
    assert service.get(f"/session/{session}/solution").status_code == 409
    assert service.get(f"/session/{session}/download/svg").status_code == 409
    (tmp_path / "go").touch()
    assert not service.solution(session)["interrupted"]


def test_stopping_keeps_the_best_so_far_and_the_worker(service):
    session = service.start("linger")
    worker, _ = service.worker_of(session)
    service.post(f"/session/{session}/stop")
    assert service.solution(session)["interrupted"]
    os.kill(worker, 0)  # raises if it has gone


def test_deleting_ends_a_search_that_will_not_stop(service):
    session = service.start("hang")
    worker, _ = service.worker_of(session)
    assert service.delete(f"/session/{session}/delete").status_code == 200
    assert service.outlives(worker)
    for route in ("status", "solution", "preview", "download/svg"):
        assert service.get(f"/session/{session}/{route}").status_code == 404
    assert service.delete(f"/session/{session}/delete").status_code == 404


def test_sessions_wait_their_turn_and_can_be_stopped_while_they_do(service, tmp_path):
    busy = [service.start("linger", until=tmp_path / "go") for _ in range(2)]
    stopped, waiting = service.start(), service.start()
    service.post(f"/session/{stopped}/stop")
    assert [service.status(s)["state"] for s in (stopped, waiting)] == ["cancelled", "queued"]
    (tmp_path / "go").touch()
    assert [service.ended(s)["state"] for s in (*busy, waiting)] == ["done"] * 3


def test_a_worker_that_is_killed_fails_only_its_own_session(service, tmp_path):
    victim, neighbour = (service.start("linger", until=tmp_path / "go") for _ in range(2))
    queued = service.start()
    service.worker_of(neighbour)
    os.kill(service.worker_of(victim)[0], signal.SIGKILL)
    status = service.ended(victim)
    assert status["state"] == "failed"
    assert "worker process died" in status["messages"][-1]
    (tmp_path / "go").touch()
    assert [service.ended(s)["state"] for s in (neighbour, queued)] == ["done", "done"]


def test_a_plugin_that_raises_is_named(service):
    session = service.start("raise")
    assert service.ended(session)["state"] == "failed"
    reply = service.get(f"/session/{session}/solution")
    assert reply.status_code == 409
    assert "generator 'strips' failed: ZeroDivisionError" in reply.json()["detail"]


def test_every_export_format_can_be_downloaded(service, finished):
    formats = [entry["name"] for entry in service.get("/assets/service.json").json()["formats"]]
    assert {"svg", "dxf", "pdf", "ifc", "csv"} <= set(formats)
    for name in formats:
        reply = service.get(f"/session/{finished}/download/{name}")
        assert reply.status_code == 200, reply.text
        assert reply.headers["content-disposition"].startswith("attachment")
        assert len(reply.content) > 100


def test_several_files_come_as_a_zip_and_one_plan_as_it_is(service, finished):
    archive = zipfile.ZipFile(io.BytesIO(service.get(f"/session/{finished}/download/svg").content))
    assert archive.namelist() == ["plan-1.svg", "plan-2.svg"]
    second = service.get(f"/session/{finished}/download/svg?plan=2")
    assert second.content == archive.read("plan-2.svg")
    assert second.headers["content-type"] == "image/svg+xml"


@pytest.mark.parametrize(
    ("route", "cause"),
    [
        ("svg?plan=3", "no plan 3"),
        ("svg?plan=0", "plan: "),
        ("dxff", "did you mean 'dxf'"),
    ],
)
def test_a_download_that_does_not_exist_says_why(service, finished, route, cause):
    reply = service.get(f"/session/{finished}/download/{route}")
    assert reply.status_code == 422
    assert cause in reply.json()["detail"]


def test_strategies_are_listed_with_their_parameters(service):
    offer = service.get("/assets/strategies.json").json()
    by_name = {strategy["name"]: strategy for strategy in offer["strategies"]}
    assert {offer["default"], "evolutionary-treemap"} <= by_name.keys()
    assert by_name["strips"]["parameters"]["properties"]["patience"]["maximum"] == 9


def test_a_sheet_is_read_with_its_warnings(service):
    sheet = "Room;Length;Width\nKüche;4,5;3\nTotal;;\n".encode("utf-16")
    reading = service.post("/blueprint/read?name=rooms.csv", content=sheet).json()
    assert reading["blueprint"]["rooms"] == [{"name": "Küche", "length": 4.5, "width": 3}]
    assert "is a total" in reading["messages"][0]
