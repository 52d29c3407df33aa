"""Lazy enumeration of paths, the paper's two decompositions, and sums over paths."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from math import comb
from typing import Any, TypeVar

from sympy import Add, Expr

from ..support.arguments import as_expression, as_integer, within_limit
from ..support.configuration import config
from ..support.errors import LimitError
from ..support.public import public
from .path import MotzkinPath, Steps, as_steps, fault_of

State = TypeVar("State")


def backtrack(
    length: int, state: State, moves: Callable[[State], Iterable[tuple[int, State]]]
) -> Iterator[tuple[int, ...]]:
    """Every sequence of ``length`` moves from ``state``, depth first and without recursion."""
    if length == 0:
        yield ()
        return
    chosen, stack = [0] * length, [iter(moves(state))]
    while stack:
        move = next(stack[-1], None)
        if move is None:
            stack.pop()
            continue
        chosen[len(stack) - 1], state = move
        if len(stack) == length:
            yield tuple(chosen)
        else:
            stack.append(iter(moves(state)))


def as_size(n: Any) -> int:
    return within_limit(as_integer(n, "n", 0), "max_rows", "n")


def bounded_sum(
    function: Any, items: Iterable[Any], counts: Iterable[int], what: str, advice: str
) -> Expr:
    """The sum of ``function`` over ``items``, unless one of the growing ``counts`` is too large."""
    if not callable(function):
        raise TypeError(f"the first argument must be a function, to be called on the {what}")
    if any(count > config.max_enumeration for count in counts):
        raise LimitError(
            f"the sum is over more than {config.max_enumeration} {what}; {advice}, "
            "or raise sympy_triangles.config.max_enumeration"
        )
    return Add(*(as_expression(function(item), "the function's value") for item in items)).expand()


class _Family:
    """The paths of n steps with a given ending, and maybe a given number of flat steps."""

    def __init__(self, n: Any, ending: Any, flat_steps: Any) -> None:
        self.ending = as_steps(ending)
        self.length, self.height = as_size(n) - len(self.ending), -sum(self.ending)
        self.flats = flat_steps
        if flat_steps is not None:
            self.flats = as_integer(flat_steps, "flat_steps", 0) - self.ending.count(0)
        is_ending = not fault_of((1,) * self.height + self.ending)
        self.exists = is_ending and self.is_open(self.length, 0, self.flats)

    def is_open(self, left: int, height: int, flats: int | None) -> bool:
        """Whether the ending can still be reached from here."""
        slack = left - (flats or 0) - abs(height - self.height)
        return height >= 0 and slack >= 0 and (flats is None or (flats >= 0 and slack % 2 == 0))

    def moves(self, state: tuple[int, int, Any]) -> Iterator[tuple[int, tuple[int, int, Any]]]:
        left, height, flats = state
        for step in 0, 1, -1:
            after = left - 1, height + step, flats if step or flats is None else flats - 1
            if self.is_open(*after):
                yield step, after

    def __iter__(self) -> Iterator[MotzkinPath]:
        if self.exists:
            for start in backtrack(self.length, (self.length, 0, self.flats), self.moves):
                yield MotzkinPath._trusted(start + self.ending)

    def counts(self) -> Iterator[int]:
        """Partial sums of the family's size, by the ballot formula."""
        total = 0
        options = range(self.length - self.height, -1, -2) if self.flats is None else [self.flats]
        for flats in options if self.exists else ():
            slanted = self.length - flats
            downs = (slanted - self.height) // 2
            ballots = comb(slanted, downs) * (self.height + 1) // (slanted - downs + 1)
            yield (total := total + comb(self.length, flats) * ballots)


@public
def motzkin_paths(
    n: int, *, ending: Any = (), flat_steps: int | None = None
) -> Iterator[MotzkinPath]:
    """The Motzkin paths of n steps; only those with this ending, or this many flat steps.

    >>> from sympy_triangles import motzkin_paths
    >>> [path.steps for path in motzkin_paths(3)]
    [(0, 0, 0), (0, 1, -1), (1, 0, -1), (1, -1, 0)]
    >>> list(motzkin_paths(4, ending=(-1, -1)))
    [MotzkinPath((1, 1, -1, -1))]
    """
    return iter(_Family(n, ending, flat_steps))


@public
def dyck_paths(n: int) -> Iterator[MotzkinPath]:
    """The Dyck paths of 2n steps.

    >>> from sympy_triangles import dyck_paths
    >>> [path.steps for path in dyck_paths(2)]
    [(1, 1, -1, -1), (1, -1, 1, -1)]
    """
    return motzkin_paths(2 * as_size(n), flat_steps=0)


@public
def paths_by_ending(n: int) -> dict[Steps, Iterator[MotzkinPath]]:
    """Prop. 2.2: the endings of the paths of n steps in the paper's order, each with its paths.

    >>> from sympy_triangles import paths_by_ending
    >>> {ending: len(list(paths)) for ending, paths in paths_by_ending(4).items()}
    {(0,): 4, (1, -1): 2, (0, -1): 2, (1, -1, -1): 1}
    """
    within_limit(as_size(n) ** 2 // 4, "max_enumeration", "the number of steps in all endings")
    endings = [(m % 2,) + (-1,) * ((m + 1) // 2) for m in range(n)] or [()]
    return {ending: motzkin_paths(n, ending=ending) for ending in endings}


@public
def paths_by_flat_steps(n: int) -> dict[int, Iterator[MotzkinPath]]:
    """The paper's sets D(n, k) for k = 0..n: the paths of n steps of which k are flat.

    >>> from sympy_triangles import paths_by_flat_steps
    >>> [len(list(paths)) for paths in paths_by_flat_steps(4).values()]
    [2, 0, 6, 0, 1]
    """
    return {k: motzkin_paths(n, flat_steps=k) for k in range(as_size(n) + 1)}


def sum_over_paths(function: Any, n: Any, advice: str, ending: Any = (), flats: Any = None) -> Expr:
    family = _Family(n, ending, flats)
    return bounded_sum(function, family, family.counts(), "paths", advice)


@public
def path_sum(
    function: Callable[[MotzkinPath], Any],
    n: int,
    *,
    ending: Any = (),
    flat_steps: int | None = None,
) -> Expr:
    """The sum of ``function`` over ``motzkin_paths(n, ...)``; Dyck paths are ``flat_steps=0``.

    >>> from sympy.abc import x
    >>> from sympy_triangles import nu, path_sum
    >>> path_sum(lambda path: nu(path)*x**path.flat_steps, 4)
    16*x**4 + 88*x**2 + 16
    """
    advice = "use GeneratedTriangle.from_motzkin_weights or from_dyck_weights"
    return sum_over_paths(function, n, advice, ending, flat_steps)
