import highspy
import numpy as np

from framework import Context, lp


def test_it_leaves_a_callers_own_use_of_highs_undisturbed():
    own = highspy.Highs()
    own.silent()
    own.setOptionValue("threads", 3)
    own.addVariable(lb=1, obj=1)
    for _ in range(2):
        assert lp.solve(lp.LinearProgram([1], [[1]], row_lower=2), "highs").objective == 2
        assert own.run() == highspy.HighsStatus.kOk
    own.resetThreadScheduler(True)


def test_numbers_that_highs_refuses_are_a_failure_with_a_reason():
    solution = lp.solve(lp.LinearProgram([1], [[1e18]], row_lower=1), "highs")
    assert solution.status == "failed"
    assert "large" in solution.message


def test_a_long_solve_reports_progress():
    rng, heard = np.random.default_rng(0), []
    problem = lp.LinearProgram(-rng.random(600), rng.uniform(-1, 1, (600, 600)), -1, 1, -9, 9)
    context = Context(listener=lambda report: (heard.append(report.message), context.cancel()))
    assert lp.solve(problem, "highs", method="ipm", context=context).status == "cancelled"
    assert heard[0].startswith("HiGHS: iteration")
