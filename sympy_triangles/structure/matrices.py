"""The matrices A^(1), A^(2), ... as the prover and the row kernel read them."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from sympy import Expr, Integer, Symbol

from ..algebra.evaluation import Value, compiled, is_undefined
from ..support.arguments import as_expression
from ..support.errors import UndefinedEntryError
from ..support.text import brief


class Rule:
    """The entries ``evaluate(n, i, j)``, whose indices count from ``start``."""

    def __init__(
        self,
        evaluate: Callable[[int, int, int], Any],
        depends_on_step: bool,
        start: int,
        growth: int,
    ) -> None:
        self.evaluate, self.depends_on_step = evaluate, depends_on_step
        self.start, self.growth = start, growth

    def height(self, n: int) -> int:
        """The number of rows of A^(n)."""
        return max(self.growth * (n - 1) + 1, 0)

    def width(self, n: int) -> int:
        """The number of columns of A^(n), and the length of row n of the triangle."""
        return self.growth * n + 1

    def values(self, n: int, places: list[tuple[int, int]]) -> list[Value]:
        """The entries of A^(n) at these places (r, s), checked."""
        evaluate, start = self.evaluate, self.start
        return [
            value
            if type(value := evaluate(n, r + start, s + start)) is int
            else self._checked(value, n, r, s)
            for r, s in places
        ]

    def value(self, n: int, r: int, s: int) -> Value:
        return self._checked(self.evaluate(n, r + self.start, s + self.start), n, r, s)

    def _checked(self, value: Any, n: int, r: int, s: int) -> Value:
        if type(value) is int or type(value) is Fraction:
            return value
        if isinstance(value, Integer):
            return value.p
        place = f"the matrix entry at (i, j) = ({r + self.start}, {s + self.start})"
        if self.depends_on_step:
            place += f" of step n = {n}"
        value = as_expression(value, place)
        if is_undefined(value):
            raise UndefinedEntryError(
                f"{place} is undefined: it is {brief(value)}. If a substitution such as "
                "T.subs(x, 0) caused this, keep the symbol and take the limit instead: "
                "limit(T[n, m], x, 0). A Piecewise needs a last branch such as (0, True)"
            )
        return value


class SymbolicRule(Rule):
    """An expression in the step, the row and the column. Only this form can have a proved shape."""

    def __init__(
        self, entry: Expr, indices: tuple[Symbol, ...], start: int = 1, growth: int = 1
    ) -> None:
        super().__init__(compiled(entry, indices), entry.has(indices[0]), start, growth)
        self.entry, self.indices = entry, indices

    @property
    def parameters(self) -> set[Symbol]:
        return {symbol for symbol in self.entry.free_symbols if not symbol.has(*self.indices)}

    def with_entry(self, entry: Expr) -> SymbolicRule:
        return SymbolicRule(entry, self.indices, self.start, self.growth)
