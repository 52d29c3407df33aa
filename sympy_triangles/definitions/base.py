"""The interface of a definition, and the handling of the symbols that it binds.

A definition is an atom to SymPy. Tools that walk a tree (``piecewise_fold``, ``cse``,
``simplify``) would otherwise lift conditions on the bound indices out of the triangle.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import count, cycle, islice
from typing import Any, TypeVar

import sympy as sp
from sympy import Atom, Basic, Dummy, Expr, Matrix, Symbol, Tuple
from sympy.core.function import AppliedUndef

from ..engine.sources import RowSource
from ..engine.table import Table
from ..structure.facts import Structure
from ..support.arguments import as_integer, as_symbol
from ..support.caching import cached
from ..support.text import brief

Helper = TypeVar("Helper")

_SUMMATION = "summed"
"""The name of the canonical variables of sums and products."""


@dataclass(frozen=True)
class Call:
    """The public call that makes a triangle.

    It is the method ``name`` of the triangle of ``receiver`` or, without one, of the class. An
    empty name is the class itself. A definition among the arguments stands for its triangle.
    """

    name: str
    arguments: tuple[Any, ...]
    keywords: dict[str, Any] = field(default_factory=dict)
    receiver: Definition | None = None


def _with_one_value(expr: Basic, old: Expr, new: Expr, bound: tuple[Symbol, ...]) -> Basic:
    """Replace one member such as ``b[0]`` of a family ``b[k]`` whose index is bound."""

    def family_and_place(node: Expr) -> tuple[Basic, tuple[Expr, ...]]:
        return (node.base, node.indices) if node.is_Indexed else (node.func, node.args)

    family, place = family_and_place(old)
    free, table = expr.free_symbols - set(bound), {}
    for node in expr.atoms(sp.Indexed, AppliedUndef):
        other, indices = family_and_place(node)
        if other == family and len(indices) == len(place) and Tuple(*indices).free_symbols - free:
            table[node] = sp.Piecewise((new, sp.And(*map(sp.Eq, indices, place))), (node, True))
    return expr.xreplace(table)


@dataclass(frozen=True)
class Substitution:
    """One call of ``subs``, or of ``xreplace`` if ``literal``."""

    pairs: tuple[tuple[Any, Any], ...]
    literal: bool

    def __call__(self, expr: Basic, bound: tuple[Symbol, ...] = ()) -> Basic:
        pairs = [(old, new) for old, new in self.pairs if old not in bound]
        expr = sp.sympify(expr.xreplace(dict(pairs)) if self.literal else expr.subs(pairs))
        for old, new in pairs:
            if isinstance(old, (sp.Indexed, AppliedUndef)):
                expr = _with_one_value(expr, old, new, bound)
        return expr

    def call(self, receiver: Definition) -> Call:
        return Call("xreplace" if self.literal else "subs", (dict(self.pairs),), {}, receiver)


class Definition(Atom):
    """What the user wrote. A kind fills in the first four methods, and ``_hashable_content``."""

    growth = 1
    """How many entries each row has more than the one above."""
    last_row: int | None = None
    bound: tuple[Symbol, ...] = ()
    """The canonical symbols that stand for the user's indices."""
    level = 0
    """How deeply other triangles are nested in this one."""
    written: tuple[Basic, ...] = ()
    """The expressions that the user wrote, in the bound symbols."""
    widest_argument = 200
    """In characters. ``str`` abridges a longer one, which nobody typed."""
    why_unproved = "No shape was recognised for all indices"

    def row_source(self, structure: Structure) -> RowSource:
        """The rows, by no other facts than these."""
        raise NotImplementedError

    def prove(self) -> Structure:
        """What holds for all indices."""
        return Structure()

    def substituted(self, change: Substitution) -> Definition:
        """The definition after a substitution, which never touches the bound symbols."""
        raise NotImplementedError

    def call(self) -> Call:
        """How a user would write this. Printing and pickling both go through it."""
        raise NotImplementedError

    def block(self, n: int) -> Matrix | None:
        """A^(n), if the user wrote a matrix."""
        return None

    def _symbols(self) -> set[Basic]:
        symbols = Tuple(*self.written).free_symbols
        return {symbol for symbol in symbols if not symbol.has(*self.bound)}

    @cached
    def parameters(self) -> Tuple:
        """The free symbols, in a fixed order."""
        return Tuple(*sorted(self._symbols(), key=sp.default_sort_key))

    @cached
    def structure(self) -> Structure:
        return self.prove()

    @cached
    def table(self) -> Table:
        return Table(self.row_source(self.structure), self.structure, self.growth)

    def plain_table(self) -> Table:
        """Entries that rest on no proof, and so can check one."""
        return Table(self.row_source(Structure()), Structure(), self.growth)

    @cached
    def _helpers(self) -> dict[Any, Any]:
        return {}

    def helper(self, make: Callable[[Definition], Helper], key: Any = None) -> Helper:
        """``make(self)``, made once. The layers above keep their results in it."""
        helpers, key = self._helpers, key or make
        return helpers[key] if key in helpers else helpers.setdefault(key, make(self))

    def replaced(self, values: dict[Any, Any]) -> Definition:
        return self.substituted(Substitution(tuple(values.items()), True)) if values else self

    def sort_key(self, order: Any = None) -> tuple[Any, ...]:
        return self.class_key(), (1, (sp.srepr(self._hashable_content()),)), sp.S.One.sort_key(), 1

    def _sympystr(self, printer: Any) -> str:
        return type(self).__name__

    def _sympyrepr(self, printer: Any) -> str:
        return f"{type(self).__name__}{printer._print(self._hashable_content())}"

    def __deepcopy__(self, memo: Any) -> Definition:
        return self  # it is immutable, and its caches hold locks


@cache
def _indices_at(level: int) -> tuple[Symbol, ...]:
    return tuple(Dummy(name, dummy_index=3 * level + place) for place, name in enumerate("nij"))


def bound_indices(*parts: Basic) -> tuple[int, tuple[Symbol, ...]]:
    """A nesting level and its canonical step, row and column, unused by triangles in ``parts``."""
    level = 1 + max((inner.level for part in parts for inner in part.atoms(Definition)), default=-1)
    return level, _indices_at(level)


def readable(expr: Basic, bound: tuple[Symbol, ...], names: str) -> tuple[Any, tuple[Symbol, ...]]:
    """``expr`` with plain symbols for the bound ones, named so that they clash with none."""
    taken = {symbol.name for symbol in expr.atoms(Symbol) - set(bound)}
    summed = sorted(
        (d for d in expr.atoms(Dummy) - expr.free_symbols if d.name == _SUMMATION),
        key=lambda d: d.dummy_index,
    )
    symbols = []
    for name in (*names, *islice(cycle("jmr"), len(summed))):
        while name in taken:
            name += "_"
        symbols.append(Symbol(name))
        taken.add(name)
    return expr.xreplace(dict(zip((*bound, *summed), symbols, strict=True))), tuple(
        symbols[: len(bound)]
    )


def rebound(expr: Basic, old: Sequence[Symbol], new: Sequence[Expr]) -> Any:
    """``expr`` in other indices. The variables of its sums are renamed, so nothing is captured."""
    expr = expr.replace(lambda node: isinstance(node, (sp.Sum, sp.Product)), _with_own_variables)
    return expr.xreplace({a: b for a, b in zip(old, new, strict=True) if a != b})


def _with_own_variables(node: Any) -> Any:
    """A sum or a product in the first canonical variables that nothing in it uses."""
    taken = node.atoms(Dummy) - set(node.variables)
    names = (Dummy(_SUMMATION, dummy_index=place) for place in count())
    unused = (name for name in names if name not in taken)
    return node.xreplace(dict(zip(node.variables, unused, strict=False)))


def as_start(start: Any) -> tuple[int, int]:
    """The first row and the first column, as a definition counts them."""
    pair = tuple(start) if isinstance(start, (tuple, list, Tuple)) else (start, start)
    if len(pair) != 2:
        raise ValueError(f"start must be 0, 1 or a pair such as (1, 0), not {brief(start)}")
    return as_integer(pair[0], "start"), as_integer(pair[1], "start")


def start_keyword(start: tuple[int, int]) -> dict[str, Any]:
    return {"start": start[0] if start[0] == start[1] else start} if any(start) else {}


def check_bound(symbols: Sequence[Any], expressions: Sequence[Basic]) -> None:
    """Refuse indices that are no symbols, that repeat, or that have a namesake."""
    for symbol in symbols:
        as_symbol(symbol, "each index")
    if len(set(symbols)) < len(symbols):
        raise ValueError(f"the indices and the step must be distinct, not {brief(tuple(symbols))}")
    unused = {s.name for s in symbols if not any(expr.has(s) for expr in expressions)}
    for expr in expressions:
        for other in expr.free_symbols - set(symbols):
            if type(other) is Symbol and other.name in unused:
                raise ValueError(
                    f"the entry holds a symbol {other.name} that is not the index {other.name}, "
                    "because their assumptions differ; use one symbol for both"
                )
