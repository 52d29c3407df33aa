"""Finds a J- or S-fraction whose weights are polynomials in the level, by residue class."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

import sympy as sp
from sympy import Expr

from ..matrix.fractions import ContinuedFraction
from ..matrix.weights import K, Weights
from ..series import expanded
from .comparison import points, unknowns
from .fitting import is_confirmed
from .inverse import weights_of

_SEARCHED_TERMS = 40
_SEARCHED_SYMBOLIC_TERMS = 20
_LONGEST_HEAD, _LONGEST_PERIOD, _HIGHEST_DEGREE = 3, 4, 6


def _differences(values: Sequence[Expr]) -> list[Expr] | None:
    """The coefficients of Newton's form of the least polynomial, if one value is left over."""
    found = []
    while values and len(found) <= _HIGHEST_DEGREE:
        found.append(values[0])
        values = [expanded(b - a) for a, b in pairwise(values)]
        if values and not any(values):
            return found
    return None


def _pattern(values: Sequence[Expr], starts_at_zero: bool) -> tuple[int, Weights] | None:
    """The shortest description of the values, and the count of numbers in it."""
    options = []
    # Weights below the diagonal often vanish one level before they start.
    for head in range(-starts_at_zero, _LONGEST_HEAD + 1):
        listed = [sp.S.Zero, *values] if head < 0 else values[head:]
        for period in range(1, _LONGEST_PERIOD + 1):
            classes = [_differences(listed[first::period]) for first in range(period)]
            if all(classes):
                options.append((head + sum(len(c or ()) for c in classes), head, period, classes))
    if not options:
        return None
    count, head, period, classes = min(options, key=lambda option: option[0])
    cycle = [sp.S.Zero] * period
    for first, differences in enumerate(classes, head):
        place = (K - first) / period
        terms = (c * sp.expand_func(sp.binomial(place, k)) for k, c in enumerate(differences or ()))
        cycle[first % period] = sp.Add(*terms)
    return count, Weights(tuple(values[: max(head, 0)]), tuple(cycle)).shortest()


def _stieltjes_weights(b: Sequence[Expr], lam: Sequence[Expr]) -> list[Expr]:
    a = list(b[:1])
    for k, product in enumerate(lam, 1):
        if a[-1] == 0:
            return []
        a.append(expanded(product / a[-1]))
        a += [expanded(weight - a[-1]) for weight in b[k : k + 1]]
    return a


def _fractions(terms: Sequence[Expr]) -> Iterator[tuple[int, ContinuedFraction]]:
    """The fractions with a pattern, each with the count of numbers that were fitted."""
    b, lam, _ = weights_of(terms)
    if not lam or lam[-1] == 0:
        return
    if (first := _pattern(b, False)) and (second := _pattern(lam, True)):
        yield first[0] + second[0], ContinuedFraction(first[1], second[1], 2)
    if only := _pattern(_stieltjes_weights(b, lam), True):
        yield only[0], ContinuedFraction.stieltjes(only[1])


def fitted_fractions(terms: Sequence[Expr]) -> Iterator[ContinuedFraction]:
    """The fractions that surplus terms confirm, for terms whose first is not zero."""
    parts = unknowns(*terms)
    terms, point = (
        terms[: _SEARCHED_SYMBOLIC_TERMS if parts else _SEARCHED_TERMS],
        next(points(parts)),
    )
    numbers = [term.xreplace(point) for term in terms]
    if numbers[0] == 0 or any(number.has(sp.zoo, sp.nan) for number in numbers):
        return
    if len({atom for number in numbers for atom in number.atoms(sp.Function, sp.NumberSymbol)}) > 2:
        return
    if not all(number.is_Rational for number in numbers):
        terms, numbers = terms[:12], numbers[:12]
    found = [(n, f) for n, f in _fractions(numbers) if is_confirmed(numbers, len(terms) - 1 - n, n)]
    if found and parts:
        # With a pattern the symbolic weights stay small. Without one they would swell.
        powers = {fraction.power for _, fraction in found}
        found = [(n, fraction) for n, fraction in _fractions(terms) if fraction.power in powers]
    yield from (fraction for _, fraction in found)
