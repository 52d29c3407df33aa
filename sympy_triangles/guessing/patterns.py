"""Finds a J- or S-fraction whose weights are polynomials in the level, by residue class."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

import sympy as sp
from sympy import Expr

from ..algebra.comparison import are_close, points, unknowns
from ..algebra.evaluation import is_undefined
from ..algebra.hankel import weights_of
from ..algebra.series import expanded
from ..algebra.tidy import masked
from ..algebra.variables import K
from ..structure.continued_fractions import JACOBI, STIELTJES, ContinuedFraction, FractionType
from ..structure.weights import Weights
from ..support.errors import LimitError
from .evidence import is_confirmed

_SEARCHED_TERMS = 40
"""They give 20 levels, enough to confirm the longest pattern below."""
_SEARCHED_SYMBOLIC_TERMS = 20
"""The weights of more symbolic terms take seconds."""
_SEARCHED_IRRATIONAL_TERMS = 12
"""Surds do not cancel in the engine's rings, so their quotients swell sooner."""
_LONGEST_HEAD, _LONGEST_PERIOD, _HIGHEST_DEGREE = 3, 4, 6
"""What 20 levels can confirm."""
_ZERO_IN_FRONT = -1
"""The head of values that go on backwards to a zero, as weights below the diagonal often do."""


def leading_differences(values: Sequence[Expr], most: int) -> list[Expr] | None:
    """The first entry of each row of differences, if at most so many come before a row of zeros."""
    row, leading = list(values), []
    for _ in range(min(len(values), most)):
        leading.append(row[0])
        row = [expanded(b - a) for a, b in pairwise(row)]
        if not any(row):
            return leading
    return None


def _may_be_polynomial(values: Sequence[Expr]) -> bool:
    """Whether the highest difference that matters is zero numerically, which is a cheap test."""
    first = values[: _HIGHEST_DEGREE + 2]
    point, order = next(points(unknowns(*first))), len(first) - 1
    terms = [math.comb(order, m) * value.xreplace(point) for m, value in enumerate(first)]
    even, odd = sp.Add(*terms[::2]), sp.Add(*terms[1::2])
    return is_undefined(even - odd) or are_close(even, odd)


def _differences(values: Sequence[Expr]) -> list[Expr] | None:
    """The coefficients of Newton's form of the least polynomial, if one value is left over."""
    if not all(value.is_Rational for value in values) and not _may_be_polynomial(values):
        return None
    leading = leading_differences(values, _HIGHEST_DEGREE + 1)
    return leading if leading and len(leading) < len(values) else None


def _fitted(values: Sequence[Expr], head: int, period: int) -> tuple[int, Weights] | None:
    """The count of numbers in this description of the values, and the description."""
    listed = [sp.S.Zero, *values] if head == _ZERO_IN_FRONT else values[head:]
    count, cycle = head, [sp.S.Zero] * period
    for first in range(period):
        if (differences := _differences(listed[first::period])) is None:
            return None
        place, count = (K - first - head) / period, count + len(differences)
        for k, c in enumerate(differences):
            cycle[(first + head) % period] += c * sp.prod((place - p) / (p + 1) for p in range(k))
    return count, Weights(tuple(values[: max(head, 0)]), tuple(cycle))


def _plan(values: Sequence[Expr], least_head: int) -> tuple[int, int, int] | None:
    """The count, head and period of the shortest description."""
    options = product(range(least_head, _LONGEST_HEAD + 1), range(1, _LONGEST_PERIOD + 1))
    return min(((fit[0], *o) for o in options if (fit := _fitted(values, *o))), default=None)


def pattern_of(values: Sequence[Expr]) -> tuple[int, Weights] | None:
    """The shortest description of some weights, and how many numbers it takes."""
    plan = _plan(values, 0)
    fit = plan and _fitted(values, *plan[1:])
    return (fit[0], fit[1].shortest()) if fit else None


def stieltjes_weights(b: Sequence[Expr], lam: Sequence[Expr]) -> list[Expr]:
    a = list(b[:1])
    for k, both in enumerate(lam, 1):
        if a[-1] == 0:
            return []
        a.append(expanded(both / a[-1]))
        a += [expanded(weight - a[-1]) for weight in b[k : k + 1]]
    return a


def bits(value: Expr) -> int:
    """The length of the longest fraction in ``value``."""
    return max((abs(r.p * r.q).bit_length() for r in value.atoms(sp.Rational)), default=0)


def _modest_weights(terms: Sequence[Expr]) -> tuple[list[Expr], list[Expr]]:
    """The weights of the J-fraction; none if it ends, or if they are too large for a pattern."""
    # Without a pattern the weights outgrow the first terms, so ever more terms are tried.
    longest = 100 + 3 * max(map(bits, terms[:8]))
    for count in sorted({min(count, len(terms)) for count in (12, 20, len(terms))}):
        try:
            b, lam, _ = weights_of(terms[:count])
        except LimitError:
            return [], []
        if not lam or lam[-1] == 0 or bits(lam[-1]) > longest:
            return [], []
    return b, lam


def _sequences(b: list[Expr], lam: list[Expr], power: FractionType) -> list[list[Expr]]:
    """The weights of the J-fraction, or those of the S-fraction."""
    return [b, lam] if power == JACOBI else [stieltjes_weights(b, lam)]


def fitted_fractions(
    terms: Sequence[Expr], spare: int | None = None
) -> Iterator[ContinuedFraction]:
    """The fractions that surplus terms confirm, for terms whose first is not zero."""
    parts = unknowns(*terms)
    terms, point = terms[:_SEARCHED_TERMS], next(points(parts))
    numbers = [term.xreplace(point) for term in terms]
    if numbers[0] == 0 or any(number.has(sp.zoo, sp.nan) for number in numbers):
        return
    if not all(number.is_Rational for number in numbers):
        if len(masked(sp.Tuple(*numbers))[1]) > 2:
            return
        numbers = numbers[:_SEARCHED_IRRATIONAL_TERMS]
    b, lam = _modest_weights(numbers)
    for power in JACOBI, STIELTJES:
        sequences = _sequences(b, lam, power)
        *levels, below = sequences
        found = [*(_plan(values, 0) for values in levels), _plan(below, _ZERO_IN_FRONT)]
        if len(plans := [plan for plan in found if plan]) < len(found):
            continue
        count = sum(plan[0] for plan in plans)
        if not is_confirmed(numbers, len(numbers) - 1 - count, count, spare):
            continue
        if parts:
            # Symbolic weights would swell without a pattern, so only now are they worked out.
            needed = max(head + period * (count - head + 1) for count, head, period in plans)
            used = terms[: min(power * needed + 1, _SEARCHED_SYMBOLIC_TERMS)]
            sequences = _sequences(*_modest_weights(used), power)
        fits = [_fitted(values, *plan[1:]) for values, plan in zip(sequences, plans, strict=False)]
        if len(weights := [fit[1].shortest() for fit in fits if fit]) == len(plans):
            yield ContinuedFraction(
                weights[0] if power == JACOBI else Weights.of(0), weights[-1], power
            )
