"""Formulas in ``ROW`` for the terms of a sequence, from its recurrence or its series."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import sympy as sp
from sympy import Expr

from ..algebra.closed_form import Form
from ..algebra.factorials import product_of_ratios
from ..algebra.tidy import factored, is_small
from ..algebra.variables import ROW, K
from .coefficients import coefficients
from .extraction import depth

_LATEST_START = 6
"""A term may be hypergeometric only after some exceptions, and each is a branch of a Piecewise."""


def of_recurrence(
    multipliers: list[Expr], terms: Callable[[int], list[Expr]]
) -> Iterator[tuple[Expr, int]]:
    """The hypergeometric term of a recurrence with two terms, and from where it holds."""
    first, *middle, last = multipliers if len(multipliers) > 1 else [sp.S.Zero, *multipliers]
    step = len(middle) + 1
    if any(middle) or first == 0:
        return
    zeros = [
        int(root)
        for c in (first, last)
        for root in sp.roots(sp.Poly(c, K), filter="Z")
        if root >= 0
    ]
    last_zeros = [root for root in zeros if last.subs(K, root) == 0]
    for start in sorted({max(last_zeros, default=-1) + 1, max(zeros, default=-1) + 1}):
        known, cases = terms(start + step), []
        for n in range(start, start + step) if start <= _LATEST_START else ():
            product = (
                product_of_ratios((-first / last).xreplace({K: step * K + n}))
                if known[n]
                else sp.S.Zero
            )
            if product is None:
                break
            value = known[n] * product.xreplace({ROW: (ROW - n) / step})
            cases.append((sp.powsimp(value), sp.Eq(sp.Mod(ROW, step), n % step)))
        if len(cases) == step:
            yield sp.Piecewise(*cases[:-1], (cases[-1][0], True)), start


def of_form(form: Form) -> Iterator[Expr]:
    """The coefficients of a closed form: as one product, or else summand by summand."""
    kind, expr = form.kind, form.closed
    power = kind.power(ROW)
    for series in dict.fromkeys([expr, factored(expr)] if is_small(expr) else [expr]):
        yield from (
            kind.divisor(ROW) * found for found in coefficients([(series, sp.S.One)], power)
        )
    parts = sp.Add.make_args(sp.expand_mul(expr)) if is_small(expr) else ()
    found = [
        min(coefficients([(part, sp.S.One)], power), key=depth, default=None) for part in parts
    ]
    if len(found) > 1 and None not in found:
        yield sp.Add(*(kind.divisor(ROW) * part for part in found))
