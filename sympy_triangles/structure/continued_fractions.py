"""Jacobi and Stieltjes continued fractions, given by their weights."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from operator import add, mul, sub

import sympy as sp
from sympy import Expr, Symbol
from sympy.polys.rings import PolyElement

from ..algebra.identities import is_zero, normal_form
from ..algebra.variables import K
from .branches import Undecided
from .weights import LONGEST, Weights

MOST_TERMS = 400
"""The largest polynomial that the closed form of a periodic fraction may hold."""


class FractionType(IntEnum):
    """The type of a fraction. Its value is the power of z that goes with each ``lam``."""

    STIELTJES = 1
    JACOBI = 2


STIELTJES, JACOBI = FractionType


@dataclass(frozen=True)
class Surd:
    """``(rational + multiple*sqrt(radicand))/denominator``: polynomials, with radicand(0) = 1."""

    rational: Expr
    multiple: Expr
    radicand: Expr
    denominator: Expr


@dataclass(frozen=True)
class Meixner:
    """The weights ``b_k = alpha + beta*k`` and ``lam_k = delta*k*(k - 1) + first*k``.

    ``first`` is lam_1, which is ``delta*(gamma + 1)`` unless ``delta`` is zero.
    """

    alpha: Expr
    beta: Expr
    delta: Expr
    first: Expr


@dataclass(frozen=True)
class ContinuedFraction:
    """``F_0``, where ``F_k = 1/(1 - b[k]*z - lam[k]*z**power*F_(k+1))``.

    A J-fraction has power 2, and its ``lam[k]`` is the lam_(k+1) of the literature. An S-fraction
    has power 1, no ``b``, and ``lam[k] = a_k``.
    """

    b: Weights
    lam: Weights
    power: FractionType

    @staticmethod
    def stieltjes(a: Weights) -> ContinuedFraction:
        return ContinuedFraction(Weights.of(0), a, STIELTJES)

    def aerated(self) -> ContinuedFraction:
        """The J-fraction whose even terms are this S-fraction's terms."""
        return ContinuedFraction(self.b, self.lam, JACOBI)

    def as_jacobi(self) -> ContinuedFraction:
        """The J-fraction with the same terms."""
        if self.power == JACOBI:
            return self
        even, odd = self.lam.along(2, 0), self.lam.along(2, 1)
        return ContinuedFraction(even.combine(odd.after(0), add), even.combine(odd, mul), JACOBI)

    def odd_part(self) -> ContinuedFraction:
        """The J-fraction of this S-fraction's terms after the first, divided by a_0."""
        even, odd, later = (self.lam.along(2, offset) for offset in range(3))
        return ContinuedFraction(even.combine(odd, add), odd.combine(later, mul), JACOBI)

    def expansions(self) -> Iterator[tuple[ContinuedFraction, int]]:
        """The S-fractions with weights ``(k + 1)*(p + q*k)`` that hold this fraction's terms.

        Each comes with the number of its own terms that go before them.
        """
        if self.power == STIELTJES:
            yield self, 0
            return
        b, c = self.b[0], self.b[1]
        options = (b, (c - 5 * b) / 8), ((9 * b - c) / 20, (3 * c - 7 * b) / 40)
        for skipped, (p, q) in enumerate(options):
            candidate = self.stieltjes(Weights.of(normal_form((K + 1) * (p + q * K))))
            found = candidate.odd_part() if skipped else candidate.as_jacobi()
            pairs = (self.b, found.b), (self.lam, found.lam)
            if not is_zero(p) and all(
                ours.combine(other, sub).formula == 0 for ours, other in pairs
            ):
                yield candidate, skipped

    def meixner(self) -> Meixner | None:
        """The parameters, if this is a J-fraction of the Meixner class."""
        b, lam = self.b.polynomial(1), self.lam.polynomial(2)
        if (
            self.power != JACOBI
            or b is None
            or lam is None
            or not is_zero(lam[0] - lam[1] + lam[2])
        ):
            return None
        return Meixner(b[0], b[1], lam[2], lam[0])

    def tail(self, level: int) -> ContinuedFraction:
        """The fraction ``F_level``."""
        return ContinuedFraction(self.b.along(1, level), self.lam.along(1, level), self.power)

    @property
    def repeats(self) -> tuple[int, int] | None:
        """The level from which the weights are periodic, and their period."""
        if not (self.b.is_periodic and self.lam.is_periodic):
            return None
        return max(len(self.b.head), len(self.lam.head)), math.lcm(self.b.period, self.lam.period)

    def surd(self, z: Symbol) -> Surd | None:
        """The closed form of a fraction that ends or repeats."""
        end = self.lam.first_zero()
        if end is None and self.repeats is None:
            return None
        start, period = self.repeats if end is None and self.repeats else ((end or 0) + 1, 0)
        if start + period > 2 * LONGEST:
            return None
        parts = [z]
        for k in range(start + period):
            parts += [1 - self.b[k] * z, self.lam[k] * z ** int(self.power)]
        # Each level is a Moebius map, whose matrix may be scaled to clear its denominators.
        _, (_, *fractions) = sp.sfield(parts)
        levels = [
            (n.denom * d.denom, -n.numer * d.denom, d.numer * n.denom)
            for d, n in zip(fractions[::2], fractions[1::2], strict=True)
        ]
        ring = fractions[0].numer.ring
        try:
            a, b, c, d = _compose(levels[:start], ring.one)
            if not period:
                b, d = b.cancel(d)
                return Surd(b.as_expr(), sp.S.Zero, sp.S.One, d.as_expr())
            p, q, r, s = _compose(levels[start:], ring.one)
            # The tail is the fixed point (p - s + root)/(2*r), where root(0) is the trace at 0.
            radicand = _bounded((p - s) ** 2 + 4 * q * r)
            top, bottom = _bounded(a * (p - s) + 2 * r * b), _bounded(c * (p - s) + 2 * r * d)
            rational = _bounded(top * bottom - a * c * radicand)
            multiple = _bounded(a * bottom - c * top)
            denominator = _bounded(bottom**2 - c * c * radicand)
        except Undecided:
            return None
        if not denominator:
            return None
        trace = (p + s).subs(ring(z), 0)
        multiple *= trace
        common = multiple.gcd(rational).gcd(denominator)
        rational, multiple, denominator = (
            part.exquo(common).as_expr() for part in (rational, multiple, denominator)
        )
        return Surd(
            rational, multiple, (radicand.as_expr() / trace.as_expr() ** 2).expand(), denominator
        )


def _bounded(poly: PolyElement) -> PolyElement:
    if len(poly) > MOST_TERMS:
        raise Undecided
    return poly


def _compose(levels: list[tuple[PolyElement, ...]], one: PolyElement) -> tuple[PolyElement, ...]:
    """The product of the matrices ``[[0, u], [v, w]]``, row by row."""
    a, b, c, d = one, 0 * one, 0 * one, one
    for u, v, w in levels:
        a, b, c, d = b * v, a * u + b * w, d * v, _bounded(c * u + d * w)
    return a, b, c, d
