"""Writing beside files that another program holds open, under the rules of Windows."""

import errno
import json
import os
import stat
from pathlib import Path

import pytest

from framework import InputError, _staging, lp, write_files
from framework._outputs import replace_outputs
from framework.cli import main
from framework.cli._scaffold import write_folder
from support import CONFIGS

OLD = {"plan-1.dxf": b"old 1", "plan-2.dxf": b"old 2", "plan-3.dxf": b"old 3", "result.json": b"{}"}
NEW = {"plan-1.dxf": b"new 1", "plan-2.dxf": b"new 2", "notes.txt": b"new", "result.json": b"[]"}
MODEL = "Maximize\n obj: x\nSubject To\n cap: x <= {}\nEnd\n"


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def subfolders(folder):
    return sorted(path.name for path in folder.iterdir() if path.is_dir())


def sharing_violation(*paths):
    return PermissionError(errno.EACCES, "It is being used by another process", str(paths[0]))


@pytest.fixture
def held(monkeypatch):
    """A set of paths. Those in it cannot be moved, replaced or deleted."""
    held = set()

    def guarded(call):
        def guard(*paths, **options):
            if any(Path(path).absolute() in held for path in paths):
                raise sharing_violation(*paths)
            return call(*paths, **options)

        return guard

    for name in ("replace", "rename", "unlink"):
        monkeypatch.setattr(os, name, guarded(getattr(os, name)))
    monkeypatch.setattr(_staging, "_RETRY_SECONDS", (0,))
    return held


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs the command line in this process, and gives its exit code and standard error."""

    def run(*arguments):
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr("sys.argv", ["framework", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, capsys.readouterr().err

    return run


@pytest.mark.parametrize("write", [write_files, write_folder])
def test_files_are_staged_in_a_folder_with_ordinary_permissions(write, tmp_path, monkeypatch):
    # On Windows, Python gives a folder made with mode 0o700 an access list that its files keep.
    modes, mkdir = [], os.mkdir
    monkeypatch.setattr(
        os, "mkdir", lambda path, mode=0o777: (modes.append(mode), mkdir(path, mode))
    )
    write(tmp_path / "out", {"a": b"", "b": b""} if write is write_files else {"a": ""})
    assert modes
    assert all(mode & stat.S_IROTH for mode in modes)


@pytest.mark.parametrize("name", [*OLD, ".written.json"])
def test_an_open_file_leaves_both_runs_whole_and_is_named(name, tmp_path, held):
    replace_outputs(tmp_path, OLD)
    before = files_in(tmp_path)
    held.add(tmp_path / name)
    with pytest.raises(InputError, match="close it") as refusal:
        replace_outputs(tmp_path, NEW)
    assert refusal.value.place == str(tmp_path / name)
    assert str(tmp_path / "new-1") in refusal.value.cause
    assert files_in(tmp_path) == before
    assert files_in(tmp_path / "new-1").items() >= NEW.items()
    assert subfolders(tmp_path) == ["new-1"]

    held.clear()
    replace_outputs(tmp_path, NEW)
    assert files_in(tmp_path) == files_in(tmp_path / "new-1")


def test_a_second_refusal_keeps_a_second_result(tmp_path, held):
    write_files(tmp_path, {"a": b"0"})
    held.add(tmp_path / "a")
    for number in (1, 2):
        with pytest.raises(InputError, match=f"new-{number}"):
            write_files(tmp_path, {"a": b"%d" % number})
    contents = [(tmp_path / folder / "a").read_bytes() for folder in (".", "new-1", "new-2")]
    assert contents == [b"0", b"1", b"2"]


def test_a_stale_file_that_cannot_even_be_read_is_named(tmp_path, monkeypatch):
    replace_outputs(tmp_path, OLD)
    before, read_bytes = files_in(tmp_path), Path.read_bytes

    def locked(path):
        if path.name == "plan-3.dxf":
            raise sharing_violation(path)
        return read_bytes(path)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "read_bytes", locked)
        with pytest.raises(InputError, match=r"plan-3\.dxf: cannot be replaced"):
            replace_outputs(tmp_path, NEW)
    assert files_in(tmp_path) == before
    assert files_in(tmp_path / "new-1").items() >= NEW.items()


def test_a_file_that_is_held_for_a_moment_is_waited_for(tmp_path, held, monkeypatch):
    write_files(tmp_path, OLD)
    held.add(tmp_path / "plan-2.dxf")
    monkeypatch.setattr(_staging.time, "sleep", lambda _: held.clear())
    write_files(tmp_path, NEW)
    assert files_in(tmp_path) == OLD | NEW


@pytest.mark.parametrize("moves", range(10))
def test_ctrl_c_after_any_move_leaves_the_earlier_run(moves, tmp_path, monkeypatch):
    replace_outputs(tmp_path, OLD)
    before, replace, left = files_in(tmp_path), os.replace, iter(range(moves, -100, -1))

    def interrupted(source, target):
        replace(source, target)
        if next(left) == 0:
            raise KeyboardInterrupt

    monkeypatch.setattr(os, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        replace_outputs(tmp_path, NEW)
    assert (files_in(tmp_path), subfolders(tmp_path)) == (before, [])


def test_earlier_files_that_cannot_go_back_are_kept_and_named(tmp_path, held, monkeypatch):
    write_files(tmp_path, {"a": b"old", "b": b"old"})
    replace = os.replace

    def opened_on_arrival(source, target):
        replace(source, target)
        if target == tmp_path / "a":
            held.update((tmp_path / "a", tmp_path / "b"))

    monkeypatch.setattr(os, "replace", opened_on_arrival)
    with pytest.raises(InputError, match="could not be put back") as refusal:
        write_files(tmp_path, {"a": b"new", "b": b"new"})
    (backup,) = tmp_path.glob(".earlier-*")
    assert str(backup) in str(refusal.value)
    assert files_in(backup) == {"a": b"old", "b": b"old"}
    assert files_in(tmp_path / "new-1") == {"a": b"new", "b": b"new"}


def test_a_model_that_cannot_replace_its_file_is_kept(tmp_path, held):
    path = tmp_path / "model.lp"
    path.write_text(MODEL.format(1))
    problem = lp.read(path)
    held.add(path)
    with pytest.raises(InputError, match=r"model\.lp: cannot be replaced"):
        lp.write(problem, path)
    assert path.read_text() == MODEL.format(1)
    assert lp.read(tmp_path / "new-1/model.lp").shape == problem.shape


def test_inspect_saves_the_blueprint_though_its_picture_is_open(command, tmp_path, held):
    held.add(tmp_path / "outline.svg")
    flags = ("--picture", "outline.svg", "--save", "flat.yaml")
    code, errors = command("inspect", CONFIGS / "inputs/flat.csv", *flags)
    assert (code, "outline.svg: cannot be replaced" in errors) == (2, True)
    assert "rooms:" in (tmp_path / "flat.yaml").read_text()
    assert "<svg" in (tmp_path / "new-1/outline.svg").read_text()


@pytest.mark.slow
def test_a_layout_and_its_exports_are_kept(command, tmp_path, held):
    run = ("layout", CONFIGS / "inputs/flat.csv", "--out", "out", "--count", 1, "--format", "csv")
    assert command(*run)[0] == 0
    before = files_in(out := tmp_path / "out")
    held.update(out.glob("*.csv"))
    assert command(*run, "--seed", 5)[0] == 2
    assert json.loads((out / "new-1/result.json").read_bytes())["seed"] == 5
    code, errors = command("export", "out", "--format", "svg,csv")
    assert (code, ".csv: cannot be replaced" in errors) == (2, True)
    assert (out / "new-2/plan-1.svg").exists()
    assert files_in(out) == before


@pytest.mark.slow
def test_a_batch_keeps_a_job_and_a_summary_that_are_open(command, tmp_path, held):
    def run(cap):
        for name in "ab":
            (tmp_path / f"{name}.lp").write_text(MODEL.format(cap))
        return command("run", "batch.yaml", "--out", "out")

    def objective(folder):
        return json.loads((tmp_path / "out" / folder / "result.json").read_bytes())["objective"]

    (tmp_path / "batch.yaml").write_text('{model: "*.lp", kernel: highs, workers: 1}')
    run(1)
    held.update((tmp_path / "out/a/solution.csv", tmp_path / "out/summary.csv"))
    code, errors = run(2)
    assert code == 2
    assert "solution.csv: cannot be replaced" in errors
    assert "summary.csv: cannot be replaced" in errors
    assert [objective(folder) for folder in ("a", "a/new-1", "b")] == [1, 2, 2]
    assert "failed" in (tmp_path / "out/new-1/summary.csv").read_text()

    held.clear()
    assert run(2)[0] == 0
    assert objective("a") == 2
