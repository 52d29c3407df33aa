"""Power series that solve a polynomial equation, in closed form."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp
from sympy import Expr, Poly, Symbol

from .tidy import factored, masked, square_root
from .variables import Z


def normal_root(square: Expr) -> Expr:
    """A square root in which what is under the sign starts at 1."""
    outside, inside = sp.S.One, sp.S.One
    plain, meaning = masked(square)
    top, bottom = sp.fraction(sp.together(plain))
    content, factors = sp.factor_list(top * bottom)
    outside /= bottom.xreplace(meaning)
    for name, power in factors:
        factor = name.xreplace(meaning)
        if power % 2 and factor.has(Z) and (start := factor.subs(Z, 0)) != 0:
            content, inside = content * start, inside * factor / start
        else:
            content *= factor ** (power % 2)
        outside *= factor ** (power // 2)
    return outside * square_root(content) * sp.sqrt(sp.cancel(inside).expand())


def binomial_series(p: int, x: Expr) -> Expr:
    """The power series B with ``B = 1 + x*B**p``, for p >= 3."""
    if p > 3:
        above = [sp.Rational(k, p) for k in range(1, p)]
        below = [sp.Rational(k, p - 1) for k in range(2, p + 1) if k != p - 1]
        return sp.hyper(above, below, x * p**p / (p - 1) ** (p - 1))
    pairs = [factor.as_base_exp() for factor in sp.Mul.make_args(x)]
    positive = [(base, power) for base, power in pairs if base.subs(Z, 0).is_positive]
    rest = x / sp.Mul(*(base**power for base, power in positive))
    negative = rest.could_extract_minus_sign()
    sin, asin = (sp.sinh, sp.asinh) if negative else (sp.sin, sp.asin)
    root = sp.sqrt(-3 * rest if negative else 3 * rest)
    root *= sp.Mul(*(base ** (power / 2) for base, power in positive))
    return 2 * sin(asin(3 * root / 2) / 3) / root


def _cubic_roots(cubic: Poly) -> Iterator[Expr]:
    """Viete's root, in the forms that can be a power series."""
    centre = -cubic.nth(2) / (3 * cubic.LC())
    _, _, p, q = cubic.to_field().monic().shift(centre).all_coeffs()
    if p != 0 and (x := factored(-(q**2) / p**3)).subs(Z, 0) == 0:
        yield centre - factored(q / p) * binomial_series(3, x)
    elif factored(p).subs(Z, 0).is_negative:
        radius = sp.sqrt(factored(-p / 3))
        angle = sp.asin(factored(q / 2) / radius**3) / 3
        yield from (centre + 2 * radius * sp.sin(angle + 2 * sp.pi * k / 3) for k in (0, 1, -1))


def roots(poly: Expr, unknown: Symbol, highest: int = 3) -> Iterator[Expr]:
    """Roots of the factors of low degree. The caller picks the one that is right near z = 0."""
    plain, meaning = masked(poly)
    for factor, _ in sp.factor_list(sp.numer(sp.together(plain)))[1]:
        *higher, c = Poly(factor, unknown).all_coeffs()
        found = []
        if len(higher) == 1:
            found = [factored(-c / higher[0])]
        elif len(higher) == 2:
            a, b = higher
            root = normal_root(b * b - 4 * a * c)
            found = [(sign * root - b) / (2 * a) for sign in (1, -1)]
        elif len(higher) == 3 <= highest and len(factor.free_symbols) <= 4:
            found = list(_cubic_roots(Poly(factor, unknown)))
        yield from (root.xreplace(meaning) for root in found)
