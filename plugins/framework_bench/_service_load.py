"""The server and the clients of `framework bench service`. They speak only HTTP."""

from __future__ import annotations

import json
import math
import os
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPConnection, HTTPException
from typing import Any

from framework import Context, FrameworkError

_POLL_SECONDS = 0.2
_IDLE_REQUESTS = 100
_FLAT = {
    "boundary": {"length": 10, "width": 7.5},
    "rooms": [
        {"name": "Living room", "length": 5.5, "width": 4.5, "through": True, "daylight": True},
        {"name": "Kitchen", "length": 3.5, "width": 3},
        {"name": "Bedroom", "quantity": 2, "length": 4, "width": 3.2, "daylight": True},
        {"name": "Bathroom", "length": 2.8, "width": 2.1},
    ],
    "adjacencies": [{"between": ["Kitchen", "Living room"]}],
}


@contextmanager
def own_server() -> Iterator[int]:
    """The port of a new server, with one worker a core and no data but its own."""
    environment = {key: value for key, value in os.environ.items() if key != "FRAMEWORK_TOKEN"}
    with tempfile.TemporaryDirectory() as data:
        command = [sys.executable, "-m", "framework", "serve", "--port", "0", "--data", data]
        with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as server:
            try:
                assert server.stdout
                if not (announcement := server.stdout.readline()):
                    raise FrameworkError("the server did not start")
                yield int(announcement.rpartition(b":")[2])
            finally:
                server.terminate()


def percentile(values: list[float], share: float) -> float:
    return sorted(values)[math.ceil(share * len(values)) - 1]


class Load:
    """Sessions of `search` seconds each, and the milliseconds that every request took."""

    def __init__(self, port: int, search: float, time_limit: float) -> None:
        self.timings: defaultdict[str, list[float]] = defaultdict(list)
        self.losses: list[str] = []
        self._port = port
        self._search = search
        self._deadline = time.monotonic() + time_limit

    def run(self, sessions: int, clients: int) -> tuple[int, float]:
        """How many gave a plan, and the seconds that they all took."""
        started = time.monotonic()
        pool = ThreadPoolExecutor(clients)
        try:
            done = sum(pool.map(self._gives_a_plan, range(sessions)))
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
        return done, time.monotonic() - started

    def when_idle(self) -> list[float]:
        """Warm every worker, then time status requests with nothing else going on."""
        cores = Context().threads
        self.run(2 * cores, 2 * cores)
        if self.losses:
            raise FrameworkError(f"the warm-up failed: {self.losses[0]}")
        with closing(self._connect()) as connection:
            session = self._solve(connection, 0)
            for _ in range(_IDLE_REQUESTS):
                self._ask(connection, f"/session/{session}/status")
        return self.timings["status"][-_IDLE_REQUESTS:]

    def _gives_a_plan(self, seed: int) -> bool:
        try:
            with closing(self._connect()) as connection:
                self._solve(connection, seed)
        except (FrameworkError, OSError, HTTPException) as error:
            self.losses.append(str(error))
            return False
        return True

    def _solve(self, connection: HTTPConnection, seed: int) -> str:
        request = {"blueprint": _FLAT, "seed": seed, "count": 1, "time_limit": self._search}
        session = self._ask(connection, "/session/new", request)["id"]
        while self._ask(connection, f"/session/{session}/status")["state"] in ("queued", "running"):
            time.sleep(_POLL_SECONDS)
        solution = self._ask(connection, f"/session/{session}/solution")
        if solution["seed"] != seed or not solution["layouts"]:
            raise FrameworkError(f"the session with seed {seed} gave another answer")
        return session

    def _connect(self) -> HTTPConnection:
        return HTTPConnection("127.0.0.1", self._port, max(1, self._deadline - time.monotonic()))

    def _ask(self, connection: HTTPConnection, path: str, body: object = None) -> Any:
        if time.monotonic() > self._deadline:
            raise FrameworkError("the time limit was reached")
        started = time.perf_counter()
        connection.request("POST" if body else "GET", path, json.dumps(body) if body else None)
        reply = connection.getresponse()
        content = reply.read()
        self.timings[path.rpartition("/")[2]].append(1000 * (time.perf_counter() - started))
        if reply.status != 200:
            raise FrameworkError(f"status {reply.status}: {content.decode()}")
        return json.loads(content)
