"""An entry of a triangle whose row or column is still symbolic."""

from __future__ import annotations

import operator
from typing import Any

import sympy as sp
from sympy import Expr
from sympy.core.function import PoleError
from sympy.printing.pretty.stringpict import prettyForm

from .definitions.spelling import fingerprint
from .engine.parts import Column
from .explicit.polishing import for_user
from .results.formulas import Formulas
from .results.names import name_of
from .support.configuration import config
from .support.lambdified import Lambdifiable
from .support.probes import index_or_nan, is_called_by


class TriangleEntry(Lambdifiable, Expr):
    """``T[n, m]``. It becomes the entry as soon as both indices are integers."""

    is_commutative = True
    is_number = False

    def __new__(cls, triangle: Any, n: Any, m: Any) -> Any:
        n, m = (
            index_or_nan(n, "the row", 0, IndexError),
            index_or_nan(m, "the column", 0, IndexError),
        )
        if sp.nan in (n, m):
            return sp.nan
        # ``cse`` may have put a symbol for the triangle.
        if n.is_Integer and m.is_Integer and not triangle.is_Symbol:
            return triangle[n, m]
        return Expr.__new__(cls, triangle, n, m)

    def value_or_zero(self, n: Any, m: Any) -> Expr:
        """An entry of the same triangle, for a definition that holds this one."""
        n, m = sp.S(n), sp.S(m)
        return sp.S.Zero if n.is_negative or m.is_negative else TriangleEntry(self.args[0], n, m)

    def _eval_rewrite_as_Sum(self, triangle: Any, n: Expr, m: Expr, **hints: Any) -> Expr | None:
        """The proved explicit formula, which for a symbolic column holds where ``m <= n``."""
        formulas = Formulas.of(triangle._definition)
        is_near = m.is_Integer and m <= config.max_column
        formula = formulas.term(Column(int(m))) if is_near else formulas.entry()
        return None if formula is None else for_user(formula, n, m)

    def _eval_rewrite_as_tractable(self, *args: Any, limitvar: Any = None, **hints: Any) -> Expr:
        # This makes ``limit`` stay unevaluated, for ``subs`` and ``doit`` to finish.
        if limitvar is not None and self.has(limitvar):
            raise PoleError("the limit of an entry needs its row and its column")
        return self

    def _eval_as_leading_term(self, x: Any, logx: Any, cdir: Any) -> Expr:
        raise PoleError("the series of an entry needs its row and its column")

    def _eval_nseries(self, x: Any, n: Any, logx: Any, cdir: Any = 0) -> Expr:
        return self._eval_as_leading_term(x, logx, cdir)

    def _eval_derivative(self, x: Any) -> None:
        # SymPy would go on to solve an inequality in the derivative, and recurse without end.
        if any(index.has(x) for index in self.args[1:]) and is_called_by(("is_convergent",)):
            raise NotImplementedError(f"the growth of {self} in {x} is not known")

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        if self.args[0].is_Symbol:
            return TriangleEntry, self.args
        return operator.getitem, (self.args[0], self.args[1:])

    def _sympyrepr(self, printer: Any) -> str:
        return "{}[{}, {}]".format(*map(printer._print, self.args))

    def _sympystr(self, printer: Any) -> str:
        triangle, n, m = self.args
        if triangle.is_Symbol or not (name := name_of(triangle)):
            return self._sympyrepr(printer)
        parameters = ", ".join(map(printer._print, triangle.args[1]))
        return f"catalog.{name}({parameters})[{printer._print(n)}, {printer._print(m)}]"

    def _label(self) -> tuple[str, tuple[Expr, ...]]:
        """The triangle's name or else its fingerprint, and its symbols."""
        triangle = self.args[0]
        if triangle.is_Symbol:
            return triangle.name, ()
        return name_of(triangle) or f"T#{fingerprint(triangle._definition)}", triangle.args[1].args

    def _pretty(self, printer: Any) -> prettyForm:
        name, parameters = self._label()
        form = prettyForm(*printer._print_seq(self.args[1:]).parens("[", "]"))
        if parameters:
            form = prettyForm(*form.left(prettyForm(*printer._print_seq(parameters).parens())))
        return prettyForm(*form.left(name))

    def _latex(self, printer: Any) -> str:
        name, parameters = self._label()
        n, m = map(printer._print, self.args[1:])
        name = name.replace("_", r"\_").replace("#", r"\#")
        text = rf"\operatorname{{{name}}}_{{{n},\,{m}}}"
        listed = ", ".join(map(printer._print, parameters))
        return rf"{text}{{\left({listed}\right)}}" if parameters else text

    def _code(self, printer: Any) -> str:
        return "{}({}, {})".format(*map(printer._print, self.args))
