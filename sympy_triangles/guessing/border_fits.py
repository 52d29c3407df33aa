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

    def misses(self, rule: Expr, places: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
        value = compiled(rule, (ROW, COLUMN), self)
        found = ((sp.S(value(n, k)), n, k) for n, k in places)
        return [(n, k) for v, n, k in found if is_undefined(v) or not is_zero(v - self.rows[n][k])]


def _from_neighbours(given: _Given, edge: Expr) -> Iterator[Expr]:
    """An edge's entry as a combination of a few entries beside and above it."""
    inward = 1 if edge == 0 else -1
    above = edge.xreplace({ROW: ROW - 1})
    near = [Earlier(ROW - 1, above + inward * step) for step in range(3)]
    options = [
        near[:2],
        [Earlier(ROW - 1, ROW - 1 - above)],
        [near[0], sp.Sum(Earlier(ROW - 1, _J), (_J, 0, ROW - 1))],
        [Earlier(ROW, edge + inward)],
        [near[0], near[1], ROW * near[0], ROW * near[1]],
        near,
    ]
    rows = range(2, len(given.rows))
    for parts in options:
        values = [compiled(part, (ROW,), given) for part in (*parts, Earlier(ROW, edge))]
        exact = [[sp.S(value(n)) for value in values] for n in rows]
        numbers = as_numbers([entry for row in exact for entry in row])
        if numbers is None:
            continue
        columns = [numbers[place :: len(values)] for place in range(len(values))]
        support = first_dependence([list(map(residue, column)) for column in columns])
        if (
            support
            and support[-1] == len(parts)
            and is_confirmed(columns[-1], len(rows) - len(parts), len(parts))
        ):
            table = [[residue(columns[place][r]) for place in support] for r in range(len(rows))]
            vector = kernel_vector(
                [[exact[r][place] for place in support] for r in deciding_rows(table)], len(support)
            )
            yield -sp.Add(
                *(c * parts[place] for c, place in zip(vector, support[:-1], strict=False))
            )


def edge_rules(rows: Rows, edge: Expr) -> Iterator[Expr]:
    """Rules for the entries ``T(n, edge)``, where the edge is 0 or ``ROW``; the simplest first."""
    terms = [row[int(edge.subs(ROW, n))] for n, row in enumerate(rows)]
    for head in range(3):
        if (formula := term_fits.polynomial(terms[head:], None)) is not None:
            yield sp.factor(formula.xreplace({ROW: ROW - head}))
    yield from _from_neighbours(_Given(rows), edge)
    for multipliers, _ in islice(term_fits.recurrences(terms, None, term_fits.shapes()), 1):
        order = len(multipliers) - 1
        *earlier, last = (c.xreplace({K: ROW - order}) for c in multipliers)
        places = (
            (ROW - order + shift, edge.xreplace({ROW: ROW - order + shift}))
            for shift in range(order)
        )
        yield sp.Add(
            *(
                sp.factor(-c / last) * Earlier(*place)
                for c, place in zip(earlier, places, strict=True)
            )
        )
    yield from (model.formula for _, model in term_fits.powers_of_n(terms, None))


def keys_for(
    rows: Rows, lead: Expr, right: Expr, more_rules: Callable[[Expr], Iterable[Expr]]
) -> dict[Expr, Expr] | None:
    """The keys with which ``lead*T(n, k) = right`` gives these rows, and every later
    one a value.
    """
    given, divisor = _Given(rows), compiled(lead, (ROW, COLUMN))
    places = [(n, k) for n in range(1, len(rows)) for k in range(n + 1)]
    poles = (
        [(n, k) for n in range(1, _FAR) for k in range(n + 1) if divisor(n, k) == 0]
        if lead != 1
        else []
    )
    failing = {*given.misses(right / lead, places), *poles}
    keys = {}
    for edge in sp.S.Zero, ROW:
        line = [(n, 0 if edge == 0 else n) for n in range(1, _FAR)]
        if any(place in failing for place in line[_EARLY_ROWS - 1 :]) or all(
            place in failing for place in line[:2]
        ):
            for rule in chain(edge_rules(rows, edge), more_rules(edge)):
                misses = given.misses(rule, line[: len(rows) - 1])
                if all(n < _EARLY_ROWS for n, _ in misses):
                    keys[Earlier(ROW, edge)] = rule
                    failing = failing.difference(line).union(misses)
                    break
    if any(n >= _EARLY_ROWS for n, _ in failing):
        return None
    top = (
        [(0, 0)]
        if rows[0][0] != 1
        or any(not rule.has(Earlier) and rule.subs(ROW, 0) != 1 for rule in keys.values())
        else []
    )
    return keys | {Earlier(n, k): rows[n][k] for n, k in (*top, *sorted(failing))}
