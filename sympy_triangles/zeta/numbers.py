"""Tangent, secant, Bernoulli, Euler and Entringer numbers, all read off triangles."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any, ClassVar

import sympy as sp
from sympy import Expr, Rational
from sympy.core.function import PoleError

from .. import catalog
from ..algebra.lifting import rational
from ..support.lambdified import Lambdifiable, name_for, numerical
from ..support.probes import index_or_nan
from ..support.public import public
from ..triangle import GeneratedTriangle
from .growth import zigzag_size


@cache
def shared(make: Callable[..., GeneratedTriangle], *arguments: Expr) -> GeneratedTriangle:
    """One triangle for all callers, so that a run of terms repeats no step."""
    return make(*arguments)


class TriangleFunction(Lambdifiable, sp.Function):
    """A function of integer indices. It stays unevaluated while one of them is symbolic."""

    minimum: ClassVar[int] = 0
    letter: ClassVar[str]

    def __new__(cls, *indices: Any, **options: Any) -> Any:
        # SymPy's own constructor would parse a string.
        checked = [index_or_nan(i, f"the index of {cls.__name__}", cls.minimum) for i in indices]
        return sp.nan if sp.nan in checked else sp.Function.__new__(cls, *checked, **options)

    def _code(self, printer: Any) -> str:
        name = name_for(numerical(self.func, printer), printer)
        return f"{name}({', '.join(map(printer._print, self.args))})"

    def _eval_as_leading_term(self, x: Any, logx: Any, cdir: Any) -> Expr:
        raise PoleError(f"{self} has no series in its index")

    def _eval_nseries(self, x: Any, n: Any, logx: Any, cdir: Any = 0) -> Expr:
        if any(index.has(x) for index in self._indices):
            raise PoleError(f"{self} has no series in its index")
        return super()._eval_nseries(x, n, logx, cdir)

    def _eval_is_meromorphic(self, x: Any, a: Any) -> None:
        return None

    @property
    def _indices(self) -> tuple[Expr, ...]:
        return self.args

    def _eval_rewrite_as_tractable(self, *args: Any, limitvar: Any = None, **hints: Any) -> Expr:
        # ``limit`` gets the exact size, or must leave the question open.
        if limitvar is None or not self.has(limitvar):
            return self
        return self._size(*args, limitvar=limitvar)

    def _size(self, *args: Expr, limitvar: Expr) -> Expr:
        raise PoleError(f"the growth of {self} is not known here")

    def _eval_evalf(self, prec: int) -> Expr | None:
        return None if self.free_symbols else self.doit()._evalf(prec)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        name = self._name(printer)
        return name if exp is None else rf"\left({name}\right)^{{{exp}}}"

    def _name(self, printer: Any) -> str:
        return f"{self.letter}_{{{', '.join(map(printer._print, self.args))}}}"


@public
class tangent_number(TriangleFunction):
    """Derivative 2n - 1 of tan at 0, for n >= 1.

    >>> from sympy_triangles import tangent_number
    >>> [tangent_number(n) for n in range(1, 6)]
    [1, 2, 16, 272, 7936]
    """

    minimum, letter = 1, r"\operatorname{Tan}"
    is_integer = is_positive = True

    @classmethod
    def eval(cls, n: Expr) -> Expr | None:
        return shared(catalog.tangent)[n - 1, 0] if n.is_Integer else None

    def _eval_rewrite_as_bernoulli(self, n: Expr, **hints: Any) -> Expr:
        return (-1) ** (n - 1) * 4**n * (4**n - 1) * sp.bernoulli(2 * n) / (2 * n)

    def _eval_rewrite_as_zeta(self, n: Expr, **hints: Any) -> Expr:
        return 2 * (4**n - 1) * sp.factorial(2 * n - 1) * sp.zeta(2 * n) / sp.pi ** (2 * n)

    def _eval_rewrite_as_euler(self, n: Expr, **hints: Any) -> Expr:
        return (-1) ** n * 2 ** (2 * n - 1) * sp.euler(2 * n - 1, 0)

    def _eval_rewrite_as_andre(self, n: Expr, **hints: Any) -> Expr:
        return sp.andre(2 * n - 1)

    def _eval_rewrite_as_Sum(self, n: Expr, **hints: Any) -> Expr:
        return shared(catalog.tangent)[n - 1, 0].rewrite(sp.Sum)

    def _size(self, *args: Expr, limitvar: Expr) -> Expr:
        return zigzag_size(2 * args[0] - 1, 1, limitvar)


@public
class secant_number(TriangleFunction):
    """Derivative 2n of sec at 0.

    >>> from sympy_triangles import secant_number
    >>> [secant_number(n) for n in range(5)]
    [1, 1, 5, 61, 1385]
    """

    letter = r"\operatorname{Sec}"
    is_integer = is_positive = True

    @classmethod
    def eval(cls, n: Expr) -> Expr | None:
        return shared(catalog.secant)[n, 0] if n.is_Integer else None

    def _eval_rewrite_as_euler(self, n: Expr, **hints: Any) -> Expr:
        return (-1) ** n * sp.euler(2 * n)

    def _eval_rewrite_as_andre(self, n: Expr, **hints: Any) -> Expr:
        return sp.andre(2 * n)

    def _eval_rewrite_as_Sum(self, n: Expr, **hints: Any) -> Expr:
        return shared(catalog.secant)[n, 0].rewrite(sp.Sum)

    def _eval_rewrite_as_bernoulli(self, n: Expr, **hints: Any) -> Expr:
        return (-4) ** n * -(4 ** (n + 1)) * sp.bernoulli(2 * n + 1, Rational(1, 4)) / (2 * n + 1)

    def _size(self, *args: Expr, limitvar: Expr) -> Expr:
        return zigzag_size(2 * args[0], -1, limitvar)


@public
class zigzag_number(TriangleFunction):
    """Derivative n of sec + tan at 0, which counts the alternating permutations of n.

    >>> from sympy_triangles import zigzag_number
    >>> [zigzag_number(n) for n in range(8)]
    [1, 1, 1, 2, 5, 16, 61, 272]
    """

    letter = r"\beta"
    is_integer = is_positive = True

    @classmethod
    def eval(cls, n: Expr) -> Expr | None:
        if not n.is_Integer:
            return None
        return tangent_number((n + 1) / 2) if n.is_odd else secant_number(n / 2)

    def _eval_rewrite_as_andre(self, n: Expr, **hints: Any) -> Expr:
        return sp.andre(n)

    def _eval_rewrite_as_euler(self, n: Expr, **hints: Any) -> Expr:
        return 2**n * abs(sp.euler(n, sp.S.Half) + sp.euler(n, 1) - sp.KroneckerDelta(n, 0))

    def _size(self, *args: Expr, limitvar: Expr) -> Expr:
        return zigzag_size(
            args[0], 1 if args[0].is_odd else -1 if args[0].is_even else None, limitvar
        )


@public
class bernoulli_number(TriangleFunction):
    """B_n, with B_1 = -1/2 as in the paper; SymPy's own has +1/2.

    >>> from sympy_triangles import bernoulli_number
    >>> [bernoulli_number(n) for n in range(7)]
    [1, -1/2, 1/6, 0, -1/30, 0, 1/42]
    """

    letter = "B"
    is_rational = True

    @classmethod
    def eval(cls, n: Expr) -> Expr | None:
        if not n.is_Integer:
            return None
        if n < 2:
            return Rational(-1, 2) ** n
        if n.is_odd:
            return sp.S.Zero
        top = (-1) ** (n.p // 2 + 1) * n.p * int(tangent_number(n / 2))
        return rational(top, 4**n.p - 2**n.p)

    def _eval_rewrite_as_bernoulli(self, n: Expr, **hints: Any) -> Expr:
        return (-1) ** n * sp.bernoulli(n)

    def _eval_rewrite_as_zeta(self, n: Expr, **hints: Any) -> Expr:
        return sp.Piecewise((1, sp.Eq(n, 0)), (-((-1) ** n) * n * sp.zeta(1 - n), True))


@public
class euler_number(TriangleFunction):
    """E_n, the secant numbers with signs and with zeros between them.

    >>> from sympy_triangles import euler_number
    >>> [euler_number(n) for n in range(7)]
    [1, 0, -1, 0, 5, 0, -61]
    """

    letter = "E"
    is_integer = True

    @classmethod
    def eval(cls, n: Expr) -> Expr | None:
        if not n.is_Integer:
            return None
        return sp.S.Zero if n.is_odd else (-1) ** (n / 2) * secant_number(n / 2)

    def _eval_rewrite_as_euler(self, n: Expr, **hints: Any) -> Expr:
        return sp.euler(n)

    def _eval_rewrite_as_andre(self, n: Expr, **hints: Any) -> Expr:
        return sp.cos(sp.pi * n / 2) * sp.andre(n)


@public
class entringer_number(TriangleFunction):
    """E(n, k), the number of alternating permutations of n + 1 that start with k + 1 and a fall.

    >>> from sympy_triangles import entringer_number
    >>> [entringer_number(4, k) for k in range(5)]
    [0, 2, 4, 5, 5]
    """

    letter = "E"
    is_integer = is_nonnegative = True

    @classmethod
    def eval(cls, n: Expr, k: Expr) -> Expr | None:
        if not (n.is_Integer and k.is_Integer):
            return None
        return shared(catalog.entringer)[n - 1, k - 1] if n and k else sp.KroneckerDelta(n, k)
