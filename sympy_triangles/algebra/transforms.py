"""From one kind of generating function to another."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp
from sympy import Expr

from .calculus import antiderivative, exponential_polynomial, partial_fractions
from .closed_form import EXPONENTIAL, Form, Kind
from .tidy import BEYOND_THE_ALGEBRA, circular, factored, is_small, masked, tidy
from .variables import Z

_FARTHEST_MOVE = 12
"""Each derivative or integral lengthens a formula, and more of them leave none to read."""


def _to_exponential(rational: Expr) -> Expr | None:
    """The inverse Laplace transform, term by term."""
    plain, meaning = masked(rational)
    if (parts := partial_fractions(sp.cancel(plain.xreplace({Z: 1 / Z}) / Z), Z)) is None:
        return None
    total = sp.S.Zero
    for top, base, power in parts if rational else ():
        middle = sp.factor(-base.nth(base.degree() - 1) / base.degree())
        if base.degree() == 1:
            term = sp.factor(top.as_expr()) * Z ** (power - 1) / sp.factorial(power - 1)
        elif power == 1:
            w, cos, sin = circular(sp.cancel(base.nth(0) - middle**2))
            term = top.nth(1) * cos(w * Z) + sp.factor(top.eval(middle)) * sin(w * Z) / w
        else:
            return None
        total += term * sp.exp(middle * Z)
    return tidy(total.xreplace(meaning))


def _to_ordinary(expr: Expr) -> Expr | None:
    terms = exponential_polynomial(expr, Z) if is_small(expr) else None
    if terms is None:
        return None
    parts = (c * sp.factorial(k) * Z**k / (1 - r * Z) ** (k + 1) for (r, k), c in terms.items())
    return factored(sp.Add(*parts))


def _moved(expr: Expr | None, distance: int) -> Expr | None:
    """Each integral raises the offset by one, and each derivative lowers it."""
    if abs(distance) > _FARTHEST_MOVE:
        return None
    for _ in range(abs(distance)):
        if expr is not None:
            expr = antiderivative(expr) if distance > 0 else tidy(expr.diff(Z))
    return expr


def converted(form: Form, kind: Kind) -> Form | None:
    """The same sequence's generating function of another kind, where there is a rule for that."""
    try:
        return _converted(form, kind)
    except BEYOND_THE_ALGEBRA:
        return None


def _converted(form: Form, kind: Kind) -> Form | None:
    if form.kind == kind or form.expr is None:
        return form if form.kind == kind else None
    expr = None
    if form.kind.exponential and kind.exponential and form.kind.stride == kind.stride:
        expr = _moved(form.expr, kind.offset - form.kind.offset)
    elif form.kind == EXPONENTIAL and not kind.exponential:
        expr = _to_ordinary(form.expr)
    elif not form.kind.exponential and form.expr.is_rational_function(Z):
        expr = _to_exponential(Z**kind.offset * form.expr.xreplace({Z: Z**kind.stride}))
    return None if expr is None else replace(form, expr=expr, kind=kind, equation=None)
