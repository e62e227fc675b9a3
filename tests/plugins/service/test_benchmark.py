import pytest

from support import framework

pytestmark = pytest.mark.slow


def test_the_benchmark_accounts_for_every_session():
    flags = ("--sessions", 6, "--clients", 3, "--search", 0.05)
    run = framework("bench", "service", *flags, env={"FRAMEWORK_THREADS": "1"}, timeout=900)
    assert run.returncode == 0, run.stderr
    assert "6 of 6 sessions gave a plan" in run.stdout
    assert "status, busy" in run.stdout
