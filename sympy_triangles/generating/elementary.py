"""Closed forms where the first column feeds on itself alone, or only a few columns are reached."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp

from ..algebra.closed_form import Form, Kind
from ..algebra.tidy import factored, is_small, tidy
from ..algebra.variables import K, Y, Z
from ..engine.parts import WHOLE, Whole
from ..structure.cells import Entry
from ..structure.shapes import Shapes
from ..structure.summation import sum_by_ratio
from ..structure.weights import read_weights

_LARGEST_BLOCK = 12
"""The characteristic polynomial of a larger symbolic block takes seconds."""


def by_ratio(shapes: Shapes, column: int | Whole, kind: Kind) -> Iterator[Form]:
    """Any kind at all, since the terms are hypergeometric."""
    if column != 0 and not shapes.has_rank_one:
        return
    ratios = shapes.term_ratio
    if ratios is None or (first := sum_by_ratio(ratios, kind)) is None:
        return
    method, rule = "each term is a known multiple of the last", shapes.rule
    if column == 0:
        yield Form(first, method, kind)
    elif column is not WHOLE:
        # With rank one, every row of the triangle is a multiple of the matrix's first.
        term = sp.S.One
        for n in range(-(-column // rule.growth)):
            first -= term * Z ** kind.power(n) / kind.divisor(n)
            term *= ratios[n]
        yield Form(tidy(first * rule.value(1, 0, column) / rule.value(1, 0, 0)), method, kind)
    elif kind.power(1) == rule.growth == 1:
        quotients = read_weights(shapes.prover, Entry(0, K + 1) / Entry(0, K))
        if quotients and (q := quotients.formula) is not None and not q.has(K):
            whole = (first - q * Y * first.xreplace({Z: q * Y * Z})) / (1 - q * Y)
            yield Form(tidy(whole), method, kind)


def finite(shapes: Shapes, column: int | Whole) -> Iterator[Form]:
    """A zero on the superdiagonal leaves the powers of a finite matrix."""
    last = shapes.superdiagonal.first_zero() if shapes.superdiagonal else None
    if last is None or last >= _LARGEST_BLOCK:
        return
    block = sp.Matrix(last + 1, last + 1, lambda r, s: shapes.rule.value(1, int(r), int(s)))
    if last * len(block.free_symbols) > _LARGEST_BLOCK:
        return
    bottom = block.charpoly().all_coeffs()
    marks = sp.Matrix([Y**s if column is WHOLE else int(s == column) for s in range(last + 1)])
    row, top = sp.zeros(1, last + 1), sp.S.Zero
    for n, c in enumerate(bottom[:-1]):
        row = (row * block + c * sp.eye(last + 1)[0, :]).expand()
        top += (row * marks)[0] * Z**n
    expr = top / sum(c * Z**n for n, c in enumerate(bottom))
    yield Form(factored(expr) if is_small(expr) else expr, "powers of a finite matrix")
