"""Products of factorials, written as a paper would: with binomials, and without gamma."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import combinations, product

import sympy as sp
from sympy import Expr, Symbol

from .hypergeometric import linear_factors
from .identities import normal_form
from .variables import COLUMN, ROW

_LARGEST_MULTIPLE = 6
"""Gauss's formula is tried for the factorials of up to this multiple of n."""
_NEAR = (0, 1, -1)
"""The shifts of a binomial's arguments that are tried."""
_MOST_COMBINED = 3
"""Within a sum, more terms take seconds to bring to one denominator."""


def in_directions(form: Expr, others: Sequence[Symbol] = ()) -> sp.Poly | None:
    """A polynomial in variables that are free and nonnegative where ``0 <= COLUMN <= ROW``."""
    return sp.S(form).xreplace({ROW: ROW + COLUMN}).as_poly(ROW, COLUMN, *others)


def is_nonnegative(form: Expr, others: Sequence[Symbol] = ()) -> bool:
    poly = in_directions(form, others)
    return poly is not None and all(c.is_nonnegative for c in poly.coeffs())


def looks_negative(form: Expr, others: Sequence[Symbol] = ()) -> bool:
    """Whether the form falls in every direction, or is a negative constant."""
    poly = in_directions(form, others)
    if poly is None or poly.is_ground:
        return form.could_extract_minus_sign()
    return all(c.is_negative for powers, c in poly.terms() if any(powers))


def never_vanishes(factored: Expr, others: Sequence[Symbol] = ()) -> bool:
    """Whether each factor that holds an index keeps to one side of zero."""
    bases = (f.as_base_exp()[0] for f in sp.Mul.make_args(factored) if f.has(ROW, COLUMN, *others))
    return all(is_nonnegative(f - 1, others) or is_nonnegative(-f - 1, others) for f in bases)


def _is_defined(quotient: Expr, others: Sequence[Symbol]) -> bool:
    return never_vanishes(sp.denom(quotient), others)


def combined(terms: Sequence[Expr], others: Sequence[Symbol] = ()) -> Expr:
    """A sum of neighbouring hypergeometric terms as one term, if that divides by no zero."""
    total, indices = sp.Add(*terms), (ROW, COLUMN, *others)
    if len(terms) < 2 or total.has(sp.Piecewise, sp.KroneckerDelta, sp.Sum):
        return total
    if others and len(terms) > _MOST_COMBINED:
        return total
    moving = sorted(
        terms[0].atoms(sp.binomial) - terms[-1].atoms(sp.binomial), key=sp.default_sort_key
    )
    rest = terms[0] / sp.Mul(*moving)
    ratio = normal_form(sp.Add(*(_as_gammas(term / terms[0]) for term in terms)), indices)
    if not ratio.is_rational_function(*indices) or len(moving) > 2:
        return total
    options, ratio = [total], sp.factor(ratio)
    for node in moving:
        for up, down in product(_NEAR, _NEAR):
            top, bottom = node.args[0] + up, node.args[1] + down
            other = sp.binomial(top, bottom)
            a, b = node.args
            factor = sp.factor(
                ratio * sp.rf(top + 1, -up) * sp.rf(b + 1, down) * sp.rf(a - b + 1, up - down)
            )
            if _is_defined(factor, others):
                options.append(factor * other * rest * sp.Mul(*moving) / node)
    return min(options, key=sp.count_ops)


def _as_gammas(expr: Expr) -> Expr:
    expr = expr.replace(
        sp.binomial, lambda a, b: sp.gamma(a + 1) / (sp.gamma(b + 1) * sp.gamma(a - b + 1))
    )
    return sp.powsimp(expr.replace(sp.factorial, lambda a: sp.gamma(a + 1)))


def ratio_of(term: Expr, index: Symbol) -> Expr:
    """A hypergeometric term over its predecessor in one index, factored."""
    return sp.factor(
        normal_form(_as_gammas(term / term.xreplace({index: index - 1})), (ROW, COLUMN))
    )


def _absorbed(factorials: Counter[Expr], rational: Expr) -> tuple[Counter[Expr], Expr]:
    """Move each factorial to where it leaves the fewest linear factors beside it."""
    listed = [
        (form, sp.sign(power)) for form, power in factorials.items() for _ in range(abs(power))
    ]
    rational, result = sp.factor(rational), Counter[Expr]()
    for form, sign in listed:
        for direction in 1, -1:
            while True:
                factor = (form + 1) ** -sign if direction == 1 else form**sign
                moved = sp.factor(rational * factor)
                if _length(moved) >= _length(rational) or not is_nonnegative(form + direction):
                    break
                rational, form = moved, form + direction
        result[form] += sign
    return result, rational


def _length(rational: Expr) -> int:
    return sum(abs(f.as_base_exp()[1]) for f in sp.Mul.make_args(rational) if f.has(ROW, COLUMN))


def with_binomials(factorials: Counter[Expr], rational: Expr) -> Expr:
    """``rational`` times the factorials of these linear forms, each to its power."""
    lowest: dict[Expr, list[Expr]] = defaultdict(list)
    for form in factorials:
        lowest[form.as_coeff_Add()[1]].append(form)
    merged = Counter[Expr]()
    for form, power in factorials.items():
        base = min(lowest[form.as_coeff_Add()[1]], key=lambda other: other.as_coeff_Add()[0])
        while not is_nonnegative(base) and is_nonnegative(base.as_coeff_Add()[1]):
            base += 1
        rational *= sp.rf(base + 1, form - base) ** power
        merged[base] += power
    powers, rational = _absorbed(merged, rational)
    above = [form for form, power in powers.items() for _ in range(power)]
    below = [form for form, power in powers.items() for _ in range(-power)]
    result = sp.S.One
    for top in sorted(above, key=sp.default_sort_key):
        options = []
        for a, b in combinations(below, 2):
            if (gap := a + b - top).is_Integer and abs(gap) <= 1:
                # One of the three factorials moves by the gap, to make a binomial.
                for c, d in (a, b), (a - gap, b), (a, b - gap):
                    moved = (
                        sp.rf(c + d + 1, top - c - d) / sp.rf(c + 1, a - c) / sp.rf(d + 1, b - d)
                    )
                    factor = sp.factor(rational * moved)
                    if is_nonnegative(c + d) and (
                        _is_defined(factor, ()) or not _is_defined(rational, ())
                    ):
                        node = sp.binomial(c + d, min(c, d, key=sp.count_ops))
                        options.append(
                            (_length(factor), sp.count_ops(node), str(node), factor, node, a, b)
                        )
        if not options:
            result *= sp.factorial(top)
            continue
        *_, rational, node, a, b = min(options, key=lambda option: option[:3])
        result *= node
        below.remove(a)
        below.remove(b)
    return rational * result / sp.Mul(*map(sp.factorial, below))


def _gauss_group(a: Expr, rising: Counter[Expr]) -> list[tuple[Expr, Expr]] | None:
    """For ``a = r/p``, the p fractions from a on, each with the parameter that stands in for it.

    By Gauss, the rising factorials of such a group make one factorial. A member with a smaller
    denominator may be missing, and then stands for itself.
    """
    if not (a.is_Rational and a > 0 and 1 < a.q <= _LARGEST_MULTIPLE and rising[a]):
        return None
    on_this_side = [b for b, power in rising.items() if power * rising[a] > 0]
    group = []
    for member in (a + sp.Rational(r, a.q) for r in range(a.q)):
        near = [b for b in on_this_side if (b - member).is_Integer and b > 0]
        if not near and member.q == a.q:
            return None
        group.append((member, near[0] if near else member))
    return group


def product_of_ratios(ratio: Expr) -> Expr | None:
    """The product of ``ratio`` at ``K = 0, ..., ROW - 1``, for a ratio of linear factors."""
    top, bottom = map(linear_factors, sp.fraction(sp.cancel(ratio)))
    if top is None or bottom is None or any(b.is_Integer and b <= 0 for b in bottom[1]):
        return None
    rate, rising = top[0] / bottom[0], Counter(top[1])
    rising.subtract(bottom[1])
    factorials, rational, rest = Counter[Expr](), sp.S.One, sp.S.One
    for a in sorted(rising, key=lambda a: (-a.q if a.is_Rational else 0, sp.default_sort_key(a))):
        while group := _gauss_group(a, rising):
            p, sign = a.q, sp.sign(rising[a])
            for member, used in group:
                rising[used] -= sign
                gap = used - member
                rational *= (sp.rf(member + ROW, gap) / sp.rf(member, gap)) ** sign
            factorials[p * ROW + p * a - 1] += sign
            rational, rate = rational / sp.factorial(p * a - 1) ** sign, rate / sp.S(p**p) ** sign
    for a, power in rising.items():
        if a.is_Integer and a > 0:
            factorials[ROW + a - 1] += power
            rational /= sp.factorial(a - 1) ** power
        elif power:
            rest *= sp.KroneckerDelta(ROW, 0) if a == 0 else sp.rf(a, ROW) ** power
    return rate**ROW * rest * with_binomials(factorials, rational)
