"""The algebra behind the closed forms, against differentiation and SymPy's series."""

import pytest
import sympy as sp
from sympy import Rational, cos, cosh, exp, log, sin, sinh, sqrt, tan
from sympy.abc import x

from sympy_triangles.algebra.calculus import antiderivative
from sympy_triangles.algebra.closed_form import EXPONENTIAL, Form
from sympy_triangles.algebra.reversion import inverses
from sympy_triangles.algebra.transforms import converted
from sympy_triangles.algebra.variables import Z

POINT = {Z: Rational(1, 7), x: Rational(3, 5)}


def is_zero(expr):
    return abs(expr.subs(POINT).evalf(40)) < 1e-30


@pytest.mark.parametrize(
    "integrand",
    [
        *(1 / (1 + Z + Z**2), x / (1 - Z) ** 3, Z**2 * exp(x * Z), Z * sqrt(1 - 2 * Z)),
        *(log(1 + Z) / (1 + Z), 1 / (2 - exp(Z)), exp(Z) / (1 + exp(Z)), Z * exp(Z**2)),
        *(1 / cos(Z), tan(Z) ** 2, 1 / (1 - sin(Z)), 1 / cosh(Z) ** 2, sinh(Z) + 1 / (1 - Z)),
    ],
    ids=str,
)
def test_each_rule_for_antiderivatives(integrand):
    found = antiderivative(integrand)
    assert is_zero(found.diff(Z) - integrand)
    assert is_zero(found.subs(Z, 0))


@pytest.mark.parametrize(
    "function",
    [
        Z / (1 - Z),
        exp(Z) - 1,
        Z * exp(-Z),
        tan(Z),
        2 * log(1 + Z) - Z,
        2 * Z - exp(Z) + 1,
        sinh(Z).rewrite(exp),
        (log(1 + Z) - log(1 - Z)) / 2,
    ],
    ids=str,
)
def test_each_rule_for_inverses(function):
    assert any(is_zero(function.subs(Z, found) - Z) for found in inverses(function))


@pytest.mark.parametrize(
    "ordinary", [1 / (1 - Z - Z**2), Z / (1 - x * Z) ** 3, (1 + Z**3) / (1 + Z**2)], ids=str
)
def test_a_rational_series_as_an_exponential_one(ordinary):
    found = converted(Form(ordinary, ""), EXPONENTIAL).expr
    for n in range(5):
        assert is_zero((found.diff(Z, n) - ordinary.diff(Z, n) / sp.factorial(n)).subs(Z, 0))
