from math import inf

import pytest
from hypothesis import given
from hypothesis import strategies as st

from framework import InputError
from framework.lp._lp_format import parse_lp

PLAIN = """\
Maximize
 gain: 5 chairs + 4 tables
Subject To
 wood: 6 chairs + 4 tables <= 24
 labour: chairs + 2 tables <= 6
End
"""

TERM_PARTS = (
    ["+", "- ", "+ -"],
    ["", "2 ", "1.5e-3 ", "2", ".5 ", "3 * "],
    ["x", "y(1,2)", "z[3]", "inflow", "größe"],
)


def ending(section):
    return PLAIN.replace("End", f"{section}\nEnd")


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        PLAIN.replace(" ", "").replace("SubjectTo", "s.t."),
        PLAIN.replace(" ", "\n").replace("Subject\nTo", "such that"),
        PLAIN.replace("\n", " \\ a comment\n\n"),
        PLAIN.replace("Maximize\n gain:", "\\* title *\\\nMAX"),
        PLAIN.replace("Maximize", "maximise:").replace("Subject To\n", "ST"),
        PLAIN.replace("<= 6", "=< 0.6e+1").replace("<= 24", "< +24."),
        "/* a title \\ */" + PLAIN.replace("+ 4", "/* over\ntwo lines: [x] */ + 4"),
        PLAIN.replace("\n", " \\ not /* a block\n"),
        PLAIN.replace("<= 24", "+ 5 <= 29"),
        PLAIN.replace("6 chairs", "- 3 + 7 * chairs - chairs").replace("24", "21"),
        PLAIN.replace("chairs + 2 tables <= 6", "6 >= chairs - -2 tables"),
        PLAIN.replace("labour: ", "labour : -inf <= "),
        ending("bounds\nbinary\ngeneral\nsemi-continuous"),
    ],
)
def test_every_spelling_gives_the_same_model(read, text):
    problem = read(text)
    assert (problem.maximize, problem.c.tolist()) == (True, [5, 4])
    assert problem.A.toarray().tolist() == [[6, 4], [1, 2]]
    assert (problem.row_lower.tolist(), problem.row_upper.tolist()) == ([-inf, -inf], [24, 6])
    assert (problem.row_names, problem.column_names) == (("wood", "labour"), ("chairs", "tables"))


def test_ranges_constants_and_rows_without_labels(read):
    problem = read("min\n x - 3\nst\n -2 <= x + 1 <= 5\n c1: 0 >= -1\n -x = 4\nend")
    assert (problem.maximize, problem.constant) == (False, -3)
    assert problem.row_names == ("c1_", "c1", "c3")
    assert problem.A.toarray().tolist() == [[1], [0], [-1]]
    assert (problem.row_lower[::2].tolist(), problem.row_upper[::2].tolist()) == ([-3, 4], [4, 4])
    assert problem.row_lower[1] <= 0 <= problem.row_upper[1]


@given(st.lists(st.tuples(*map(st.sampled_from, TERM_PARTS)), min_size=1, max_size=6))
def test_a_sum_on_one_line_reads_as_it_does_with_a_line_for_each_term(terms):
    def parsed(separator):
        row = separator.join(map("".join, terms))
        return vars(parse_lp(f"min\n x\nst\n r: x{separator}{row} >= 1\nend"))

    assert parsed(" ") == parsed("\n ")


def test_names_may_be_odd_or_look_like_keywords(read):
    problem = read("min\n x[1,2] + bin + größe\nst\n max-load: bin >= 1\nst: größe >= 2\nend")
    assert problem.column_names == ("x[1,2]", "bin", "größe")
    assert problem.row_names == ("max-load", "st")


@pytest.mark.parametrize(
    ("line", "bounds"),
    [
        ("chairs <= 4", (0, 4)),
        ("4 >= chairs", (0, 4)),
        ("chairs = -2", (-2, -2)),
        ("chairs Free", (-inf, inf)),
        ("-Infinity <= chairs <= 3", (-inf, 3)),
        ("1 <= chairs <= +inf", (1, inf)),
        ("chairs >= -1\n chairs <= 1e30", (-1, inf)),
    ],
)
def test_bounds(read, line, bounds):
    problem = read(ending(f"Bounds\n {line}"))
    assert (problem.lower[0], problem.upper[0]) == bounds


def test_integer_sections_give_the_relaxation(read):
    with pytest.warns(UserWarning, match="relaxation.*chairs, tables"):
        assert read(ending("Generals\n chairs\nBinaries tables")).upper.tolist() == [inf, 1]


def test_a_variable_may_stand_only_under_bounds(read, recwarn):
    problem = read(ending("Bounds\n 1 <= unused <= 5\n tables2 free"))
    assert problem.column_names == ("chairs", "tables", "unused", "tables2")
    assert (problem.lower.tolist()[2:], problem.upper[2]) == ([1, -inf], 5)
    assert not recwarn


def test_a_bound_on_what_may_be_a_misspelt_variable_is_a_warning(read):
    with pytest.warns(UserWarning, match="'chiars' is neither .* did you mean 'chairs'"):
        read(ending("Bounds\n chiars <= 1"))


@pytest.mark.parametrize("name", ["gen", "bin", "bounds", "st", "end", "End"])
def test_a_listed_variable_named_like_a_heading_keeps_its_place(read, recwarn, name):
    problem = read(ending("Binaries\nchairs\ntables").replace("chairs", name))
    assert problem.upper.tolist() == [1, 1]
    assert f"line 7: '{name}' could be a heading" in str(recwarn[0].message)


def test_a_missing_end_is_only_a_warning(read):
    with pytest.warns(UserWarning, match="without End"):
        assert read(PLAIN.replace("End", "")).shape == (2, 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Hello,\n" + PLAIN, "line 1: not a model"),
        ("\\ only a comment", "before any row"),
        (PLAIN.replace("+ 4 tables\n", "+ [ tables ^ 2 ] / 2\n"), "line 2: quadratic"),
        (PLAIN.replace("2 tables", "chairs * tables"), "line 5: .*quadratic"),
        (PLAIN.replace("<= 6", "= 1 -> tables <= 6"), "line 5: indicator"),
        (PLAIN.replace("6 chairs", "6,5chairs"), "line 4: '6,5' is not a number"),
        (PLAIN.replace("<= 6", "<= 6 tables"), "line 5: expected the row to end"),
        (PLAIN.replace("<= 6", "<= 6 + 1"), "line 5: expected the row to end"),
        (PLAIN.replace("<= 6", "<= tables"), "line 5: expected a number"),
        (PLAIN.replace("+ 2", "2"), "line 5: expected \\+, -"),
        (PLAIN.replace("labour:", "labour: 9 >="), "line 5: a range must be"),
        (PLAIN.replace("labour", "wood"), "line 5: there is already a row named 'wood'"),
        (PLAIN.replace("Subject To", "Subjected To"), "line 3: expected .* Subject To"),
        (PLAIN[: PLAIN.index("<= 6")], "line 5: .*may be truncated"),
        (PLAIN[: PLAIN.index("Subject")], "truncated"),
        (PLAIN + "Bounds\n", "line 7: expected nothing after End"),
        (PLAIN.replace("labour:", "/* two\nlines */ 9 9"), "line 6: expected"),
        (PLAIN.replace("labour:", "/* labour:"), r"line 5: .* has no \*/"),
        (ending("SOS\n s1: S1:: chairs:1"), "the section 'SOS' is not supported"),
        (ending("Minimize\n chairs"), "line 6: .*only one objective"),
        ("max: 3 x;\nc1: x <= 1;", "line 1: a final ';' belongs to lp_solve"),
    ],
)
def test_a_fault_is_refused_with_its_line(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
