"""The part of the facade that asks for closed forms."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import sympy as sp
from sympy import Expr, Symbol
from sympy.core.function import UndefinedFunction

from .arguments import as_integer, as_symbol, is_symbolic, within_limit
from .generating.answers import Answers
from .generating.forms import ORDINARY, Kind
from .generating.relations import Relation
from .generating.result import GeneratingFunction
from .generating.variables import Y, Z
from .matrix.weights import K
from .protocol import RuleExpr
from .text import brief


class Formulas(RuleExpr):
    """The generating functions of a triangle, and what follows from them."""

    @cached_property
    def _answers(self) -> Answers:
        return Answers(self._table)

    def _first_column(self, count: int) -> list[Expr]:
        return self._table.column(0, self._row_count(count))

    def _proved_equation(self) -> Relation | None:
        form = self._answers.derivation.proved_equation()
        return form.equation if form else None

    def _variable(self, symbol: Any, what: str) -> Symbol:
        if as_symbol(symbol, what) in self.free_symbols:
            raise ValueError(f"the matrix holds {symbol}; choose another symbol for {what}")
        return symbol

    def _closed_form(self, z: Any, column: Any, kind: Kind, guess: bool) -> Expr:
        names = {Z: self._variable(z, "z")}
        if is_symbolic(column):
            names[Y] = self._variable(column, "y")
            if column == z or column.is_integer:
                raise ValueError(
                    f"{column} cannot mark the columns; pass a symbol other than z and not an "
                    "integer one for the whole triangle, or a number for one column"
                )
            column = None
        else:
            column = as_integer(column, "the column", 0, IndexError)
            within_limit(column, "max_column", "the column")
        return self._answers.closed_form(column, kind, guess).xreplace(names)

    def ogf(self, z: Symbol, column: Any = 0, *, guess: bool = False) -> Expr:
        """The sum of ``T[n, column]*z**n``; for a symbol y, the sum of all ``T[n, m]*z**n*y**m``.

        The result is proved, unless ``guess`` is set. Otherwise it raises ``NoClosedFormError``.

        >>> from sympy.abc import y, z
        >>> from sympy_triangles import catalog
        >>> catalog.motzkin().ogf(z)
        (-z - sqrt(-3*z**2 - 2*z + 1) + 1)/(2*z**2)
        >>> catalog.pascal().ogf(z, 2), catalog.pascal().ogf(z, y)
        (z**2/(1 - z)**3, 1/(-y*z - z + 1))
        """
        return self._closed_form(z, column, ORDINARY, guess)

    def egf(
        self, z: Symbol, column: Any = 0, stride: int = 1, offset: int = 0, *, guess: bool = False
    ) -> Expr:
        """As ``ogf``, with ``z**e/e!`` for row n, where ``e = stride*n + offset``.

        >>> from sympy.abc import y, z
        >>> from sympy_triangles import catalog
        >>> catalog.stirling_second().egf(z, y)
        exp(y*(exp(z) - 1))
        >>> catalog.tangent().egf(z, stride=2, offset=1)
        tan(z)
        """
        stride = within_limit(as_integer(stride, "the stride", 1), "max_column", "the stride")
        offset = within_limit(as_integer(offset, "the offset", 0), "max_column", "the offset")
        return self._closed_form(z, column, Kind(True, stride, offset), guess)

    def generating_function(self, z: Symbol, guess: bool = False) -> GeneratingFunction:
        """The first column's generating function, of whichever kind has a closed form.

        >>> from sympy.abc import z
        >>> from sympy_triangles import catalog
        >>> catalog.tangent().generating_function(z)
        F(z) = sum of a(n)*z**(2*n)/(2*n)! = cos(z)**(-2)
        proved: S-fraction of the Meixner class
        """
        z = self._variable(z, "z")
        form, fitted = self._answers.first_column(guess)
        if fitted:
            return GeneratingFunction(form, z, False, fitted)
        return GeneratingFunction(form, z, True, self._first_column, self._proved_equation)

    def continued_fraction(self, z: Symbol, depth: int) -> Expr:
        """The first column's fraction, with ``depth`` weights b_k (J) or a_k (S).

        A matrix with Dyck's shape gives its S-fraction, and every other its J-fraction.

        >>> from sympy.abc import z
        >>> from sympy_triangles import catalog
        >>> catalog.tangent().continued_fraction(z, 3)
        1/(-2*z/(-6*z/(1 - 12*z) + 1) + 1)
        """
        depth = within_limit(as_integer(depth, "the depth", 1), "max_depth", "the depth")
        self._row_count(2 * depth)
        return self._answers.continued_fraction(self._variable(z, "z"), depth)

    def recurrence(self, a: Any, n: Symbol, *, guess: bool = False) -> Expr:
        """An expression in ``a(n), a(n + 1), ...`` that is zero on the first column, for n >= 0.

        >>> from sympy import Function
        >>> from sympy.abc import n
        >>> from sympy_triangles import catalog
        >>> catalog.catalan().recurrence(Function("a"), n)
        (-4*n - 2)*a(n) + (n + 2)*a(n + 1)
        """
        if not isinstance(a, UndefinedFunction):
            raise TypeError(f'a must be an undefined function, sympy.Function("a"), not {brief(a)}')
        n = self._variable(n, "n")
        multipliers = self._answers.recurrence(guess)
        return sp.Add(*(c.xreplace({K: n}) * a(n + k) for k, c in enumerate(multipliers)))

    def hankel_determinant(self, n: int) -> Expr:
        """The determinant of ``T[r + s, 0]`` for r, s = 0..n.

        >>> from sympy_triangles import catalog
        >>> [catalog.laguerre().hankel_determinant(n) for n in range(5)]
        [1, 1, 4, 144, 82944]
        """
        n = within_limit(as_integer(n, "the order", 0), "max_dimension", "the order")
        self._row_number(2 * n)
        return self._answers.hankel_determinant(n)
