"""Turns a symbolic rule into a Python function, far quicker than ``subs`` entry by entry.

The generated source holds only operators and names made here. Every number, symbol and
subexpression of the user's reaches it as an object, never as text.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeAlias

import sympy as sp
from sympy import Basic, Expr, Integer, Symbol
from sympy.core.relational import Relational

Value: TypeAlias = int | Fraction | Expr
"""An entry of the matrix. Rational entries stay Python numbers, for speed."""

_INFINITE = (sp.nan, sp.zoo, sp.oo, -sp.oo)


def is_undefined(value: Expr) -> bool:
    """Whether ``value`` is infinite or meaningless; the bounds of a sum may be infinite."""
    if value.is_Atom:
        return value in _INFINITE
    if isinstance(value, sp.AccumBounds):
        return True
    if value.is_Pow and value.base.is_Add and value.exp.is_negative and value.base.expand() == 0:
        return True
    return any(is_undefined(part) for part in value.args if isinstance(part, Expr))


def with_finite_sums(value: Expr) -> Expr:
    """Write out the sums and products whose bounds are integers."""

    def is_finite(node: Basic) -> bool:
        if not isinstance(node, (sp.Sum, sp.Product)):
            return False
        return all(bound.is_Integer for bound in node.limits[-1][1:])

    return value.replace(is_finite, lambda node: node.doit())


def condition_of(delta: sp.KroneckerDelta) -> Basic:
    """Where a delta is 1. A third argument is the range that its indices must lie in."""
    left, right, *ranges = delta.args
    tests = [sp.Eq(left, right, evaluate=False)]
    for low, high in ranges:
        tests += [
            sp.Le(a, b, evaluate=False)
            for a, b in ((low, left), (left, high))
            if (b - a).is_finite is not False
        ]
    return sp.And(*tests, evaluate=False) if len(tests) > 1 else tests[0]


def _whole(number: int | Fraction) -> int:
    if number.denominator != 1:
        raise ArithmeticError("not an integer")
    return number.numerator


def _power(base: int | Fraction, exponent: int | Fraction) -> int | Fraction:
    exponent = _whole(exponent)
    return base**exponent if exponent >= 0 else Fraction(base) ** exponent


def _binomial(top: int | Fraction, bottom: int | Fraction) -> int:
    top, bottom = _whole(top), _whole(bottom)
    if bottom < 0:
        return 0
    if top < 0:
        return (-1) ** bottom * math.comb(bottom - top - 1, bottom)
    return math.comb(top, bottom)


# Python's versions of SymPy's functions on rationals. Those in _PARTIAL raise where SymPy has
# another answer (a root, a pole), and SymPy then evaluates that entry.
_TOTAL: dict[type, Callable[..., Any]] = {
    sp.Abs: abs,
    sp.Min: min,
    sp.Max: max,
    sp.floor: math.floor,
    sp.ceiling: math.ceil,
}
_PARTIAL: dict[type, Callable[..., Any]] = {
    sp.Pow: _power,
    sp.binomial: _binomial,
    sp.factorial: lambda number: math.factorial(_whole(number)),
}


class _Source:
    """Writes one rule as a Python expression in ``n``, ``i`` and ``j``."""

    def __init__(self, indices: tuple[Symbol, ...], partial: bool) -> None:
        self.variables = dict(zip(indices, "nij", strict=True))
        self.functions = _TOTAL | _PARTIAL if partial else _TOTAL
        self.objects: dict[str, Any] = {"__builtins__": {}}

    def function(self, entry: Expr) -> Callable[[int, int, int], Value]:
        return eval(f"lambda n, i, j: {self.value(entry)[0]}", self.objects)

    def name(self, value: Any) -> str:
        name = f"c{len(self.objects)}"
        self.objects[name] = value
        return name

    def value(self, node: Expr) -> tuple[str, bool]:
        """The code for ``node``, and whether it yields a Python rational."""
        if node in self.variables:
            return self.variables[node], True
        if node.is_Rational:
            return self.name(node.p if node.q == 1 else Fraction(node.p, node.q)), True
        if not node.has(*self.variables):
            return self.name(with_finite_sums(node)), False
        return self.branches(node) or self.arithmetic(node) or self.substitution(node)

    def branches(self, node: Expr) -> tuple[str, bool] | None:
        if isinstance(node, sp.Piecewise):
            pairs = [(self.value(value), self.condition(test)) for value, test in node.args]
            if any(test is None for _, test in pairs):
                return None
            code = "".join(f"{value} if {test} else " for (value, _), test in pairs)
            exact = node.args[-1].cond == sp.true and all(exact for (_, exact), _ in pairs)
            return f"({code}{self.name(sp.nan)})", exact
        # A delta that is zero hides its cofactors, even undefined ones.
        factors = sp.Mul.make_args(node)
        for place, factor in enumerate(factors):
            if isinstance(factor, sp.KroneckerDelta) and (
                test := self.condition(condition_of(factor))
            ):
                code, exact = self.value(sp.Mul(*factors[:place], *factors[place + 1 :]))
                return f"({code} if {test} else 0)", exact
        return None

    def arithmetic(self, node: Expr) -> tuple[str, bool] | None:
        if not (node.is_Add or node.is_Mul or node.func in self.functions or node.func is sp.Mod):
            return None
        codes, flags = zip(*map(self.value, node.args), strict=True)
        if node.is_Add or node.is_Mul:
            return "(" + (" + " if node.is_Add else " * ").join(codes) + ")", all(flags)
        if not all(flags):
            return None
        if node.func is sp.Mod:
            return f"({codes[0]} % {codes[1]})", True
        return f"{self.name(self.functions[node.func])}({', '.join(codes)})", True

    def substitution(self, node: Expr) -> tuple[str, bool]:
        indices, has_sums = tuple(self.variables), node.has(sp.Sum, sp.Product)

        def substitute(*point: int) -> Expr:
            value = node.xreplace(dict(zip(indices, map(Integer, point), strict=True)))
            return with_finite_sums(value) if has_sums else value

        return f"{self.name(substitute)}(n, i, j)", False

    def compare(self, operator: str, node: Basic) -> str | None:
        (left, left_exact), (right, right_exact) = map(self.value, node.args)
        return f"({left} {operator} {right})" if left_exact and right_exact else None

    def condition(self, node: Basic) -> str | None:
        """The code for a condition that Python's numbers decide, or None."""
        if node == sp.true:
            return "True"
        if isinstance(node, Relational):
            return self.compare(node.rel_op, node)
        if not isinstance(node, (sp.And, sp.Or, sp.Not)):
            return None
        parts = [code for part in node.args if (code := self.condition(part))]
        if len(parts) < len(node.args):
            return None
        if isinstance(node, sp.Not):
            return f"(not {parts[0]})"
        return "(" + (" and " if isinstance(node, sp.And) else " or ").join(parts) + ")"


def compiled(entry: Expr, indices: tuple[Symbol, ...]) -> Callable[[int, int, int], Value]:
    """The function of ``indices`` (step, row, column) that gives the entry."""
    quick = _Source(indices, partial=True).function(entry)
    careful = _Source(indices, partial=False).function(entry)

    def evaluate(n: int, i: int, j: int) -> Value:
        try:
            return quick(n, i, j)
        except (ArithmeticError, ValueError):
            try:
                return careful(n, i, j)
            except ZeroDivisionError:
                return sp.nan

    return evaluate
