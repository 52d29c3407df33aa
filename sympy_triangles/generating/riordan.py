"""Closed forms for ordinary and exponential Riordan arrays."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import sympy as sp
from sympy import Dummy, Expr

from ..matrix.cells import Prover
from ..matrix.fractions import Meixner
from ..matrix.riordan import RiordanRule
from ..matrix.shapes import RiordanShape, Shapes
from .calculus import antiderivative, inverses, roots_at_zero
from .comparison import starts_with_z
from .forms import EXPONENTIAL, ORDINARY, Form, Kind
from .meixner import riordan_pair
from .relations import Relation
from .sums import sum_by_ratio, sum_of_entries
from .tidy import as_quadratic, factored, is_small, masked, shortest, tidy
from .variables import Y, Z

_HIGHEST_DEGREE = 8
_H = Dummy("h")


def _series(shapes: Shapes, shape: RiordanShape | None) -> tuple[Expr, Expr] | None:
    if shape is None:
        return None
    prover = Prover(shapes.rule, keep_signs=True)
    first, second = sum_of_entries(prover, shape.first), sum_of_entries(prover, shape.second)
    return None if first is None or second is None else (first, second)


def _column(shapes: Shapes, d: Expr, h: Expr, column: int | None, kind: Kind) -> Expr | None:
    if column is not None:
        scale = shapes.corner(column) / (sp.factorial(column) if kind.exponential else 1)
        return tidy(scale * d * h**column)
    outer = shapes.superdiagonal and sum_by_ratio(shapes.superdiagonal, kind)
    return outer and tidy(d * outer.xreplace({Z: Y * h}))


def _binomial_series(p: int, x: Expr) -> Expr:
    """The power series B with ``B = 1 + x*B**p``, for p >= 3."""
    if p == 3:
        negative = x.could_extract_minus_sign()
        sin, asin = (sp.sinh, sp.asinh) if negative else (sp.sin, sp.asin)
        root = sp.sqrt(-3 * x if negative else 3 * x)
        return 2 * sin(asin(3 * root / 2) / 3) / root
    above = [sp.Rational(k, p) for k in range(1, p)]
    below = [sp.Rational(k, p - 1) for k in range(2, p + 1) if k != p - 1]
    return sp.hyper(above, below, x * p**p / (p - 1) ** (p - 1))


def _relation(a: Expr) -> Expr | None:
    """``h = z*A(h)`` as a polynomial in h and z."""
    if (parts := as_quadratic(a)) is None:
        return None
    rational, multiple, square = (part.xreplace({Z: _H}) for part in parts)
    relation = _H - Z * rational
    return sp.numer(
        sp.together(relation**2 - (Z * multiple) ** 2 * square if multiple else relation)
    )


def _solutions(a: Expr) -> Iterable[Expr]:
    """Candidates for the h with ``h = z*A(h)``."""
    if not is_small(a):
        return []
    if not (rate := sp.cancel(a.diff(Z) / a)).has(Z) and rate != 0:
        return [-sp.LambertW(-rate * Z) / rate]
    if (relation := _relation(a)) is None:
        return []
    roots = list(roots_at_zero(relation, _H))
    if roots or not a.is_rational_function(Z):
        return roots
    # For A = (1 + a*t)**p/(1 + b*t)**(p - 1), u = h/(1 + b*h) solves u = z*(1 + (a - b)*u)**p.
    powers = [f.as_base_exp() for f in sp.Mul.make_args(sp.factor(a)) if f.has(Z)]
    if len(powers) > 2 or any(sp.degree(base, Z) != 1 for base, _ in powers):
        return []
    slopes = [(sp.cancel(base.diff(Z) / base.subs(Z, 0)), int(p)) for base, p in powers]
    slopes += [(sp.S.Zero, 1 - slopes[0][1])] * (len(slopes) == 1)
    (b, q), (c, p) = sorted(slopes, key=lambda pair: pair[1])
    if p + q != 1:
        return []
    series = _binomial_series(p, (c - b) * Z)
    return [factored((series - 1) / (c - b * series))]


def _equation(first: Expr, a: Expr) -> Relation | None:
    """The equation for d, by eliminating h. As z is a function of h, it is irreducible."""
    if not (first.is_rational_function(Z) and a.is_rational_function(Z)):
        return None
    d = Dummy()
    second = sp.numer(sp.cancel(d - 1 / (1 - Z * first / a))).xreplace({Z: _H})
    (one, other), meaning = masked(sp.Tuple(_relation(a), second))
    degree = max(sp.degree(one, _H), sp.degree(other, _H))
    if degree + 2 * len((one.free_symbols | other.free_symbols) - {Z, _H, d}) > _HIGHEST_DEGREE:
        return None
    factors = [f for f, _ in sp.factor_list(sp.resultant(one, other, _H))[1] if f.has(d)]
    multipliers = sp.Poly(sp.Mul(*factors), d).all_coeffs()[::-1]
    return Relation.of(True, [c.xreplace(meaning) for c in multipliers])


def ordinary(shapes: Shapes, column: int | None, kind: Kind) -> Iterator[Form]:
    if (series := _series(shapes, shapes.riordan)) is None:
        return
    (first, a), method = series, "Riordan array"
    for h in filter(starts_with_z, _solutions(a)):
        h = tidy(h)
        free_of_z = factored(1 / (1 - Z * first / a)).xreplace({Z: h})
        options = free_of_z, 1 / (1 - Z * first.xreplace({Z: h}))
        if h.has(sp.LambertW):  # there exp(rate*h) is h/z
            options += tuple(option.xreplace({a.xreplace({Z: h}): h / Z}) for option in options)
        d = shortest(map(tidy, options))
        equation = _equation(first, a) if column == 0 and not as_quadratic(d) else None
        yield Form(_column(shapes, d, h, column, ORDINARY), method, equation=equation)
        return
    if column == 0:
        yield Form(None, method, equation=_equation(first, a))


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


def exponential(shapes: Shapes, column: int | None, kind: Kind) -> Iterator[Form]:
    if series := _series(shapes, shapes.exponential_riordan):
        for d, h in _exponential_pairs(*series):
            expr = _column(shapes, d, h, column, EXPONENTIAL)
            yield Form(expr, "exponential Riordan array", EXPONENTIAL)


def by_definition(rule: RiordanRule, column: int | None) -> Form:
    """The series from which the triangle was built, as the user wrote them."""
    d, h = (series.xreplace({rule.z: Z}) for series in (rule.d, rule.h))
    if not rule.exponential:
        expr = d / (1 - Y * h) if column is None else d * h**column
        return Form(tidy(expr) if column != 0 else d, "Riordan array")
    expr = d * sp.exp(Y * h) if column is None else d * h**column / sp.factorial(column)
    return Form(tidy(expr) if column != 0 else d, "exponential Riordan array", EXPONENTIAL)
