"""The sequences inside a triangle, against plain sums of its rows."""

import pickle

import pytest
import sympy as sp
from hypothesis import given
from oracles import has_series, plain_rows
from strategies import ordinary_families
from sympy import exp
from sympy.abc import i, j, k, n, x, y, z

from sympy_triangles import GeneratedTriangle, NoClosedFormError, catalog

a = sp.Function("a")
LINES = {
    "column": (lambda t: t.column(2), lambda r: [row[2] if row[2:] else 0 for row in r]),
    "row sums": (lambda t: t.row_sums(), lambda r: [sum(row) for row in r]),
    "weighted": (
        lambda t: t.row_sums(y=-2),
        lambda r: [sum(e * (-2) ** m for m, e in enumerate(row)) for row in r],
    ),
    "diagonal": (lambda t: t.diagonal(2), lambda r: [row[-3] for row in r[2:]]),
    "antidiagonals": (
        lambda t: t.antidiagonal_sums(),
        lambda r: [sum(r[m - c][c] for c in range(m // 2 + 1)) for m in range(len(r))],
    ),
    "central": (lambda t: t.central(), lambda r: [r[2 * m][m] for m in range(len(r) // 2)]),
}


def is_right(found, terms):
    return has_series(found.expr, terms, found.kind == "exponential", found.stride, found.offset)


def holds(recurrence, terms):
    values = (
        recurrence.subs(n, m).replace(a, lambda index: terms[index]) for m in range(len(terms) - 6)
    )
    return recurrence.has(a) and all(sp.expand(value) == 0 for value in values)


@pytest.mark.parametrize("line", LINES)
@pytest.mark.parametrize(
    "triangle",
    [
        catalog.pascal(),
        catalog.catalan(),
        GeneratedTriangle.from_ogf(1 / (1 - x * z - y * z), z, y),
    ],
    ids=["pascal", "catalan", "symbolic"],
)
def test_each_line(triangle, line):
    ask, expect = LINES[line]
    sequence, terms = ask(triangle), [sp.expand(term) for term in expect(triangle.rows(22))]
    assert isinstance(sequence, sp.SeqFormula)
    assert sequence[: len(terms)] == terms
    assert sequence[sp.S(3)] == sequence[n].subs(n, 3).doit().expand() == terms[3]
    assert pickle.loads(pickle.dumps(sequence)) == sequence.func(*sequence.args) == sequence
    assert sequence.subs(x, 2).hankel_determinant(1, shift=1) == (
        terms[1] * terms[3] - terms[2] ** 2
    ).subs(x, 2)
    found = sequence.generating_function(z)
    assert found.proved
    assert is_right(found, terms[:12])
    assert holds(sequence.recurrence(a, n), terms)
    formula = sequence.explicit_formula(n)
    assert [sp.expand(formula.subs(n, m).doit()) for m in range(7)] == terms[:7]
    assert has_series(sequence.continued_fraction(z, 1), terms[:2])


@given(ordinary_families)
def test_row_sums_of_a_family(entry):
    found = GeneratedTriangle(entry, (i, j)).row_sums().generating_function(z)
    assert is_right(found, [sum(row) for row in plain_rows(entry, 9)])


@pytest.mark.parametrize(
    "name", ["arregui", "tangent", "secant", "motzkin_endings", "narayana", "eulerian", "lah"]
)
def test_row_sums_of_the_catalog_are_proved(name):
    triangle = getattr(catalog, name)()
    assert is_right(
        triangle.row_sums().generating_function(z), [sum(row) for row in triangle.rows(12)]
    )


def test_a_removable_singularity():
    eulerian = GeneratedTriangle.from_egf((1 - y) / (exp(z * (y - 1)) - y), z, y)
    assert eulerian.row_sums().egf(z) == 1 / (1 - z)
    assert catalog.stirling_second().row_sums().egf(z) == exp(exp(z) - 1)


def test_a_symbolic_column():
    for triangle, exponential in (catalog.motzkin(), False), (catalog.lah(), True):
        column = triangle.column(k)
        series = column.egf(z) if exponential else column.ogf(z)
        assert has_series(series.subs(k, 5), triangle.column(5, 12), exponential)
        assert (
            column.subs(k, 2)[:5]
            == [term.subs(k, 2) for term in column[:5]]
            == triangle.column(2, 5)
        )
        assert [
            column.explicit_formula(n).subs({n: m, k: 2}).doit() for m in range(5)
        ] == triangle.column(2, 5)
    for triangle in catalog.catalan(), catalog.lah():
        assert holds(triangle.column(k).recurrence(a, n).subs(k, 3), triangle.column(3, 16))
    with pytest.raises(TypeError, match="a number for the column"):
        catalog.pascal().column(k, 3)


def test_guesses_only_when_asked():
    central = GeneratedTriangle(lambda i, j: int(j - i in (0, 1))).central()
    for name, arguments in ("ogf", [z]), ("recurrence", [a, n]), ("explicit_formula", [n]):
        with pytest.raises(NoClosedFormError, match="the central terms"):
            getattr(central, name)(*arguments)
    assert central.explicit_formula(n, guess=True) == sp.binomial(2 * n, n)
    assert holds(central.recurrence(a, n, guess=True), central[:12])


def test_the_lines_of_a_finite_block_end():
    block = GeneratedTriangle([[1, 1], [1, 1, 1], [0, 1, 1, 1]])
    assert (list(block.central()), list(block.diagonal(1)), block.row_sums()[-1]) == (
        [1, 2],
        [1, 2, 3],
        13,
    )
    with pytest.raises(IndexError):
        block.central(3)
