"""The Meixner class: the exponential Riordan arrays with ``h' = 1 + beta*h + delta*h**2``."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from ..algebra.identities import normal_form
from ..algebra.tidy import circular, factored, is_square, shortest, size, square_root, tidy
from ..algebra.variables import Z
from ..structure.continued_fractions import Meixner


def _drift(rate: Expr) -> Expr:
    return sp.exp(sp.factor(rate) * Z)


def _inverse_power(base: Expr, start: Expr, power: Expr) -> Expr:
    """``(base/start)**-power``, where ``base`` is ``start`` at 0."""
    if not power.is_Integer:
        return shortest([(base / start) ** -power, (start / base) ** power])
    content, base = base.as_content_primitive()
    return (start / content) ** power * base**-power


def _by_exponentials(m: Meixner, power: Expr, gap: Expr) -> tuple[Expr, Expr]:
    p, q, grown = sp.factor((m.beta + gap) / 2), sp.factor((m.beta - gap) / 2), sp.exp(gap * Z)
    d = _drift(m.alpha - power * q) * _inverse_power(p - q * grown, gap, power)
    return d, factored((grown - 1) / (p - q * grown))


def _by_angles(m: Meixner, power: Expr, square: Expr) -> tuple[Expr, Expr]:
    w, cos, sin = circular(square)
    slant, drift = sp.factor(m.beta / 2), _drift(m.alpha - power * m.beta / 2)
    if slant == 0:
        return drift * cos(w * Z) ** -power, (sp.tan if cos is sp.cos else sp.tanh)(w * Z) / w
    base = w * cos(w * Z) - slant * sin(w * Z)
    ratio = sp.cancel(slant / w)
    powers = [_inverse_power(base, w, power), (cos(w * Z) - ratio * sin(w * Z)) ** -power]
    if cos is sp.cos and ratio in (1, -1):
        powers.append((1 - ratio * sin(2 * w * Z)) ** (-power / 2))
    elif power.is_Integer and not ratio.is_Rational:
        del powers[1:]  # no root in a denominator within a denominator
    return drift * shortest(powers), sin(w * Z) / base


def riordan_pair(m: Meixner) -> tuple[Expr, Expr]:
    """The series d and h, where ``d'/d = alpha + first*h``."""
    if m.delta == 0 and m.beta == 0:  # Hermite
        return sp.exp(m.alpha * Z + m.first * Z**2 / 2), Z
    if m.delta == 0:  # Charlier
        grown = sp.exp(m.beta * Z) - 1
        rate, mean = sp.factor(m.alpha - m.first / m.beta), sp.factor(m.first / m.beta**2)
        return sp.exp(rate * Z + mean * grown), grown / m.beta
    power, square = normal_form(m.first / m.delta), normal_form(m.delta - m.beta**2 / 4)
    if square == 0:  # Laguerre
        base = 1 - sp.factor(m.beta / 2) * Z
        return _drift(m.alpha - power * m.beta / 2) * base**-power, Z / base
    pairs = [_by_angles(m, power, square)]
    if is_square(-square):
        gap = 2 * square_root(-square)
        gap = -gap if gap.could_extract_minus_sign() else gap
        pairs[: int(m.beta != 0)] = [_by_exponentials(m, power, sign * gap) for sign in (1, -1)]
    d, h = min(pairs, key=lambda pair: (size(pair[0]), size(pair[1])))
    return (tidy(d) if d.has(sp.exp) else d), h
