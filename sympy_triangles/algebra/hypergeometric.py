"""Closed forms of power series whose coefficients are hypergeometric, or sums of such."""

from __future__ import annotations

from collections import defaultdict

import sympy as sp
from sympy import Dummy, Expr
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import (
    InverseTrigonometricFunction,
    TrigonometricFunction,
)

from .identities import ascending, is_bulky, normal_form
from .tidy import size
from .variables import K

_MOST_SUMMANDS = 40
"""Each summand is summed on its own, and a longer sum is no closed form that anyone wants."""
_LARGEST_PARAMETER = 12
"""``hyperexpand`` takes one derivative for each unit of a parameter."""
_LONGEST_NAMED = 30
"""Past this many nodes, the bare hypergeometric function reads better."""
_HIGHEST_DEGREE = 8
"""Each degree of a polynomial factor costs a derivative, which doubles the formula."""
_NAMED = (sp.exp, sp.log, TrigonometricFunction, InverseTrigonometricFunction)
_HYPERBOLIC_OR_BESSEL = (HyperbolicFunction, sp.asinh, sp.atanh, sp.besseli, sp.besselj)


def linear_factors(poly: Expr) -> tuple[Expr, list[Expr]] | None:
    """``(c, [a, ...])`` such that ``poly`` is ``c*(K + a)*...``."""
    lead, found = sp.S.One, list[Expr]()
    for factor in sp.Mul.make_args(sp.factor(poly)):
        base, power = factor.as_base_exp()
        if not factor.has(K):
            lead *= factor
        elif power.is_Integer and (line := base.as_poly(K)) is not None and line.degree() == 1:
            lead, found = lead * line.LC() ** power, found + [line.nth(0) / line.LC()] * power
        else:
            return None
    return lead, found


def _is_pole(parameter: Expr) -> bool:
    return bool(parameter.is_Integer and parameter <= 0)


def _named(above: list[Expr], below: list[Expr], argument: Expr) -> Expr | None:
    """The hypergeometric function, in elementary or Bessel functions where it is one."""
    function = sp.hyper(above, below, argument)
    above, below = list(function.ap), list(function.bq)
    ends = [-a for a in above if _is_pole(a)]
    if not below and len(above) < 2:
        return (1 - argument) ** -above[0] if above else sp.exp(argument)
    if ends and min(ends) <= 5 * _LARGEST_PARAMETER:
        return sp.hyperexpand(function)
    if len(above) > len(below) + 1:
        return None  # it diverges
    numbers = [abs(p) for p in above + below if p.is_Rational]
    if len(above + below) == len(numbers) <= 3 and max(numbers) <= _LARGEST_PARAMETER:
        plain = sp.hyperexpand(function).replace(sp.exp_polar, sp.exp)
        named = all(isinstance(f, _NAMED + _HYPERBOLIC_OR_BESSEL) for f in plain.atoms(sp.Function))
        if named and not plain.has(sp.I) and size(plain) <= _LONGEST_NAMED:
            return plain
    return function


def hypergeometric_sum(ratio: Expr, argument: Expr) -> Expr | None:
    """The sum of ``c[k]*argument**k``, where c[0] = 1 and ``ratio`` is ``c[K + 1]/c[K]``."""
    if ratio == 0:
        return sp.S.One
    top, bottom = map(linear_factors, sp.fraction(sp.cancel(ratio)))
    if top is None or bottom is None or any(map(_is_pole, bottom[1])):
        return None
    x, above, below = argument * top[0] / bottom[0], top[1], bottom[1]
    # A factorial that starts late is the tail of a simpler series.
    late = int(min((b - 1 for b in below if b.is_Integer), default=0))
    if 0 < late <= _LARGEST_PARAMETER and all(sp.rf(a - late, late) != 0 for a in above):
        above, below = ([p - late for p in parameters] for parameters in (above, below))
    else:
        late = 0
    if (total := _named([*above, sp.S.One], below, x)) is None:
        return None
    term = sp.S.One
    for k in range(late):
        total -= term
        term *= x * sp.prod(a + k for a in above) / sp.prod(b + k for b in below)
    return total / term


def _sum_of_one(term: Expr, x: Expr) -> Expr | None:
    """The sum of ``term*x**K``, for a hypergeometric term or a power times a Fibonacci number."""
    number = next(
        (f for f in sp.Mul.make_args(term) if isinstance(f, (sp.fibonacci, sp.lucas))), sp.S.One
    )
    rest = term / number
    first = normal_form(rest.xreplace({K: sp.S.Zero}))
    ratio = normal_form(rest.xreplace({K: K + 1}) / rest, (K,))
    if first == 0 or first.has(sp.zoo, sp.nan) or not ratio.is_rational_function(K):
        return None
    if not number.has(K):
        series = hypergeometric_sum(ratio, x)
        return None if series is None else first * number * series
    step = number.args[0].diff(K)
    if ratio.has(K) or not step.is_Integer or len(number.args) > 1:
        return None
    a, b, x = number.xreplace({K: sp.S.Zero}), number.xreplace({K: sp.S.One}), ratio * x
    return (
        first * (a + (b - sp.lucas(step) * a) * x) / (1 - sp.lucas(step) * x + (-1) ** step * x**2)
    )


def sum_of_terms(value: Expr, x: Expr) -> Expr | None:
    """The sum of ``value*x**K``: each power of K is one more ``x*d/dx`` of a known series."""
    top, bottom = sp.fraction(normal_form(value, (K,)))
    if is_bulky(top) or len(terms := sp.Add.make_args(top.expand())) > _MOST_SUMMANDS:
        return None
    polynomials: dict[Expr, Expr] = defaultdict(lambda: sp.S.Zero)
    for term in terms:
        simple = sp.Mul(*(f for f in sp.Mul.make_args(term) if f.is_polynomial(K)))
        polynomials[term / simple / bottom] += simple
    total, t = sp.S.Zero, Dummy(positive=True)
    for base, poly in polynomials.items():
        if (series := _sum_of_one(base, t)) is None or sp.degree(poly, K) > _HIGHEST_DEGREE:
            return None
        for c in ascending(poly, K):
            total, series = total + c * series, t * series.diff(t)
    return total.xreplace({t: x})
