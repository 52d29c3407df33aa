"""Single values in the engine's rings, for work that divides or that goes entry by entry.

A rational value stays a Python number. Any other is a ``Quotient`` of two ring elements.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from typing import Any, TypeAlias

import sympy as sp
from sympy import Expr

from .evaluation import is_undefined
from .lifting import Lifted, cancelled, integers, lcm, lift, lowest, to_expression
from .rings import Element

Scalar: TypeAlias = Any
"""An ``int``, a ``Fraction`` or a ``Quotient``."""


class Scalars:
    """The field of one computation. Its ring grows as new generators are met."""

    zero, one = Fraction(0), Fraction(1)

    def __init__(self) -> None:
        self.ring = integers()
        self.precision: int | None = None
        self._known: dict[Any, Quotient] = {}

    def of(self, value: Any) -> Scalar:
        """A number or an expression as a scalar; an undefined one is a division by zero."""
        if type(value) is int or type(value) is Quotient:
            return value
        if type(value) is Fraction:
            return value.numerator if value.denominator == 1 else value
        if not isinstance(value, Expr):
            return int(value)
        if value.is_Rational:
            return value.p if value.q == 1 else Fraction(value.p, value.q)
        if value not in self._known:
            if is_undefined(value):
                raise ZeroDivisionError
            lifted = lift([value], self.ring)
            self.ring, self.precision = lifted.ring, lowest(self.precision, lifted.precision)
            self._known[value] = Quotient(self, lifted.numerators[0], lifted.denominator)
        return self._known[value]

    def pair(self, value: Scalar) -> tuple[Element, Element]:
        """The numerator and the denominator, in the present ring."""
        ring = self.ring
        if type(value) is Quotient:
            return ring.adopt(value.ring, value.top), ring.adopt(value.ring, value.bottom)
        return ring.constant(value.numerator), ring.constant(value.denominator)

    def gathered(self, values: Sequence[Scalar]) -> Lifted:
        """The values over a common denominator."""
        if not self.ring.generators and all(type(value) is int for value in values):
            return Lifted(self.ring, list(values), self.ring.constant(1), self.precision)
        ring, pairs = self.ring, [self.pair(value) for value in values]
        common = reduce(lambda d, pair: lcm(ring, d, pair[1]), pairs, ring.constant(1))
        tops = [
            top if bottom == common else top * ring.quotient(common, bottom)
            for top, bottom in pairs
        ]
        return Lifted(ring, tops, common, self.precision)

    def scattered(self, row: Lifted) -> list[Scalar]:
        """The values of another computation."""
        if row.ring.generators or row.precision:
            return [self.of(row.expression(m)) for m in range(len(row.numerators))]
        return [self.of(Fraction(int(top), int(row.denominator))) for top in row.numerators]

    # As a field of coefficients for series, in which ``/`` must never meet two ints.

    def convert(self, value: Expr) -> Scalar:
        return self.one * self.of(value)

    def to_sympy(self, value: Scalar) -> Expr:
        if type(value) is Quotient:
            return to_expression(value.ring, value.top, value.bottom)
        return sp.Rational(int(value.numerator), int(value.denominator))

    def is_zero(self, value: Scalar) -> bool:
        if not value or type(value) is not Quotient:
            return not value
        # The ring does not know that sqrt(2)**2 is 2.
        is_free = all(generator.is_Symbol for generator in value.ring.generators)
        return not is_free and to_expression(value.ring, value.top, value.ring.constant(1)) == 0


class Quotient:
    """``top/bottom``, in lowest terms."""

    __slots__ = "bottom", "field", "ring", "top"

    def __init__(self, field: Scalars, top: Element, bottom: Element) -> None:
        self.field, self.ring = field, field.ring
        self.top, self.bottom = cancelled(field.ring, top, bottom)

    def _with(self, other: Any) -> tuple[Element, ...]:
        other = self.field.of(other)
        return *self.field.pair(self), *self.field.pair(other)

    def __add__(self, other: Any) -> Quotient:
        a, b, c, d = self._with(other)
        return (
            Quotient(self.field, a + c, b) if b == d else Quotient(self.field, a * d + c * b, b * d)
        )

    def __mul__(self, other: Any) -> Quotient:
        a, b, c, d = self._with(other)
        return Quotient(self.field, a * c, b * d)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Quotient:
        return self * -1

    def __sub__(self, other: Any) -> Quotient:
        return self + -other

    def __rsub__(self, other: Any) -> Quotient:
        return -self + other

    def __pow__(self, power: int) -> Quotient:
        top, bottom = self.field.pair(self)
        if power >= 0:
            return Quotient(self.field, top**power, bottom**power)
        if not self:
            raise ZeroDivisionError
        return Quotient(self.field, bottom**-power, top**-power)

    def __truediv__(self, other: Any) -> Quotient:
        return self * self.field.convert(other) ** -1

    def __rtruediv__(self, other: Any) -> Quotient:
        return self**-1 * other

    def __bool__(self) -> bool:
        return bool(self.top != 0)
