"""Infinite sums of a rational function times a periodic one, by partial fractions."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Expr, Rational, Symbol, oo, pi

from ..algebra.evaluation import is_undefined
from ..algebra.series import exact_coefficients
from ..support.arguments import as_decimals, as_expression, as_symbol, within_limit
from ..support.errors import NoClosedFormError
from ..support.public import public
from ..support.text import brief
from .periodic import is_nothing, two_sided, with_parity

_TRIGONOMETRIC = sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc


def _turns(node: Expr, k: Symbol) -> Expr | None:
    """The share of its period by which a periodic function moves when k grows by 1."""
    if isinstance(node, _TRIGONOMETRIC):
        return node.args[0].diff(k) / (2 * pi)
    if isinstance(node, sp.Mod):
        poly = (node.args[0] / node.args[1]).as_poly(k)
        if poly is None or not poly.domain.is_QQ:
            return None
        denominator, _ = poly.clear_denoms()
        return Rational(1, denominator)
    if isinstance(node, (sp.jacobi_symbol, sp.legendre_symbol)) and node.args[0].diff(k).is_Integer:
        return 1 / node.args[1]
    if isinstance(node, sp.kronecker_symbol) and node.args[1] == k and node.args[0] % 4 in (0, 1):
        return 1 / node.args[0]
    base, exponent = node.as_base_exp()
    if not base.has(k) and base != 1:
        rate = sp.simplify(sp.log(base).expand(complex=True) / (2 * pi * sp.I))
        whole = exponent.replace(sp.floor, lambda x: x).replace(sp.ceiling, lambda x: x)
        steps = [(f.args[0]).diff(k) for f in exponent.atoms(sp.floor, sp.ceiling)]
        poly = (rate * whole).expand().as_poly(k)
        if poly is None:
            return None
        *rates, _ = poly.all_coeffs()
        if all(c.is_Rational for c in (*rates, *steps)):
            return Rational(1, math.lcm(*(c.q for c in rates)) * math.lcm(*(c.q for c in steps)))
    return None


def _periodic_parts(node: sp.Basic, k: Symbol) -> dict[Expr, int]:
    """The innermost parts that are periodic in k, each with a period."""
    if not node.has(k) or node == k:
        return {}
    if isinstance(node, Expr) and (node.is_Function or (node.is_Pow and node.exp.has(k))):
        turns = _turns(node, k)
        if turns is not None and turns.is_Rational:
            return {node: turns.q}
    return {
        part: period for inner in node.args for part, period in _periodic_parts(inner, k).items()
    }


def _classes(term: Expr, k: Symbol) -> list[Expr]:
    """For each residue of k modulo the period, the rational function that the term is there."""
    parts = _periodic_parts(term, k)
    period = within_limit(math.lcm(*parts.values()), "max_period", "the period of the term")
    classes = [
        term.xreplace({part: part.xreplace({k: sp.S(r)}) for part in parts}) for r in range(period)
    ]
    if any(map(is_undefined, classes)):
        raise ValueError(f"the periodic factor of {brief(term)} has a pole in the range of the sum")
    if not all(function.is_rational_function(k) for function in classes):
        raise NoClosedFormError(
            f"{brief(term)} is not a rational function of {k} times a periodic one"
        )
    return classes


@dataclass(frozen=True)
class _Fraction:
    """``weight/(k + shift)**s``, for the k of one residue."""

    residue: int
    shift: Expr
    s: int
    weight: Expr


def _fractions(
    function: Expr, k: Symbol, residue: int, is_in_range: Callable[[Expr], bool]
) -> list[_Fraction]:
    factor, function = function.as_independent(k, as_Add=False)
    if factor == 0:
        return []
    for power in function.atoms(sp.Pow):
        if power.exp.is_negative and (poly := sp.numer(sp.together(power.base)).as_poly(k)):
            within_limit(int(-power.exp * poly.degree()), "max_exponent", "the order of a pole")
            for pole in filter(is_in_range, sp.roots(poly, cubics=False, quartics=False)):
                raise ValueError(f"the term has a pole at {k} = {pole}, in the range of the sum")
    top, bottom = sp.fraction(sp.factor(function))
    if top == 0:
        return []
    if sp.degree(top, k) >= sp.degree(bottom, k):
        raise ValueError("the sum diverges, because its terms do not tend to 0")
    found, t = [], sp.Dummy()
    for base, order in (part.as_base_exp() for part in sp.Mul.make_args(bottom) if part.has(k)):
        if sp.degree(base, k) > 1:
            raise NoClosedFormError(f"the roots of {brief(base)} are poles that are not rational")
        shift = sp.cancel(base.subs(k, 0) / base.diff(k))
        regular = (top * base**order / bottom / base.diff(k) ** order).xreplace({k: t - shift})
        weights = exact_coefficients(regular, t, int(order))
        found += [
            _Fraction(residue, shift, int(order) - m, factor * w)
            for m, w in enumerate(weights)
            if w != 0
        ]
    return found


def _simple_poles(values: list[Expr]) -> Expr:
    """The sum of ``values[m % q]/m`` for an even list with sum 0, by Gauss's digamma theorem."""
    q, total = len(values), sp.S.Zero
    for j in range(1, q // 2 + 1):
        weight = sp.Add(
            *(value * sp.cos(2 * pi * j * r / q) for r, value in enumerate(values) if value != 0)
        )
        if not is_nothing(weight):
            logarithm = sp.expand_log(sp.log(2 * sp.sin(pi * j / q)), factor=True)
            total -= sp.expand(weight) * logarithm * (1 if 2 * j == q else 2) / q
    return total


def _one_sided(fractions: list[_Fraction], period: int, low: int) -> Expr:
    """In m = scale*(k + shift) each order of pole is a Dirichlet series, less its first terms."""
    if odd := [f.shift for f in fractions if not f.shift.is_Rational]:
        raise NoClosedFormError(
            f"a one-sided sum needs rational poles, and there is one at {brief(-odd[0])}"
        )
    scale = math.lcm(*(f.shift.q for f in fractions))
    q = within_limit(scale * period, "max_period", "the common period of the poles")
    lists: dict[int, list[Expr]] = defaultdict(lambda: [sp.S.Zero] * q)
    total = sp.S.Zero
    for f in fractions:
        first = int(scale * (low + (f.residue - low) % period + f.shift))
        within_limit(
            abs(first) // q, "max_rows", "the distance from a pole to the start of the sum"
        )
        usual, weight = (first - 1) % q + 1, f.weight * scale**f.s
        lists[f.s][first % q] += weight
        extra = [Rational(1, m**f.s) for m in range(first, usual, q) if m]
        total += weight * (
            sp.Add(*extra) - sp.Add(*(Rational(1, m**f.s) for m in range(usual, first, q)))
        )
    for s, values in lists.items():
        values = [value.expand() for value in values]
        other = [(values[r] - (-1) ** s * values[-r]) / 2 for r in range(q)]
        if s == 1:
            total += _simple_poles(other)
        elif not all(map(is_nothing, other)):
            like = f"zeta({s})" if s % 2 else "Catalan's constant"
            raise NoClosedFormError(
                f"the poles of order {s} leave a value like {like}, for which no closed form is "
                f"known"
            )
        total += with_parity(s, values)
    return total


def _at_other_poles(fractions: list[_Fraction], period: int) -> Expr:
    """The two-sided sum, for poles that are symbolic or irrational."""
    return sp.Add(
        *(
            sp.factor(f.weight) * two_sided(f.s, (f.residue + f.shift) / period) / period**f.s
            for f in fractions
        )
    )


def _limits(limits: Any) -> tuple[Symbol, Expr, Expr]:
    if not isinstance(limits, (tuple, list, sp.Tuple)) or len(limits) != 3:
        raise TypeError(f"the limits must be (k, low, high), not {brief(limits)}")
    k = as_symbol(limits[0], "the index")
    low, high = (as_expression(end, "a limit") for end in limits[1:])
    is_one_sided = (low.is_Integer and high is oo) or (low is -oo and high.is_Integer)
    if not is_one_sided and (low, high) != (-oo, oo):
        raise ValueError(
            f"the sum must run from an integer or -oo to an integer or oo, and be infinite; not "
            f"from {brief(low)} to {brief(high)}"
        )
    return k, low, high


@public
def sum_exact(term: Any, limits: Any) -> Expr:
    """The infinite sum of a rational function times a periodic one, in closed form.

    The poles must be rational, but for a sum over all integers, in which they may be symbolic.

    >>> from sympy import oo
    >>> from sympy.abc import a, k
    >>> from sympy_triangles import sum_exact
    >>> sum_exact(1/(3*k + 1)**3, (k, -oo, oo)), sum_exact(1/(k*(k + 1))**3, (k, 1, oo))
    (4*sqrt(3)*pi**3/243, 10 - pi**2)
    >>> sum_exact(1/(k + a)**4, (k, -oo, oo))
    pi**4*(4*cos(pi*a)**2 + 2)/(6*sin(pi*a)**4)
    """
    (index, low, high), term = _limits(limits), as_decimals(as_expression(term, "the term"))
    plain = Symbol(index.name)  # the index's assumptions must not hide a negative k
    k = plain if plain == index or not term.has(plain) else sp.Dummy(index.name)
    classes = _classes(term.xreplace({index: k}), k)
    period, fractions = len(classes), []
    for residue, function in enumerate(classes):

        def is_in_range(pole: Expr, residue: int = residue) -> bool:
            if pole.is_integer and not pole.is_Integer:
                return True
            return bool(pole.is_Integer and pole % period == residue and low <= pole <= high)

        fractions += _fractions(function, k, residue, is_in_range)
    if not is_nothing(sp.Add(*(f.weight for f in fractions if f.s == 1))):
        raise ValueError(
            f"the sum diverges, because its terms are like a multiple of 1/{k} on average"
        )
    mirror = [
        _Fraction(-f.residue % period, -f.shift, f.s, (-1) ** f.s * f.weight) for f in fractions
    ]
    if low.is_Integer:
        return _one_sided(fractions, period, int(low)).expand()
    if high.is_Integer:
        return _one_sided(mirror, period, -int(high)).expand()
    # The terms at negative k are those of the mirror image, moved along by one.
    halves = fractions + [
        _Fraction((f.residue - 1) % period, f.shift + 1, f.s, f.weight) for f in mirror
    ]
    rational = _one_sided([f for f in halves if f.shift.is_Rational], period, 0).expand()
    return rational + _at_other_poles([f for f in fractions if not f.shift.is_Rational], period)
