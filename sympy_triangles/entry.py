"""An entry of a triangle whose row or column is still symbolic."""

from __future__ import annotations

import operator
from typing import Any

import mpmath
import sympy as sp
from sympy import Expr
from sympy.core.function import PoleError
from sympy.printing.pretty.stringpict import prettyForm

from .support.arguments import as_expression, as_index, whole_if_float

_LAMBDIFIED: dict[int, Any] = {}
"""The triangles that functions made by ``lambdify`` refer to, by ``id``."""


def lambdified_entry(key: int, n: Any, m: Any, *values: Any) -> Any:
    """What the code that ``lambdify`` writes for an entry calls."""
    triangle = _LAMBDIFIED[key]
    point = dict(zip(triangle.args[1], (as_expression(v, "a value") for v in values), strict=True))
    return to_mpmath(TriangleEntry(triangle, n, m).xreplace(point))


def to_mpmath(value: Expr) -> Any:
    """``value`` as a number at mpmath's current precision."""
    return mpmath.mpmathify(value.evalf(mpmath.mp.dps + 5)._to_mpmath(mpmath.mp.prec))


class TriangleEntry(Expr):
    """``T[n, m]``. It becomes the entry as soon as both indices are integers."""

    is_commutative = True
    is_number = False

    def __new__(cls, triangle: Any, n: Any, m: Any) -> Any:
        n, m = (
            index if index is sp.oo else as_index(whole_if_float(index), what, 0, IndexError)
            for index, what in ((n, "the row"), (m, "the column"))
        )
        if n.is_Integer and m.is_Integer:
            return triangle[n, m]
        return super().__new__(cls, triangle, n, m)

    def _eval_rewrite_as_tractable(self, *args: Any, limitvar: Any = None, **hints: Any) -> Expr:
        # This makes ``limit`` stay unevaluated, for ``subs`` and ``doit`` to finish.
        if limitvar is not None and self.has(limitvar):
            raise PoleError("the limit of an entry needs its row and its column")
        return self

    def _eval_as_leading_term(self, x: Any, logx: Any, cdir: Any) -> Expr:
        raise PoleError("the series of an entry needs its row and its column")

    def _eval_nseries(self, x: Any, n: Any, logx: Any, cdir: Any = 0) -> Expr:
        return self._eval_as_leading_term(x, logx, cdir)

    def _sympystr(self, printer: Any) -> str:
        return "{}[{}, {}]".format(*map(printer._print, self.args))

    _sympyrepr = _sympystr

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return operator.getitem, (self.args[0], self.args[1:])

    def _pretty(self, printer: Any) -> prettyForm:
        indices = prettyForm(*printer._print_seq(self.args[1:]).parens("[", "]"))
        return prettyForm(*indices.left("T"))

    def _latex(self, printer: Any) -> str:
        triangle, n, m = self.args
        parameters = ", ".join(map(printer._print, triangle.args[1]))
        name = f"T_{{{printer._print(n)},\\,{printer._print(m)}}}"
        return name + (parameters and rf"{{\left({parameters}\right)}}")

    def _mpmathcode(self, printer: Any) -> str:
        triangle, n, m = self.args
        _LAMBDIFIED[id(triangle)] = triangle
        arguments = ", ".join(map(printer._print, (n, m, *triangle.args[1])))
        function = printer._module_format(f"{__name__}.lambdified_entry")
        return f"{function}({id(triangle)}, {arguments})"
