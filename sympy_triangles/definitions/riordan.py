"""The production matrix of a Riordan array that is given by its two series."""

from __future__ import annotations

from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from ..algebra.closed_form import Kind
from ..algebra.series import (
    SeriesError,
    as_decimals,
    exact_coefficients,
    exact_field,
    product,
    reciprocal,
)
from ..algebra.variables import Z
from ..structure.facts import RiordanPair, Structure
from ..structure.matrices import Rule
from ..support.arguments import as_expression
from ..support.text import brief
from .base import Call, Definition, Substitution, bound_indices, readable
from .matrix import ByMatrix


class ByRiordanPair(ByMatrix):
    """Column m of the triangle has the series ``d*h**m``, over m! if it is exponential."""

    d: Expr
    h: Expr
    z: Symbol
    exponential: bool
    _sequences: tuple[list[Expr], list[Expr]] = [], []

    def __new__(cls, d: Expr, h: Expr, z: Symbol, exponential: bool) -> ByRiordanPair:
        self = super().__new__(cls)
        self.level, (self.z, _, _) = bound_indices(d, h)
        self.d, self.h = (as_decimals(series).xreplace({z: self.z}) for series in (d, h))
        self.exponential, self.written, self.bound = exponential, (self.d, self.h), (self.z,)
        return self

    def checked(self) -> ByRiordanPair:
        """This rule, if its series are those of a Riordan array."""
        (first, _), (constant, slope) = self._coefficients(2)
        if first != 1:
            raise ValueError(f"d must be 1 at z = 0, as row 0 is (1), not {brief(first)}")
        if constant != 0 or slope == 0:
            raise ValueError(
                f"h must be c*z + ... with c not 0, and it starts with {brief(constant)} + "
                f"{brief(slope)}*z; if its columns are d*(z*g)**m, pass z*g"
            )
        return self

    def _coefficients(self, count: int) -> list[list[Expr]]:
        found = []
        for name, series in ("d", self.d), ("h", self.h):
            try:
                found.append(exact_coefficients(series, self.z, count))
            except SeriesError as error:
                raise ValueError(f"{name} cannot be expanded in powers of z: {error}") from None
        return found

    def _extend(self, count: int) -> None:
        """Find Z and A from ``h = z*A(h)``, or C and R from ``h' = R(h)``."""
        both = self.checked()._coefficients(count + 1)
        field = exact_field([c for series in both for c in series])
        d, h = ([field.convert(c) for c in series] for series in both)
        if self.exponential:
            slope_d, second = ([k * c for k, c in enumerate(series)][1:] for series in (d, h))
            first = product(slope_d, reciprocal(d))
        else:
            first, second = [-c for c in reciprocal(d)[1:]], h[1:]
        over_h = reciprocal(h[1:])
        sequences: tuple[list[Expr], list[Expr]] = [], []
        for found, rest in zip(sequences, (first, second), strict=True):
            while rest:
                found.append(field.to_sympy(rest[0]))
                rest = product(over_h, rest[1:])
        self._sequences = sequences

    def _evaluate(self, n: int, i: int, j: int) -> Any:
        r, s = i - 1, j - 1
        if s > r + 1:
            return 0
        if len(self._sequences[0]) < r + 2:
            self._extend(5 * r // 4 + 8)
        first, second = self._sequences
        if not self.exponential:
            return second[r - s + 1] if s else first[r]
        return second[0] if s > r else sp.ff(r, r - s) * (first[r - s] + s * second[r - s + 1])

    def _hashable_content(self) -> tuple[Any, ...]:
        return self.d, self.h, self.exponential

    def make_rule(self) -> Rule:
        return Rule(self._evaluate, False, 1, 1)

    def prove(self) -> Structure:
        d, h = (series.xreplace({self.z: Z}) for series in self.written)
        return Structure(pair=RiordanPair(d, h, Kind(self.exponential)))

    def substituted(self, change: Substitution) -> Definition:
        d, h = (as_expression(change(series, (self.z,)), "a series") for series in (self.d, self.h))
        return ByRiordanPair(d, h, self.z, self.exponential)

    def call(self) -> Call:
        (d, h), (z,) = readable(sp.Tuple(self.d, self.h), (self.z,), "z")
        return Call("from_riordan", (d, h, z), {"exponential": True} if self.exponential else {})
