"""Exact arithmetic on sums of roots of unity, and their shortest real forms."""

from __future__ import annotations

from functools import lru_cache

import sympy as sp
from sympy import Expr, Rational

from ..algebra.lifting import rational

Element = list[int]
"""The coefficients of 1, w, ..., w**(q - 1), where w is exp(2*pi*I/q)."""


@lru_cache(maxsize=64)  # the divisors of a few periods
def _minimal_polynomial(q: int) -> list[tuple[int, int]]:
    """The powers and coefficients of the cyclotomic polynomial, the highest first."""
    return [(power, int(c)) for (power,), c in sp.cyclotomic_poly(q, polys=True).terms()]


def reduced(element: Element) -> Element:
    """The one representative whose powers stay below Euler's phi(q)."""
    result, polynomial = list(element), _minimal_polynomial(len(element))
    degree = polynomial[0][0]
    for top in reversed(range(degree, len(result))):
        if lead := result[top]:
            for power, c in polynomial:
                result[top - degree + power] -= lead * c
    return result


def over_one_less_root(element: Element) -> Element:
    """q times ``element/(1 - w)``, since the sum of all powers of w is zero."""
    q, total, running, result = len(element), sum(element), 0, []
    for c in element:
        running += q * c - total
        result.append(running)
    return result


def kronecker_character(discriminant: int, q: int) -> Element:
    """Gauss's sum for the root of a fundamental discriminant, which divides q."""
    element, step = [0] * q, q // abs(discriminant)
    for r in range(abs(discriminant)):
        element[r * step] = int(sp.kronecker_symbol(discriminant, r))
    return element


def _discriminants(q: int) -> list[int]:
    """1, and the fundamental discriminants whose roots lie in the field."""
    found = [1]
    for p in sp.primefactors(q):
        factors = [p if p % 4 == 1 else -p] if p > 2 else [d for d in (-4, 8, -8) if q % d == 0]
        found += [d * factor for d in found for factor in factors]
    return found


def as_expression(element: Element, divisor: int, is_imaginary: bool) -> Expr:
    """The value of a real element, or that of an imaginary one over I, divided by ``divisor``."""
    q, canonical = len(element), reduced(element)
    if not any(canonical):
        return sp.S.Zero
    place = next(power for power, c in enumerate(canonical) if c)
    for d in _discriminants(q):
        root = reduced(kronecker_character(d, q))
        if root[place] and all(
            a * root[place] == b * canonical[place] for a, b in zip(canonical, root, strict=True)
        ):
            return rational(canonical[place], root[place] * divisor) * sp.sqrt(abs(d))
    # A power and its conjugate share a cosine, or a sine with opposite signs.
    function, weights = sp.sin if is_imaginary else sp.cos, dict[Expr, int]()
    for power, c in enumerate(canonical):
        sign, value = _folded(function, Rational(2 * power, q))
        weights[value] = weights.get(value, 0) + sign * c
    return sp.Add(*(rational(c, divisor) * value for value, c in weights.items()))


def _folded(function: type, turn: Rational) -> tuple[int, Expr]:
    """A sign and the function of an angle in the first quadrant, for the angle ``turn*pi``."""
    sign = 1
    if turn > 1:
        turn, sign = 2 - turn, -1 if function is sp.sin else 1
    if turn > sp.S.Half:
        turn, sign = 1 - turn, sign if function is sp.sin else -sign
    return sign, function(turn * sp.pi)
