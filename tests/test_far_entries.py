"""Each route to a far entry or row, against the plain rows. The jumps start early here."""

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from oracles import hessenberg, plain_rows, tridiagonal
from strategies import families, nonzero, periodic_fractions, small
from sympy import KroneckerDelta, Rational, exp
from sympy.abc import i, j, k, n, x, z
from sympy.functions.combinatorial.numbers import stirling

from sympy_triangles import GeneratedTriangle, LimitError, catalog, tangent_number
from sympy_triangles.algebra.flint_series import quick_series
from sympy_triangles.algebra.series import Exact, coefficients
from sympy_triangles.engine import jumps, moments, power_sums, products
from sympy_triangles.support.extras import optional

halves = st.integers(-4, 6).map(lambda top: Rational(top, 2))


@pytest.fixture(autouse=True)
def _early_jumps(monkeypatch):
    monkeypatch.setattr(jumps, "JUMP", 3)
    monkeypatch.setattr(moments, "_BLOCK", 2)


def triangle_of(entry):
    return GeneratedTriangle(entry, (i, j), step=n)


def check(entry, last=13):
    rows = [[sp.cancel(value) for value in row] for row in plain_rows(entry, last + 1)]
    assert [sp.cancel(value) for value in triangle_of(entry).row(last)] == rows[last]
    assert [sp.cancel(triangle_of(entry)[last, m]) for m in (0, 5, last)] == [
        rows[last][m] for m in (0, 5, last)
    ]


@given(families)
def test_every_family(entry):
    check(entry.subs(x, Rational(2, 3)))


@given(halves, halves, halves, halves, st.sampled_from(["stirling", "euler", "product", "mirror"]))
def test_bidiagonal_rules(a, b, c, d, kind):
    stay, move = {
        "stirling": (a * i + b, c * i + d),
        "euler": (a * i + b, c * (n - i) + d),
        "product": (a * n + b, c * n + d),
        "mirror": (a * (n - i) + b, c * (n - i) + d),
    }[kind]
    check(stay * KroneckerDelta(i, j) + move * KroneckerDelta(i + 1, j))


@given(halves, halves, halves, nonzero, st.booleans())
def test_meixner_moments(alpha, p, q, first, is_dyck):
    entry = (
        hessenberg(j * (p * j + first))
        if is_dyck
        else tridiagonal(1, alpha + (p + q) * (i - 1), j * (p * q * (j - 1) + first))
    )
    assert triangle_of(entry)[15, 0] == plain_rows(entry, 16)[15][0]


@given(periodic_fractions())
def test_algebraic_terms(entry):
    entry = entry.subs(x, 3)
    assert sp.expand(triangle_of(entry)[23, 0] - plain_rows(entry, 24)[23][0]) == 0


def test_rows_with_a_symbol():
    check(tridiagonal(x, 3, 1 / x))
    check((2 * i - 1) * KroneckerDelta(i, j) + (x + i) * KroneckerDelta(i + 1, j))


@pytest.mark.parametrize("exponential", [False, True])
@pytest.mark.parametrize(
    ("d", "h"),
    [
        (sp.sec(z), sp.tan(z)),
        (1, exp(z) - 1),
        (1 / (1 - x * z), 2 * z / (1 - z) ** 2),
        (exp(z), z * exp(-z)),
        (1 + z, z**2 / (1 - z)),
        (1, z + sp.sin(z)),
    ],
)
def test_riordan_pairs(d, h, exponential):
    def make():
        return GeneratedTriangle.from_riordan(d, h, z, exponential)

    last = 12 if sp.S(d).has(x) else 34
    rows = make().rows(last + 1)
    assert (make().row(last), make()[last, 2], make().reverse()[last, 1]) == (
        rows[last],
        rows[last][2],
        rows[last][-2],
    )


@pytest.mark.skipif(not optional("flint"), reason="needs python-flint")
@pytest.mark.parametrize(
    "expr",
    [
        sp.sec(z) + sp.sin(z) / z,
        (1 - sp.sqrt(1 - 4 * z)) / z,
        sp.LambertW(z) * sp.log(1 + z),
        sp.asin(z) + sp.atanh(z**2),
        exp(sp.tanh(z)) * (4 + z) ** Rational(-3, 2),
    ],
    ids=str,
)
def test_flints_series_against_ours(expr):
    found = quick_series(expr, z, 20)
    assert [str(found[m]) for m in range(20)] == list(
        map(str, coefficients(expr, z, 20, Exact(sp.QQ)))
    )


@given(st.lists(st.tuples(st.integers(-40, 40), small), min_size=12), st.integers(0, 9))
def test_folding(weights, power):
    assert int(power_sums.power_sum([(base, int(w)) for base, w in weights], power)) == sum(
        w * base**power for base, w in weights
    )


def test_one_far_request_jumps_and_many_step(monkeypatch):
    monkeypatch.setattr(jumps, "JUMP", 20)
    steps, step = [], products.Products.step
    monkeypatch.setattr(
        products.Products, "step", lambda s, row, m: steps.append(m) or step(s, row, m)
    )
    triangle = catalog.stirling_second()
    assert triangle[90, 40] == stirling(90, 40)
    assert steps == []
    assert [triangle[m, 7] for m in range(91, 130)] == [stirling(m, 7) for m in range(91, 130)]
    assert steps == list(range(1, 130))
    assert tangent_number(200) == abs(sp.bernoulli(400)) * 4**200 * (4**200 - 1) / 400


def test_a_changed_entry_stops_the_jump():
    changed = triangle_of(tridiagonal(1, 1, 1) + KroneckerDelta(i, 9) * KroneckerDelta(j, 9))
    assert (
        changed.row(20)
        == plain_rows(tridiagonal(1, 1, 1) + KroneckerDelta(i, 9) * KroneckerDelta(j, 9), 21)[20]
    )


def test_an_answer_that_cannot_fit_is_refused():
    two_symbols = GeneratedTriangle.from_jacobi_weights(x + k, z * k, k)
    for request in (
        lambda: catalog.tangent().row(100_000),
        lambda: catalog.pascal().rows(100_000),
        lambda: catalog.pascal().matrix(100_000),
        lambda: two_symbols[50_000, 0],
    ):
        with pytest.raises(LimitError, match=r"estimated size.*max_megabytes"):
            request()


def test_a_small_answer_is_not_refused():
    late = GeneratedTriangle.from_formula(sp.Piecewise((x * 10**300, n > 14), (0, True)), (n, k))
    assert late[90_000, 3] == 10**300 * x
    assert GeneratedTriangle.from_formula(x / k, (n, k))[200, 4] == x / 4
