"""The branch that a function of the indices takes on one cell (see ``cells``).

Each function here returns a formula that holds on the whole cell, or raises ``Split`` with smaller
cells to try: a face peeled off, residue classes, or the two sides of a diagonal (Elliott's
reduction, which ends as Euclid's algorithm does).
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import TypeAlias

import sympy as sp
from sympy import QQ, Dummy, Expr
from sympy.polys.rings import PolyElement, PolyRing

FARTHEST = 64
"""A condition that flips further out than this, or a longer period, is left undecided."""

DIRECTIONS = (Dummy("t"), Dummy("u"), Dummy("v"))
"""The coordinates within a cell. They run over the nonnegative integers."""

RING = PolyRing(DIRECTIONS, QQ)

Resolved: TypeAlias = PolyElement | Expr


class Opaque(sp.Function):
    """``Opaque(label, *indices)``: the unknown value of one part of the rule at those indices."""

    is_commutative = True


class Undecided(Exception):
    """The question is beyond the prover, or beyond its budget."""


class Split(Exception):
    """The cell is the disjoint union of the cases, each a substitution for one direction."""

    def __init__(self, *cases: tuple[PolyElement, PolyElement]) -> None:
        self.cases = cases


def to_expr(value: Resolved) -> Expr:
    return value.as_expr() if isinstance(value, PolyElement) else value


def to_poly(value: Resolved) -> PolyElement:
    """``value`` as a polynomial in the directions, with rational coefficients."""
    if isinstance(value, PolyElement):
        return value
    if value.is_Rational:
        return RING(QQ(value.p, value.q))
    if value.free_symbols <= set(DIRECTIONS) and not value.has(sp.Float):
        with suppress(ValueError):
            return RING(value)
    raise Undecided


def resolved(value: Resolved) -> Resolved:
    """``value`` as a polynomial if it is a rational number, so that its sign can be asked."""
    return to_poly(value) if isinstance(value, Expr) and value.is_Rational else value


def is_nonnegative(poly: PolyElement) -> bool:
    """Whether ``poly >= 0`` on all of the cell, or on none of it. Otherwise split the cell."""
    constant = poly.coeff(1)
    slopes = {powers: c for powers, c in poly.items() if any(powers)}
    rising, falling = (any(sign * c > 0 for c in slopes.values()) for sign in (1, -1))
    if not (falling if constant >= 0 else rising):
        return bool(constant >= 0)
    used = [gen for gen in RING.gens if poly.degree(gen) > 0]
    if rising and falling and len(used) > 1:
        if not poly.is_linear:
            raise Undecided
        up, down = (pick(used, key=poly.coeff) for pick in (max, min))
        raise Split((down, down + up + 1), (up, up + down))
    if abs(constant) > sum(abs(c) * FARTHEST ** sum(powers) for powers, c in slopes.items()):
        raise Undecided
    lowest = min(slopes, key=lambda powers: sum(map(bool, powers)))
    gen = next(gen for gen, power in zip(RING.gens, lowest, strict=True) if power)
    raise Split((gen, RING.zero), (gen, gen + 1))


def sign_of(poly: PolyElement) -> int:
    return -1 if not is_nonnegative(poly) else 0 if is_nonnegative(-poly) else 1


def _floor(poly: PolyElement) -> PolyElement:
    for powers, coefficient in poly.items():
        if any(powers) and (period := int(coefficient.denominator)) > 1:
            if period > FARTHEST:
                raise Undecided
            gen = next(gen for gen, power in zip(RING.gens, powers, strict=True) if power)
            raise Split(*((gen, period * gen + residue) for residue in range(period)))
    constant = poly.coeff(1)
    return poly - constant + int(constant.numerator) // int(constant.denominator)


def _whole(value: Resolved) -> PolyElement:
    poly = to_poly(value)
    if _floor(poly) != poly:
        raise Undecided
    return poly


def remainder(dividend: Resolved, divisor: Resolved) -> PolyElement:
    dividend, divisor = to_poly(dividend), to_poly(divisor)
    if not divisor.is_ground or not divisor:
        raise Undecided
    return dividend - divisor * _floor(dividend.quo_ground(divisor.coeff(1)))


def _gamma(value: Resolved) -> Expr:
    if isinstance(value, PolyElement):
        if _floor(value) == value and not is_nonnegative(value - 1):
            return sp.zoo
        if abs(value.coeff(1)) > FARTHEST**2:
            raise Undecided
    return sp.gamma(to_expr(value))


def _is_never_whole(value: Resolved) -> bool:
    """Whether ``value`` misses the integers, and so the poles of gamma, for generic parameters."""
    with suppress(Undecided):
        return _floor(to_poly(value)) != to_poly(value)
    constant, rest = to_expr(value).expand().as_independent(*DIRECTIONS, as_Add=True)
    to_poly(rest)  # a part that varies in another way leaves the question open
    if constant.is_number:
        return constant.is_rational is False
    return constant.is_polynomial() and not any(s.is_rational for s in constant.free_symbols)


def _rising(base: Resolved, count: Resolved) -> Resolved:
    count = _whole(count)
    if not is_nonnegative(count):
        raise Undecided
    if count.is_ground and count.coeff(1) <= FARTHEST:
        return sp.prod(to_expr(base) + step for step in range(int(count.coeff(1)))) * sp.S.One
    if _is_never_whole(base) or is_nonnegative(to_poly(base) - 1):
        return sp.gamma(to_expr(base) + to_expr(count)) / sp.gamma(to_expr(base))
    base = to_poly(base)
    if is_nonnegative(base + count - 1):
        return RING.zero
    return (-1) ** to_expr(count) * _gamma(1 - base) / _gamma(1 - base - count)


def _falling(top: Resolved, count: Resolved) -> Resolved:
    count = _whole(count)
    if count.is_ground or _is_never_whole(top):
        return (-1) ** to_expr(count) * to_expr(_rising(-top, count))
    return _rising(to_poly(top) - count + 1, count)


def _binomial(top: Resolved, bottom: Resolved) -> Resolved:
    bottom = _whole(bottom)
    if not is_nonnegative(bottom):
        return RING.zero
    return to_expr(_falling(top, bottom)) / _gamma(bottom + 1)


def _catalan(index: Resolved) -> Expr:
    index = _whole(index)
    if not is_nonnegative(index):
        raise Undecided
    return _gamma(2 * index + 1) / (_gamma(index + 1) * _gamma(index + 2))


def _extreme(sign: int) -> Callable[..., PolyElement]:
    def choose(*values: Resolved) -> PolyElement:
        best, *others = map(to_poly, values)
        for other in others:
            best = best if is_nonnegative(sign * (best - other)) else other
        return best

    return choose


def difference(left: Resolved, right: Resolved) -> PolyElement:
    return to_poly(left) - to_poly(right)


def _periodic(function: Callable[[Expr], Expr]) -> Callable[[Resolved], Expr]:
    def evaluate(angle: Resolved) -> Expr:
        with suppress(Undecided):
            return function(sp.pi * to_expr(remainder((to_expr(angle) / sp.pi).expand(), RING(2))))
        return function(to_expr(angle))

    return evaluate


FUNCTIONS: dict[type, Callable[..., Resolved]] = {
    sp.Abs: lambda a: _extreme(1)(a, -to_poly(a)),
    sp.sign: lambda a: RING(sign_of(to_poly(a))),
    sp.Heaviside: lambda a, middle: (RING.zero, middle, RING.one)[sign_of(to_poly(a)) + 1],
    sp.Max: _extreme(1),
    sp.Min: _extreme(-1),
    sp.floor: lambda a: _floor(to_poly(a)),
    sp.ceiling: lambda a: -_floor(-to_poly(a)),
    sp.Mod: remainder,
    sp.gamma: _gamma,
    sp.factorial: lambda a: _gamma(a + 1),
    sp.catalan: _catalan,
    sp.binomial: _binomial,
    sp.RisingFactorial: _rising,
    sp.FallingFactorial: _falling,
    sp.sin: _periodic(sp.sin),
    sp.cos: _periodic(sp.cos),
}


def is_nonzero(value: Resolved) -> bool:
    """Whether a denominator is nonzero on the cell, for generic values of the parameters."""
    if isinstance(value, PolyElement):
        return sign_of(value) != 0
    if not value.has(*DIRECTIONS):
        return bool(value != 0)
    if value.is_Mul:
        return all(is_nonzero(factor) for factor in value.args)
    if value.is_Pow:
        return is_nonzero(value.base)
    if isinstance(value, (sp.gamma, sp.exp, sp.Indexed, sp.core.function.AppliedUndef)):
        return True
    with suppress(Undecided):
        return is_nonzero(to_poly(value))
    # A sum is not zero where the coefficient of one monomial in the parameters is not.
    coefficients: dict[Expr, Expr] = {}
    for term in sp.Add.make_args(value.expand()):
        number, rest = term.as_coeff_Mul()
        monomial, factor = rest.as_independent(*DIRECTIONS, as_Add=False)
        if not monomial.is_polynomial() or (monomial.is_number and monomial != 1):
            raise Undecided
        coefficients[monomial] = coefficients.get(monomial, 0) + number * factor
    for coefficient in [to_poly(coefficient) for coefficient in coefficients.values()]:
        if sign_of(coefficient) != 0:
            return True
    return False
