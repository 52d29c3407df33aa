"""Proved generating functions against plain products, and what must not be proved."""

import pickle

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from oracles import ARREGUI, POINT, has_series, hessenberg, plain_rows, row_polynomials, tridiagonal
from strategies import exponential_families, fewer, motzkin_rules, ordinary_families, wild
from sympy import Eq, KroneckerDelta, Piecewise, binomial, cos, exp, factorial, sin, sqrt, tan
from sympy.abc import i, j, k, n, x, y, z

from sympy_triangles import GeneratedTriangle, NoClosedFormError, catalog
from sympy_triangles.algebra.closed_form import Form
from sympy_triangles.algebra.variables import Z
from sympy_triangles.generating import fraction_series

a = sp.Function("a")


def triangle_of(entry):
    return GeneratedTriangle(entry, (i, j), step=n)


def is_right(found, terms):
    return has_series(found.expr, terms, found.kind == "exponential", found.stride, found.offset)


def is_tidy(expr):
    return not expr.has(sp.I, Piecewise, sp.Integral, sp.Dummy, sp.exp_polar)


def test_the_users_own_matrix():
    triangle, w = triangle_of(ARREGUI), sqrt(1 - x**2)
    assert triangle.egf(z) == (1 - x**2) / (w * cos(z * w) - x * sin(z * w)) ** 2
    assert sp.limit(triangle.egf(z), x, 0) == 1 / cos(z) ** 2
    assert triangle.subs(x, 1).egf(z) == 1 / (1 - z) ** 2
    assert is_tidy(triangle.subs(x, 2).egf(z))


@pytest.mark.parametrize("name", catalog.names())
def test_the_catalog_is_proved(name):
    triangle = getattr(catalog, name)()
    found = triangle.generating_function(z)
    assert found.proved
    assert is_tidy(found.expr)
    assert is_right(found, triangle.first_column(14))
    assert found.terms(5) == triangle.first_column(5)
    cited = name in ("genocchi", "entringer", "secant_tangent", "entringer_interleaved")
    assert ("cited" in found.method) == cited


def check_member(entry, exponential):
    triangle, rows = triangle_of(entry), plain_rows(entry.xreplace(POINT), 10)
    series = triangle.egf if exponential else triangle.ogf
    for column, terms in (0, [row[0] for row in rows]), (y, row_polynomials(rows)):
        found = series(z, column)
        assert is_tidy(found)
        assert has_series(found, terms, exponential)
    assert has_series(series(z, 2), [0, 0] + [row[2] for row in rows[2:]], exponential)


@fewer
@given(ordinary_families)
def test_ordinary_families(entry):
    check_member(entry, exponential=False)


@given(exponential_families)
def test_exponential_families(entry):
    check_member(entry, exponential=True)


@given(motzkin_rules())
def test_motzkin_rules(entry):
    assert has_series(triangle_of(entry).egf(z), [row[0] for row in plain_rows(entry, 10)], True)


@pytest.mark.parametrize(
    ("entry", "exponential"),
    [
        (hessenberg(i - j + 2), False),
        (binomial(4, i - j + 1), False),
        (hessenberg(1 / factorial(i - j + 1)), False),
        (hessenberg(sp.catalan(i - j + 1)), False),
        (hessenberg(sp.Mod(i - j, 2)), False),
        (tridiagonal(5 - i, x, j), False),
        (tridiagonal(x - i, 0, j), True),
        (hessenberg(factorial(i) / factorial(j - 1)), True),
        (binomial(i, j - 1), True),
        (binomial(i - 1, j - 2) * sp.Mod(i - j, 2), True),
        (sp.S(x), True),
    ],
    ids=str,
)
def test_rarer_members(entry, exponential):
    triangle, rows = triangle_of(entry), plain_rows(entry, 10)
    found = (triangle.egf if exponential else triangle.ogf)(z, y)
    assert is_tidy(found)
    assert has_series(found, row_polynomials(rows), exponential)


@given(
    st.sampled_from(
        [
            (tridiagonal(1, 1, 1), "ogf"),
            (hessenberg(1), "ogf"),
            (tridiagonal(1, i, j), "egf"),
            (binomial(i, j - 1), "egf"),
        ]
    ),
    st.sampled_from([30, 40, 70, 1000, 10**9]),
    st.integers(-1, 2),
    st.booleans(),
)
def test_one_far_entry_is_never_proved(member, row, offset, as_branch):
    entry, kind = member
    here = Eq(i, row) & Eq(j, row - offset)
    delta = KroneckerDelta(i, row) * KroneckerDelta(j, row - offset)
    changed = triangle_of(Piecewise((7, here), (entry, True)) if as_branch else entry + delta)
    for name, arguments in ("generating_function", [z]), (kind, [z, y]):
        assert getattr(triangle_of(entry), name)(*arguments)
        with pytest.raises(NoClosedFormError):
            getattr(changed, name)(*arguments)


@given(wild)
def test_whatever_is_proved_is_right(entry):
    triangle = triangle_of(hessenberg(entry))
    try:
        found = triangle.generating_function(z)
    except NoClosedFormError as error:
        assert "continued_fraction" in str(error)
    else:
        assert found.expr is None or is_right(found, triangle.first_column(36))


def test_a_changed_cited_matrix_is_not_proved():
    spelt = GeneratedTriangle(Piecewise((0, i + j + 2 <= n), (1, True)), (i, j), step=n, start=0)
    assert spelt.egf(z) == 1 / cos(z) + tan(z)
    with pytest.raises(NoClosedFormError):
        triangle_of(Piecewise((2, Eq(n, 500)), (1, i + j > n), (0, True))).egf(z)


def test_a_wrong_proposal_is_stopped(monkeypatch):
    wrong_branch = Form((1 + sqrt(1 - 4 * Z)) / (2 * Z), "a mistake")
    monkeypatch.setattr(fraction_series, "ordinary_form", lambda _: wrong_branch)
    assert catalog.catalan().generating_function(z).method == "Riordan array"


def test_a_function_is_only_ever_guessed():
    triangle = GeneratedTriangle(lambda i, j: int(bool(abs(i - j) <= 1)))
    with pytest.raises(NoClosedFormError, match=r"Python function.*guess=True"):
        triangle.ogf(z)
    found = triangle.generating_function(z, guess=True)
    assert not found.proved
    assert "not proved" in str(found)
    assert found.expr == triangle.ogf(z, guess=True) == catalog.motzkin().ogf(z)
    whole = triangle.ogf(z, y, guess=True)
    assert has_series(whole, row_polynomials(triangle.rows(12)))


def test_a_guess_is_checked_past_the_changed_entry():
    changed = triangle_of(tridiagonal(1, 1, 1) + KroneckerDelta(i, 40) * KroneckerDelta(j, 40))
    with pytest.raises(NoClosedFormError):
        changed.generating_function(z, guess=True)


def test_the_error_says_what_was_seen():
    with pytest.raises(NoClosedFormError, match=r"Dyck rule.*continued_fraction"):
        triangle_of(hessenberg(x**j)).generating_function(z, guess=True)
    with pytest.raises(NoClosedFormError, match="egf with stride=2"):
        catalog.tangent().ogf(z)
    with pytest.raises(NoClosedFormError, match=r"Try T\.egf\(z, y\)"):
        catalog.eulerian().ogf(z, y)


def test_strides_offsets_and_conversions():
    assert catalog.tangent().egf(z, stride=2, offset=1) == tan(z)
    assert catalog.pascal().egf(z, stride=2) == sp.cosh(z)
    assert catalog.pascal().egf(z, y) == exp(y * z + z)
    for name, column, stride, offset in [
        ("arregui", 0, 1, 1),
        ("arregui", 2, 1, 0),
        ("secant", 0, 2, 1),
        ("genocchi", 0, 2, 2),
        ("entringer_interleaved", 0, 1, 1),
        ("motzkin", 0, 1, 0),
        ("eulerian", 3, 1, 2),
        ("tangent", 1, 2, 0),
    ]:
        triangle = getattr(catalog, name)()
        found = triangle.egf(z, column, stride, offset)
        assert has_series(found, triangle.column(column, 10), True, stride, offset)


@pytest.mark.parametrize("skipped", [0, 1])
def test_both_contractions_of_an_s_fraction(skipped):
    def weight(level):
        return (level + skipped + 1) * (level + skipped + x)

    level = weight(2 * k) + weight(2 * k - 1)
    triangle = GeneratedTriangle.from_jacobi_weights(
        level, weight(2 * k - 1) * weight(2 * k - 2), k
    )
    found = triangle.generating_function(z)
    assert (found.proved, found.stride) == (True, 2)
    assert is_right(found, triangle.first_column(10))


def test_an_equation_without_a_formula():
    triangle = triangle_of(hessenberg((i - j + 2) ** 2))
    found = triangle.generating_function(z)
    assert (found.expr, found.proved) == (None, True)
    series = sum(term * z**m for m, term in enumerate(triangle.first_column(12)))
    rest = found.equation.lhs.subs(sp.Function("F")(z), series).expand()
    assert sp.rem(rest, z**12) == 0


def check_recurrence(triangle, **options):
    recurrence, terms = triangle.recurrence(a, n, **options), triangle.first_column(32)
    assert recurrence.has(a)
    for m in range(14):
        value = recurrence.subs(n, m).replace(a, lambda index: terms[index])
        assert value.xreplace(POINT).expand() == 0


@given(ordinary_families)
def test_recurrences_hold_from_zero(entry):
    check_recurrence(triangle_of(entry))


def test_more_recurrences():
    for entry in (
        tridiagonal(1, 2 * j - 2, j**2),
        hessenberg(i - j + 2),
        sp.S(x),
        tridiagonal(1, x, j),
    ):
        check_recurrence(triangle_of(entry))
    check_recurrence(GeneratedTriangle(lambda i, j: j if i >= j - 1 else 0), guess=True)
    with pytest.raises(NoClosedFormError, match="recurrence"):
        catalog.tangent().recurrence(a, n)


@pytest.mark.parametrize("name", ["arregui", "tangent", "narayana", "genocchi", "pascal"])
def test_fractions_and_hankel_determinants(name):
    triangle = getattr(catalog, name)()
    terms, fraction = triangle.first_column(9), triangle.continued_fraction(z, 4)
    assert has_series(fraction, terms[: 5 if name in ("tangent", "narayana") else 8])
    hankel = sp.Matrix(4, 4, lambda r, s: terms[r + s]).det(method="berkowitz").expand()
    assert triangle.hankel_determinant(3) == hankel


def test_a_fraction_is_an_ordinary_expression_that_typesets_in_order():
    fraction = catalog.motzkin().continued_fraction(z, 2)
    plain = 1 / (1 - z - z**2 / (1 - z))
    assert (fraction, plain, hash(fraction)) == (plain, fraction, hash(plain))
    assert pickle.loads(pickle.dumps(fraction)) == fraction.func(*fraction.args) == plain
    assert sp.cancel(fraction) == sp.cancel(plain)
    assert sp.latex(fraction) == r"\cfrac{1}{1 - z - \cfrac{z^{2}}{1 - z}}"
    deep = GeneratedTriangle.from_dyck_weights(x**k, k).continued_fraction(z, 50)
    assert r"\ddots" in deep._repr_latex_()
    assert str(deep).count("z") == sp.latex(deep).count("z") == 50


@pytest.mark.parametrize(
    ("b", "lam"),
    [
        (1, 1 / x),
        (1 / (1 + sqrt(2)), 2),
        (sp.log(x + 1), sp.log((x + 1) ** 2)),
        (Piecewise((2, k < 9), (1, True)), 3),
    ],
    ids=str,
)
def test_awkward_weights(b, lam):
    triangle = GeneratedTriangle.from_jacobi_weights(b, lam, k)
    assert has_series(triangle.ogf(z, y), row_polynomials(triangle.rows(11 if b == 1 else 6)))


def test_a_riordan_array_with_a_surd():
    entry = hessenberg((-1) ** (i - j) / sqrt(2) + 2 * KroneckerDelta(i, j))
    check_member(entry - 4**i * KroneckerDelta(j, 1), exponential=False)


@pytest.mark.parametrize(
    "entry",
    [tridiagonal(2 - i, 1, 3), tridiagonal(2 - i, x, -1), tridiagonal(2 - i, 2, 0)],
    ids=str,
)
def test_a_rational_series_gives_its_exponential_one(entry):
    terms = [row[1] if row[1:] else 0 for row in plain_rows(entry, 10)]
    assert has_series(triangle_of(entry).egf(z, 1), terms, True)
