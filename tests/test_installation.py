"""The built package works away from the checkout. Its dependencies are borrowed, to save time."""

import json
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

import pytest

from support import CONFIGS, ROOT

pytestmark = pytest.mark.slow


def run(*command, cwd=None):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, cwd=cwd)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_a_wheel_built_from_a_git_url_runs_the_example(tmp_path):
    clone, environment = tmp_path / "clone", tmp_path / "environment"
    for folder in ("framework", "plugins"):
        shutil.copytree(ROOT / folder, clone / folder, ignore=shutil.ignore_patterns("__pycache__"))
    sources = {path.relative_to(clone).as_posix() for path in clone.rglob("*") if path.is_file()}
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, clone)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for arguments in (["init"], ["add", "."], ["commit", "-m", "Snapshot"]):
        run(*git, *arguments, cwd=clone)

    pip = [sys.executable, "-m", "pip"]
    run(*pip, "wheel", "--no-deps", "--no-build-isolation", f"git+{clone.as_uri()}", cwd=tmp_path)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert {name.removeprefix("plugins/") for name in sources} <= set(archive.namelist())

    run(sys.executable, "-m", "venv", "--without-pip", environment)
    python = environment / "bin/python"
    run(*pip, "--python", python, "install", "--no-deps", wheel)
    packages = Path(run(python, "-c", "import site; print(site.getsitepackages()[0])").strip())
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    assert str(packages) in run(python, "-c", "import framework; print(framework)", cwd=tmp_path)

    version = wheel.name.split("-")[1]
    assert run(environment / "bin/framework", "--version") == f"framework {version}\n"
    shutil.copy(CONFIGS / "flat.yaml", tmp_path)
    run(environment / "bin/framework", "run", "flat.yaml", cwd=tmp_path)
    assert json.loads((tmp_path / "out/flat/result.json").read_text())["layouts"]
    assert (tmp_path / "out/flat/plan-1.svg").exists()
