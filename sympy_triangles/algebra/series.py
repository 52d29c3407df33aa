"""Truncated power series of closed forms, in time that the size of the formula bounds.

``sympy.series`` can take minutes on nested exponentials. Here each node of the expression is one
recurrence on coefficients, which are exact or are floats of a private mpmath context.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce
from typing import Any

import mpmath
import sympy as sp
from sympy import Dummy, Expr, Symbol
from sympy.polys.polyerrors import CoercionFailed

from ..support.extras import optional
from ..support.text import brief
from .evaluation import is_undefined, with_finite_sums
from .flint_series import quick_series
from .origin import lambert_at, power_near_zero
from .scalars import Scalars

_SHORT = 30
"""For a product of up to this many terms, going over to FLINT saves nothing."""


class SeriesError(ValueError):
    """The expression is not a power series, or holds a function that is not known here."""


class _Ramified(SeriesError):
    """A fractional power of the variable came up."""


class _TooShort(SeriesError):
    """Cancellation used up the terms that were carried."""


class Exact:
    """Coefficients in one of SymPy's fields."""

    def __init__(self, domain: Any) -> None:
        self.convert, self.to_sympy = domain.from_sympy, domain.to_sympy
        self.domain, self.zero, self.one = domain, domain.zero, domain.one

    def is_zero(self, value: Any) -> bool:
        return not value


class Approximate:
    """Complex floats. What is zero to half of the digits counts as zero."""

    def __init__(self, digits: int) -> None:
        self._context = context = mpmath.MPContext()
        context.dps = digits
        self.zero, self.one = context.zero, context.one
        self._tiny = context.mpf(10) ** -(digits // 2)

    def convert(self, value: Expr) -> Any:
        parts = value.evalf(self._context.dps).as_real_imag()
        if not all(part.is_Float or part.is_Rational for part in parts):
            raise SeriesError(f"{brief(value)} is not a finite number")
        real, imaginary = (self._context.mpf(sp.Float(part, self._context.dps)) for part in parts)
        return self._context.mpc(real, imaginary) if imaginary else real

    def to_sympy(self, value: Any) -> Expr:
        real, imaginary = (
            sp.S.Zero if self.is_zero(part) else sp.Float(part._mpf_, self._context.dps)
            for part in (value.real, value.imag)
        )
        return real + sp.I * imaginary

    def digits(self, value: Expr) -> int:
        """How many powers of ten lie between a number and 1."""
        number = self.convert(value)
        return abs(int(self._context.log10(abs(number)))) if number else 0

    def is_zero(self, value: Any) -> bool:
        return bool(abs(value) < self._tiny)


Field = Exact | Approximate | Scalars


@dataclass(frozen=True)
class _Series:
    """``t**order`` times the series with these terms. Later terms are unknown."""

    order: int
    terms: list[Any]

    @property
    def end(self) -> int:
        return self.order + len(self.terms)


def product(left: Sequence[Any], right: Sequence[Any]) -> list[Any]:
    """The product of two lists of coefficients, as long as the shorter."""
    count, flint = min(len(left), len(right)), optional("flint")
    if count > _SHORT and flint and type(left[0]) is type(right[0]) is flint.fmpq:
        poly = flint.fmpq_poly(list(left[:count])).mul_low(
            flint.fmpq_poly(list(right[:count])), count
        )
        return [poly[n] for n in range(count)]
    result = [0 * term for term, _ in zip(left, right, strict=False)]
    for shift, factor in enumerate(left[: len(result)]):
        if factor:
            for place in range(shift, len(result)):
                result[place] += factor * right[place - shift]
    return result


def reciprocal(terms: Sequence[Any]) -> list[Any]:
    """The coefficients of ``1/series``, over a field; the first term is not zero."""
    result = [terms[0] ** -1]
    for n in range(1, len(terms)):
        total = sum((terms[k] * result[n - k] for k in range(2, n + 1)), terms[1] * result[n - 1])
        result.append(-total * result[0])
    return result


def _times(left: _Series, right: _Series) -> _Series:
    return _Series(left.order + right.order, product(left.terms, right.terms))


def _carried_out(node: Expr) -> Expr:
    """A derivative, a substitution or an integral, done without touching the sums within it."""
    inner = node.args[0].replace(lambda part: isinstance(part, sp.Derivative), _carried_out)
    if (done := node.func(inner, *node.args[1:]).doit(deep=False)).func == node.func:
        raise SeriesError(f"the series of {brief(node)} is not known")
    return done


_SLOWEST_GROWTH = 4
"""Term m of a formal sum must start at about the power m/4 of z, or later."""
_LONGEST_DERIVATIVE = 2000
"""In operations. Derivatives that grow past this would soon take minutes."""
_ROOTS = 1, 2, 6
"""The series is sought in these roots of z, since square and cube roots may cancel."""
_SPARE_TERMS = 3, 12, 40
"""Extra terms to carry, tried in turn: a division by a power of z uses some up."""

_REWRITES: dict[type, Callable[..., Expr]] = {
    sp.tan: lambda u: sp.sin(u) / sp.cos(u),
    sp.cot: lambda u: sp.cos(u) / sp.sin(u),
    sp.sec: lambda u: 1 / sp.cos(u),
    sp.csc: lambda u: 1 / sp.sin(u),
    sp.sinh: lambda u: (sp.exp(u) - sp.exp(-u)) / 2,
    sp.cosh: lambda u: (sp.exp(u) + sp.exp(-u)) / 2,
    sp.tanh: lambda u: sp.sinh(u) / sp.cosh(u),
    sp.coth: lambda u: sp.cosh(u) / sp.sinh(u),
    sp.sech: lambda u: 1 / sp.cosh(u),
    sp.csch: lambda u: 1 / sp.sinh(u),
    sp.elliptic_k: lambda u: sp.pi / 2 * sp.hyper([sp.S.Half, sp.S.Half], [1], u),
    sp.besseli: lambda n, u: (u / 2) ** n / sp.gamma(n + 1) * sp.hyper([], [n + 1], u**2 / 4),
    sp.besselj: lambda n, u: (u / 2) ** n / sp.gamma(n + 1) * sp.hyper([], [n + 1], -(u**2) / 4),
}
_BY_DERIVATIVE = (sp.log, sp.asin, sp.acos, sp.atan, sp.asinh, sp.atanh, sp.erf, sp.erfi)


class _Expander:
    """Expands in ``t``, where ``z = t**root``, and carries ``length`` terms."""

    def __init__(self, z: Symbol, root: int, length: int, field: Field) -> None:
        self.field, self.length = field, length
        self.known = {z: _Series(root, self.constant(field.one).terms)}
        self.variables = {z}

    def constant(self, value: Any) -> _Series:
        return self.make(0, [value] + [self.field.zero] * (self.length - 1))

    def make(self, order: int, terms: list[Any]) -> _Series:
        zeros = next((k for k, c in enumerate(terms) if not self.field.is_zero(c)), len(terms))
        return _Series(order + zeros, terms[zeros:])

    def listed(self, series: _Series, start: int = 0) -> list[Any]:
        if series.order < start:
            raise SeriesError("it is singular at 0") if series.terms else _TooShort()
        return [self.field.zero] * (series.order - start) + series.terms

    def of(self, node: Expr) -> _Series:
        if node not in self.known:
            self.known[node] = self.expand(node)
        return self.known[node]

    def named(self, series: _Series) -> Symbol:
        name = Dummy()
        self.known[name] = series
        self.variables.add(name)
        return name

    def expand(self, node: Expr) -> _Series:
        if not node.has(*self.variables):
            return self.constant(self.field.convert(node))
        if node.is_Add:
            return self.sum([self.of(part) for part in node.args])
        if node.is_Mul:
            return reduce(_times, map(self.of, node.args))
        if isinstance(node, (sp.Sum, sp.Product)):
            return self.formal(node)
        if isinstance(node, (sp.Derivative, sp.Subs, sp.Integral)):
            return self.of(_carried_out(node))
        if isinstance(node, sp.LambertW):
            return self.lambert(self.listed(self.of(node.args[0])), *node.args[1:])
        if node.is_Pow and node.exp.has(*self.variables):
            return self.of(sp.exp(self.named(self.of(node.exp * sp.log(node.base)))))
        if node.is_Pow:
            return self.power(self.of(node.base), node.exp)
        if node.func in _REWRITES:
            return self.of(_REWRITES[node.func](*node.args))
        if not node.args or any(part.has(*self.variables) for part in node.args[:-1]):
            raise SeriesError(f"the series of {brief(node)} is not known")
        return self.function(node)

    def sum(self, parts: list[_Series]) -> _Series:
        start = min(part.order for part in parts)
        columns = zip(*(self.listed(part, start) for part in parts), strict=False)
        return self.make(start, [sum(column, self.field.zero) for column in columns])

    def formal(self, node: sp.Sum | sp.Product) -> _Series:
        """A sum or a product, which may be infinite if its terms start later and later."""
        *inner, (index, low, high) = node.limits
        body = node.func(node.function, *inner) if inner else node.function
        if not low.is_Integer or not (high.is_Integer or high is sp.oo):
            raise SeriesError(f"the limits of {brief(node)} are not whole numbers or oo")
        is_sum = isinstance(node, sp.Sum)
        result, order = self.constant(self.field.zero if is_sum else self.field.one), 0
        for count in itertools.count():
            # Past ``length`` terms, the first whose series starts too late to matter ends it.
            if low + count > high or (
                high is sp.oo and count > self.length and order >= self.length
            ):
                break
            if high is sp.oo and count > _SLOWEST_GROWTH * self.length:
                raise SeriesError(f"the terms of {brief(node)} do not start at ever higher powers")
            value = with_finite_sums(body.xreplace({index: low + count}))
            term = self.of(value)
            result = self.sum([result, term]) if is_sum else _times(result, term)
            if value != (0 if is_sum else 1) or count == _SLOWEST_GROWTH * self.length:
                order = self.of(value if is_sum else value - 1).order
        return result

    def lambert(self, u: list[Any], *branch: Expr) -> _Series:
        """W' = u'/(u + exp(W)), solved together with (exp(W))' = W'*exp(W)."""
        if not u:
            raise _TooShort
        field, rate = self.field, list[Any]()
        start = lambert_at(field.to_sympy(u[0]), *branch)
        result, grown = [field.convert(start)], [field.convert(sp.exp(start))]
        for n in range(1, len(u)):
            known = sum(
                (c * (u[k] + grown[k]) for k, c in enumerate(reversed(rate), 1)), field.zero
            )
            rate.append((n * u[n] - known) / (u[0] + grown[0]))
            result.append(rate[-1] / n)
            grown.append(
                sum((a * b for a, b in zip(rate, reversed(grown), strict=True)), field.zero) / n
            )
        return self.make(0, result)

    def power(self, base: _Series, exponent: Expr) -> _Series:
        if not base.terms:
            raise _TooShort
        if not (order := base.order * exponent).is_Integer:
            raise _Ramified("it holds a fractional power of the variable")
        field, u = self.field, base.terms
        p, inverse = field.convert(exponent), u[0] ** -1
        result = [field.convert(power_near_zero(field.to_sympy(u[0]), exponent))]
        for n in range(1, len(u)):
            parts = ((p * k - (n - k)) * u[k] * result[n - k] for k in range(1, n + 1) if u[k])
            result.append(sum(parts, field.zero) * inverse / n)
        return _Series(int(order), result)

    def function(self, node: Expr) -> _Series:
        field, inner = self.field, self.of(node.args[-1])
        if not (u := self.listed(inner)):
            raise _TooShort
        slope = [k * c for k, c in enumerate(u)][1:]

        def at_zero(function: Callable[[Expr], Expr]) -> Any:
            value = function(field.to_sympy(u[0]))
            if value.is_finite is False:
                raise SeriesError("it is singular at 0")
            return field.convert(value)

        def integral(factor: list[Any], n: int) -> Any:
            return sum((slope[k] * factor[n - 1 - k] for k in range(n) if slope[k]), field.zero) / n

        if isinstance(node, sp.exp):
            result = [at_zero(sp.exp)]
            for n in range(1, len(u)):
                result.append(integral(result, n))
        elif isinstance(node, (sp.sin, sp.cos)):
            sine, cosine = [at_zero(sp.sin)], [at_zero(sp.cos)]
            for n in range(1, len(u)):
                sine, cosine = [*sine, integral(cosine, n)], [*cosine, -integral(sine, n)]
            result = sine if isinstance(node, sp.sin) else cosine
        elif isinstance(node, _BY_DERIVATIVE):
            result = [at_zero(node.func)]
            outer = self.listed(self.of(node.func(self.named(inner)).fdiff()))
            result += [integral(outer, n) for n in range(1, min(len(u), len(outer) + 1))]
        elif isinstance(node, sp.hyper) and inner.order > 0:
            result = [field.zero] * len(u)
            for k in reversed(range(len(u) // inner.order + 1)):
                ratio = sp.prod(a + k for a in node.ap) / sp.prod(
                    b + k for b in (*node.bq, sp.S.One)
                )
                result = [c * field.convert(ratio) for c in product(u, result)]
                result[0] += field.one
        else:
            result = self.taylor(node, u)
        return self.make(0, result)

    def taylor(self, node: Expr, u: list[Any]) -> list[Any]:
        """Any other function of its last argument, from its derivatives."""
        field, t, values = self.field, Dummy(), []
        derivative = node.func(*node.args[:-1], t) if node.is_Function else sp.nan
        for k in range(len(u)):
            value = derivative.subs(t, field.to_sympy(u[0])) / sp.factorial(k)
            if (
                is_undefined(value)
                or value.has(sp.Subs, sp.Derivative)
                or sp.count_ops(derivative) > _LONGEST_DERIVATIVE
            ):
                raise SeriesError(f"the series of {brief(node)} is not known")
            values.append(field.convert(value))
            derivative = derivative.diff(t).expand()
        result, rest = [field.zero] * len(u), [field.zero, *u[1:]]
        for value in reversed(values):
            result = product(rest, result)
            result[0] += value
        return result


def coefficients(expr: Expr, z: Symbol, count: int, field: Field) -> list[Any]:
    """The first ``count`` coefficients of ``expr`` at ``z = 0``, as elements of ``field``."""
    for root in _ROOTS:
        for spare in _SPARE_TERMS:
            expander = _Expander(z, root, root * (count + spare), field)
            try:
                terms = expander.listed(expander.of(expr))[: root * count]
            except _TooShort:
                continue
            except _Ramified:
                break
            except ZeroDivisionError:
                raise SeriesError("it is singular at 0") from None
            if not all(field.is_zero(c) for k, c in enumerate(terms) if k % root):
                raise SeriesError("it holds a fractional power of the variable")
            if len(terms) == root * count:
                return terms[::root]
    raise SeriesError("it is not a power series")


def _constants(expr: Expr, z: Symbol) -> list[Expr]:
    if not expr.has(z):
        return [expr] if isinstance(expr, Expr) else [*expr.args]
    return [constant for part in expr.args for constant in _constants(part, z)]


def exact_field(values: Sequence[Expr]) -> Exact:
    """The smallest of SymPy's fields that holds the values."""
    return Exact(sp.construct_domain([sp.S.One, *values], field=True, extension=True)[0])


def exact_series(expr: Expr, z: Symbol, count: int) -> tuple[Field, list[Any]]:
    """The first ``count`` coefficients of ``expr`` at ``z = 0``, and the field that they are in."""
    if (poly := quick_series(expr, z, count)) is not None:
        return Exact(sp.QQ), [sp.QQ(int((c := poly[n]).p), int(c.q)) for n in range(count)]
    constants = [] if expr.has(sp.Sum, sp.Product) else _constants(expr, z)
    if all(constant.is_number and constant.is_algebraic for constant in constants):
        field = exact_field(constants)
        with suppress(CoercionFailed, ValueError):  # a root or a value may lie outside that field
            return field, coefficients(expr, z, count, field)
    scalars = Scalars()
    return scalars, coefficients(expr, z, count, scalars)


def exact_coefficients(expr: Expr, z: Symbol, count: int) -> list[Expr]:
    """The first ``count`` coefficients of ``expr`` at ``z = 0``."""
    field, found = exact_series(expr, z, count)
    return [expanded(field.to_sympy(c)) for c in found]


def expanded(value: Expr) -> Expr:
    """A polynomial or Laurent polynomial expanded, and any other quotient cancelled."""
    if value.is_Rational:
        return value
    if not any(power.base.is_Add and power.exp.is_negative for power in value.atoms(sp.Pow)):
        return value.expand()
    top, bottom = sp.fraction(sp.cancel(value))
    return top / bottom if bottom.is_Add else (top / bottom).expand()
