"""``GeneratedTriangle``, the facade. It checks arguments, and hands the work to the layers."""

from __future__ import annotations

from typing import Any

import sympy as sp
from sympy import Dummy, Expr, Matrix

from .arguments import as_expression, as_integer, as_symbol, is_symbolic
from .entry import TriangleEntry
from .formulas import Formulas
from .matrix import reading
from .matrix.riordan import RiordanRule
from .matrix.rules import Rule
from .printing import b_file
from .progress import tracked
from .text import brief


class GeneratedTriangle(Formulas):
    """The triangle whose row 0 is (1), and whose row n is row n - 1 times A^(n).

    A^(n) is the first n rows and n + 1 columns of the matrix. ``entry`` is an expression in the
    two ``indices`` (and in ``step``, if A^(n) depends on n), a ``Lambda`` or a Python function of
    ``(i, j)`` or ``(n, i, j)``, or a finite block. The indices count from ``start``, and each row
    is ``growth`` entries longer than the one above. The triangle counts from 0.

    >>> from sympy import Piecewise
    >>> from sympy.abc import i, j, n, x
    >>> from sympy_triangles import GeneratedTriangle
    >>> T = GeneratedTriangle(Piecewise((j*(j + 1), i >= j - 1), (0, True)), (i, j))
    >>> T.rows(4)
    [[1], [2, 6], [16, 48, 72], [272, 816, 1440, 1440]]
    >>> T[4, 0], T[n, 0].subs(n, 4)
    (7936, 7936)
    >>> GeneratedTriangle([[x, 1/x, 0], [x, 0, x]]).row(2)
    [x**2 + 1, 1, 1]
    """

    def __new__(
        cls, entry: Any, indices: Any = None, *, step: Any = None, start: int = 1, growth: int = 1
    ) -> GeneratedTriangle:
        if isinstance(entry, Rule):
            return cls._from_args(entry, indices)
        return cls._from_rule(reading.read_rule(entry, indices, step, start, growth))

    @classmethod
    def from_motzkin_weights(cls, b: Any, c: Any, k: Any, step: Any = None) -> GeneratedTriangle:
        """The triangle of Thm 2.3, with weights ``b`` for k >= 0 and ``c`` for k >= 1.

        >>> from sympy.abc import k
        >>> from sympy_triangles import GeneratedTriangle
        >>> GeneratedTriangle.from_motzkin_weights(2*(k + 1), (k + 1)/2, k).first_column(5)
        [1, 2, 6, 24, 120]
        """
        return cls._from_rule(reading.motzkin_rule(b, c, k, step))

    @classmethod
    def from_dyck_weights(cls, a: Any, k: Any, step: Any = None) -> GeneratedTriangle:
        """The triangle of Thm 3.1, with weights ``a`` for k >= 0.

        >>> from sympy.abc import k
        >>> from sympy_triangles import GeneratedTriangle
        >>> GeneratedTriangle.from_dyck_weights((k + 1)**2, k).first_column(5)
        [1, 1, 5, 61, 1385]
        """
        return cls._from_rule(reading.dyck_rule(a, k, step))

    @classmethod
    def from_jacobi_weights(cls, b: Any, lam: Any, k: Any) -> GeneratedTriangle:
        """The tridiagonal matrix with ``b`` (k >= 0) on, 1 above and ``lam`` (k >= 1) below.

        >>> from sympy.abc import k
        >>> from sympy_triangles import GeneratedTriangle
        >>> GeneratedTriangle.from_jacobi_weights(k + 1, k, k).first_column(6)
        [1, 1, 2, 5, 15, 52]
        """
        return cls._from_rule(reading.jacobi_rule(b, lam, k))

    @classmethod
    def from_riordan(cls, d: Any, h: Any, z: Any, exponential: bool = False) -> GeneratedTriangle:
        """The Riordan array whose column m has the series ``d*h**m``, over m! if exponential.

        >>> from sympy import exp
        >>> from sympy.abc import z
        >>> from sympy_triangles import GeneratedTriangle
        >>> GeneratedTriangle.from_riordan(1/(1 - z), z/(1 - z), z).row(4)
        [1, 4, 6, 4, 1]
        >>> GeneratedTriangle.from_riordan(1, exp(z) - 1, z, exponential=True).row(4)
        [0, 1, 7, 6, 1]
        """
        d, h, z = as_expression(d, "d"), as_expression(h, "h"), as_symbol(z, "z")
        return cls._from_rule(RiordanRule(d, h, z, bool(exponential)).checked())

    def __getitem__(self, key: Any) -> Expr:
        if not isinstance(key, tuple) or len(key) != 2:
            raise TypeError(
                f"an entry takes a row and a column, T[n, m], not T[{brief(key)}]; "
                "for more than one entry use T.row(n) or T.column(m, count)"
            )
        n, m = key
        if not is_symbolic(n):
            n = self._row_number(n)
        if is_symbolic(n) or is_symbolic(m):
            return TriangleEntry(self, n, m)
        return self._table.entry(n, as_integer(m, "the column", 0, IndexError))

    def row(self, n: int) -> list[Expr]:
        """Row ``n``.

        >>> from sympy_triangles import catalog
        >>> catalog.pascal().row(4)
        [1, 4, 6, 4, 1]
        """
        return self._table.row(self._row_number(n))

    def rows(self, count: int) -> list[list[Expr]]:
        """The first ``count`` rows.

        >>> from sympy_triangles import catalog
        >>> catalog.motzkin().rows(4)
        [[1], [1, 1], [2, 2, 1], [4, 5, 3, 1]]
        """
        return [self._table.row(n) for n in tracked(range(self._row_count(count)), "rows")]

    def column(self, m: int, count: int) -> list[Expr]:
        """``[T[n, m] for n in range(count)]``.

        >>> from sympy_triangles import catalog
        >>> catalog.pascal().column(2, 6)
        [0, 0, 1, 3, 6, 10]
        """
        m = as_integer(m, "the column", 0, IndexError)
        return self._table.column(m, self._row_count(count))

    def first_column(self, count: int) -> list[Expr]:
        """The first ``count`` terms of column 0.

        >>> from sympy_triangles import catalog
        >>> catalog.catalan().first_column(6)
        [1, 1, 2, 5, 14, 42]
        """
        return self.column(0, count)

    def row_sums(self, count: int) -> list[Expr]:
        """The sums of the first ``count`` rows.

        >>> from sympy_triangles import catalog
        >>> catalog.stirling_second().row_sums(6)
        [1, 1, 2, 5, 15, 52]
        """
        return [self._table.row_sum(n) for n in tracked(range(self._row_count(count)), "rows")]

    def row_polynomial(self, n: int, y: Any) -> Expr:
        """The sum of ``T[n, m]*y**m``.

        >>> from sympy.abc import y
        >>> from sympy_triangles import catalog
        >>> catalog.eulerian().row_polynomial(3, y)
        y**2 + 4*y + 1
        """
        return self._table.row_polynomial(self._row_number(n), as_expression(y, "y"))

    def matrix(self, n: int) -> Matrix:
        """A^(n), which takes row n - 1 to row n.

        >>> from sympy_triangles import catalog
        >>> catalog.tangent().matrix(2)
        Matrix([
        [2, 6,  0],
        [2, 6, 12]])
        """
        n, rule = self._row_number(n), self._rule
        return Matrix(rule.height(n), rule.width(n), lambda r, s: rule.value(n, int(r), int(s)))

    def as_matrix(self, count: int) -> Matrix:
        """The first ``count`` rows, padded with zeros.

        >>> from sympy_triangles import catalog
        >>> catalog.pascal().as_matrix(3)
        Matrix([
        [1, 0, 0],
        [1, 1, 0],
        [1, 2, 1]])
        """
        rows = self.rows(count)
        return Matrix([row + [0] * (len(rows[-1]) - len(row)) for row in rows])

    def sequence(self, column: int = 0) -> sp.SeqFormula:
        """A column as a SymPy sequence, indexed by the row.

        >>> from sympy_triangles import catalog
        >>> catalog.motzkin().sequence()[3:7]
        [4, 9, 21, 51]
        """
        n, last = Dummy("n", integer=True, nonnegative=True), self._rule.last_row
        m = as_integer(column, "the column", 0, IndexError)
        return sp.SeqFormula(self[n, m], (n, 0, sp.oo if last is None else last))

    def b_file(self, count: int, column: int | None = None, offset: int = 0) -> str:
        """The text of an OEIS b-file: ``count`` rows read in order, or that much of one column.

        >>> from sympy_triangles import catalog
        >>> print(catalog.tangent().b_file(3, column=0, offset=1))
        1 1
        2 2
        3 16
        """
        offset = as_integer(offset, "the offset")
        rows = self.rows(count) if column is None else [self.column(column, count)]
        return b_file((term for row in rows for term in row), offset)
