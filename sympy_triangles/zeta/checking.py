"""Compares closed forms for zeta and beta with mpmath.

Both series start with 1 and the rest is tiny for large s, so it is the rest that is compared. All
arithmetic is in a private mpmath context.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial
from typing import Any

import mpmath
import sympy as sp
from sympy import Expr, Float

from ..support.arguments import as_expression, as_integer, within_limit
from ..support.printing import short_latex
from ..support.public import public
from ..support.text import brief
from .values import beta_exact, zeta_exact

_GUARD_DIGITS = 25
"""Rounding in a sum of many terms costs far fewer digits than this."""
_MOST_SUMMANDS = 1000
"""So many terms of the series itself are quicker than mpmath's functions."""
_MOST_HURWITZ_DIGITS = 2000
"""Past this, mpmath's Hurwitz zeta takes seconds, and soon minutes."""


@dataclass(frozen=True, repr=False)
class Check:
    """The outcome of ``check_zeta`` or ``check_beta``. It is true only if ``ok``.

    ``digits`` counts the significant digits of the value less 1 that agree, up to ``requested``.
    """

    function: str
    s: int
    exact: Expr
    reference: Float
    digits: int
    requested: int

    @property
    def ok(self) -> bool:
        return self.digits >= self.requested

    def __reduce__(self) -> tuple[Any, ...]:
        check = check_zeta if self.function == "zeta" else check_beta
        return partial(check, value=self.exact), (self.s, self.requested), dict(vars(self))

    def __bool__(self) -> bool:
        return self.ok

    @property
    def _verdict(self) -> str:
        return f"{'ok' if self.ok else 'FAILED'}: {self.digits} of {self.requested} digits of"

    def __repr__(self) -> str:
        name, rest = f"{self.function}({self.s})", (self.reference - 1).evalf(20)
        return (
            f"{name} {'=' if self.ok else '!='} {brief(self.exact, 100)}\n"
            f"mpmath: {name} - 1 = {rest}\n{self._verdict} {name} - 1 agree"
        )

    def _repr_latex_(self) -> str:
        name, rest = rf"\{self.function}({self.s})", sp.latex((self.reference - 1).evalf(20))
        relation = "=" if self.ok else r"\ne"
        return (
            rf"$\displaystyle \begin{{array}}{{l}} \displaystyle {name} {relation} "
            rf"{short_latex(self.exact)} \\ \text{{mpmath: }} {name} - 1 = {rest} \\ "
            rf"\text{{{self._verdict} }} {name} - 1 \text{{ agree}} \end{{array}}$"
        )


def _alternating_sum(stride: int, s: int, context: Any) -> Any:
    """The sum of ``(-1)**k/(stride*k + 1)**s``, accelerated by Chebyshev polynomials."""
    count = math.ceil(context.dps / math.log10(3 + math.sqrt(8))) + 1
    whole = (3 + context.sqrt(8)) ** count
    whole = (whole + 1 / whole) / 2
    part, weight, total = -context.one, -whole, context.zero
    for k in range(count):
        weight = part - weight
        total += weight / (stride * k + 1) ** s
        part = part * (2 * (k + count) * (k - count)) / ((2 * k + 1) * (k + 1))
    return total / whole


def _rest(function: str, s: int, digits: int, context: Any) -> Any:
    """The series less its first term. None of the routes knows a closed form."""
    is_zeta = function == "zeta"
    signs, second = ([1, 1, 1, 1], 2) if is_zeta else ([0, 1, 0, -1], 3)
    if s > 1 and digits / (s - 1) < math.log10(_MOST_SUMMANDS / second):
        last = math.ceil(second * 10 ** (digits / (s - 1))) + 2
        with context.workdps(digits):
            return context.fsum(signs[k % 4] * context.mpf(k) ** -s for k in range(2, last))
    if context.dps <= _MOST_HURWITZ_DIGITS:
        return context.zeta(s, 2) if is_zeta else context.dirichlet(s, signs) - 1
    total = _alternating_sum(second - 1, s, context)
    return (total / (1 - context.ldexp(1, 1 - s)) if is_zeta else total) - 1


def _check(function: str, s: int, digits: int, exact: Expr) -> Check:
    context = mpmath.MPContext()
    context.dps = digits + _GUARD_DIGITS + math.ceil(s * math.log10(3))
    parts = exact.evalf(context.dps, maxn=3 * context.dps).as_real_imag()
    if not all(part.is_Float or part.is_Rational for part in parts):
        raise ValueError(f"the value must be a finite number, not {brief(exact)}")
    claimed = context.mpc(*(Float(part, context.dps) for part in parts))
    rest = _rest(function, s, digits + _GUARD_DIGITS, context)
    error = abs((claimed - 1) / rest - 1)
    with context.workdps(20):
        agreeing = int(max(0, min(digits, -context.log10(+error))))
    lost = int(-context.mag(rest) * math.log10(2))
    reference = Float((1 + rest)._mpf_, max(digits, 20) + lost + 5)
    return Check(function, s, exact, reference, agreeing, digits)


def _arguments(s: Any, digits: Any, value: Any, minimum: int) -> tuple[int, int, Expr | None]:
    s = as_integer(s, "s", minimum)
    within_limit(s // 2 - 1, "max_rows", f"the row for s = {brief(s)}")
    digits = within_limit(as_integer(digits, "digits", 1), "max_digits", "digits")
    return s, digits, None if value is None else as_expression(value, "the value")


@public
def check_zeta(s: int, digits: int = 100, method: str = "tangent", value: Any = None) -> Check:
    """Compare ``zeta_exact(s, method)``, or a claimed ``value``, with mpmath.

    >>> from sympy import Rational, pi
    >>> from sympy_triangles import check_zeta
    >>> check_zeta(8)
    zeta(8) = pi**8/9450
    mpmath: zeta(8) - 1 = 0.0040773561979443393787
    ok: 100 of 100 digits of zeta(8) - 1 agree
    >>> claim = check_zeta(400, value=1 + Rational(1, 2**400))
    >>> claim.ok, claim.digits
    (False, 70)
    """
    s, digits, value = _arguments(s, digits, value, 2)
    if s % 2:
        raise ValueError(f"s must be even, not {s}; for odd s see check_beta")
    return _check("zeta", s, digits, zeta_exact(s, method) if value is None else value)


@public
def check_beta(s: int, digits: int = 100, value: Any = None) -> Check:
    """Compare ``beta_exact(s)``, or a claimed ``value``, with mpmath.

    >>> from sympy_triangles import check_beta
    >>> check_beta(3).ok
    True
    """
    s, digits, value = _arguments(s, digits, value, 1)
    if s % 2 == 0:
        raise ValueError(f"s must be odd, not {s}; for even s see check_zeta")
    return _check("beta", s, digits, beta_exact(s) if value is None else value)
