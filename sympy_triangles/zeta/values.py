"""Exact values of zeta at even integers and of Dirichlet's beta at odd ones."""

from __future__ import annotations

from collections.abc import Callable
from math import factorial
from typing import Any

import sympy as sp
from sympy import Expr, pi

from .. import catalog
from ..algebra.lifting import rational
from ..paths import calabi
from ..paths.enumeration import sum_over_paths
from ..paths.path_weights import nu, rho
from ..support.arguments import as_index, as_integer, is_symbolic, within_limit
from ..support.public import public
from ..support.text import brief
from .numbers import bernoulli_number, shared
from .polynomial import arregui_polynomial


def _even_row(n: Expr) -> Expr:
    """2n - 2, written so that substituting an odd s leaves no row, and so no wrong value."""
    return n + sp.floor(n) - 2


def _by_genocchi(n: Expr) -> Expr:
    # The theorem starts at b_2. Seidel's recurrence for the Genocchi numbers gives b_1 = b_2.
    return shared(catalog.genocchi)[n - 2 + sp.KroneckerDelta(n, 1), 0] * 4 ** (n - 1) / n


def _by_limit(n: Expr) -> Expr:
    # P_n is a polynomial, so its limit is its value.
    return arregui_polynomial(_even_row(n), 0, evaluate=n.is_Integer)


def _by_paths(n: int) -> Expr:
    if n == 1:  # no path has -1 steps, and equation (3) is all there is
        return calabi.xi_integral(1)
    advice = 'use method="tangent"'
    return sum_over_paths(lambda path: nu(path) / rho(path), n - 2, advice) / 6


_TANGENT_NUMBER: dict[str, Callable[[Expr], Expr]] = {
    "tangent": lambda n: shared(catalog.tangent)[n - 1, 0],
    "genocchi": _by_genocchi,
    "limit": _by_limit,
    "entringer": lambda n: shared(catalog.entringer)[_even_row(n), 2 * n - 2],
    "secant_tangent": lambda n: shared(catalog.secant_tangent)[n - 1, 2 * n - 2],
    "interleaved": lambda n: shared(catalog.entringer_interleaved)[_even_row(n), 0],
}
_VOLUME: dict[str, Callable[[int], Expr]] = {
    "paths": _by_paths,
    "polytope": lambda n: calabi.volume(2 * n),
}
METHODS = (*_TANGENT_NUMBER, *_VOLUME)


def _from_zigzag(zigzag: Expr, s: Expr, divisor: Callable[[Any], Any]) -> Expr:
    """Equation (1), in which ``zigzag`` is derivative s - 1 of sec + tan at 0."""
    if s.is_Integer:
        return rational(zigzag.p, divisor(s.p) * factorial(s.p - 1)) * pi**s
    return zigzag * pi**s / (divisor(s) * sp.factorial(s - 1))


@public
def zeta_exact(s: Any, method: str = "tangent") -> Expr:
    """zeta(s) for even s, by one of the paper's eight routes; for s <= 0, from Bernoulli's numbers.

    The methods are "tangent", "genocchi", "limit", "entringer", "secant_tangent", "interleaved",
    "paths" and "polytope". The first six also take a symbolic ``2*n``.

    >>> from sympy.abc import n
    >>> from sympy_triangles import zeta_exact
    >>> zeta_exact(8), zeta_exact(12, method="polytope")
    (pi**8/9450, 691*pi**12/638512875)
    >>> zeta_exact(2*n).subs(n, 3)
    pi**6/945
    >>> zeta_exact(0), zeta_exact(-1), zeta_exact(-2)
    (-1/2, -1/12, 0)
    """
    if not isinstance(method, str) or method not in METHODS:
        error = ValueError if isinstance(method, str) else TypeError
        raise error(f"there is no method {brief(method)}; choose from {', '.join(METHODS)}")
    if not is_symbolic(s) and (n := -as_integer(s, "s")) >= 0:
        return (-1) ** n * bernoulli_number(n + 1) / (n + 1)
    if not is_symbolic(s) and s == 1:
        raise ValueError("zeta has its pole at s = 1; s must be even, or at most 0")
    if is_symbolic(s) and s.is_nonpositive:
        return (-1) ** s * bernoulli_number(1 - s) / (1 - s)
    s = as_index(s, "s", 2)
    if s.is_odd:
        raise ValueError(
            f"s must be even, not {brief(s)}; no closed form is known for zeta at odd integers, "
            "but beta_exact gives the alternating series"
        )
    if s.is_Integer:
        within_limit(s.p // 2 - 1, "max_rows", f"the row for s = {brief(s)}")
    if method in _TANGENT_NUMBER:
        return _from_zigzag(_TANGENT_NUMBER[method](s / 2), s, lambda s: 2 * (2**s - 1))
    if not s.is_Integer:
        raise ValueError(f'the method "{method}" needs a number; "tangent" takes a symbolic s')
    return _VOLUME[method](s.p // 2) * pi**s / (2**s - 1)


@public
def beta_exact(s: Any) -> Expr:
    """Dirichlet's beta(s) = 1 - 1/3**s + 1/5**s - ... for odd s, from the secant triangle.

    >>> from sympy_triangles import beta_exact
    >>> beta_exact(1), beta_exact(5)
    (pi/4, 5*pi**5/1536)
    """
    s = as_index(s, "s", 1)
    if s.is_even:
        raise ValueError(
            f"s must be odd, not {brief(s)}; no closed form is known for beta at even integers"
        )
    return _from_zigzag(shared(catalog.secant)[(s - 1) / 2, 0], s, lambda s: 2 ** (s + 1))
