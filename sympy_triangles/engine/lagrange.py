"""One row of a Riordan array, as one power of a series.

If g inverts h, then ``T[n, k]`` is the coefficient of ``w**(n - k)`` in ``d(g)*g'*(w/g)**(n + 1)``.
"""

from __future__ import annotations

import math
from contextlib import suppress
from fractions import Fraction

import sympy as sp
from sympy import Expr

from ..algebra.identities import ascending
from ..algebra.lifting import Lifted, lift
from ..algebra.reversion import inverses
from ..algebra.scalars import Scalar, Scalars
from ..algebra.series import SeriesError, exact_coefficients, exact_series, expanded
from ..algebra.tidy import BEYOND_THE_ALGEBRA, masked
from ..algebra.variables import K, Z
from ..structure.facts import RiordanPair
from ..structure.shapes import Shapes
from ..structure.summation import riordan_sums


def _divided(value: Scalar, m: int) -> Scalar:
    if type(value) is int:
        whole, rest = divmod(value, m)
        return Fraction(value, m) if rest else whole
    return value / m


class RationalRows:
    """For a matrix whose Z and A are rational, the row obeys a recurrence along its length.

    The power is ``A**n`` times ``(A - w*A')/(A - w*Z)``, and ``A**n`` has a rational slope.
    """

    def __init__(self, first: Expr, a: Expr, up: Expr) -> None:
        self._up = up
        self._slope, self._factor = (
            self._sides(part) for part in (a.diff(Z) / a, (a - Z * a.diff(Z)) / (a - Z * first))
        )

    @staticmethod
    def _sides(quotient: Expr) -> list[list[Expr]]:
        top, bottom = (ascending(side, Z) for side in sp.fraction(sp.cancel(quotient)))
        return [[c / bottom[0] for c in side] for side in (top, bottom)]

    @staticmethod
    def of(shapes: Shapes) -> RationalRows | None:
        up = shapes.superdiagonal.formula if shapes.superdiagonal else None
        if up is None or up.has(K) or (sums := riordan_sums(shapes, shapes.riordan)) is None:
            return None
        if masked(sp.Tuple(*sums, up))[1]:  # a root or a function, in z or hiding a zero
            return None
        return RationalRows(*sums, up)

    def row(self, n: int) -> Lifted:
        field = Scalars()
        (rise, run), (top, bottom) = (
            [list(map(field.of, side)) for side in sides] for sides in (self._slope, self._factor)
        )
        power, row = [field.of(1)], list[Scalar]()
        for m in range(n):
            total = sum(c * n * power[m - i] for i, c in enumerate(rise[: m + 1]))
            total -= sum(c * (m - i) * power[m - i] for i, c in enumerate(run[1 : m + 1]))
            power.append(field.of(_divided(total, m + 1)))
        for m in range(n + 1):
            total = sum(c * power[m - i] for i, c in enumerate(top[: m + 1]))
            row.append(total - sum(c * row[m - 1 - i] for i, c in enumerate(bottom[1 : m + 1])))
        row.reverse()
        if self._up != 1:
            up = field.of(self._up)
            row = [entry * up**k for k, entry in enumerate(row)]
        return field.gathered(list(map(field.of, row)))


def _inverse_of(h: Expr) -> Expr | None:
    with suppress(*BEYOND_THE_ALGEBRA):
        slope = exact_coefficients(h, Z, 2)[1]
        for g in inverses(h) if slope != 0 else ():
            with suppress(SeriesError):
                # The candidates are branches of the inverse, and only one starts like this.
                if [expanded(c * slope) for c in exact_coefficients(g, Z, 2)] == [0, 1]:
                    return g
    return None


def pair_row(pair: RiordanPair, n: int) -> Lifted | None:
    if (g := _inverse_of(pair.h)) is None:
        return None
    power = pair.d.xreplace({Z: g}) * g.diff(Z) * sp.Pow(Z / g, n + 1, evaluate=False)
    try:
        field, found = exact_series(power, Z, n + 1)
    except SeriesError:
        return None
    scales = (math.perm(n, m) if pair.kind.exponential else 1 for m in range(n + 1))
    from_the_right = [field.to_sympy(c * scale) for c, scale in zip(found, scales, strict=True)]
    return lift(list(reversed(from_the_right)))


def pair_entry(pair: RiordanPair, n: int, k: int) -> Expr | None:
    """The coefficient in ``d*h**k``."""
    try:
        field, found = exact_series(pair.d * sp.Pow(pair.h / Z, k, evaluate=False), Z, n - k + 1)
    except SeriesError:
        return None
    scale = math.perm(n, n - k) if pair.kind.exponential else 1
    return expanded(field.to_sympy(found[-1] * scale))
