"""All that a definition can claim about its triangle. The layers above ask for nothing else."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from sympy import Expr, S, exp

from ..algebra.closed_form import Form, Kind
from ..algebra.variables import Y
from .recurrences import Stencil
from .shapes import Shapes


@dataclass(frozen=True)
class RiordanPair:
    """Column m has the series ``d*h**m`` in ``Z``, over m! if the kind is exponential."""

    d: Expr
    h: Expr
    kind: Kind

    @property
    def whole(self) -> Expr:
        return self.d * exp(Y * self.h) if self.kind.exponential else self.d / (1 - Y * self.h)

    @property
    def name(self) -> str:
        return "exponential Riordan array" if self.kind.exponential else "Riordan array"


@dataclass(frozen=True)
class Scaled:
    """The entry (n, m) is ``factor * by_row**n * by_column**m`` times that of ``original``."""

    original: Any
    factor: Expr
    by_row: Expr = S.One
    by_column: Expr = S.One


@dataclass(frozen=True)
class Structure:
    """Each fact holds for all indices, and is None where it is not known."""

    shapes: Shapes | None = None
    """The shapes of a matrix that generates the triangle."""
    pair: RiordanPair | None = None
    series: Form | None = None
    """The whole triangle's generating function, in ``Z`` and ``Y``."""
    stencil: Stencil | None = None
    formula: Expr | None = None
    """The entry, in ``ROW`` and ``COLUMN``."""

    # The rest relate the triangle to others, each of which is given by its definition.

    row_polynomials: Any = None
    """A triangle with ``Y`` in it, whose first column holds this one's rows."""
    scaled: Scaled | None = None
    inverse_of: Any = None
    mirror_of: Any = None
    factors: tuple[Any, Any] | None = None

    def names(self) -> list[str]:
        """What is known, in words."""
        found = self.shapes.names() if self.shapes else []
        others = {
            self.pair.name if self.pair else "": self.pair,
            "linear recurrence": self.stencil,
            "S-fraction for the rows": self.row_polynomials,
        }
        return found + [name for name, fact in others.items() if fact is not None]
