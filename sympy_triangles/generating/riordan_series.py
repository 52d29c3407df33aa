"""Closed forms for ordinary and exponential Riordan arrays."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp
from sympy import Dummy, Expr

from ..algebra.calculus import antiderivative
from ..algebra.closed_form import EXPONENTIAL, ORDINARY, Form, Kind
from ..algebra.comparison import starts_with_z
from ..algebra.equations import Relation
from ..algebra.identities import ascending
from ..algebra.reversion import inverses
from ..algebra.roots import binomial_series, roots
from ..algebra.tidy import as_quadratic, factored, is_small, masked, shortest, tidy
from ..algebra.variables import Y, Z
from ..engine.parts import WHOLE, Whole
from ..structure.continued_fractions import Meixner
from ..structure.facts import RiordanPair
from ..structure.shapes import Shapes
from ..structure.summation import riordan_sums, sum_by_ratio
from .meixner import riordan_pair

_HIGHEST_DEGREE = 8
"""Degree plus symbols. Past this, a resultant takes seconds to factor."""
_MOST_PRODUCTS = 300
"""The same bound, for the lengths of the two polynomials."""
_H = Dummy("h")


def from_pair(shapes: Shapes, d: Expr, h: Expr, column: int | Whole, kind: Kind) -> Expr | None:
    """One column, or the whole triangle, from the series d and h."""
    if column is not WHOLE:
        scale = shapes.corner(column) / kind.divisor(column)
        return tidy(scale * d * h**column)
    outer = shapes.superdiagonal and sum_by_ratio(shapes.superdiagonal, kind)
    return outer and tidy(d * outer.xreplace({Z: Y * h}))


def _vanishing(unknown: Expr, value: Expr) -> Expr | None:
    """``unknown = value(h)`` as a polynomial equation, for a value that is at most quadratic."""
    if (parts := as_quadratic(value)) is None:
        return None
    rational, multiple, square = (part.xreplace({Z: _H}) for part in parts)
    gap = (unknown - rational) ** 2 - multiple**2 * square if multiple else unknown - rational
    return sp.numer(sp.cancel(gap))


def _moebius_power(a: Expr) -> Iterator[Expr]:
    """If ``A = (1 + c*t)**p/(1 + b*t)**(p - 1)``, ``u = h/(1 + b*h)`` is ``z*(1 + (c-b)*u)**p``."""
    powers = [f.as_base_exp() for f in sp.Mul.make_args(sp.factor(a)) if f.has(Z)]
    if not a.is_rational_function(Z) or [sp.degree(b, Z) for b, _ in powers] not in ([1], [1, 1]):
        return
    slopes = [(sp.cancel(base.diff(Z) / base.subs(Z, 0)), int(p)) for base, p in powers]
    if len(slopes) == 1:
        [(_, power)] = slopes
        slopes.append((sp.S.Zero, 1 - power))
    (b, q), (c, p) = sorted(slopes, key=lambda pair: pair[1])
    if p + q == 1 and p > 2:
        series = binomial_series(p, (c - b) * Z)
        yield factored((series - 1) / (c - b * series)) if c else Z * series ** (p - 1)


def _solutions(a: Expr) -> Iterator[Expr]:
    """Candidates for the h with ``h = z*A(h)``."""
    if not is_small(a):
        return
    if not (rate := sp.cancel(a.diff(Z) / a)).has(Z) and rate != 0:
        yield -sp.LambertW(-rate * Z) / rate
    if (relation := _vanishing(_H / Z, a)) is not None:
        yield from roots(relation, _H, highest=2)
    yield from _moebius_power(a)
    for gap in range(_HIGHEST_DEGREE, 1, -1):
        # If A is a function of t**gap, then h**gap solves an equation of the same kind.
        inner = sp.expand_mul(a).xreplace({Z: Z ** sp.Rational(1, gap)})
        if inner.has(Z) and all(p.exp.is_Integer for p in inner.atoms(sp.Pow) if p.base == Z):
            for u in filter(starts_with_z, _solutions(factored(inner) ** gap)):
                yield Z * inner.xreplace({Z: u.xreplace({Z: Z**gap})})
            break
    if relation is not None:
        yield from roots(relation, _H)


def _equations(by_h: Expr, a: Expr) -> Iterator[Relation]:
    """Candidates for the equation of ``d = by_h(h)``, by eliminating h."""
    d = Dummy()
    pair = _vanishing(_H / Z, a), _vanishing(d, by_h)
    if None in pair:
        return
    (one, other), meaning = masked(sp.Tuple(*pair))
    degree = max(sp.degree(one, _H), sp.degree(other, _H))
    if degree + len((one.free_symbols | other.free_symbols) - {Z, _H, d}) > _HIGHEST_DEGREE:
        return
    if len(sp.Add.make_args(one)) * len(sp.Add.make_args(other)) > _MOST_PRODUCTS:
        return
    for factor, _ in sp.factor_list(sp.resultant(one, other, _H))[1]:
        if factor.has(d):
            multipliers = ascending(factor, d)
            yield Relation.of(True, [c.xreplace(meaning) for c in multipliers])


def inverse_pair(shapes: Shapes) -> RiordanPair | None:
    """The inverse of an ordinary array needs no equation solved: it is ``(1 - z*Z/A, z/A)``."""
    up = shapes.superdiagonal
    if up is None or up.formula != 1 or (series := riordan_sums(shapes, shapes.riordan)) is None:
        return None
    first, a = series
    return RiordanPair(tidy(1 - Z * first / a), tidy(Z / a), ORDINARY)


def ordinary(shapes: Shapes, column: int | Whole) -> Iterator[Form]:
    if (series := riordan_sums(shapes, shapes.riordan)) is None:
        return
    (first, a), method = series, "Riordan array"
    by_h = 1 / (1 - Z * first / a)
    if (h := next(filter(starts_with_z, _solutions(a)), None)) is not None:
        # d is a function of h alone, and may be shorter with h/z written for A(h).
        h = tidy(h)
        options = [factored(by_h / a**k).xreplace({Z: h}) * (h / Z) ** k for k in (0, 1)]
        d = shortest(map(tidy, [*options, 1 / (1 - Z * first.xreplace({Z: h}))]))
        yield Form(from_pair(shapes, d, h, column, ORDINARY), method)
    if column == 0:
        yield from (Form(None, method, equation=equation) for equation in _equations(by_h, a))


def _exponential_pairs(c: Expr, r: Expr) -> Iterator[tuple[Expr, Expr]]:
    """Candidates for d and h, where ``h' = R(h)`` and ``d'/d = C(h)``."""
    quadratic = r.as_poly(Z)
    if quadratic is not None and quadratic.degree() <= 2 and c.is_polynomial(Z):
        quotient, line = sp.Poly(c, Z, field=True).div(quadratic)
        weights = line.nth(0), quadratic.nth(1), quadratic.nth(2), line.nth(1)
        d, h = riordan_pair(Meixner(*weights))
        yield d * sp.exp(quotient.integrate().as_expr().xreplace({Z: h})), h
        return
    if quadratic is not None and quadratic.degree() <= 2:
        one = sp.S.One
        options = [riordan_pair(Meixner(one, quadratic.nth(1), quadratic.nth(2), one))[1]]
    elif (line := sp.cancel(r / r.diff(Z)).as_poly(Z)) is not None and line.degree() == 1:
        power, slope = 1 / line.nth(1), line.nth(1) / line.nth(0)  # R = (1 + slope*t)**power
        options = [((1 + sp.factor(slope * (1 - power)) * Z) ** (1 / (1 - power)) - 1) / slope]
    else:
        time = antiderivative(1 / r)
        options = [] if time is None else [tidy(h) for h in inverses(time) if starts_with_z(h)]
    for h in options:
        # The constant term of C may go either way: as exp(c*z), or with the rest.
        found = []
        for constant in {sp.S.Zero, c.subs(Z, 0)} - {sp.nan}:
            if (log := antiderivative(factored((c - constant) / r))) is not None:
                found.append(tidy(sp.exp(constant * Z + log.xreplace({Z: h}))))
        if found:
            yield shortest(sorted(found, key=sp.default_sort_key)), h


def exponential(shapes: Shapes, column: int | Whole) -> Iterator[Form]:
    if series := riordan_sums(shapes, shapes.exponential_riordan):
        for d, h in _exponential_pairs(*series):
            expr = from_pair(shapes, d, h, column, EXPONENTIAL)
            yield Form(expr, "exponential Riordan array", EXPONENTIAL)


def of_pair(pair: RiordanPair, column: int | Whole) -> Form:
    """One column, or the whole triangle, of a Riordan array whose series are known."""
    d, h, kind = pair.d, pair.h, pair.kind
    expr = pair.whole if column is WHOLE else d * h**column / kind.divisor(column)
    return Form(d if column == 0 else tidy(expr), pair.name, kind)
