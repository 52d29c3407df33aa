"""``GeneratedTriangle``, the facade. It checks arguments, and hands the work to the layers."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from operator import methodcaller
from typing import Any

import sympy as sp
from sympy import Basic, Expr, Matrix, Symbol

from .algebra.closed_form import ORDINARY, Kind, exponential_kind
from .algebra.variables import Y, Z
from .definitions import matrix_arguments as reading
from .definitions import weighted
from .definitions.base import Definition, Substitution
from .definitions.bivariate import read_series
from .definitions.formula import read_formula
from .definitions.operations import Inverse, Mirror, Product, square
from .definitions.recurrence import read_recurrence
from .definitions.riordan import ByRiordanPair
from .definitions.spelling import abridged, in_full
from .engine.parts import (
    FIRST_COLUMN,
    WHOLE,
    AntidiagonalSums,
    AnyColumn,
    Central,
    Column,
    Diagonal,
    Part,
    RowSums,
)
from .engine.sizes import SURELY_SMALL, refuse_if_too_large
from .engine.table import Table
from .entry import TriangleEntry
from .explicit.polishing import for_user
from .guessing.production import production_block
from .results.findings import report_of
from .results.formulas import Formulas
from .results.generating_function import GeneratingFunction
from .results.questions import Questions
from .results.report import Report
from .sequence import TriangleSequence
from .support.arguments import (
    as_expression,
    as_index,
    as_integer,
    as_new_symbol,
    as_symbol,
    is_symbolic,
    within_limit,
)
from .support.lambdified import Lambdifiable, name_for, numerical
from .support.printing import b_file, latex_triangle, pretty_triangle
from .support.progress import tracked
from .support.public import public
from .support.text import brief

_BYTES_A_PLACE = 8
"""A matrix is built from one reference for each of its places."""


@public
class GeneratedTriangle(Lambdifiable, Expr):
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

    is_commutative = True
    is_number = False
    __iter__ = None  # or __getitem__ would make it iterable without end

    _definition: Definition

    def __new__(
        cls, entry: Any, indices: Any = None, *, step: Any = None, start: int = 1, growth: int = 1
    ) -> GeneratedTriangle:
        if isinstance(entry, Definition):  # func(*args), in which a tool may have replaced symbols
            pairs = zip(entry.parameters, indices, strict=True)
            return cls._of(entry).xreplace({old: new for old, new in pairs if old != new})
        return cls._of(reading.read_rule(entry, indices, step, start, growth))

    @classmethod
    def _of(cls, definition: Definition) -> GeneratedTriangle:
        self = Expr.__new__(cls)
        self._definition = definition
        return self

    @classmethod
    def from_motzkin_weights(
        cls, b: Any, c: Any, k: Any = None, step: Any = None
    ) -> GeneratedTriangle:
        """The triangle of Thm 2.3, with weights ``b`` for k >= 0 and ``c`` for k >= 1.

        >>> from sympy.abc import k
        >>> from sympy_triangles import GeneratedTriangle
        >>> GeneratedTriangle.from_motzkin_weights(2*(k + 1), (k + 1)/2, k).first_column(5)
        [1, 2, 6, 24, 120]
        """
        return cls._of(weighted.read_weights(weighted.MOTZKIN, [b, c], k, step))

    @classmethod
    def from_dyck_weights(cls, a: Any, k: Any = None, step: Any = None) -> GeneratedTriangle:
        """The triangle of Thm 3.1, with weights ``a`` for k >= 0.

        >>> from sympy.abc import k
        >>> from sympy_triangles import GeneratedTriangle
        >>> GeneratedTriangle.from_dyck_weights((k + 1)**2, k).first_column(5)
        [1, 1, 5, 61, 1385]
        """
        return cls._of(weighted.read_weights(weighted.DYCK, [a], k, step))

    @classmethod
    def from_jacobi_weights(cls, b: Any, lam: Any, k: Any = None) -> GeneratedTriangle:
        """The tridiagonal matrix with ``b`` (k >= 0) on, 1 above and ``lam`` (k >= 1) below.

        >>> from sympy.abc import k
        >>> from sympy_triangles import GeneratedTriangle
        >>> GeneratedTriangle.from_jacobi_weights(k + 1, k, k).first_column(6)
        [1, 1, 2, 5, 15, 52]
        """
        return cls._of(weighted.read_weights(weighted.JACOBI, [b, lam], k))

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
        return cls._of(ByRiordanPair(d, h, z, bool(exponential)).checked())

    @classmethod
    def from_recurrence(
        cls, equation: Any, initial: Any = None, start: Any = 0
    ) -> GeneratedTriangle:
        """The triangle of a recurrence, in which entries outside the triangle are 0.

        ``initial`` gives single entries, columns or diagonals, which go before the equation in
        that order. The top entry is 1 unless one of them gives it. ``start`` is the first n and k
        of the equation, or a pair of them; the triangle itself counts from 0.

        >>> from sympy import Eq, Function
        >>> from sympy.abc import k, n
        >>> from sympy_triangles import GeneratedTriangle
        >>> F = Function("T")
        >>> pascal = Eq(F(n, k), F(n - 1, k) + F(n - 1, k - 1))
        >>> GeneratedTriangle.from_recurrence(pascal, {F(n, 0): 1, F(n, n): 2, F(0, 0): 2}).row(4)
        [1, 5, 9, 7, 2]
        """
        return cls._of(read_recurrence(equation, {} if initial is None else initial, start))

    @classmethod
    def from_formula(cls, formula: Any, indices: Any = None, start: Any = 0) -> GeneratedTriangle:
        """The triangle of a formula in ``indices = (n, k)``, which count from ``start``.

        >>> from sympy import binomial
        >>> from sympy.abc import k, n
        >>> from sympy_triangles import GeneratedTriangle
        >>> narayana = binomial(n, k)*binomial(n, k - 1)/n
        >>> GeneratedTriangle.from_formula(narayana, (n, k), start=1).row(3)
        [1, 6, 6, 1]
        """
        return cls._of(read_formula(formula, indices, start))

    @classmethod
    def from_ogf(cls, series: Any, z: Symbol, y: Symbol) -> GeneratedTriangle:
        """The triangle whose entry (n, m) is the coefficient of ``z**n*y**m``.

        >>> from sympy.abc import y, z
        >>> from sympy_triangles import GeneratedTriangle
        >>> GeneratedTriangle.from_ogf(1/(1 - z - y*z - y*z**2), z, y).row(4)
        [1, 7, 13, 7, 1]
        """
        return cls._of(read_series(series, z, y, exponential=False))

    @classmethod
    def from_egf(cls, series: Any, z: Symbol, y: Symbol) -> GeneratedTriangle:
        """The triangle whose entry (n, m) is the coefficient of ``z**n*y**m/n!``.

        >>> from sympy import exp
        >>> from sympy.abc import y, z
        >>> from sympy_triangles import GeneratedTriangle
        >>> GeneratedTriangle.from_egf(exp(y*(exp(z) - 1)), z, y).row(4)
        [0, 1, 7, 6, 1]
        """
        return cls._of(read_series(series, z, y, exponential=True))

    @classmethod
    def from_delta(cls, r: Any, s: Any, k: Any = None) -> GeneratedTriangle:
        """Deleham's ``[r_0, r_1, ...] DELTA [s_0, s_1, ...]``: the S-fraction of ``r_k + s_k*y``.

        >>> from sympy.abc import k
        >>> from sympy_triangles import GeneratedTriangle
        >>> GeneratedTriangle.from_delta(k % 2, 1 - k % 2, k).row(4)
        [0, 1, 6, 6, 1]
        """
        return cls._of(weighted.read_weights(weighted.DELTA, [r, s], k))

    # New triangles from old ones.

    def inverse(self) -> GeneratedTriangle:
        """The inverse, as a lower triangular matrix.

        >>> from sympy_triangles import catalog
        >>> catalog.stirling_second().inverse().row(4)
        [0, -6, 11, -6, 1]
        """
        return self._of(Inverse(square(self._definition, "the inverse")))

    def __matmul__(self, other: Any) -> GeneratedTriangle:
        if not isinstance(other, GeneratedTriangle):
            return NotImplemented
        return self._of(Product(*(square(t._definition, "a product") for t in (self, other))))

    def reverse(self) -> GeneratedTriangle:
        """The triangle with each row mirrored.

        >>> from sympy_triangles import catalog
        >>> catalog.catalan().reverse().row(4)
        [1, 4, 9, 14, 14]
        """
        return self._of(Mirror(self._definition))

    # Entries and rows.

    @property
    def _table(self) -> Table:
        return self._definition.table

    def _row_number(self, n: Any) -> int:
        """``n``, if the triangle has that row and it is within the limit."""
        n, last = as_integer(n, "the row", 0, IndexError), self._definition.last_row
        within_limit(n, "max_rows", "the row")
        if last is not None and n > last:
            raise IndexError(
                f"row {n} is past the finite block, which generates rows 0 to {last}; "
                "give a larger block, or an expression in (i, j)"
            )
        return n

    def _row_count(self, count: Any) -> int:
        if count := as_integer(count, "the count", 0):
            self._row_number(count - 1)
        return count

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
        m = as_integer(m, "the column", 0, IndexError)
        if n >= SURELY_SMALL and m <= self._table.growth * n and self.free_symbols:
            refuse_if_too_large(lambda row: self._table.like(row, n, m), n, "the entry")
        return self._table.entry(n, m)

    def row(self, n: int) -> list[Expr]:
        """Row ``n``.

        >>> from sympy_triangles import catalog
        >>> catalog.pascal().row(4)
        [1, 4, 6, 4, 1]
        """
        refuse_if_too_large(self._table.lifted, n := self._row_number(n), "the row")
        return self._table.row(n)

    def rows(self, count: int) -> list[list[Expr]]:
        """The first ``count`` rows.

        >>> from sympy_triangles import catalog
        >>> catalog.motzkin().rows(4)
        [[1], [1, 1], [2, 2, 1], [4, 5, 3, 1]]
        """
        refuse_if_too_large(
            self._table.lifted, count := self._row_count(count), "the rows", all_rows=True
        )
        return [self._table.row(n) for n in tracked(range(count), "rows")]

    def _line(self, part: Part, count: int | None) -> Any:
        sequence = TriangleSequence._of(self, part)
        return sequence if count is None else sequence._terms(count)

    def column(self, m: Any, count: int | None = None) -> Any:
        """``[T[n, m] for n in range(count)]``, or without a count the whole sequence.

        For the whole sequence, m may be a symbol.

        >>> from sympy_triangles import catalog
        >>> catalog.pascal().column(2, 6), catalog.pascal().column(2)[10]
        ([0, 0, 1, 3, 6, 10], 45)
        """
        m = as_index(m, "the column", 0, IndexError)
        return self._line(Column(int(m)) if m.is_Integer else AnyColumn(m), count)

    def first_column(self, count: int | None = None) -> Any:
        """Column 0: a list of ``count`` terms, or the whole sequence.

        >>> from sympy_triangles import catalog
        >>> catalog.catalan().first_column(6)
        [1, 1, 2, 5, 14, 42]
        """
        return self._line(FIRST_COLUMN, count)

    def row_sums(self, count: int | None = None, *, y: Any = 1) -> Any:
        """The sums of ``T[n, m]*y**m`` along each row: a list, or the whole sequence.

        >>> from sympy_triangles import catalog
        >>> catalog.stirling_second().row_sums(6), catalog.pascal().row_sums(4, y=2)
        ([1, 1, 2, 5, 15, 52], [1, 3, 9, 27])
        """
        return self._line(RowSums(as_expression(y, "y")), count)

    def diagonal(self, d: int = 0, count: int | None = None) -> Any:
        """The entries ``T[n + d, n]``: a list, or the whole sequence.

        >>> from sympy_triangles import catalog
        >>> catalog.stirling_second().diagonal(1, 6)
        [0, 1, 3, 6, 10, 15]
        """
        return self._line(Diagonal(as_integer(d, "the diagonal", 0, IndexError)), count)

    def antidiagonal_sums(self, count: int | None = None) -> Any:
        """The sums of ``T[n - m, m]``: a list, or the whole sequence.

        >>> from sympy_triangles import catalog
        >>> catalog.pascal().antidiagonal_sums()[:6]
        [1, 1, 2, 3, 5, 8]
        """
        return self._line(AntidiagonalSums(), count)

    def central(self, count: int | None = None) -> Any:
        """The entries ``T[2*n, n]``: a list, or the whole sequence.

        >>> from sympy_triangles import catalog
        >>> catalog.pascal().central(5)
        [1, 2, 6, 20, 70]
        """
        return self._line(Central(), count)

    def row_polynomial(self, n: int, y: Any) -> Expr:
        """The sum of ``T[n, m]*y**m``.

        >>> from sympy.abc import y
        >>> from sympy_triangles import catalog
        >>> catalog.eulerian().row_polynomial(3, y)
        y**2 + 4*y + 1
        """
        return self._table.row_polynomial(self._row_number(n), as_expression(y, "y"))

    def matrix(self, n: int) -> Matrix:
        """A^(n), which takes row n - 1 to row n; without a matrix, the production matrix.

        >>> from sympy_triangles import catalog
        >>> catalog.tangent().matrix(2)
        Matrix([
        [2, 6,  0],
        [2, 6, 12]])
        """
        n = self._row_number(n)
        within_limit(
            _BYTES_A_PLACE * n * n // 10**6,
            "max_megabytes",
            "the estimated size of the block, in megabytes,",
        )
        if (block := self._definition.block(n)) is not None:
            return block
        return production_block(self.rows(n + 1))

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
        return self.column(column)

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

    # Closed forms.

    def _closed_form(self, z: Any, column: Any, kind: Kind, guess: bool) -> Expr:
        if not is_symbolic(column):
            return self.column(column)._closed_form(z, kind, guess)
        z, y = (
            as_new_symbol(z, "z", self.free_symbols),
            as_new_symbol(column, "y", self.free_symbols),
        )
        if y == z or y.is_integer:
            raise ValueError(
                f"{y} cannot mark the columns; pass a symbol other than z and not an integer one "
                f"for the whole triangle, or use T.column({y}) for one symbolic column"
            )
        return Questions(self._definition, WHOLE).closed_form(kind, guess).xreplace({Z: z, Y: y})

    def ogf(self, z: Symbol, column: Any = 0, *, guess: bool = False) -> Expr:
        """The sum of ``T[n, column]*z**n``; for a symbol y, the sum of all ``T[n, m]*z**n*y**m``.

        The result is proved, unless ``guess`` is set. Otherwise it raises ``NoClosedFormError``.
        A symbol for ``column`` marks the columns; for one symbolic column, use
        ``T.column(k).ogf(z)``.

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
        return self._closed_form(z, column, exponential_kind(stride, offset), guess)

    def generating_function(self, z: Symbol, guess: bool = False) -> GeneratingFunction:
        """The first column's generating function, of whichever kind has a closed form.

        >>> from sympy.abc import z
        >>> from sympy_triangles import catalog
        >>> catalog.tangent().generating_function(z)
        F(z) = sum of a(n)*z**(2*n)/(2*n)! = cos(z)**(-2)
        proved: S-fraction of the Meixner class
        """
        return self.first_column().generating_function(z, guess)

    def explicit_formula(self, n: Symbol, k: Symbol, guess: bool = False) -> Expr:
        """An expression that equals ``T[n, k]`` for all 0 <= k <= n, with at most two finite sums.

        It is proved, unless ``guess`` is set. Otherwise it raises ``NoClosedFormError``.

        >>> from sympy.abc import k, n
        >>> from sympy_triangles import catalog
        >>> catalog.stirling_second().explicit_formula(n, k)
        Sum((-1)**(-j + k)*j**n*binomial(k, j), (j, 0, k))/factorial(k)
        """
        n = as_new_symbol(n, "n", self.free_symbols)
        k = as_new_symbol(k, "k", self.free_symbols | {n})
        if (formula := Formulas.of(self._definition).entry(guess)) is None:
            raise Questions(self._definition, WHOLE).failure("explicit formula", guess)
        return for_user(formula, n, k)

    def continued_fraction(self, z: Symbol, depth: int) -> Expr:
        """The first column's fraction, with ``depth`` weights b_k (J) or a_k (S).

        A matrix with Dyck's shape gives its S-fraction, and every other its J-fraction.

        >>> from sympy.abc import z
        >>> from sympy_triangles import catalog
        >>> catalog.tangent().continued_fraction(z, 3)
        1/(-2*z/(-6*z/(1 - 12*z) + 1) + 1)
        """
        return self.first_column().continued_fraction(z, depth)

    def recurrence(self, a: Any, n: Symbol, *, guess: bool = False) -> Expr:
        """An expression in ``a(n), a(n + 1), ...`` that is zero on the first column, for n >= 0.

        >>> from sympy import Function
        >>> from sympy.abc import n
        >>> from sympy_triangles import catalog
        >>> catalog.catalan().recurrence(Function("a"), n)
        (-4*n - 2)*a(n) + (n + 2)*a(n + 1)
        """
        return self.first_column().recurrence(a, n, guess=guess)

    def hankel_determinant(self, n: int, shift: int = 0) -> Expr:
        """The determinant of ``T[r + s + shift, 0]`` for r, s = 0..n.

        >>> from sympy_triangles import catalog
        >>> [catalog.laguerre().hankel_determinant(n) for n in range(5)]
        [1, 1, 4, 144, 82944]
        """
        return self.first_column().hankel_determinant(n, shift)

    def describe(self) -> Report:
        """All that is known of the triangle, on one screen; each line says proved or guessed.

        >>> from sympy_triangles import catalog
        >>> print(catalog.pascal().describe())
        rows ...
        ogf            1/(-y*z - z + 1)  [proved]
        ...
        """
        return report_of(self)

    # What SymPy expects of an expression.

    @property
    def args(self) -> tuple[Basic, ...]:
        return self._definition, self._definition.parameters

    @property
    def free_symbols(self) -> set[Basic]:
        return set(self._definition.parameters)

    def _hashable_content(self) -> tuple[Basic, ...]:
        return (self._definition,)

    def _changed(self, change: Substitution) -> GeneratedTriangle:
        changed = self._definition.substituted(change)
        return self if changed == self._definition else self._of(changed)

    def _eval_subs(self, old: Basic, new: Basic) -> GeneratedTriangle:
        return self._changed(Substitution(((old, new),), literal=False))

    def _xreplace(self, rule: Mapping[Any, Any]) -> tuple[Basic, bool]:
        if self in rule:
            return rule[self], True
        # SymPy's own Transform is a mapping that can only be asked about one key at a time.
        keys = rule if isinstance(rule, Mapping) else filter(rule.__contains__, self.free_symbols)
        pairs = tuple((old, rule[old]) for old in keys)
        result = self._changed(Substitution(pairs, literal=True)) if pairs else self
        return result, result is not self

    def doit(self, **hints: Any) -> GeneratedTriangle:
        return self

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        # A pickle holds public calls only, so that it outlives changes behind them.
        call = self._definition.call()
        arguments = tuple(self._of(a) if isinstance(a, Definition) else a for a in call.arguments)
        if call.receiver is not None:
            return methodcaller(call.name, *arguments), (self._of(call.receiver),)
        constructor = getattr(type(self), call.name) if call.name else type(self)
        return partial(constructor, **call.keywords), arguments

    def _code(self, printer: Any) -> str:
        """For ``lambdify``: a function that takes the symbols, and gives one of (n, m)."""
        definition = self._definition

        def entry(n: Expr, m: Expr, *values: Expr) -> Expr:
            point = dict(zip(definition.parameters, values, strict=True))
            return TriangleEntry(GeneratedTriangle._of(definition), n, m).xreplace(point)

        function = numerical(entry, printer)
        name = name_for(lambda *values: lambda n, m: function(n, m, *values), printer)
        return f"{name}({', '.join(map(printer._print, definition.parameters))})"

    def _sympystr(self, printer: Any) -> str:
        return abridged(self._definition)

    def _sympyrepr(self, printer: Any) -> str:
        return in_full(self._definition)

    def _pretty(self, printer: Any) -> Any:
        return pretty_triangle(self._table.row, self._definition.last_row, printer)

    def _latex(self, printer: Any) -> str:
        return latex_triangle(self._table.row, self._definition.last_row)
