"""The prover: cuts the infinite range of the indices into finitely many cells.

A cell is a point plus all nonnegative integer combinations of up to three directions. On each
cell every ``Piecewise``, delta, ``Abs``, ``Mod``, ``floor`` and ``binomial`` keeps to one branch,
so the rule is one smooth formula there, and a claim about all entries becomes a few identities.
What cannot be decided becomes an ``Opaque`` value, equal only to itself. The cells are counted,
so the work is bounded.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import add, mul
from threading import RLock

import sympy as sp
from sympy import Basic, Dummy, Expr, Symbol
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.polys.rings import PolyElement

from ..algebra.evaluation import condition_of, is_undefined, with_finite_sums
from ..algebra.identities import is_zero
from . import branches
from .branches import (
    DIRECTIONS,
    FARTHEST,
    RING,
    Opaque,
    Resolved,
    Split,
    Undecided,
    resolved,
    to_expr,
    to_poly,
)
from .matrices import SymbolicRule
from .spot_check import agrees_with_rule

MOST_CELLS = 1500
"""About a second of work, and ten times what any rule of the paper needs."""

R, S, N = Dummy("r"), Dummy("s"), Dummy("n")
"""The variables of a claim. Each runs over the nonnegative integers."""

_SMOOTH = (
    *(sp.Pow, sp.exp, AppliedUndef, sp.fibonacci, sp.lucas, sp.bell, sp.factorial2),
    *(sp.subfactorial, sp.harmonic, sp.bernoulli, sp.euler),
)
"""These take no branch. All that is used of most is that equal arguments give equal values."""

Point = dict[Symbol, Resolved]


class Entry(sp.Function):
    """``Entry(r, s)`` or ``Entry(r, s, n)``: the matrix entry, as it appears in a claim."""

    is_commutative = True


@dataclass(frozen=True)
class Cell:
    """Where the variables of a claim range, and the formula that holds there."""

    position: dict[Symbol, PolyElement]
    value: Expr

    def corner(self, variable: Symbol) -> int:
        """The variable at the cell's first point."""
        return int(self.position[variable].coeff(1))

    def stride(self, variable: Symbol) -> int:
        """In one dimension, the distance between the cell's points; 0 for a single point."""
        return int(self.position[variable].coeff(RING.gens[0]))

    @property
    def is_zero(self) -> bool:
        return not is_undefined(self.value) and is_zero(self.value, DIRECTIONS)


class Prover:
    """Answers questions about one symbolic rule.

    With ``keep_signs``, ``(-1)**k`` stays a power and does not split a cell by parity.
    """

    def __init__(self, rule: SymbolicRule, keep_signs: bool = False) -> None:
        self.rule = rule
        self.keep_signs = keep_signs
        self._labels: dict[Basic, int] = {}
        self._used: list[tuple[tuple[Resolved, ...], Resolved]] = []
        self._lock = RLock()

    def cells(
        self, expr: Expr, variables: Sequence[Symbol], where: Sequence[Expr] = ()
    ) -> Iterator[Cell]:
        """The cells that cover the points at which every form in ``where`` is nonnegative."""
        waiting = [dict(zip(variables, RING.gens, strict=False))]
        for _ in range(MOST_CELLS):
            if not waiting:
                return
            point = waiting.pop()
            try:
                if all(branches.is_nonnegative(to_poly(self._value(w, point))) for w in where):
                    yield Cell(point, self._checked_value(expr, point))
            except Split as split:
                for case in split.cases:
                    waiting.append({name: poly.compose(*case) for name, poly in point.items()})
        raise Undecided

    def _checked_value(self, expr: Expr, point: Point) -> Expr:
        """The formula on one cell, if each entry in it agrees with the rule itself there."""
        with self._lock:
            self._used = []
            value = to_expr(self._value(expr, point))
            for indices, formula in self._used:
                if not agrees_with_rule(self.rule, indices, formula):
                    raise Undecided
        return value

    def vanishes(self, expr: Expr, variables: Sequence[Symbol], where: Sequence[Expr] = ()) -> bool:
        """True only if ``expr`` is proved to be zero at all those points."""
        try:
            return all(cell.is_zero for cell in self.cells(expr, variables, where))
        except Undecided:
            return False

    def domain(self) -> tuple[Expr, tuple[Symbol, ...], list[Expr]]:
        """The general entry, its variables, and the forms that keep it within A^(n)."""
        if not self.rule.depends_on_step:
            return Entry(R, S), (R, S), []
        growth = self.rule.growth
        return Entry(R, S, N), (R, S, N), [growth * (N - 1) - R, growth * N - S]

    def at(self, expr: Expr, point: dict[Symbol, int]) -> Expr:
        """The value of ``expr`` at one point, from the rule's own entries."""
        expr = expr.xreplace({name: sp.Integer(value) for name, value in point.items()})
        return expr.replace(Entry, lambda r, s, n=1: sp.S(self.rule.value(int(n), int(r), int(s))))

    def _value(self, node: Basic, point: Point) -> Resolved:
        if node in point:
            return point[node]
        if node.is_Rational:
            return to_poly(node)
        if isinstance(node, Entry):
            r, s, n = ([self._value(part, point) for part in node.args] + [RING.one])[:3]
            values = n, r + self.rule.start, s + self.rule.start
            value = self._value(self.rule.entry, dict(zip(self.rule.indices, values, strict=True)))
            self._used.append((values, value))
            return value
        if node.is_Add or node.is_Mul:
            return resolved(self._combination(node, point))
        if not node.has(Entry, *point):
            return with_finite_sums(node)
        try:
            return resolved(self._application(node, point))
        except Undecided:
            return resolved(self._opaque(node, point))

    def _combination(self, node: Expr, point: Point) -> Resolved:
        values = []
        for part in sorted(node.args, key=lambda part: not isinstance(part, sp.KroneckerDelta)):
            values.append(self._value(part, point))
            if node.is_Mul and isinstance(part, sp.KroneckerDelta) and values[-1] == 0:
                return RING.zero
        if all(isinstance(value, PolyElement) for value in values):
            return reduce(add if node.is_Add else mul, values)
        return node.func(*map(to_expr, values))

    def _application(self, node: Basic, point: Point) -> Resolved:
        if isinstance(node, sp.Piecewise):
            chosen = (value for value, condition in node.args if self._holds(condition, point))
            return self._value(next(chosen, sp.nan), point)
        if isinstance(node, sp.KroneckerDelta):
            return RING(int(self._holds(condition_of(node), point)))
        if isinstance(node, sp.Indexed):
            return node.base[tuple(to_expr(self._value(index, point)) for index in node.indices)]
        if not (node.func in branches.FUNCTIONS or isinstance(node, _SMOOTH)):
            raise Undecided
        values = [self._value(part, point) for part in node.args]
        if node.is_Pow:
            return self._power(*values)
        if node.func in branches.FUNCTIONS:
            return branches.FUNCTIONS[node.func](*values)
        try:
            return node.func(*map(to_expr, values))
        except ValueError:
            raise Undecided from None

    def _power(self, base: Resolved, exponent: Resolved) -> Resolved:
        power = to_expr(exponent)
        if power.is_Rational and abs(power) > FARTHEST:
            raise Undecided
        if isinstance(base, PolyElement) and power.is_Integer and power > 0:
            return base ** int(power)
        if base == -1 and not self.keep_signs:
            return (-1) ** to_expr(branches.remainder(exponent, RING(2)))
        if (power.is_Rational and power >= 0) or branches.is_nonzero(base):
            return to_expr(base) ** power
        return sp.S.Zero ** branches.sign_of(to_poly(exponent))

    def _opaque(self, node: Basic, point: Point) -> Expr:
        values = {name: to_expr(value) for name, value in point.items() if node.has(name)}
        if all(value.is_Integer for value in values.values()) and not node.has(Entry):
            try:
                return with_finite_sums(node.xreplace(values))
            except ZeroDivisionError:
                return sp.nan
            except (IndexError, ValueError):  # such as another triangle's entry in column -1
                pass
        return Opaque(self._labels.setdefault(node, len(self._labels)), *values.values())

    def _holds(self, condition: Basic, point: Point) -> bool:
        if isinstance(condition, Relational):
            gap = branches.difference(*(self._value(side, point) for side in condition.args))
            if condition.rel_op in ("==", "!="):
                return (branches.sign_of(gap) == 0) == (condition.rel_op == "==")
            facing = gap if condition.rel_op in (">=", "<") else -gap
            return branches.is_nonnegative(facing) == (condition.rel_op in (">=", "<="))
        if condition in (sp.true, sp.false):
            return bool(condition)
        parts = (self._holds(part, point) for part in condition.args)
        if isinstance(condition, (sp.And, sp.Or)):
            return all(parts) if isinstance(condition, sp.And) else any(parts)
        if isinstance(condition, (sp.Not, sp.Xor, sp.ITE, sp.Implies, sp.Equivalent)):
            return bool(condition.func(*parts))
        raise Undecided
