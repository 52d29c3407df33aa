"""Turns a symbolic rule into a Python function, far quicker than ``subs`` entry by entry.

The generated source holds only operators and names made here. Every number, symbol and
subexpression of the user's reaches it as an object, never as text.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import sympy as sp
from sympy import Basic, Expr, Integer, Symbol
from sympy.core.relational import Relational

Value: TypeAlias = int | Fraction | Expr
"""An entry of the matrix. Rational entries stay Python numbers, for speed."""

_INFINITE = (sp.nan, sp.zoo, sp.oo, -sp.oo)


class Earlier(sp.Function):
    """``Earlier(n, k)``: an entry of the triangle itself, within its own recurrence."""

    is_commutative = True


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
    """Write out the sums and products whose bounds are integers, and series that end."""

    def is_finite(node: Basic) -> bool:
        if not isinstance(node, (sp.Sum, sp.Product)):
            return False
        return all(bound.is_Integer for bound in node.limits[-1][1:])

    value = value.replace(is_finite, lambda node: node.doit())
    return value.replace(sp.hyper, _hypergeometric) if value.has(sp.hyper) else value


def _hypergeometric(above: Sequence[Any], below: Sequence[Any], x: Any) -> Any:
    """The hypergeometric function, written out if its series ends."""
    above, below = ([sp.S(p) for p in parameters] for parameters in (above, below))
    ends = [-a for a in above if a.is_Integer and a <= 0]
    if not ends:
        return sp.hyper(above, below, x)
    total = term = sp.S.One
    for k in range(min(ends)):
        term *= x * sp.prod(a + k for a in above) / sp.prod(b + k for b in (*below, sp.S.One))
        total += term
    return total


def _range(low: Any, high: Any) -> tuple[range, int]:
    """The indices of a sum and its sign. SymPy reads reversed limits as a negative sum."""
    low, high = math.ceil(low), math.floor(high)
    return (range(low, high + 1), 1) if low <= high + 1 else (range(high + 1, low), -1)


def _sum(term: Callable[[int], Any], low: Any, high: Any) -> Any:
    indices, sign = _range(low, high)
    return sign * sum(map(term, indices))


def _product(factor: Callable[[int], Any], low: Any, high: Any) -> Any:
    indices, sign = _range(low, high)
    return _power(math.prod(map(factor, indices)), sign)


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


def _power(base: Any, exponent: int | Fraction) -> Any:
    exponent = _whole(exponent)
    return (Fraction(base) if exponent < 0 and type(base) is int else base) ** exponent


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
    sp.gamma: lambda number: math.factorial(_whole(number) - 1),
}


class _Source:
    """Writes one expression as a Python function of some integers."""

    def __init__(self, indices: Sequence[Symbol], partial: bool, earlier: Any) -> None:
        self.variables = {index: f"v{place}" for place, index in enumerate(indices)}
        self.functions = _TOTAL | _PARTIAL if partial else _TOTAL
        self.objects: dict[str, Any] = {"__builtins__": {}}
        self.earlier = earlier

    def function(self, entry: Expr) -> Callable[..., Value]:
        return eval(
            f"lambda {', '.join(self.variables.values())}: {self.value(entry)[0]}", self.objects
        )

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
        if not node.has(Earlier, *self.variables):
            return self.name(with_finite_sums(node)), False
        found = self.branches(node) or self.arithmetic(node) or self.loop(node) or self.lookup(node)
        return found or self.substitution(node)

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
        if node.is_Pow and flags[1] and node.exp.is_Integer and node.has(Earlier):
            return f"{self.name(_power)}({', '.join(codes)})", False
        if not all(flags):
            return None
        if node.func is sp.Mod:
            return f"({codes[0]} % {codes[1]})", True
        return f"{self.name(self.functions[node.func])}({', '.join(codes)})", True

    def loop(self, node: Expr) -> tuple[str, bool] | None:
        if not isinstance(node, (sp.Sum, sp.Product)):
            return None
        *inner, (index, *ends) = node.limits
        bounds = [self.value(end) for end in ends]
        if index in self.variables or not all(exact for _, exact in bounds):
            return None
        self.variables[index] = name = f"v{len(self.variables)}"
        body, exact = self.value(node.func(node.function, *inner) if inner else node.function)
        del self.variables[index]
        function = self.name(_sum if isinstance(node, sp.Sum) else _product)
        return f"{function}(lambda {name}: {body}, {bounds[0][0]}, {bounds[1][0]})", exact

    def lookup(self, node: Expr) -> tuple[str, bool] | None:
        """An entry of the triangle itself or of another, or a hypergeometric function."""
        if isinstance(node, sp.hyper):  # its constructor would cancel equal parameters
            above, below = (
                "".join(f"{self.value(p)[0]}, " for p in ps) for ps in (node.ap, node.bq)
            )
            return (
                f"{self.name(_hypergeometric)}(({above}), ({below}), "
                f"{self.value(node.argument)[0]})",
                False,
            )
        if isinstance(node, Earlier):
            function = self.earlier.at
        elif hasattr(node, "value_or_zero") and not node.args[0].has(*self.variables):
            function = node.value_or_zero
        else:
            return None
        (row, _), (column, _) = map(self.value, node.args[-2:])
        return f"{self.name(function)}({row}, {column})", False

    def substitution(self, node: Expr) -> tuple[str, bool]:
        indices, earlier = tuple(self.variables), self.earlier if node.has(Earlier) else None
        waits = node.has(sp.Sum, sp.Product, sp.hyper, sp.Integral, sp.Derivative, sp.Subs)

        def substitute(*point: int) -> Expr:
            value = node.xreplace(dict(zip(indices, map(Integer, point), strict=True)))
            value = with_finite_sums(value).doit() if waits else value
            return value.replace(Earlier, earlier.expression) if earlier else value

        return f"{self.name(substitute)}({', '.join(self.variables.values())})", False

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


def compiled(entry: Expr, indices: Sequence[Symbol], earlier: Any = None) -> Callable[..., Value]:
    """The function of ``indices`` that gives the entry.

    In a recurrence, ``earlier.at(n, k)`` gives an entry as a scalar, and ``earlier.expression``
    as an expression.
    """
    quick = _Source(indices, True, earlier).function(entry)
    careful = _Source(indices, False, earlier).function(entry)

    def evaluate(*point: int) -> Value:
        try:
            return quick(*point)
        except (ArithmeticError, ValueError):
            try:
                return careful(*point)
            except ZeroDivisionError:
                return sp.nan

    return evaluate


def as_code(polynomial: Expr, indices: Sequence[Symbol]) -> tuple[str, dict[str, Any]]:
    """Python text in ``v0, v1, ...`` for a polynomial, and the objects that the text names."""
    source = _Source(indices, True, None)
    return source.value(polynomial)[0], source.objects
