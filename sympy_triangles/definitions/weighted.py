"""Triangles that are given by weights: on Motzkin or Dyck paths, of a J-fraction, or a DELTA."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import sympy as sp
from sympy import Basic, Dummy, Eq, Expr, Mod, Piecewise, Symbol
from sympy.series.sequences import SeqBase

from ..algebra.variables import Y
from ..engine.sources import RowSource, Rowwise
from ..structure.facts import Structure
from ..structure.matrices import Rule
from ..support.arguments import as_expression, as_expressions, as_symbol, within_limit
from ..support.caching import cached
from .base import Call, Definition, Substitution, bound_indices, check_bound, readable, rebound
from .bivariate import row_of
from .matrix import PROBED_STEPS, ByExpression, ByMatrix

Weight = Callable[[Expr], Expr]
Cases = list[tuple[Callable[[], Any], Any]]


def _motzkin(i: Expr, j: Expr, b: Weight, c: Weight) -> Cases:
    return [
        (lambda: b((j - 1) / 2), Eq(Mod(j, 2), 1) & (i >= j - 1)),
        (lambda: c(j / 2), Eq(Mod(j, 2), 0) & Eq(i, j - 1)),
    ]


def _dyck(i: Expr, j: Expr, a: Weight) -> Cases:
    return [(lambda: a(j - 1), i >= j - 1)]


def _jacobi(i: Expr, j: Expr, b: Weight, lam: Weight) -> Cases:
    return [
        (lambda: 1, Eq(j, i + 1)),
        (lambda: b(i - 1), Eq(j, i)),
        (lambda: lam(i - 1), Eq(j, i - 1)),
    ]


def _delta(i: Expr, j: Expr, r: Weight, s: Weight) -> Cases:
    return _dyck(i, j, lambda k: r(k) + s(k) * Y)


@dataclass(frozen=True)
class Scheme:
    """How one constructor makes a matrix of its weights."""

    constructor: str
    first_levels: dict[str, int]
    cases: Callable[..., Cases]
    last_rows: tuple[Callable[[int], int], ...]
    """For each weight, the last row that a list of so many determines."""


MOTZKIN = Scheme(
    "from_motzkin_weights", {"b": 0, "c": 1}, _motzkin, (lambda b: 2 * b - 1, lambda c: 2 * c)
)
DYCK = Scheme("from_dyck_weights", {"a": 0}, _dyck, (lambda a: a - 1,))
JACOBI = Scheme(
    "from_jacobi_weights", {"b": 0, "lam": 1}, _jacobi, (lambda b: b, lambda lam: lam + 1)
)
DELTA = Scheme("from_delta", {"r": 0, "s": 0}, _delta, (lambda r: r, lambda s: s))


@dataclass(frozen=True)
class _Function:
    """A Python function of the level. Substitutions apply to what it returns."""

    function: Callable[[Expr], Any]
    changes: tuple[Substitution, ...] = ()

    def __call__(self, k: Expr) -> Expr:
        value = as_expression(self.function(k), f"the weight at level {k}")
        for change in self.changes:
            value = change(value)
        return value


def _of_sequence(sequence: SeqBase, k: Symbol, first: int) -> Any:
    """Weight k is the sequence's term k; if it starts too late for that, its terms in order."""
    level = k + max(sequence.start - first, 0)
    if sequence.stop.is_finite:
        levels = range(level.subs(k, first), sequence.stop + 1)
        within_limit(len(levels), "max_dimension", "the length of the sequence")
        return [sequence.coeff(m) for m in levels]
    if isinstance(sequence, sp.SeqFormula):
        return sequence.formula.xreplace({sequence.variables[0]: level})
    is_periodic = isinstance(sequence, sp.SeqPer)
    if is_periodic and not sp.Tuple(*sequence.periodical).has(*sequence.variables):
        place = Mod(level - sequence.start, sequence.period)
        *cases, (last, _) = ((value, Eq(place, r)) for r, value in enumerate(sequence.periodical))
        return Piecewise(*cases, (last, True))
    return lambda m: sequence.coeff(level.subs(k, m))


def _read(weight: Any, name: str, k: Symbol, first: int) -> Any:
    """An expression in k, a ``Tuple`` of values, or a ``_Function``."""
    if isinstance(weight, SeqBase):
        weight = _of_sequence(weight, k, first)
    if isinstance(weight, (sp.Lambda, sp.FunctionClass)):
        weight = weight(k)
    if callable(weight) and not isinstance(weight, Basic):
        return _Function(weight)
    lists = list, tuple, range, sp.Tuple, sp.MatrixBase, sp.NDimArray
    if isinstance(weight, lists) or getattr(weight, "ndim", 0) == 1:
        values = sp.Tuple(*as_expressions(weight, f"the weights {name}"))
        if values.has(k):
            raise ValueError(
                f"the list of weights {name} holds the index {k}; give an expression instead"
            )
        return values
    return as_expression(weight, f"the weight {name}")


def read_weights(scheme: Scheme, given: Sequence[Any], k: Any, step: Any = None) -> Definition:
    """The definition for the arguments of one of the four constructors."""
    k = Dummy("k") if k is None else as_symbol(k, "k")
    weights = [
        _read(w, name, k, first)
        for w, (name, first) in zip(given, scheme.first_levels.items(), strict=True)
    ]
    written = [weight for weight in weights if isinstance(weight, Basic)]
    symbols = sp.Tuple(*written).atoms(Symbol)
    if k.is_Dummy and k not in symbols and any(symbol.name == "k" for symbol in symbols):
        raise TypeError("the weights hold k; pass that symbol as the argument after them")
    check_bound([k] if step is None else [k, step], written)
    definition = ByWeights(scheme, weights, (Dummy("n") if step is None else step, k))
    return ByDelta(definition) if scheme is DELTA else definition.simplest()


class ByWeights(ByMatrix):
    """Each weight is an expression in the step and the level, a list, or a Python function."""

    scheme: Scheme
    weights: tuple[Any, ...]
    before: tuple[ByWeights, Substitution] | None = None

    def __new__(
        cls, scheme: Scheme, weights: Sequence[Any], indices: tuple[Symbol, ...]
    ) -> ByWeights:
        self = super().__new__(cls)
        self.level, (n, _, k) = bound_indices(*(w for w in weights if isinstance(w, Basic)))
        self.weights = tuple(
            rebound(w, indices, (n, k)) if isinstance(w, Basic) else w for w in weights
        )
        self.written = tuple(w for w in self.weights if isinstance(w, Basic))
        ends = [
            last(len(w))
            for w, last in zip(self.weights, scheme.last_rows, strict=True)
            if isinstance(w, sp.Tuple)
        ]
        self.scheme, self.bound, self.last_row = scheme, (n, k), max(min(ends), 0) if ends else None
        return self

    def _hashable_content(self) -> tuple[Any, ...]:
        def content(weight: Any) -> Basic:
            if isinstance(weight, Basic):
                return weight
            return Symbol(f"{id(weight.function)}{weight.changes}")

        return self.scheme.constructor, *map(content, self.weights)

    def _cases(self, n: Expr, i: Expr, j: Expr) -> Cases:
        def function(weight: Any, first: int) -> Weight:
            if isinstance(weight, sp.Tuple):  # row n of a DELTA does not need the weight past it
                return lambda k: weight[k - first] if k - first < len(weight) else sp.S.Zero
            if isinstance(weight, Expr):
                return lambda k: weight.xreplace(dict(zip(self.bound, (n, k), strict=True)))
            return weight

        return self.scheme.cases(
            i, j, *map(function, self.weights, self.scheme.first_levels.values())
        )

    def simplest(self) -> Definition:
        """The same triangle by one expression, if every weight is one."""
        if not all(isinstance(weight, Expr) for weight in self.weights):
            return self
        n, i, j = Dummy("n"), Dummy("i"), Dummy("j")
        cases = ((value(), test) for value, test in self._cases(n, i, j))
        return ByExpression(Piecewise(*cases, (0, True)), (n, i, j))

    def make_rule(self) -> Rule:
        def evaluate(*place: int) -> Any:
            cases = self._cases(*map(sp.Integer, place))
            return next((sp.S(value()).doit() for value, test in cases if test), 0)

        return Rule(evaluate, any(w.has(self.bound[0]) for w in self.written), 1, 1)

    def _symbols(self) -> set[Basic]:
        found = super()._symbols()
        for weight, first in zip(self.weights, self.scheme.first_levels.values(), strict=True):
            for k in range(first, PROBED_STEPS) if isinstance(weight, _Function) else ():
                with suppress(Exception):  # reported when a row needs this weight
                    found |= weight(sp.Integer(k)).free_symbols
        return found

    def substituted(self, change: Substitution) -> ByWeights:
        def altered(weight: Any) -> Any:
            if isinstance(weight, Basic):
                return change(weight, self.bound)
            return replace(weight, changes=(*weight.changes, change))

        weights = list(map(altered, self.weights))
        changed = ByWeights(self.scheme, weights, self.bound)
        changed.before = self, change
        return changed

    def call(self) -> Call:
        return self.call_of(lambda weighted: weighted)

    def call_of(self, wrap: Callable[[ByWeights], Definition]) -> Call:
        """The call that builds ``wrap(self)``, and then makes the substitutions that still wait."""
        if self.before and any(isinstance(weight, _Function) for weight in self.weights):
            original, change = self.before
            return change.call(wrap(original))
        written, (n, k) = readable(sp.Tuple(*self.written), self.bound, "nk")
        spelt = (list(w) if isinstance(w, sp.Tuple) else w for w in written)
        arguments = [next(spelt) if isinstance(w, Basic) else w.function for w in self.weights]
        return Call(self.scheme.constructor, (*arguments, k), {"step": n} if written.has(n) else {})


class ByDelta(Definition):
    """Deleham's DELTA: its rows are the first column of a Dyck rule with weights ``r + s*y``."""

    weighted: ByWeights

    def __new__(cls, weighted: ByWeights) -> ByDelta:
        self = super().__new__(cls)
        self.weighted, self.level, self.last_row = weighted, weighted.level, weighted.last_row
        self.written, self.bound = weighted.written, weighted.bound
        return self

    def _hashable_content(self) -> tuple[Any, ...]:
        return (self.weighted,)

    def _symbols(self) -> set[Basic]:
        return set(self.weighted.parameters)

    @cached
    def _dyck(self) -> Definition:
        return self.weighted.simplest()

    def row_source(self, structure: Structure) -> RowSource:
        table = self._dyck.table if structure.row_polynomials else self._dyck.plain_table()
        return Rowwise(lru_cache(lambda n: row_of(table.entry(n, 0), n)))

    def prove(self) -> Structure:
        return Structure(row_polynomials=self._dyck)

    def substituted(self, change: Substitution) -> Definition:
        return ByDelta(self.weighted.substituted(change))

    def call(self) -> Call:
        return self.weighted.call_of(ByDelta)
