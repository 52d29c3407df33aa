"""The simplest infinite definition that gives some rows, and predicts spare entries."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain, islice

import sympy as sp
from sympy import Expr

from ..algebra.closed_form import EXPONENTIAL, ORDINARY
from ..algebra.comparison import points, unknowns
from ..algebra.evaluation import Earlier
from ..algebra.hankel import weights_of
from ..algebra.identities import is_zero
from ..algebra.series import expanded
from ..algebra.tidy import BEYOND_THE_ALGEBRA
from ..algebra.variables import COLUMN, ROW, K, Z
from ..definitions import weighted
from ..definitions.base import Definition
from ..definitions.formula import ByFormula
from ..definitions.operations import Inverse, Mirror
from ..definitions.recurrence import ByRecurrence
from ..definitions.riordan import ByRiordanPair
from ..guessing import stencil_fits, stencils
from ..guessing.border_fits import entries_on, keys_for
from ..guessing.evidence import bits_of
from ..guessing.hypergeometric_terms import EXCEPTIONAL_ROWS, exceptions, interior_term
from ..guessing.patterns import pattern_of, stieltjes_weights
from ..guessing.production import production_block
from ..guessing.series_fits import best_fit
from ..guessing.whole_fits import riordan_pair
from ..support.errors import TriangleError
from .formulas import formula_of_fit

Rows = Sequence[Sequence[Expr]]

_SEARCHED_ROWS = 14
"""Later rows only check a rule; searching them too would cost more than it finds."""
_LATER_ROWS = 4
"""A rule must be able to go on for so many rows."""
_SHORT_RECURRENCE = 7
"""A recurrence with so few unknowns is as simple as any other definition."""
_FEWEST_SPARE, _FEWEST_BITS = 5, 16
"""The evidence for a definition of a few weights or factors."""
_MOST_RECURRENCES = 12
"""Rules that fit the interior but not the edges are multiples of one another after these."""
_FEWEST_SPARE_WEIGHTS = 2
"""For each pattern of weights, since small ones agree by chance."""
_DELTA_POINTS = tuple(map(sp.Integer, (101, 211, 307)))
"""Too large for a weight of small coefficients to vanish there."""


@dataclass(frozen=True)
class Guess:
    definition: Definition
    method: str
    spare: int
    """How many of the given entries it predicted."""


def _count(rows: Rows) -> int:
    return sum(map(len, rows))


def _numbers_in(*exprs: Expr) -> int:
    """A count of the choices that went into some formulas: their leaves that are no variables."""
    return sum(
        node.is_Atom and not node.is_Dummy for expr in exprs for node in sp.preorder_traversal(expr)
    )


def _edge_formula(rows: Rows, edge: Expr) -> Expr | None:
    fit = best_fit(entries_on(rows, edge))
    return formula_of_fit(fit[0], None, fit[1]) if fit else None


def _may_be_jacobi(a: sp.Matrix) -> bool:
    return all(a[r, r + 1] == 1 and (r < 2 or a[r, 0] == 0) for r in range(a.rows))


def _starts_constant(a: sp.Matrix) -> bool:
    """Whether column 0 is constant, as in a Dyck or a Motzkin rule."""
    return len(set(a.col(0))) == 1


def _may_have_a_shape(rows: Rows) -> bool:
    """The same tests with numbers for the symbols, since a matrix without a shape swells."""
    point = next(points(unknowns(*chain.from_iterable(rows))))
    numbers = [[entry.xreplace(point) for entry in row] for row in rows]
    if not point or not all(entry.is_Rational for entry in chain.from_iterable(numbers)):
        return True
    if any(row[-1] == 0 for row in numbers):
        return True
    a = production_block(numbers)
    return _may_be_jacobi(a) or _starts_constant(a)


class _Search:
    """The candidates for one orientation of the rows."""

    def __init__(self, rows: Rows) -> None:
        self.rows, self._stencils = rows, stencil_fits.Search(rows)
        self._edge = cache(lambda edge: _edge_formula(rows, edge))

    def _more_rules(self, edge: Expr) -> Iterator[Expr]:
        if (formula := self._edge(edge)) is not None:
            yield formula

    def recurrences(self, fewest: int = 0, most: int = _SHORT_RECURRENCE) -> Iterator[Guess]:
        for fit in islice(self._stencils.fits(fewest, most), _MOST_RECURRENCES):
            if (keys := keys_for(self.rows, fit.lead, fit.right, self._more_rules)) is not None:
                pairs = sp.Tuple((fit.lead * Earlier(ROW, COLUMN), fit.right), *keys.items())
                definition = ByRecurrence(pairs, (ROW, COLUMN), (0, 0), "T")
                yield Guess(definition, "a linear recurrence", fit.spare)

    def long_recurrences(self) -> Iterator[Guess]:
        return self.recurrences(_SHORT_RECURRENCE + 1, stencils.MOST_UNKNOWNS + 1)

    def _of_weights(
        self, scheme: weighted.Scheme, method: str, *lists: Sequence[Expr]
    ) -> Iterator[Guess]:
        weights, spare = [], _count(self.rows) - 1
        for values, first in zip(lists, scheme.first_levels.values(), strict=True):
            if (found := pattern_of(values)) is None:
                return
            used, pattern = found
            if len(values) - used < _FEWEST_SPARE_WEIGHTS:
                return
            weights.append(pattern.as_expression().xreplace({K: K - first}))
            spare -= used
        yield Guess(weighted.read_weights(scheme, weights, K), method, spare)

    def matrices(self) -> Iterator[Guess]:
        """The production matrix, if it is tridiagonal, a Dyck rule or a Motzkin rule."""
        rows, method = self.rows, "a production matrix with a pattern"
        if rows[0][0] != 1 or any(row[-1] == 0 for row in rows[:-1]):
            return
        if not _may_have_a_shape(rows):
            return
        a, size = production_block([list(row) for row in rows]), len(rows) - 1
        if _may_be_jacobi(a):
            b, lam = [a[r, r] for r in range(size)], [a[r, r - 1] for r in range(1, size)]
            yield from self._of_weights(weighted.JACOBI, method, b, lam)
        if _starts_constant(a):
            last = [a[0, 0], *(a[r, r + 1] for r in range(size))]
            yield from self._of_weights(weighted.DYCK, method, last)
            b, c = last[::2], last[1::2]  # those of the even and of the odd columns
            yield from self._of_weights(weighted.MOTZKIN, method, b, c)

    def terms(self) -> Iterator[Guess]:
        if (term := interior_term(self.rows)) is None:
            return
        cases, failing = [], exceptions(term, self.rows)
        for edge in sp.S.Zero, ROW:
            if any(n >= EXCEPTIONAL_ROWS and k == edge.subs(ROW, n) for n, k in failing):
                if (formula := self._edge(edge)) is None:
                    return
                cases.append((formula, sp.Eq(COLUMN, edge)))
        failing = exceptions(sp.Piecewise(*cases, (term, True)), self.rows)
        singles = [
            (self.rows[n][k], sp.Eq(ROW, n) & (sp.Eq(COLUMN, k) if n else True))
            for n, k in failing
            if n < EXCEPTIONAL_ROWS
        ]
        formula = sp.Piecewise(*singles, *cases, (term, True))
        used = len(cases) * len(self.rows) + _numbers_in(term) + len(singles)
        definition = ByFormula(formula, (ROW, COLUMN))
        yield Guess(definition, "a hypergeometric term", _count(self.rows) - used)

    def riordan_arrays(self) -> Iterator[Guess]:
        for kind in ORDINARY, EXPONENTIAL:
            if pair := riordan_pair(self.rows, kind):
                used = 2 * len(self.rows) - 1  # the first two columns
                definition = ByRiordanPair(pair.d, pair.h, Z, kind.exponential)
                method = f"a pair of series, as of a {pair.name}"
                yield Guess(definition, method, _count(self.rows) - used)

    def deltas(self) -> Iterator[Guess]:
        """At three values of y, the weights of the rows' S-fraction must lie on lines."""
        if self.rows[0][0] != 1 or not all(entry.is_Rational for row in self.rows for entry in row):
            return
        lists = []
        for y in _DELTA_POINTS:
            b, lam, _ = weights_of(
                [sp.Add(*(entry * y**k for k, entry in enumerate(row))) for row in self.rows]
            )
            weights = stieltjes_weights(b, lam)
            lists.append(weights + [sp.S.Zero] * (len(self.rows) - 1 - len(weights)))
        (one, two, three), (first, second, third) = _DELTA_POINTS, lists
        s = [(b - a) / (two - one) for a, b in zip(first, second, strict=True)]
        r = [a - slope * one for a, slope in zip(first, s, strict=True)]
        if third == [a + slope * three for a, slope in zip(r, s, strict=True)]:
            yield from self._of_weights(weighted.DELTA, "a DELTA", r, s)


def _of_inverse(rows: Rows) -> Iterator[Guess]:
    if any(row[-1] not in (1, -1) for row in rows):
        return
    size = len(rows)
    matrix = sp.Matrix(size, size, lambda n, k: rows[n][k] if k <= n else 0)
    inverse = matrix.lower_triangular_solve(sp.eye(size))
    search = _Search([[expanded(inverse[n, k]) for k in range(n + 1)] for n in range(size)])
    for guess in chain(search.recurrences(), search.terms(), search.riordan_arrays()):
        yield Guess(Inverse(guess.definition), f"the inverse of {guess.method}", guess.spare)


def _candidates(rows: Rows) -> Iterator[Guess]:
    plain, mirror = _Search(rows), _Search([list(reversed(row)) for row in rows])

    def mirrored(guesses: Iterator[Guess]) -> Iterator[Guess]:
        if mirror.rows == plain.rows:
            return
        for guess in guesses:
            method = f"the mirror image of {guess.method}"
            yield Guess(Mirror(guess.definition), method, guess.spare)

    simplest_first = (
        plain.recurrences(),
        plain.matrices(),
        mirrored(mirror.recurrences()),
        mirrored(mirror.matrices()),
        plain.terms(),
        plain.riordan_arrays(),
        mirrored(mirror.riordan_arrays()),
        plain.deltas(),
        _of_inverse(rows),
        plain.long_recurrences(),
    )
    for guesses in simplest_first:
        with suppress(TriangleError, *BEYOND_THE_ALGEBRA):
            yield from guesses


def _is_whole(rows: Rows) -> bool:
    return all(entry.is_Integer for row in rows for entry in row)


def _gives(definition: Definition, rows: Rows) -> bool:
    """Whether it has these rows, and a few more."""
    try:
        found = [definition.table.row(n) for n in range(len(rows) + _LATER_ROWS)]
    except (TriangleError, ValueError):
        return False
    # A rule that divides, and fits by accident, soon leaves the integers.
    if _is_whole(rows) and not _is_whole(found):
        return False
    pairs = zip(chain.from_iterable(found), chain.from_iterable(rows), strict=False)
    return all(is_zero(ours - given) for ours, given in pairs)


def best_guess(rows: Rows) -> Guess | None:
    searched = rows[:_SEARCHED_ROWS]
    entries = [entry for row in searched for entry in row]
    needed_bits = min(_FEWEST_BITS, len(entries) / 2)
    for guess in _candidates(searched):
        if guess.spare < _FEWEST_SPARE or bits_of(entries[-guess.spare :], entries) < needed_bits:
            continue
        if _gives(guess.definition, rows):
            return replace(guess, spare=guess.spare + _count(rows) - _count(searched))
    return None
