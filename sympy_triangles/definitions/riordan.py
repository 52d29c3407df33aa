"""A Riordan array that is given by its two series."""

from __future__ import annotations

import math
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from ..algebra.closed_form import Kind
from ..algebra.lifting import Lifted, lift
from ..algebra.scalars import Scalars
from ..algebra.series import SeriesError, exact_coefficients, exact_field, product
from ..algebra.variables import Z
from ..engine.sources import Batches, RowSource
from ..structure.facts import RiordanPair, Structure
from ..support.arguments import as_decimals, as_expression
from ..support.text import brief
from .base import Call, Definition, Substitution, bound_indices, readable, rebound
from .bivariate import unpacked


class ByRiordanPair(Definition):
    """Column m of the triangle has the series ``d*h**m``, over m! if it is exponential."""

    exponential: bool

    def __new__(cls, d: Expr, h: Expr, z: Symbol, exponential: bool) -> ByRiordanPair:
        self = super().__new__(cls)
        self.level, (variable, _, _) = bound_indices(d, h)
        self.written = tuple(rebound(as_decimals(series), [z], [variable]) for series in (d, h))
        self.bound, self.exponential = (variable,), exponential
        return self

    def checked(self) -> ByRiordanPair:
        """This definition, if its series are those of a Riordan array."""
        self._coefficients(2)
        return self

    def _pair(self) -> list[Expr]:
        return [unpacked(series).xreplace({self.bound[0]: Z}) for series in self.written]

    def _coefficients(self, count: int) -> list[list[Expr]]:
        found = []
        for name, series in zip("dh", self._pair(), strict=True):
            try:
                found.append(exact_coefficients(series, Z, count))
            except SeriesError as error:
                raise ValueError(f"{name} cannot be expanded in powers of z: {error}") from None
        if found[1][0] != 0:
            raise ValueError(
                f"h must be 0 at z = 0, and it is {brief(found[1][0])}; if the columns are "
                "d*(z*g)**m, pass z*g"
            )
        return found

    def _columns(self, count: int) -> tuple[Any, list[list[Any]]]:
        """A field, and in it the coefficients of each ``d*(h/z)**m`` as far as the rows need."""
        both = self._coefficients(count)
        values = [c for series in both for c in series]
        field = exact_field(values) if all(c.is_Rational for c in values) else Scalars()
        d, h = ([field.convert(c) for c in series] for series in both)
        columns = [d]
        for m in range(1, count):
            columns.append(product(h[1:], columns[-1][: count - m]))
        return field, columns

    def row_source(self, structure: Structure) -> RowSource:
        def row(batch: tuple[Any, list[list[Any]]], n: int) -> Lifted:
            field, columns = batch
            scales = [math.perm(n, n - m) if self.exponential else 1 for m in range(n + 1)]
            return lift(
                [field.to_sympy(columns[m][n - m] * scale) for m, scale in enumerate(scales)]
            )

        return Batches(self._columns, row)

    def _hashable_content(self) -> tuple[Any, ...]:
        return *self.written, self.exponential

    def prove(self) -> Structure:
        d, h = self._pair()
        return Structure(pair=RiordanPair(d, h, Kind(self.exponential)))

    def substituted(self, change: Substitution) -> Definition:
        d, h = (as_expression(change(series, self.bound), "a series") for series in self.written)
        return ByRiordanPair(d, h, self.bound[0], self.exponential)

    def call(self) -> Call:
        (d, h), (z,) = readable(sp.Tuple(*self.written), self.bound, "z")
        return Call("from_riordan", (d, h, z), {"exponential": True} if self.exponential else {})
