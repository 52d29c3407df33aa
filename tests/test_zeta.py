"""The numbers, P_n(x) and zeta, against SymPy's and mpmath's own."""

import mpmath
import pytest
import sympy as sp
from sympy import Rational, factorial, limit, pi
from sympy.abc import x

import sympy_triangles as st
from sympy_triangles import arregui_polynomial as P
from sympy_triangles import check_beta, check_zeta, zeta_exact
from sympy_triangles.zeta.values import METHODS

n = sp.Symbol("n", integer=True, nonnegative=True)


def test_the_numbers():
    for m in range(40):
        assert st.bernoulli_number(m) == Rational(*map(int, mpmath.bernfrac(m)))
        assert st.euler_number(m) == sp.euler(m)
        assert st.zigzag_number(m) == st.entringer_number(m, m) == sp.andre(m)
        assert st.secant_number(m) == sp.andre(2 * m)
        assert st.tangent_number(m + 1) == sp.andre(2 * m + 1)
    assert [st.entringer_number(3, k) for k in range(5)] == [0, 1, 2, 2, 0]
    assert st.bernoulli_number(2 * n).subs(n, 6) == Rational(-691, 2730)


def test_the_polynomials_are_derivatives_of_their_generating_function():
    polynomial = sp.S.One
    for m in range(30):
        assert P(m, x) == polynomial
        polynomial = ((1 - x**2) * polynomial.diff(x) + (m + 2) * x * polynomial).expand()


@pytest.mark.parametrize("m", range(6))
def test_a_symbolic_degree(m):
    at_zero = limit(P(n, x), x, 0)
    assert not at_zero.has(x)
    assert at_zero.subs(n, m) == (0 if m % 2 else sp.andre(m + 1))
    assert P(n, 1) == limit(P(n, x), x, 1) == factorial(n + 1)
    assert P(n, -1).subs(n, m) == P(m, -1)
    assert P(n, x).diff(x, 2).subs(n, m) == P(m, x).diff(x, 2).expand()
    assert P(n, x).diff(x).subs(x, 1).subs(n, m).doit() == P(m, x).diff(x).subs(x, 1)
    assert limit(P(2 * n + 1, x) / x, x, 0).subs(n, m) == limit(P(2 * m + 1, x) / x, x, 0)
    assert abs(P(n, x).evalf(30, subs={n: m, x: pi}) - P(m, pi).evalf(30)) < 1e-20
    assert sp.series(P(n, x), x, 0, 3).removeO().subs(n, m).doit() == sp.rem(P(m, x), x**3, x)


@pytest.mark.parametrize("variable", [x, n])
def test_a_limit_that_depends_on_the_degree_is_left_open(variable):
    assert isinstance(limit(P(n, x), variable, sp.oo), sp.Limit)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_gives_zeta(method):
    assert [zeta_exact(s, method) for s in range(2, 22, 2)] == [sp.zeta(s) for s in range(2, 22, 2)]


@pytest.mark.parametrize("method", METHODS[:6])
def test_a_symbolic_argument(method):
    m = sp.Symbol("m")
    formula = zeta_exact(2 * m, method)
    assert [formula.subs(m, k) for k in (1, 2, 15)] == [sp.zeta(s) for s in (2, 4, 30)]


@pytest.mark.parametrize("method", METHODS[:6])
@pytest.mark.parametrize("s", [3, 0, -2, Rational(8, 3)])
def test_a_formula_refuses_a_value_where_it_does_not_hold(method, s):
    m = sp.Symbol("m")
    with pytest.raises((ValueError, IndexError)):
        zeta_exact(m, method).subs(m, s)


def test_thousands_of_digits():
    assert all([check_zeta(2, 5000), check_zeta(300, 2500), check_beta(1, 2500)])
    assert check_zeta(2, 5000, value=pi**2 / 6 + Rational(1, 10**4900)).digits == 4899


def test_beta():
    assert st.beta_exact(3) == st.beta_exact(2 * n + 1).subs(n, 1) == pi**3 / 32
    assert all(check_beta(s, 60) for s in (1, 3, 5, 51, 401))
    assert not check_beta(401, value=1 - Rational(1, 3**401))


@pytest.mark.parametrize("s", [2, 50, 334, 400])
def test_the_check_passes_and_fails(s):
    check = check_zeta(s)
    assert check.ok
    assert (check.digits, check.exact) == (100, sp.zeta(s))
    assert abs((check.reference - 1) / (sp.zeta(s).evalf(400) - 1) - 1) < 1e-100
    rest = sp.zeta(s) - 1
    wrong = check_zeta(s, value=1 + rest * (1 + Rational(3, 10**90)))
    assert (bool(wrong), wrong.ok, wrong.digits) == (False, False, 89)
    assert "FAILED" in str(wrong)


@pytest.mark.parametrize("value", [1, 1 + Rational(1, 2**400), 1.0, sp.zeta(400) + sp.I, 0])
def test_a_value_that_only_looks_right(value):
    assert not check_zeta(400, value=value)


def test_a_huge_check_prints_briefly():
    check = check_zeta(1800)
    assert check.ok
    assert len(str(check)) < 300
    assert len(check._repr_latex_()) < 600


def test_the_floor_of_the_polynomial():
    expected = [0 if m % 2 else sp.andre(m + 1) for m in range(2, 30)]
    assert [st.tangent_by_floor(m) for m in range(2, 30)] == expected
