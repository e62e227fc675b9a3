"""Real servers on loopback, started as a user would start them."""

import json
import os
import re
import shutil
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import httpx
import psutil
import pytest

from support import missing

TIMEOUT_SECONDS = 300  # the first search on a new machine compiles
FLAT = {
    "name": "Flat",
    "boundary": {"length": 12, "width": 5},
    "rooms": [
        {"name": "Living", "length": 5, "width": 4, "daylight": True},
        {"name": "Bedroom", "length": 4, "width": 3.5},
        {"name": "Kitchen", "length": 4, "width": 3},
    ],
    "adjacencies": [{"between": ["Living", "Kitchen"]}],
}


def eventually(condition, seconds=TIMEOUT_SECONDS):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it did not happen in time"
        time.sleep(0.1)
    return value


def has_ended(process_id):
    try:
        return psutil.Process(process_id).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


class Service(httpx.Client):
    """A client of one server, with the steps that most tests take."""

    eventually = staticmethod(eventually)

    def __init__(self, process):
        self.process = process
        announcement = process.stdout.readline()
        assert announcement.startswith("Serving at http://127.0.0.1:"), announcement
        self.url = announcement.split()[-1]
        super().__init__(base_url=self.url, timeout=TIMEOUT_SECONDS, trust_env=False)

    def start(self, manner="finish", until="", **request):
        strategy = {"strips": {"manner": manner, "until": str(until)}}
        reply = self.post("/session/new", json={"blueprint": FLAT, "strategy": strategy} | request)
        assert reply.status_code == 200, reply.text
        return reply.json()["id"]

    def status(self, session):
        return self.get(f"/session/{session}/status").json()

    def ended(self, session):
        eventually(lambda: self.status(session)["state"] not in ("queued", "running"))
        return self.status(session)

    def solution(self, session):
        status = self.ended(session)
        assert status["state"] == "done", status
        return self.get(f"/session/{session}/solution").json()

    def worker_of(self, session):
        """The ids of the process that searches, once it does, and of its parent."""

        def reported():
            return re.findall(r"process (\d+) of (\d+)", str(self.status(session)["messages"]))

        return tuple(map(int, eventually(reported)[-1]))

    def outlives(self, *process_ids):
        return eventually(lambda: all(map(has_ended, process_ids)), seconds=30)


@pytest.fixture
def flat():
    return json.loads(json.dumps(FLAT))


@pytest.fixture(scope="session")
def environment(tmp_path_factory):
    """Variables under which a process finds the `strips` plugin installed."""
    site = tmp_path_factory.mktemp("site")
    shutil.copy(Path(__file__).with_name("strips_plugin.py"), site)
    (info := site / "strips-1.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: strips\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[framework]\nstrips = strips_plugin\n")
    own = {key: value for key, value in os.environ.items() if key != "FRAMEWORK_TOKEN"}
    return own | {"PYTHONPATH": str(site)}


@pytest.fixture(scope="session")
def running(environment):
    """Runs `python -m ...` for the length of a `with` block."""

    @contextmanager
    def run(*arguments, env=None, **options):
        command = [sys.executable, "-m", *map(str, arguments)]
        with subprocess.Popen(command, env=environment | (env or {}), **options) as process:
            try:
                yield process
            finally:
                process.kill()

    return run


@pytest.fixture(scope="session")
def serving(running):
    @contextmanager
    def serve(folder, *flags, env=None, **settings):
        config = folder / "service.yaml"
        config.write_text(json.dumps({"workers": 1, "data": "data", "preload": []} | settings))
        command = ("framework", "serve", "--port", 0, "--config", config, *flags)
        with running(*command, env=env, stdout=subprocess.PIPE, text=True) as process:
            client = Service(process)
            yield client
            client.close()

    return serve


@pytest.fixture
def serve(serving, tmp_path):
    """Starts a server of the test's own. Those of one test share their data."""
    with ExitStack() as servers:
        yield lambda *flags, **more: servers.enter_context(serving(tmp_path, *flags, **more))


@pytest.fixture(scope="package")
def service(serving, tmp_path_factory):
    """A server with two workers, for tests that leave it as they found it."""
    with serving(tmp_path_factory.mktemp("service"), workers=2) as client:
        yield client


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import expect, sync_playwright

    if not (chromium := shutil.which("chromium")):
        missing("Chromium is not installed")
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        yield browser
        browser.close()


@pytest.fixture
def tab(browser):
    """Any script error or breach of the security policy fails the test."""
    context = browser.new_context(viewport={"width": 1366, "height": 730})
    context.grant_permissions(["clipboard-read", "clipboard-write"])
    context.set_default_timeout(60_000)
    tab, trouble = context.new_page(), []
    tab.on("pageerror", trouble.append)
    tab.on("dialog", trouble.append)
    tab.on("console", lambda message: "Policy" in message.text and trouble.append(message.text))
    tab.on("request", lambda r: r.url.startswith("http://127.0.0.1:") or trouble.append(r.url))
    yield tab
    context.close()
    assert trouble == []


@pytest.fixture
def page(tab, service):
    tab.goto(service.url)
    return tab
