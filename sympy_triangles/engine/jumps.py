"""The routes to a far entry or row that a proved structure allows, and when to take them."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp
from sympy import Expr

from ..algebra.lifting import Lifted
from ..structure.facts import Structure
from ..support.caching import cached
from .lagrange import RationalRows, pair_entry, pair_row
from .power_sums import bidiagonal_entry, bidiagonal_row

JUMP = 100
"""A jump, with the proof that it needs, costs about as much as so many steps."""


class Frontier:
    """Decides between stepping and jumping, as one does between buying skis and renting them.

    Each jump is counted against the steps that would have made it needless, so requests in order
    soon go back to stepping, and the total stays within a small factor of the best choice.
    """

    def __init__(self) -> None:
        self._reached = self._spent = 0

    def is_far(self, n: int) -> bool:
        return n - self._reached > JUMP + self._spent

    def jumped(self) -> None:
        self._spent += JUMP // 4  # later jumps have their proof already

    def stepped(self, n: int) -> None:
        if n > self._reached:
            self._reached, self._spent = n, 0


class Jumps:
    """Each method gives None where no route applies."""

    def __init__(self, structure: Structure) -> None:
        shapes = structure.shapes
        is_usable = shapes and shapes.rule.growth == 1 and not shapes.rule.entry.has(sp.Float)
        self._shapes = shapes if is_usable else None
        self._pair = structure.pair

    @cached
    def _rational_rows(self) -> RationalRows | None:
        return RationalRows.of(self._shapes) if self._shapes else None

    def entry(self, n: int, m: int) -> Expr | None:
        if self._pair:
            return pair_entry(self._pair, n, m)
        if self._shapes and (shape := self._shapes.bidiagonal):
            found = bidiagonal_entry(shape, n, m)
            return bidiagonal_entry(shape.mirrored(), n, n - m) if found is None else found
        return None

    def row(self, n: int) -> Lifted | None:
        if self._pair:
            return pair_row(self._pair, n)
        if self._rational_rows:
            return self._rational_rows.row(n)
        if self._shapes and (shape := self._shapes.bidiagonal):
            if row := bidiagonal_row(shape, n):
                return row
            if row := bidiagonal_row(shape.mirrored(), n):
                return replace(row, numerators=list(reversed(row.numerators)))
        return None
