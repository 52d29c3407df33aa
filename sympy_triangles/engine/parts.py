"""The parts of a triangle that are sequences."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from typing import Final

from sympy import Expr

from ..algebra.variables import Y
from ..support.progress import tracked
from .table import Table


class Part:
    """A sequence that is read off a triangle."""

    def term(self, table: Table, n: int) -> Expr:
        raise NotImplementedError

    def row_of(self, n: int) -> int:
        """The last row that term ``n`` needs."""
        return n

    def count_within(self, rows: int) -> int:
        """How many terms the first ``rows`` rows give."""
        return rows

    @property
    def zeros(self) -> int:
        """How many of the first terms lie outside the triangle."""
        return 0

    def terms(self, table: Table, count: int) -> list[Expr]:
        return [self.term(table, n) for n in tracked(range(count), "terms")]


class Whole(Part, Enum):
    """The rows, as polynomials in ``Y``."""

    TRIANGLE = "the whole triangle"

    def term(self, table: Table, n: int) -> Expr:
        return table.row_polynomial(n, Y)

    def __str__(self) -> str:
        return self.value


WHOLE: Final = Whole.TRIANGLE


@dataclass(frozen=True)
class Column(Part):
    m: int

    def term(self, table: Table, n: int) -> Expr:
        return table.entry(n, self.m)

    @property
    def zeros(self) -> int:
        return self.m

    def __str__(self) -> str:
        return f"column {self.m}" if self.m else "the first column"


FIRST_COLUMN = Column(0)
