"""Sums over all integers of a periodic list over a power, from P_n at cosines.

For s >= 2 and 0 < a < 1, the sum of ``1/(k + a)**s`` is

    pi**s * P_(s-2)(cos(pi*a)) / ((s - 1)! * sin(pi*a)**s).
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import sympy as sp
from sympy import Expr, pi

from ..support.arguments import as_integer, as_terms, within_limit
from ..support.errors import NoClosedFormError
from ..support.public import public
from ..support.text import brief
from .cyclotomic import Element, as_expression, over_one_less_root
from .polynomial import arregui_polynomial
from .values import zeta_exact

_X = sp.Symbol("x")


def two_sided(s: int, a: Expr) -> Expr:
    """The sum of ``1/(k + a)**s`` over all integers k; for s = 1 its principal value."""
    if s == 1:
        return pi * sp.cot(pi * a)
    return (
        pi**s
        * arregui_polynomial(s - 2, sp.cos(pi * a))
        / (sp.factorial(s - 1) * sp.sin(pi * a) ** s)
    )


def _numerator(s: int) -> list[int]:
    """The polynomial N in w = exp(2*pi*I*a), from the constant term up.

    The two-sided sum is ``(-2*pi*I)**s/(s - 1)! * N/(1 - w)**s``.
    """
    if s == 1:
        return [1, 1]  # over 2
    # cos(pi*a)**2 is (1 + w)**2/(4*w), and P_n holds only powers of the parity of n.
    n, result = s - 2, [0]
    coefficients = [int(c) for c in sp.Poly(arregui_polynomial(n, _X), _X).all_coeffs()]
    for drop, c in enumerate(coefficients):
        if drop:
            result = [a + b for a, b in zip([0, *result], [*result, 0], strict=True)]
        result[drop // 2] += c * 2**drop
    return [0, *(c >> n for c in result)]


def _at_first_root(numerator: list[int], s: int, q: int) -> Element:
    """q**s times ``numerator/(1 - w)**s``, at w = exp(2*pi*I/q)."""
    element = [sum(numerator[power::q]) for power in range(q)]
    for _ in range(s):
        element = over_one_less_root(element)
    return element


def _off_the_multiples(s: int, weights: Sequence[int], divisor: int) -> Expr:
    """The two-sided sum over the integers that q does not divide, for whole weights."""
    q, numerator = len(weights), _numerator(s)
    total, known = [0] * q, {}
    for r in range(1, q):
        if weights[r]:
            # The value at w**r is a conjugate of that at the first root of the same order.
            order = q // math.gcd(r, q)
            if order not in known:
                known[order] = [c * (q // order) ** s for c in _at_first_root(numerator, s, order)]
            for power, c in enumerate(known[order]):
                total[power * r % q] += weights[r] * c
    divisor *= math.factorial(s - 1) * q ** (2 * s) * (2 if s == 1 else 1)
    sign = (-1) ** (s // 2)
    return as_expression([sign * 2**s * c for c in total], divisor, s % 2 == 1) * pi**s


def with_parity(s: int, values: Sequence[Expr]) -> Expr:
    """The sum of ``values[m % q]/m**s`` over m >= 1, for a list of the same parity as s."""
    q = len(values)
    parts: dict[Expr, list[Expr]] = defaultdict(lambda: [sp.S.Zero] * q)
    # The sum is linear, so each surd or symbol in the values has a rational list of its own.
    for r, value in enumerate(values):
        for term in sp.Add.make_args(value):
            number, unit = term.as_coeff_Mul(rational=True)
            parts[unit][r] += number
    total = sp.S.Zero
    for unit, numbers in parts.items():
        # The list may have its parity only as a whole, and then the other halves cancel.
        halves = [(numbers[r] + (-1) ** s * numbers[-r]) / 2 for r in range(q)]
        scale = math.lcm(*(half.q for half in halves))
        value = _off_the_multiples(s, [int(half * scale) for half in halves], 2 * scale)
        total += unit * (value + (halves[0] * zeta_exact(s) / q**s if halves[0] else 0))
    return total


def is_nothing(value: Expr) -> bool:
    """True only if the value is exactly zero."""
    if value.is_Rational or (value := value.expand()).is_Rational:
        return bool(value == 0)
    if not value.is_number:
        return bool(sp.cancel(value) == 0)
    if abs(value.evalf(30, chop=True)) > 0:
        return False
    return bool(
        sp.simplify(value.expand(complex=True)) == 0 or sp.minimal_polynomial(value, _X) == _X
    )


def as_period(s: Any, chi: Any) -> tuple[int, list[Expr]]:
    """The arguments of ``dirichlet_exact``, if the series converges."""
    s = within_limit(as_integer(s, "s", 1), "max_exponent", "s")
    values = [value.expand() for value in as_terms(chi, "chi", "max_period")]
    if not values:
        raise ValueError("chi is empty; give its values at 0, 1, ..., q - 1")
    if s == 1 and not is_nothing(sp.Add(*values)):
        raise ValueError(
            "the series diverges at s = 1, because the values of chi do not add up to 0"
        )
    return s, values


@public
def dirichlet_exact(s: int, chi: Any) -> Expr:
    """The sum of ``chi[m % q]/m**s`` over m >= 1, for a list of q values with the parity of s.

    >>> from sympy_triangles import dirichlet_exact
    >>> dirichlet_exact(2, [0, 1, -1, -1, 1]), dirichlet_exact(1, [0, 1, -1])
    (4*sqrt(5)*pi**2/125, sqrt(3)*pi/9)
    """
    s, values = as_period(s, chi)
    for r, value in enumerate(values):
        if not is_nothing(values[-r] - (-1) ** s * value):
            raise NoClosedFormError(
                f"for {'odd' if s % 2 else 'even'} s the list needs the parity "
                f"chi(-m) = {'-' if s % 2 else ''}chi(m), but chi({r}) is {brief(value)} and "
                f"chi({-r}) is "
                f"{brief(values[-r])}. The rest of the sum is like zeta(3) or Catalan's constant, "
                "which are not known to be algebraic multiples of a power of pi"
            )
    return with_parity(s, values)
