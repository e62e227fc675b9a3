import functools
import json

import pytest

from framework import InputError, lp
from support import missing, shared

pytestmark = pytest.mark.slow


@functools.cache
def up_to_a_million_entries():
    expected = json.loads(shared("lp/netlib/expected.json").read_text())
    return [
        (name, lp.read(shared("lp/netlib") / name), answer)
        for name, answer in expected.items()
        if answer["rows"] * answer["columns"] <= 1_000_000
    ]


def is_right(solution, answer):
    return solution.status == answer["status"] and (
        solution.status != "optimal"
        or solution.objective == pytest.approx(answer["objective"], rel=1e-6)
    )


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("device", ["numpy", "opencl-cpu"])
def test_every_netlib_problem_up_to_a_million_entries_is_solved(device):
    try:
        lp.Device.named(device).hardware()
    except InputError as error:
        missing(str(error))
    problems = up_to_a_million_entries()
    wrong = [
        name
        for name, problem, answer in problems
        if not is_right(lp.solve(problem, "dictionary", device=device), answer)
    ]
    assert (len(problems), wrong) == (64, [])
