"""`serve --scheduler`, with a real scheduler and worker processes on loopback."""

import os
import signal
import socket
from contextlib import ExitStack, contextmanager

import pytest

from support import framework

pytestmark = pytest.mark.slow


class Dask(ExitStack):
    def __init__(self, running, folder):
        super().__init__()
        self._running, self._folder = running, folder
        with socket.create_server(("127.0.0.1", 0)) as spare:
            self._port = spare.getsockname()[1]
        self.address = f"tcp://127.0.0.1:{self._port}"

    def start_scheduler(self):
        self.scheduler = self._start("scheduler", "--port", self._port)

    def start_worker(self, nanny="--no-nanny"):
        return self._start("worker", self.address, "--nthreads", 1, nanny)

    def _start(self, role, *flags):
        loopback = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
        command = (f"distributed.cli.dask_{role}", *flags, *loopback)
        return self.enter_context(self._running(*command, cwd=self._folder))


@contextmanager
def on_a_cluster(running, serving, folder):
    with Dask(running, folder) as dask:
        dask.start_scheduler()
        dask.start_worker()
        dask.start_worker()
        with serving(folder, "--scheduler", dask.address, workers=None) as client:
            yield client, dask


@pytest.fixture(scope="module")
def remote(running, serving, tmp_path_factory):
    """A server on a cluster, for tests that leave both as they found them."""
    with on_a_cluster(running, serving, tmp_path_factory.mktemp("remote")) as (client, _):
        yield client


@pytest.fixture
def expendable(running, serving, tmp_path):
    """A server and its cluster, for one test to break."""
    with on_a_cluster(running, serving, tmp_path) as both:
        yield both


def test_the_same_seeds_give_the_same_layouts_as_a_local_server(remote, service):
    def layouts(server):
        sessions = [server.start(strategy="auto", seed=seed, count=1) for seed in (1, 2)]
        return [server.solution(session)["layouts"] for session in sessions]

    assert layouts(remote) == layouts(service)


def test_progress_previews_and_stopping_reach_across_the_cluster(remote):
    session = remote.start("linger")
    remote.eventually(lambda: remote.status(session)["previews"])
    assert remote.status(session)["state"] == "running"
    assert remote.worker_of(session)[1] != remote.process.pid
    assert "data-room" in remote.get(f"/session/{session}/preview").text
    remote.post(f"/session/{session}/stop")
    assert remote.solution(session)["interrupted"]


def test_deleting_ends_the_search_and_spares_the_dask_worker(remote):
    session = remote.start("hang")
    search, dask_worker = remote.worker_of(session)
    remote.delete(f"/session/{session}/delete")
    assert remote.outlives(search)
    os.kill(dask_worker, 0)  # raises if it has gone


def test_a_search_that_crashes_fails_alone(remote):
    crashing, sound = remote.start("crash"), remote.start()
    assert "worker process died" in remote.ended(crashing)["messages"][-1]
    assert remote.ended(sound)["state"] == "done"


def test_a_session_moves_on_when_its_dask_worker_is_killed(expendable, service, tmp_path):
    remote, _ = expendable
    session = remote.start("linger", until=tmp_path / "go", seed=5)
    search, dask_worker = remote.worker_of(session)
    os.kill(dask_worker, signal.SIGKILL)
    assert remote.outlives(search)
    (tmp_path / "go").touch()
    assert remote.solution(session)["layouts"] == service.solution(service.start(seed=5))["layouts"]


def test_a_session_waits_for_a_scheduler_that_restarts(expendable, tmp_path):
    remote, dask = expendable
    session = remote.start("linger", until=tmp_path / "go")
    remote.worker_of(session)
    dask.scheduler.kill()
    remote.eventually(lambda: "out of reach" in remote.status(session)["messages"][-1])
    (tmp_path / "go").touch()
    dask.start_scheduler()
    dask.start_worker()
    assert remote.ended(session)["state"] == "done"


def test_searches_on_the_cluster_end_with_a_server_that_is_killed(expendable):
    remote, _ = expendable
    search, _ = remote.worker_of(remote.start("hang"))
    remote.process.kill()
    assert remote.outlives(search)


def test_a_search_runs_beside_a_dask_worker_that_is_a_daemon_process(running, serve, tmp_path):
    with Dask(running, tmp_path) as cluster:
        cluster.start_scheduler()
        cluster.start_worker("--nanny")
        remote = serve("--scheduler", cluster.address)
        assert remote.ended(remote.start())["state"] == "done"


def test_a_bad_scheduler_address_is_a_plain_error(tmp_path):
    run = framework("serve", "--port", 0, "--data", tmp_path, "--scheduler", "ftp://")
    assert run.returncode == 2
    assert "is not a scheduler's address" in run.stderr
