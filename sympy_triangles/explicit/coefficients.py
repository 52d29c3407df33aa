"""Formulas for the coefficient of ``Z**N`` in a product of powers of series.

A change of variable brings the product within reach of ``extraction``: Lagrange's inversion, a
rational parameter for a square root, a Moebius map, or ``u = exp(c*z) - 1``.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import sympy as sp
from sympy import Dummy, Expr, Symbol
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from ..algebra.calculus import common_rate
from ..algebra.factorials import looks_negative
from ..algebra.tidy import BEYOND_THE_ALGEBRA, as_quadratic, factored, is_small, masked
from ..algebra.variables import Z
from .extraction import INDICES, NotAProduct, Product, extracted, summed

Powers = Sequence[tuple[Expr, Expr]]
"""Series in ``Z``, each with its exponent."""

_U = Dummy("u", positive=True)
_DECLINED = (NotAProduct, *BEYOND_THE_ALGEBRA)
_MOST_FRACTIONS = 6
"""Each partial fraction is one more summand."""


def _product(powers: Powers, variable: Symbol = Z) -> Product:
    product = Product((variable,))
    for series, exponent in powers:
        product.multiply(series, sp.S(exponent))
    return product


def _plainly(product: Product, power: Expr, outer: Sequence[Symbol] = ()) -> Expr:
    """As ``extracted``, where the exponential's argument may be any rational function."""
    (variable,), argument = product.variables, product.exponent
    if argument.is_polynomial(variable):
        return extracted(product, [power], outer)
    start = argument.subs(variable, 0)
    if not argument.is_rational_function(variable) or outer or not start.is_finite:
        raise NotAProduct
    m = INDICES[0]
    inner = replace(
        product, exponent=sp.S.Zero, powers=product.powers.copy(), shift=product.shift.copy()
    )
    term = extracted(inner.multiply(factored(argument - start), m), [power], [m])
    return summed(sp.exp(start) * term / sp.factorial(m), (m, 0, power - product.shift[variable]))


def _by_partial_fractions(product: Product, power: Expr, outer: Sequence[Symbol] = ()) -> Expr:
    (variable,) = product.variables
    fixed = {
        base: e for base, exponent in product.powers.items() if (e := exponent.expand()).is_Integer
    }
    shift = product.shift[variable]
    moved = shift if shift.is_Integer else sp.S.Zero
    plain, meaning = masked(variable**moved * sp.Mul(*(base**e for base, e in fixed.items())))
    if (
        not is_small(plain)
        or not 1 < len(parts := sp.Add.make_args(sp.apart(plain, variable))) <= _MOST_FRACTIONS
    ):
        raise NotAProduct
    total = sp.S.Zero
    for part in parts:
        rest = replace(product, powers=product.powers.copy(), shift=product.shift.copy())
        rest.shift[variable] -= moved
        for base in fixed:
            del rest.powers[base]
        total += _plainly(rest.multiply(part.xreplace(meaning)), power, outer)
    return total


def substituted(powers: Powers, change: Expr, power: Expr) -> Powers:
    """What has the same coefficient, given ``powers`` at ``z = change``: residues do not change."""
    last = factored(Z / change), power + 1
    # Integration by parts gives Lagrange's shorter form, where that leaves a single power of z.
    slope = sp.Add(
        *(e * factored(Z * series.diff(Z) / series) for series, e in (*powers, (change, 1)))
    )
    if is_small(slope) and not (slope := sp.factor(slope)).has(Z):
        return [*powers, (factored(change / Z), sp.S.One), (slope / (power + 1), sp.S.One), last]
    return [*powers, (factored(change.diff(Z)), sp.S.One), last]


def _rational(powers: Powers, power: Expr) -> Iterator[Expr]:
    """Directly, by partial fractions, and with one linear factor sent to infinity."""
    try:
        product = _product(powers)
    except _DECLINED:
        return
    for route in _plainly, _by_partial_fractions:
        with suppress(*_DECLINED):
            yield route(product, power)
    slopes = [base.diff(Z) for base, exponent in product.powers.items() if exponent.expand() != 0]
    for slope in slopes if len(slopes) > 1 and product.exponent == 0 and not product.others else ():
        if not slope.has(Z):
            change = Z / (1 - slope * Z)
            moved = [(series.xreplace({Z: change}), exponent) for series, exponent in powers]
            with suppress(*_DECLINED):
                yield _plainly(_product(substituted(moved, change, power)), power)


def _without_root(powers: Powers, power: Expr) -> Powers | None:
    """The root of ``1 + p*z + q*z**2`` is rational in w, for ``z = w/(1 + a*w + b*w**2)``."""
    split = [(as_quadratic(series), exponent) for series, exponent in powers]
    squares = {parts[2].expand() for parts, _ in split if parts and parts[1] != 0}
    if len(squares) != 1 or not all(parts for parts, _ in split):
        return None
    if (poly := squares.pop().as_poly(Z)) is None or poly.degree() > 2 or poly.nth(0) != 1:
        return None
    a, b = -poly.nth(1) / 2, (poly.nth(1) ** 2 - 4 * poly.nth(2)) / 16
    scale = sp.S.One if not (a / 2).is_Rational or b != a**2 / 4 else 2 / a
    w = scale * Z
    change, root = w / (1 + a * w + b * w**2), (1 - b * w**2) / (1 + a * w + b * w**2)
    moved = [
        (factored(parts[0].xreplace({Z: change}) + parts[1].xreplace({Z: change}) * root), exponent)
        for parts, exponent in split
        if parts
    ]
    return substituted(moved, change, power)


def _difference(m: Expr, start: Expr, rate: Expr, power: Expr, end: Expr) -> Expr:
    """``power!`` times the coefficient in ``exp(start*z)*(exp(rate*z) - 1)**m``."""
    j, unit = INDICES[1] if m.has(INDICES[0]) else INDICES[0], sp.I if rate.has(sp.I) else sp.S.One
    base = sp.factor_terms(sp.expand((start + rate * j) / unit))
    shift, whole = power.as_coeff_Add()
    turn = (
        (-1) ** (whole / 2) * unit**shift
        if unit != 1 and (whole / 2).as_coeff_Mul()[0].is_Integer
        else unit**power
    )
    return turn * sp.Sum((-1) ** (m - j) * sp.binomial(m, j) * base**power, (j, 0, end))


def _with_one_in_front(factor: Expr) -> list[Expr]:
    """A power of a sum of exponentials, as an exponential and a power that has a constant term."""
    base, power = factor.as_base_exp()
    if not base.is_Add or not base.has(Z) or not is_small(base):
        return [factor]
    terms = sp.Add.make_args(sp.powsimp(sp.expand_mul(base)))
    growths = [sp.powsimp(term.as_independent(Z, as_Add=False)[1]) for term in terms]
    if 1 in growths or not all(isinstance(growth, sp.exp) for growth in growths):
        return [factor]
    lowest = max(growths, key=lambda growth: growth.exp.could_extract_minus_sign())
    return [
        sp.exp(lowest.exp * power),
        sp.Add(*(sp.powsimp(term / lowest) for term in terms)) ** power,
    ]


def _in_u(powers: Powers) -> tuple[Product, Expr, Expr, Expr]:
    """The product in ``u = exp(rate*z) - 1``; the rate; the a and b of ``exp(a*z)*z**b``."""
    functions = TrigonometricFunction, HyperbolicFunction
    parts = [
        (factor, exponent)
        for series, exponent in powers
        for part in sp.Mul.make_args(sp.powsimp(series.rewrite(functions, sp.exp)))
        for factor in _with_one_in_front(part)
    ]
    start = of_z = sp.S.Zero
    rest = []
    for factor, exponent in parts:
        base, power = factor.as_base_exp()
        if base == Z:
            of_z += power * exponent
        elif base == sp.E and factor.has(Z):
            linear, other = sp.expand(power).as_independent(sp.exp, as_Add=True)
            if linear.diff(Z).has(Z):
                raise NotAProduct
            start += linear.diff(Z) * exponent
            rest.append((sp.exp(other + linear.subs(Z, 0), evaluate=False), exponent))
        else:
            rest.append((factor, exponent))
    nodes = {
        node
        for factor, _ in rest
        for node in factor.atoms(sp.exp)
        if node.has(Z) and not (node.exp / Z).has(Z)
    }
    if not nodes or not (rate := common_rate(nodes)):
        raise NotAProduct
    rate = -rate if rate.could_extract_minus_sign() and len(nodes) > 1 else rate
    grown = {node: (1 + _U) ** sp.cancel(node.exp / Z / rate) for node in nodes}
    if any(factor.xreplace(grown).has(Z) for factor, _ in rest):
        raise NotAProduct
    product = _product([(factor.xreplace(grown), exponent) for factor, exponent in rest], _U)
    start += rate * product.powers.pop(1 + _U, sp.S.Zero)
    return product, rate, start, of_z


def _by_differences(powers: Powers, power: Expr) -> Iterator[Expr]:
    """Stirling's sum gives the coefficients of each power of u."""
    product, rate, start, of_z = _in_u(powers)
    m, of_u, power = INDICES[0], product.shift[_U].expand(), (power - of_z).expand()
    is_bare = product.exponent == 0 and all(
        exponent.expand() == 0 for exponent in product.powers.values()
    )
    if is_bare and not looks_negative(of_u):
        yield product.constant * _difference(of_u, start, rate, power, of_u) / sp.factorial(power)
    elif is_bare:
        # The coefficient in (u/z)**p is a polynomial in p, which is interpolated from p = 0, 1, ...
        degree = power - of_u
        weight = (
            (-1) ** m
            * sp.binomial(m - of_u - 1, m)
            * sp.binomial(degree - of_u, degree - m)
            * rate ** (of_u - m)
        )
        term = weight * _difference(m, start, rate, degree + m, degree) / sp.factorial(degree + m)
        yield product.constant * summed(_inside(term), (m, 0, degree))
    elif not looks_negative(of_u):
        for route in _exponential_weight, _plainly, _by_partial_fractions:
            with suppress(*_DECLINED):
                weight = route(product, m, [m, INDICES[1]])
                yield summed(
                    _inside(weight * _difference(m, start, rate, power, power)), (m, 0, power)
                ) / sp.factorial(power)
                return


def _exponential_weight(product: Product, m: Expr, outer: Sequence[Symbol]) -> Expr:
    if product.exponent == 0:
        raise NotAProduct
    return extracted(replace(product, exponent=product.exponent.expand()), [m], outer)


def _inside(term: Expr) -> Expr:
    """A factor times a sum, as one sum."""
    factor, total = term.as_independent(sp.Sum, as_Add=False)
    outside, inside = factor.as_independent(*INDICES, as_Add=False)
    return outside * sp.Sum(inside * total.function, *total.limits)


def coefficients(powers: Powers, power: Expr) -> Iterator[Expr]:
    """Candidates for the coefficient of ``Z**power`` in the product."""
    yield from _rational(powers, power)
    with suppress(*_DECLINED):
        if rational := _without_root(powers, power):
            yield from _rational(rational, power)
    with suppress(*_DECLINED):
        yield from _by_differences(powers, power)
