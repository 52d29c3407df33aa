"""A recurrence for a triangle, solved for its entry and counted from 0."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp
from sympy import Dummy, Expr

from ..algebra.evaluation import Earlier
from ..algebra.variables import COLUMN, ROW


@dataclass(frozen=True)
class Recurrence:
    """Each value is an expression in ``ROW``, ``COLUMN`` and ``Earlier``."""

    interior: Expr
    points: dict[tuple[int, int], Expr]
    rows: dict[int, Expr]
    columns: dict[int, Expr]
    diagonals: dict[int, Expr]
    """By their distance from the right edge."""

    def keys_at(self, n: int, k: int) -> Iterator[Expr]:
        """The keys that name an entry, in their order of precedence."""
        for keys, place in (
            (self.points, (n, k)),
            (self.rows, n),
            (self.columns, k),
            (self.diagonals, n - k),
        ):
            if place in keys:
                yield keys[place]  # type: ignore[index]

    @property
    def values(self) -> sp.Tuple:
        groups = self.points, self.rows, self.columns, self.diagonals
        return sp.Tuple(self.interior, *(value for keys in groups for value in keys.values()))

    @property
    def depth(self) -> int | None:
        """How many rows it reaches back, if that is bounded."""
        gaps = [ROW - entry.args[0] for entry in self.values.atoms(Earlier)]
        return max(map(int, gaps), default=0) if all(gap.is_Integer for gap in gaps) else None


def linear_parts(expr: Expr) -> tuple[dict[Expr, Expr], Expr] | None:
    """The coefficient of each entry and of each sum over entries, and the rest."""
    names = {node: Dummy() for node in expr.atoms(Earlier, sp.Sum) if node.has(Earlier)}
    plain = expr.xreplace(names)
    coefficients = {node: plain.diff(name) for node, name in names.items() if plain.has(name)}
    tests = sp.Tuple(*plain.atoms(sp.core.relational.Relational), *coefficients.values())
    if tests.has(*names.values()) or any(
        part.has(Earlier)
        for node in coefficients
        if isinstance(node, Earlier)
        for part in node.args
    ):
        return None
    return coefficients, plain.xreplace(dict.fromkeys(names.values(), sp.S.Zero))


@dataclass(frozen=True)
class Linear:
    """``T(n, k)`` is ``free`` plus the sum of ``terms[a, b]*T(n - a, k - b)``."""

    terms: dict[tuple[int, int], Expr]
    free: Expr

    @staticmethod
    def of(expr: Expr, column: Expr = COLUMN) -> Linear | None:
        """The rule, if it has that form in this column."""
        if (parts := linear_parts(expr.xreplace({COLUMN: column}))) is None:
            return None
        terms = {}
        for node, coefficient in parts[0].items():
            if not isinstance(node, Earlier):
                return None
            a, b = (ROW - node.args[0]).expand(), (column - node.args[1]).expand()
            if not (a.is_Integer and b.is_Integer) or a < 0 or a == b == 0:
                return None
            terms[int(a), int(b)] = coefficient
        return Linear(terms, parts[1])

    def mirrored(self) -> Linear:
        flip = {COLUMN: ROW - COLUMN}
        terms = {(a, a - b): c.xreplace(flip) for (a, b), c in self.terms.items()}
        return Linear(terms, self.free.xreplace(flip))

    def defect(self, rows: list[list[Expr]], n: int, k: int) -> Expr:
        """By how much an entry of these rows exceeds what the rule gives."""
        point = {ROW: sp.Integer(n), COLUMN: sp.Integer(k)}
        total = rows[n][k] - self.free.xreplace(point).doit()
        for (a, b), coefficient in self.terms.items():
            if 0 <= k - b <= n - a:
                total -= coefficient.xreplace(point).doit() * rows[n - a][k - b]
        return total.expand()


@dataclass(frozen=True)
class Stencil:
    """A linear recurrence with fixed offsets. It holds in every row after ``first_rows``."""

    interior: Linear
    columns: dict[int, Linear]
    diagonals: dict[int, Linear]
    first_rows: list[list[Expr]]

    def mirrored(self) -> Stencil:
        columns, diagonals = (
            {place: rule.mirrored() for place, rule in keys.items()}
            for keys in (self.diagonals, self.columns)
        )
        rows = [list(reversed(row)) for row in self.first_rows]
        return Stencil(self.interior.mirrored(), columns, diagonals, rows)
