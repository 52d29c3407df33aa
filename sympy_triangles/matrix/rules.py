"""The forms in which a matrix can be written.

A rule is an atom to SymPy. Tools that walk a tree (``piecewise_fold``, ``cse``, ``simplify``)
would otherwise lift conditions on the bound indices out of the triangle that binds them.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from typing import Any

import sympy as sp
from sympy import Atom, Basic, Dummy, Expr, ImmutableMatrix, Integer, Symbol, Tuple

from ..arguments import as_expression
from ..errors import UndefinedEntryError
from ..text import brief
from .evaluation import Value, compiled, is_undefined, with_finite_sums

PROBED_STEPS = 8
"""The free symbols of a Python function are those that it returns in this many steps."""


@cache
def _indices_at(level: int) -> tuple[Symbol, ...]:
    return tuple(Dummy(name, dummy_index=3 * level + place) for place, name in enumerate("nij"))


def bound_indices(*parts: Basic) -> tuple[int, tuple[Symbol, ...]]:
    """A nesting level and its canonical step, row and column, unused by triangles in ``parts``."""
    level = 1 + max((rule.level for part in parts for rule in part.atoms(Rule)), default=-1)
    return level, _indices_at(level)


def readable(expr: Basic, bound: tuple[Symbol, ...], names: str) -> tuple[Any, tuple[Symbol, ...]]:
    """``expr`` with plain symbols for the bound ones, named so that they clash with none."""
    taken = {symbol.name for symbol in expr.atoms(Symbol) - set(bound)}
    symbols = []
    for name in names:
        while name in taken:
            name += "_"
        symbols.append(Symbol(name))
    return expr.xreplace(dict(zip(bound, symbols, strict=True))), tuple(symbols)


@dataclass(frozen=True)
class Call:
    """The public call that makes a triangle; an empty ``constructor`` means the class itself."""

    constructor: str
    arguments: tuple[Any, ...]
    keywords: dict[str, Any]


@dataclass(frozen=True)
class Substitution:
    """One call of ``subs``, or of ``xreplace`` if ``literal``."""

    pairs: tuple[tuple[Any, Any], ...]
    literal: bool

    def __call__(self, expr: Basic, bound: tuple[Symbol, ...] = ()) -> Basic:
        pairs = [(old, new) for old, new in self.pairs if old not in bound]
        return sp.sympify(expr.xreplace(dict(pairs)) if self.literal else expr.subs(pairs))


class Rule(Atom):
    """The entries of the matrices A^(1), A^(2), ..."""

    start = 1
    growth = 1
    level = 0
    depends_on_step = False
    last_row: int | None = None

    def height(self, n: int) -> int:
        """The number of rows of A^(n)."""
        return max(self.growth * (n - 1) + 1, 0)

    def width(self, n: int) -> int:
        """The number of columns of A^(n), and the length of row n of the triangle."""
        return self.growth * n + 1

    def values(self, n: int, places: list[tuple[int, int]]) -> list[Value]:
        """The entries of A^(n) at these places (r, s), checked."""
        evaluate, start = self._evaluate, self.start
        return [
            value
            if type(value := evaluate(n, r + start, s + start)) is int
            else self._checked(value, n, r, s)
            for r, s in places
        ]

    def value(self, n: int, r: int, s: int) -> Value:
        return self._checked(self._evaluate(n, r + self.start, s + self.start), n, r, s)

    def _checked(self, value: Any, n: int, r: int, s: int) -> Value:
        if type(value) is int or type(value) is Fraction:
            return value
        if isinstance(value, Integer):
            return value.p
        place = f"the matrix entry at (i, j) = ({r + self.start}, {s + self.start})"
        place += f" of step n = {n}" * self.depends_on_step
        value = as_expression(value, place)
        if is_undefined(value):
            raise UndefinedEntryError(
                f"{place} is undefined: it is {brief(value)}. If a substitution such as "
                "T.subs(x, 0) caused this, keep the symbol and take the limit instead: "
                "limit(T[n, m], x, 0). A Piecewise needs a last branch such as (0, True)"
            )
        return value

    def _evaluate(self, n: int, i: int, j: int) -> Any:
        raise NotImplementedError

    def _symbols(self) -> set[Basic]:
        raise NotImplementedError

    def substituted(self, change: Substitution) -> Rule:
        """The rule after a substitution, which never touches the bound indices."""
        raise NotImplementedError

    def call(self) -> Call:
        """How a user would write this rule. Printing and pickling both go through it."""
        raise NotImplementedError

    def _call(self, *arguments: Any, **keywords: Any) -> Call:
        options = {"start": self.start, "growth": self.growth}
        return Call("", arguments, keywords | {k: v for k, v in options.items() if v != 1})

    @cached_property
    def parameters(self) -> Tuple:
        """The free symbols, in a fixed order."""
        return Tuple(*sorted(self._symbols(), key=sp.default_sort_key))

    def sort_key(self, order: Any = None) -> tuple[Any, ...]:
        return self.class_key(), (1, (sp.srepr(self._hashable_content()),)), sp.S.One.sort_key(), 1

    def _sympystr(self, printer: Any) -> str:
        return type(self).__name__


class SymbolicRule(Rule):
    """An expression in the indices. Only this form can have a proved shape."""

    entry: Expr
    indices: tuple[Symbol, ...]

    def __new__(
        cls, entry: Expr, indices: tuple[Symbol, ...], start: int = 1, growth: int = 1
    ) -> SymbolicRule:
        self = super().__new__(cls)
        self.level, self.indices = bound_indices(entry)
        if indices != self.indices:
            entry = entry.xreplace(dict(zip(indices, self.indices, strict=True)))
        # The variable of a sum is bound too, and ``subs`` would capture it.
        sums = {node: node.as_dummy() for node in entry.atoms(sp.Sum, sp.Product)}
        self.entry = entry.xreplace(sums) if sums else entry
        self.start, self.growth = start, growth
        self.depends_on_step = self.entry.has(self.indices[0])
        return self

    def _hashable_content(self) -> tuple[Any, ...]:
        return self.entry, self.start, self.growth

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.entry, self.indices, self.start, self.growth

    @cached_property
    def _evaluate(self) -> Callable[[int, int, int], Value]:  # type: ignore[override]
        return compiled(self.entry, self.indices)

    def _symbols(self) -> set[Basic]:
        return {symbol for symbol in self.entry.free_symbols if not symbol.has(*self.indices)}

    def substituted(self, change: Substitution) -> Rule:
        return self.with_entry(as_expression(change(self.entry, self.indices), "the entry"))

    def with_entry(self, entry: Expr) -> SymbolicRule:
        return SymbolicRule(entry, self.indices, self.start, self.growth)

    def call(self) -> Call:
        entry, (n, i, j) = readable(self.entry, self.indices, "nij")
        return self._call(entry, (i, j), **({"step": n} if self.depends_on_step else {}))


class BlockRule(Rule):
    """A finite matrix, which generates finitely many rows."""

    block: ImmutableMatrix

    def __new__(cls, block: ImmutableMatrix, start: int = 1, growth: int = 1) -> BlockRule:
        self = super().__new__(cls)
        self.block, self.start, self.growth = block, start, growth
        self.last_row = max(min((block.rows - 1) // growth + 1, (block.cols - 1) // growth), 0)
        return self

    def _hashable_content(self) -> tuple[Any, ...]:
        return self.block, self.growth

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.block, self.start, self.growth

    @cached_property
    def _rows(self) -> list[list[Expr]]:
        return self.block.applyfunc(with_finite_sums).tolist()

    def _evaluate(self, n: int, i: int, j: int) -> Expr:
        return self._rows[i - self.start][j - self.start]

    def _symbols(self) -> set[Basic]:
        return self.block.free_symbols

    def substituted(self, change: Substitution) -> Rule:
        return BlockRule(self.block.applyfunc(change), self.start, self.growth)

    def call(self) -> Call:
        return self._call(self.block.tolist())


class FunctionRule(Rule):
    """A Python function. It only ever gets integers; substitutions apply to what it returns."""

    function: Callable[..., Any]
    changes: tuple[Substitution, ...]

    def __new__(
        cls,
        function: Callable[..., Any],
        depends_on_step: bool,
        start: int = 1,
        growth: int = 1,
        changes: tuple[Substitution, ...] = (),
    ) -> FunctionRule:
        self = super().__new__(cls)
        self.function, self.depends_on_step = function, depends_on_step
        self.start, self.growth, self.changes = start, growth, changes
        return self

    def _hashable_content(self) -> tuple[Any, ...]:
        changes = sp.srepr([(change.pairs, change.literal) for change in self.changes])
        return id(self.function), self.start, self.growth, changes

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.function, self.depends_on_step, self.start, self.growth, self.changes

    def _evaluate(self, n: int, i: int, j: int) -> Any:
        value = self.function(*map(Integer, (n, i, j) if self.depends_on_step else (i, j)))
        if not isinstance(value, Expr) or (value.is_Number and not self.changes):
            return value
        value = with_finite_sums(value)
        for change in self.changes:
            value = change(value)
        return value

    def _symbols(self) -> set[Basic]:
        found: set[Basic] = set()
        for n in range(1 if self.depends_on_step else PROBED_STEPS, PROBED_STEPS + 1):
            for r in range(self.height(n)):
                for s in range(self.width(n)):
                    try:
                        found |= sp.sympify(self.value(n, r, s)).free_symbols
                    except Exception:  # reported when a row needs this entry
                        continue
        return found

    def substituted(self, change: Substitution) -> Rule:
        return self.with_changes((*self.changes, change))

    def with_changes(self, changes: tuple[Substitution, ...]) -> FunctionRule:
        return FunctionRule(self.function, self.depends_on_step, self.start, self.growth, changes)

    def call(self) -> Call:
        return self._call(self.function)
