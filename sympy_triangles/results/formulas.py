"""Explicit formulas for the entries of a triangle and the terms of its sequences."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress

import sympy as sp
from sympy import Expr

from ..algebra.bivariate_series import mirrored, vanishes
from ..algebra.closed_form import EXPONENTIAL, ORDINARY, Form
from ..algebra.equations import recurrence
from ..algebra.factorials import never_vanishes, ratio_of
from ..algebra.tidy import BEYOND_THE_ALGEBRA
from ..algebra.variables import COLUMN, ROW, K, Z
from ..definitions.base import Definition
from ..engine.parts import (
    SUMMED,
    AntidiagonalSums,
    AnyColumn,
    Central,
    Column,
    Diagonal,
    Part,
    RowSums,
)
from ..explicit import entry_formulas, term_formulas
from ..explicit.extraction import depth
from ..generating import line_series, recurrence_series, related_series
from ..generating.formula_series import of_terms
from ..guessing.continuations import Continuation
from ..guessing.hypergeometric_terms import EXCEPTIONAL_ROWS, exceptions, interior_term
from ..structure.recurrences import Linear
from ..support.arguments import as_decimals
from ..support.errors import NoClosedFormError
from .derivation import Derivation
from .formula_checks import Candidate, best
from .questions import Questions

_COMPARED_ROWS = 10
"""A formula's derivation has no exception further out, and each row costs a cube of operations."""
_COMPARED_TERMS = 14
"""The same for a sequence, whose terms are cheaper."""


def _quietly(candidates: Iterable[Expr], first: int = 0) -> Iterator[Candidate]:
    with suppress(*BEYOND_THE_ALGEBRA):
        yield from ((formula, first) for formula in candidates)


def of_sequence(
    forms: Iterable[Form], multipliers: list[Expr] | None, terms: Callable[[int], list[Expr]]
) -> Iterator[Candidate]:
    """Candidates for a sequence that has these series, and maybe this recurrence."""
    with suppress(*BEYOND_THE_ALGEBRA):
        yield from term_formulas.of_recurrence(multipliers, terms) if multipliers else ()
    for form in forms:
        yield from _quietly(term_formulas.of_form(form)) if form.expr is not None else ()


def first_terms(
    terms: Callable[[int], list[Expr]], count: int = _COMPARED_TERMS
) -> dict[tuple[int, int], Expr]:
    return {(n, 0): term for n, term in enumerate(terms(count))}


def formula_of_fit(form: Form, multipliers: list[Expr] | None, model: Continuation) -> Expr | None:
    """The best formula for a sequence of which no more is known than this."""
    return best(
        [*model.formulas(), *of_sequence([form], multipliers, model.terms)],
        first_terms(model.terms),
    )


class Formulas:
    """The explicit formulas of one triangle, in ``ROW`` and ``COLUMN``."""

    def __init__(self, definition: Definition) -> None:
        self.known = Derivation.of(definition)
        self.definition, self.table = self.known.definition, self.known.table

    @staticmethod
    def of(definition: Definition) -> Formulas:
        return definition.helper(Formulas)

    def _rows(self) -> list[list[Expr]]:
        last = self.definition.last_row
        count = _COMPARED_ROWS if last is None else min(_COMPARED_ROWS, last + 1)
        return [[as_decimals(entry) for entry in self.table.row(n)] for n in range(count)]

    def entry(self, guess: bool = False) -> Expr | None:
        """The best proved formula or, if there is none and ``guess`` is set, a fitted one."""
        if self.definition.growth != 1:
            return None
        found = self.known.once("entry", self._proved_entry)
        if found is None and guess:
            return self.known.once("guessed entry", self._guessed_entry)
        return found

    def _term(self) -> Expr | None:
        return self.known.once("term", lambda: interior_term(self._rows()))

    def _best(self, candidates: Iterable[Candidate], guess: bool = False) -> Expr | None:
        wanted = {
            (n, k): entry for n, row in enumerate(self._rows()) for k, entry in enumerate(row)
        }
        special = ((self.known.special(formula), first) for formula, first in candidates)
        return best(special, wanted, lambda part: self.term(part, guess, from_entries=False))

    def _proved_entry(self) -> Expr | None:
        self.known.check_defined()
        found = None
        for route in self._by_definition, self._by_series, self._by_proved_term:
            # A later route can only help by saving a sum.
            formula = self._best(route())
            if formula is not None and (found is None or depth(formula) < depth(found)):
                found = formula
            if found is not None and depth(found) == 0:
                break
        return self._best(self._by_factors()) if found is None else found

    def _by_definition(self) -> Iterator[Candidate]:
        facts = self.known.structure
        if facts.formula is not None:
            yield facts.formula, 0
        if facts.shapes and (shape := facts.shapes.bidiagonal):
            yield from _quietly(entry_formulas.of_bidiagonal(shape))
        original = facts.mirror_of
        if original is not None and (formula := self.of(original).entry()) is not None:
            yield formula.xreplace({COLUMN: ROW - COLUMN}), 0
        if (scaled := facts.scaled) and (formula := self.of(scaled.original).entry()) is not None:
            yield scaled.factor * scaled.by_row**ROW * scaled.by_column**COLUMN * formula, 0

    def _by_series(self) -> Iterator[Candidate]:
        for kind in ORDINARY, EXPONENTIAL:
            pair, scale = line_series.scaled_pair(self.known, kind) or (None, sp.S.One)
            scale = scale.xreplace({K: COLUMN})
            if pair:
                yield from _quietly(scale * formula for formula in entry_formulas.of_pair(pair))
            inverse = self.known.inverse_pair(kind)
            if inverse is None and pair and scale != 1:
                inverse = related_series.inverted(pair)
            if inverse:
                yield from _quietly(scale * f for f in entry_formulas.of_inverse_pair(inverse))
            if not pair and (form := self.known.whole(kind)):
                yield from self._of_whole(form)

    def _of_whole(self, form: Form) -> Iterator[Candidate]:
        """A series that is no Riordan array's as it stands."""
        yield from _quietly(entry_formulas.of_two_variables(form.closed, form.kind))
        for column in COLUMN, ROW - COLUMN:
            with suppress(*BEYOND_THE_ALGEBRA):
                whole = form.closed if column == COLUMN else mirrored(form.closed)
                for formula, first in self._of_near_riordan(whole, form, column):
                    yield formula.xreplace({COLUMN: column}), first

    def _of_near_riordan(self, whole: Expr, form: Form, column: Expr) -> Iterator[Candidate]:
        if pair := related_series.pair_of(whole, form.kind):
            yield from _quietly(entry_formulas.of_pair(pair))
            if inverse := related_series.inverted(pair):
                yield from _quietly(entry_formulas.of_inverse_pair(inverse))
        elif not form.kind.exponential and (split := entry_formulas.split_off_columns(whole)):
            count, pair = split
            cases = []
            for m in range(count):
                # Column m of the mirror image is diagonal m, whose terms count from row m.
                line, first_row = (Column(m), 0) if column == COLUMN else (Diagonal(m), m)
                if (formula := self.term(line, from_entries=False)) is None:
                    return
                cases.append((formula.xreplace({ROW: ROW - first_row}), sp.Eq(COLUMN, m)))
            rest = entry_formulas.of_pair(pair) if pair else [sp.S.Zero]
            yield from _quietly(sp.Piecewise(*cases, (f, True)) for f in rest)

    def _by_factors(self) -> Iterator[Candidate]:
        if factors := self.known.structure.factors:
            left, right = (self.of(factor).entry() for factor in factors)
            if left is not None and right is not None:
                yield entry_formulas.of_product(left, right), 0

    def _by_proved_term(self) -> Iterator[Candidate]:
        """Guess, then prove: the ratio down the columns, and the diagonal at which they start."""
        form = self.known.whole(ORDINARY) or self.known.whole(EXPONENTIAL)
        rows = self._rows()
        if form is None or (term := self._term()) is None:
            return
        top, bottom = sp.fraction(ratio_of(term, ROW))
        # Below the diagonal and past the first rows, the ratio must never divide by zero.
        for m in range(EXCEPTIONAL_ROWS):
            if not never_vanishes(
                bottom.xreplace({ROW: ROW + EXCEPTIONAL_ROWS, COLUMN: COLUMN + m})
            ):
                return
        excuse = 1 if bottom.xreplace({COLUMN: ROW}).expand() == 0 else ROW - COLUMN
        rule = Linear({(1, 0): top * excuse}, sp.S.Zero)
        first_rows = rows[: EXCEPTIONAL_ROWS + 1]
        if not recurrence_series.is_solution(rule, first_rows, form, bottom * excuse):
            return
        for kind in ORDINARY, EXPONENTIAL:
            if (diagonal := self.known.form(Diagonal(0), kind)) is None:
                continue
            ours = of_terms(term.xreplace({COLUMN: ROW}) / kind.divisor(ROW), 1)
            if ours is not None and vanishes(diagonal.closed - ours - rows[0][0]):
                yield term, EXCEPTIONAL_ROWS
                return

    def _guessed_term(self) -> Expr | None:
        """A hypergeometric term that fits, with a formula of its own for an edge that it misses."""
        if (term := self._term()) is None:
            return None
        late = [(n, k) for n, k in exceptions(term, self._rows()) if n >= EXCEPTIONAL_ROWS]
        cases = []
        for end, line in (sp.S.Zero, Column(0)), (ROW, Diagonal(0)):
            if any(k == end.subs(ROW, n) for n, k in late):
                if (value := self.term(line, guess=True, from_entries=False)) is None:
                    return None
                cases.append((value, sp.Eq(COLUMN, end)))
        formula = self._best([(sp.Piecewise(*cases, (term, True)), EXCEPTIONAL_ROWS)], guess=True)
        if formula is None or exceptions(formula, self.known.sampled_rows()):
            return None
        return formula

    def _guessed_entry(self) -> Expr | None:
        if (formula := self._guessed_term()) is not None:
            return formula
        if self.known.whole(ORDINARY) or self.known.whole(EXPONENTIAL):
            return None  # a fit would only find the proved series again
        for form in self.known.guessed_wholes():
            if form.expr is None or form.kind not in (ORDINARY, EXPONENTIAL):
                continue
            if (formula := self._best(self._of_whole(form), guess=True)) is not None:
                return formula
        return None

    def term(self, part: Part, guess: bool = False, from_entries: bool = True) -> Expr | None:
        """The best formula in ``ROW`` for a sequence."""
        if isinstance(part, AnyColumn):
            if (entry := self.entry(guess)) is None:
                return None
            return sp.Piecewise((entry, ROW >= COLUMN), (0, True)).xreplace({COLUMN: part.m})
        questions, count = Questions(self.definition, part), part.zeros + _COMPARED_TERMS
        if (last := self.definition.last_row) is not None:
            count = min(count, part.count_within(last + 1))
        wanted = first_terms(questions.terms, count)

        def by_series() -> Expr | None:
            forms = [self.known.form(part, kind) for kind in (ORDINARY, EXPONENTIAL)]
            distinct = dict.fromkeys(filter(None, [*forms, self.known.any_form(part)]))
            multipliers = questions.multipliers(guess=False)
            return best(of_sequence(distinct, multipliers, questions.terms), wanted)

        found = self.known.once((part, "formula"), by_series)
        if from_entries and (found is None or (depth(found) > 0 and part != Column(0))):
            other = best(self._along(part, self.entry()), wanted)
            if other is not None and (found is None or depth(other) < depth(found)):
                found = other
        if guess and found is None:
            with suppress(NoClosedFormError):
                form, model = questions.best_form(guess=True)
                if model:
                    found = formula_of_fit(form, questions.multipliers(guess=True), model)
        if guess and found is None and from_entries:
            found = best(self._along(part, self.entry(guess=True)), wanted)
        return found

    def plain_term(self, part: Part) -> Expr | None:
        """A formula without a sum, by the quick routes alone: a ratio, or a rational series."""
        questions, form = Questions(self.definition, part), self.known.form(part, ORDINARY)
        forms = [form] if form and form.closed.is_rational_function(Z) else []
        candidates = of_sequence(forms, questions.multipliers(False), questions.terms)
        return best((c for c in candidates if depth(c[0]) == 0), first_terms(questions.terms))

    def ratio(self, part: Part) -> list[Expr] | None:
        """The multipliers of a(K) and a(K + 1), where the entries are one hypergeometric term."""
        entry = self.entry() if isinstance(part, (Column, AnyColumn, Diagonal, Central)) else None
        if entry is None or entry.has(sp.Sum, sp.Piecewise, sp.KroneckerDelta):
            return None
        term = entry if isinstance(part, (Column, AnyColumn)) else next(self._along(part, entry))[0]
        if not (ratio := ratio_of(term, ROW)).is_rational_function(ROW):
            return None
        top, bottom = (side.xreplace({ROW: K + 1}) for side in sp.fraction(ratio))
        if isinstance(part, (Diagonal, Central)):
            return recurrence(
                [-top, bottom], EXCEPTIONAL_ROWS, Questions(self.definition, part).terms
            )
        # The first term that is not zero comes from nothing, so its multiplier must vanish.
        start = sp.S.One if bottom.subs(K, COLUMN - 1).expand() == 0 else K + 1 - COLUMN
        return [sp.factor(c * start).xreplace({COLUMN: sp.S(part.m)}) for c in (-top, bottom)]  # type: ignore[attr-defined]

    @staticmethod
    def _along(part: Part, entry: Expr | None) -> Iterator[Candidate]:
        """Candidates for a sequence, from the formula for the entries."""
        if entry is None:
            return
        if isinstance(part, Column):
            formula = entry.xreplace({COLUMN: sp.S(part.m)})
            yield formula, 0
            yield sp.Piecewise((0, part.m > ROW), (formula, True)), 0
        elif isinstance(part, (Diagonal, Central)):
            yield entry.xreplace({ROW: part.row_of(ROW), COLUMN: ROW}), 0
        elif isinstance(part, RowSums):
            yield sp.Sum(entry.xreplace({COLUMN: SUMMED}) * part.y**SUMMED, (SUMMED, 0, ROW)), 0
        elif isinstance(part, AntidiagonalSums):
            term = entry.xreplace({ROW: ROW - SUMMED, COLUMN: SUMMED})
            yield sp.Sum(term, (SUMMED, 0, sp.floor(ROW / 2))), 0
