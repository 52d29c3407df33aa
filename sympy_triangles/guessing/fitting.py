"""Fits an algebraic or a linear differential equation to terms.

The search runs modulo a prime, with numbers for the symbols. Only a fit that surplus terms confirm
is then solved for exactly.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import sympy as sp
from sympy import Expr
from sympy.polys.matrices import DomainMatrix

from ..algebra.closed_form import Kind
from ..algebra.comparison import points, satisfies, unknowns
from ..algebra.equations import Relation, basis
from ..algebra.tidy import masked
from ..algebra.variables import Z
from .dependence import PRIME, deciding_rows, first_dependence
from .evidence import is_confirmed

SEARCHED_TERMS = 64
"""The search costs the cube of this, and larger equations are of little use."""
_MOST_SYMBOLIC_UNKNOWNS = 24
"""Unknowns times symbols. A larger system takes seconds to solve exactly."""
_FEWEST_EQUATIONS = 4
"""Two to decide a relation, and two to confirm it."""


def _columns(
    series: list[Any], algebraic: bool, slots: Sequence[tuple[int, int]]
) -> list[list[Any]]:
    """For each slot (k, j), the series of ``z**j`` times element k of the basis."""
    parts = list(islice(basis(series, algebraic), max(k for k, _ in slots) + 1))
    return [([0 * series[0]] * j + parts[k])[: len(parts[-1])] for k, j in slots]


class Fitter:
    """The equations that one kind of generating function of the terms satisfies."""

    def __init__(self, terms: Sequence[Expr], kind: Kind, spare: int | None = None) -> None:
        self._spare = spare
        plain, self.meaning = masked(sp.Tuple(*terms[:SEARCHED_TERMS]))
        self.series, self.all_series = kind.coefficients(plain), kind.coefficients(terms)
        point = next(points(unknowns(*plain)))
        self.numbers = [term.xreplace(point) for term in plain]
        self.residues = []
        if all(number.is_Rational and number.q % PRIME for number in self.numbers):
            values = kind.coefficients(self.numbers)
            self.residues = [c.p * pow(c.q, -1, PRIME) % PRIME for c in values]

    def relations(self, algebraic: bool, top: int) -> Iterator[Relation]:
        """The simplest relation on the basis up to element ``top``, without and with the 1."""
        residues = self.residues
        count = len(residues) - (0 if algebraic else top - 1)
        if count < _FEWEST_EQUATIONS:
            return
        # An algebraic equation without its free term has the factor F, and so is no simpler.
        for free in [[0]] if algebraic else [[], [0]]:
            slots = [(k, j) for j in range(count) for k in [*range(1, top + 1), *free]][: count - 1]
            columns = [[c % PRIME for c in col] for col in _columns(residues, algebraic, slots)]
            if (support := first_dependence(columns)) is None:
                continue
            # Rows in which all of the relation's terms are zero are no evidence.
            rows = list(zip(*(columns[k] for k in support), strict=True))
            surplus = min(count - support[-1], sum(map(any, rows)) - len(support) + 1)
            used = [slots[k] for k in support]
            good = max(used)[0] == top and is_confirmed(
                self.numbers, surplus, len(used) - 1, self._spare, is_first=top == 1
            )
            if good and (relation := self._solved(algebraic, used, rows)):
                yield relation
                return

    def _solved(
        self, algebraic: bool, slots: list[tuple[int, int]], residues: list[tuple[int, ...]]
    ) -> Relation | None:
        rows = deciding_rows(residues)
        needed = self.series[: max(rows) + 1 + (0 if algebraic else max(slots)[0] - 1)]
        symbols = len(unknowns(*needed))
        if symbols and len(slots) > max(_MOST_SYMBOLIC_UNKNOWNS // symbols, 8):
            return None
        domain, values = sp.construct_domain(needed)
        columns = _columns(values, algebraic, slots)
        system = [[column[n] for column in columns] for n in rows]
        kernel = DomainMatrix(system, (len(rows), len(slots)), domain).nullspace().to_Matrix()
        multipliers = [sp.S.Zero] * (max(slots)[0] + 1)
        for (k, j), c in zip(slots, kernel[0, :], strict=True):
            multipliers[k] += c * Z**j
        relation = Relation.of(algebraic, multipliers).at(self.meaning)
        # Without z in it, an algebraic equation says only that some early terms are zero.
        is_empty = algebraic and len(multipliers) > 2 and not sp.Tuple(*relation.polynomials).has(Z)
        is_whole = relation.polynomials[-1].expand() != 0 and not is_empty
        return relation if is_whole and satisfies(relation, self.all_series) else None
