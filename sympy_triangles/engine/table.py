"""The entries of one triangle, each by the quickest route that its proved shape allows."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import sympy as sp
from sympy import Expr

from ..matrix.rules import Rule, SymbolicRule
from ..matrix.shapes import Shapes
from ..progress import tracked
from .conversion import lift, lowest, to_expression
from .moments import Moments, quickest
from .rows import SHAPES_FROM, Rows
from .trail import Trail


class Table:
    """Holds all that is cached about a rule. Its callers check the indices."""

    def __init__(self, rule: Rule, use_shapes: bool = True) -> None:
        self.rule = rule
        shapes = Shapes(rule) if use_shapes and isinstance(rule, SymbolicRule) else None
        self.shapes = shapes
        self._rows = Trail(Rows(rule, lambda: shapes.layout if shapes else None))

    @cached_property
    def _moments(self) -> Moments | None:
        if self.shapes is None or self.shapes.rule.entry.has(sp.Float):
            return None
        fraction = self.shapes.fraction
        return quickest(fraction) if fraction else None

    def row(self, n: int) -> list[Expr]:
        row = self._rows.at(n)
        return [row.expression(m) for m in range(len(row.numerators))]

    def entry(self, n: int, m: int) -> Expr:
        if m >= self.rule.width(n):
            return sp.S.Zero
        if m == 0 and n > SHAPES_FROM and self._moments:
            return self._moments.term(n)
        return self._rows.at(n).expression(m)

    def column(self, m: int, count: int) -> list[Expr]:
        return [self.entry(n, m) for n in tracked(range(count), "terms")]

    def rows_within(self, count: int, size: int) -> int:
        """How many of the first ``count`` rows come before one of more than ``size`` bytes."""
        return next((n for n in range(count) if self._rows.at(n).size() > size), count)

    def row_sum(self, n: int) -> Expr:
        row = self._rows.at(n)
        return replace(row, numerators=[sum(row.numerators[1:], row.numerators[0])]).expression(0)

    def row_polynomial(self, n: int, y: Expr) -> Expr:
        row = self._rows.at(n)
        point = lift([y], row.ring)
        ring, (top,), bottom = point.ring, point.numerators, point.denominator
        total, scale = ring.constant(0), ring.constant(1)
        for entry in reversed(row.numerators):
            total = total * top + ring.adopt(row.ring, entry) * (scale := scale * bottom)
        denominator = ring.adopt(row.ring, row.denominator) * scale
        return to_expression(ring, total, denominator, lowest(row.precision, point.precision))
