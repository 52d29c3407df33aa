"""A triangle that is given by a recurrence, with keys for its borders and single entries."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import sympy as sp
from sympy import Dummy, Expr, Symbol, Tuple
from sympy.core.function import AppliedUndef

from ..algebra.evaluation import Earlier
from ..algebra.lifting import Lifted
from ..algebra.variables import COLUMN, ROW
from ..engine.checkpoints import Checkpoints
from ..engine.recursion import Recursion
from ..engine.sources import RowSource, Rowwise
from ..structure import recurrence_shapes
from ..structure.facts import Scaled, Structure
from ..structure.recurrences import Recurrence
from ..support.arguments import as_expression
from ..support.caching import cached
from ..support.errors import UndefinedEntryError
from ..support.text import brief
from .base import (
    Call,
    Definition,
    Substitution,
    as_start,
    bound_indices,
    check_bound,
    readable,
    rebound,
    start_keyword,
)
from .matrix import ByExpression

_EXAMPLE = 'Eq(F(n, k), F(n - 1, k) + F(n - 1, k - 1)), where F = Function("T")'


def _symbol_and_shift(index: Expr) -> tuple[Symbol, Expr] | None:
    shift, symbol = index.as_coeff_Add()
    return (symbol, shift) if symbol.is_Symbol and shift.is_Integer else None


def _lead(side: Expr, function: Any = AppliedUndef) -> Expr | None:
    """The entry that an equation gives: of those on this side, the last in the order of reading."""
    found = []
    for node in side.atoms(function):
        indices = [_symbol_and_shift(index) for index in node.args]
        if len(indices) == 2 and indices[0] and indices[1] and indices[0][0] != indices[1][0]:
            found.append((indices[0][1], indices[1][1], sp.default_sort_key(node), node))
    return max(found)[-1] if found else None


def _with_finite_ends(value: Expr) -> Expr:
    """Cut each infinite sum over entries where they have all left the triangle."""

    def cut(node: sp.Sum) -> Expr:
        reach = 2 * (ROW + COLUMN + 1) + sum(map(abs, node.function.atoms(sp.Integer)))
        if node.function.replace(Earlier, lambda *_: sp.S.Zero) != 0:
            raise ValueError(
                f"the terms of {brief(node)} are not 0 outside the triangle; give it an end"
            )
        return sp.Sum(
            node.function,
            *(limit.xreplace({sp.oo: reach, -sp.oo: -reach}) for limit in node.limits),
        )

    def is_endless(node: sp.Basic) -> bool:
        is_over_entries = isinstance(node, sp.Sum) and node.has(Earlier)
        return is_over_entries and Tuple(*node.limits).has(sp.oo, -sp.oo)

    return value.replace(is_endless, cut)


def read_recurrence(equation: Any, keys: Any, start: Any) -> ByRecurrence:
    """The definition for the arguments of ``from_recurrence``."""
    if isinstance(equation, Expr):
        equation = sp.Eq(equation, 0, evaluate=False)
    if not isinstance(equation, sp.Eq):
        raise TypeError(
            f"the recurrence must be an equation such as {_EXAMPLE}; not {brief(equation)}"
        )
    left, right = equation.args
    entries = left.atoms(AppliedUndef)
    if _lead(left) is None or (len(entries) > 1 and _lead(Tuple(left, right)) not in entries):
        left, right = right, left
    if (lead := _lead(left)) is None:
        raise ValueError(
            f"one side of the equation must hold the entry that it gives, as in {_EXAMPLE}"
        )
    n, k = (index.as_coeff_Add()[1] for index in lead.args)
    if isinstance(keys, (list, tuple)) and all(isinstance(key, sp.Eq) for key in keys):
        keys = dict(key.args for key in keys)
    if not isinstance(keys, (Mapping, sp.Dict)):
        raise TypeError(f"the keys must be a dictionary such as {{F(n, 0): 1}}, not {brief(keys)}")
    pairs = [(left, right)]
    for key, value in keys.items():
        if getattr(key, "func", None) != lead.func:
            raise TypeError(
                f"each key must be an entry such as {lead.func}(0, 0), not {brief(key)}"
            )
        value = as_expression(value, f"the value of {key}")
        # A key may have a letter of its own.
        others = key.free_symbols - {n, k}
        letter = {other: n if key.args[0].has(other) else k for other in others}
        pairs.append((key.xreplace(letter), value.xreplace(letter)))
    written = Tuple(*pairs)
    check_bound([n, k], [written])
    if odd := [node for node in written.atoms(lead.func) if len(node.args) != 2]:
        raise ValueError(f"an entry has a row and a column, and {brief(odd[0])} has not")
    definition = ByRecurrence(
        written.replace(lead.func, Earlier), (n, k), as_start(start), lead.func.__name__
    )
    definition.recurrence  # noqa: B018 (a bad key is refused at once)
    return definition


class ByRecurrence(Definition):
    """``pairs`` holds the two sides of the equation, and then each key with its value."""

    pairs: Tuple
    start: tuple[int, int]
    letter: str

    def __new__(
        cls, pairs: Tuple, indices: tuple[Symbol, ...], start: tuple[int, int], letter: str
    ) -> ByRecurrence:
        self = super().__new__(cls)
        self.level, (n, _, k) = bound_indices(pairs)
        equation, *keys = rebound(pairs, indices, (n, k))
        self.pairs = Tuple(equation, *sorted(keys, key=sp.default_sort_key))
        self.bound, self.written, self.start, self.letter = (n, k), (self.pairs,), start, letter
        return self

    def _hashable_content(self) -> tuple[Any, ...]:
        return self.pairs, self.start

    def substituted(self, change: Substitution) -> Definition:
        return ByRecurrence(change(self.pairs, self.bound), self.bound, self.start, self.letter)

    def call(self) -> Call:
        pairs, _ = readable(self.pairs, self.bound, "nk")
        equation, *keys = pairs.replace(Earlier, sp.Function(self.letter))
        arguments = sp.Eq(*equation, evaluate=False), dict(map(tuple, keys))
        return Call(
            "from_recurrence", arguments if keys else arguments[:1], start_keyword(self.start)
        )

    def _name(self, n: Any, k: Any) -> str:
        """An entry, as the user counts."""
        first_n, first_k = self.start
        if n is ROW:
            n = Symbol("n") - first_n
        return f"{self.letter}({n + first_n}, {(n if k is ROW else k) + first_k})"

    def _from_zero(self, value: Expr, entry: Expr) -> Expr:
        """``value``, in the row and the column of the entry that it gives."""
        first_n, first_k = self.start
        n, k = ROW + first_n, COLUMN + first_k
        meaning = dict(zip(self.bound, (n, k), strict=True))
        # In a key such as T(n, n) the letter counts the row, so the row comes last.
        for index, place in (entry.args[1], k), (entry.args[0], n):
            if index.free_symbols:
                shift, symbol = index.as_coeff_Add()
                meaning[symbol] = place - shift
        value = value.xreplace(meaning).replace(
            Earlier, lambda a, b: Earlier(a - first_n, b - first_k)
        )
        return _with_finite_ends(value)

    @cached
    def recurrence(self) -> Recurrence:
        (left, right), *keys = self.pairs
        lead, unknown = _lead(left, Earlier), Dummy()
        if lead is None or (factor := left.xreplace({lead: unknown}).diff(unknown)).has(unknown):
            raise ValueError(
                f"the left side must be linear in the entry that it gives, as in {_EXAMPLE}"
            )
        interior = self._from_zero((right - left.xreplace({lead: sp.S.Zero})) / factor, lead)
        found = Recurrence(interior, {}, {}, {}, {})
        for key, value in keys:
            n, k = (index - first for index, first in zip(key.args, self.start, strict=True))
            is_simple = all(index.is_Integer or _symbol_and_shift(index) for index in (n, k))
            if not is_simple or not any(index.is_Integer for index in (n, k, n - k)):
                entry, column, diagonal = self._name(0, 0), self._name(ROW, 0), self._name(ROW, ROW)
                raise ValueError(
                    f"a key names one entry, a column or a diagonal, as {entry}, {column} and "
                    f"{diagonal} do; {self._spelt(key)} does not"
                )
            if any(index.is_Integer and index < 0 for index in (n, k, n - k)):
                if value == 0:
                    continue
                raise ValueError(
                    f"{self._spelt(key)} is outside the triangle, where every entry is 0; check "
                    f"start="
                )
            value = self._from_zero(value, key)
            if n.is_Integer and k.is_Integer:
                found.points[int(n), int(k)] = value
            elif n.is_Integer:
                found.rows[int(n)] = value
            elif k.is_Integer:
                found.columns[int(k)] = value
            else:
                found.diagonals[int(n - k)] = value
        return found

    def _spelt(self, key: Expr) -> str:
        return brief(sp.Function(self.letter)(*readable(key, self.bound, "nk")[0].args))

    def row_source(self, structure: Structure) -> RowSource:
        if structure.shapes and self.pairs.has(sp.Sum):
            # As a matrix, one running sum serves all the entries of a row.
            rule = structure.shapes.rule
            return ByExpression(rule.entry, rule.indices, rule.start).row_source(structure)
        steps = Recursion(self.recurrence, self._name)
        states = Checkpoints(steps)

        def row(n: int) -> Lifted:
            with states.lock:
                return steps.lifted(states.at(n))

        return Rowwise(row)

    def prove(self) -> Structure:
        count = recurrence_shapes.horizon(self.recurrence)
        if count > recurrence_shapes.FARTHEST_KEY:
            return Structure()
        try:
            rows = list(map(self.plain_table().row, range(count)))
        except UndefinedEntryError:  # reported when that row is asked for
            return Structure()
        lasting = recurrence_shapes.without_redundant_keys(self.recurrence)
        stencil = recurrence_shapes.as_stencil(lasting, rows)
        shapes = recurrence_shapes.as_matrix(lasting, rows)
        if shapes is None or rows[0] == [1]:
            return Structure(shapes=shapes, stencil=stencil)
        matrix = ByExpression(shapes.rule.entry, shapes.rule.indices, shapes.rule.start)
        return Structure(stencil=stencil, scaled=Scaled(matrix, rows[0][0]))
