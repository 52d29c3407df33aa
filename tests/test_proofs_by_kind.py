"""The whole triangle's series for each kind of definition, against its own rows."""

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from oracles import has_series, hessenberg, row_polynomials
from strategies import nonzero, small
from sympy import Eq, KroneckerDelta, Piecewise, Sum, binomial, exp, factorial, sqrt
from sympy.abc import i, j, k, n, x, y, z

from sympy_triangles import GeneratedTriangle as G
from sympy_triangles import NoClosedFormError, catalog

F = sp.Function("T")


def solved(right, keys=None):
    return G.from_recurrence(Eq(F(n, k), right, evaluate=False), keys)


def bidiagonal(stay, move, keys=None):
    return solved(stay * F(n - 1, k) + move * F(n - 1, k - 1), keys)


def check(triangle, exponential, **options):
    """The whole series and a column's, on more rows than the library compares."""
    series, rows = triangle.egf if exponential else triangle.ogf, triangle.rows(13)
    assert has_series(series(z, y, **options), row_polynomials(rows), exponential)
    return series


def test_the_examples_of_the_manual():
    delannoy = solved(F(n - 1, k) + F(n - 1, k - 1) + F(n - 2, k - 1))
    assert sp.cancel(delannoy.ogf(z, y) * (1 - z - y * z - y * z**2)) == 1
    assert delannoy.ogf(z, 2) == z**2 * (1 + z) ** 2 / (1 - z) ** 3
    assert G.from_jacobi_weights(0, k, k).inverse().row_polynomial(4, y) == y**4 - 6 * y**2 + 3


offsets = st.sampled_from([(1, 0), (1, 1), (2, 0), (2, 1), (2, 2), (3, 1)])
borders = st.dictionaries(
    st.sampled_from([F(n, 0), F(n, n), F(n, 1), F(0, 0), F(2, 1)]),
    st.sampled_from([0, 2, x]),
    max_size=3,
) | st.sampled_from([{F(n, 0): n + 1}, {F(n, n): 2**n, F(n, 0): F(n - 1, 0) + 1}])


@given(
    st.dictionaries(offsets, nonzero, min_size=1, max_size=3),
    borders,
    st.sampled_from([0, 0, 1, n - k]),
)
def test_constant_coefficients(terms, keys, free):
    check(solved(free + sum(c * F(n - a, k - b) for (a, b), c in terms.items()), keys), False)


@given(
    small,
    nonzero,
    st.sampled_from([F(n - 1, k + 1), F(n, k + 1), F(n - 2, k + 1), F(n - 1, k - 2)]),
    st.sampled_from([{}, {F(n, 0): 1}]),
)
def test_the_kernel_method(level, c, reach, keys):
    check(solved(F(n - 1, k - 1) + level * F(n - 1, k) + c * reach, keys), False)


ORDINARY = {
    "ballot": solved(F(n, k - 1) + F(n - 1, k)),
    "chebyshev": G.from_formula(
        Piecewise((1, Eq(k, 0)), (n / k * binomial(n + k - 1, 2 * k - 1), True)), (n, k)
    ),
    "catalan term": G.from_formula((k + 1) * binomial(2 * n - k, n) / (n + 1), (n, k)),
    "fuss term": G.from_formula(binomial(3 * n, n - k) * (3 * k + 1) / (2 * n + k + 1), (n, k)),
    "one sum": G.from_formula(Sum(binomial(n - k, j) * binomial(k, j) * x**j, (j, 0, n)), (n, k)),
    "delta": G.from_delta(k % 2, 1 - k % 2, k),
    "inverse": catalog.motzkin().inverse(),
    "inverse of a root": G.from_riordan(1 / sqrt(1 - 4 * z), z / (1 - z), z).inverse(),
    "product": catalog.pascal() @ catalog.catalan(),
    "product with powers": G.from_delta(k % 2, 1 - k % 2, k) @ catalog.pascal(),
    "mirror": catalog.motzkin().reverse(),
    "fibonacci": G(hessenberg(sp.fibonacci(i - j + 2)), (i, j)),
    "catalan": G(Piecewise((1, Eq(j, i + 1)), (sp.catalan(i - j), j <= i), (0, True)), (i, j)),
    "top entry": solved(F(n - 1, k - 1) + Sum(F(n - 1, j), (j, k, n)), {F(0, 0): 3}),
}
EXPONENTIAL = {
    "second-order eulerian": bidiagonal(k + 1, 2 * n - 1 - k),
    "ward": bidiagonal(k, n + k - 1),
    "ward, mirrored": bidiagonal(k, n + k - 1).reverse(),
    "a zero border": bidiagonal(k + 1, k, {F(n, 0): 0}),
    "a border of its own": G(
        Piecewise((3, Eq(j, 1)), (1, True)) * KroneckerDelta(i, j) + KroneckerDelta(i + 1, j),
        (i, j),
    ),
    "lambert's array": G(
        Piecewise(
            (1, Eq(j, i + 1)),
            (2 * (j - 1) * factorial(i - 1) / factorial(j - 1), j <= i),
            (0, True),
        ),
        (i, j),
    ),
    "two rows back": solved(F(n - 1, k - 1) + (n - 1) * F(n - 2, k)),
    "laguerre's inverse": catalog.laguerre().inverse(),
    "stirling's inverse": catalog.stirling_second().inverse(),
    "lah by a product": catalog.stirling_first() @ catalog.stirling_second(),
    "lah by a formula": G.from_formula(
        binomial(n, k) * factorial(n + 1) / factorial(k + 1), (n, k)
    ),
    "scaled": G.from_formula(2 ** (n - k) * catalog.stirling_second()[n, k], (n, k)),
    "delta": G.from_delta(Piecewise((1, Eq(k % 2, 0)), (k + 1, True)), 1 - k % 2, k),
    "trees": G.from_riordan(1, z * exp(-z), z, True).inverse(),
}


@pytest.mark.parametrize("name", ORDINARY)
def test_ordinary_series(name):
    series = check(ORDINARY[name], False)
    assert has_series(series(z, 1), ORDINARY[name].column(1, 13))


@pytest.mark.parametrize("name", EXPONENTIAL)
def test_exponential_series(name):
    check(EXPONENTIAL[name], True)


def test_a_far_key_is_never_proved_away():
    for row in 9, 50:
        changed = bidiagonal(k + 1, 1, {F(row, 3): 0})
        with pytest.raises(NoClosedFormError):
            changed.egf(z, y)
    changed = bidiagonal(1, 1, {F(12, 3): 0})
    assert has_series(changed.ogf(z, y), row_polynomials(changed.rows(16)))


def test_every_kind_can_be_guessed():
    narayana = G.from_formula(binomial(n, k) * binomial(n + 1, k) / (k + 1), (n, k))
    check(narayana, False, guess=True)
    nonlinear = solved(
        F(n - 1, k) * F(n - 1, k - 1) / F(n - 2, k - 1) * n / (n - 1), {F(n, 0): 1, F(n, n): 1}
    )
    with pytest.raises(NoClosedFormError):
        nonlinear.ogf(z, y)
    check(nonlinear, False, guess=True)
    check(G.from_jacobi_weights(lambda level: level + 1, lambda level: level), True, guess=True)
