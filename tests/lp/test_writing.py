import warnings

import attrs
import highspy
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from dense_problems import mixed
from framework import InputError, lp
from framework.testing import linear_programs
from support import shared

FORMATS = pytest.mark.parametrize("suffix", ["mps", "lp"])
NUMBERS = ("c", "lower", "upper", "row_lower", "row_upper", "constant", "maximize")
AWKWARD = [
    *(
        "",
        " ",
        "a b",
        "a_b",
        "a",
        "a",
        "1st",
        ".5",
        "x[1,2]",
        "x(1,2)",
        "a-b",
        "a:b",
        "a<=b",
        "a\nb",
    ),
    *(
        "e1",
        "E",
        "inf",
        "inflow",
        "NaN",
        "free",
        "st",
        "s.t.",
        "End",
        "bounds",
        "max",
        "gen",
        "sos1",
    ),
    *(
        "RHS",
        "RNG",
        "BND",
        "obj",
        "NAME",
        "objsense",
        "ENDATA",
        "RANGES",
        "'MARKER'",
        "INTORG",
        "N",
    ),
    *("$a", "*a", "a;", ",a", "\\a", "/*a", "a~upper", "Größe", "subject", "to", "FR", "#1", "a'b"),
]


def in_highs(path):
    """The model as HiGHS reads it, with the halves of an LP file's ranges joined."""
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    model = highs.getLp()
    matrix, shape = model.a_matrix_, (model.num_row_, model.num_col_)
    A = sparse.csc_array((matrix.value_, matrix.index_, matrix.start_), shape).toarray()
    is_half = np.array(
        [path.suffix == ".lp" and name.endswith("~upper") for name in model.row_names_], bool
    )
    halves, row_upper = np.flatnonzero(is_half), np.array(model.row_upper_)
    assert (A[halves] == A[halves - 1]).all()
    row_upper[halves - 1] = row_upper[halves]
    return lp.LinearProgram(
        model.col_cost_,
        A[~is_half],
        np.array(model.row_lower_)[~is_half],
        row_upper[~is_half],
        model.col_lower_,
        model.col_upper_,
        maximize=model.sense_ == highspy.ObjSense.kMaximize,
        constant=model.offset_,
        row_names=[name for name, half in zip(model.row_names_, is_half, strict=True) if not half],
        column_names=model.col_names_,
    )


def assert_reads_back(problem, path, rtol=0.0):
    """Gives the problem as it is read."""
    with warnings.catch_warnings(action="error"):
        ours, theirs = lp.read(path), in_highs(path)
    for again in (ours, theirs):
        assert (again.sparse_matrix() != problem.sparse_matrix()).nnz == 0
        for key in NUMBERS:
            np.testing.assert_allclose(
                getattr(again, key),
                getattr(problem, key),
                rtol * key.startswith("row"),
                err_msg=key,
            )
    assert (ours.row_names, ours.column_names) == (theirs.row_names, theirs.column_names)
    return ours


@FORMATS
@given(known=linear_programs())
def test_a_model_reads_back_the_same_here_and_in_highs(suffix, known, tmp_path_factory):
    path = tmp_path_factory.mktemp("written") / f"model.{suffix}"
    lp.write(known.problem, path)
    assert_reads_back(known.problem, path)


@FORMATS
def test_no_digit_is_lost_but_in_the_far_end_of_an_mps_range(suffix, tmp_path):
    problem, path = mixed(30, 40)[0], tmp_path / f"model.{suffix}"
    lp.write(problem, path)
    assert_reads_back(problem, path, rtol=1e-15 * (suffix == "mps"))


@FORMATS
@pytest.mark.parametrize(
    "change",
    [
        {"upper": [-1, 0]},
        {"lower": -np.inf, "upper": [-1, 0]},
        {"c": [0, 0], "A": [[0, 0], [0, 1]]},
        {"row_upper": np.inf},
        {"A": None, "row_lower": 0, "row_upper": 0, "row_names": ()},
    ],
    ids=["crossed", "negative", "empty", "free rows", "no rows"],
)
def test_corners_read_back(workshop, change, suffix, tmp_path):
    problem, path = attrs.evolve(workshop, **change), tmp_path / f"workshop.{suffix}"
    lp.write(problem, path)
    again = assert_reads_back(problem, path)
    assert (again.name, again.row_names, again.column_names) == (
        "workshop",
        problem.row_names,
        problem.column_names,
    )


@FORMATS
@pytest.mark.filterwarnings("ignore:.*names that the format")
@given(rows=st.permutations(AWKWARD), columns=st.permutations(AWKWARD))
def test_no_name_makes_a_reader_see_another_model(suffix, rows, columns, tmp_path_factory):
    path, size = tmp_path_factory.mktemp("written") / f"model.{suffix}", len(AWKWARD)
    A = np.eye(size) + np.eye(size, k=1) * 2
    lower, upper = np.resize([0, -np.inf, 1], size), np.resize([np.inf, 5], size)
    problem = lp.LinearProgram(
        np.ones(size), A, lower, upper, lower, upper, row_names=rows, column_names=columns
    )
    lp.write(problem, path)
    again = assert_reads_back(problem, path)
    assert again.column_names[columns.index("a_b")] == "a_b"


def test_a_changed_name_is_warned_of(workshop, tmp_path):
    with pytest.warns(
        UserWarning, match=r"changed: 'x\[1\]' to 'x\(1\)', 'oak wood' to 'oak_wood'"
    ):
        lp.write(
            attrs.evolve(workshop, column_names=["x[1]", "y"], row_names=["oak wood", "b"]),
            tmp_path / "a.lp",
        )


@pytest.mark.parametrize(
    ("name", "start"), [("a.MPS.gz", b"\x1f\x8b"), ("a.lp.bz2", b"BZh"), ("a.mps.xz", b"\xfd7z")]
)
def test_the_name_asks_for_compression(workshop, name, start, tmp_path):
    lp.write(workshop, str(tmp_path / name))
    assert (tmp_path / name).read_bytes().startswith(start)
    assert lp.solve(lp.read(tmp_path / name)).objective == pytest.approx(28)


@pytest.mark.parametrize(
    ("name", "change", "cause"),
    [
        ("a.txt", {}, "must end in .mps or .lp"),
        ("a.mps", {"row_lower": 10}, "the row 'labour' cross"),
        ("a.lp", {"lower": [0, 1e25]}, "'tables' has a bound of 1e"),
    ],
)
def test_what_cannot_be_written_is_refused_and_the_old_file_stays(
    workshop, name, change, cause, tmp_path
):
    (tmp_path / name).write_text("precious")
    with pytest.raises(InputError, match=cause):
        lp.write(attrs.evolve(workshop, **change), tmp_path / name)
    assert (tmp_path / name).read_text() == "precious"


@pytest.mark.parametrize(
    "second", ["a~upper: x + 2 y <= 5", "b~upper: x + y <= 5", "a~upper: x + y = 5"]
)
def test_only_a_true_upper_half_joins_the_row_before_it(read, second):
    assert read(f"min\n x\nst\n a: x + y >= 1\n {second}\nend").shape == (2, 2)


@FORMATS
@pytest.mark.filterwarnings("ignore:.*names that the format")
@pytest.mark.parametrize("name", ["boeing2", "capri", "e226", "forplan"])
def test_netlib(name, suffix, tmp_path):
    problem, path = lp.read(shared(f"lp/netlib/{name}.mps.gz")), tmp_path / f"model.{suffix}"
    lp.write(problem, path)
    assert_reads_back(problem, path)
