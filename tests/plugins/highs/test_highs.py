import _thread
import operator
import subprocess
import sys
from functools import partial

import highspy
import numpy as np
import pytest

from framework import Context, lp


def test_it_leaves_a_callers_own_use_of_highs_undisturbed():
    own = highspy.Highs()
    own.silent()
    own.resetThreadScheduler(True)  # another test may have left a pool of another size
    own.setOptionValue("threads", 3)
    own.addVariable(lb=1, obj=1)
    for _ in range(2):
        assert lp.solve(lp.LinearProgram([1], [[1]], row_lower=2), "highs").objective == 2
        assert own.run() == highspy.HighsStatus.kOk
    own.resetThreadScheduler(True)


def test_numbers_that_highs_refuses_are_solved_in_other_units():
    problem = lp.LinearProgram([1], [[1e18]], row_lower=1)
    assert "large" in lp.LPKernel.named("highs").solve(problem, Context()).message
    assert lp.solve(problem, "highs").objective == pytest.approx(1e-18, rel=1e-9, abs=0)


INSIDE_A_CALLBACK = """
import highspy, numpy as np
from framework import lp

rng, own, answers = np.random.default_rng(0), highspy.Highs(), set()
own.silent()
own.setOptionValue("threads", {threads})
x = own.addBinaries(25)
for weights in rng.integers(1, 50, (4, 25)):
    own.addConstr(own.qsum(weights * x) <= weights.sum() / 2)
inner = lp.LinearProgram([1], [[1]], row_lower=2)
own.cbMipInterrupt += lambda event: answers.add(lp.solve(inner, "highs").objective)
own.maximize(own.qsum(rng.integers(1, 50, 25) * x))
print(own.getModelStatus().name, answers)
"""


@pytest.mark.parametrize("threads", [1, 2])
def test_it_may_be_called_inside_a_callers_own_callback(threads):
    script = INSIDE_A_CALLBACK.format(threads=threads)
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "kOptimal {2.0}\n"), done.stderr


def test_a_long_solve_reports_progress():
    rng, heard = np.random.default_rng(0), []
    problem = lp.LinearProgram(-rng.random(400), rng.uniform(-1, 1, (400, 400)), -1, 1, -9, 9)
    context = Context(listener=lambda report: (heard.append(report.message), context.cancel()))
    assert lp.solve(problem, "highs", context=context).status == "cancelled"
    assert heard[0].startswith("HiGHS: iteration")


def test_ctrl_c_is_not_swallowed_by_a_solve_on_the_main_thread(monkeypatch):
    run = highspy.Highs.run

    def run_with_a_signal_pending(highs):
        # map calls both from C, so that Python first sees the signal inside HiGHS, if it polls.
        return list(map(operator.call, [_thread.interrupt_main, partial(run, highs)]))

    monkeypatch.setattr(highspy.Highs, "run", run_with_a_signal_pending)
    rng = np.random.default_rng(0)
    problem = lp.LinearProgram(-rng.random(60), rng.uniform(-1, 1, (60, 60)), -1, 1, -9, 9)
    with pytest.raises(KeyboardInterrupt):
        lp.solve(problem, "highs")
