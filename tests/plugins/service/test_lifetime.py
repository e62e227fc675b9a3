"""Restarts, and the limits that take a server of their own to show."""

import signal
import sqlite3
import sys
from contextlib import closing

import psutil
import pytest

pytestmark = pytest.mark.slow


def children_of(service):
    return [child.pid for child in psutil.Process(service.process.pid).children(recursive=True)]


def test_sessions_survive_a_kill_and_a_ctrl_c(serve, tmp_path):
    first = serve()
    finished, failed, deleted = first.start(seed=3), first.start("raise"), first.start()
    solution = first.solution(finished)
    first.ended(failed)
    first.delete(f"/session/{deleted}/delete")
    interrupted, queued = first.start("linger", until=tmp_path / "go", seed=3), first.start(seed=3)
    first.worker_of(interrupted)
    workers = children_of(first)
    first.process.kill()
    assert first.outlives(*workers)

    second = serve()
    second.worker_of(interrupted)
    workers = children_of(second)
    second.process.send_signal(signal.SIGINT)
    assert second.process.wait(60) == 0
    assert second.outlives(*workers)

    (tmp_path / "go").touch()
    third = serve()
    assert [third.solution(s) for s in (finished, interrupted, queued)] == [solution] * 3
    assert "restarted" in third.status(interrupted)["messages"][0]
    assert "restarted" not in str(third.status(finished))
    assert third.status(failed)["state"] == "failed"
    assert third.get(f"/session/{deleted}/status").status_code == 404


def test_a_search_that_takes_too_much_memory_fails_alone(serve):
    service = serve(limits={"memory_bytes": 500 * 2**20})
    swelling, waiting = service.start("swell"), service.start()
    status = service.ended(swelling)
    assert status["state"] == "failed"
    assert "more memory than this service's limit of 500 MiB" in status["messages"][-1]
    assert service.outlives(service.worker_of(swelling)[0])
    assert service.ended(waiting)["state"] == "done"


@pytest.mark.skipif(sys.platform != "linux", reason="limits the files of a running process")
def test_a_full_disk_loses_nothing_and_the_service_recovers(serve, flat, tmp_path):
    service = serve()
    stored = service.start(seed=3)
    layouts = service.solution(stored)["layouts"]
    running = service.start("linger", until=tmp_path / "go", seed=3)
    service.worker_of(running)

    server = psutil.Process(service.process.pid)
    room = server.rlimit(psutil.RLIMIT_FSIZE)
    server.rlimit(psutil.RLIMIT_FSIZE, (0, room[1]))  # from now on, every write to a file fails
    refusals = [
        service.post("/backwards/new/strips", json=flat),
        service.delete(f"/session/{running}/delete"),
    ]
    for reply in refusals:
        assert (reply.status_code, "disk is full" in reply.json()["detail"]) == (503, True)
    (tmp_path / "go").touch()
    assert [service.solution(s)["layouts"] for s in (stored, running)] == [layouts] * 2
    assert "wait in memory" in str(service.status(running)["messages"])

    server.rlimit(psutil.RLIMIT_FSIZE, room)
    later = service.start(seed=3)
    assert service.solution(later)["layouts"] == layouts
    with closing(sqlite3.connect(tmp_path / "data/sessions.sqlite")) as database:
        unfinished = "SELECT id FROM sessions WHERE state != 'done'"
        service.eventually(lambda: not database.execute(unfinished).fetchall(), 60)
    service.process.kill()
    restarted = serve()
    assert [restarted.solution(s)["layouts"] for s in (stored, running, later)] == [layouts] * 3
    assert "restarted" not in str(restarted.status(running))


class TestLimits:
    @pytest.fixture(scope="class")
    @staticmethod
    def strict(serving, tmp_path_factory):
        limits = {"search_seconds": 2, "queue": 2, "keep_hours": 4 / 3600, "upload_bytes": 10}
        with serving(tmp_path_factory.mktemp("strict"), limits=limits) as client:
            yield client

    def test_a_search_is_cut_off_with_its_best_plans_which_later_expire(self, strict):
        session = strict.start("linger")
        assert strict.solution(session)["interrupted"]
        assert "cut off at the limit of 2 s" in str(strict.status(session)["messages"])
        assert strict.eventually(lambda: strict.get(f"/session/{session}/status").is_error, 30)

    def test_a_search_that_ignores_the_limit_is_killed_and_holds_the_queue_no_longer(
        self, strict, flat
    ):
        hanging, waiting = strict.start("hang"), strict.start()
        refused = strict.post("/backwards/new/strips", json=flat)
        assert refused.status_code == 429
        assert "limit of 2 sessions" in refused.json()["detail"]
        assert refused.headers["retry-after"]
        worker, _ = strict.worker_of(hanging)
        assert "did not end at the limit" in strict.ended(hanging)["messages"][-1]
        assert strict.outlives(worker)
        assert strict.ended(waiting)["state"] == "done"

    def test_an_upload_has_its_own_limit(self, strict):
        assert strict.post("/blueprint/read?name=a.csv", content=b"x" * 11).status_code == 413


def test_a_worker_stuck_in_native_code_dies_with_the_server(serve):
    server = serve()
    worker, _ = server.worker_of(server.start("hang"))
    server.process.kill()
    assert server.outlives(worker)
