"""The entries of one triangle, each by the quickest route that its proved shape allows."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp
from sympy import Expr

from ..algebra.lifting import Lifted, lift, lowest, to_expression
from ..structure.facts import Structure
from ..support.caching import cached
from .jumps import Frontier, Jumps
from .moments import Moments, quickest
from .power_sums import meixner_term
from .products import SHAPES_FROM
from .sources import RowSource

_ENTRIES_A_ROW = 20
"""After so many single entries of one far row, the whole row is the better buy."""


class Table:
    """Holds the rows that are cached for a definition. Its callers check the indices."""

    def __init__(self, rows: RowSource, structure: Structure, growth: int) -> None:
        self._rows, self._structure, self.growth = rows, structure, growth
        self._jumps, self._row_frontier, self._term_frontier = (
            Jumps(structure),
            Frontier(),
            Frontier(),
        )
        self._far_row: tuple[int, Lifted | None] = -1, None
        self._asked = -1, 0

    @cached
    def _moments(self) -> Moments | None:
        shapes = self._structure.shapes
        if shapes is None or shapes.rule.entry.has(sp.Float):
            return None
        return quickest(shapes.fraction) if shapes.fraction else None

    def lifted(self, n: int) -> Lifted:
        """Row n. A far one comes by a jump if there is one, and the last of those is kept."""
        place, row = self._far_row
        if place != n and self._row_frontier.is_far(n):
            if row := self._jumps.row(n):
                self._row_frontier.jumped()
            place, self._far_row = n, (n, row)
        if place == n and row is not None:
            return row
        row = self._rows.at(n)
        self._row_frontier.stepped(n)
        return row

    def row(self, n: int) -> list[Expr]:
        row = self.lifted(n)
        return [row.expression(m) for m in range(len(row.numerators))]

    def _first(self, moments: Moments, n: int) -> Expr:
        if self._term_frontier.is_far(n):
            shapes, found = self._structure.shapes, moments.far_term(n)
            if found is None and shapes and shapes.fraction:
                found = meixner_term(shapes.fraction, n)
            if found is not None:
                self._term_frontier.jumped()
                return found
        found = moments.term(n)
        self._term_frontier.stepped(n)
        return found

    def entry(self, n: int, m: int) -> Expr:
        if m > self.growth * n:
            return sp.S.Zero
        if m == 0 and n > SHAPES_FROM and self._moments:
            return self._first(self._moments, n)
        if self._rows.has_entries:
            return self._rows.entry(n, m)
        place, count = self._asked
        self._asked = n, count + 1 if place == n else 1
        is_alone = self._asked[1] <= _ENTRIES_A_ROW and self._far_row[0] != n
        if (
            is_alone
            and self._row_frontier.is_far(n)
            and (found := self._jumps.entry(n, m)) is not None
        ):
            self._row_frontier.jumped()
            return found
        return self.lifted(n).expression(m)

    def like(self, row: int, n: int, m: int) -> Lifted:
        """The entry of an earlier row that lies as far along it as (n, m) does along its own."""
        whole = self.lifted(row)
        return replace(whole, numerators=[whole.numerators[m * row // n]])

    def rows_within(self, count: int, size: int) -> int:
        """How many of the first ``count`` rows come before one of more than ``size`` bytes."""
        return next((n for n in range(count) if self._rows.at(n).size() > size), count)

    def row_sum(self, n: int) -> Expr:
        row = self.lifted(n)
        return replace(row, numerators=[sum(row.numerators[1:], row.numerators[0])]).expression(0)

    def row_polynomial(self, n: int, y: Expr) -> Expr:
        row = self.lifted(n)
        point = lift([y], row.ring)
        ring, (top,), bottom = point.ring, point.numerators, point.denominator
        total, scale = ring.constant(0), ring.constant(1)
        for entry in reversed(row.numerators):
            total = total * top + ring.adopt(row.ring, entry) * (scale := scale * bottom)
        denominator = ring.adopt(row.ring, row.denominator) * scale
        return to_expression(ring, total, denominator, lowest(row.precision, point.precision))
