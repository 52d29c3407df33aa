"""What is asked of the families of matrices, and what they answer."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Dummy, Expr, Function

Z, Y = Dummy("z", positive=True), Dummy("y", positive=True)
"""The variables of the row and the column. The formulas are power series, so small and positive."""

F = Function("F")
"""The unknown of an equation."""


@dataclass(frozen=True)
class Kind:
    """Term n goes with ``z**e`` for ``e = stride*n + offset``, over e! if exponential."""

    exponential: bool = False
    stride: int = 1
    offset: int = 0

    def power(self, n: int) -> int:
        return self.stride * n + self.offset


ORDINARY, EXPONENTIAL = Kind(), Kind(exponential=True)


@dataclass(frozen=True)
class Form:
    """A formula in ``Z``, or else an expression in ``F(Z)`` that is zero, and its reason."""

    expr: Expr | None
    method: str
    kind: Kind = ORDINARY
    equation: Expr | None = None
