"""Generating functions fitted to terms, class by class."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, islice, pairwise

import sympy as sp
from sympy import Dummy, Expr

from ..algebra.calculus import antiderivative
from ..algebra.closed_form import EXPONENTIAL, ORDINARY, Form, Kind
from ..algebra.comparison import has_terms, satisfies, unknowns
from ..algebra.equations import Relation
from ..algebra.hypergeometric import sum_of_terms
from ..algebra.identities import is_zero
from ..algebra.roots import roots
from ..algebra.series import expanded
from ..algebra.tidy import BEYOND_THE_ALGEBRA, factored, tidy
from ..algebra.transforms import converted
from ..algebra.variables import ROW, K, Z
from ..generating.fraction_series import exponential_forms, ordinary_form
from ..structure.continued_fractions import STIELTJES, ContinuedFraction
from ..structure.summation import sum_by_ratio
from ..structure.weights import Weights
from ..support.caching import cached
from . import term_fits
from .continuations import ByEquation, ByFormula, ByFraction, ByProduct, Continuation
from .dependence import as_numbers
from .evidence import is_confirmed
from .fitting import SEARCHED_TERMS, Fitter
from .patterns import bits, fitted_fractions

_COMPARED_TERMS = SEARCHED_TERMS + 6
"""An equation fixes all later terms, but may excuse an exception among those it was fitted to."""
_LONGEST_TERM = 3000  # bits
"""The weights of a fraction are quotients of determinants of the terms, and slow past this."""

Fit = tuple[Form, Continuation]


def _first_order_solution(relation: Relation, series: Sequence[Expr]) -> Expr | None:
    """By variation of the constant, from the solution that starts with ``z**order``."""
    free, level, slope = relation.polynomials
    order = sp.cancel(-Z * level / slope).subs(Z, 0)
    if not order.is_Integer or order >= len(series):
        return None
    if (log := antiderivative(factored(-level / slope - order / Z))) is None:
        return None
    factor = Z**order * tidy(sp.exp(log))
    rest = antiderivative(sp.powsimp(-free / slope / factor))
    return None if rest is None else tidy(factor * (rest + (series[order] if order >= 0 else 0)))


def _solutions(relation: Relation, kind: Kind, terms: Sequence[Expr]) -> Iterator[Expr | None]:
    """Candidates for the series that satisfies the relation."""
    if relation.algebraic:
        f = Dummy()
        poly = sp.Add(*(c * f**k for k, c in enumerate(relation.polynomials)))
        yield from map(tidy, roots(poly, f))
        return
    if len(relation.polynomials) == 3:
        yield _first_order_solution(relation, kind.coefficients(terms))
    _, multipliers = relation.shifts(kind.exponential)
    if len(multipliers) == 2 and terms[0] != 0:
        series = sum_by_ratio(Weights.of(sp.cancel(-multipliers[0] / multipliers[1])), kind)
        yield series and terms[0] * series


@dataclass(frozen=True)
class _View:
    """Terms as ``head``, and then a fraction's terms times ``scale*(n + 1)**power``."""

    head: tuple[Expr, ...]
    scale: Expr
    power: int

    def whole(self, form: Form) -> Form | None:
        """The form for all the terms, from the fraction's."""
        kind = form.kind
        if self.power:
            # Multiplying an exponential series by z multiplies each term by its exponent.
            moved = kind.exponential and converted(form, replace(kind, offset=kind.stride - 1))
            if not moved or moved.expr is None:
                return None
            kind = replace(kind, offset=kind.stride)
            return Form(tidy(self.scale * Z * moved.expr / kind.stride), form.method, kind)
        skipped = kind.power(len(self.head))
        if kind.exponential:
            moved = converted(form, replace(kind, offset=skipped))
            expr = moved and moved.expr
        else:
            expr = form.expr * Z**skipped
        if expr is None:
            return None
        start = sp.Add(*(c * Z**n for n, c in enumerate(kind.coefficients(self.head))))
        return replace(
            form, expr=tidy(start + self.scale * expr) if self.head else self.scale * expr
        )


def _weights_in_words(fraction: ContinuedFraction) -> str:
    def listed(name: str, weights: Weights, first: int) -> str:
        formula = weights.formula
        if formula is not None:
            return f"{name}_k = {sp.factor(formula.xreplace({K: sp.Symbol('k') - first}))}"
        count = len(weights.head) + 3 * weights.period
        return f"{name} = {', '.join(str(weights[k]) for k in range(count))}, ..."

    if fraction.power == STIELTJES:
        return f"S-fraction with {listed('a', fraction.lam, 0)}"
    return f"J-fraction with {listed('b', fraction.b, 0)} and {listed('lam', fraction.lam, 1)}"


def _fraction_fits(terms: Sequence[Expr], searched: int, spare: int | None) -> Iterator[Fit]:
    zeros = next(n for n, term in enumerate(terms) if term != 0)
    views = [(zeros, 0), (zeros + 1, 0)]
    if not zeros:
        views.append((0, 1))
    for skipped, power in views:
        tail = [term / (n + 1) ** power for n, term in enumerate(terms[skipped:searched])]
        for fraction in fitted_fractions(tail, spare) if len(tail) > 3 and tail[0] != 0 else ():
            view = _View(tuple(terms[:skipped]), tail[0], power)
            model = ByFraction.of(view.head, view.scale, power, fraction)
            if not all(is_zero(a - b) for a, b in zip(model.terms(len(terms)), terms, strict=True)):
                continue
            for form in filter(None, (ordinary_form(fraction), *exponential_forms(fraction))):
                whole = view.whole(form)
                if whole and has_terms(whole.expr, whole.kind, terms[:_COMPARED_TERMS]):
                    yield whole, model
            if not power:
                words = _weights_in_words(fraction)
                yield Form(None, f"{words}, from term {skipped}" if skipped else words), model


def _with_solution(relation: Relation, method: str, kind: Kind, terms: Sequence[Expr]) -> Fit:
    expr = None
    with suppress(*BEYOND_THE_ALGEBRA):
        solutions = filter(None, _solutions(relation, kind, terms))
        expr = next((e for e in solutions if has_terms(e, kind, terms[:_COMPARED_TERMS])), None)
    return Form(expr, method, kind, relation), ByEquation.of(relation, kind, terms)


class _Search:
    """The fits of each class to one list of terms."""

    def __init__(self, terms: Sequence[Expr], spare: int | None) -> None:
        self.terms, self.spare = terms, spare

    @cached
    def _fitters(self) -> dict[Kind, Fitter]:
        return {kind: Fitter(self.terms, kind, self.spare) for kind in (ORDINARY, EXPONENTIAL)}

    def _equations(
        self, algebraic: bool, top: int, kinds: Sequence[Kind] = (ORDINARY, EXPONENTIAL)
    ) -> Iterator[Fit]:
        method = "rational function" if top == 1 else f"algebraic equation of degree {top}"
        method = method if algebraic else f"linear differential equation of order {top - 1}"
        for kind in kinds:
            for relation in self._fitters[kind].relations(algebraic, top):
                yield _with_solution(relation, method, kind, self.terms)

    def rational(self) -> Iterator[Fit]:
        terms = self.terms
        length = max((n + 1 for n, term in enumerate(terms) if term != 0), default=0)
        if is_confirmed(terms, len(terms) - length, length, self.spare, is_first=True):
            series = sp.Add(*(term * Z**n for n, term in enumerate(terms)))
            yield (
                Form(series, "polynomial"),
                ByEquation(True, (-series, sp.S.One), False, tuple(terms)),
            )
        if not all(term.is_Rational for term in terms):
            relation = term_fits.rational_relation(terms, self.spare)
            if relation and satisfies(relation, terms):
                yield _with_solution(relation, "rational function", ORDINARY, terms)
        yield from self._equations(True, 1, [ORDINARY])

    def polynomial(self) -> Iterator[Fit]:
        if (formula := term_fits.polynomial(self.terms, self.spare)) is not None:
            series = (
                factored(sum_of_terms(formula.xreplace({ROW: K}), Z)) if formula != 0 else formula
            )
            yield Form(series, "polynomial in n"), ByFormula((), formula)

    def fraction(self) -> Iterator[Fit]:
        searched = next(
            (n for n, term in enumerate(self.terms) if bits(term) > _LONGEST_TERM), len(self.terms)
        )
        yield from _fraction_fits(self.terms, searched, self.spare) if any(self.terms) else ()

    def _recurrences(self, sizes: Sequence[tuple[int, int]]) -> Iterator[Fit]:
        for multipliers, head in islice(term_fits.recurrences(self.terms, self.spare, sizes), 1):
            order = len(multipliers) - 1
            method = "hypergeometric term" if order == 1 else f"linear recurrence of order {order}"
            relation = term_fits.as_relation(multipliers, head, self.terms)
            yield _with_solution(relation, method, ORDINARY, self.terms)

    def hypergeometric(self) -> Iterator[Fit]:
        return self._recurrences(term_fits.shapes([1]))

    def recurrence(self) -> Iterator[Fit]:
        return self._recurrences(term_fits.shapes())

    def algebraic(self, degrees: Sequence[int] = (2, 3, 4)) -> Iterator[Fit]:
        for degree in degrees:
            yield from self._equations(True, degree)

    def differential(self, orders: Sequence[int] = (1, 2, 3)) -> Iterator[Fit]:
        for order in orders:
            yield from self._equations(False, order + 1)

    def tree(self) -> Iterator[Fit]:
        return term_fits.powers_of_n(self.terms, self.spare)

    def product(self) -> Iterator[Fit]:
        if 0 in self.terms or len(self.terms) < 2:
            return
        # Quotients of long formulas are slow, so numbers stand for the symbols at first.
        numbers = as_numbers(self.terms) if unknowns(*self.terms) else None
        if numbers and not any(_Search(numbers, self.spare).product()):
            return
        inner = _Search(
            [expanded(b / a) for a, b in pairwise(self.terms[:SEARCHED_TERMS])], self.spare
        )
        for form, ratios in chain(inner.rational(), inner.hypergeometric()):
            model = ByProduct(self.terms[0], ratios.stored())
            if all(
                is_zero(a - b)
                for a, b in zip(model.terms(len(self.terms)), self.terms, strict=True)
            ):
                yield Form(None, f"product, whose factors fit a {form.method}"), model

    def solvable(self) -> Iterator[Fit]:
        """The classes that often give a formula; other equations are costly with symbols."""
        yield from chain(self.rational(), self.polynomial(), self.fraction())
        yield from chain(self.algebraic([2]), self.differential([1]), self.algebraic([3, 4]))
        yield from self.hypergeometric()

    def everything(self) -> Iterator[Fit]:
        yield from chain(self.rational(), self.polynomial(), self.fraction())
        for size in 2, 3, 4:
            yield from chain(self.algebraic([size]), self.differential([size - 1]))
        yield from chain(self.tree(), self.recurrence(), self.product())


CLASSES = (
    "rational",
    "polynomial",
    "fraction",
    "hypergeometric",
    "algebraic",
    "differential",
    "recurrence",
    "tree",
    "product",
)


def fits(
    terms: Sequence[Expr], search: str | None = None, spare: int | None = None
) -> Iterator[Fit]:
    """Every fit that spare terms confirm, the simplest first; of all classes, or of one."""
    if terms:
        with suppress(*BEYOND_THE_ALGEBRA):
            yield from getattr(_Search(terms, spare), search or "everything")()


def best_fit(
    terms: Sequence[Expr], search: str | None = None, spare: int | None = None
) -> Fit | None:
    """The first elementary closed form; failing that any other, an equation or a pattern."""
    others = []
    for fit in fits(terms, search, spare):
        if fit[0].expr is not None and not fit[0].expr.has(sp.hyper):
            return fit
        others.append(fit)
        if fit[0].equation and terms[-1].free_symbols:
            break  # with symbols, each further equation is costly to solve for
    return min(others, key=lambda fit: (fit[0].expr is None, not fit[0].equation), default=None)
