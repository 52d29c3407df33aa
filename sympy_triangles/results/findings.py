"""Asks a triangle the questions of a report, for as long as there is time."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import sympy as sp
from sympy import Expr, Symbol

from ..explicit.polishing import for_user
from ..support.errors import TriangleError
from .formulas import Formulas
from .names import named_with
from .report import GUESSED, PROVED, Item, Report

_ROWS, _SMALL_ROWS, _TERMS, _LEVELS = 6, 4, 8, 3
"""How much of each thing is shown, so that all fits one screen."""
_NAMING_ROWS = 10
"""No two triangles of the catalog agree so far."""
_SECONDS = 4
"""No further search starts after this, since one may take as long again."""
_FEWEST_SECONDS = 1
"""The searches get this much, however long it took to guess the rule."""


class _Question(NamedTuple):
    name: str
    answer: Callable[[], Item | None]
    """It raises where nothing is found, and gives None where that is not worth a mention."""
    is_a_search: bool = False


class _Inquiry:
    """The questions for one triangle, with letters for the answers that it does not use itself."""

    def __init__(self, triangle: Any, deadline: float) -> None:
        self.triangle, self.definition, self.deadline = triangle, triangle._definition, deadline
        taken = {symbol.name for symbol in triangle.free_symbols if symbol.is_Symbol}
        self.n, self.k, self.z, self.y = (Symbol(f"{c}_" if c in taken else c) for c in "nkzy")

    def is_late(self) -> bool:
        return time.monotonic() > self.deadline

    def questions(self) -> Iterator[_Question]:
        yield _Question("rows", self._rows)
        yield _Question("catalog name", self._name)
        yield _Question("shapes", self._shapes)
        yield _Question("production matrix", self._matrix)
        yield _Question("generating function", self._series, is_a_search=True)
        yield _Question("explicit formula", self._formula, is_a_search=True)
        yield _Question("continued fraction", self._fraction)
        sequences = {
            "first column": self.triangle.first_column,
            "row sums": self.triangle.row_sums,
            "diagonal": self.triangle.diagonal,
            "antidiagonals": self.triangle.antidiagonal_sums,
        }
        for label, make in sequences.items():
            yield _Question(label, partial(self._terms, label, make))
            formula = partial(self._formula_of_terms, f"{label} formula", make)
            yield _Question(f"a formula for the {label}", formula, is_a_search=True)
        yield _Question("inverse", self._inverse)

    def _within(self, count: int) -> int:
        """So many rows, or all that a finite triangle has."""
        last = self.definition.last_row
        return count if last is None else min(count, last + 1)

    def _rows(self) -> Item:
        return Item("rows", self.triangle.rows(self._within(_ROWS)))

    def _name(self) -> Item | None:
        rows = range(self._within(_NAMING_ROWS))
        with suppress(TriangleError, ValueError):
            for name, other in named_with(tuple(self.triangle.free_symbols)):
                if all(other.row(n) == self.triangle.row(n) for n in rows):
                    return Item("catalog", name, PROVED if other == self.triangle else GUESSED)
        return None

    def _shapes(self) -> Item:
        if not (names := self.definition.structure.names()):
            raise TriangleError
        return Item("shapes", "; ".join(names))

    def _matrix(self) -> Item:
        return Item("matrix", self.triangle.matrix(self._within(_SMALL_ROWS + 1) - 1).tolist())

    def _series(self) -> Item:
        for guess, status in (False, PROVED), (True, GUESSED):
            for name, series in ("ogf", self.triangle.ogf), ("egf", self.triangle.egf):
                with suppress(TriangleError):
                    return Item(name, series(self.z, self.y, guess=guess), status)
        raise TriangleError

    def _formula(self) -> Item:
        with suppress(TriangleError):
            return Item("formula", self.triangle.explicit_formula(self.n, self.k))
        if self.is_late():
            raise TriangleError
        return Item("formula", self.triangle.explicit_formula(self.n, self.k, guess=True), GUESSED)

    def _fraction(self) -> Item:
        return Item("fraction", self.triangle.continued_fraction(self.z, _LEVELS))

    def _terms(self, label: str, make: Callable[[], Any]) -> Item:
        return Item(label, tuple(make()[:_TERMS]))

    def _formula_of_terms(self, label: str, make: Callable[[], Any]) -> Item:
        """A sequence's formula if it has no sum, and otherwise its series."""
        sequence = make()
        found = sequence.generating_function(self.z, guess=True)
        status = PROVED if found.proved else GUESSED
        formula = Formulas.of(self.definition).plain_term(sequence._part) if found.proved else None
        if formula is not None:
            term = sp.Function("a")(self.n)
            return Item(label, sp.Eq(term, for_user(formula, self.n, self.n), evaluate=False))
        if found.expr is None:
            return Item(label, found.equation, status)
        return Item(label, sp.Eq(self._series_name(found), found.expr, evaluate=False), status)

    def _series_name(self, found: Any) -> Expr:
        """``ogf(z)`` or ``egf(z)``; or the sum itself, where there is a stride or an offset."""
        n, z, is_exponential = self.n, self.z, found.kind == "exponential"
        power = found.stride * n + found.offset
        if power == n:
            return sp.Function("egf" if is_exponential else "ogf")(z)
        unit = z**power / sp.factorial(power) if is_exponential else z**power
        return sp.Sum(sp.Function("a")(n) * unit, (n, 0, sp.oo))

    def _inverse(self) -> Item:
        return Item("inverse", self.triangle.inverse().rows(self._within(_SMALL_ROWS)))


def report_of(triangle: Any, guess: tuple[str, int] | None = None, spent: float = 0) -> Report:
    """The report; ``spent`` is the time that guessing the rule has taken already."""
    inquiry = _Inquiry(triangle, time.monotonic() + max(_SECONDS - spent, _FEWEST_SECONDS))
    triangle.row(0)  # a triangle without even this row is an error, and no report
    items, missing, untried = [], [], []
    for name, answer, is_a_search in inquiry.questions():
        if is_a_search and inquiry.is_late():
            untried.append(name)
            continue
        try:
            if item := answer():
                items.append(item)
        except (TriangleError, ValueError, IndexError):
            missing.append(name)
    return Report(triangle, guess, items, missing, untried)
