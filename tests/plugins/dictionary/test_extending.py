"""A third party's pricer and device, as docs/dense-simplex.md and docs/devices.md show them."""

import re

import attrs
import pytest

from dense_problems import mixed
from framework import PluginError, lp
from support import ROOT


def from_docs(page, name):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.S)
    namespace = {"__name__": __name__}
    exec(next(block for block in blocks if f"class {name}(" in block), namespace)
    return namespace[name]


def test_the_manuals_pricer_solves_a_problem():
    problem, optimum = mixed(20, 25)
    pricer = from_docs("dense-simplex.md", "RandomEdge")()
    assert lp.solve(problem, "dictionary", pricer=pricer).objective == pytest.approx(optimum)


def test_the_manuals_device_solves_a_problem():
    problem, optimum = mixed(20, 25)
    device = from_docs("devices.md", "Plain")()
    assert lp.solve(problem, "dictionary", device=device).objective == pytest.approx(optimum)


@pytest.mark.parametrize(
    ("choice", "fault"),
    [
        (lambda candidates: candidates.gains.argmin(), "has no positive gain"),
        (lambda candidates: 10**6, "has no positive gain"),
        (lambda candidates: None, "not an index"),
        (lambda candidates: candidates.weights.fill(0), "read-only"),
    ],
)
def test_a_pricer_that_breaks_its_contract_is_named(choice, fault):
    @attrs.frozen
    class Careless(lp.DictionaryPricer):
        name = "careless"

        def choose(self, candidates):
            return choice(candidates)

    with pytest.raises(PluginError, match=f"pricer 'careless' .*{fault}"):
        lp.solve(mixed(20, 25)[0], "dictionary", pricer=Careless())
