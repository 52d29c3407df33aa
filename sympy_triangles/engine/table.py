"""The entries of one triangle, each by the quickest route that its proved shape allows."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp
from sympy import Expr

from ..algebra.lifting import Lifted, lift, lowest, to_expression
from ..structure.facts import Structure
from ..support.caching import cached
from .moments import Moments, quickest
from .products import SHAPES_FROM
from .sources import RowSource


class Table:
    """Holds the rows that are cached for a definition. Its callers check the indices."""

    def __init__(self, rows: RowSource, structure: Structure, growth: int) -> None:
        self._rows, self._structure, self.growth = rows, structure, growth

    @cached
    def _moments(self) -> Moments | None:
        shapes = self._structure.shapes
        if shapes is None or shapes.rule.entry.has(sp.Float):
            return None
        return quickest(shapes.fraction) if shapes.fraction else None

    def lifted(self, n: int) -> Lifted:
        return self._rows.at(n)

    def row(self, n: int) -> list[Expr]:
        row = self._rows.at(n)
        return [row.expression(m) for m in range(len(row.numerators))]

    def entry(self, n: int, m: int) -> Expr:
        if m > self.growth * n:
            return sp.S.Zero
        if m == 0 and n > SHAPES_FROM and self._moments:
            return self._moments.term(n)
        return self._rows.entry(n, m).expression(0)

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
