"""Rings of polynomials with integer coefficients, on FLINT and GMP where they are installed.

Elements are the libraries' own objects, and the kernels use ``+``, ``-`` and ``*`` on them.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

from sympy import ZZ, Expr
from sympy.polys.rings import PolyRing

from ..support.extras import optional

Element = Any
Terms = Iterable[tuple[tuple[int, ...], int]]


class Ring:
    """The integers. The subclasses adjoin generators, which may be any expressions."""

    generators: tuple[Expr, ...] = ()

    def __init__(self) -> None:
        gmpy2 = optional("gmpy2")
        self.integer = gmpy2.mpz if gmpy2 else int
        self._gcd = gmpy2.gcd if gmpy2 else math.gcd

    def constant(self, value: int) -> Element:
        return self.integer(value)

    def from_terms(self, terms: Terms) -> Element:
        return self.integer(sum(coefficient for _, coefficient in terms))

    def terms(self, element: Element) -> Terms:
        """The exponents and the coefficients that are not zero."""
        return [((), int(element))] if element else []

    def gcd(self, left: Element, right: Element) -> Element:
        return self._gcd(left, right)

    def quotient(self, dividend: Element, divisor: Element) -> Element:
        """The quotient of a division that is known to be exact."""
        return dividend // divisor

    def derivative(self, element: Element, place: int) -> Element:
        raise NotImplementedError

    def size(self, element: Element) -> int:
        """Roughly how many bytes the element takes."""
        return 40 + element.bit_length() // 8

    def adopt(self, source: Ring, element: Element) -> Element:
        """An element of ``source``, whose generators are the first of ours."""
        if source is self:
            return element
        padding = (0,) * (len(self.generators) - len(source.generators))
        return self.from_terms((powers + padding, c) for powers, c in source.terms(element))


class FlintIntegers(Ring):
    """The integers in the form that FLINT's matrices take. GMP's are quicker one by one."""

    def __init__(self) -> None:
        self.integer = optional("flint").fmpz
        self._gcd = self.integer.gcd


class _Polynomials(Ring):
    """SymPy's sparse polynomials."""

    def __init__(self, generators: tuple[Expr, ...]) -> None:
        self.generators = generators
        self._ring = PolyRing([f"g{place}" for place in range(len(generators))], ZZ)

    def constant(self, value: int) -> Element:
        return self.from_terms([((0,) * len(self.generators), int(value))])

    def from_terms(self, terms: Terms) -> Element:
        return self._ring.from_dict(dict(terms))

    def terms(self, element: Element) -> Terms:
        return [(powers, int(c)) for powers, c in element.items()]

    def gcd(self, left: Element, right: Element) -> Element:
        return left.gcd(right)

    def quotient(self, dividend: Element, divisor: Element) -> Element:
        return dividend.quo_term(divisor.LT) if len(divisor) == 1 else dividend.exquo(divisor)

    def derivative(self, element: Element, place: int) -> Element:
        return element.diff(self._ring.gens[place])

    def size(self, element: Element) -> int:
        bits = max((c.bit_length() for c in element.values()), default=0)
        return 300 + len(element) * (130 + 8 * len(self.generators) + bits // 8)


class _FlintSparse(_Polynomials):
    def __init__(self, generators: tuple[Expr, ...]) -> None:
        self.generators = generators
        self._ring = optional("flint").fmpz_mpoly_ctx.get(("g", len(generators)), "lex")

    def terms(self, element: Element) -> Terms:
        return [(tuple(map(int, powers)), int(c)) for powers, c in element.terms()]

    def quotient(self, dividend: Element, divisor: Element) -> Element:
        return dividend / divisor

    def derivative(self, element: Element, place: int) -> Element:
        return element.derivative(place)

    def size(self, element: Element) -> int:
        count = len(element)
        bits = element.coefficient(count // 2).bit_length() if count else 0
        return 100 + count * (40 + len(self.generators) + bits // 8)


class _FlintDense(_Polynomials):
    def __init__(self, generators: tuple[Expr, ...]) -> None:
        self.generators = generators
        self._poly = optional("flint").fmpz_poly

    def from_terms(self, terms: Terms) -> Element:
        poly = self._poly()
        for (power,), coefficient in terms:
            poly[power] = coefficient
        return poly

    def terms(self, element: Element) -> Terms:
        return [((power,), int(c)) for power, c in enumerate(element.coeffs()) if c]

    def quotient(self, dividend: Element, divisor: Element) -> Element:
        degree = divisor.degree()
        if divisor.truncate(degree).is_zero():
            return dividend.right_shift(degree) / divisor[degree]
        return dividend / divisor

    def derivative(self, element: Element, place: int) -> Element:
        return element.derivative()

    def size(self, element: Element) -> int:
        return 100 + element.length() * (24 + element.height_bits() // 8)


def ring_on(generators: tuple[Expr, ...], sparse: bool = False) -> Ring:
    """The quickest ring on these generators; ``sparse`` is for very high powers."""
    if not generators:
        return Ring()
    if not optional("flint"):
        return _Polynomials(generators)
    return _FlintSparse(generators) if sparse or len(generators) > 1 else _FlintDense(generators)
