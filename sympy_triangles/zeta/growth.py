"""The size of the zigzag numbers, in a form from which ``limit`` draws only true conclusions."""

from __future__ import annotations

from typing import Any

import sympy as sp
from sympy import Expr
from sympy.core.function import PoleError


class _TendsToOne(sp.Function):
    """A function that tends to 1 as its first argument grows. No more of it is ever used."""

    is_positive = True

    def _eval_as_leading_term(self, x: Any, logx: Any, cdir: Any) -> Expr:
        return sp.S.One

    def _eval_nseries(self, x: Any, n: Any, logx: Any, cdir: Any = 0) -> Expr:
        raise PoleError("the limit needs later terms of Euler's series")

    def _eval_is_meromorphic(self, x: Any, a: Any) -> None:
        return None


def zigzag_size(m: Expr, sign: int | None, variable: Expr) -> Expr:
    """Derivative m of sec + tan, by equation (1); ``sign`` is that of its second term."""
    slope = m.diff(variable)
    if sign is None or slope.has(variable) or not slope.is_positive:
        raise PoleError("the index must grow linearly, and keep its parity")
    series = 1 + sign * _TendsToOne(m, sign) * 3 ** -(m + 1)
    return 2 ** (m + 2) * sp.pi ** -(m + 1) * sp.exp(sp.loggamma(m + 1)) * series
