"""Fits a product of factorials, linear factors and powers to the rows of a triangle.

The ratios of neighbouring entries of such a term are products of small numbers. Dividing by a true
factor shortens all of them at once and a false one lengthens most, so a greedy search finds it.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from ..algebra.evaluation import compiled, is_undefined
from ..algebra.factorials import with_binomials
from ..algebra.identities import is_zero
from ..algebra.variables import COLUMN, ROW

Rows = Sequence[Sequence[Expr]]
Place = tuple[int, int]
Ratios = list[list[tuple[int, int]]]
"""For each of the two directions, the numerator and the denominator at each step."""
Steps = list[list[tuple[Place, Place]]]
"""For each of the two directions, the places of an entry and of the one before it."""

EXCEPTIONAL_ROWS = 2
"""A hypergeometric term may miss the entries of this many rows, as Lah's does."""
_SEARCHED_ROWS = 10
"""They give 56 ratios, which fix any term that can be read; more only cost time."""
_SLOPES, _CONSTANTS = range(-4, 5), range(-4, 7)
"""The coefficients that are tried; the OEIS's terms seldom have larger ones."""
_MOST_MOVES = 14
"""Three binomials and their linear factors."""
_WIDTH, _PATIENCE = 3, 1
"""So many partial fits are kept. They may stall once, as two true factors can hide each other."""
_NOTHING = 1e-5
"""A length that is only rounding."""
_FEWEST_STEPS = 6
"""With fewer ratios in one direction, a few factors fit anything."""
_DIRECTIONS = (1, 0), (1, 1)
"""Down a column and down a diagonal: these steps never leave the triangle."""
_FACTORIAL_CONSTANTS = range(-2, 4)
"""Other shifts of a factorial come from these and linear factors."""


class Move(NamedTuple):
    """The factor ``a*n + b*k + c``, or its factorial."""

    is_factorial: bool
    a: int
    b: int
    c: int

    def at(self, place: Place) -> int:
        n, k = place
        return self.a * n + self.b * k + self.c

    def ratio(self, place: Place, before: Place) -> tuple[int, int]:
        new, old = self.at(place), self.at(before)
        if not self.is_factorial:
            return abs(new), abs(old)
        return (math.perm(new, new - old), 1) if new >= old else (1, math.perm(old, old - new))


def _length(ratios: Ratios) -> float:
    """The digits that the ratios take, without what all those of one direction share."""
    total = 0.0
    for steps in ratios:
        for side in zip(*steps, strict=True):
            total += math.log(math.prod(side)) - len(side) * math.log(math.gcd(*side))
    return total


def _divided(ratios: Ratios, by: Ratios, sign: int) -> Ratios:
    result: Ratios = []
    for steps, others in zip(ratios, by, strict=True):
        pairs = (
            (a * d, b * c) if sign > 0 else (a * c, b * d)
            for (a, b), (c, d) in zip(steps, others, strict=True)
        )
        result.append([(a // (common := math.gcd(a, b)), b // common) for a, b in pairs])
    return result


def _moves(places: set[Place]) -> Iterator[Move]:
    """The factors that are defined and not zero at all the places."""
    for a, b in product(_SLOPES, repeat=2):
        if a < 0 or (a, b) == (0, 0):
            continue
        values = {a * n + b * k for n, k in places}
        for c in _CONSTANTS:
            # A true factorial starts near 0! at an edge, which is two steps away at most.
            if c in _FACTORIAL_CONSTANTS and 0 <= min(values) + c <= 2 * (a + abs(b)):
                yield Move(True, a, b, c)
            if math.gcd(a, b, c) == 1 and (a or b > 0) and -c not in values:
                yield Move(False, a, b, c)


def _is_smooth(number: int, bound: int) -> bool:
    small = math.factorial(bound)
    while (common := math.gcd(number, small)) > 1:
        number //= common
    return number == 1


def _factors(numbers: dict[Place, sp.Rational]) -> Counter[Move] | None:
    """The factorials and linear factors, after which only powers are left."""
    steps: Steps = [
        [((n, k), (n - a, k - b)) for n, k in numbers if (n - a, k - b) in numbers]
        for a, b in _DIRECTIONS
    ]
    if min(map(len, steps)) < _FEWEST_STEPS:
        return None
    quotients = [[abs(numbers[new] / numbers[old]) for new, old in line] for line in steps]
    bound = 2 * max(_SLOPES) * _SEARCHED_ROWS
    if not all(_is_smooth((r := q / line[0]).p * r.q, bound) for line in quotients for q in line):
        return None
    moves = {
        move: [[move.ratio(*step) for step in line] for line in steps]
        for move in _moves(set(numbers))
    }
    beam: list[tuple[Ratios, Counter[Move]]] = [
        ([[(q.p, q.q) for q in line] for line in quotients], Counter())
    ]
    shortest, stalled = _length(beam[0][0]), 0
    for _ in range(_MOST_MOVES):
        if shortest < _NOTHING or stalled > _PATIENCE:
            break
        scored = {
            round(_length(_divided(ratios, by, sign)), 6): (place, move, sign)
            for place, (ratios, _) in enumerate(beam)
            for move, by in reversed(moves.items())
            for sign in (1, -1)
        }
        earlier, beam = beam, []
        for length in sorted(scored)[:_WIDTH]:
            place, move, sign = scored[length]
            ratios, powers = earlier[place]
            powers = powers.copy()
            powers[move] += sign
            beam.append((_divided(ratios, moves[move], sign), powers))
        shortest, stalled = (min(scored), 0) if min(scored) < shortest else (shortest, stalled + 1)
    return beam[0][1] if shortest < _NOTHING else None


def interior_term(rows: Rows) -> Expr | None:
    """A term in ``ROW`` and ``COLUMN`` that gives every entry off the two edges."""
    inner = {
        (n, k): sp.factor(rows[n][k])
        for n in range(min(len(rows), _SEARCHED_ROWS))
        for k in range(1, n)
        if rows[n][k] != 0
    }
    numbers = {place: entry.as_coeff_Mul(rational=True)[0] for place, entry in inner.items()}
    if (moves := _factors(numbers)) is None:
        return None
    factorials, rational = Counter[Expr](), sp.S.One
    for (is_factorial, a, b, c), power in moves.items():
        if is_factorial:
            factorials[a * ROW + b * COLUMN + c] += power
        else:
            rational *= (a * ROW + b * COLUMN + c) ** power
    term = with_binomials(factorials, rational)
    value = compiled(term, (ROW, COLUMN))
    rest = {place: entry / sp.S(value(*place)) for place, entry in inner.items()}
    down, along = (
        next(rest[n, k] / rest[n - a, k - b] for n, k in rest if (n - a, k - b) in rest)
        for a, b in _DIRECTIONS
    )
    n, k = next(iter(rest))
    powers = min(
        down ** (ROW - COLUMN) * along**COLUMN,
        down**ROW * (along / down) ** COLUMN,
        key=sp.count_ops,
    )
    term = sp.powsimp(term * powers * rest[n, k] / powers.xreplace({ROW: sp.S(n), COLUMN: sp.S(k)}))
    return None if is_undefined(term) or any(0 < k < n for n, k in exceptions(term, rows)) else term


def exceptions(term: Expr, rows: Rows) -> list[Place]:
    """Where the rows differ from the term."""
    value = compiled(term, (ROW, COLUMN))
    return [
        (n, k)
        for n, row in enumerate(rows)
        for k, entry in enumerate(row)
        if is_undefined(found := sp.S(value(n, k))) or not is_zero(found - entry)
    ]
