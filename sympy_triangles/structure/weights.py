"""Infinite sequences of weights in finite form: some first values, then formulas by residue."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from ..algebra.identities import is_bulky, is_zero, normal_form
from ..algebra.variables import K
from .branches import DIRECTIONS, Undecided
from .cells import Opaque, Prover

LONGEST = 12
"""The most exceptional first values, and the longest period, that closed forms are built on."""


@dataclass(frozen=True)
class Weights:
    """``w[k]`` is ``head[k]`` while that lasts, and then ``cycle[k % period]`` at ``K = k``."""

    head: tuple[Expr, ...]
    cycle: tuple[Expr, ...]

    @staticmethod
    def of(formula: Expr | int) -> Weights:
        """The sequence with one formula throughout."""
        return Weights((), (sp.S(formula),))

    @property
    def period(self) -> int:
        return len(self.cycle)

    def _unreduced(self, k: int) -> Expr:
        if k < len(self.head):
            return self.head[k]
        return self.cycle[k % self.period].xreplace({K: sp.Integer(k)})

    def __getitem__(self, k: int) -> Expr:
        return normal_form(self._unreduced(k))

    @property
    def formula(self) -> Expr | None:
        """The formula that gives every weight, if one does."""
        return self.cycle[0] if self.period == 1 and not self.head else None

    def as_expression(self) -> Expr:
        """All the weights, by one expression in ``K``."""
        cases = [(weight, sp.Eq(K, k)) for k, weight in enumerate(self.head)]
        cases += [
            (sp.factor(f), sp.Eq(sp.Mod(K, self.period), r)) for r, f in enumerate(self.cycle)
        ]
        return sp.Piecewise(*cases[:-1], (cases[-1][0], True))

    @property
    def is_periodic(self) -> bool:
        """Whether the values repeat after the head."""
        return not any(formula.has(K) for formula in self.cycle)

    def polynomial(self, degree: int) -> list[Expr] | None:
        """The coefficients, lowest first, if one polynomial of at most this degree fits."""
        poly = None if self.formula is None or is_bulky(self.formula) else self.formula.as_poly(K)
        if poly is None or poly.degree() > degree:
            return None
        return [poly.nth(power) for power in range(degree + 1)]

    def first_zero(self) -> int | None:
        """The first level at which the weight is zero, if there is one near the start."""
        levels = range(len(self.head) + self.period if self.is_periodic else 2 * LONGEST)
        return next((k for k in levels if is_zero(self._unreduced(k))), None)

    def along(self, stride: int, offset: int) -> Weights:
        """The sequence ``w[stride*k + offset]``."""
        head = self.head[offset::stride]
        cycle = (self.cycle[(stride * k + offset) % self.period] for k in range(self.period))
        return Weights(head, tuple(f.xreplace({K: stride * K + offset}) for f in cycle))

    def after(self, first: Expr | int) -> Weights:
        """The sequence with one more weight in front."""
        cycle = self.cycle[-1:] + self.cycle[:-1]
        return Weights((sp.S(first), *self.head), tuple(f.xreplace({K: K - 1}) for f in cycle))

    def combine(self, other: Weights, operation: Callable[[Expr, Expr], Expr]) -> Weights:
        """The sequence of ``operation(self[k], other[k])``."""
        head = range(max(len(self.head), len(other.head)))
        cycle = range(math.lcm(self.period, other.period))
        return Weights(
            tuple(operation(self[k], other[k]) for k in head),
            tuple(
                operation(self.cycle[k % self.period], other.cycle[k % other.period]) for k in cycle
            ),
        ).shortest()

    def shortest(self) -> Weights:
        """The same sequence with the least period and head."""
        head, cycle = (
            [normal_form(w) for w in self.head],
            [normal_form(f, (K,)) for f in self.cycle],
        )
        period = next(
            p
            for p in range(1, self.period + 1)
            if self.period % p == 0
            and all(is_zero(f - cycle[k % p], (K,)) for k, f in enumerate(cycle))
        )
        while head:
            k = len(head) - 1
            if not is_zero(head[k] - cycle[k % period].xreplace({K: sp.Integer(k)})):
                break
            head.pop()
        return Weights(tuple(head), tuple(cycle[:period]))


def read_weights(prover: Prover, expr: Expr) -> Weights | None:
    """The sequence of the values of a claim's expression in ``K``, if it has a short form."""
    try:
        cells = list(prover.cells(expr, (K,)))
    except Undecided:
        return None
    if any(cell.value.has(Opaque) for cell in cells):
        return None
    rays = [cell for cell in cells if cell.stride(K)]
    period = math.lcm(*(cell.stride(K) for cell in rays))
    if period > 2 * LONGEST:
        return None
    cycle = []
    for residue in range(period):
        cell = next(c for c in rays if (residue - c.corner(K)) % c.stride(K) == 0)
        cycle.append(cell.value.xreplace({DIRECTIONS[0]: (K - cell.corner(K)) / cell.stride(K)}))
    head = [prover.at(expr, {K: k}) for k in range(max(cell.corner(K) for cell in cells) + 1)]
    weights = Weights(tuple(head), tuple(cycle)).shortest()
    return weights if max(len(weights.head), weights.period) <= LONGEST else None
