"""The parts of a triangle that are sequences."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from typing import Any, Final

from sympy import Add, Dummy, Expr, S, Sum

from ..algebra.series import expanded
from ..algebra.variables import Y
from ..support.progress import tracked
from .table import Table


class Part:
    """A sequence that is read off a triangle."""

    def term(self, table: Table, n: int) -> Expr:
        raise NotImplementedError

    def row_of(self, n: Any) -> Any:
        """The last row that term ``n`` needs."""
        return n

    def count_within(self, rows: int) -> int:
        """How many terms the first ``rows`` rows give."""
        return rows

    @property
    def zeros(self) -> int:
        """How many of the first terms lie outside the triangle."""
        return 0

    def generic(self, triangle: Any, n: Expr) -> Expr:
        """Term n, written with the triangle's symbolic entries."""
        raise NotImplementedError

    def call(self) -> tuple[str, tuple[Any, ...], dict[str, Any]]:
        """The method of a triangle that gives this sequence, and its arguments."""
        raise NotImplementedError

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


SUMMED = Dummy("m", dummy_index=0, integer=True)
"""The column in a sum along a row or an antidiagonal."""


@dataclass(frozen=True)
class Column(Part):
    m: int

    def generic(self, triangle: Any, n: Expr) -> Expr:
        return triangle[n, self.m]

    def call(self) -> tuple[str, tuple[Any, ...], dict[str, Any]]:
        return "column", (self.m,), {}

    def term(self, table: Table, n: int) -> Expr:
        return table.entry(n, self.m)

    @property
    def zeros(self) -> int:
        return self.m

    def __str__(self) -> str:
        return f"column {self.m}" if self.m else "the first column"


FIRST_COLUMN = Column(0)


@dataclass(frozen=True)
class AnyColumn(Part):
    """A column whose number is still symbolic. Its terms are too."""

    m: Expr

    def generic(self, triangle: Any, n: Expr) -> Expr:
        return triangle[n, self.m]

    def call(self) -> tuple[str, tuple[Any, ...], dict[str, Any]]:
        return "column", (self.m,), {}

    def __str__(self) -> str:
        return f"column {self.m}"


@dataclass(frozen=True)
class RowSums(Part):
    y: Expr = S.One

    def term(self, table: Table, n: int) -> Expr:
        return table.row_sum(n) if self.y == 1 else table.row_polynomial(n, self.y)

    def generic(self, triangle: Any, n: Expr) -> Expr:
        return Sum(triangle[n, SUMMED] * self.y**SUMMED, (SUMMED, 0, triangle.args[0].growth * n))

    def call(self) -> tuple[str, tuple[Any, ...], dict[str, Any]]:
        return "row_sums", (), {} if self.y == 1 else {"y": self.y}

    def __str__(self) -> str:
        return "the row sums"


@dataclass(frozen=True)
class Diagonal(Part):
    d: int

    def term(self, table: Table, n: int) -> Expr:
        return table.entry(n + self.d, n)

    def row_of(self, n: Any) -> Any:
        return n + self.d

    def count_within(self, rows: int) -> int:
        return max(rows - self.d, 0)

    def generic(self, triangle: Any, n: Expr) -> Expr:
        return triangle[n + self.d, n]

    def call(self) -> tuple[str, tuple[Any, ...], dict[str, Any]]:
        return "diagonal", (self.d,), {}

    def __str__(self) -> str:
        return f"diagonal {self.d}"


@dataclass(frozen=True)
class AntidiagonalSums(Part):
    def term(self, table: Table, n: int) -> Expr:
        last = table.growth * n // (table.growth + 1)
        return expanded(Add(*(table.entry(n - m, m) for m in reversed(range(last + 1)))))

    def generic(self, triangle: Any, n: Expr) -> Expr:
        return Sum(triangle[n - SUMMED, SUMMED], (SUMMED, 0, n))

    def call(self) -> tuple[str, tuple[Any, ...], dict[str, Any]]:
        return "antidiagonal_sums", (), {}

    def __str__(self) -> str:
        return "the antidiagonal sums"


@dataclass(frozen=True)
class Central(Part):
    def term(self, table: Table, n: int) -> Expr:
        return table.entry(2 * n, n)

    def row_of(self, n: Any) -> Any:
        return 2 * n

    def count_within(self, rows: int) -> int:
        return (rows + 1) // 2

    def generic(self, triangle: Any, n: Expr) -> Expr:
        return triangle[2 * n, n]

    def call(self) -> tuple[str, tuple[Any, ...], dict[str, Any]]:
        return "central", (), {}

    def __str__(self) -> str:
        return "the central terms"
