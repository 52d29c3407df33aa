"""The last gate for an explicit formula: it is evaluated as a user would, and compared."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import permutations
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from ..algebra.comparison import are_close, points, unknowns
from ..algebra.evaluation import compiled, is_undefined
from ..algebra.tidy import size
from ..algebra.variables import COLUMN, ROW
from ..engine.parts import FIRST_COLUMN, Diagonal, Part
from ..explicit.extraction import MOST_SUMS, depth
from ..explicit.polishing import polished

Place = tuple[int, int]
Candidate = tuple[Expr, int]
"""A formula, and the first row from which its derivation holds."""

_PLAIN = (
    *(sp.binomial, sp.factorial, sp.factorial2, sp.rf, sp.ff, sp.gamma),
    *(sp.floor, sp.ceiling, sp.Mod, sp.KroneckerDelta, sp.Piecewise),
)
_SUBSTITUTED_ROWS = 4
"""SymPy evaluates so many rows in full, and one less of a double sum. It is slow on more."""
_MOST_TRIED = 6
"""Candidates of one depth differ little, so if these fail the rest will."""


def is_explicit(formula: Expr) -> bool:
    indices = (
        ROW,
        COLUMN,
        *(i for node in formula.atoms(sp.Sum, sp.Product) for i in node.variables),
    )
    if depth(formula) > MOST_SUMS or formula.has(sp.Derivative, sp.Integral, sp.oo):
        return False
    if any(hasattr(node, "value_or_zero") for node in sp.preorder_traversal(formula)):
        return False
    return all(isinstance(f, _PLAIN) or not f.has(*indices) for f in formula.atoms(sp.Function))


def _as_a_user_would(formula: Expr, n: int, k: int) -> Iterator[Expr]:
    """The value by SymPy's own substitution, in either order."""
    for order in permutations([(ROW, n), (COLUMN, k)]):
        try:
            yield formula.subs(order).doit()
        except (ZeroDivisionError, TypeError, ValueError):
            yield sp.nan


def _evaluations(formula: Expr) -> Callable[[int, int], list[Any]]:
    """The formula's value at a place; also with either index put in first, if that can matter.

    SymPy substitutes one symbol at a time, and takes ``binomial(-1, n)`` as infinite.
    """
    at_once = compiled(formula, (ROW, COLUMN))
    tops = {
        node.args[0] for node in formula.atoms(sp.binomial) if node.has(ROW) and node.has(COLUMN)
    }

    @cache
    def with_first(index: Symbol, value: int, other: Symbol) -> Callable[[int], Any] | None:
        first = {index: sp.S(value)}
        if any(top.is_Integer and top < 0 for top in sp.Tuple(*tops).xreplace(first)):
            return compiled(formula.xreplace(first), (other,))
        return None

    def values(n: int, k: int) -> list[Any]:
        halves = (with_first(ROW, n, COLUMN), k), (with_first(COLUMN, k, ROW), n)
        return [at_once(n, k), *(half(second) for half, second in halves if half)]

    return values


def _mistakes(formula: Expr, wanted: dict[Place, Expr]) -> dict[Place, bool]:
    """The places at which the formula fails, and for each whether it merely has no value there."""
    point = next(points(unknowns(formula, *wanted.values()) - {ROW, COLUMN}))
    special, found = formula.xreplace(point), {}
    values_at = _evaluations(special)
    substituted_rows = _SUBSTITUTED_ROWS - 1 if depth(formula) > 1 else _SUBSTITUTED_ROWS
    for (n, k), entry in wanted.items():
        values = list(map(sp.S, values_at(n, k)))
        if n < substituted_rows:
            values += _as_a_user_would(special, n, k)
        if wrong := [v for v in values if not are_close(v.xreplace(point), entry.xreplace(point))]:
            found[n, k] = all(map(is_undefined, wrong))
            is_off_the_edges = 0 < k < n
            if n >= 2 * _SUBSTITUTED_ROWS and (is_off_the_edges or not found[n, k]):
                break  # no branch can mend this
    return found


def _mended(
    candidate: Candidate, wanted: dict[Place, Expr], edges: Callable[[Part], Expr | None]
) -> Expr | None:
    """The formula, with a branch for each edge at which its derivation does not hold."""
    formula, first = candidate
    mistakes = _mistakes(formula, wanted)
    if not all(is_empty or n < first for (n, _), is_empty in mistakes.items()):
        return None
    early = max(first, _SUBSTITUTED_ROWS - 1)
    if any(n >= early and 0 < k < n for n, k in mistakes):
        return None
    cases = []
    for end, line in (sp.S.Zero, FIRST_COLUMN), (ROW, Diagonal(0)):
        on_edge = [(n, k) for n, k in mistakes if k == end.subs(ROW, n)]
        if any(n >= early for n, _ in on_edge):
            if (value := edges(line)) is None:
                return None
            cases.append((value, sp.Eq(COLUMN, end)))
            mistakes = {place: why for place, why in mistakes.items() if place not in on_edge}
    # Places of one value share a branch, which SymPy would join into a far longer condition.
    places = defaultdict(list)
    for n, k in mistakes:
        is_alone = (n, 1) not in wanted
        places[wanted[n, k]].append(sp.Eq(ROW, n) & (is_alone or sp.Eq(COLUMN, k)))
    cases += [(value, sp.Or(*conditions)) for value, conditions in places.items()]
    if not cases:
        return formula
    rest = formula.args if isinstance(formula, sp.Piecewise) else [(formula, True)]
    mended = sp.Piecewise(*cases, *rest)
    return None if _mistakes(mended, wanted) else mended


def _cost(formula: Expr) -> tuple[int, int, int]:
    """Sums count most, and then fractions and surds where a paper would have whole numbers."""
    arguments = [a for node in formula.atoms(sp.binomial, sp.rf) for a in node.args]
    awkward = formula.has(sp.I) + any(
        not r.is_Integer for a in arguments for r in a.atoms(sp.Rational)
    )
    return depth(formula), awkward, size(formula)


def best(
    candidates: Iterable[Candidate],
    wanted: dict[Place, Expr],
    edges: Callable[[Part], Expr | None] = lambda _: None,
) -> Expr | None:
    """The simplest formula that gives the wanted entries. ``edges`` gives those of the edges."""
    waiting = []
    for formula, first in candidates:
        formula = polished(formula)
        if is_explicit(formula) and (formula, first) not in waiting:
            waiting.append((formula, first))
    waiting.sort(key=lambda candidate: _cost(candidate[0]))
    found: list[Expr] = []
    for candidate in waiting[:_MOST_TRIED]:
        if found and _cost(candidate[0]) >= min(map(_cost, found)):
            break
        if (formula := _mended(candidate, wanted, edges)) is not None:
            found.append(formula)
    return min(found, key=_cost, default=None)
