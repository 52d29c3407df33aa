"""The keys that a recurrence needs where it fails: on the two edges, and in the first rows."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice

import sympy as sp
from sympy import Dummy, Expr

from ..algebra.evaluation import Earlier, compiled, is_undefined
from ..algebra.identities import is_zero
from ..algebra.variables import COLUMN, ROW, K
from . import term_fits
from .dependence import as_numbers, deciding_rows, first_dependence, kernel_vector, residue
from .evidence import is_confirmed

Rows = Sequence[Sequence[Expr]]
Place = tuple[int, int]

_EARLY_ROWS = 4
"""Entries of so many first rows may each have a key; the search leaves these out."""
_FAR = 60
"""A coefficient of degree four that has no zero in so many rows is taken to have none."""
_J = Dummy("j")


class _Given:
    """The given rows, as the evaluator of a recurrence asks for them."""

    def __init__(self, rows: Rows) -> None:
        self.rows = rows

    def at(self, n: int, k: int) -> Expr:
        return self.rows[n][k] if 0 <= k <= n else sp.S.Zero

    expression = at

    def misses(self, rule: Expr, places: Sequence[Place]) -> list[Place]:
        value = compiled(rule, (ROW, COLUMN), self)
        found = ((sp.S(value(n, k)), n, k) for n, k in places)
        return [(n, k) for v, n, k in found if is_undefined(v) or not is_zero(v - self.rows[n][k])]


def entries_on(rows: Rows, edge: Expr) -> list[Expr]:
    return [row[int(edge.subs(ROW, n))] for n, row in enumerate(rows)]


def _combination(given: _Given, target: Expr, parts: list[Expr]) -> Expr | None:
    """``target`` as a sum of constant multiples of ``parts``, in every row from 2 on."""
    values = [compiled(part, (ROW,), given) for part in (*parts, target)]
    exact = [[sp.S(value(n)) for value in values] for n in range(2, len(given.rows))]
    if (numbers := as_numbers([entry for row in exact for entry in row])) is None:
        return None
    columns = [numbers[index :: len(values)] for index in range(len(values))]
    residues = [list(map(residue, column)) for column in columns]
    support = first_dependence(residues)
    if not support or support[-1] != len(parts):
        return None
    if not is_confirmed(columns[-1], len(exact) - len(parts), len(parts)):
        return None
    deciding = deciding_rows(list(zip(*(residues[index] for index in support), strict=True)))
    system = [[exact[row][index] for index in support] for row in deciding]
    *multiples, _ = kernel_vector(system, len(support))
    return -sp.Add(*(c * parts[index] for c, index in zip(multiples, support[:-1], strict=True)))


def _from_neighbours(given: _Given, edge: Expr) -> Iterator[Expr]:
    """An edge's entry as a combination of a few entries beside and above it."""
    inward = 1 if edge == 0 else -1
    column_above = edge.xreplace({ROW: ROW - 1})
    above, second, third = (Earlier(ROW - 1, column_above + inward * step) for step in range(3))
    options = [
        [above, second],
        [Earlier(ROW - 1, ROW - 1 - column_above)],
        [above, sp.Sum(Earlier(ROW - 1, _J), (_J, 0, ROW - 1))],
        [Earlier(ROW, edge + inward)],
        [above, second, ROW * above, ROW * second],
        [above, second, third],
    ]
    for parts in options:
        if (rule := _combination(given, Earlier(ROW, edge), parts)) is not None:
            yield rule


def _as_rule(multipliers: list[Expr], edge: Expr) -> Expr:
    """A recurrence along the edge, solved for its last entry."""
    first_row = ROW - (len(multipliers) - 1)
    *earlier, last = (c.xreplace({K: first_row}) for c in multipliers)
    rule = sp.S.Zero
    for shift, c in enumerate(earlier):
        n = first_row + shift
        rule += sp.factor(-c / last) * Earlier(n, edge.xreplace({ROW: n}))
    return rule


def edge_rules(rows: Rows, edge: Expr) -> Iterator[Expr]:
    """Rules for the entries ``T(n, edge)``, where the edge is 0 or ``ROW``; the simplest first."""
    terms = entries_on(rows, edge)
    for head in range(_EARLY_ROWS - 1):
        if (formula := term_fits.polynomial(terms[head:], None)) is not None:
            yield sp.factor(formula.xreplace({ROW: ROW - head}))
    yield from _from_neighbours(_Given(rows), edge)
    for multipliers, _ in islice(term_fits.recurrences(terms, None, term_fits.shapes()), 1):
        yield _as_rule(multipliers, edge)
    yield from (model.formula for _, model in term_fits.powers_of_n(terms, None))


def _needs_a_rule(line: list[Place], failing: set[Place]) -> bool:
    """Whether the recurrence fails on this edge past the early rows, or right from its start."""
    return any(n >= _EARLY_ROWS for n, _ in failing.intersection(line)) or set(line[:2]) <= failing


def keys_for(
    rows: Rows, lead: Expr, right: Expr, more_rules: Callable[[Expr], Iterable[Expr]]
) -> dict[Expr, Expr] | None:
    """The keys with which ``lead*T(n, k) = right`` gives these rows, and goes on after them."""
    given = _Given(rows)
    failing = set(given.misses(right / lead, _below_the_top(len(rows))))
    if lead != 1:
        divisor = compiled(lead, (ROW, COLUMN))
        failing.update(place for place in _below_the_top(_FAR) if divisor(*place) == 0)
    keys = {}
    for edge in sp.S.Zero, ROW:
        line = [(n, 0 if edge == 0 else n) for n in range(1, _FAR)]
        if not _needs_a_rule(line, failing):
            continue
        for rule in chain(edge_rules(rows, edge), more_rules(edge)):
            misses = given.misses(rule, line[: len(rows) - 1])
            if all(n < _EARLY_ROWS for n, _ in misses):
                keys[Earlier(ROW, edge)] = rule
                failing = failing.difference(line).union(misses)
                break
    if any(n >= _EARLY_ROWS for n, _ in failing):
        return None
    # The top entry is 1 by default, unless the formula for an edge says otherwise.
    tops = [rule.subs(ROW, 0) for rule in keys.values() if not rule.has(Earlier)]
    if any(top != 1 for top in (rows[0][0], *tops)):
        failing.add((0, 0))
    return keys | {Earlier(n, k): rows[n][k] for n, k in sorted(failing)}


def _below_the_top(count: int) -> list[Place]:
    return [(n, k) for n in range(1, count) for k in range(n + 1)]
