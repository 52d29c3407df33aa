"""A triangle that is given by a formula for its entries."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from ..algebra.evaluation import Value, compiled, is_undefined
from ..algebra.variables import COLUMN, ROW
from ..engine.sources import Entrywise, RowSource
from ..structure.facts import Scaled, Structure
from ..support.arguments import as_expression
from ..support.errors import UndefinedEntryError
from ..support.text import brief
from .base import (
    Call,
    Definition,
    Substitution,
    as_start,
    bound_indices,
    check_bound,
    readable,
    rebound,
    start_keyword,
)


def read_formula(formula: Any, indices: Any, start: Any) -> ByFormula:
    """The definition for the arguments of ``from_formula``."""
    if isinstance(formula, sp.Lambda) and indices is None:
        formula, indices = formula.expr, formula.variables
    formula = as_expression(formula, "the formula")
    if not isinstance(indices, (tuple, list, sp.Tuple)) or len(indices) != 2:
        raise TypeError(f"the indices must be a pair of symbols (n, k), not {brief(indices)}")
    check_bound(indices, [formula])
    return ByFormula(formula, tuple(indices), as_start(start))


def _as_scaled(formula: Expr) -> Scaled | None:
    """Another triangle's entry, times constants and their powers."""
    entries = [f for f in sp.Mul.make_args(formula) if f.atoms(Definition)]
    if (
        len(entries) != 1
        or entries[0].args[1:] != (ROW, COLUMN)
        or entries[0].args[0].has(ROW, COLUMN)
    ):
        return None
    rest, (original, _) = formula / entries[0], entries[0].args[0].args
    ratios = [sp.powsimp(rest.xreplace({index: index + 1}) / rest) for index in (ROW, COLUMN)]
    is_geometric = all(
        not f.has(ROW, COLUMN) or (f.is_Pow and f.base.is_nonzero is not False)
        for f in sp.Mul.make_args(rest)
    )
    if not is_geometric or sp.Tuple(*ratios).has(ROW, COLUMN) or original.growth != 1:
        return None
    return Scaled(original, rest.xreplace({ROW: sp.S.Zero, COLUMN: sp.S.Zero}), *ratios)


class ByFormula(Definition):
    """The entry in the row and the column, which count from ``start``."""

    formula: Expr
    start: tuple[int, int]
    why_unproved = "The formula could not be summed"

    def __new__(
        cls, formula: Expr, indices: tuple[Symbol, ...], start: tuple[int, int] = (0, 0)
    ) -> ByFormula:
        self = super().__new__(cls)
        self.level, (n, _, k) = bound_indices(formula)
        self.formula = rebound(formula, indices, (n, k))
        self.bound, self.written, self.start = (n, k), (self.formula,), start
        return self

    def _hashable_content(self) -> tuple[Any, ...]:
        return self.formula, self.start

    def substituted(self, change: Substitution) -> Definition:
        return ByFormula(
            as_expression(change(self.formula, self.bound), "the formula"), self.bound, self.start
        )

    def call(self) -> Call:
        return Call(
            "from_formula", readable(self.formula, self.bound, "nk"), start_keyword(self.start)
        )

    def row_source(self, structure: Structure) -> RowSource:
        evaluate, (first_n, first_k) = compiled(self.formula, self.bound), self.start

        def value(n: int, k: int) -> Value:
            found = evaluate(n + first_n, k + first_k)
            if isinstance(found, (int, Fraction)) or not is_undefined(found):
                return found
            raise UndefinedEntryError(
                f"the formula is undefined at (n, k) = ({n + first_n}, {k + first_k}): it is "
                f"{brief(found)}. Give that entry a branch of a Piecewise, or check start="
            )

        return Entrywise(value)

    def prove(self) -> Structure:
        formula = rebound(self.formula, self.bound, (ROW + self.start[0], COLUMN + self.start[1]))
        return Structure(formula=formula, scaled=_as_scaled(formula))
