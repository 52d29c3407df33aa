"""The rows of a recurrence. An entry that needs another of its own row waits on a stack."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import sympy as sp
from sympy import Expr

from ..algebra.evaluation import Earlier, as_code, compiled
from ..algebra.lifting import Lifted, integers
from ..algebra.scalars import Scalar, Scalars
from ..algebra.variables import COLUMN, ROW
from ..structure.recurrences import Linear, Recurrence
from ..support.errors import UndefinedEntryError

State = tuple[list[Scalar], ...]
"""The rows that the next step may need, with the newest last."""


class _Needs(Exception):
    """An entry of the row that is being made is not there yet."""

    def __init__(self, k: int) -> None:
        self.k = k


def _is_integral(expr: Expr) -> bool:
    if expr.is_Add or expr.is_Mul:
        return all(map(_is_integral, expr.args))
    if expr.is_Pow:
        return _is_integral(expr.base) and expr.exp.is_Integer and expr.exp > 0
    return expr.is_Integer or expr in (ROW, COLUMN) or isinstance(expr, Earlier)


def _sweep(rule: Linear) -> Callable[..., list[Scalar]]:
    """The function of the row number and the shifted earlier rows that makes a whole row."""
    names = [sp.Dummy() for _ in rule.terms]
    total = sp.Add(
        rule.free, *(c * name for c, name in zip(rule.terms.values(), names, strict=True))
    )
    code, objects = as_code(total, [ROW, COLUMN, *names])
    each = "".join(f"v{place}, " for place in range(1, len(names) + 2))
    return eval(f"lambda v0, places: [{code} for {each} in places]", objects)


class Recursion:
    """The recurrence whose state n ends with row n. ``name`` spells an entry as the user does."""

    def __init__(self, recurrence: Recurrence, name: Callable[[Any, Any], str]) -> None:
        self._recurrence, self._name, self._depth = recurrence, name, recurrence.depth
        self._field = Scalars()
        self._compiled = {
            value: compiled(value, (ROW, COLUMN), self) for value in (*recurrence.values, sp.S.One)
        }
        self._n, self._earlier, self._row = 0, tuple[list[Scalar], ...](), list[Scalar]()
        self._k = 0
        rule = Linear.of(recurrence.interior) if _is_integral(recurrence.interior) else None
        self._offsets = list(rule.terms) if rule and all(a > 0 for a, _ in rule.terms) else []
        self._sweep = _sweep(rule) if rule and self._offsets else None
        self._is_integral = all(map(_is_integral, recurrence.values))

    def at(self, n: Any, k: Any) -> Scalar:
        """What ``Earlier(n, k)`` is worth."""
        if not 0 <= k <= n or n % 1 or k % 1:
            return 0
        n, k = int(n), int(k)
        if n > self._n:
            raise UndefinedEntryError(
                f"{self._name(self._n, self._k)} needs {self._name(n, k)}, which is in a later "
                f"row; "
                "put the entry of the latest row on the left side of the equation"
            )
        value = self._row[k] if n == self._n else self._earlier[n - self._n][k]
        if value is None:
            raise _Needs(k)
        return self._field.of(value)

    def expression(self, n: Expr, k: Expr) -> Expr:
        return self._field.to_sympy(self.at(n, k))

    def _value(self, rule: Expr, k: int) -> Scalar:
        self._k = k
        try:
            value = self._field.of(self._compiled[rule](self._n, k))
        except ZeroDivisionError:
            place, keys = self._name(self._n, k), []
            if k == 0 or k == self._n:
                keys.append(f"{self._name(ROW, 0 if k == 0 else ROW)}: ...")
            advice = " or ".join(f"{{{key}}}" for key in (*keys, f"{place}: ..."))
            raise UndefinedEntryError(
                f"{place} is undefined, as its rule divides by zero there; give it by a key such "
                f"as {advice}"
            ) from None
        return integers().integer(value) if self._is_integral else value

    def start(self) -> State:
        self._n, self._earlier, self._row = 0, (), [None]
        for rule in self._recurrence.keys_at(0, 0):
            if not rule.xreplace({ROW: sp.S.Zero, COLUMN: sp.S.Zero}).has(Earlier):
                return ([self._value(rule, 0)],)
        return ([self._value(sp.S.One, 0)],)

    def _swept(self, state: State, n: int) -> list[Scalar]:
        """The row by the equation alone, where that is quick; the entries of keys are left out."""
        if self._sweep is None:
            return [None] * (n + 1)
        shifted = []
        for a, b in self._offsets:
            row = state[-a] if a <= n else []
            shifted.append([0] * b + row[max(-b, 0) :])
        row = self._sweep(
            n,
            zip(
                range(n + 1), *(line + [0] * (n + 1 - len(line)) for line in shifted), strict=False
            ),
        )
        recurrence = self._recurrence
        keyed = [*recurrence.columns, *(n - d for d in recurrence.diagonals)]
        keyed += (
            range(n + 1) if n in recurrence.rows else [k for m, k in recurrence.points if m == n]
        )
        for k in keyed:
            if 0 <= k <= n:
                row[k] = None
        return row

    def step(self, state: State, n: int) -> State:
        self._n, self._earlier = n, state
        row = self._row = self._swept(state, n)
        for first in [k for k, value in enumerate(row) if value is None]:
            waiting = {first: None}  # a stack that knows its members
            while waiting and row[first] is None:
                k = next(reversed(waiting))
                try:
                    row[k] = self._value(
                        next(self._recurrence.keys_at(n, k), self._recurrence.interior), k
                    )
                    del waiting[k]
                except _Needs as need:
                    if need.k in waiting:
                        raise UndefinedEntryError(self._circle(need.k, k)) from None
                    waiting[need.k] = None
        kept = state if self._depth is None else state[max(len(state) + 1 - self._depth, 0) :]
        return *kept, row

    def _circle(self, first: int, last: int) -> str:
        through = "" if first == last else f", through {self._name(self._n, last)}"
        return (
            f"{self._name(self._n, first)} needs its own value{through}; solve the equation for "
            "it, or give one of these entries by a key"
        )

    def size(self, state: State) -> int:
        row = state[-1]
        sample = self._field.gathered([row[len(row) // 3], row[2 * len(row) // 3]])
        return sample.size() * len(row) // 2 * (self._depth or 1)

    def lifted(self, state: State) -> Lifted:
        if self._is_integral:
            return Lifted(integers(), state[-1], integers().constant(1))
        return self._field.gathered(state[-1])
