import pytest


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    """Where tuning is remembered: never the user's own folder."""
    monkeypatch.setenv("FRAMEWORK_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"
