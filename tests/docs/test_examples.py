"""The Python in the pages and the docstrings runs, and their YAML is accepted."""

import doctest
import importlib
import re
import shutil
import subprocess
import sys

import attrs
import pytest

from framework import Document, InputError, lp, structure
from framework._batch import BatchSettings
from framework.layout import Blueprint, LayoutJob
from framework_service._settings import ServiceSettings
from pages import PAGES, WALKTHROUGHS, blocks_in, page_id
from support import CONFIGS, ROOT, missing

GUIDES = [page for page in PAGES if page.stem not in WALKTHROUGHS]
WITH_DOCTESTS = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts)
    for path in sorted(ROOT.glob("framework/**/*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]
YAML = [
    pytest.param(block, id=f"{page_id(page)}-{number}")
    for page in GUIDES
    for number, block in enumerate(blocks_in("yaml", page), start=1)
]
ONE_ROOM = {"rooms": [{"name": "Office", "area": 12}]}


@pytest.mark.slow
@pytest.mark.parametrize("page", [p for p in GUIDES if blocks_in("python", p)], ids=page_id)
def test_the_python_of_a_page_runs_as_one_script(page, tmp_path):
    script = "\n".join(blocks_in("python", page))
    if "opencl-cpu" in script:
        try:
            lp.Device.named("opencl-cpu").hardware()
        except InputError as absence:
            missing(str(absence))
    shutil.copytree(CONFIGS, tmp_path / "configs")
    (tmp_path / "out/flat").mkdir(parents=True)
    shutil.copy(ROOT / "tests/layout/result-format-1.json", tmp_path / "out/flat/result.json")
    (tmp_path / "page.py").write_text(script, encoding="utf-8")
    runner = ["-m", "pytest", "-s"] if "\ndef test_" in script else []
    done = subprocess.run(
        [sys.executable, *runner, "page.py"], cwd=tmp_path, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stdout + done.stderr
    for promised in re.findall(r"^print\(.*\)  # (.*)", script, re.MULTILINE):
        assert promised in done.stdout


@pytest.mark.parametrize("page", [p for p in PAGES if blocks_in("pycon", p)], ids=page_id)
def test_a_python_session_gives_what_it_shows(page):
    session = "\n".join(blocks_in("pycon", page))
    test = doctest.DocTestParser().get_doctest(session, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(test).failed == 0


@pytest.mark.slow
@pytest.mark.parametrize("module", WITH_DOCTESTS)
def test_the_examples_in_docstrings_give_what_they_show(module, monkeypatch):
    monkeypatch.chdir(ROOT)
    outcome = doctest.testmod(importlib.import_module(module), verbose=False)
    assert outcome.attempted
    assert not outcome.failed


@pytest.mark.parametrize("block", YAML)
def test_yaml_is_part_of_a_config_or_of_a_blueprint(block):
    data = Document.parse(block.encode(), "page").data
    if data.keys() & {"host", "port", "limits", "token"}:
        structure(data, ServiceSettings)
    elif data.keys() <= keys_of(Blueprint):
        structure(({} if "floors" in data else ONE_ROOM) | data, Blueprint)
    else:
        check_config(data)


def check_config(data):
    structure({key: data.pop(key) for key in keys_of(BatchSettings) & set(data)}, BatchSettings)
    if isinstance(data.get("seed"), list):
        data["seed"] = data["seed"][0]
    if data.keys() & {"model", "kernel"}:
        structure({"model": "model.lp"} | data, lp.LPJob)
    else:
        structure({"blueprint": ONE_ROOM} | data, LayoutJob)


def keys_of(cls):
    return {field.alias for field in attrs.fields(cls)}
