"""Operations on the closed form of a whole triangle, in ``Z`` and ``Y``."""

from __future__ import annotations

import sympy as sp
from sympy import Dummy, Expr

from .comparison import points, unknowns
from .evaluation import is_undefined
from .identities import is_bulky
from .origin import power_near_zero
from .scalars import Scalars
from .series import exact_series
from .tidy import factored, is_small, size, tidy
from .variables import Y, Z

_SMALL, _DIGITS = sp.Rational(3, 1009), 60
"""One value near z = 0 tells most expressions from zero, and saves the algebra."""
_LARGEST_IDENTITY = 20_000
"""In nodes. Clearing the denominators of a larger expression can take minutes."""


def vanishes(expr: Expr) -> bool:
    """True only if ``expr`` is identically zero. Powers of one base are collected first."""
    if expr == 0:
        return True
    point = {Z: _SMALL, **next(points(unknowns(expr)))}
    value = expr.xreplace({name: number.evalf(_DIGITS) for name, number in point.items()}).evalf(
        _DIGITS
    )
    if size(expr) > _LARGEST_IDENTITY or (
        value.is_number and not is_undefined(value) and abs(value) * 10 ** (_DIGITS // 2) > 1
    ):
        return False
    # Each root, exponential and other function becomes a generator of a ring.
    plain = sp.expand(expr, mul=False, multinomial=False, log=False, power_base=False)
    scalars = Scalars()
    return scalars.is_zero(scalars.of(plain))


def neat(expr: Expr) -> Expr:
    """A formula after a substitution, with its radicands cleared and its shape tidied."""

    def cleared(node: Expr) -> Expr:
        return power_near_zero(sp.together(node.base), node.exp)

    def is_nested(node: Expr) -> bool:
        if not node.is_Pow or node.exp.is_Integer or not node.base.is_rational_function(Y, Z):
            return False
        return is_small(node.base) and not node.base.is_polynomial(Y, Z)

    expr = expr.replace(is_nested, cleared)
    expr = expr.replace(
        lambda node: (
            node.is_Pow
            and not node.exp.is_Integer
            and node.base.is_polynomial()
            and is_small(node.base)
        ),
        lambda node: node.base.expand() ** node.exp,
    )
    if expr.is_rational_function(Y, Z) and not is_bulky(expr):
        return factored(expr)
    return tidy(expr)


def mirrored(whole: Expr) -> Expr:
    """The series of the triangle whose rows are reversed."""
    return neat(whole.xreplace({Z: Y * Z, Y: 1 / Y}))


def coefficient(expr: Expr, variable: Expr, power: int) -> Expr:
    """The coefficient of a power of one variable, as a function of the other."""
    field, found = exact_series(expr, variable, power + 1)
    return neat(field.to_sympy(found[power]))


def at_point(whole: Expr, y: Expr) -> Expr:
    """The series at ``Y = y``; where that is a removable singularity, its limit."""
    value = whole.xreplace({Y: y})
    if not is_undefined(value) and not is_undefined(value := neat(value)):
        return value
    step = Dummy(positive=True)
    return coefficient(whole.xreplace({Y: y - step}), step, 0)
