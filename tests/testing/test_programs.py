import numpy as np
import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument
from scipy.optimize import Bounds, LinearConstraint, milp

from framework.testing import linear_programs


def solved_by_scipy(problem, costs):
    rows = LinearConstraint(problem.A, problem.row_lower, problem.row_upper)
    return milp(costs, bounds=Bounds(problem.lower, problem.upper), constraints=rows)


@pytest.mark.parametrize("kind", ["optimal", "degenerate", "infeasible", "unbounded"])
@given(data=st.data())
def test_scipy_agrees_with_the_known_answer(kind, data):
    problem, status, objective = data.draw(linear_programs(kind))
    is_feasible = solved_by_scipy(problem, 0 * problem.c).success
    best = solved_by_scipy(problem, problem.sense * problem.c)
    assert status == ("optimal" if best.success else "unbounded" if is_feasible else "infeasible")
    assert status == kind.replace("degenerate", "optimal")
    if best.success:
        assert problem.sense * best.fun + problem.constant == pytest.approx(objective, abs=1e-7)


@given(linear_programs(max_rows=2, max_columns=3))
def test_sizes_keep_their_limits(known):
    assert np.all(np.clip(known.problem.shape, 1, (2, 3)) == known.problem.shape)


def test_programs_shrink_to_one_row_and_one_column():
    known = find(linear_programs(), lambda known: known.status == "unbounded", settings=settings())
    assert known.problem.shape == (1, 1)


def test_an_unknown_kind_is_refused():
    with pytest.raises(InvalidArgument, match="did you mean 'infeasible'"):
        linear_programs("unfeasible")
