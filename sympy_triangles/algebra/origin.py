"""Roots and Lambert's function of a series' first coefficient, which may hold the other variable.

The branch is the one that is right while that variable is small and positive.
"""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from .variables import Y, Z


def at_origin(expr: Expr) -> Expr:
    return expr.xreplace({Z: sp.S.Zero, Y: sp.S.Zero})


def power_near_zero(base: Expr, exponent: Expr) -> Expr:
    """``base**exponent``, in which the root of ``(1 - y)**2`` is ``1 - y``."""
    if exponent.is_Integer or not base.has(Y, Z):
        return base**exponent
    result = rest = sp.S.One
    for factor in sp.Mul.make_args(sp.factor(base)):
        inner, power = factor.as_base_exp()
        start = at_origin(inner)
        if inner.is_positive:
            result *= inner ** (power * exponent)
        elif inner.has(Y, Z) and start.is_Rational and start != 0:
            result *= (inner / start).expand() ** (power * exponent)
            rest *= start**power
        else:
            rest *= factor
    return result * rest**exponent


def lambert_at(value: Expr, *branch: Expr) -> Expr:
    """``LambertW(value)``. For ``c*exp(c)`` with a variable in c, it is c."""
    value = sp.powsimp(sp.factor_terms(value)) if value.free_symbols else value
    for exponential in value.atoms(sp.exp) if value.free_symbols else ():
        name = sp.Dummy()
        if sp.cancel(value.xreplace({exponential: name}) - exponential.exp * name) == 0:
            return exponential.exp
    return sp.LambertW(value, *branch)
