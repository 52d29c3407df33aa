"""Closed forms for the columns, diagonals and sums of a triangle, mostly from its whole series."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import sympy as sp
from sympy import Dummy, Expr

from ..algebra.bivariate_series import at_point, coefficient, neat
from ..algebra.closed_form import ORDINARY, Form, Kind
from ..algebra.comparison import starts_with_z
from ..algebra.identities import is_zero, normal_form
from ..algebra.series import exact_coefficients
from ..algebra.tidy import tidy
from ..algebra.variables import COLUMN, ROW, K, Y, Z
from ..engine.parts import (
    FIRST_COLUMN,
    AntidiagonalSums,
    AnyColumn,
    Central,
    Column,
    Diagonal,
    RowSums,
)
from ..structure.cells import Entry, R
from ..structure.facts import RiordanPair
from ..structure.shapes import partial_products
from ..structure.summation import sum_by_ratio
from ..structure.weights import Weights
from .formula_series import of_terms
from .related_series import Known, reversions
from .riordan_series import of_pair

_FARTHEST_DIAGONAL = 12
"""Diagonal d is a coefficient of order d, whose formula soon fills pages."""


def _of_formula(known: Known, row: Expr, column: Expr, first: int, kind: Kind) -> Iterator[Form]:
    """The series of the entries at this row and column, in which ``ROW`` counts the terms."""
    if (formula := known.structure.formula) is not None:
        term = formula.xreplace({ROW: row, COLUMN: sp.S(column)}) / kind.divisor(ROW)
        if (expr := of_terms(term, first)) is not None:
            yield Form(neat(expr), "sum of hypergeometric terms", kind)


def _column(known: Known, part: Column, kind: Kind) -> Iterator[Form]:
    scaled = known.structure.scaled
    if scaled and (form := known.of(scaled.original).form(part, kind)):
        factor = scaled.factor * scaled.by_column**part.m
        yield Form(factor * form.closed.xreplace({Z: scaled.by_row * Z}), form.method, kind)
    if form := known.whole(kind):
        pair = known.pair(kind)
        expr = of_pair(pair, part.m).expr if pair else coefficient(form.closed, Y, part.m)
        yield Form(expr, form.method, kind)
    yield from _of_formula(known, ROW, part.m, part.m, kind)


def scaled_pair(known: Known, kind: Kind) -> tuple[RiordanPair, Expr] | None:
    """A Riordan pair, and the factor in ``K`` by which each of its columns is multiplied."""
    if pair := known.pair(kind):
        return pair, sp.S.One
    if (shapes := known.structure.shapes) is None:
        return None
    is_riordan = shapes.exponential_riordan if kind.exponential else shapes.riordan
    scale = shapes.scale if is_riordan else None
    if kind.exponential and (rule := shapes.bidiagonal) and rule.move[0] == 0:
        scale = partial_products(Weights.of(rule.move[1] * K + rule.move[2]))
    if scale is None:
        return None
    if not (first := known.form(Column(0), kind)) or not (second := known.form(Column(1), kind)):
        return None
    h = neat(second.closed / first.closed / scale.subs(K, 1))
    return RiordanPair(first.closed, h, kind), known.special(scale)


def _any_column(known: Known, part: AnyColumn, kind: Kind) -> Iterator[Form]:
    if found := scaled_pair(known, kind):
        (pair, scale), m = found, part.m
        yield Form(scale.xreplace({K: m}) * pair.d * pair.h**m / kind.divisor(m), pair.name, kind)


def _next_first_entries(known: Known, kind: Kind) -> Iterator[Form]:
    """If column 0 of the matrix is constant, a row's sum is the next first entry over that."""
    shapes = known.structure.shapes
    if shapes is None or shapes.rule.depends_on_step:
        return
    weight = sp.S(shapes.rule.value(1, 0, 0))
    if weight == 0 or not shapes.prover.vanishes(Entry(R, 0) - Entry(0, 0), (R,)):
        return
    for form in filter(None, (known.form(FIRST_COLUMN, kind), known.any_form(FIRST_COLUMN))):
        found, later = form.kind, None
        if form.expr is not None and not found.exponential:
            later = (form.expr - 1) / Z
        elif form.expr is not None:
            later, found = form.expr.diff(Z, found.power(1)), replace(found, offset=0)
        yield Form(later and tidy(later / weight), form.method, found)


def _row_sums(known: Known, part: RowSums, kind: Kind) -> Iterator[Form]:
    facts, y = known.structure, part.y
    if facts.shapes and (rule := facts.shapes.bidiagonal):
        by_step, by_column, constant = (
            a + b * y for a, b in zip(rule.stay, rule.move, strict=True)
        )
        if is_zero(by_column):
            ratio = Weights.of(normal_form(by_step * K + constant))
            yield Form(sum_by_ratio(ratio, kind), "each sum is a known multiple of the last", kind)
    if form := known.whole(kind):
        yield Form(at_point(form.closed, y), form.method, kind)
    if facts.row_polynomials is not None:
        dyck = known.of(facts.row_polynomials.replaced({Y: y}))
        yield from filter(None, (dyck.form(FIRST_COLUMN, kind), dyck.any_form(FIRST_COLUMN)))
    if y == 1 and facts.mirror_of is not None:
        yield from filter(None, [known.of(facts.mirror_of).any_form(part)])
    if y == 1:
        yield from _next_first_entries(known, kind)


def _diagonal(known: Known, part: Diagonal, kind: Kind) -> Iterator[Form]:
    shapes, d = known.structure.shapes, part.d
    if d == 0 and shapes and shapes.superdiagonal:
        yield Form(sum_by_ratio(shapes.superdiagonal, kind), "product of the superdiagonal", kind)
    if d <= _FARTHEST_DIAGONAL and (form := known.whole(kind)):
        u = Dummy(positive=True)
        expr = coefficient(form.closed.xreplace({Z: u, Y: Z / u}), u, d)
        if kind.exponential:  # term n is over (n + d)!
            yield Form(expr * Z**d, form.method, replace(kind, offset=d))
        else:
            yield Form(expr, form.method)
    yield from _of_formula(known, ROW + d, ROW, 0, kind)


def _antidiagonal_sums(known: Known, part: AntidiagonalSums, kind: Kind) -> Iterator[Form]:
    if not kind.exponential and (form := known.whole(ORDINARY)):
        yield Form(neat(form.closed.xreplace({Y: Z})), form.method)


def _central(known: Known, part: Central, kind: Kind) -> Iterator[Form]:
    """By Lagrange's theorem the series is ``d(w)*z*w'/w``, where ``w**2/h(w) = z``."""
    pair = None if kind.exponential else known.pair(ORDINARY)
    if pair and (slope := exact_coefficients(pair.h, Z, 2)[1]) != 0:
        for w in reversions(neat(Z**2 / pair.h)):
            if starts_with_z(w / slope):
                w = neat(w)
                yield Form(neat(pair.d.xreplace({Z: w}) * Z * w.diff(Z) / w), pair.name)
    yield from _of_formula(known, 2 * ROW, ROW, 0, kind)


FAMILIES: dict[type, Callable[[Known, Any, Kind], Iterator[Form]]] = {
    Column: _column,
    AnyColumn: _any_column,
    RowSums: _row_sums,
    Diagonal: _diagonal,
    AntidiagonalSums: _antidiagonal_sums,
    Central: _central,
}
"""For each class of part, its candidates of a kind with stride 1 and offset 0."""
