from math import inf
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from framework import InputError
from framework.lp._model_builder import LineError
from framework.lp._mps_bulk import NotPlainError
from framework.lp._mps_format import parse_mps

PLAIN = """\
NAME workshop
ROWS
 N gain
 L wood
 L labour
COLUMNS
 chairs gain -5 wood 6
 chairs labour 1
 tables gain -4 wood 4
 tables labour 2
RHS
 stock wood 24 labour 6
ENDATA
"""


def ending(section):
    return PLAIN.replace("ENDATA", f"{section}\nENDATA")


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        PLAIN.replace("\n ", "\n"),
        PLAIN.replace("\n", "\n  "),
        PLAIN.replace(" ", "\t"),
        PLAIN.replace("\n", "\n\n* a comment\n"),
        PLAIN.replace("labour 2", "labour 2 $ the rest is a comment"),
        PLAIN.replace("\n", " $tag 7\n"),
        PLAIN.replace("\n", "\n$a line of its own\n"),
        PLAIN.replace("stock ", ""),
        PLAIN.replace("\n stock", "\nRHS"),
        PLAIN.replace("NAME workshop\n", ""),
        PLAIN.replace("24", "2.4D+01"),
        PLAIN.replace("ROWS", "rows").replace(" L ", " l ").replace("ENDATA", "endata"),
        PLAIN.replace(" L wood", " N spare\n L wood").replace("labour 1", "labour 1 spare 9"),
        PLAIN.replace("ROWS", "OBJNAME gain\nROWS\n N spare"),
        PLAIN + "Notes after the end.\n",
    ],
)
def test_every_spelling_gives_the_same_model(read, text):
    problem = read(text)
    assert problem.c.tolist() == [-5, -4]
    assert problem.A.toarray().tolist() == [[6, 4], [1, 2]]
    assert problem.row_upper.tolist() == [24, 6]
    assert (problem.row_names, problem.column_names) == (("wood", "labour"), ("chairs", "tables"))


def test_fixed_fields_may_hold_blanks(read):
    problem = read(
        "NAME\nROWS\n N  COST\n G  ROW 1\nCOLUMNS\n"
        "    COL 1     COST               2.5   ROW 1               1.\n"
        "RHS\n              ROW 1               4.\n"
        "BOUNDS\n UP           COL 1               9.\nENDATA\n"
    )
    assert (problem.row_names, problem.column_names) == (("ROW 1",), ("COL 1",))
    assert (problem.c[0], problem.row_lower[0], problem.upper[0]) == (2.5, 4, 9)


@pytest.mark.parametrize(
    ("sense", "maximize"),
    [
        ("OBJSENSE MAXIMIZE", True),
        ("OBJSENSE\n    MAX", True),
        ("OBJSENSE\nmax", True),
        ("*SENSE:Maximize", True),
        ("*SENSE:Minimize", False),
        ("* makes sense: maximise", False),
    ],
)
def test_the_sense_is_read_wherever_it_stands(read, sense, maximize):
    assert read(PLAIN.replace("ROWS", f"{sense}\nROWS")).maximize == maximize
    assert read(f"{sense}\n{PLAIN}").maximize == maximize


def test_the_objectives_right_hand_side_is_minus_its_constant(read):
    assert read(ending(" stock gain 7")).constant == -7


@pytest.mark.parametrize(
    ("kind", "width", "bounds"),
    [("L", -4, (20, 24)), ("G", -4, (24, 28)), ("E", 4, (24, 28)), ("E", -4, (20, 24))],
)
def test_a_range_extends_from_the_right_hand_side(read, kind, width, bounds):
    problem = read(ending(f"RANGES\n r wood {width}").replace("L wood", f"{kind} wood"))
    assert (problem.row_lower[0], problem.row_upper[0]) == bounds


@pytest.mark.parametrize(
    ("lines", "bounds"),
    [
        (" UP b chairs 4", (0, 4)),
        (" UP chairs 0", (0, 0)),
        (" LO b chairs -1e30", (-inf, inf)),
        (" FX b chairs -2", (-2, -2)),
        (" FR b chairs 0.0", (-inf, inf)),
        (" FR chairs 0.0", (-inf, inf)),
        (" UP b chairs 4 $why", (0, 4)),
        (" MI chairs $why", (-inf, inf)),
        (" MI chairs\n UP b chairs 3", (-inf, 3)),
        (" UP b chairs -1\n LO b chairs -5", (-5, -1)),
        (" UP b chairs 4\n PL b chairs", (0, inf)),
    ],
)
def test_bounds(read, recwarn, lines, bounds):
    problem = read(ending(f"BOUNDS\n{lines}"))
    assert (problem.lower[0], problem.upper[0]) == bounds
    assert not recwarn


@pytest.mark.parametrize(
    ("lines", "bounds", "warning"),
    [
        (" UP b chairs -2", (-inf, -2), "negative upper bound.*chairs"),
        (" UP b chiars 2", (0, inf), "'chiars' is neither .* did you mean 'chairs'"),
        (" BV b chairs", (0, 1), "relaxation.*chairs"),
        (" UI b chairs 7", (0, 7), "relaxation.*chairs"),
        (" UP b chairs 1\n UP other chairs 2", (0, 1), "only the first, 'b'"),
    ],
)
def test_bounds_that_could_surprise_come_with_a_warning(read, lines, bounds, warning):
    with pytest.warns(UserWarning, match=warning):
        problem = read(ending(f"BOUNDS\n{lines}"))
    assert (problem.lower[0], problem.upper[0]) == bounds


def test_a_column_may_stand_only_under_bounds(read, recwarn):
    problem = read(ending("BOUNDS\n UP b unused 5\n FR b tables2"))
    assert problem.column_names == ("chairs", "tables", "unused", "tables2")
    assert (problem.upper[2], problem.lower[3], problem.A.nnz) == (5, -inf, 4)
    assert not recwarn


def test_names_may_begin_with_a_dollar_sign(read):
    text = ending("BOUNDS\n UP $b chairs 3 $why")
    problem = read(text.replace("chairs", "$chairs").replace("labour", "$labour"))
    assert (problem.row_names, problem.column_names) == (("wood", "$labour"), ("$chairs", "tables"))
    assert (problem.A.nnz, problem.row_upper[1], problem.upper[0]) == (4, 6, 3)


def test_under_glpks_header_the_constant_has_glpks_sign(read):
    header = "* Problem:    shop\n* Class:      LP\n* Rows:       3\n* Format:     Free MPS\n*\n"
    with pytest.warns(UserWarning, match="GLPK.* taken as 7"):
        assert read(header + ending(" stock gain 7")).constant == 7


def test_integer_markers_give_the_relaxation(read, recwarn):
    text = PLAIN.replace("COLUMNS", "COLUMNS\n M1 'MARKER' 'INTORG'")
    problem = read(text.replace(" tables gain", " M2 'MARKER' 'INTEND'\n tables gain"))
    assert problem.upper.tolist() == [1, inf]
    assert [str(warning.message).rpartition(": ")[2] for warning in recwarn] == ["chairs"] * 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN.replace("labour 2", "labor 2"), "line 10: unknown row 'labor'; did you mean"),
        (PLAIN.replace("wood 24", "would 24"), "line 12: unknown row 'would'"),
        (PLAIN.replace("24", "2,4"), "line 12: '2,4' is not a number; use a decimal point"),
        (PLAIN.replace("24", "nan"), "line 12: 'nan' is not a number"),
        (PLAIN.replace("24", "-inf"), "line 12: .*infinity"),
        (PLAIN.replace("wood 6", "wood 1e999"), "line 7: a coefficient must be finite"),
        (PLAIN.replace("wood 6", "wood"), "line 7: expected a column, then"),
        (PLAIN.replace("labour 1", "wood 1"), "line 8: .* second entry in 'wood'"),
        (PLAIN.replace("tables labour", "chairs labour"), "line 10: .* must stand together"),
        (PLAIN.replace("L labour", "G wood"), "line 5: there is already a row"),
        (PLAIN.replace("L labour", "X labour"), "line 5: expected N, L, G or E"),
        (PLAIN.replace("RHS", "RSH"), "line 11: unknown section 'RSH'"),
        (PLAIN.replace("ROWS", "OBJSENSE UP\nROWS"), "line 2: .* MAX or MIN"),
        (PLAIN.replace("ROWS", "OBJNAME wood\nROWS"), "'wood' is not an N row"),
        (PLAIN[: PLAIN.index("bour 2")], "line 10: the file ends without ENDATA"),
        (PLAIN.replace("ENDATA", "* ENDATA"), "ends without ENDATA"),
        (PLAIN + "BOUNDS\n UP b chairs 1\n", "line 14: BOUNDS stands after ENDATA"),
        (PLAIN + "NAME more\nQMATRIX\n chairs chairs 2\nENDATA", "line 15: quadratic"),
        (ending(" stock wood 25"), "line 13: .* second value in RHS"),
        (ending("BOUNDS\n UP b 1"), "line 14: unknown column 'b'"),
        (ending("BOUNDS\n XX b chairs 1"), "line 14: unknown type of bound"),
        (ending("BOUNDS\n SC b chairs 1"), "line 14: semi-continuous"),
        (ending("QUADOBJ\n chairs chairs 2"), "line 13: quadratic"),
        (ending("QCMATRIX wood\n chairs chairs 2"), "line 13: quadratic"),
        (ending("SOS\n S1 SOS s 1"), "line 13: the section SOS"),
        ("NAME: x\nENDATA", "line 1: expected a section"),
        ("NAME\nENDATA\n", "no variables"),
    ],
)
def test_a_fault_is_refused_with_its_line(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


FULL = (
    ending("BOUNDS\n UP b chairs 4\n FR b tables\n LO b tables -1\n FX b chairs 2")
    .replace(" L wood", " N spare\n L wood")
    .replace(" tables gain", " M 'MARKER' 'INTORG'\n tables spare 1\n tables gain")
)


def outcome(text):
    try:
        return vars(parse_mps(text))
    except LineError as error:
        return error.cause, error.line


@settings(max_examples=300)
@given(
    st.lists(st.tuples(st.integers(0, 200), st.integers(0, 200)), max_size=2),
    st.sampled_from([" ", "\n", "\t", "\n*", " * ", "_", "e99", "\0", "\n\n"]),
    st.sampled_from([1, 30, 10**6]),
)
def test_sections_read_whole_give_what_they_give_line_by_line(edits, blank, chunk):
    words = FULL.replace("\n", " \n").split(" ")
    for place, source in edits:
        words[place % len(words)] = words[source % len(words)] if source % 3 else blank
    text = " ".join(words)
    with mock.patch("framework.lp._mps_bulk._CHUNK_CHARACTERS", chunk):
        whole = outcome(text)
    with mock.patch("framework.lp._mps_format._MpsParser._read_whole", side_effect=NotPlainError):
        assert whole == outcome(text)


def test_a_plain_file_has_no_entry_or_bound_read_line_by_line():
    handlers = dict.fromkeys(("_row", "_entries", "_bound"), mock.Mock(side_effect=AssertionError))
    with mock.patch.multiple("framework.lp._mps_format._MpsParser", **handlers):
        assert parse_mps(FULL).upper == {0: 2, 1: inf}
