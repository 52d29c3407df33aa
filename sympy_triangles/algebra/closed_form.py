"""What is asked of the families of matrices, and what they answer."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp
from sympy import Expr

from ..support.arguments import as_integer, within_limit
from .equations import Relation


@dataclass(frozen=True)
class Kind:
    """Term n goes with ``z**e`` for ``e = stride*n + offset``, over e! if exponential."""

    exponential: bool = False
    stride: int = 1
    offset: int = 0

    def power(self, n: Any) -> Any:
        return self.stride * n + self.offset

    def divisor(self, n: Any) -> Expr:
        return sp.factorial(self.power(n)) if self.exponential else sp.S.One

    def coefficients(self, terms: Sequence[Expr]) -> list[Expr]:
        """The coefficients of z**0, z**1, ... as far as the terms give them."""
        found = [sp.S.Zero] * (self.power(len(terms) - 1) + 1)
        for n, term in enumerate(terms):
            found[self.power(n)] = term / self.divisor(n)
        return found


ORDINARY, EXPONENTIAL = Kind(), Kind(exponential=True)


def exponential_kind(stride: Any, offset: Any) -> Kind:
    """The kind for the arguments of ``egf``."""
    stride = within_limit(as_integer(stride, "the stride", 1), "max_column", "the stride")
    return Kind(
        True, stride, within_limit(as_integer(offset, "the offset", 0), "max_column", "the offset")
    )


@dataclass(frozen=True)
class Form:
    """A formula in ``Z``, or else an equation, and its reason."""

    expr: Expr | None
    method: str
    kind: Kind = ORDINARY
    equation: Relation | None = None

    @property
    def closed(self) -> Expr:
        """The formula, where there is known to be one."""
        assert self.expr is not None
        return self.expr

    def at(self, values: dict[Any, Expr]) -> Form:
        expr = None if self.expr is None else self.expr.xreplace(values)
        return replace(self, expr=expr, equation=self.equation and self.equation.at(values))

    def relations(self) -> Iterator[Relation]:
        """The equation that came with the formula, and those that can be read off it."""
        if self.equation:
            yield self.equation
        if self.expr is not None:
            yield from Relation.for_formula(self.expr)
