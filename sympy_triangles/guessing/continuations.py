"""The ways in which a sequence goes on. Each can be stored as plain SymPy data."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import accumulate
from typing import Any, ClassVar

from sympy import Expr

from ..algebra.closed_form import Kind
from ..algebra.equations import Relation
from ..algebra.series import expanded
from ..algebra.variables import ROW
from ..engine.moments import quickest
from ..structure.continued_fractions import ContinuedFraction, FractionType
from ..structure.weights import Weights


class Continuation:
    """Any number of terms. The fields hold no class of this package, but for public ones."""

    tag: ClassVar[str]
    """Its name in a pickle, which must never change; nor may its fields."""

    def terms(self, count: int) -> list[Expr]:
        raise NotImplementedError

    def formulas(self) -> list[tuple[Expr, int]]:
        """Formulas in ``ROW`` that it has at hand, each with the term from which it holds."""
        return []

    def stored(self) -> tuple[str, dict[str, Any]]:
        return self.tag, dict(vars(self))

    @staticmethod
    def restored(tag: str, fields: dict[str, Any]) -> Continuation:
        return next(kind for kind in Continuation.__subclasses__() if kind.tag == tag)(**fields)


@dataclass(frozen=True)
class BySequence(Continuation):
    """The terms of a SymPy sequence that starts at 0."""

    tag = "sequence"
    sequence: Any

    def terms(self, count: int) -> list[Expr]:
        return [expanded(self.sequence[n]) for n in range(count)]


@dataclass(frozen=True)
class ByEquation(Continuation):
    """The solution of a ``Relation`` that has these first terms."""

    tag = "equation"
    algebraic: bool
    polynomials: tuple[Expr, ...]
    exponential: bool
    start: tuple[Expr, ...]

    @staticmethod
    def of(relation: Relation, kind: Kind, start: Any) -> ByEquation:
        return ByEquation(relation.algebraic, relation.polynomials, kind.exponential, tuple(start))

    def terms(self, count: int) -> list[Expr]:
        kind, relation = Kind(self.exponential), Relation(self.algebraic, self.polynomials)
        series = relation.extended(kind.coefficients(self.start), count)
        return [expanded(c * kind.divisor(n)) for n, c in enumerate(series)]


@dataclass(frozen=True)
class ByFraction(Continuation):
    """``head``, and then a continued fraction's terms times ``scale*(n + 1)**power``."""

    tag = "fraction"
    head: tuple[Expr, ...]
    scale: Expr
    power: int
    weights: tuple[tuple[tuple[Expr, ...], tuple[Expr, ...]], ...]
    fraction_type: int

    @staticmethod
    def of(head: Any, scale: Expr, power: int, fraction: ContinuedFraction) -> ByFraction:
        weights = tuple((w.head, w.cycle) for w in (fraction.b, fraction.lam))
        return ByFraction(tuple(head), scale, power, weights, int(fraction.power))

    def terms(self, count: int) -> list[Expr]:
        b, lam = (Weights(*weights) for weights in self.weights)
        moments = quickest(ContinuedFraction(b, lam, FractionType(self.fraction_type)))
        assert moments is not None  # guessed weights are polynomials
        levels = range(count - len(self.head))
        tail = [expanded(self.scale * (n + 1) ** self.power * moments.term(n)) for n in levels]
        return [*self.head, *tail][:count]


@dataclass(frozen=True)
class ByFormula(Continuation):
    """``head``, and then the values of a formula in ``ROW``."""

    tag = "formula"
    head: tuple[Expr, ...]
    formula: Expr

    def terms(self, count: int) -> list[Expr]:
        tail = (expanded(self.formula.subs(ROW, n)) for n in range(len(self.head), count))
        return [*self.head, *tail][:count]

    def formulas(self) -> list[tuple[Expr, int]]:
        return [(self.formula, len(self.head))]


@dataclass(frozen=True)
class ByProduct(Continuation):
    """``first``, and then each term as the last one times a term of a stored continuation."""

    tag = "product"
    first: Expr
    ratios: tuple[str, dict[str, Any]]

    def terms(self, count: int) -> list[Expr]:
        ratios = Continuation.restored(*self.ratios).terms(max(count - 1, 0))
        return list(
            accumulate(ratios, lambda term, ratio: expanded(term * ratio), initial=self.first)
        )[:count]
