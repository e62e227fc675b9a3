"""Schemathesis makes requests from the service's own description."""

import subprocess

import pytest

pytestmark = pytest.mark.slow

CHECKS = "not_a_server_error,status_code_conformance,response_schema_conformance"
# Random ids name no session, so some requests get a real one.
CONFIG = """
[[operations]]
include-path-regex = "/(status|solution|preview|download|walls|edit)"
parameters = {{ id = "{session}" }}
"""


def test_schemathesis_finds_no_server_error(serve, running, tmp_path):
    service = serve(limits={"search_seconds": 1, "queue": 3})
    session = service.start(count=1)
    service.solution(session)
    (tmp_path / "schemathesis.toml").write_text(CONFIG.format(session=session))
    command = (
        *("schemathesis.cli", "run", f"{service.url}/openapi.json", "--checks", CHECKS),
        *("--phases", "fuzzing", "--max-examples", 20, "--seed", 1, "--request-timeout", 120),
        *("--suppress-health-check", "all", "--generation-database", "none"),
    )
    with running(*command, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as run:
        report, _ = run.communicate()
    assert run.returncode == 0, report
    assert "Tested: 15" in report


def test_the_description_has_the_real_limits(service):
    schemas = service.get("/openapi.json").json()["components"]["schemas"]
    assert schemas["NewSession"]["properties"]["time_limit"]["maximum"] == 300
    assert "rooms" in schemas["Blueprint"]["properties"]
