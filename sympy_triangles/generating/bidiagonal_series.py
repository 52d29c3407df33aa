"""Closed forms for bidiagonal rules that are linear in the step and the column.

With ``stay = a*n + b*k + c`` and ``move = A*n + B*k + C``, the whole triangle's exponential
generating function solves ``(1 - (a + A*y)*z)*F_z = (b + B*y)*y*F_y + (c + C*y)*F``. Along the
characteristics, with ``E = (exp(b*s) - 1)/b`` and ``v = 1 - B*y*E``,

    F = exp(c*s)*v**(-C/B),  where z is the integral of exp(-a*s)*v**(A/B) by s.

The cases below are those in which that integral can be solved for s, some by Lambert's W.
"""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp
from sympy import Expr

from ..algebra.calculus import antiderivative
from ..algebra.closed_form import EXPONENTIAL, Form
from ..algebra.identities import is_zero, normal_form
from ..algebra.reversion import lambert_solutions
from ..algebra.tidy import factored, tidy
from ..algebra.variables import Y, Z
from ..engine.parts import WHOLE, Whole
from ..structure.shapes import BidiagonalShape, Shapes
from ..structure.summation import sum_by_ratio

_LAST_INTEGRATED_COLUMN = 6
"""Each column costs an integral of a longer formula than the last."""


def _power(rate: Expr, x: Expr, exponent: Expr) -> Expr:
    """``(1 + rate*x)**(exponent/rate)``, or its limit."""
    if is_zero(rate):
        return sp.exp(exponent * x)
    return (1 + rate * x) ** factored(exponent / rate)


def _growth(rate: Expr, x: Expr, exponent: Expr) -> Expr:
    """``(_power(rate, x, exponent) - 1)/exponent``, or its limit."""
    if not is_zero(exponent):
        return (_power(rate, x, exponent) - 1) / exponent
    return x if is_zero(rate) else sp.log(1 + rate * x) / rate


def _whole(shape: BidiagonalShape) -> Expr | None:
    (a, b, c), (A, B, C) = shape.stay, shape.move
    if b == 0 and B == 0:
        return _power(-a - A * Y, Z, c + C * Y)
    if A == 0:
        return _power(-a, Z, c) * _power(-B, Y * _growth(-a, Z, b), C)
    if is_zero(a + b):
        rate = normal_form(-A - B)
        return _power(b, _growth(rate, Y * Z, -B) / Y, c) * _power(rate, Y * Z, C)
    if b != 0 and is_zero(A * b - a * B + b * B):
        rate, time = normal_form(-A / B - 1), (b + B * Y) * Z
        u = (b * _power(rate, time, -sp.S.One) + B * Y) / (b + B * Y)
        return factored(u) ** normal_form(C / B - c / b) * _power(rate, time, C / B)
    return None


def _by_lambert(shape: BidiagonalShape) -> Iterator[Expr]:
    """In u = exp(b*s) the integrand has exponents at 0, at the root of v and at infinity.

    If they are -1, 1 and -2 in some order, a Moebius map w makes the integral
    ``p*log(w) + q*(w - 1)``. It takes the simple pole to 0, the double one to infinity and 1 to 1.
    """
    (a, b, c), (A, B, C) = shape.stay, shape.move
    if is_zero(b) or is_zero(B):
        return
    u, w, r = sp.Dummy(), sp.Dummy(), B * Y / b
    v, alpha, beta = 1 + r - r * u, normal_form(-a / b), normal_form(A / B)
    vanishing = {alpha - 1: u, beta: v, -alpha - beta - 1: sp.S.One}
    if set(vanishing) != {-1, 1, -2}:
        return
    (by_w,) = sp.solve(vanishing[-1] - w * vanishing[-2], u)
    integrand = sp.cancel((u ** (alpha - 1) * v**beta).subs(u, by_w) * by_w.diff(w) * w / b)
    u_factors = factored(by_w), factored(v.subs(u, by_w))
    for solution in lambert_solutions(integrand.subs(w, 0), integrand.diff(w), Z):
        grown, shrunk = (factored(part.xreplace({w: solution})) for part in u_factors)
        yield grown ** normal_form(c / b) * shrunk ** normal_form(-C / B)


def _with_border(shapes: Shapes, shape: BidiagonalShape) -> Expr | None:
    """Column 0 has a rule of its own, and feeds a triangle of this kind that starts at (1, 1)."""
    (a, b, c), (A, B, C) = shape.stay, shape.move
    if (ratios := shapes.term_ratio) is None or (
        first := sum_by_ratio(ratios, EXPONENTIAL)
    ) is None:
        return None
    inner = _whole(BidiagonalShape((a, b, a + b + c), (A, B, A + B + C)))
    if inner is None or (first != 1 and (a != 0 or A != 0)):
        return None
    # Without the step, the rest is the convolution of column 0 with that triangle.
    end = sp.Dummy(positive=True)
    integral = antiderivative(sp.expand_mul(first.xreplace({Z: end - Z})) * inner)
    return None if integral is None else first + C * Y * integral.xreplace({end: Z})


def _column(shape: BidiagonalShape, column: int) -> Expr | None:
    (a, b, c), (A, B, C) = shape.stay, shape.move
    series = _power(-a, Z, c)
    if A == 0:
        scale = sp.prod(C + B * k for k in range(column)) / sp.factorial(column)
        return scale * series * _growth(-a, Z, b) ** column
    if column > _LAST_INTEGRATED_COLUMN // (
        1 + len(sp.Tuple(*shape.stay, *shape.move).free_symbols)
    ):
        return None
    for k in range(1, column + 1):
        source = A * Z * series.diff(Z) + (B * (k - 1) + C) * series
        integrand = sp.powsimp(sp.expand_mul(source * _power(-a, Z, a - b * k - c)))
        if (integral := antiderivative(integrand)) is None:
            return None
        series = sp.powsimp(sp.expand_mul(integral * _power(-a, Z, b * k + c)))
    return series


def exponential(shapes: Shapes, column: int | Whole) -> Iterator[Form]:
    if shape := shapes.bidiagonal:
        expr = _whole(shape) if column is WHOLE else _column(shape, column)
        yield Form(expr and tidy(expr), "bidiagonal rule, linear in n", EXPONENTIAL)
        for expr in _by_lambert(shape) if column is WHOLE else ():
            yield Form(expr, "bidiagonal rule of Lambert type", EXPONENTIAL)
    elif column is WHOLE and (shape := shapes.bordered_bidiagonal):
        expr = _with_border(shapes, shape)
        yield Form(expr and tidy(expr), "bidiagonal rule with a border", EXPONENTIAL)
