"""The sum of a hypergeometric term over several indices, each of which runs from 0 to infinity.

One index is summed at a time. That goes on as long as each sum is a power or an exponential, so
that the result is still hypergeometric in the other indices.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product, takewhile

import sympy as sp
from sympy import Dummy, Expr, Symbol

from .evaluation import is_undefined
from .hypergeometric import sum_of_terms
from .identities import normal_form
from .roots import binomial_series
from .variables import K

_MOST_TERMS = 12
"""Each term of a partial sum is summed on its own, in up to two orders."""
_SHIFTS = range(3)
"""How far the arguments of the gamma functions may lie from those of a known series."""


def _tree_series(p: int, x: Expr) -> Expr:
    return (1 - sp.sqrt(1 - 4 * x)) / (2 * x) if p == 2 else binomial_series(p, x)


class _Summation:
    """Sums with a positive symbol in place of each bulky constant, so that nothing expands."""

    def __init__(self) -> None:
        self.meaning: dict[Symbol, Expr] = {}

    def named(self, expr: Expr, indices: Sequence[Symbol]) -> Expr:
        if expr.is_Atom or (expr.is_Function and expr.has(*indices)):
            return expr
        if expr.has(*indices):
            return expr.func(*(self.named(part, indices) for part in expr.args))
        is_monomial = expr.is_Pow and expr.exp.is_Integer and expr.base.is_Atom
        if is_monomial or not expr.has(*self.meaning):
            return expr
        if expr.is_Mul:
            return sp.Mul(*(self.named(part, indices) for part in expr.args))
        return self.name(expr)

    def name(self, expr: Expr) -> Symbol:
        value = expr.xreplace(self.meaning)
        known = next((name for name, other in self.meaning.items() if other == value), None)
        self.meaning.setdefault(name := known or Dummy(positive=True), value)
        return name

    def by_lagrange(self, term: Expr, x: Expr, others: Sequence[Symbol]) -> Expr | None:
        """The sum of a polynomial times ``gamma(p*K + r)/(K!*gamma((p - 1)*K + r + 1))``.

        Without the polynomial it is ``B**r/r``, where ``B = 1 + x*B**p``.
        """
        tops = [f.args[0] for f in sp.Mul.make_args(sp.numer(term)) if isinstance(f, sp.gamma)]
        for argument, late, lower in product(tops, _SHIFTS, _SHIFTS):
            if not ((p := argument.diff(K)).is_Integer and p > 1):
                continue
            r = (argument - p * (K + late) - lower).expand()
            constant, slopes = r.as_coeff_Add()[0], [r.diff(index) for index in others]
            if not (constant > 0 and all(slope.is_nonnegative for slope in slopes)):
                continue
            known = sp.gamma(p * K + r) / (sp.gamma(K + 1) * sp.gamma((p - 1) * K + r + 1))
            factor, rest = normal_form(term.xreplace({K: K - late}) / known).as_independent(
                K, as_Add=False
            )
            if (poly := rest.as_poly(K)) is None or poly.free_symbols_in_domain & {K}:
                continue
            # x*d/dx takes B to B*(B - 1)/(p - (p - 1)*B).
            b, total, series = Dummy(), sp.S.Zero, sp.S.One
            for c in reversed(poly.all_coeffs()):
                total += c * series
                series = sp.factor(
                    (r * series / b + series.diff(b)) * b * (b - 1) / (p - (p - 1) * b)
                )
            tree = self.name(_tree_series(int(p), x))
            early = sp.Add(*((known * rest).xreplace({K: sp.S(k)}) * x**k for k in range(late)))
            return factor * (total.xreplace({b: tree}) * tree**r / r - early) / x**late
        return None

    def over(self, term: Expr, index: Symbol, others: Sequence[Symbol]) -> Expr | None:
        """The sum of one product over one index."""
        x, outside, inside = sp.S.One, sp.S.One, sp.S.One
        for factor in sp.Mul.make_args(term.xreplace({index: K})):
            base, exponent = factor.as_base_exp()
            if not factor.has(K):
                outside *= factor
            elif base.has(K, *others) or (slope := exponent.diff(K)).has(K, *others):
                inside *= factor
            else:
                x, outside = x * base**slope, outside * base ** exponent.xreplace({K: sp.S.Zero})
        if not x.has(*self.meaning):
            return None
        found = sum_of_terms(inside, x)
        if found is None or found.has(sp.hyper):
            found = self.by_lagrange(inside, x, others) or found
        if found is None or is_undefined(found):
            return None
        special = found.atoms(sp.hyper, sp.besseli, sp.besselj)
        return None if any(f.has(*others) for f in special) else outside * found

    def total(self, term: Expr, indices: Sequence[Symbol]) -> Expr | None:
        if not indices or term == 0:
            return term
        for index in indices:
            others = [other for other in indices if other != index]
            if (found := self.over(term, index, others)) is None:
                continue
            if not others:
                return found
            terms = _products(self.named(found, others), others)
            if len(terms) > _MOST_TERMS:
                continue
            totals = (self.total(part, others) for part in terms)
            done = list(takewhile(lambda total: total is not None, totals))
            if len(done) == len(terms):
                return sp.Add(*done)
        return None


def _products(expr: Expr, indices: Sequence[Symbol]) -> list[Expr]:
    """``expr`` as a sum of products, in which the only sums are rational in the indices."""
    if expr.is_Add and not expr.is_rational_function(*indices):
        return [part for term in expr.args for part in _products(term, indices)]
    if expr.is_Mul:
        return [sp.Mul(*parts) for parts in product(*(_products(f, indices) for f in expr.args))]
    return [expr]


def multiple_sum(term: Expr, powers: dict[Expr, Expr], indices: Sequence[Symbol]) -> Expr | None:
    """The sum of ``term`` times each variable in ``powers`` to its exponent there."""
    summation, total = _Summation(), sp.S.Zero
    monomial = sp.Mul(*(summation.name(variable) ** power for variable, power in powers.items()))
    for part in _products(term, indices):
        if (found := summation.total(part * monomial, indices)) is None:
            return None
        total += found
    return total.xreplace(summation.meaning)
