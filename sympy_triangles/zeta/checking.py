"""Compares closed forms for zeta, beta and other Dirichlet series with mpmath.

After the first term, the rest of a series is tiny for large s, so it is the rest that is
compared. All
arithmetic is in a private mpmath context.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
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
from .periodic import as_period, dirichlet_exact
from .values import beta_exact, zeta_exact

_GUARD_DIGITS = 25
"""Rounding in a sum of many terms costs far fewer digits than this."""
_MOST_SUMMANDS = 1000
"""So many terms of the series itself are quicker than mpmath's functions."""
_MOST_HURWITZ_DIGITS = 2000
"""Past this, mpmath's Hurwitz zeta takes seconds, and soon minutes."""


@dataclass(frozen=True, repr=False)
class Check:
    """The outcome of ``check_zeta``, ``check_beta`` or ``check_dirichlet``; true only if ``ok``.

    ``digits`` counts the significant digits of the value less its first term that agree, up to
    ``requested``.
    """

    function: str
    s: int
    exact: Expr
    reference: Float
    digits: int
    requested: int
    chi: tuple[Expr, ...] = ()

    @property
    def ok(self) -> bool:
        return self.digits >= self.requested

    def __reduce__(self) -> tuple[Any, ...]:
        check: Any = {"zeta": check_zeta, "beta": check_beta, "L": check_dirichlet}[self.function]
        arguments = (self.s, list(self.chi)) if self.chi else (self.s,)
        return partial(check, digits=self.requested, value=self.exact), arguments, dict(vars(self))

    def __bool__(self) -> bool:
        return self.ok

    @property
    def _verdict(self) -> str:
        return f"{'ok' if self.ok else 'FAILED'}: {self.digits} of {self.requested} digits of"

    @property
    def _first_term(self) -> Expr:
        return _first_term(self.s, self.chi)[1] if self.chi else sp.S.One

    def _less(self, show: Any) -> str:
        first = self._first_term
        sign, size = ("+", -first) if first.could_extract_minus_sign() else ("-", first)
        return f"{sign} ({show(size)})" if size.is_Add else f"{sign} {show(size)}"

    def __repr__(self) -> str:
        name, rest = f"{self.function}({self.s})", (self.reference - self._first_term).evalf(20)
        less = f"{name} {self._less(brief)}"
        return (
            f"{name} {'=' if self.ok else '!='} {brief(self.exact, 100)}\n"
            f"mpmath: {less} = {rest}\n{self._verdict} {less} agree"
        )

    def _repr_latex_(self) -> str:
        name = f"L({self.s})" if self.chi else rf"\{self.function}({self.s})"
        rest, less = (
            sp.latex((self.reference - self._first_term).evalf(20)),
            f"{name} {self._less(short_latex)}",
        )
        relation = "=" if self.ok else r"\ne"
        return (
            rf"$\displaystyle \begin{{array}}{{l}} \displaystyle {name} {relation} "
            rf"{short_latex(self.exact)} \\ \text{{mpmath: }} {less} = {rest} \\ "
            rf"\text{{{self._verdict} }} {less} \text{{ agree}} \end{{array}}$"
        )


def _first_term(s: int, chi: Sequence[Expr]) -> tuple[int, Expr]:
    """The first m whose term is not zero, and that term."""
    m = next((m for m in range(1, len(chi) + 1) if chi[m % len(chi)] != 0), 1)
    return m, chi[m % len(chi)] / sp.S(m) ** s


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


def _as_number(value: Expr, context: Any) -> Any:
    parts = value.evalf(context.dps, maxn=3 * context.dps).as_real_imag()
    if not all(part.is_Float or part.is_Rational for part in parts):
        raise ValueError(f"the value must be a finite number, not {brief(value)}")
    return context.mpc(*(Float(part, context.dps) for part in parts))


def _agreeing(claimed: Any, rest: Any, digits: int, context: Any) -> int:
    error = abs(claimed / rest - 1) if rest else abs(claimed)
    with context.workdps(20):
        return int(max(0, min(digits, -context.log10(+error))))


def _check(function: str, s: int, digits: int, exact: Expr) -> Check:
    context = mpmath.MPContext()
    context.dps = digits + _GUARD_DIGITS + math.ceil(s * math.log10(3))
    claimed = _as_number(exact, context)
    rest = _rest(function, s, digits + _GUARD_DIGITS, context)
    lost = int(-context.mag(rest) * math.log10(2))
    reference = Float((1 + rest)._mpf_, max(digits, 20) + lost + 5)
    return Check(
        function, s, exact, reference, _agreeing(claimed - 1, rest, digits, context), digits
    )


def _dirichlet_rest(s: int, chi: Sequence[Expr], first: int, digits: int, context: Any) -> Any:
    """The series after term ``first``: one period of terms, and Hurwitz's zeta for the others."""
    q, total = len(chi), context.zero
    with context.workdps(digits):
        for m in range(first + 1, first + q + 1):
            if (value := chi[m % q]) == 0:
                continue
            start, weight = context.mpf(m) / q, _as_number(value, context)
            if s == 1:  # the poles cancel, since the values add up to 0
                total -= weight * context.digamma(start) / q
                continue
            # mpmath's Hurwitz zeta is accurate only relative to 1, so large s goes term by term.
            if digits / (s - 1) < math.log10(_MOST_SUMMANDS / (first + q) * q):
                last = math.ceil((first + q) * 10 ** (digits / (s - 1))) + q
                total += weight * context.fsum(context.mpf(n) ** -s for n in range(m, last, q))
                continue
            with context.extradps(math.ceil(s * math.log10(2))):
                total += weight * context.zeta(s, start) / context.mpf(q) ** s
    return total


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


@public
def check_dirichlet(s: int, chi: Any, digits: int = 100, value: Any = None) -> Check:
    """Compare ``dirichlet_exact(s, chi)``, or a claimed ``value``, with mpmath.

    >>> from sympy import Rational
    >>> from sympy_triangles import check_dirichlet
    >>> check_dirichlet(51, [0, 1, -1]).ok, check_dirichlet(401, [0, 1, -1], value=1).ok
    (True, False)
    """
    s, values = as_period(s, chi)
    s, digits, value = _arguments(s, digits, value, 1)
    exact = dirichlet_exact(s, values) if value is None else value
    (m, first), context = _first_term(s, values), mpmath.MPContext()
    # The second term comes within one period, so the rest is no smaller than this.
    lost = math.ceil(s * math.log10(m + len(values)))
    context.dps = digits + _GUARD_DIGITS + lost
    rest = _dirichlet_rest(s, values, m, digits + 2 * _GUARD_DIGITS, context)
    lead = _as_number(first, context)
    agreeing = _agreeing(_as_number(exact, context) - lead, rest, digits, context)
    real, imaginary = (
        Float(part._mpf_, context.dps) for part in ((lead + rest).real, (lead + rest).imag)
    )
    return Check(
        "L",
        s,
        exact,
        real + sp.I * imaginary if imaginary else real,
        agreeing,
        digits,
        tuple(values),
    )
