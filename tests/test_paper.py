"""The catalog against the paper's tables and SymPy's numbers, and ``verify`` itself."""

import pytest
import sympy as sp
from oracles import hessenberg
from sympy import Eq, Piecewise, Rational
from sympy.abc import i, j, n, x
from sympy.functions.combinatorial.numbers import stirling

from sympy_triangles import GeneratedTriangle, catalog, config, verify

PRINTED_ROWS = {
    "powers_of_two": [16, 8, 4, 2, 1],
    "pascal": [1, 5, 10, 10, 5, 1],
    "motzkin": [21, 30, 25, 14, 5, 1],
    "catalan": [42, 42, 28, 14, 5, 1],
    "tangent": [7936, 23808, 44352, 57600, 43200],
    "motzkin_endings": [21, 9, 12, 5, 3, 1],
    "entringer": [16, 32, 46, 56, 61, 61],
    "entringer_interleaved": [61, 16, 61, 32, 56, 46],
}
CLASSICS = {
    "stirling_first": lambda m: stirling(7, m, kind=1),
    "stirling_second": lambda m: stirling(7, m),
    "lah": lambda m: sp.binomial(6, m - 1) * sp.factorial(7) / sp.factorial(m),
    "eulerian": lambda m: sum(
        (-1) ** k * sp.binomial(8, k) * (m + 1 - k) ** 7 for k in range(m + 1)
    ),
    "hermite": lambda m: abs(sp.hermite_prob(7, x).coeff(x, m)),
    "laguerre": lambda m: abs(sp.laguerre(7, x).coeff(x, m)) * sp.factorial(7),
}
ODD, ABOVE = Eq(j % 2, 1), Eq(j % 2, 0) & Eq(i, j - 1)
MISPRINTS = [
    ("factorials", "Cor. 4.6", [1, 2, 6, 28], (2 * j, ODD & (i >= j - 1)), ((j + 2) / 4, ABOVE)),
    (
        "genocchi",
        "Thm 4.8",
        [1, 0, 0, 0],
        ((j + 1) * (4 * n - j + 9) / 8, ODD & (i <= j - 1)),
        ((j + 2) * (4 * n - j + 8) / 32, ABOVE),
    ),
]


@pytest.mark.parametrize(("name", "row"), PRINTED_ROWS.items())
def test_the_printed_rows(name, row):
    assert getattr(catalog, name)().row(len(row) - 1) == row


def test_the_printed_matrices():
    assert list(catalog.genocchi().matrix(5)[4, :]) == [7, 0, 13, 0, 18, Rational(22, 4)]
    assert list(catalog.arregui(x).matrix(5)[4, :]) == [2 * x, 0, 4 * x, 0, 6 * x, 2 / x]
    assert list(catalog.secant_tangent().matrix(3)[2, :]) == [1, 2, 3, 4, 4, 4, 4]


@pytest.mark.parametrize(("name", "formula"), CLASSICS.items())
def test_the_classics(name, formula):
    assert getattr(catalog, name)().row(7) == [formula(m) for m in range(8)]


def test_narayana_and_schroeder():
    expected = sum(sp.binomial(15, k) * sp.binomial(15, k - 1) * x**k / 15 for k in range(1, 16))
    assert catalog.narayana(x)[15, 0] == expected
    assert catalog.schroeder()[15, 0] == expected.subs(x, 2)
    assert len(catalog.names()) == 23


def failures(size, **triangles):
    lines = []
    holds = verify(size, triangles, lines.append)
    failed = [line[6:16].strip() for line in lines if not line.startswith("ok")]
    assert holds == (not failed)
    return failed


def test_every_statement_holds():
    assert failures(5) == []


@pytest.mark.parametrize(("name", "number", "column", "first", "second"), MISPRINTS)
def test_a_misprinted_matrix_fails(name, number, column, first, second):
    triangle = GeneratedTriangle(Piecewise(first, second, (0, True)), (i, j), step=n)
    assert triangle.first_column(4) == column
    assert failures(2, **{name: triangle}) == [number]


def test_every_triangle_of_the_paper_is_checked():
    wrong = GeneratedTriangle(hessenberg(3), (i, j))
    assert len(failures(2, **dict.fromkeys(catalog.names()[:14], wrong))) == 14 + 2


def test_the_range_shows_where_the_limit_cut_it():
    lines = []
    with config.override(max_enumeration=30):
        assert verify(4, report=lines.append)
    assert any("Thm 4.3" in line and "n = 1..3, cut by" in line for line in lines)
