"""Follows the step-by-step pages as a reader would.

A block whose first line names a file is saved there. An `sh` block is run, and must fail if it says
so. A `text` block is part of what that printed, with ... for whatever varies. A `diff` is applied.
"""

import os
import re
import shutil
import zipfile

import pytest

from environments import Environment
from pages import FOLLOWED_GUIDES, WALKTHROUGHS, blocks
from support import CONFIGS, ROOT

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(os.name != "posix", reason="the commands are a POSIX shell's"),
]

FILE_NAME = re.compile(r"[#\\] (\S+\.\w+)\n")


@pytest.mark.parametrize("name", WALKTHROUGHS + FOLLOWED_GUIDES)
def test_every_step_does_what_the_page_says(name, tmp_path):
    environment, output = Environment(tmp_path), ""
    tested_elsewhere = ["console", "pycon"]  # the install, and a Python session
    if name in FOLLOWED_GUIDES:
        shutil.copytree(CONFIGS, environment.work / "configs")
        tested_elsewhere += ["python", "yaml"]
    for language, block in blocks(ROOT / f"docs/{name}.md"):
        if named := FILE_NAME.match(block):
            (environment.work / named[1]).write_text(block)
        elif language == "sh":
            output = run(block, environment)
        elif language == "text":
            assert_shown(block, output)
        elif language == "diff":
            apply_diff(block, environment.work)
        else:
            assert language in tested_elsewhere
    if name == "plugin-tutorial":
        (wheel,) = environment.work.glob("dist/*.whl")
        assert "galley_generator/generator.py" in zipfile.ZipFile(wheel).namelist()


def run(commands, environment):
    if "# fails" in commands:
        done = environment.run(f"if {commands.partition('#')[0]}; then exit 1; fi")
    else:
        done = environment.run(f"{commands}pwd")
        environment.work /= done.stdout.splitlines()[-1]
    return done.stdout + done.stderr


def apply_diff(diff, folder):
    header, _, hunks = diff.partition("\n")
    path = folder / header.removeprefix("--- ")
    text = path.read_text()
    for hunk in hunks.split("@@\n"):
        lines = hunk.splitlines(keepends=True)
        old, new = ("".join(line[1:] for line in lines if line[0] != mark) for mark in "+-")
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    path.write_text(text)


def assert_shown(excerpt, output):
    for line in excerpt.splitlines():
        assert re.search(".*".join(map(re.escape, line.strip().split("..."))), output), output
