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

SEARCHED_TERMS = 64
"""The search costs the cube of this, and larger equations are of little use."""
_PRIME = 2**61 - 1
"""So large that a dependence modulo it is hardly ever an accident."""
_MOST_SYMBOLIC_UNKNOWNS = 24
"""Unknowns times symbols. A larger system takes seconds to solve exactly."""


def is_confirmed(terms: Sequence[Expr], surplus: int, unknown: int) -> bool:
    """Whether ``surplus`` terms that a fit has predicted are too many to be luck."""
    if surplus < 2:
        return False
    predicted = terms[len(terms) - surplus :]
    bits = sum(abs(t.p * t.q).bit_length() if t.is_Rational else 16 for t in predicted)
    if bits < 2 * surplus + 4:  # small terms agree by chance every few tries
        return surplus > 2 * unknown + 1
    return bits >= {2: 64, 3: 40}.get(surplus, 24) or surplus >= max(unknown, 3)


def _first_dependence(columns: Sequence[list[int]]) -> list[int] | None:
    """The places of the columns in the first linear dependence, modulo the prime."""
    reduced: list[tuple[int, list[int]]] = []
    for place, column in enumerate(columns):
        vector = column + [int(k == place) for k in range(len(columns))]
        for pivot, earlier in reduced:
            if factor := vector[pivot]:
                vector = [(a - factor * b) % _PRIME for a, b in zip(vector, earlier, strict=True)]
        pivot = next(k for k, a in enumerate(vector) if a)
        if pivot >= len(column):
            return [k for k, a in enumerate(vector[len(column) :]) if a]
        inverse = pow(vector[pivot], -1, _PRIME)
        reduced.append((pivot, [a * inverse % _PRIME for a in vector]))
    return None


def _columns(
    series: list[Any], algebraic: bool, slots: Sequence[tuple[int, int]]
) -> list[list[Any]]:
    """For each slot (k, j), the series of ``z**j`` times element k of the basis."""
    parts = list(islice(basis(series, algebraic), max(k for k, _ in slots) + 1))
    return [([0 * series[0]] * j + parts[k])[: len(parts[-1])] for k, j in slots]


class Fitter:
    """The equations that one kind of generating function of the terms satisfies."""

    def __init__(self, terms: Sequence[Expr], kind: Kind) -> None:
        plain, self.meaning = masked(sp.Tuple(*terms[:SEARCHED_TERMS]))
        self.series, self.all_series = kind.coefficients(plain), kind.coefficients(terms)
        point = next(points(unknowns(*plain)))
        self.numbers = [term.xreplace(point) for term in plain]
        self.residues = []
        if all(number.is_Rational and number.q % _PRIME for number in self.numbers):
            values = kind.coefficients(self.numbers)
            self.residues = [c.p * pow(c.q, -1, _PRIME) % _PRIME for c in values]

    def relations(self, algebraic: bool, top: int) -> Iterator[Relation]:
        """The simplest relation on the basis up to element ``top``, without and with the 1."""
        residues = self.residues
        count = len(residues) - (0 if algebraic else top - 1)
        for free in ([], [0])[algebraic:] if count > 3 else ():
            slots = [(k, j) for j in range(count) for k in [*range(1, top + 1), *free]][: count - 1]
            columns = [[c % _PRIME for c in col] for col in _columns(residues, algebraic, slots)]
            if (support := _first_dependence(columns)) is None:
                continue
            # Rows in which all of the relation's terms are zero are no evidence.
            rows = list(zip(*(columns[k] for k in support), strict=True))
            surplus = min(count - support[-1], sum(map(any, rows)) - len(support) + 1)
            used = [slots[k] for k in support]
            good = max(used)[0] == top and is_confirmed(self.numbers, surplus, len(used) - 1)
            if good and (relation := self._solved(algebraic, used, rows)):
                yield relation
                return

    def _solved(
        self, algebraic: bool, slots: list[tuple[int, int]], residues: list[tuple[int, ...]]
    ) -> Relation | None:
        # The earliest rows that fix the relation hold the smallest terms.
        finite = sp.GF(_PRIME)
        shape = len(residues), len(slots)
        rows = (
            DomainMatrix([list(map(finite, row)) for row in residues], shape, finite)
            .transpose()
            .rref()[1]
        )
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
        is_whole = relation.polynomials[-1].expand() != 0
        return relation if is_whole and satisfies(relation, self.all_series) else None
