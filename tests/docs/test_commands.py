"""Every `framework` command that a page shows is one that the command line accepts."""

import re
import shlex

import pytest
import typer

from framework.cli import _application
from pages import PAGES, blocks, page_id
from support import ROOT

COMMAND = re.compile(r"(?:^|[ /])framework ([a-z-].*)", re.MULTILINE)


def commands_in(page):
    shown = "".join(block for language, block in blocks(page) if language in ("sh", "console", ""))
    lines = COMMAND.findall(shown.replace("\\\n", ""))
    return [line for line in lines if "[" not in line]  # brackets mark a synopsis


def parse(line):
    """Take the arguments as the command would, without running it."""
    command, words = typer.main.get_command(_application()), shlex.split(line, comments=True)
    while hasattr(command, "commands") and not words[0].startswith("-"):
        command = command.commands[words.pop(0)]
    command.make_context("framework", words)


@pytest.mark.parametrize("page", [page for page in PAGES if commands_in(page)], ids=page_id)
def test_the_commands_of_a_page_have_real_flags_and_example_files(page):
    for line in commands_in(page):
        parse(line)
        for path in re.findall(r"configs/[\w/.-]+", line):
            assert (ROOT / path).exists()
