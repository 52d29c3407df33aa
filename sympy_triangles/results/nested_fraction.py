"""A continued fraction cut at some depth, as an expression that typesets as in a paper."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import sympy as sp
from sympy import Expr, Pow

from ..support.printing import short_latex

_SHOWN_LEVELS = 6
"""More levels run off the side of a notebook."""

Level = tuple[Expr, Expr]
"""``(b*z, lam*z**power)`` in ``1 - b*z - lam*z**power/(the next level)``."""


class NestedFraction(Pow):
    """A power in every respect but its LaTeX, which keeps the levels in order."""

    _levels: Sequence[Level]

    @property
    def func(self) -> type:
        return Pow

    def _plain(self) -> Expr:
        return Pow(*self.args, evaluate=False)

    def __eq__(self, other: object) -> bool:
        return bool(
            self._plain() == (other._plain() if isinstance(other, NestedFraction) else other)
        )

    def __hash__(self) -> int:
        return hash(self._plain())

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return Pow, self.args

    def _sympyrepr(self, printer: Any) -> str:
        return printer._print(self._plain())

    def _typeset(self, count: int, show: Callable[[Expr], str]) -> str:
        def subtracted(term: Expr) -> tuple[str, str]:
            negative = term.could_extract_minus_sign()
            return "+" if negative else "-", show(-term if negative else term)

        text = r"\ddots" if count < len(self._levels) else ""
        for flat, fall in reversed(self._levels[:count]):
            sign, top = subtracted(fall)
            below = rf" {sign} \cfrac{{{top}}}{{{text}}}" if text else ""
            text = "1" + (" {} {}".format(*subtracted(flat)) if flat != 0 else "") + below
        return rf"\cfrac{{1}}{{{text}}}"

    def _latex(self, printer: Any) -> str:
        return self._typeset(len(self._levels), printer._print)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._typeset(_SHOWN_LEVELS, short_latex)}$"


# A sum sorts its terms by the names of their classes, and must sort this one as a power.
NestedFraction.__name__ = Pow.__name__


def nested(levels: list[Level]) -> Expr:
    """The fraction with these levels. The last one has nothing below it."""
    end = next((k for k, (_, fall) in enumerate(levels) if fall == 0), len(levels))
    levels, value = levels[: end + 1], sp.S.Zero
    for flat, fall in reversed(levels):
        value = 1 / (1 - flat - fall * value)
    if not value.is_Pow:
        return value
    result = Expr.__new__(NestedFraction, *value.args)
    result.is_commutative, result._levels = True, levels
    return result
