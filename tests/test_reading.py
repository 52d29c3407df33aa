"""Rows as people paste and save them: round trips, odd forms, damage and seeded mutations."""

import io
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational
from sympy.abc import z

from sympy_triangles import LimitError, config, guess, read_rows

ROWS = [[1], [2, -1], [Rational(1, 2), 0, 7], [1234567, -4321, 5, 1]]


def joined(rows, cell, row, before="", after=""):
    return row.join(
        before.format(n=n, m=n + 1) + cell.join(map(str, r)) + after for n, r in enumerate(rows)
    )


def flat(rows):
    return [entry for row in rows for entry in row]


FORMS = {
    "lists": str,
    "braces": lambda r: "T = {" + joined(r, ", ", ",\n ", "{{", "}") + "};",
    "matrix": lambda r: (
        "Matrix([\n"
        + joined([row + [0] * (len(r) - len(row)) for row in r], ", ", ",\n", "[", "]")
        + "])"
    ),
    "pari": lambda r: (
        "[" + joined([row + [0] * (len(r) - len(row)) for row in r], ", ", "; ") + "]"
    ),
    "pari's print": lambda r: joined(
        [row + [0] * (len(r) - len(row)) for row in r], " ", "\n\n", "[", "]"
    ),
    "one line": lambda r: joined(r, ",", "; ") + "; ...",
    "example": lambda r: (
        "Triangle T(n,k) begins:\n" + joined(r, ",  ", "\n", "   ", ";") + "\n ..."
    ),
    "commas at the ends": lambda r: joined(r, ", ", "\n", after=","),
    "labels": lambda r: joined(r, ", ", "\n", "[{n}] "),
    "labels from 1": lambda r: joined(r, " ", "\n", "n={m}: "),
    "bare labels": lambda r: "n\\k\t0\t1\t2\n" + joined(r, "\t", "\n", "{m}\t"),
    "markdown": lambda r: (
        "| n | 0 | 1 |\n|---|--:|--:|\n" + joined(r, " | ", "\n", "| {n} | ", " |")
    ),
    "pyramid": lambda r: "\n".join("  ".join(map(str, row)).center(60) for row in r),
    "sheet": lambda r: "\ufeffMy table;;\r\n;;\r\n" + joined(r, ";", "\r\n", after=";;"),
    "latex": lambda r: "\\begin{array}{rrr}\n" + joined(r, " & ", " \\\\\n") + "\n\\end{array}",
    "b-file": lambda r: "# a comment\n" + "".join(f"{n} {e}\n" for n, e in enumerate(flat(r), 1)),
    "data": lambda r: ", ".join(map(str, [*flat(r), 5])),
    "internal": lambda r: (
        "%I A000001\n%S A000001 "
        + ",".join(map(str, flat(r)[:7]))
        + ",\n%T A000001 "
        + ",".join(map(str, flat(r)[7:]))
        + "\n%N A000001 Rows 1, 2."
    ),
}
entries = st.integers(-(10**12), 10**12).filter(bool) | st.builds(
    Rational, st.integers(1, 9), st.integers(2, 9)
)
triangles = st.integers(4, 6).flatmap(
    lambda count: st.tuples(
        *(st.lists(entries, min_size=n + 1, max_size=n + 1) for n in range(count))
    )
)


@pytest.mark.parametrize("form", FORMS)
@given(rows=triangles)
def test_round_trips(form, rows):
    assert read_rows(FORMS[form](list(rows))) == list(rows)


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac-roman"],
)
def test_encodings(encoding, tmp_path):
    path = tmp_path / "rows.csv"
    path.write_bytes(("Schr\u00f6der\r\n" + joined(ROWS, ",", "\r\n")).encode(encoding))
    with path.open("rb") as file:
        assert read_rows(path) == read_rows(file) == ROWS


@pytest.mark.parametrize(
    "text",
    [
        '1\n2,\u22121\n0.5,0,7.0\n"1,234,567","-4,321",5,1',
        "(1)\n(2, -1)\n(1/2, 0E+00, 7.0E+00)\n(1.234567E+06, -4321, 5, 1)",
        "1\n2  -1\n1/2  0  7\n1,234,567  -4,321  5  1",
        "1;;;\n2;-1;;\n0,5;0;7;\n1.234.567;-4 321;5;1",
        "$1$ \\\\ 2 & -1 \\\\ \\frac{1}{2} & 0 & 7 \\\\ 1{,}234{,}567 & -4321 & 5 & 1 \\\\ \\vdots",
        "1;\n2, -1;\n1/2, 0, 7;\n1234567, -4321,\n  5, 1;\n3, 4, ...",
        ",,,1,,,\n,,2,,-1,,\n,1/2,,0,,7,\n1234567,,-4321,,5,,1",
        ",0,1,2,3\n0,1\n1,2,-1\n2,1/2,0,7\n3,1234567,-4321,5,1\n\nSource: page 3",
    ],
)
def test_spellings_of_numbers(text):
    assert read_rows(io.StringIO(text)) == ROWS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1\n1 1\n1 2\n1 3 3 1", "line 3: row 2 must have 3 entries.*short"),
        ("1,\n1, 1,\n1, 2,\n1, 3, 3, 1,", "line 3.*short"),
        ("title\n1\n1,1\n1,1.23457E+17,1", "line 4.*lost its digits"),
        ("1\n1,1\n1,,1", "line 3: an empty cell"),
        ("1\n1 1\n1 x 1\n1 3 3 1", "line 3: 'x' is not"),
        ("1\n1 1\n1 2 __import__('os')", "line 3"),
        ("1;\n1;1\n1;1.234;1", "line 3.*thousands"),
        ("1\n1,1\n1,(2),1", r"line 3: '\(2\)' is not"),
        ("1\n1 1/0", "line 2.*zero"),
        ("1 1\n2 1\n3 1\n5 1", "line 4.*index 4"),
        ("rows.txt", "no numbers.*Path"),
    ],
)
def test_damage_names_the_line(text, message):
    with pytest.raises(ValueError, match=message):
        read_rows(text)


def test_the_limits():
    with config.override(max_text=20), pytest.raises(LimitError, match="max_text"):
        read_rows(io.StringIO("1, " * 100))
    assert read_rows("1\n1 " + "9" * 5000)[1][1] == 10**5000 - 1
    with pytest.raises(TypeError, match="Path"):
        read_rows([[1]])


@pytest.mark.parametrize("form", FORMS)
def test_mutations_give_rows_or_a_clear_error(form):
    chance, text = random.Random(form), FORMS[form](ROWS)
    for _ in range(150):
        place = chance.randrange(len(text))
        mutant = (
            text[:place]
            + chance.choice(["", *'0-,;.|&[]{}()"\\\n\t e/:%'])
            + text[place + chance.randrange(3) :]
        )
        try:
            rows = read_rows(mutant)
        except ValueError as error:
            assert str(error).startswith(("line ", "the text holds no"))
        else:
            assert [len(row) for row in rows] == list(range(1, len(rows) + 1))


def test_a_sequence_from_text():
    assert guess("1, 1, 2, 3, 5,\n8, 13, 21, ...", z).terms(9)[-1] == 34
    assert guess("".join(f"{n} {3**n}\n" for n in range(8)), z).expr == 1 / (1 - 3 * z)


def test_a_very_long_title():
    assert read_rows("[" + "a" * 10**6 + "\n1\n1 1\n1 2 1") == [[1], [1, 1], [1, 2, 1]]
