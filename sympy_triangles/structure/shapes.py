"""The shapes of a symbolic rule, each proved for all indices and read once.

Rescaling the columns of the triangle conjugates a lower Hessenberg matrix by a diagonal one. The
tests below are invariant under that, so the superdiagonal may be anything.
"""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from ..algebra.evaluation import is_undefined
from ..algebra.identities import normal_form
from ..algebra.variables import K
from ..support.caching import cached
from .branches import Undecided
from .cells import Cell, Entry, N, Prover, R, S
from .continued_fractions import JACOBI, STIELTJES, ContinuedFraction, FractionType
from .layout import Layout, read_layout
from .matrices import SymbolicRule
from .weights import Weights, read_weights

TRIDIAGONAL, MOTZKIN, DYCK = "tridiagonal matrix", "Motzkin rule", "Dyck rule"


@dataclass(frozen=True)
class FractionShape:
    """A shape whose first column is a continued fraction, with its weights as entries in ``K``."""

    name: str
    b: Expr
    lam: Expr
    power: FractionType


@dataclass(frozen=True)
class RiordanShape:
    """The first two columns, in ``K``, of a Riordan matrix scaled to superdiagonal 1.

    An ordinary array has ``first = Z`` and ``second = A``, an exponential one ``C`` and ``R``.
    """

    first: Expr
    second: Expr


@dataclass(frozen=True)
class BidiagonalShape:
    """``T[n+1, k] = stay(n, k)*T[n, k] + move(n, k-1)*T[n, k-1]``, both linear.

    Each holds its coefficients of n, of the column, and of 1.
    """

    stay: tuple[Expr, ...]
    move: tuple[Expr, ...]

    def mirrored(self) -> BidiagonalShape:
        (a, b, c), (A, B, C) = self.stay, self.move
        return BidiagonalShape((A + B, -B, C), (a + b, -b, c))


class Shapes:
    """What has been proved about one rule."""

    def __init__(self, rule: SymbolicRule) -> None:
        self.rule = rule
        self.prover = Prover(rule)

    @cached
    def _cells(self) -> list[Cell] | None:
        """The whole matrix, unless it is beyond the prover; then no claim is worth trying."""
        try:
            return list(self.prover.cells(*self.prover.domain()))
        except Undecided:
            return None

    @cached
    def layout(self) -> Layout | None:
        return read_layout(self.prover) if self._cells else None

    @cached
    def undefined_at(self) -> tuple[int, int, int] | None:
        """The step, row and column of an entry that is known to be undefined."""
        places = [
            (cell.corner(N) if N in cell.position else 1, cell.corner(R), cell.corner(S))
            for cell in self._cells or ()
            if is_undefined(cell.value)
        ]
        return min(places, default=None)

    @property
    def is_regular(self) -> bool:
        """Whether the whole matrix could be read, and no entry was found undefined."""
        return self._cells is not None and self.undefined_at is None

    @cached
    def is_hessenberg(self) -> bool:
        """Whether the matrix is free of the step and zero above the superdiagonal."""
        if self.rule.depends_on_step or not self.is_regular:
            return False
        return self._holds(Entry(R, R + S + 2))

    def _holds(self, *claims: Expr) -> bool:
        return all(self.prover.vanishes(claim, (R, S)) for claim in claims)

    @cached
    def fraction_shape(self) -> FractionShape | None:
        if not self.is_hessenberg:
            return None
        a = Entry
        if self._holds(a(R + S + 2, S)):
            return FractionShape(TRIDIAGONAL, a(K, K), a(K, K + 1) * a(K + 1, K), JACOBI)
        r = R + S
        if self._holds(a(r + 1, S) * a(r, r + 1) - a(r, S) * a(r + 1, r + 1)):
            return FractionShape(DYCK, sp.S.Zero, a(K, K), STIELTJES)
        r, s = 2 * (R + S) + 1, 2 * S
        if self._holds(
            a(R + s + 1, s + 1),
            a(r + 1, s) * a(r, r + 1) - a(r, s) * a(r + 1, r + 1),
            a(r + 2, s) * a(r, r + 1) - a(r, s) * a(r + 2, r + 1),
        ):
            return FractionShape(
                MOTZKIN, a(2 * K, 2 * K), a(2 * K, 2 * K + 1) * a(2 * K + 1, 2 * K), JACOBI
            )
        return None

    @cached
    def fraction(self) -> ContinuedFraction | None:
        """The first column's continued fraction, if its weights have formulas."""
        if (shape := self.fraction_shape) is None:
            return None
        b, lam = read_weights(self.prover, shape.b), read_weights(self.prover, shape.lam)
        return None if b is None or lam is None else ContinuedFraction(b, lam, shape.power)

    @cached
    def superdiagonal(self) -> Weights | None:
        return read_weights(self.prover, Entry(K, K + 1)) if self.is_hessenberg else None

    def corner(self, m: int) -> Expr:
        """``T[m, m]`` of a lower Hessenberg matrix."""
        return sp.Mul(*(self.rule.value(1, k, k + 1) for k in range(m)))

    @cached
    def scale(self) -> Expr | None:
        """The factor of column ``K``: the product of the first ``K`` superdiagonal entries."""
        up = self.superdiagonal
        return None if up is None else partial_products(up)

    def _scaled(self, r: Expr, s: Expr | int) -> Expr:
        assert self.scale is not None
        return Entry(r, s) * self.scale.subs(K, r) / self.scale.subs(K, s)

    @cached
    def riordan(self) -> RiordanShape | None:
        a = self._scaled
        if self.scale is None or not self._holds(a(R + S + 2, S + 2) - a(R + S + 1, S + 1)):
            return None
        return RiordanShape(a(K, 0), a(K, 1))

    @cached
    def exponential_riordan(self) -> RiordanShape | None:
        if self.scale is None:
            return None

        def reduced(d: Expr, s: Expr | int) -> Expr:
            return self._scaled(s + d, s) * sp.factorial(s) / sp.factorial(s + d)

        # Along each diagonal the reduced entries are C_d + s*R_(d+1), which is linear in s.
        if not self._holds(reduced(R, S) - (1 - S) * reduced(R, 0) - S * reduced(R, 1)):
            return None
        second = sp.Piecewise((1, sp.Eq(K, 0)), (reduced(K - 1, 1) - reduced(K - 1, 0), True))
        return RiordanShape(reduced(K, 0), second)

    @cached
    def _is_bidiagonal(self) -> bool:
        if self.rule.growth != 1 or not self.is_regular:
            return False
        n = R + N + 1
        off_band = (Entry(R, R + S + 2, n + S + 1), Entry(R + S + 1, R, n + S + 1))
        return all(self.prover.vanishes(claim, (R, S, N)) for claim in off_band)

    def _line(self, offset: int, first: int) -> tuple[Expr, ...] | None:
        """The coefficients of a diagonal that is linear from row ``first`` of the matrix on."""
        r = R + first
        entry = Entry(r, r + offset, r + N + 1)
        base, later, lower = (
            self.prover.at(entry, {R: a, N: b}) for a, b in ((0, 0), (0, 1), (1, 0))
        )
        by_step, by_row = normal_form(later - base), normal_form(lower - later)
        constant = normal_form(base - first * (by_step + by_row))
        is_linear = self.prover.vanishes(entry - by_step * (r + N) - by_row * r - constant, (R, N))
        return (by_step, by_row, constant) if is_linear else None

    @cached
    def bidiagonal(self) -> BidiagonalShape | None:
        if self._is_bidiagonal and (stay := self._line(0, 0)) and (move := self._line(1, 0)):
            return BidiagonalShape(stay, move)
        return None

    @cached
    def bordered_bidiagonal(self) -> BidiagonalShape | None:
        """The same, but that the first column has a rule of its own."""
        if self._is_bidiagonal and (stay := self._line(0, 1)) and (move := self._line(1, 0)):
            return None if self.bidiagonal else BidiagonalShape(stay, move)
        return None

    @cached
    def has_rank_one(self) -> bool:
        """Whether every row of every A^(n) is a multiple of one fixed row, which starts nonzero."""
        if self.rule.depends_on_step or not self.is_regular or self.rule.value(1, 0, 0) == 0:
            return False
        return self._holds(Entry(R, S) * Entry(0, 0) - Entry(R, 0) * Entry(0, S))

    @cached
    def term_ratio(self) -> Weights | None:
        """``T[K + 1, 0]/T[K, 0]``, where the first column feeds on itself alone."""
        if self.has_rank_one:
            diagonal = read_weights(self.prover, Entry(K, K))
            if diagonal is None or diagonal.polynomial(4) is None:
                return None
            # The ratio is the trace of a leading block, a polynomial of degree at most 5.
            traces = [sum(diagonal[r] for r in range(self.rule.width(n))) for n in range(6)]
            return Weights.of(normal_form(sp.interpolate(list(enumerate(traces)), K)))
        below = Entry(R + 1, 0, N)
        if self.is_regular and self.prover.vanishes(
            below, (R, N), [self.rule.growth * (N - 1) - R - 1]
        ):
            return read_weights(self.prover, Entry(0, 0, K + 1))
        return None

    def names(self) -> list[str]:
        """The shapes that the matrix has, in words."""
        found = {
            "Riordan array": self.riordan,
            "exponential Riordan array": self.exponential_riordan,
            "bidiagonal rule, linear in the step and the column": self.bidiagonal,
            "matrix of rank one": self.has_rank_one,
        }
        first = [self.fraction_shape.name] if self.fraction_shape else []
        return first + [name for name, shape in found.items() if shape]


def partial_products(weights: Weights) -> Expr | None:
    """A formula in ``K`` for the product of the first ``K`` weights, none of which is zero."""
    start, formula = len(weights.head), weights.cycle[0]
    if weights.period > 1 or 0 in weights.head or formula == 0:
        return None
    product = sp.S.One
    for factor in sp.Mul.make_args(sp.factor(formula)):
        base, power = factor.as_base_exp()
        line = base.as_poly(K)
        if not factor.has(K):
            product *= factor ** (K - start)
        elif power.is_Integer and line is not None and line.degree() == 1:
            first = line.nth(0) / line.LC() + start
            if first.is_Integer and first <= 0:
                return None
            product *= (line.LC() ** (K - start) * sp.rf(first, K - start)) ** power
        else:
            return None
    early = [(sp.prod(weights.head[:k]), sp.Eq(K, k)) for k in range(start)]
    return sp.Piecewise(*early, (sp.prod(weights.head) * product, True))
