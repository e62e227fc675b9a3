import attrs
import pytest

from framework import FrameworkError, InputError, Registry, hookimpl, option
from framework.cli._check import check
from framework.layout import Cost, Generator
from framework.testing import _common_rules
from support import framework

pytestmark = pytest.mark.slow


class Infinite(Cost):
    name = "infinite"

    def terms(self, layout):
        return {"all": float("inf")}


@attrs.frozen
class Demanding(Infinite):
    name = "demanding"
    weight: float = option()


class Endless(Generator):
    name = "endless"

    def generate(self, blueprint, context):
        while True:
            pass


class Plugin:
    @hookimpl
    def register_costs(self):
        return [Infinite, Demanding]

    @hookimpl
    def register_generators(self):
        return [Endless]


@pytest.fixture
def installed(monkeypatch, tmp_path):
    registry = Registry(Plugin())
    monkeypatch.setattr(Registry, "installed", lambda: registry)
    monkeypatch.chdir(tmp_path)


def test_both_components_of_one_name_are_checked_and_no_litter_is_left(tmp_path):
    done = framework("check", "devex", "--examples", 3, cwd=tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "pricer 'devex' for dictionary" in done.stdout
    assert "pricer 'devex' for soplex" in done.stdout
    assert not any(tmp_path.iterdir())


@pytest.mark.usefixtures("installed")
def test_a_failure_is_shown_and_the_other_checks_still_run(capsys, tmp_path):
    with pytest.raises(FrameworkError, match="failed 1 of 6 checks") as failure:
        check("infinite", examples=2)
    assert not isinstance(failure.value, InputError)
    shown = capsys.readouterr().out
    assert "FAILED  gives_finite_terms" in shown
    assert "passed  leaves_input_alone" in shown
    assert (tmp_path / "out/checks/cost-infinite-gives_finite_terms.svg").exists()


@pytest.mark.usefixtures("installed")
def test_an_endless_loop_fails_once_and_hangs_nothing(capsys, monkeypatch):
    monkeypatch.setattr(_common_rules, "_SECONDS_TO_WARM_UP", 0.1)
    with pytest.raises(FrameworkError, match="failed 1 of"):
        check("endless")
    assert "skipped tiles_the_floor (it cannot be stopped)" in capsys.readouterr().out


@pytest.mark.usefixtures("installed")
@pytest.mark.parametrize(
    ("name", "message"),
    [("anealing", "did you mean 'annealing'"), ("demanding", "'weight' is missing; give each")],
)
def test_what_cannot_be_checked_is_bad_input(name, message):
    with pytest.raises(InputError, match=message):
        check(name)
