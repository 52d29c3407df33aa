"""The map phi from permutations to Motzkin paths, its fibres, and alternating permutations."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from operator import mul
from typing import Any

from sympy import Expr

from ..support.arguments import as_list
from ..support.public import public
from ..support.text import brief
from .enumeration import as_size, backtrack, bounded_sum
from .path import MotzkinPath

Permutation = tuple[int, ...]


def _as_permutation(permutation: Any) -> list[int]:
    if hasattr(permutation, "array_form"):  # SymPy's, which counts from 0
        permutation = [value + 1 for value in permutation.array_form]
    values, seen = as_list(permutation, "the permutation"), set()
    if not values:
        raise ValueError("the permutation is empty; give the numbers 1..n+1 in some order")
    for place, value in enumerate(values, 1):
        whole = hasattr(value, "__index__") and not isinstance(value, bool)
        if not whole or not 1 <= value <= len(values) or value in seen:
            raise ValueError(
                f"this is not a permutation of 1..{len(values)}: position {place} holds "
                f"{brief(value)}{' again' * (whole and value in seen)}"
            )
        seen.add(value)
    return list(map(int, values))


@public
def phi(permutation: Any) -> MotzkinPath:
    """The path whose step j is one less than the number of greater neighbours of j.

    It takes a sequence of 1..n+1, or a ``sympy.combinatorics.Permutation``.

    >>> from sympy_triangles import phi
    >>> phi((2, 1, 4, 5, 3))
    MotzkinPath((1, -1, 0, 0))
    """
    values = _as_permutation(permutation)
    steps = [-1] * len(values)
    for pair in itertools.pairwise(values):
        steps[min(pair) - 1] += 1
    return MotzkinPath._trusted(tuple(steps[:-1]))


@public
def phi_preimages(path: Any) -> Iterator[Permutation]:
    """The ``nu(path)`` permutations that ``phi`` maps to the path.

    >>> from sympy_triangles import phi_preimages
    >>> sorted(phi_preimages((1, -1)))
    [(2, 1, 3), (3, 1, 2)]
    """
    path = MotzkinPath(path)
    steps = (*path.steps, -1)

    def built(choices: tuple[int, ...]) -> Permutation:
        # Each value fills one gap (0), and leaves a new gap on each side with a greater neighbour.
        word = [0]
        for value, (step, choice) in enumerate(zip(steps, choices, strict=True), 1):
            fillings = ([[value, 0], [0, value]], [[0, value, 0]], [[value]])[step]
            gap, side = divmod(choice, len(fillings))
            place = [k for k, letter in enumerate(word) if not letter][gap]
            word[place : place + 1] = fillings[side]
        return tuple(word)

    options = (range((h + 1) * (2 - abs(s))) for h, s in zip(path.heights, steps, strict=True))
    return map(built, itertools.product(*options))


@public
def alternating_permutations(n: int) -> Iterator[Permutation]:
    """The permutations of 1..n that go down, up, down, ..., in lexicographic order.

    >>> from sympy_triangles import alternating_permutations
    >>> list(alternating_permutations(4))
    [(2, 1, 4, 3), (3, 1, 4, 2), (3, 2, 4, 1), (4, 1, 3, 2), (4, 2, 3, 1)]
    """
    n = as_size(n)

    def moves(state: tuple[int, int]) -> Iterator[tuple[int, tuple[int, int]]]:
        # A value is chosen by its rank among those left, and must leave one for the next move.
        left, previous = state
        more, is_peak = left > 1, (n - left) % 2 == 0
        ranks = range(max(previous, more), left) if is_peak else range(min(previous, left - more))
        return ((rank, (left - 1, rank)) for rank in ranks)

    def decoded(ranks: tuple[int, ...]) -> Permutation:
        return tuple(map(list(range(1, n + 1)).pop, ranks))

    return map(decoded, backtrack(n, (n, 0), moves))


def sum_over_permutations(function: Any, n: Any, advice: str) -> Expr:
    values = range(1, as_size(n) + 1)
    counts = itertools.accumulate(values, mul)
    return bounded_sum(function, itertools.permutations(values), counts, "permutations", advice)


@public
def permutation_sum(function: Callable[[Permutation], Any], n: int) -> Expr:
    """The sum of ``function`` over the permutations of 1..n.

    >>> from sympy.abc import x
    >>> from sympy_triangles import permutation_sum, phi
    >>> permutation_sum(lambda sigma: x**phi(sigma).flat_steps, 5)
    16*x**4 + 88*x**2 + 16
    """
    advice = "sum over paths with the weight nu, by GeneratedTriangle.from_motzkin_weights"
    return sum_over_permutations(function, n, advice)
