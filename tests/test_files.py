import errno
import os

import pytest

from framework import InputError, read_bytes, write_files
from framework._outputs import replace_outputs


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.glob("[!.]*")}


def test_a_failed_write_leaves_the_earlier_files_whole(tmp_path, monkeypatch):
    write_files(tmp_path, {"a": b"old", "b": b"old"})
    room_for = iter([True, False])

    def fsync(_):
        if not next(room_for):
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(InputError, match="No space left"):
        write_files(tmp_path, {"a": b"new", "b": b"new"})
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {
        "a": b"old",
        "b": b"old",
    }


def test_a_name_cannot_lead_out_of_the_folder(tmp_path):
    with pytest.raises(InputError, match="cannot write a file named"):
        write_files(tmp_path / "out", {"../escaped": b""})
    assert not (tmp_path / "escaped").exists()


def test_a_rerun_clears_its_stale_files_but_not_the_users(tmp_path):
    replace_outputs(tmp_path, {"plan-1.svg": b"1", "plan-2.svg": b"2", "plan-3.svg": b"3"})
    (tmp_path / "plan-3.svg").write_bytes(b"edited")
    (tmp_path / "notes.txt").write_bytes(b"mine")
    replace_outputs(tmp_path, {"plan-1.svg": b"new"})
    assert contents(tmp_path) == {
        "plan-1.svg": b"new",
        "plan-3.svg": b"edited",
        "notes.txt": b"mine",
    }


def test_a_missing_file_suggests_its_neighbour_and_a_huge_one_is_refused(tmp_path):
    (tmp_path / "flat.yaml").write_bytes(bytes(2**20 + 1))
    with pytest.raises(InputError, match=r"did you mean 'flat\.yaml'"):
        read_bytes(tmp_path / "falt.yaml", 2**20)
    with pytest.raises(InputError, match="over the limit of 1 MiB"):
        read_bytes(tmp_path / "flat.yaml", 2**20)
