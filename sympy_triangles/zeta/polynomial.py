"""The polynomials P_n(x) of Thm 5.3."""

from __future__ import annotations

from typing import Any

import sympy as sp
from sympy import Expr, Symbol
from sympy.core.function import ArgumentIndexError, PoleError

from .. import catalog
from ..explicit.polishing import for_user
from ..support.arguments import as_expression, as_integer, whole_if_float, within_limit
from ..support.probes import index_or_nan
from ..support.public import public
from .numbers import TriangleFunction, shared, tangent_number

_X = Symbol("x")


@public
class arregui_polynomial(TriangleFunction):
    """P_n(x), or one of its derivatives. It stays unevaluated while n is symbolic.

    >>> from sympy import Symbol, limit
    >>> from sympy.abc import x
    >>> from sympy_triangles import arregui_polynomial
    >>> arregui_polynomial(4, x)
    16*x**4 + 88*x**2 + 16
    >>> n = Symbol("n", integer=True, nonnegative=True)
    >>> limit(arregui_polynomial(2*n, x), x, 0), arregui_polynomial(n, 1)
    (tangent_number(n + 1), factorial(n + 1))
    >>> arregui_polynomial(n, x).diff(x).subs(n, 4)
    64*x**3 + 176*x
    """

    def __new__(cls, n: Any, x: Any, derivative: Any = 0, **options: Any) -> Any:
        n, x = index_or_nan(n, "the degree"), as_expression(x, "x")
        if n is sp.nan or (x.is_infinite and not n.is_Integer):
            return sp.nan
        order = as_integer(whole_if_float(derivative), "the order of the derivative", 0)
        return sp.Function.__new__(cls, *((n, x, order) if order else (n, x)), **options)

    @classmethod
    def eval(cls, n: Expr, x: Expr, order: Expr = sp.S.Zero) -> Expr | None:
        if n.is_Integer:
            polynomial = shared(catalog.arregui, _X)[n, 0]
            if order:
                polynomial = polynomial.as_poly(_X).diff((_X, order.p)).as_expr()
            return polynomial if x == _X else polynomial.xreplace({_X: x}).expand()
        # ``limit`` puts a Dummy for its variable, and cannot take (-1)**n.
        if x == 0 and order <= 1 and (n.is_integer or not n.has(sp.Dummy, sp.floor)):
            # P_(n+1) = (1 - x**2)*P_n' + (n + 2)*x*P_n gives the slope.
            n += order
            return (1 + (-1) ** n) / 2 * tangent_number(sp.floor(n / 2) + 1)
        return x**n * sp.factorial(n + 1) if x in (1, -1) and not order else None

    @property
    def _order(self) -> int:
        return int(self.args[2]) if len(self.args) > 2 else 0

    def fdiff(self, argindex: int = 2) -> Expr:
        if argindex != 2:
            raise ArgumentIndexError(self, argindex)
        return self.func(*self.args[:2], self._order + 1)

    @property
    def _indices(self) -> tuple[Expr, ...]:
        return self.args[:1]

    def _eval_as_leading_term(self, x: Symbol, logx: Any, cdir: Any) -> Expr:
        n, argument = self.args[:2]
        start = argument.as_leading_term(x, logx=logx, cdir=cdir).limit(x, 0)
        if not n.has(x) and start.is_finite is not False:
            value = self.func(n, start, self._order)
            if value.is_nonzero or (start in (1, -1) and not self._order):
                return value
            if value.is_zero and (slope := self.func(n, start, self._order + 1)).is_nonzero:
                return slope * (argument - start).as_leading_term(x, logx=logx, cdir=cdir)
        raise PoleError(f"the leading term of P_n depends on n = {n}")

    def _eval_rewrite_as_tractable(self, *args: Any, limitvar: Any = None, **hints: Any) -> Expr:
        # ``limit`` works from the Taylor series, so it must stop where there is none.
        n, x = args[:2]
        if limitvar is None or not self.has(limitvar):
            return self
        if n.has(limitvar):
            # The degree is whole, so the variable runs through whole numbers.
            half = (n.xreplace({sp.floor(limitvar): limitvar}) / 2).expand().as_poly(limitvar)
            if args[1:] != (0,) or half is None or not half.domain.is_ZZ:
                raise PoleError("the growth of P_n is not known here")
            return tangent_number(half.as_expr() + 1).rewrite("tractable", limitvar=limitvar)
        end = x.limit(limitvar, sp.oo)
        # At 1 and -1 the value is a factorial, which ``limit`` would fail to cancel with gamma.
        if end.is_infinite or end in (1, -1):
            raise PoleError("this limit of P_n depends on n")
        return self.func(*args)

    def _eval_rewrite_as_Sum(self, n: Expr, x: Expr, *order: Expr, **hints: Any) -> Expr:
        """The sum of the Eulerian numbers A(n + 1, m) times Chebyshev's T_|n - 2m|(x)."""
        if order:
            return self
        m, j = sp.Dummy("m", integer=True), sp.Dummy("j", integer=True)
        eulerian = (-1) ** (m - j) * sp.binomial(n + 2, m - j) * (j + 1) ** (n + 1)
        return for_user(
            sp.Sum(eulerian * sp.chebyshevt(abs(n - 2 * m), x), (j, 0, n), (m, 0, n)), n, x
        )

    def _name(self, printer: Any) -> str:
        n, x = map(printer._print, self.args[:2])
        primes = f"^{{({self._order})}}" if self._order else ""
        return rf"P_{{{n}}}{primes}{{\left({x} \right)}}"


@public
def tangent_by_floor(n: int) -> Expr:
    """Derivative n + 1 of tan at 0, as the floor of P_n(1/(n + 1)!): the remark after Thm 5.3.

    >>> from sympy_triangles import tangent_by_floor
    >>> [tangent_by_floor(n) for n in range(2, 7)]
    [2, 0, 16, 0, 272]
    """
    if within_limit(as_integer(n, "n", 0), "max_rows", "n") == 1:
        raise ValueError("the remark fails at n = 1: P_1(1/2) is 1, and tan''(0) is 0")
    return sp.floor(arregui_polynomial(n, 1 / sp.factorial(n + 1)))
