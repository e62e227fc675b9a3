import ast
import subprocess
import sys
import tomllib

import pytest

from framework import InputError
from framework.cli._new import new
from framework.cli._scaffold import KINDS, scaffold
from support import framework


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_it_writes_the_folder_here_and_says_what_to_do_next(tmp_path):
    done = framework("new", "generator", "spiral-rooms", cwd=tmp_path)
    assert done.returncode == 0
    assert {tmp_path / line for line in done.stdout.splitlines()} == set(contents(tmp_path))
    assert "cd spiral-rooms" in done.stderr


def test_every_scaffold_passes_ruff(tmp_path):
    for kind in KINDS:
        new(kind, f"my-{kind}", tmp_path)
    for command in (["check", "--extend-select", "B,E,I,N801,UP"], ["format", "--check"]):
        ruff = [sys.executable, "-m", "ruff", *command, "--no-cache"]
        done = subprocess.run(ruff, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout


def test_the_generator_is_about_sixty_lines():
    assert scaffold("generator", "a")["src/a_generator/generator.py"].count("\n") <= 65


@pytest.mark.parametrize(
    ("name", "package", "class_name"),
    [
        ("spiral-rooms", "spiral_rooms_generator", "SpiralRoomsGenerator"),
        ("My_Plan2", "my_plan2_generator", "MyPlan2Generator"),
        ("my-generator", "my_generator", "MyGenerator"),
        ("numpy", "numpy_generator", "NumpyGenerator"),
        ("class", "class_generator", "ClassGenerator"),
        ("keyed", "keyed_generator", "MyKeyedGenerator"),
    ],
)
def test_a_name_is_kept_for_configs_and_made_safe_for_python(name, package, class_name):
    files = scaffold("generator", name)
    source = files[f"src/{package}/generator.py"]
    assert f"class {class_name}(" in source
    assert f'name = "{name}"' in source
    project = tomllib.loads(files["pyproject.toml"])["project"]
    assert project["entry-points"] == {"framework": {package: package}}
    assert all(ast.parse(text) for path, text in files.items() if path.endswith(".py"))


@pytest.mark.parametrize(
    "name", ["", "3d", "../up", "a/b", "two words", "trailing-", "café", 'a"b', "a\n", "x" * 41]
)
def test_a_bad_name_is_refused_and_nothing_is_written(name, tmp_path):
    with pytest.raises(InputError, match="cannot name a plugin"):
        new("cost", name, tmp_path / "out")
    assert not any(tmp_path.iterdir())


def test_a_name_that_a_bundled_component_would_hide_is_refused(tmp_path):
    with pytest.raises(InputError, match="a bundled generator is called 'annealing'"):
        new("generator", "annealing", tmp_path)


def test_an_unknown_kind_gets_a_suggestion(tmp_path):
    with pytest.raises(InputError, match="did you mean 'optimizer'"):
        new("optimiser", "tidy", tmp_path)


@pytest.mark.parametrize("existing", ["mine", "mine/README.md"])
def test_existing_work_is_left_as_it_is(existing, tmp_path):
    (tmp_path / existing).parent.mkdir(exist_ok=True)
    (tmp_path / existing).write_text("a week's work")
    with pytest.raises(InputError, match="exists already"):
        new("cost", "mine", tmp_path)
    assert contents(tmp_path) == {tmp_path / existing: b"a week's work"}


def test_an_empty_folder_is_filled(tmp_path):
    (tmp_path / "mine").mkdir()
    new("cost", "mine", tmp_path)
    assert (tmp_path / "mine/pyproject.toml").exists()
    assert [path.name for path in tmp_path.iterdir()] == ["mine"]


def test_a_file_in_place_of_the_parent_folder_is_refused(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot write here"):
        new("cost", "mine", tmp_path / "file")
