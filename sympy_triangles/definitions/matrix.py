"""A triangle that is given by its matrix: as an expression, a finite block or a Python function."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import sympy as sp
from sympy import Basic, Expr, ImmutableMatrix, Integer, Matrix, Symbol

from ..algebra.evaluation import with_finite_sums
from ..engine.checkpoints import Checkpoints
from ..engine.products import Products
from ..engine.sources import RowSource, Rowwise
from ..structure.facts import Structure
from ..structure.matrices import Rule, SymbolicRule
from ..structure.shapes import Shapes
from ..support.arguments import as_expression
from ..support.caching import cached
from .base import Call, Definition, Substitution, bound_indices, readable, rebound

PROBED_STEPS = 8
"""The free symbols of a Python function are those that it returns in this many steps."""


class ByMatrix(Definition):
    """Row 0 is (1), and row n is row n - 1 times A^(n)."""

    start = 1
    widest_argument = 56  # with the name and the indices, a line
    why_unproved = "No shape can be proved for a Python function or a finite block"

    def make_rule(self) -> Rule:
        raise NotImplementedError

    @cached
    def rule(self) -> Rule:
        return self.make_rule()

    def row_source(self, structure: Structure) -> RowSource:
        shapes = structure.shapes
        return Rowwise(
            Checkpoints(Products(self.rule, lambda: shapes.layout if shapes else None)).at
        )

    def block(self, n: int) -> Matrix:
        rule = self.rule
        return Matrix(rule.height(n), rule.width(n), lambda r, s: rule.value(n, int(r), int(s)))

    def _call(self, *arguments: Any, **keywords: Any) -> Call:
        options = {"start": self.start, "growth": self.growth}
        return Call("", arguments, keywords | {k: v for k, v in options.items() if v != 1})


class ByExpression(ByMatrix):
    """An expression in the step, the row and the column."""

    entry: Expr
    why_unproved = Definition.why_unproved

    def __new__(
        cls, entry: Expr, indices: tuple[Symbol, ...], start: int = 1, growth: int = 1
    ) -> ByExpression:
        self = super().__new__(cls)
        self.level, self.bound = bound_indices(entry)
        self.entry = rebound(entry, indices, self.bound)
        self.written, self.start, self.growth = (self.entry,), start, growth
        return self

    def _hashable_content(self) -> tuple[Any, ...]:
        return self.entry, self.start, self.growth

    def make_rule(self) -> SymbolicRule:
        return SymbolicRule(self.entry, self.bound, self.start, self.growth)

    def prove(self) -> Structure:
        return Structure(shapes=Shapes(self.make_rule()))

    def substituted(self, change: Substitution) -> Definition:
        entry = as_expression(change(self.entry, self.bound), "the entry")
        return ByExpression(entry, self.bound, self.start, self.growth)

    def call(self) -> Call:
        entry, (n, i, j) = readable(self.entry, self.bound, "nij")
        return self._call(entry, (i, j), **({"step": n} if entry.has(n) else {}))


class ByBlock(ByMatrix):
    """A finite matrix, which generates finitely many rows."""

    entries: ImmutableMatrix

    def __new__(cls, entries: ImmutableMatrix, start: int = 1, growth: int = 1) -> ByBlock:
        self = super().__new__(cls)
        self.entries, self.written, self.start, self.growth = entries, (entries,), start, growth
        self.last_row = max(min((entries.rows - 1) // growth + 1, (entries.cols - 1) // growth), 0)
        return self

    def _hashable_content(self) -> tuple[Any, ...]:
        return self.entries, self.growth

    def make_rule(self) -> Rule:
        rows, start = self.entries.applyfunc(with_finite_sums).tolist(), self.start
        return Rule(lambda n, i, j: rows[i - start][j - start], False, start, self.growth)

    def substituted(self, change: Substitution) -> Definition:
        return ByBlock(self.entries.applyfunc(change), self.start, self.growth)

    def call(self) -> Call:
        return self._call(self.entries.tolist())


class ByFunction(ByMatrix):
    """A Python function. It only ever gets integers; substitutions apply to what it returns."""

    function: Callable[..., Any]
    takes_step: bool
    changes: tuple[Substitution, ...]

    def __new__(
        cls,
        function: Callable[..., Any],
        takes_step: bool,
        start: int = 1,
        growth: int = 1,
        changes: tuple[Substitution, ...] = (),
    ) -> ByFunction:
        self = super().__new__(cls)
        self.function, self.takes_step = function, takes_step
        self.start, self.growth, self.changes = start, growth, changes
        return self

    def _hashable_content(self) -> tuple[Any, ...]:
        changes = sp.srepr([(change.pairs, change.literal) for change in self.changes])
        return id(self.function), self.start, self.growth, changes

    def make_rule(self) -> Rule:
        return Rule(self._evaluate, self.takes_step, self.start, self.growth)

    def _evaluate(self, n: int, i: int, j: int) -> Any:
        value = self.function(*map(Integer, (n, i, j) if self.takes_step else (i, j)))
        if not isinstance(value, Expr) or (value.is_Number and not self.changes):
            return value
        value = with_finite_sums(value)
        for change in self.changes:
            value = change(value)
        return value

    def _symbols(self) -> set[Basic]:
        found: set[Basic] = set()
        for n in range(1 if self.takes_step else PROBED_STEPS, PROBED_STEPS + 1):
            for r in range(self.rule.height(n)):
                for s in range(self.rule.width(n)):
                    try:
                        found |= sp.sympify(self.rule.value(n, r, s)).free_symbols
                    except Exception:  # reported when a row needs this entry
                        continue
        return found

    def _with_changes(self, *changes: Substitution) -> ByFunction:
        return ByFunction(self.function, self.takes_step, self.start, self.growth, changes)

    def substituted(self, change: Substitution) -> Definition:
        return self._with_changes(*self.changes, change)

    def call(self) -> Call:
        if not self.changes:
            return self._call(self.function)
        *earlier, last = self.changes
        return last.call(self._with_changes(*earlier))
