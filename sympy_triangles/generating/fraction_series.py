"""Closed forms for the matrices whose first column is a continued fraction."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import sympy as sp
from sympy import Expr

from ..algebra.closed_form import EXPONENTIAL, Form, Kind
from ..algebra.equations import Relation
from ..algebra.roots import normal_root
from ..algebra.tidy import factored, is_small, square_root, tidy
from ..algebra.variables import Y, Z
from ..engine.parts import WHOLE, Whole
from ..structure.continued_fractions import JACOBI, STIELTJES, ContinuedFraction
from ..structure.shapes import MOTZKIN, TRIDIAGONAL, Shapes
from .meixner import riordan_pair
from .riordan_series import from_pair

_LONGEST_SUM = 14
"""The most columns that are summed one by one before the rest repeat."""
_SHORT_START = 3
"""Up to this many exceptional weights, each tail is tidied on its own; more take seconds."""


def name_of(fraction: ContinuedFraction) -> str:
    return "J-fraction" if fraction.power == JACOBI else "S-fraction"


def ordinary_form(fraction: ContinuedFraction) -> Form | None:
    """The sum of a fraction that ends or repeats."""
    if (surd := fraction.surd(Z)) is None:
        return None
    root = normal_root(surd.radicand) if is_small(surd.radicand) else sp.sqrt(surd.radicand)
    expr = (surd.rational + surd.multiple * root / root.subs(Z, 0)) / surd.denominator
    reason = "with periodic weights" if surd.multiple else "that ends"
    return Form(tidy(factored(expr)) if is_small(expr) else expr, f"{name_of(fraction)} {reason}")


def _exponential_form(jacobi: ContinuedFraction, name: str, stride: int) -> Form | None:
    kind = Kind(True, stride)
    if meixner := jacobi.meixner():
        return Form(riordan_pair(meixner)[0], f"{name} of the Meixner class", kind)
    if jacobi.repeats != (0, 1) or (lam := jacobi.lam[0]) == 0:
        return None
    bessel, w = (
        (sp.besselj, square_root(-lam)) if lam.is_negative else (sp.besseli, square_root(lam))
    )
    expr = sp.exp(jacobi.b[0] * Z) * bessel(1, 2 * w * Z) / (w * Z)
    return Form(expr, f"{name} with constant weights", kind)


def exponential_forms(fraction: ContinuedFraction) -> Iterator[Form]:
    """The exponential generating functions that the weights give, with stride 1 or 2."""
    if form := _exponential_form(fraction.as_jacobi(), name_of(fraction), 1):
        yield form
    for stieltjes, skipped in fraction.expansions():
        form = _exponential_form(stieltjes.aerated(), name_of(fraction), 2)
        if form and form.expr is not None:
            later = tidy(form.expr.diff(Z, 2) / stieltjes.lam[0]) if skipped else form.expr
            yield replace(form, expr=later)


def _level(shapes: Shapes, column: int) -> int | None:
    """The tail of the fraction by which this column's series exceeds the one before, if any."""
    if shapes.fraction_shape and shapes.fraction_shape.name == MOTZKIN:
        return None if column % 2 else column // 2
    return column


def _quotient_of_continuants(
    fraction: ContinuedFraction, level: int, start: int, tail: Expr | None
) -> Expr | None:
    """``F_level`` in terms of ``tail = F_start``. Products of neighbouring ones telescope."""
    t = sp.Dummy()
    top, bottom = t, sp.S.One
    for k in reversed(range(level, start)):
        below = (1 - fraction.b[k] * Z) * bottom - fraction.lam[k] * Z ** int(fraction.power) * top
        top, bottom = bottom, below.expand()
    return tail and (top.collect(t) / bottom.collect(t)).xreplace({t: tail})


def _factors(shapes: Shapes, fraction: ContinuedFraction, count: int) -> list[Expr] | None:
    """The ratios of the first columns' ordinary series, less z and the superdiagonal."""
    start, period = fraction.repeats or (count, 1)

    @cache
    def tail(level: int) -> Expr | None:
        if level < start and start > _SHORT_START and fraction.repeats:
            return _quotient_of_continuants(fraction, level, start, tail(start))
        form = ordinary_form(fraction.tail(level))
        return form and form.expr

    factors = []
    for level in (_level(shapes, column) for column in range(count)):
        factor = sp.S.One if level is None else tail(min(level, start + (level - start) % period))
        if factor is None:
            return None
        factors.append(factor)
    return factors


def _whole(shapes: Shapes, fraction: ContinuedFraction) -> Expr | None:
    up = shapes.superdiagonal
    if up is None or not up.is_periodic or fraction.repeats is None:
        return None
    columns_a_level = 2 if _level(shapes, 1) is None else 1
    start = max(columns_a_level * fraction.repeats[0], len(up.head) + 1) - 1
    period = math.lcm(columns_a_level * fraction.repeats[1], up.period)
    if (start + period) * (2 + len(shapes.rule.parameters)) > 2 * _LONGEST_SUM:
        return None
    if (factors := _factors(shapes, fraction, start + period + 1)) is None:
        return None
    terms = [sp.S.One]
    for m in range(start + period):
        terms.append(terms[-1] * up[m] * Y * Z * factors[m + 1])
    ratio = terms[-1] / terms[start] if terms[start] else 0
    return tidy(factors[0] * (sum(terms[:start]) + sum(terms[start:-1]) / (1 - ratio)))


def ordinary(shapes: Shapes, column: int | Whole) -> Iterator[Form]:
    fraction = shapes.fraction
    if fraction is None or (first := ordinary_form(fraction)) is None:
        return
    if column == 0:
        yield first
        surd = fraction.surd(Z)
        if surd and surd.multiple:
            norm = surd.rational**2 - surd.multiple**2 * surd.radicand
            multipliers = [norm, -2 * surd.rational * surd.denominator, surd.denominator**2]
            yield Form(None, first.method, equation=Relation.of(True, multipliers))
    elif column is WHOLE:
        yield Form(_whole(shapes, fraction), first.method)
    elif factors := _factors(shapes, fraction, column + 1):
        yield Form(tidy(shapes.corner(column) * Z**column * sp.Mul(*factors)), first.method)


def exponential(shapes: Shapes, column: int | Whole) -> Iterator[Form]:
    fraction, shape = shapes.fraction, shapes.fraction_shape
    if fraction is None or shape is None:
        return
    if column == 0:
        yield from exponential_forms(fraction)
        return
    if (
        meixner := fraction.aerated().meixner()
        if fraction.power == STIELTJES
        else fraction.meixner()
    ) is None:
        return
    (d, h), method = riordan_pair(meixner), f"{name_of(fraction)} of the Meixner class"
    if column is not WHOLE:
        # The column counts the paths that end at one height, after fewer steps than its row says.
        height = column // 2 if shape.name == MOTZKIN else column
        found = (
            Kind(True, 1, height - column) if fraction.power == JACOBI else Kind(True, 2, -column)
        )
        yield Form(
            tidy(shapes.corner(column) * d * h**height / sp.factorial(height)), method, found
        )
    elif shape.name == TRIDIAGONAL:
        yield Form(from_pair(shapes, d, h, WHOLE, EXPONENTIAL), method, EXPONENTIAL)
