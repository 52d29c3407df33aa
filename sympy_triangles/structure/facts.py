"""All that a definition can claim about its triangle. The layers above ask for nothing else."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr

from ..algebra.closed_form import Kind
from .shapes import Shapes


@dataclass(frozen=True)
class RiordanPair:
    """Column m has the series ``d*h**m`` in ``Z``, over m! if the kind is exponential."""

    d: Expr
    h: Expr
    kind: Kind

    @property
    def name(self) -> str:
        return "exponential Riordan array" if self.kind.exponential else "Riordan array"


@dataclass(frozen=True)
class Structure:
    """Each fact holds for all indices, and is None where it is not known."""

    shapes: Shapes | None = None
    """The shapes of a matrix that generates the triangle."""
    pair: RiordanPair | None = None

    def names(self) -> list[str]:
        """What is known, in words."""
        found = self.shapes.names() if self.shapes else []
        return found + ([self.pair.name] if self.pair else [])
