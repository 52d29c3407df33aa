"""The questions about one sequence of a triangle."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from ..algebra.closed_form import EXPONENTIAL, ORDINARY, Form, Kind
from ..algebra.comparison import has_terms
from ..algebra.equations import Relation, recurrence
from ..algebra.hankel import hankel_determinant
from ..algebra.series import expanded
from ..algebra.transforms import converted
from ..algebra.variables import K
from ..definitions.base import Definition
from ..engine.parts import FIRST_COLUMN, WHOLE, AnyColumn, Part
from ..guessing.continuations import Continuation
from ..guessing.production import jacobi_weights
from ..guessing.series_fits import Fit, best_fit, fits
from ..structure.continued_fractions import JACOBI, STIELTJES, FractionType
from ..support.arguments import as_decimals
from ..support.errors import NoClosedFormError
from .derivation import Derivation
from .nested_fraction import nested

_GUESSED_FROM = 40
"""Terms enough to fit an equation of order three, with some to spare."""
_GUESSED_FROM_COSTLY = 26
"""The same where each term is a polynomial, or needs a new block of the matrix."""
_FARTHEST_CONFIRMED = 160
"""A guess is checked past an index that the rule names, but more rows than this take seconds."""
_LARGEST_SAMPLED_ROW = 60_000
"""In bytes. Terms of longer rows are too large to solve for."""
_COMPARED_TERMS = 20
"""A fit has been checked on all terms, so this only guards its change to another kind."""


class Questions:
    """Closed forms, recurrences and continued fractions of one part of a triangle."""

    def __init__(self, definition: Definition, part: Part) -> None:
        self.derivation, self.part = Derivation.of(definition), part
        self.definition = self.derivation.definition
        self._shapes = self.definition.structure.shapes if part == FIRST_COLUMN else None

    def terms(self, count: int) -> list[Expr]:
        if isinstance(self.part, AnyColumn):
            raise ValueError(f"this needs the terms of {self.part}; give the column a number")
        return [as_decimals(term) for term in self.part.terms(self.definition.table, count)]

    def _sample(self) -> list[Expr]:
        """The terms to guess from: as many as are cheap, and past any index that the rule names."""
        definition, part = self.definition, self.part
        if isinstance(part, AnyColumn):
            return []
        shapes, written = definition.structure.shapes, sp.Tuple(*definition.written)
        by_step = bool(shapes and shapes.rule.depends_on_step)
        count = _GUESSED_FROM_COSTLY if by_step or part is WHOLE else _GUESSED_FROM
        if part is not WHOLE and (not by_step or (shapes and shapes.layout)):
            count = max(count, min(2 * self.derivation.farthest_named() + 6, _FARTHEST_CONFIRMED))
        if shapes and written.has(sp.Sum, sp.Product):
            count = min(count, _GUESSED_FROM_COSTLY) // (2 if by_step else 1)
        rows = part.row_of(count + part.zeros - 1) + 1
        if definition.last_row is not None:
            rows = min(rows, definition.last_row + 1)
        return self.terms(
            part.count_within(definition.table.rows_within(rows, _LARGEST_SAMPLED_ROW))
        )

    def failure(self, what: str, guessed: bool) -> NoClosedFormError:
        """The error for ``what``, which says what was recognised and what to try."""
        shape = self.definition.why_unproved
        if names := self.derivation.structure.names():
            shape = f"The shape that was recognised: {'; '.join(names)}"
        advice = ["T.continued_fraction(z, depth)"] + ([] if guessed else ["guess=True"])
        if self.part is WHOLE:
            for name, kind in ("ogf", ORDINARY), ("egf", EXPONENTIAL):
                if self.derivation.form(WHOLE, kind):
                    advice.insert(0, f"T.{name}(z, y)")
        elif form := self.derivation.any_form(self.part):
            advice.insert(0, f"generating_function(z) of {self.part}, which has {_described(form)}")
        return NoClosedFormError(
            f"no {what} of {self.part} was {'proved or guessed' if guessed else 'proved'}. "
            f"{shape}. Try {', or '.join(advice)}"
        )

    def closed_form(self, kind: Kind, guess: bool) -> Expr:
        form = self.derivation.form(self.part, kind)
        if form is None and guess:
            terms = self._sample()
            fitted = (
                self.derivation.guessed_wholes()
                if self.part is WHOLE
                else (f for f, _ in fits(terms))
            )
            forms = (converted(fit, kind) for fit in fitted)
            closed = (f for f in forms if f and f.expr is not None)
            form = next(
                (f for f in closed if has_terms(f.expr, kind, terms[:_COMPARED_TERMS])), None
            )
        if form is None:
            series = "exponential" if kind.exponential else "ordinary"
            raise self.failure(f"closed form for the {series} generating function", guess)
        return form.expr

    def best_form(self, guess: bool) -> tuple[Form, Continuation | None]:
        """The best form, and for a guessed one how its terms go on."""
        form = self.derivation.any_form(self.part)
        if guess and (form is None or form.expr is None) and (fit := self._guessed(bool(form))):
            return fit
        if form is None:
            raise self.failure("generating function", guess)
        return form, None

    def proved_equation(self) -> Relation | None:
        form = self.derivation.proved_equation(self.part)
        return form.equation if form else None

    def _guessed(self, need_closed_form: bool) -> Fit | None:
        fit = self.derivation.once((self.part, "fit"), lambda: best_fit(self._sample()))
        if fit and (fit[0].expr is not None or (fit[0].equation and not need_closed_form)):
            return fit
        return None

    def multipliers(self, guess: bool) -> list[Expr] | None:
        """The multipliers of a(K), a(K + 1), ... in a sum that is zero for all K."""
        self.derivation.check_defined()
        ratios = self._shapes and self._shapes.term_ratio
        if ratios and ratios.period == 1:
            return recurrence([-ratios.cycle[0], sp.S.One], len(ratios.head), self.terms)
        known, part = self.derivation, self.part
        if isinstance(part, AnyColumn):  # without terms, only a homogeneous equation will do
            form = known.any_form(part)
            relations = (r for r in form.relations() if not r.algebraic) if form else ()
            shifts = (r.shifts(bool(form and form.kind.exponential))[1] for r in relations)
            return next(([sp.factor(c) for c in multipliers] for multipliers in shifts), None)
        found = multipliers_of(known.any_form(part)) or multipliers_of(
            known.form(part, EXPONENTIAL)
        )
        found = found or multipliers_of(known.proved_equation(part))
        if found is None and guess:
            found = next(filter(None, (multipliers_of(f) for f, _ in fits(self._sample()))), None)
        return recurrence(*found, self.terms) if found else None

    def _weights(self, count: int) -> tuple[list[Expr], list[Expr], FractionType] | None:
        """The first weights of a proved continued fraction, and its type."""
        if self._shapes is None or (shape := self._shapes.fraction_shape) is None:
            return None
        b, lam = (
            [expanded(self._shapes.prover.at(weight, {K: k})) for k in range(count)]
            for weight in (shape.b, shape.lam)
        )
        return b, lam, shape.power

    def continued_fraction(self, z: Expr, depth: int) -> Expr:
        """The fraction of the terms from the first that is not zero, times that term."""
        zeros, factor = self.part.zeros, sp.S.One
        if (weights := self._weights(depth + 1)) is None:
            while zeros < self.part.zeros + depth and self.terms(zeros + 1)[-1] == 0:
                zeros += 1
            terms = self.part.terms(self.definition.table, zeros + 2 * depth)[zeros:]
            weights, factor = (*jacobi_weights(terms), JACOBI), terms[0] * z**zeros
        b, lam, power = weights
        # The last weight of an S-fraction stands over a level of its own.
        count = depth + 1 if power == STIELTJES else depth
        levels = zip(b[:count], [*lam, sp.S.Zero], strict=False)
        fraction = nested([(flat * z, fall * z ** int(power)) for flat, fall in levels])
        return fraction if factor == 1 else factor * fraction

    def hankel_determinant(self, n: int, shift: int) -> Expr:
        if shift or (weights := self._weights(2 * n)) is None:
            return hankel_determinant(self.terms(2 * n + 1 + shift)[shift:])
        _, lam, power = weights
        if power == STIELTJES:
            lam = [lam[2 * k] * lam[2 * k + 1] for k in range(n)]
        return expanded(sp.Mul(*(lam[k] ** (n - k) for k in range(n))))


def multipliers_of(form: Form | None) -> tuple[list[Expr], int] | None:
    """The shortest recurrence that the form's equations give, and from where it holds."""
    if form is None or form.kind.power(1) != 1:
        return None
    found = []
    for relation in filter(None, map(Relation.as_linear, form.relations())):
        shift, multipliers = relation.shifts(form.kind.exponential)
        found.append((multipliers, shift + len(relation.coefficients()[0])))
    return min(found, key=lambda pair: len(pair[0]), default=None)


def _described(form: Form) -> str:
    kind = form.kind
    if form.expr is None:
        return "an equation"
    name = "its egf" if kind.exponential else "its ogf"
    return name if kind.power(1) == 1 else f"{name} with stride={kind.stride}, offset={kind.offset}"
