"""A generating function, with how it is known."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from ..algebra.closed_form import Form, Kind
from ..algebra.equations import Relation, recurrence
from ..algebra.variables import Z
from ..explicit.polishing import for_user
from ..guessing.continuations import Continuation
from ..support.arguments import as_integer, as_new_symbol, within_limit
from ..support.errors import NoClosedFormError
from ..support.printing import short_latex, words_as_latex
from ..support.public import public
from .formulas import formula_of_fit
from .questions import multipliers_of
from .recurrence_text import as_function, written

_PROBED_TERMS = 6
"""A symbol of the sequence shows in one of its first terms."""
_WIDEST_SUM = 70
"""In characters. A longer sum does not fit a notebook's cell, and shows only its ends."""


@public
class GeneratingFunction:
    """What ``T.generating_function`` and ``guess`` return.

    Term n goes with ``z**e`` for ``e = stride*n + offset``, over e! if ``kind`` is "exponential".
    ``expr`` is the closed form, or None. ``proved`` tells a theorem from a fit, and ``method``
    names the reason.

    >>> from sympy.abc import z
    >>> from sympy_triangles import catalog
    >>> catalog.catalan().generating_function(z)
    F(z) = sum of a(n)*z**n = (1 - sqrt(1 - 4*z))/(2*z)
    proved: S-fraction with periodic weights
    """

    def __init__(
        self,
        form: Form,
        z: Symbol,
        proved: bool,
        terms: Continuation,
        equation: Callable[[], Relation | None] | None = None,
    ) -> None:
        self.expr: Expr | None = None if form.expr is None else form.expr.xreplace({Z: z})
        self.kind = "exponential" if form.kind.exponential else "ordinary"
        self.stride, self.offset = form.kind.stride, form.kind.offset
        self.proved, self.method = proved, form.method
        self._form, self._z, self._terms, self._equation = form, z, terms, equation

    @property
    def equation(self) -> sp.Eq | None:
        """An algebraic or a linear differential equation for ``F(z)``, or None.

        >>> from sympy.abc import z
        >>> from sympy_triangles import catalog
        >>> catalog.catalan().generating_function(z).equation
        Eq(z*F(z)**2 - F(z) + 1, 0)
        """
        relation = self._relation()
        return relation and relation.equation(self._z)

    def _relation(self) -> Relation | None:
        relation = next(self._form.relations(), None)
        if relation is None and self._equation and self.kind == "ordinary":
            return self._equation()
        return relation

    def __getstate__(self) -> dict[str, Any]:
        form, relation = self._form, self._relation()
        return {
            "version": 2,
            "z": self._z,
            "expr": form.expr,
            "method": form.method,
            "kind": (form.kind.exponential, form.kind.stride, form.kind.offset),
            "equation": relation and (relation.algebraic, relation.polynomials),
            "proved": self.proved,
            "terms": self._terms.stored(),
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        relation = Relation(*state["equation"]) if state["equation"] else None
        form = Form(state["expr"], state["method"], Kind(*state["kind"]), relation)
        terms = Continuation.restored(*state["terms"])
        GeneratingFunction.__init__(self, form, state["z"], state["proved"], terms)

    def terms(self, count: int) -> list[Expr]:
        """The first terms of the sequence, without the factorials of an exponential series.

        >>> from sympy.abc import z
        >>> from sympy_triangles import guess
        >>> guess([1, 1, 2, 3, 5, 8, 13, 21], z).terms(10)[-2:]
        [34, 55]
        """
        count = as_integer(count, "the count", 0)
        within_limit(count - 1, "max_rows", "the last index")
        return self._terms.terms(count)

    @property
    def _taken(self) -> set[sp.Basic]:
        return set().union(*(term.free_symbols for term in self._terms.terms(_PROBED_TERMS)))

    def _multipliers(self) -> list[Expr] | None:
        found = multipliers_of(replace(self._form, equation=self._relation()))
        return recurrence(*found, self._terms.terms) if found else None

    def recurrence(self, a: Any, n: Symbol) -> Expr:
        """An expression in ``a(n), a(n + 1), ...`` that is zero for n >= 0; as sure as the series.

        >>> from sympy import Function
        >>> from sympy.abc import n, z
        >>> from sympy_triangles import guess
        >>> guess([1, 1, 2, 3, 5, 8, 13, 21], z).recurrence(Function("a"), n)
        -a(n) - a(n + 1) + a(n + 2)
        """
        if hasattr(source := getattr(self._terms, "sequence", None), "recurrence"):
            return source.recurrence(a, n)  # type: ignore[union-attr]
        a, n = as_function(a), as_new_symbol(n, "n", self._taken)
        if (multipliers := self._multipliers()) is None:
            raise NoClosedFormError(
                f"no linear recurrence follows from this series ({self.method})"
            )
        return written(multipliers, a, n)

    def explicit_formula(self, n: Symbol) -> Expr:
        """An expression for term n, with at most two nested finite sums; as sure as the series.

        >>> from sympy.abc import n, z
        >>> from sympy_triangles import guess
        >>> guess([1, 2, 6, 20, 70, 252, 924, 3432], z).explicit_formula(n)
        binomial(2*n, n)
        """
        if hasattr(source := getattr(self._terms, "sequence", None), "explicit_formula"):
            return source.explicit_formula(n)  # type: ignore[union-attr]
        n = as_new_symbol(n, "n", self._taken)
        if (formula := formula_of_fit(self._form, self._multipliers(), self._terms)) is None:
            raise NoClosedFormError(f"no explicit formula follows from this series ({self.method})")
        return for_user(formula, n, n)

    @property
    def _power(self) -> Expr:
        return self.stride * Symbol("n") + self.offset

    @property
    def _status(self) -> str:
        return f"{'proved' if self.proved else 'guessed, not proved'}: {self.method}"

    def _written(self, show: Callable[[Any], str]) -> str:
        power = str(self._power) if self._power.is_Symbol else f"({self._power})"
        text = f"F({self._z}) = sum of a(n)*{self._z}**{power}"
        text += f"/{power}!" * (self.kind == "exponential")
        if self.expr is not None:
            text += " =" + show(self.expr)
        elif (equation := self.equation) is not None:
            text += f" solves{show(equation.lhs)} = 0"
        return f"{text}\n{self._status}"

    def __repr__(self) -> str:
        return self._written(lambda expr: f" {expr}")

    def _pretty(self, printer: Any) -> Any:
        lines = self._written(lambda expr: f"\n{printer.doprint(expr)}").split("\n")
        return printer.emptyPrinter("\n".join(line.ljust(max(map(len, lines))) for line in lines))

    def _typeset(self, show: Callable[[Expr], str]) -> str:
        z, power = sp.latex(self._z), sp.latex(self._power)
        term = f"{z}^{{{power}}}"
        if self.kind == "exponential":
            term = rf"\frac{{{term}}}{{{power if self._power.is_Symbol else f'({power})'}!}}"
        text = rf"F({z}) = \sum_{{n \ge 0}} a_n {term}"
        if self.expr is not None:
            text += f" = {show(self.expr)}"
        elif (equation := self.equation) is not None:
            text += rf", \quad {show(equation.lhs)} = 0"
        status = words_as_latex(self._status)
        return rf"\begin{{array}}{{l}} \displaystyle {text} \\ {status} \end{{array}}"

    def _latex(self, printer: Any) -> str:
        return self._typeset(printer._print)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._typeset(lambda expr: short_latex(expr, _WIDEST_SUM))}$"
