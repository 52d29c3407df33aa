"""A sequence that is read off a triangle: a column, a diagonal, or sums of entries."""

from __future__ import annotations

from operator import methodcaller
from typing import Any

import sympy as sp
from sympy import Dummy, Expr, SeqFormula, Symbol

from .algebra.closed_form import ORDINARY, Kind, exponential_kind
from .algebra.variables import Z
from .engine.parts import (
    SUMMED,
    AntidiagonalSums,
    AnyColumn,
    Central,
    Column,
    Diagonal,
    Part,
    RowSums,
)
from .entry import TriangleEntry
from .explicit.polishing import for_user
from .guessing.continuations import BySequence
from .results.formulas import Formulas
from .results.generating_function import GeneratingFunction
from .results.questions import Questions
from .results.recurrence_text import as_function, written
from .support.arguments import as_integer, as_new_symbol, is_symbolic, within_limit
from .support.printing import b_file
from .support.public import with_evaluating_methods

_INDEX = Dummy("n", dummy_index=0, integer=True, nonnegative=True)


def _part_of(formula: Expr) -> tuple[Any, Part] | None:
    """The triangle and the part whose generic term this is."""
    summand = formula.function if isinstance(formula, sp.Sum) else formula
    for entry in sp.Mul.make_args(summand):
        if isinstance(entry, TriangleEntry) and entry.args[1].has(_INDEX):
            triangle, row, column = entry.args
            options: list[Part] = [
                Central(),
                AntidiagonalSums(),
                RowSums((summand / entry).subs(SUMMED, 1)),
            ]
            if not column.has(_INDEX, SUMMED):
                options.append(Column(int(column)) if column.is_Integer else AnyColumn(column))
            if (row - column).is_Integer:
                options.append(Diagonal(int(row - column)))
            return next(
                ((triangle, p) for p in options if p.generic(triangle, _INDEX) == formula), None
            )
    return None


@with_evaluating_methods
class TriangleSequence(SeqFormula):
    """What ``T.column(m)``, ``T.row_sums()`` and their like give without a count.

    >>> from sympy.abc import z
    >>> from sympy_triangles import catalog
    >>> bell = catalog.stirling_second().row_sums()
    >>> bell[:6], bell.egf(z)
    ([1, 1, 2, 5, 15, 52], exp(exp(z) - 1))
    """

    _triangle: Any
    _part: Part

    def __new__(cls, formula: Expr, limits: Any) -> Any:
        # SymPy rebuilds a sequence from its formula, in which a tool may have changed anything.
        if (found := _part_of(formula)) is None or limits[1] != 0:
            return SeqFormula(formula, limits)
        self = sp.Basic.__new__(cls, formula, sp.Tuple(*limits))
        self._triangle, self._part = found
        return self

    @classmethod
    def _of(cls, triangle: Any, part: Part) -> TriangleSequence:
        last = triangle._definition.last_row
        if last is not None:
            triangle._row_number(part.row_of(0))
        return cls(
            part.generic(triangle, _INDEX),
            (_INDEX, 0, sp.oo if last is None else part.count_within(last + 1) - 1),
        )

    def _terms(self, count: Any) -> list[Expr]:
        if isinstance(self._part, AnyColumn):
            raise TypeError(f"a list needs a number for the column, not {self._part.m}")
        if count := as_integer(count, "the count", 0):
            self._triangle._row_number(self._part.row_of(count - 1))
        return self._part.terms(self._triangle._table, count)

    def _eval_coeff(self, n: Any) -> Expr:
        if is_symbolic(n) or isinstance(self._part, AnyColumn):
            return self.formula.xreplace({_INDEX: sp.S(n)})
        self._triangle._row_number(
            self._part.row_of(n := as_integer(n, "the index", 0, IndexError))
        )
        return self._part.term(self._triangle._table, n)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice) and index.stop is None and self.stop is sp.oo:
            raise ValueError("the sequence is infinite; give the slice an end")
        if isinstance(index, slice):
            end = index.stop if self.stop is sp.oo else self.stop + 1
            if self.stop is sp.oo and min(index.start or 0, end) < 0:
                raise IndexError("the sequence is infinite, so nothing counts from its end")
            places = range(end)[index]
            if places:  # a slice past a limit is refused before any work
                self._triangle._row_number(self._part.row_of(max(places[0], places[-1])))
            return [self._eval_coeff(n) for n in places]
        is_from_end = isinstance(index, int) and index < 0 and self.stop is not sp.oo
        return self._eval_coeff(index + self.stop + 1 if is_from_end else index)

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        name, arguments, keywords = self._part.call()
        return methodcaller(name, *arguments, **keywords), (self._triangle,)

    def _sympystr(self, printer: Any) -> str:
        name, arguments, keywords = self._part.call()
        parts = [
            *map(printer._print, arguments),
            *(f"{key}={printer._print(v)}" for key, v in keywords.items()),
        ]
        return f"{printer._print(self._triangle)}.{name}({', '.join(parts)})"

    _sympyrepr = _sympystr

    @property
    def _questions(self) -> Questions:
        within_limit(self._part.zeros, "max_column", "the column")
        return Questions(self._triangle._definition, self._part)

    def _closed_form(self, z: Any, kind: Kind, guess: bool) -> Expr:
        z = as_new_symbol(z, "z", self.free_symbols)
        return self._questions.closed_form(kind, guess).xreplace({Z: z})

    def ogf(self, z: Symbol, *, guess: bool = False) -> Expr:
        """The sum of term n times ``z**n``: proved, unless ``guess`` is set.

        >>> from sympy.abc import k, z
        >>> from sympy_triangles import catalog
        >>> catalog.pascal().antidiagonal_sums().ogf(z), catalog.pascal().column(k).ogf(z)
        (1/(-z**2 - z + 1), (z/(1 - z))**k/(1 - z))
        """
        return self._closed_form(z, ORDINARY, guess)

    def egf(self, z: Symbol, stride: int = 1, offset: int = 0, *, guess: bool = False) -> Expr:
        """As ``ogf``, with ``z**e/e!`` for term n, where ``e = stride*n + offset``.

        >>> from sympy.abc import y, z
        >>> from sympy_triangles import catalog
        >>> catalog.stirling_first().row_sums(y=y).egf(z)
        (1 - z)**(-y)
        """
        return self._closed_form(z, exponential_kind(stride, offset), guess)

    def generating_function(self, z: Symbol, guess: bool = False) -> GeneratingFunction:
        """The generating function, of whichever kind has a closed form.

        >>> from sympy.abc import z
        >>> from sympy_triangles import catalog
        >>> catalog.pascal().central().generating_function(z).expr
        1/sqrt(1 - 4*z)
        """
        z, questions = as_new_symbol(z, "z", self.free_symbols), self._questions
        form, fitted = questions.best_form(guess)
        if fitted:
            return GeneratingFunction(form, z, False, fitted)
        return GeneratingFunction(form, z, True, BySequence(self), questions.proved_equation)

    def recurrence(self, a: Any, n: Symbol, *, guess: bool = False) -> Expr:
        """An expression in ``a(n), a(n + 1), ...`` that is zero on the terms, for n >= 0.

        >>> from sympy import Function
        >>> from sympy.abc import n
        >>> from sympy_triangles import catalog
        >>> catalog.pascal().antidiagonal_sums().recurrence(Function("a"), n)
        -a(n) - a(n + 1) + a(n + 2)
        """
        a, n = as_function(a), as_new_symbol(n, "n", self.free_symbols)
        questions, formulas = self._questions, Formulas.of(self._triangle._definition)
        multipliers = questions.multipliers(guess=False) or formulas.ratio(self._part)
        if guess and not multipliers:
            multipliers = questions.multipliers(guess=True)
        if multipliers:
            return written(multipliers, a, n)
        raise questions.failure("linear recurrence", guess)

    def explicit_formula(self, n: Symbol, guess: bool = False) -> Expr:
        """An expression for term n, with at most two nested finite sums.

        >>> from sympy.abc import n
        >>> from sympy_triangles import catalog
        >>> catalog.catalan().first_column().explicit_formula(n)
        binomial(2*n, n)/(n + 1)
        """
        n, questions = as_new_symbol(n, "n", self.free_symbols), self._questions
        if (formula := Formulas.of(self._triangle._definition).term(self._part, guess)) is None:
            raise questions.failure("explicit formula", guess)
        return for_user(formula, n, n)

    def continued_fraction(self, z: Symbol, depth: int) -> Expr:
        """The continued fraction with ``depth`` weights, after the first term that is not zero.

        >>> from sympy.abc import z
        >>> from sympy_triangles import catalog
        >>> catalog.stirling_second().row_sums().continued_fraction(z, 2)
        1/(-z**2/(1 - 2*z) - z + 1)
        """
        depth = within_limit(as_integer(depth, "the depth", 1), "max_depth", "the depth")
        self._triangle._row_number(self._part.row_of(self._part.zeros + 2 * depth - 1))
        return self._questions.continued_fraction(as_new_symbol(z, "z", self.free_symbols), depth)

    def hankel_determinant(self, n: int, shift: int = 0) -> Expr:
        """The determinant of the terms ``r + s + shift``, for r, s = 0..n.

        >>> from sympy_triangles import catalog
        >>> [catalog.catalan().first_column().hankel_determinant(n, shift=2) for n in range(4)]
        [2, 3, 4, 5]
        """
        n = within_limit(as_integer(n, "the order", 0), "max_dimension", "the order")
        shift = as_integer(shift, "the shift", 0)
        self._triangle._row_number(self._part.row_of(2 * n + shift))
        return self._questions.hankel_determinant(n, shift)

    def b_file(self, count: int, offset: int = 0) -> str:
        """The text of an OEIS b-file with ``count`` terms, numbered from ``offset``.

        >>> from sympy_triangles import catalog
        >>> print(catalog.pascal().central().b_file(3))
        0 1
        1 2
        2 6
        """
        return b_file(self._terms(count), as_integer(offset, "the offset"))
