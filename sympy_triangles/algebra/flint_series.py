"""Long series with rational coefficients, on FLINT's polynomials.

FLINT's own series type takes its length from a global setting, so Newton's method is written out.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import sympy as sp
from sympy import Dummy, Expr, Symbol

from ..support.extras import optional

Poly = Any
Series = tuple[int, Poly, int]
"""``(order, poly, length)``: ``z**order`` times a series of which so many terms are known."""

_SPARE_TERMS = 4
"""A cancellation uses some terms up; one that needs more is left to the general method."""
_HIGHEST_BY_SQUARING = 16
"""A higher power takes more products than a logarithm and an exponential do."""
_BY_DERIVATIVE = sp.atan, sp.atanh, sp.asin, sp.asinh
_REWRITES: dict[type, Callable[[Expr], Expr]] = {
    sp.sin: lambda u: 2 * sp.tan(u / 2) / (1 + sp.tan(u / 2) ** 2),
    sp.cos: lambda u: 2 / (1 + sp.tan(u / 2) ** 2) - 1,
    sp.sec: lambda u: 2 / (1 - sp.tan(u / 2) ** 2) - 1,
    sp.sinh: lambda u: (sp.exp(u) - sp.exp(-u)) / 2,
    sp.cosh: lambda u: (sp.exp(u) + sp.exp(-u)) / 2,
    sp.tanh: lambda u: 1 - 2 / (sp.exp(2 * u) + 1),
    sp.sech: lambda u: 1 / sp.cosh(u),
}


class _Unsupported(Exception):
    """The series has a coefficient that is not rational, or a function that is not known here."""


def _newton(start: Poly, improve: Callable[[Poly, int], Poly], length: int) -> Poly:
    """Each improvement doubles the number of right terms."""
    return start if length <= 1 else improve(_newton(start, improve, (length + 1) // 2), length)


def _inverse(f: Poly, length: int) -> Poly:
    return _newton(type(f)([1 / f[0]]), lambda g, n: g.mul_low(2 - f.mul_low(g, n), n), length)


def _integral_of_quotient(f: Poly, below: Poly, length: int) -> Poly:
    return f.derivative().mul_low(_inverse(below, length), length - 1).integral()


def _exp(f: Poly, length: int) -> Poly:
    return _newton(
        type(f)([1]), lambda g, n: g.mul_low(1 + f - _integral_of_quotient(g, g, n), n), length
    )


def _tan(f: Poly, length: int) -> Poly:
    def improve(g: Poly, n: int) -> Poly:
        slope = 1 + g.mul_low(g, n)
        return g + slope.mul_low(f - _integral_of_quotient(g, slope, n), n)

    return _newton(type(f)([]), improve, length)


def _lambert(f: Poly, length: int) -> Poly:
    return _newton(
        type(f)([]),
        lambda g, n: g - (g - f.mul_low(_exp(-g, n), n)).mul_low(_inverse(1 + g, n), n),
        length,
    )


class _Expander:
    def __init__(self, z: Symbol, length: int) -> None:
        self.flint, self.length = optional("flint"), length
        self.known: dict[Expr, Series] = {z: (1, self.flint.fmpq_poly([1]), length)}

    def number(self, value: Expr) -> Any:
        if not value.is_Rational:
            raise _Unsupported
        return self.flint.fmpq(value.p, value.q)

    def of(self, node: Expr) -> Series:
        if node not in self.known:
            order, poly, length = self.expand(node)
            poly = poly.truncate(length)
            zeros = next((k for k in range(min(length, _SPARE_TERMS + 1)) if poly[k] != 0), None)
            if zeros is None:
                raise _Unsupported
            self.known[node] = order + zeros, poly.right_shift(zeros), length - zeros
        return self.known[node]

    def expand(self, node: Expr) -> Series:
        if node.is_Atom:
            return 0, self.flint.fmpq_poly([self.number(node)]), self.length
        if node.func in _REWRITES:
            return self.of(_REWRITES[node.func](*node.args))
        if node.is_Add:
            parts = list(map(self.of, node.args))
            start, end = (
                min(order for order, _, _ in parts),
                min(order + n for order, _, n in parts),
            )
            return (
                start,
                sum(poly.left_shift(order - start) for order, poly, _ in parts),
                end - start,
            )
        if node.is_Mul:
            order, poly, length = self.of(node.args[0])
            for more, factor, known in map(self.of, node.args[1:]):
                order, length = order + more, min(length, known)
                poly = poly.mul_low(factor, length)
            return order, poly, length
        if node.is_Pow:
            return self.power(self.of(node.base), node.exp)
        if len(node.args) != 1 or not node.is_Function:
            raise _Unsupported
        return self.function(node, *self.of(node.args[0]))

    def power(self, base: Series, exponent: Expr) -> Series:
        order, poly, length = base
        if not exponent.is_Rational or not (order * exponent).is_Integer:
            raise _Unsupported
        if exponent.is_Integer and abs(exponent) <= _HIGHEST_BY_SQUARING:
            return (
                int(order * exponent),
                (poly if exponent > 0 else _inverse(poly, length)).pow_trunc(
                    abs(int(exponent)), length
                ),
                length,
            )
        first = self.number(sp.Rational(int(poly[0].p), int(poly[0].q)) ** exponent)
        logarithm = _integral_of_quotient(poly, poly, length)
        return (
            int(order * exponent),
            first * _exp(self.number(exponent) * logarithm, length),
            length,
        )

    def function(self, node: Expr, order: int, poly: Poly, length: int) -> Series:
        if isinstance(node, sp.log) and order == 0 and poly[0] == 1:
            return 0, _integral_of_quotient(poly, poly, length), length
        if order <= 0:
            raise _Unsupported
        inner, length = poly.left_shift(order), length + order
        if isinstance(node, _BY_DERIVATIVE):
            self.known[name := Dummy()] = order, poly, length - order
            _, slope, known = self.of(node.func(name).fdiff())
            return (
                0,
                inner.derivative().mul_low(slope, min(length - 1, known)).integral(),
                min(length, known + 1),
            )
        if (solve := {sp.exp: _exp, sp.tan: _tan, sp.LambertW: _lambert}.get(node.func)) is None:
            raise _Unsupported
        return 0, solve(inner, length), length


def quick_series(expr: Expr, z: Symbol, count: int) -> Poly | None:
    """The first terms as an ``fmpq_poly``, if FLINT is installed and can do it."""
    if not optional("flint"):
        return None
    try:
        order, poly, length = _Expander(z, count + _SPARE_TERMS).of(expr)
    except _Unsupported:
        return None
    return (
        poly.left_shift(order).truncate(count) if order >= 0 and order + length >= count else None
    )
