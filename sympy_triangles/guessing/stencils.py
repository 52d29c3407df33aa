"""The linear recurrences that are tried on a triangle, before their coefficients are known."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import combinations, product
from typing import Any, NamedTuple

import sympy as sp
from sympy import Expr

from ..algebra.variables import COLUMN, ROW

MOST_UNKNOWNS = 45
"""Three coefficients of degree four."""
_HIGHEST_DEGREE = 4
"""The printed rows of a triangle seldom determine more."""
_BASES = 2, 3, 4, 5, -1
"""Powers of these make the usual q-analogues, and a rule that depends on a parity."""
_MOST_IN_A_SHORT_STENCIL = 3
"""Only such stencils are tried with powers or a free term, which keeps the search to seconds."""
_COST_OF_DIVIDING, _COST_OF_A_FAR_NEIGHBOUR = 3, 0.5
"""In unknowns. More can be proved of a rule without division, and of one on the row above."""


class Neighbour(NamedTuple):
    """T(n - up, k - left), or the entry that mirrors T(n - 1, k - left) in its row."""

    up: int
    left: int
    is_mirrored: bool = False

    def of(self, n: Any, k: Any) -> tuple[Any, Any]:
        column = k - self.left
        return n - self.up, (n - 1 - column if self.is_mirrored else column)


class Slot(NamedTuple):
    """One unknown multiplies this: a factor in ``ROW`` and ``COLUMN``, times a neighbour if any."""

    neighbour: Neighbour | None
    factor: Expr


Stencil = tuple[Neighbour, ...]

ITSELF = Neighbour(0, 0)
_PASCAL = Neighbour(1, 0), Neighbour(1, 1)
_LEFT, _RIGHT = Neighbour(0, 1), Neighbour(0, -1)


def _row_above(up: int) -> list[Neighbour]:
    """The entries of an earlier row from which Pascal's steps lead to T(n, k)."""
    return [Neighbour(up, left) for left in range(up + 1)]


def _stencils() -> Iterator[Stencil]:
    second = _row_above(2)
    sideways = [Neighbour(1, -1), Neighbour(1, 2), _LEFT, _RIGHT]
    others = second + sideways
    for count in 1, 2:
        yield from combinations([*_PASCAL, *others], count)
    for count in 1, 2:
        yield from ((*_PASCAL, *more) for more in combinations(others, count))
    yield from ((first, *pair) for first in _PASCAL for pair in combinations(second, 2))
    yield from ((_LEFT, Neighbour(1, left, is_mirrored=True)) for left in (0, 1))
    yield *_PASCAL, *second
    yield from ((*_PASCAL, *second, other) for other in sideways)
    yield *_PASCAL, *second, *_row_above(3)
    yield *_PASCAL, *second, *_row_above(3), *_row_above(4)


def _coefficient_bases() -> Iterator[list[Expr]]:
    """Lists of factors, of which each coefficient of a rule is a combination."""
    for top in range(_HIGHEST_DEGREE + 1):
        yield [ROW**p * COLUMN ** (d - p) for d in range(top + 1) for p in range(d + 1)]
    for index, top in product((ROW, COLUMN), range(1, _HIGHEST_DEGREE + 1)):
        yield [index**p for p in range(top + 1)]
    for base, index in product(_BASES, (ROW, COLUMN, ROW - COLUMN)):
        yield [sp.S.One, base**index]


def _is_tried(stencil: Stencil, basis: list[Expr], divides: bool, has_free_term: bool) -> bool:
    if _LEFT in stencil and _RIGHT in stencil:
        return False  # each entry would wait for the next
    if divides and basis == [1]:
        return False  # the same rule as without division
    is_simple = not divides and len(stencil) <= _MOST_IN_A_SHORT_STENCIL
    if not basis[-1].is_polynomial():
        return is_simple and not has_free_term and stencil[:2] == _PASCAL
    return is_simple or not has_free_term


@cache
def rules() -> list[list[Slot]]:
    """The slots of each rule that is tried, the simplest rule first."""
    found = []
    choices = product(_stencils(), _coefficient_bases(), (False, True), (False, True))
    for stencil, basis, divides, has_free_term in choices:
        if not _is_tried(stencil, basis, divides, has_free_term):
            continue
        neighbours: list[Neighbour | None] = list(stencil)
        if has_free_term:
            neighbours.append(None)
        if divides:
            neighbours.append(ITSELF)
        slots = [Slot(neighbour, factor) for factor in basis for neighbour in neighbours]
        if len(slots) > MOST_UNKNOWNS:
            continue
        cost = len(slots) + _COST_OF_A_FAR_NEIGHBOUR * len(set(stencil) - set(_PASCAL))
        if divides:
            found.append((cost + _COST_OF_DIVIDING, slots))
        else:
            found.append((cost, [*slots, Slot(ITSELF, sp.S.One)]))
    return [slots for _, slots in sorted(found, key=lambda pair: pair[0])]
