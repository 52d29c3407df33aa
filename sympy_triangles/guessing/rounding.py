"""Exact algorithms on floats. What the rounding of the input could change is not reported."""

from __future__ import annotations

from collections.abc import Callable
from random import Random

import sympy as sp
from mpmath.libmp import prec_to_dps
from sympy import Expr, Float

from ..support.arguments import as_decimals

Lists = list[list[Expr]]

_FEWEST_DIGITS = 3
"""A result with fewer right digits than this says nothing."""


def _is_rounded(number: Float) -> bool:
    """Whether it uses nearly all its digits. One such as 0.25 is taken to be meant exactly."""
    digits = str(abs(number)).partition("e")[0].replace(".", "").strip("0")
    return len(digits) >= prec_to_dps(number._prec) - 3


def without_noise(compute: Callable[[Lists], Lists], given: Lists, what: str) -> Lists:
    """``compute(given)`` with floats read as decimals, and rounded to what they determine."""
    exact = compute([[as_decimals(value) for value in values] for values in given])
    floats = [f for values in given for value in values for f in value.atoms(Float)]
    if not (rounded := list(filter(_is_rounded, floats))):
        return exact
    digits, chance = min(prec_to_dps(number._prec) for number in rounded), Random(0)
    moved = {
        number: as_decimals(number) * (1 + sp.Rational(chance.randint(-999, 999), 100 * 10**digits))
        for number in rounded
    }
    other = compute([[as_decimals(value.xreplace(moved)) for value in values] for values in given])
    scale = max((abs(v) for values in exact for v in values if v.is_number), default=sp.S.One)

    def determined(value: Expr, twin: Expr) -> Expr:
        if value == twin:
            return value
        if value.is_number and twin.is_number:
            gap = abs(value - twin)
            if gap * 10**_FEWEST_DIGITS < abs(value):
                return value.evalf(min(digits, int(sp.log((abs(value) / gap).evalf(), 10))))
            if (gap + abs(value)) * 10 ** (digits // 2) < min(scale, 1):
                return sp.S.Zero
        raise ValueError(
            f"the rounding of the floats among the {what} leaves part of the result undetermined; "
            f"give exact {what} such as Rational(1, 3), floats with more digits, or fewer {what}"
        )

    return [
        [determined(value, twin) for value, twin in zip(values, twins, strict=False)]
        for values, twins in zip(exact, other, strict=True)
    ]
