"""Rules for the terms of a sequence themselves: recurrences, polynomials and powers of n."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

import sympy as sp
from sympy import Expr
from sympy.functions.combinatorial.numbers import stirling

from ..algebra.closed_form import EXPONENTIAL, ORDINARY, Form
from ..algebra.comparison import points, unknowns
from ..algebra.equations import Relation
from ..algebra.identities import is_zero
from ..algebra.series import exact_coefficients, exact_field, expanded
from ..algebra.variables import ROW, K, Z
from .continuations import ByFormula
from .dependence import PRIME, as_numbers, deciding_rows, first_dependence, kernel_vector, residue
from .evidence import is_confirmed
from .fitting import SEARCHED_TERMS
from .patterns import leading_differences

_HIGHEST_ORDER, _HIGHEST_DEGREE = 6, 8
"""Larger recurrences need more terms than are searched."""
_MOST_SYMBOLIC_UNKNOWNS = 12
"""A larger system with symbols takes seconds to solve exactly."""
_LONGEST_HEAD = 2
"""So many first terms may break a pattern, as 0**0 and the OEIS's offsets make them do."""


def _shortest_recurrence(terms: Sequence[Expr]) -> tuple[list[Expr], int]:
    """Berlekamp and Massey's denominator for the series, and how many terms it takes to start."""
    field = exact_field(terms)
    values, current, previous = list(map(field.convert, terms)), [field.one], [field.one]
    length, gap, last = 0, 1, field.one
    for n in range(len(values)):
        if error := sum((c * values[n - k] for k, c in enumerate(current[: n + 1])), field.zero):
            changed = current + [field.zero] * (len(previous) + gap - len(current))
            for k, c in enumerate(previous):
                changed[k + gap] -= error / last * c
            if 2 * length <= n:
                length, previous, last, gap = n + 1 - length, current, error, 0
            current = changed
        gap += 1
    return list(map(field.to_sympy, current)), length


def rational_relation(terms: Sequence[Expr], spare: int | None) -> Relation | None:
    """A rational series for terms with symbols or surds; the latter in their own field."""
    if unknowns(*terms) or not all(term.is_algebraic for term in terms):
        constant = [(order, 0) for order in range(1, _HIGHEST_ORDER + 1)]
        return next(
            (as_relation(*found, terms) for found in recurrences(terms, spare, constant)), None
        )
    # Without a rule the numbers swell, so the terms are few; the caller checks the others.
    searched = terms[: 2 * _HIGHEST_ORDER + 4]
    below, length = _shortest_recurrence(searched)
    if 2 * length >= len(searched) or not is_confirmed(
        terms, len(terms) - 2 * length, 2 * length, spare, True
    ):
        return None
    above = (
        sp.Add(*(c * terms[n - k] for k, c in enumerate(below[: n + 1]))) for n in range(length)
    )
    top, bottom = (
        sp.Add(*(expanded(c) * Z**n for n, c in enumerate(side))) for side in (above, below)
    )
    return Relation(True, (-top, bottom))


def shapes(orders: Sequence[int] = range(1, _HIGHEST_ORDER + 1)) -> list[tuple[int, int]]:
    """The orders and degrees of recurrences, by their number of unknowns."""
    return sorted(
        product(orders, range(_HIGHEST_DEGREE + 1)), key=lambda pair: (pair[0] + 1) * (pair[1] + 1)
    )


def _holds(multipliers: Sequence[Expr], terms: Sequence[Expr], head: int) -> bool:
    """Whether the recurrence holds on all terms, at a few values of the symbols."""
    for point in points(unknowns(*terms)):
        values, factors = (
            [part.xreplace(point) for part in parts] for parts in (terms, multipliers)
        )
        for n in range(head, len(terms) - len(multipliers) + 1):
            if not is_zero(
                sp.Add(*(c.xreplace({K: sp.S(n)}) * values[n + k] for k, c in enumerate(factors)))
            ):
                return False
    return True


def recurrences(
    terms: Sequence[Expr], spare: int | None, sizes: Sequence[tuple[int, int]]
) -> Iterator[tuple[list[Expr], int]]:
    """The multipliers of a(K), a(K + 1), ... in a sum that is zero, and from which K on."""
    if (numbers := as_numbers(terms[:SEARCHED_TERMS])) is None:
        return
    residues = list(map(residue, numbers))
    for (order, degree), head in product(sizes, range(_LONGEST_HEAD + 1)):
        slots = [(shift, power) for power in range(degree + 1) for shift in range(order + 1)]
        places = range(head, len(numbers) - order)
        if len(places) < len(slots) - (spare == 0):
            continue
        columns = [
            [residues[n + shift] * n**power % PRIME for n in places] for shift, power in slots
        ]
        if (support := first_dependence(columns)) is None or slots[support[-1]][1] < degree:
            continue
        used = [slots[place] for place in support]
        rows = list(zip(*(columns[place] for place in support), strict=True))
        surplus = min(len(places) - support[-1], sum(map(any, rows)) - len(used) + 1)
        if not {0, order} <= {shift for shift, _ in used}:
            continue  # it is a shorter one, shifted
        if len(used) > _MOST_SYMBOLIC_UNKNOWNS and not all(term.is_Rational for term in terms):
            continue
        if not is_confirmed(numbers, surplus, len(used) - 1 + head, spare):
            continue
        system = [
            [terms[places[r] + shift] * places[r] ** power for shift, power in used]
            for r in deciding_rows(rows)
        ]
        multipliers = [sp.S.Zero] * (order + 1)
        for (shift, power), c in zip(used, kernel_vector(system, len(used)), strict=True):
            multipliers[shift] += c * K**power
        last = sp.Poly(sp.numer(sp.together(multipliers[-1])), K)
        stops = sp.roots(last, filter="Z", cubics=False, quartics=False)
        # A zero of the last multiplier excuses a term, which then was never predicted.
        if all(stop < _LONGEST_HEAD for stop in stops) and _holds(multipliers, terms, head):
            yield multipliers, head


def as_relation(multipliers: Sequence[Expr], head: int, terms: Sequence[Expr]) -> Relation:
    """The differential equation of the ordinary series; a power of n becomes ``z*d/dz``."""
    order = len(multipliers) - 1
    polys = [sp.Poly(c.xreplace({K: K - shift}), K) for shift, c in enumerate(multipliers)]
    parts = [sp.S.Zero] * (max(max(poly.degree() for poly in polys), 0) + 2)
    for shift, poly in enumerate(polys):
        for (power,), c in poly.terms():
            for k in range(power + 1):
                parts[k + 1] += c * stirling(power, k) * Z ** (order - shift + k)
        parts[0] -= sp.Add(
            *(poly.eval(n) * terms[n] * Z ** (order - shift + n) for n in range(shift + head))
        )
    return Relation.of(len(parts) == 2, [part.expand() for part in parts])


def polynomial(terms: Sequence[Expr], spare: int | None) -> Expr | None:
    """A polynomial in ``ROW`` with these values."""

    def confirmed_differences(values: Sequence[Expr]) -> list[Expr] | None:
        if (found := leading_differences(values, SEARCHED_TERMS // 2)) is None:
            return None
        surplus = len(terms) - len(found)
        return found if is_confirmed(terms, surplus, len(found), spare, is_first=True) else None

    # Differences of long formulas are slow, so numbers stand for the symbols at first.
    numbers = as_numbers(terms) if unknowns(*terms) else None
    if numbers is not None and confirmed_differences(numbers) is None:
        return None
    if (leading := confirmed_differences(terms)) is None:
        return None
    return sp.factor(sp.Add(*(c * sp.ff(ROW, d) / sp.factorial(d) for d, c in enumerate(leading))))


def powers_of_n(terms: Sequence[Expr], spare: int | None) -> Iterator[tuple[Form, ByFormula]]:
    """``c*r**n*(n + x)**(n + b)``, which counts trees, maybe over n!."""
    numbers = terms[_LONGEST_HEAD:]
    if len(numbers) < 3 or 0 in numbers or not is_confirmed(terms, len(numbers) - 2, 4, spare):
        return
    shifts = [sp.Rational(top, bottom) for bottom in (1, 2, 3) for top in range(-1, 5)]
    for x, b, divisor in product(
        dict.fromkeys(shifts), range(-3, 3), (sp.S.One, sp.factorial(ROW))
    ):
        formula = (ROW + x) ** (ROW + b) / divisor
        rest = (term / formula.subs(ROW, n) for n, term in enumerate(numbers, _LONGEST_HEAD))
        first, second, third = next(rest), next(rest), next(rest)
        if not is_zero(first * third - second**2):
            continue
        r = sp.cancel(second / first)
        c = sp.cancel(first / r**_LONGEST_HEAD)
        model = ByFormula(tuple(terms[:_LONGEST_HEAD]), sp.powsimp(c * r**ROW * formula))
        if all(is_zero(a - b) for a, b in zip(model.terms(len(terms)), terms, strict=True)):
            kind = EXPONENTIAL if divisor == 1 else ORDINARY
            series = _tree_series(x, b)
            if series is not None:
                series = c * series.xreplace({Z: r * Z})
                for n, known in enumerate(exact_coefficients(series, Z, _LONGEST_HEAD)):
                    series += (terms[n] / kind.divisor(n) - known) * Z**n
            method = f"a(n) = {model.formula.xreplace({ROW: sp.Symbol('n')})}"
            yield Form(series, method, kind), model
            return


def _tree_series(x: Expr, b: int) -> Expr | None:
    """The sum of ``(n + x)**(n + b)*z**n/n!`` but for its first terms, in the tree function."""
    t, tree = sp.Dummy(), -sp.LambertW(-Z)
    if b == -2 and x in (0, 1):
        found = t - t**2 / 2 if x == 0 else (1 - t / 2) * sp.exp(t)
    elif b >= -1:
        found = t if x == 0 else sp.exp(x * t) / x
        for _ in range(b + 1):
            found = sp.factor(x * found + found.diff(t) * t / (1 - t))
    else:
        return None
    return found.xreplace({t: tree})
