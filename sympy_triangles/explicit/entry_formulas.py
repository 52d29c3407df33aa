"""Formulas in ``ROW`` and ``COLUMN`` for the entries of a triangle, one function a family."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

import sympy as sp
from sympy import Expr

from ..algebra.closed_form import Kind
from ..algebra.identities import is_zero, normal_form
from ..algebra.tidy import factored
from ..algebra.variables import COLUMN, ROW, Y, Z
from ..structure.facts import RiordanPair
from ..structure.shapes import BidiagonalShape
from .coefficients import coefficients, substituted
from .extraction import INDICES, NotAProduct, Product, extracted, summed

n, k = ROW, COLUMN


def _factorials(kind: Kind) -> Expr:
    return kind.divisor(n) / kind.divisor(k)


def of_pair(pair: RiordanPair) -> Iterator[Expr]:
    """The coefficient of ``z**n`` in ``d*h**k``."""
    for found in coefficients([(pair.d, sp.S.One), (pair.h, k)], n):
        yield _factorials(pair.kind) * found


def of_inverse_pair(inverse: RiordanPair) -> Iterator[Expr]:
    """Lagrange's inversion: at ``z = g(w)``, h is w and d is ``1/e(w)``."""
    powers = substituted([(inverse.d, sp.S.NegativeOne), (Z, k)], inverse.h, n)
    for found in coefficients(powers, n):
        yield _factorials(inverse.kind) * found


def of_two_variables(whole: Expr, kind: Kind) -> Iterator[Expr]:
    """The multinomial theorem, on powers of polynomials in both variables."""
    with suppress(NotAProduct):
        yield kind.divisor(n) * extracted(Product((Z, Y)).multiply(whole), [n, k])


def split_off_columns(whole: Expr) -> tuple[int, RiordanPair | None] | None:
    """After how many columns a rational series is a Riordan array's, or zero; and the array."""
    top, bottom = (part.as_poly(Y, field=True) for part in sp.fraction(sp.cancel(whole)))
    if top is not None and bottom is not None and bottom.degree() == 0:
        return top.degree() + 1, None
    if top is None or bottom is None or bottom.degree() != 1 or top.degree() < 1:
        return None
    rest = top.rem(bottom).as_expr()
    return top.degree(), RiordanPair(
        factored(rest / bottom.nth(0)), factored(-bottom.nth(1) / bottom.nth(0)), Kind()
    )


def _rising(start: Expr, step: Expr, count: Expr) -> Expr:
    """The product of ``count`` terms ``start, start + step, ...``."""
    if is_zero(step):
        return start**count
    first = normal_form(start / step)
    if first.is_Integer and first > 0:
        return step**count * sp.factorial(count + first - 1) / sp.factorial(first - 1)
    return step**count * sp.rf(first, count)


def _of_bidiagonal(shape: BidiagonalShape) -> Iterator[Expr]:
    """Each is a difference of the products that a path of steps down column j would have."""
    (a, b, c), (A, B, C), j = shape.stay, shape.move, INDICES[0]
    if is_zero(b):
        return
    down = _rising(c + b * j, a, n)
    if is_zero(A):
        scale = _rising(C, B, k) / (b**k * sp.factorial(k))
        yield scale * summed((-1) ** (k - j) * sp.binomial(k, j) * down, (j, 0, k))
    elif not is_zero(B) and is_zero((A + B) * b - a * B):
        gamma = normal_form(c / b - C / B)
        weight = sp.binomial(n + gamma, k - j) * (
            1 if gamma == 1 else sp.binomial(j + gamma - 1, j)
        )
        yield (-B / b) ** k * summed((-1) ** (k - j) * weight * down, (j, 0, k))


def of_bidiagonal(shape: BidiagonalShape) -> Iterator[Expr]:
    yield from _of_bidiagonal(shape)
    yield from (found.xreplace({k: n - k}) for found in _of_bidiagonal(shape.mirrored()))


def of_product(left: Expr, right: Expr) -> Expr:
    """The sum over the inner index. The factors' own sums get other indices."""
    used = [index for index in INDICES if left.has(index) or right.has(index)]
    j = next(index for index in INDICES if index not in used)
    return summed(left.xreplace({k: j}) * right.xreplace({n: j}), (j, k, n))
