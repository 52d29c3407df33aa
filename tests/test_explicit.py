"""Explicit formulas, evaluated as a user would, against the rows."""

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from strategies import fewer, nonzero, small
from sympy import Eq, Sum, binomial, exp, factorial, sqrt
from sympy.abc import j, k, n, x, y, z

from sympy_triangles import GeneratedTriangle as G
from sympy_triangles import NoClosedFormError, arregui_polynomial, catalog, guess, tangent_number
from sympy_triangles.algebra.variables import COLUMN, ROW
from sympy_triangles.results.formula_checks import best

F = sp.Function("T")
symbolic = nonzero | st.just(x)


def bidiagonal(stay, move):
    return G.from_recurrence(Eq(F(n, k), stay * F(n - 1, k) + move * F(n - 1, k - 1)))


def sums(formula):
    return sum(len(node.limits) for node in formula.atoms(Sum))


def check(triangle, **options):
    formula = triangle.explicit_formula(n, k, **options)
    assert formula.free_symbols <= {n, k, x}
    assert not formula.has(sp.gamma, sp.Dummy, G)
    places = [(a, b) for a in range(4) for b in range(a + 1)] + [(11, 0), (11, 4), (11, 11)]
    for row, column in places:
        value = formula.subs({n: row, k: column}).doit()
        assert sp.cancel(sp.expand_func(value) - triangle[row, column]) == 0
    return formula


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("pascal", 0),
        ("catalan", 0),
        ("lah", 0),
        ("hermite", 0),
        ("motzkin", 1),
        ("stirling_second", 1),
        ("eulerian", 1),
        ("stirling_first", 2),
    ],
)
def test_the_classics(name, count):
    assert sums(check(getattr(catalog, name)())) == count


def test_as_in_a_paper():
    assert catalog.pascal().explicit_formula(n, k) == binomial(n, k)
    assert catalog.catalan().explicit_formula(n, k) == (k + 1) * binomial(2 * n - k, n) / (n + 1)
    assert catalog.catalan().explicit_formula(j, x).free_symbols == {j, x}


@fewer
@given(small, symbolic, st.integers(-2, 2), st.integers(-2, 2), st.booleans(), st.booleans())
def test_riordan_arrays_and_their_inverses(a, b, p, q, exponential, invert):
    triangle = G.from_riordan((1 - a * z) ** p, z * (1 + b * z) ** q, z, exponential)
    check(triangle.inverse() if invert else triangle)


@fewer
@given(symbolic, small, nonzero, small, st.booleans())
def test_linear_bidiagonal_rules(c, a, b, other, is_eulerian):
    check(
        bidiagonal(b * k + c, other * (n - k) + 1)
        if is_eulerian
        else bidiagonal(a * n + b * k + c, other * k + 1)
    )


@fewer
@given(
    st.dictionaries(
        st.sampled_from([z, y * z, y * z**2, z**2, y**2 * z**2]), symbolic, min_size=1, max_size=3
    ),
    small,
)
def test_rational_series(terms, top):
    check(
        G.from_ogf(
            (1 + top * y * z) / (1 - sum(c * monomial for monomial, c in terms.items())), z, y
        )
    )


@fewer
@given(small, small, nonzero, nonzero)
def test_meixner_moments(alpha, p, gap, first):
    column = G.from_jacobi_weights(
        alpha + (2 * p + gap) * k, k * (p * (p + gap) * (k - 1) + first), k
    ).first_column()
    formula = column.explicit_formula(n)
    assert [formula.subs(n, m).doit() for m in (0, 1, 2, 9)] == [column[m] for m in (0, 1, 2, 9)]


def test_no_factor_that_is_always_one():
    formula = catalog.pascal().antidiagonal_sums().explicit_formula(n)
    assert all(top != bottom for top, bottom in (node.args for node in formula.atoms(binomial)))
    assert [formula.subs(n, m).doit() for m in range(7)] == [1, 1, 2, 3, 5, 8, 13]


def test_a_hypergeometric_term_has_no_sum():
    for triangle in (
        G.from_delta(k % 2, 1 - k % 2, k),
        G.from_ogf(1 / sqrt((1 - z - y * z) ** 2 - 4 * y * z**2), z, y),
        bidiagonal(1, n + k - 1),
    ):
        assert sums(check(triangle)) == 0


def test_a_binomial_with_a_negative_top_at_an_edge():
    h = (1 - z) * (1 - sqrt((1 - 5 * z) / (1 - z))) / 2
    assert sums(check(G.from_riordan((1 + 2 * z) / (1 - z), h, z))) == 2


def test_a_pole_that_only_later_rows_meet():
    formula = binomial(4 - COLUMN, ROW - COLUMN)
    wanted = {(a, b): binomial(4 - b, a - b) for a in range(10) for b in range(a + 1)}
    assert formula.subs(COLUMN, 5).subs(ROW, 7) is sp.zoo
    assert best([(formula, 0)], wanted) is None


def test_operations_and_formulas():
    check(catalog.stirling_second().reverse())
    check(catalog.eulerian() @ catalog.pascal())
    check(G.from_riordan(exp(z), z * exp(-z), z, True).inverse())
    assert G.from_formula(factorial(n) / k, (n, k), start=1).explicit_formula(n, k) == factorial(
        n + 1
    ) / (k + 1)


def test_what_is_not_proved_needs_a_guess():
    triangle = G(lambda n, i, j: n if i == j else int(j == i + 1) * n)
    with pytest.raises(NoClosedFormError, match="guess=True"):
        triangle.explicit_formula(n, k)
    assert sums(check(triangle, guess=True)) == 0
    changed = G.from_recurrence(Eq(F(n, k), F(n - 1, k) + F(n - 1, k - 1)), {F(30, 3): 0})
    with pytest.raises(NoClosedFormError):
        changed.explicit_formula(n, k, guess=True)


@pytest.mark.parametrize("name", ["tangent", "secant", "arregui", "genocchi"])
def test_first_columns_of_the_paper(name):
    column = getattr(catalog, name)().first_column()
    formula = column.explicit_formula(n)
    assert [sp.simplify(formula.subs(n, m).doit() - column[m]) for m in range(5)] == [0] * 5


@pytest.mark.parametrize(
    "term",
    [
        sp.fibonacci,
        sp.catalan,
        sp.bell,
        sp.subfactorial,
        lambda m: 2**m + m**2,
        lambda m: binomial(3 * m, m) / (2 * m + 1),
    ],
)
def test_the_formula_of_a_guess(term):
    formula = guess([term(sp.S(m)) for m in range(16)], z).explicit_formula(n)
    assert [formula.subs(n, m).doit() for m in (0, 1, 2, 20)] == [
        term(sp.S(m)) for m in (0, 1, 2, 20)
    ]


def test_rewriting_as_a_sum():
    assert catalog.eulerian()[n, k].rewrite(Sum) == catalog.eulerian().explicit_formula(n, k)
    assert catalog.entringer()[n, k].rewrite(Sum) == catalog.entringer()[n, k]
    assert tangent_number(n).rewrite(Sum).subs(n, 4).doit() == 272
    formula = arregui_polynomial(n, x).rewrite(Sum)
    assert [formula.subs(n, m).doit().expand() for m in range(6)] == catalog.arregui(
        x
    ).first_column(6)
