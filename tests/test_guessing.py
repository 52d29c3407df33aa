"""From numbers back to a matrix or a formula."""

import random

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from oracles import has_series, plain_rows, tridiagonal
from strategies import nonzero_weight, weight
from sympy import Rational, binomial, factorial, sqrt
from sympy.abc import j, x, z

from sympy_triangles import (
    GeneratedTriangle,
    NoClosedFormError,
    catalog,
    guess,
    jacobi_weights,
    production_matrix,
)

SEQUENCES = {
    "fibonacci": (sp.fibonacci, 8),
    "cubes": (lambda n: n**3, 14),
    "catalan": (sp.catalan, 6),
    "bell": (sp.bell, 9),
    "zigzag": (sp.andre, 12),
    "tangent": (lambda n: sp.andre(2 * n + 1), 7),
    "aerated tangent": (lambda n: sp.andre(n) * (n % 2), 12),
    "genocchi": (lambda n: abs(sp.genocchi(2 * n + 2)), 10),
    "derangements": (sp.subfactorial, 10),
    "ternary": (lambda n: binomial(3 * n, n) / (2 * n + 1), 14),
    "harmonic": (sp.harmonic, 16),
    "reciprocals": (lambda n: 1 / factorial(n), 12),
    "squares of binomials": (lambda n: binomial(2 * n, n) ** 2, 14),
    "surds": (lambda n: ((1 + sqrt(2)) ** n).expand(), 10),
    "legendre": (lambda n: sp.legendre(n, x), 12),
    "laguerre": (lambda n: sp.laguerre(n, x), 14),
    "touchard": (lambda n: sp.bell(n, x), 9),
    "arregui": (lambda n: catalog.arregui()[n, 0], 10),
}


@pytest.mark.parametrize("name", SEQUENCES)
def test_a_guess_predicts_more_terms(name):
    formula, count = SEQUENCES[name]
    terms = [sp.expand(formula(sp.S(n))) for n in range(count + 4)]
    found = guess(terms[:count], z)
    assert not found.proved
    assert found.terms(count + 4) == terms
    assert has_series(found.expr, terms, found.kind == "exponential", found.stride, found.offset)


def test_an_equation_without_a_formula():
    apery = [
        sum((binomial(n, k) * binomial(n + k, k)) ** 2 for k in range(n + 1)) for n in range(34)
    ]
    found = guess(apery[:30], z)
    assert found.expr is None
    assert sp.ode_order(found.equation, sp.Function("F")(z)) == 3
    assert found.terms(34) == apery


def test_a_pattern_without_a_formula():
    found = guess([1, 2, 10, 74, 706, 8162, 110410], z)
    assert (found.expr, found.method) == (None, "S-fraction with a_k = k + 2")
    assert found.terms(8)[-1] == 1708394


@pytest.mark.parametrize("count", [1, 4, 5, 6, 8, 11, 16, 25, 60])
def test_primes_and_random_terms_have_no_formula(count):
    chance = random.Random(count)
    for terms in map(sp.prime, range(1, count + 1)), (chance.randint(1, 50) for _ in range(count)):
        with pytest.raises(NoClosedFormError):
            guess(list(terms), z)


def test_every_given_term_is_checked():
    with pytest.raises(NoClosedFormError):
        guess([sp.catalan(n) + (n == 90) for n in range(100)], z)


def test_a_closed_form_does_not_skip_an_exception():
    terms = [2**n + (n == 15) for n in range(60)]
    found = guess(terms, z)
    assert found.terms(60) == terms
    assert has_series(found.expr, terms, found.kind == "exponential")
    excused = [sp.catalan(n) + (n == 35) for n in range(60)]
    assert guess(excused, z).terms(60) == excused


def test_rounded_floats_give_only_the_digits_that_they_determine():
    moments = [Rational(1, m + 1) for m in range(30)]
    _, lam = jacobi_weights(list(map(float, moments[:7])))
    assert all(found.is_Float for found in lam)
    assert all(abs(a - b) < 1e-9 for a, b in zip(lam, jacobi_weights(moments[:7])[1], strict=True))
    with pytest.raises(ValueError, match="rounding"):
        jacobi_weights(list(map(float, moments)))


@given(st.lists(weight, min_size=9, max_size=9), st.lists(nonzero_weight, min_size=3, max_size=3))
def test_production_matrix_undoes_a_triangle(below, above):
    matrix = sp.Matrix(
        3, 4, lambda r, s: below[3 * r + s] if s <= r else above[r] * int(s == r + 1)
    )
    triangle = GeneratedTriangle(matrix)
    assert production_matrix(triangle.rows(4)) == production_matrix(triangle.as_matrix(4)) == matrix


def test_production_matrix_with_zeros_on_the_diagonal():
    rows = [[1], [1, 0], [1, 0, 1], [2, 3, 1, 0]]
    assert GeneratedTriangle(production_matrix(rows)).rows(4) == rows


@given(weight, weight, nonzero_weight)
def test_jacobi_weights_undo_a_fraction(first, slope, lam):
    terms = [row[0] for row in plain_rows(tridiagonal(1, first + slope * j, lam * j), 8)]
    expected = [first + slope * k for k in range(1, 5)], [lam * k for k in range(1, 4)]
    for found, wanted in zip(jacobi_weights(terms), expected, strict=True):
        assert [sp.simplify(a - b) for a, b in zip(found, wanted, strict=True)] == [0] * len(found)


def test_a_fraction_that_ends():
    assert jacobi_weights([3, 6, 12, 24, 48]) == ([2], [0])
    assert jacobi_weights([1, 0.5]) == ([Rational(1, 2)], [])
    assert jacobi_weights([1]) == ([], [])
