"""A normal form for expressions made of polynomials, powers and gamma functions.

It applies true identities only, so a zero found here is a proof. It may miss a zero.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable

import sympy as sp
from sympy import Dummy, Expr, Symbol

_LARGEST_SHIFT = 70
"""Just past the farthest condition that the prover reads; each unit adds a factor."""
_MOST_TERMS = 500
"""Cancelling a quotient with more terms takes seconds."""


def _align_gammas(expr: Expr) -> Expr:
    """Write gamma functions whose arguments differ by integers through the lowest of them."""
    families = defaultdict(list)
    for node in expr.atoms(sp.gamma):
        constant, rest = node.args[0].expand().as_coeff_Add(rational=True)
        families[rest, constant % 1].append((constant, node))
    table = {}
    for (rest, _), members in families.items():
        lowest = min(constant for constant, _ in members)
        for constant, node in members:
            if constant - lowest <= _LARGEST_SHIFT:
                rise = sp.prod(rest + lowest + step for step in range(constant - lowest))
                table[node] = sp.gamma(rest + lowest) * rise
    return expr.xreplace(table)


def _factors(base: Expr) -> Iterable[tuple[Expr, Expr]]:
    for factor in sp.Mul.make_args(sp.factor_terms(base)):
        if factor.is_Rational:
            yield from sp.factorrat(factor, limit=100).items()
        elif factor.is_Pow and factor.exp.is_Integer:
            yield factor.args
        else:
            yield factor, sp.S.One


def _name_powers(expr: Expr, indices: tuple[Symbol, ...]) -> tuple[Expr, dict[Symbol, Expr]]:
    """Write each power with an index in its exponent through symbols such as ``q**t``."""
    names: dict[tuple[Expr, Expr], Symbol] = defaultdict(Dummy)
    table = {}
    for node in expr.atoms(sp.Pow, sp.exp):
        base, exponent = node.as_base_exp()
        if not exponent.has(*indices) or base.has(*indices):
            continue
        table[node] = sp.S.One
        for term in sp.Add.make_args(exponent.expand()):
            if not term.has(*indices):
                table[node] *= base**term
                continue
            count, unit = term.as_coeff_Mul(rational=True)
            # (a*b)**e = a**e * b**e needs an integer e.
            splits = count.q == 1 and unit in indices
            for factor, power in _factors(base) if splits else [(base, 1)]:
                table[node] *= names[sp.S(factor), unit / count.q] ** (count.p * power)
    return expr.xreplace(table), {name: base**unit for (base, unit), name in names.items()}


def degree_bound(expr: Expr) -> int:
    """A bound on how many sums are multiplied together when ``expr`` is expanded."""
    if expr.is_Pow and expr.exp.is_Rational:
        return int(abs(expr.exp) * degree_bound(expr.base))
    degrees = [degree_bound(part) for part in expr.args]
    return sum(degrees) if expr.is_Mul else max(int(expr.is_Add), *degrees, 0)


def is_bulky(expr: Expr) -> bool:
    """Whether expanding ``expr`` may give a great many terms."""
    symbols = len(expr.free_symbols)
    return math.comb(degree_bound(expr) + symbols, symbols) > _MOST_TERMS


def normal_form(expr: Expr, indices: tuple[Symbol, ...] = ()) -> Expr:
    """``expr`` as a cancelled quotient, unless it is bulky; ``indices`` stand for integers."""
    if all(factor.is_Atom for factor in sp.Mul.make_args(expr)):
        return expr
    named, meaning = _name_powers(_align_gammas(expr), indices)
    return (named if is_bulky(named) else sp.cancel(named)).xreplace(meaning)


def is_zero(expr: Expr, indices: tuple[Symbol, ...] = ()) -> bool:
    """True only if ``expr`` is zero for all integer ``indices`` and all parameters."""
    if expr.is_Atom:
        return bool(expr.is_zero)
    named, _ = _name_powers(_align_gammas(expr), indices)
    # One value that is not zero saves expanding a large power.
    symbols = sorted(named.atoms(Symbol), key=sp.default_sort_key)
    if not named.has(sp.Function, sp.Indexed, sp.Sum, sp.Product, sp.Integral, sp.Derivative):
        value = named.xreplace({s: sp.Rational(17 + 6 * k, 7) for k, s in enumerate(symbols)})
        if value.is_Rational and value != 0:
            return False
    return bool(named.as_numer_denom()[0].expand() == 0)


def ascending(poly: Expr, variable: sp.Symbol) -> list[Expr]:
    """The coefficients of a polynomial, from the constant term up."""
    return list(reversed(sp.Poly(poly, variable).all_coeffs()))
