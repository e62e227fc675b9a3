import socket
import sqlite3
from contextlib import closing

import pytest

TOKEN = "the-token-of-these-tests"


@pytest.fixture(scope="module")
def office(serving, tmp_path_factory):
    """A service that needs its token, and can say how many sessions it keeps."""
    folder = tmp_path_factory.mktemp("office")

    def sessions():
        with closing(sqlite3.connect(folder / "data/sessions.sqlite")) as database:
            return database.execute("SELECT count(*) FROM sessions").fetchone()[0]

    with serving(folder, env={"FRAMEWORK_TOKEN": TOKEN}) as service:
        service.settings = {"address": service.url, "token": TOKEN}
        service.sessions = sessions
        yield service


@pytest.fixture(scope="module")
def dead_address():
    """A port of our own on which nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{held.getsockname()[1]}"
