"""A triangle that is given by the generating function of all its entries."""

from __future__ import annotations

from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from ..algebra.closed_form import Form, Kind
from ..algebra.lifting import Lifted, lift
from ..algebra.series import Field, SeriesError, exact_series, expanded
from ..algebra.variables import Y, Z
from ..engine.sources import Batches, RowSource
from ..structure.facts import Structure
from ..support.arguments import as_decimals, as_expression
from ..support.text import brief
from .base import Call, Definition, Substitution, bound_indices, check_bound, readable, rebound

_CHECKED_ROWS = 4
"""So many rows show the usual mistakes at once, and cost next to nothing."""


def read_series(series: Any, z: Any, y: Any, exponential: bool) -> BySeries:
    """The definition for the arguments of ``from_ogf`` and ``from_egf``."""
    series = as_expression(series, "the series")
    check_bound([z, y], [series])
    definition = BySeries(series, (z, y), exponential)
    for n in range(_CHECKED_ROWS):
        definition.table.lifted(n)
    return definition


def row_of(polynomial: Expr, n: int) -> Lifted:
    """Row ``n``, from its polynomial in ``Y``."""
    if not polynomial.is_polynomial(Y):
        polynomial = expanded(sp.radsimp(polynomial))
    if not polynomial.is_polynomial(Y):
        raise ValueError(
            f"row {n} of the series is {brief(polynomial.xreplace({Y: Symbol('y')}))}, which is no "
            "polynomial in y; z must mark the row and y the column"
        )
    top, bottom = sp.fraction(polynomial)
    row = [sp.S.Zero] * (n + 1)
    for term in sp.Add.make_args(top if top.is_Add else top.expand()):
        entry, power = term.as_independent(Y, as_Add=False)
        if (m := 0 if power == 1 else int(power.as_base_exp()[1])) > n:
            raise ValueError(
                f"the series has the entry {brief(entry / bottom)} at ({n}, {m}), to the right "
                f"of the "
                "diagonal; row n may reach y**n, so divide by a power of y, or swap z and y"
            )
        row[m] += entry / bottom
    return lift(row)


def unpacked(expr: Expr) -> Expr:
    """``expr`` with its derivatives taken. Its sums may be only formal, so they are left alone."""
    return expr.replace(
        lambda node: isinstance(node, (sp.Derivative, sp.Subs)), lambda node: node.doit(deep=False)
    )


class BySeries(Definition):
    """The sum of ``T[n, m]*z**n*y**m``, over n! if it is exponential."""

    series: Expr
    kind: Kind
    why_unproved = "The triangle is given by its series"

    def __new__(cls, series: Expr, variables: tuple[Symbol, ...], exponential: bool) -> BySeries:
        self = super().__new__(cls)
        self.level, (z, y, _) = bound_indices(series)
        self.series, self.kind = rebound(as_decimals(series), variables, (z, y)), Kind(exponential)
        self.bound, self.written = (z, y), (self.series,)
        return self

    def _hashable_content(self) -> tuple[Any, ...]:
        return self.series, self.kind.exponential

    def substituted(self, change: Substitution) -> Definition:
        series = as_expression(change(self.series, self.bound), "the series")
        return BySeries(series, self.bound, self.kind.exponential)

    def call(self) -> Call:
        series, variables = readable(self.series, self.bound, "zy")
        return Call("from_egf" if self.kind.exponential else "from_ogf", (series, *variables))

    def _in_our_symbols(self) -> Expr:
        return unpacked(self.series).xreplace(dict(zip(self.bound, (Z, Y), strict=True)))

    def row_source(self, structure: Structure) -> RowSource:
        def expand(count: int) -> tuple[Field, list[Any]]:
            try:
                return exact_series(self._in_our_symbols(), Z, count)
            except SeriesError as error:
                raise ValueError(f"the series cannot be expanded in powers of z: {error}") from None

        def row(batch: tuple[Field, list[Any]], n: int) -> Lifted:
            field, coefficients = batch
            return row_of(field.to_sympy(coefficients[n] * int(self.kind.divisor(n))), n)

        return Batches(expand, row)

    def prove(self) -> Structure:
        return Structure(series=Form(self._in_our_symbols(), "the definition", self.kind))
