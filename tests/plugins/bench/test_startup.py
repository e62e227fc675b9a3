import pytest

from framework import FrameworkError, InputError
from framework_bench import _startup


def test_a_first_run_has_an_empty_cache_and_ratios_are_of_medians(tmp_path, monkeypatch, capsys):
    filled, imports = set(), iter([9.0, 0.4, 0.5, 3.0])

    def seconds(arguments, cache):
        if "run" not in arguments:
            return 0.25 if "solve" in arguments else next(imports)
        is_warm = cache in filled
        filled.add(cache)
        return 1.5 if is_warm else 10.0

    monkeypatch.setattr(_startup, "_seconds", seconds)
    (config := tmp_path / "job.yaml").touch()
    _startup.startup(config, repeats=3, first_runs=2)
    rows = [line.split("|")[1:-1] for line in capsys.readouterr().out.splitlines()[2:]]
    assert [(row[0].strip(), int(row[1]), float(row[5])) for row in rows] == [
        ("import numpy, shapely, numba", 3, 1),
        ("run, empty cache", 2, 20),
        ("run, warm cache", 3, 3),
        ("solve, tiny model", 3, 0.5),
    ]


def test_a_command_gets_its_own_cache_and_a_failure_is_never_a_time(tmp_path):
    script = "import os, sys; sys.exit('cache in ' + os.environ['NUMBA_CACHE_DIR'])"
    with pytest.raises(FrameworkError, match=f"failed: cache in .*{tmp_path.name}"):
        _startup._seconds(["-c", script], tmp_path)


def test_a_missing_config_is_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.yaml"):
        _startup.startup(tmp_path / "absent.yaml")
