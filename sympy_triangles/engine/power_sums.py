"""Far entries that are sums of n-th powers: Stirling's and Euler's rules, and Meixner's moments."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from fractions import Fraction
from itertools import accumulate
from operator import mul
from typing import Any

import sympy as sp
from sympy import Expr

from ..algebra.lifting import Lifted, integers, rational
from ..algebra.series import expanded
from ..structure.continued_fractions import JACOBI, ContinuedFraction, Meixner
from ..structure.shapes import BidiagonalShape
from ..support.extras import optional

_SPARSEST = 8
"""Bases that lie further apart than this on average share too few factors for folding."""


def _fraction(value: Expr) -> Fraction:
    return Fraction(value.p, value.q)


def _least_factors(top: int) -> list[int]:
    factors = list(range(top + 1))
    for p in reversed(range(2, math.isqrt(top) + 1)):
        factors[p * p :: p] = [p] * len(range(p * p, top + 1, p))
    return factors


def power_sum(weights: Iterable[tuple[int, Any]], n: int) -> Any:
    """The sum of ``weight*base**n``.

    A multiple of a prime p adds its weight times p**n to its cofactor's, so few powers are needed.
    """
    integer, folded = integers().integer, dict[int, Any]()
    for base, weight in weights:
        folded[abs(base)] = folded.get(abs(base), 0) + (-weight if base < 0 and n % 2 else weight)
    if (top := max(folded)) > _SPARSEST * len(folded):
        return sum(weight * integer(base) ** n for base, weight in folded.items())
    factors, powers = _least_factors(top), dict[int, Any]()
    for base in range(top, 1, -1):
        if weight := folded.pop(base, 0):
            p = factors[base]
            if p == 2:
                weight <<= n
            elif p * p > top:  # only p itself has p as its least factor
                weight *= integer(p) ** n
            else:
                weight *= powers.get(p) or powers.setdefault(p, integer(p) ** n)
            folded[base // p] = folded.get(base // p, 0) + weight
    return folded.get(1, 0) + (folded.get(0, 0) if n == 0 else 0)


def _along(
    start: Fraction, step: Fraction, weights: Iterable[tuple[int, Any]], n: int
) -> tuple[Any, int]:
    """The sum of ``weight*(start + step*j)**n``, as a numerator and a denominator."""
    below = math.lcm(start.denominator, step.denominator)
    first, gap = int(start * below), int(step * below)
    common = math.gcd(first, gap)
    total = power_sum((((first + gap * j) // common, weight) for j, weight in weights), n)
    return total * integers().integer(common) ** n, below**n


def _truncated(q: Fraction, rate: Fraction, n: int) -> tuple[Iterator[tuple[int, Any]], Any]:
    """The coefficients of v**j, and their denominator, in a series cut after (v - 1)**n.

    It is ``(1 - q*u)**(-rate/q)`` in u = v - 1. Its differential equation gives them from the top.
    """
    scale, integer = math.lcm(q.denominator, rate.denominator), integers().integer
    p, r = int(q * scale), int(rate * scale)
    if p and r % p == 0:
        top, below = integer(math.comb(r // p + n - 1, n)) * integer(p) ** n, integer(scale) ** n
    else:
        top, below = (
            integer(math.prod(r + p * m for m in range(n))),
            integer(scale) ** n * math.factorial(n),
        )

    def weights() -> Iterator[tuple[int, Any]]:
        weight, source = top, (r + p * n) * top
        yield n, weight
        for j in reversed(range(n)):
            source = -source * (j + 1) // (n - j)
            weight = ((scale + p) * (j + 1) * weight + source) // (r + p * j)
            yield j, weight

    return weights(), below


def _moment(m: Meixner, n: int) -> Expr | None:
    """Term n of ``exp(start*z)*(1 - q*u)**-power`` in ``u = exp(gap*z) - 1``.

    Charlier's moments are the limit of q to 0, with ``rate = q*power`` fixed.
    """
    if not all(value.is_Rational for value in (m.alpha, m.beta, m.delta, m.first)):
        return None
    square, power, factor = m.beta**2 - 4 * m.delta, m.first / m.delta, sp.S.One
    ends = m.first == 0 or (power.is_Integer and power <= 0)
    if square == 0 or ends:
        return None
    if m.delta == 0:
        gap, q, rate, start = m.beta, sp.S.Zero, m.first / m.beta**2, m.alpha - m.first / m.beta
    elif (gap := sp.sqrt(square)).is_Rational:
        root = (m.beta - gap) / 2
        q, rate, start = root / gap, power * root / gap, m.alpha - power * root
    elif m.alpha == m.beta == 0 and n % 2 == 0:  # the gap is a surd, and comes out as a factor
        gap, q, rate, start = sp.S.One, -sp.S.Half, -power / 2, power / 2
        factor = square ** (n // 2)
    else:
        return None
    weights, below = _truncated(_fraction(q), _fraction(rate), n)
    total, divisor = _along(_fraction(start), _fraction(gap), weights, n)
    return rational(total * factor.p, below * divisor * factor.q)


def meixner_term(fraction: ContinuedFraction, n: int) -> Expr | None:
    """Term n of a fraction of the Meixner class, or of one whose even terms are."""
    if fraction.power != JACOBI and (meixner := fraction.aerated().meixner()):
        return _moment(meixner, 2 * n)
    meixner = fraction.as_jacobi().meixner()
    return _moment(meixner, n) if meixner else None


def _binomials(top: Fraction, count: int) -> list[Any]:
    """The first coefficients of ``(1 - u)**top``; integers where ``top`` is one."""
    if top.denominator == 1:
        whole = [integers().integer(1)]
        for i in range(count - 1):
            whole.append(whole[-1] * (i - top.numerator) // (i + 1))
        return whole
    found = [Fraction(1)]
    for i in range(count - 1):
        found.append(found[-1] * (i - top) / (i + 1))
    return found


class _Type(Enum):
    STIRLING = auto()
    EULER = auto()


def _kind_of(shape: BidiagonalShape) -> _Type | None:
    """Stirling's or Euler's type, where the weight of staying is free of the step."""
    (a, b, c), (A, B, C) = shape.stay, shape.move
    if a != 0 or b == 0 or not (b.is_Rational and c.is_Rational):
        return None
    if A == 0:
        return _Type.STIRLING
    return _Type.EULER if A == -B and B.is_Rational and C.is_Rational else None


def bidiagonal_entry(shape: BidiagonalShape, n: int, k: int) -> Expr | None:
    """One entry, as a k-th difference of n-th powers."""
    (_, b, c), (_, B, C), kind = shape.stay, shape.move, _kind_of(shape)
    if kind == _Type.STIRLING:
        weights, below = _binomials(Fraction(k), k + 1), math.factorial(k)
        scale = (-1 / b) ** k * (C**k if B == 0 else sp.Mul(*(C + B * i for i in range(k))))
    elif kind == _Type.EULER:
        gamma = _fraction(c / b - C / B)
        left, right = _binomials(-gamma, k + 1), _binomials(n + gamma, k + 1)
        weights = [left[j] * right[k - j] for j in range(k + 1)]
        scale, below = (-B / b) ** k, 1
        if gamma.denominator > 1:
            below = math.lcm(*(weight.denominator for weight in weights))
            weights = [int(weight * below) for weight in weights]
    else:
        return None
    total, divisor = _along(_fraction(c), _fraction(b), enumerate(weights), n)
    return expanded(scale * rational(total, below * divisor))


def bidiagonal_row(shape: BidiagonalShape, n: int) -> Lifted | None:
    """One row: as a product of two series, or of n linear factors."""
    (a, b, c), (A, B, C), flint = shape.stay, shape.move, optional("flint")
    if not flint or not all(value.is_Rational for value in (*shape.stay, *shape.move)):
        return None

    def number(value: Any) -> Any:
        return flint.fmpq(int(value.numerator), int(value.denominator))

    if b == B == 0:
        lines = [flint.fmpq_poly([number(a * m + c), number(A * m + C)]) for m in range(n)]
        poly = balanced_product(lines)
        return from_flint(poly, n + 1)
    if (kind := _kind_of(shape)) is None:
        return None
    below = math.lcm(b.q, c.q)
    powers = (flint.fmpz(int((c + b * j) * below)) ** n for j in range(n + 1))
    if kind == _Type.EULER and (gamma := _fraction(c / b - C / B)).denominator == 1:
        left = flint.fmpz_poly(
            [int(w) * power for w, power in zip(_binomials(-gamma, n + 1), powers, strict=True)]
        )
        right = flint.fmpz_poly(list(map(int, _binomials(n + gamma, n + 1))))
        ratio, divisor = -B / b, 1
        scales = (ratio.p**k * ratio.q ** (n - k) for k in range(n + 1))
    elif kind == _Type.STIRLING:
        # Both series are over n!, which makes their coefficients whole.
        falling = list(accumulate(range(n, 0, -1), mul, initial=flint.fmpz(1)))
        falling.reverse()  # n!/j! at place j
        left = flint.fmpz_poly([f * power for f, power in zip(falling, powers, strict=True)])
        right = flint.fmpz_poly([-f if i % 2 else f for i, f in enumerate(falling)])
        steps, divisor = [(C + B * i) / b for i in range(n)], falling[0] ** 2
        ratio = sp.Rational(1, math.lcm(*(step.q for step in steps)))
        tops = accumulate((int(step * ratio.q) for step in steps), mul, initial=1)
        scales = (top * ratio.q ** (n - k) for k, top in enumerate(tops))
    else:
        return None
    poly, integer = left.mul_low(right, n + 1), integers().integer
    del left, right
    entries = [integer(int(poly[k] * scale // divisor)) for k, scale in enumerate(scales)]
    return Lifted(integers(), entries, integer(below**n * ratio.q**n))


def from_flint(poly: Any, count: int) -> Lifted:
    """The first coefficients of an ``fmpq_poly``."""
    top, integer = poly.numer(), integers().integer
    return Lifted(
        integers(), [integer(int(top[k])) for k in range(count)], integer(int(poly.denom()))
    )


def balanced_product(factors: list[Any]) -> Any:
    """The product in this order, with factors of like size at each step."""
    while len(factors) > 1:
        products = [factors[i - 1] * factors[i] for i in range(1, len(factors), 2)]
        if len(factors) % 2:
            products.append(factors[-1])
        factors = products
    return factors[0]
