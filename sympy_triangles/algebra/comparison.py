"""The last gate: a formula is expanded, and compared with the terms that it should give.

Symbols take small, negative and large values in turn, so a formula that is right only on one
branch of a root does not pass.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence

import sympy as sp
from sympy import Basic, Expr, Rational
from sympy.core.function import AppliedUndef

from .closed_form import Kind
from .equations import Relation
from .evaluation import is_undefined
from .series import Approximate, SeriesError, coefficients
from .variables import Y, Z

Point = dict[Basic, Expr]

# Quotients of unrelated primes, so that no small polynomial vanishes at the points.
_PRIMES = (53, 89, 151, 199, 239, 281, 67, 113, 173, 223, 263, 37)
_SCALES = Rational(1, 307), Rational(-2, 311), Rational(13, 313)
"""One for each point: they make the symbols small, negative and large."""
_MARKS = Rational(53, 307), Rational(139, 311), Rational(293, 313)
"""The values of y at those points. They lie between 0 and 1, which fixes the branch."""
_DIGITS = 60
"""Agreement to this many digits is no accident, and costs hardly more than to fewer."""


def unknowns(*exprs: Basic) -> set[Basic]:
    """The parts that stand for numbers: symbols, indexed symbols and undefined functions."""
    whole = sp.Tuple(*exprs)
    labels = {base.label for base in whole.atoms(sp.IndexedBase)}
    symbols = {s for s in whole.free_symbols if s.is_Symbol and s not in labels}
    return (symbols | whole.atoms(sp.Indexed, AppliedUndef)) - {Z}


def points(parts: Iterable[Basic]) -> Iterator[Point]:
    """Three unremarkable values for each part, within its assumptions."""
    ordered = sorted(parts, key=sp.default_sort_key)
    for turn, scale in enumerate(_SCALES[: 3 if ordered else 1]):
        point = {}
        for place, part in enumerate(ordered):
            value = scale * (_PRIMES[(place + turn) % len(_PRIMES)] + 331 * (place // len(_PRIMES)))
            if part.is_integer:
                value = sp.sign(scale) * (2 * (place + turn) + (4 if part.is_even else 5))
            if part.is_nonnegative or part.is_nonpositive:
                value = abs(value) if part.is_nonnegative else -abs(value)
            # A branch of a root or of Lambert's W may hold only while y is between 0 and 1.
            point[part] = _MARKS[turn] if part == Y else value
        yield point


def are_close(left: Expr, right: Expr) -> bool:
    """Whether two finite expressions agree to many digits, at one value for each unknown."""
    point = next(points(unknowns(left, right)))
    one, other = (side.xreplace(point) for side in (left, right))
    if one == other or is_undefined(one) or is_undefined(other):
        return one == other and not is_undefined(one)
    one, other = one.evalf(_DIGITS, chop=True), other.evalf(_DIGITS, chop=True)
    gap = abs((one - other).evalf())
    if not gap.is_comparable:
        return (left - right).expand() == 0
    # A float in the rule has 15 digits, and its powers lose some.
    digits = 10 if left.has(sp.Float) or right.has(sp.Float) else _DIGITS // 2
    return bool(gap <= abs(other) / 10**digits)


def _matches(expr: Expr, terms: Sequence[Expr], kind: Kind) -> bool:
    wanted, rough = kind.coefficients(terms), Approximate(15)
    sizes = [rough.digits(value) for value in wanted]
    # Cancellation can cost as many digits as the terms span, and half of all digits are kept.
    field = Approximate(2 * _DIGITS + 4 * max(sizes) + 4 * len(wanted))
    found = coefficients(expr, Z, len(wanted), field)
    return all(field.is_zero(c - field.convert(w)) for c, w in zip(found, wanted, strict=True))


def agrees(
    expr: Expr, kind: Kind, parts: set[Basic], terms_at: Callable[[Point], Sequence[Expr] | None]
) -> bool:
    """Whether ``expr`` has the terms' series at each point where the terms are defined."""
    compared = False
    for point in points(parts | unknowns(expr)):
        terms = terms_at(point)
        if terms is None or any(map(is_undefined, terms)):
            continue
        try:
            if not _matches(expr.xreplace(point), terms, kind):
                return False
        except SeriesError:
            return False
        compared = True
    return compared


def has_terms(expr: Expr, kind: Kind, terms: Sequence[Expr]) -> bool:
    """Whether the series of ``expr`` starts with these terms."""
    return agrees(expr, kind, unknowns(*terms), lambda at: [term.xreplace(at) for term in terms])


def starts_with_z(expr: Expr) -> bool:
    return has_terms(expr, Kind(), [sp.S.Zero, sp.S.One])


def satisfies(relation: Relation, series: Sequence[Expr]) -> bool:
    """Whether the relation holds on these coefficients, with numbers for the symbols."""
    for point in points(unknowns(*series, *relation.polynomials)):
        values = [c.xreplace(point) for c in series]
        if not any(c.has(sp.zoo, sp.nan) for c in values) and not relation.at(point).holds(values):
            return False
    return True
