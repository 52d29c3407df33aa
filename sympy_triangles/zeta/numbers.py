"""Tangent, secant, Bernoulli, Euler and Entringer numbers, all read off triangles."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any, ClassVar

import sympy as sp
from sympy import Expr, Rational

from .. import catalog
from ..algebra.lifting import rational
from ..entry import to_mpmath
from ..support.arguments import as_expression, as_index, whole_if_float
from ..support.public import public
from ..triangle import GeneratedTriangle


@cache
def shared(make: Callable[..., GeneratedTriangle], *arguments: Expr) -> GeneratedTriangle:
    """One triangle for all callers, so that a run of terms repeats no step."""
    return make(*arguments)


class TriangleFunction(sp.Function):
    """A function of integer indices. It stays unevaluated while one of them is symbolic."""

    minimum: ClassVar[int] = 0
    letter: ClassVar[str]

    def __new__(cls, *indices: Any, **options: Any) -> Any:
        # SymPy's own constructor would parse a string.
        what = f"the index of {cls.__name__}"
        checked = (as_index(whole_if_float(index), what, cls.minimum) for index in indices)
        return super().__new__(cls, *checked, **options)

    @classmethod
    def _imp_(cls, *values: Any) -> Any:
        """What ``lambdify`` calls."""
        return to_mpmath(cls(*(as_expression(value, "an argument") for value in values)))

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
