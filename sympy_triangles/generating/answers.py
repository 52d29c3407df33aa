"""Answers the facade's questions: by proof where there is one, and by a guess only if asked."""

from __future__ import annotations

from collections.abc import Callable

import sympy as sp
from sympy import Expr

from ..engine.table import Table
from ..matrix.weights import K
from ..series import as_decimals, expanded
from .comparison import has_terms
from .derivation import Derivation
from .forms import Form, Kind
from .guessing import Fit, best_fit, fits
from .inverse import hankel_determinant, jacobi_weights
from .kinds import converted
from .nested import nested
from .relations import Relation, recurrence

_GUESSED_FROM = 40
_GUESSED_FROM_STEPS = 26
_FARTHEST_CONFIRMED = 160
_LARGEST_ROW = 60_000  # bytes


class Answers:
    """Closed forms, recurrences and continued fractions of one triangle."""

    def __init__(self, table: Table) -> None:
        self.derivation = Derivation(table)
        self.table, self.shapes = self.derivation.table, self.derivation.table.shapes

    def _terms(self, count: int, column: int | None = 0) -> list[Expr]:
        return [as_decimals(term) for term in self.derivation.terms(column, count)]

    def _sample(self, column: int | None) -> list[Expr]:
        """The terms to guess from: as many as are cheap, and past any index that the rule names."""
        rule, shapes = self.table.rule, self.shapes
        count = _GUESSED_FROM_STEPS if rule.depends_on_step or column is None else _GUESSED_FROM
        if shapes and column is not None and (shapes.layout or not rule.depends_on_step):
            tests = shapes.rule.entry.atoms(sp.core.relational.Relational, sp.KroneckerDelta)
            named = max(
                (abs(number) for test in tests for number in test.atoms(sp.Integer)), default=0
            )
            count = max(count, min(2 * named + 6, _FARTHEST_CONFIRMED))
        if shapes and shapes.rule.entry.has(sp.Sum, sp.Product):
            count = min(count, _GUESSED_FROM_STEPS) // (1 + rule.depends_on_step)
        count += column or 0
        if rule.last_row is not None:
            count = min(count, rule.last_row + 1)
        return self._terms(self.table.rows_within(count, _LARGEST_ROW), column)

    def closed_form(self, column: int | None, kind: Kind, guess: bool) -> Expr:
        form = self.derivation.form(column, kind)
        if form is None and guess:
            terms = self._sample(column)
            forms = (converted(fit[0], kind) for fit in fits(terms))
            closed = (f for f in forms if f and f.expr is not None)
            form = next((f for f in closed if has_terms(f.expr, kind, terms[:20])), None)
        if form is None:
            series = "exponential" if kind.exponential else "ordinary"
            part = "the whole triangle" if column is None else f"column {column}"
            what = f"closed form for the {series} generating function of {part}"
            raise self.derivation.failure(what, guess, column)
        return form.expr

    def first_column(self, guess: bool) -> tuple[Form, Callable[[int], list[Expr]] | None]:
        """The best form, and for a guessed one the function that gives its terms."""
        form = self.derivation.any_form()
        if guess and (form is None or form.expr is None) and (fit := self._guessed(bool(form))):
            return fit
        if form is None:
            raise self.derivation.failure("generating function for the first column", guess)
        return form, None

    def _guessed(self, need_closed_form: bool) -> Fit | None:
        fit = best_fit(self._sample(0))
        if fit and (fit[0].expr is not None or (fit[0].equation and not need_closed_form)):
            return fit
        return None

    def _multipliers(self, form: Form | None) -> tuple[list[Expr], int] | None:
        """The shortest recurrence that the form's equations give, and from where it holds."""
        if form is None or form.kind.power(1) != 1:
            return None
        found = []
        for relation in filter(None, map(Relation.as_linear, form.relations())):
            shift, multipliers = relation.shifts(form.kind.exponential)
            found.append((multipliers, shift + len(relation.coefficients()[0])))
        return min(found, key=lambda pair: len(pair[0]), default=None)

    def recurrence(self, guess: bool) -> list[Expr]:
        """The multipliers of a(K), a(K + 1), ... in a sum that is zero for all K."""
        self.derivation.check_defined()
        ratios = self.shapes and self.shapes.term_ratio
        if ratios and ratios.period == 1:
            found: tuple[list[Expr], int] | None = [-ratios.cycle[0], sp.S.One], len(ratios.head)
        else:
            found = self._multipliers(self.derivation.any_form())
            found = found or self._multipliers(self.derivation.proved_equation())
        if found is None and guess:
            found = next(
                filter(None, (self._multipliers(f) for f, _ in fits(self._sample(0)))), None
            )
        if found is None:
            raise self.derivation.failure("linear recurrence for the first column", guess)
        return recurrence(*found, self._terms)

    def _weights(self, count: int) -> tuple[list[Expr], list[Expr], int] | None:
        """The first weights of a proved continued fraction, and its power of z."""
        if self.shapes is None or (shape := self.shapes.fraction_shape) is None:
            return None
        b, lam = (
            [expanded(self.shapes.prover.at(weight, {K: k})) for k in range(count)]
            for weight in (shape.b, shape.lam)
        )
        return b, lam, shape.power

    def continued_fraction(self, z: Expr, depth: int) -> Expr:
        b, lam, power = self._weights(depth + 1) or (*jacobi_weights(self._terms(2 * depth)), 2)
        levels = zip(b[: depth + (power == 1)], [*lam, sp.S.Zero], strict=False)
        return nested([(flat * z, fall * z**power) for flat, fall in levels])

    def hankel_determinant(self, n: int) -> Expr:
        if (weights := self._weights(2 * n)) is None:
            return hankel_determinant(self._terms(2 * n + 1))
        _, lam, power = weights
        levels = enumerate(lam[: n * (3 - power)])
        return expanded(sp.Mul(*(weight ** (n - k // (3 - power)) for k, weight in levels)))
