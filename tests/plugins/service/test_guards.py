import asyncio
import socket
import sqlite3
from contextlib import closing

import httpx
import pytest
from starlette.responses import Response

from framework import InputError
from framework_service._guards import Guards
from framework_service._settings import ServiceSettings
from framework_service._store import SCHEMA_VERSION, Store
from support import framework

TOKEN = "a-token-for-these-tests"


def status_under(settings, path="/", **headers):
    """What the guards answer. Nothing listens, so any `host` can be tried."""
    guarded = Guards(Response("ok"), ServiceSettings(**settings), public={"/"})
    request = httpx.Request("GET", f"http://localhost:8000{path}", headers=headers)
    return asyncio.run(httpx.ASGITransport(guarded).handle_async_request(request)).status_code


def test_the_default_is_loopback():
    assert ServiceSettings.load(None).host == "127.0.0.1"


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "0", "192.0.2.1", "localhost.example"])
def test_any_other_address_needs_a_token(host):
    with pytest.raises(InputError, match="needs a token"):
        ServiceSettings.load(None, host=host)
    assert ServiceSettings.load(None, host=host, token=TOKEN).host == host


def test_a_name_behind_a_proxy_needs_a_token(tmp_path):
    (config := tmp_path / "service.yaml").write_text("host_names: [plans.example]")
    with pytest.raises(InputError, match="needs a token"):
        ServiceSettings.load(config)


@pytest.mark.parametrize("token", ["", "short", "sixteen or more but spaced"])
def test_a_weak_token_is_refused(token):
    with pytest.raises(InputError, match="16 or more"):
        ServiceSettings.load(None, token=token)


def test_the_command_refuses_before_it_listens(tmp_path):
    (data := tmp_path / "file").touch()  # should the guard fail, this too ends it before a bind
    run = framework("serve", "--host", "0.0.0.0", "--data", data, env={"FRAMEWORK_TOKEN": ""})
    assert run.returncode == 2
    assert "needs a token" in run.stderr


def test_a_bad_setting_names_its_line_or_flag(tmp_path):
    (config := tmp_path / "service.yaml").write_text("port: 80\nlimits: {room: 5}")
    with pytest.raises(InputError, match=r"line 2.*did you mean 'rooms'"):
        ServiceSettings.load(config)
    with pytest.raises(InputError, match="--port: must be at most"):
        ServiceSettings.load(None, port=70_000)


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("127.0.0.1:8000", 200),
        ("LOCALHOST", 200),
        ("[::1]:8000", 200),
        ("plans.example", 403),
        ("localhost.example", 403),
        ("localhost@plans.example", 403),
        ("192.0.2.1", 403),
        ("", 403),
    ],
)
def test_on_loopback_only_loopback_names_are_answered(host, status):
    assert status_under({}, host=host) == status


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("192.0.2.1:80", 200),
        (socket.gethostname(), 200),
        ("plans.example", 200),
        ("x.example", 403),
    ],
)
def test_elsewhere_addresses_and_listed_names_are_answered(host, status):
    settings = {"host": "0.0.0.0", "token": TOKEN, "host_names": ["Plans.example"]}
    assert status_under(settings, host=host) == status


@pytest.mark.parametrize(
    ("origin", "status"),
    [
        ("http://localhost:8000", 200),
        ("http://localhost:3000", 403),
        ("https://x.example", 403),
        ("null", 403),
    ],
)
def test_other_sites_are_refused(origin, status):
    assert status_under({}, origin=origin) == status


@pytest.mark.parametrize(
    ("authorization", "status"),
    [(f"Bearer {TOKEN}", 200), (f"Bearer {TOKEN}x", 401), (f"Basic {TOKEN}", 401), ("", 401)],
)
def test_the_token_must_be_sent(authorization, status):
    assert status_under({"token": TOKEN}, "/session/new", authorization=authorization) == status


@pytest.mark.slow
def test_a_real_server_is_guarded(service):
    assert service.get("/", headers={"host": "x.example"}).status_code == 403
    assert service.post("/session/new", headers={"origin": "http://x.example"}).status_code == 403
    assert service.get("/assets/..%2F_app.py").status_code == 404
    policy = service.get("/").headers["content-security-policy"]
    assert "default-src 'none'" in policy
    assert "unsafe" not in policy


@pytest.mark.slow
def test_a_port_in_use_is_a_plain_error(service, tmp_path):
    run = framework("serve", "--port", service.base_url.port, "--data", tmp_path)
    assert run.returncode == 2
    assert "cannot listen on 127.0.0.1" in run.stderr


def test_two_servers_cannot_share_their_data(tmp_path):
    with closing(Store(tmp_path)), pytest.raises(InputError, match="another server"):
        Store(tmp_path)
    Store(tmp_path).close()


def test_data_from_a_newer_release_is_left_alone(tmp_path):
    with closing(sqlite3.connect(tmp_path / "sessions.sqlite")) as database:
        database.execute(f"PRAGMA user_version = {SCHEMA_VERSION + 1}")
    before = (tmp_path / "sessions.sqlite").read_bytes()
    with pytest.raises(InputError, match="schema version 2"):
        Store(tmp_path)
    assert (tmp_path / "sessions.sqlite").read_bytes() == before


def test_a_damaged_database_is_a_plain_error(tmp_path):
    (tmp_path / "sessions.sqlite").write_text("not a database " * 100)
    with pytest.raises(InputError, match="cannot keep sessions here"):
        Store(tmp_path)


def test_sqlite_gets_its_options_by_keyword_as_python_3_15_demands(tmp_path, monkeypatch):
    connect = sqlite3.connect
    monkeypatch.setattr(sqlite3, "connect", lambda path, **options: connect(path, **options))
    with closing(Store(tmp_path)) as store:
        store.add("session", b"{}")
        assert store.unfinished() == ["session"]
