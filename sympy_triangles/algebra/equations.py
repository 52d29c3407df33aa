"""Algebraic and linear differential equations for a series, and the recurrences they imply."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Dummy, Expr, Poly, Symbol
from sympy.polys.matrices import DomainMatrix

from ..support.errors import TriangleError
from .identities import ascending, is_zero
from .series import exact_field, expanded, product, reciprocal
from .tidy import as_quadratic, factored, is_small, masked
from .variables import F, K, Z

_LARGEST_ELIMINATION = 500
"""Terms times symbols. Past this, the differential equation takes seconds to find."""
_ELIMINATION_COST = 4
"""How much dearer each degree of an algebraic equation makes its differential equation."""


def basis(series: list[Any], algebraic: bool) -> Iterator[list[Any]]:
    """1, and then the series' powers, or the series and its derivatives."""
    yield [0 * c + int(n == 0) for n, c in enumerate(series)]
    current = series
    while True:
        yield current
        current = (
            product(current, series) if algebraic else [n * c for n, c in enumerate(current)][1:]
        )


def _cleared(multipliers: Sequence[Expr]) -> tuple[Expr, list[Expr]]:
    """The common factor of rational multipliers, and the polynomials that are left without it."""
    t = Dummy()
    plain, meaning = masked(sp.Add(*(c * t**k for k, c in enumerate(multipliers))))
    common, poly = Poly(sp.numer(sp.together(plain)), t).primitive()
    return common, [c.xreplace(meaning) for c in reversed(poly.all_coeffs())]


@dataclass(frozen=True)
class Relation:
    """The polynomials in z that multiply the ``basis`` of a series, in a sum that is zero."""

    algebraic: bool
    polynomials: tuple[Expr, ...]

    @staticmethod
    def of(algebraic: bool, multipliers: Sequence[Expr]) -> Relation:
        """The relation with these rational multipliers, cleared of common factors."""
        parts = [factored(c) for c in _cleared(multipliers)[1]]
        sign = -1 if parts[-1].could_extract_minus_sign() else 1
        return Relation(algebraic, tuple(sign * part for part in parts))

    @staticmethod
    def for_formula(expr: Expr) -> Iterator[Relation]:
        """The equations of a formula that is quadratic, or whose logarithm has a rational slope."""
        if parts := as_quadratic(expr):
            a, b, square = parts
            yield Relation.of(True, [a * a - b * b * square, -2 * a, 1] if b else [-a, 1])
        pairs = (factor.as_base_exp() for factor in sp.Mul.make_args(expr))
        slope = sp.Add(*(p.diff(Z) * sp.log(base) + p * base.diff(Z) / base for base, p in pairs))
        if expr != 0 and is_small(expr) and slope.is_rational_function(Z):
            yield Relation.of(False, [0, -slope, 1])

    def equation(self, z: Symbol) -> sp.Eq:
        terms = [
            poly.xreplace({Z: z}) * (F(z) ** k if self.algebraic or not k else F(z).diff(z, k - 1))
            for k, poly in enumerate(self.polynomials)
        ]
        return sp.Eq(sp.Add(*terms), 0, evaluate=False)

    def coefficients(self) -> list[list[Expr]]:
        return [ascending(poly, Z) for poly in self.polynomials]

    def _in_field(self, series: Sequence[Expr]) -> tuple[Any, list[list[Any]], list[Any]]:
        table = self.coefficients()
        field = exact_field([*series, *(c for row in table for c in row)])
        return (
            field,
            [list(map(field.convert, row)) for row in table],
            list(map(field.convert, series)),
        )

    def holds(self, series: Sequence[Expr]) -> bool:
        """Whether it holds as far as these coefficients tell."""
        _, table, values = self._in_field(series)
        return not any(_combination(table, values, self.algebraic))

    def at(self, point: dict[Any, Expr]) -> Relation:
        return Relation(self.algebraic, tuple(poly.xreplace(point) for poly in self.polynomials))

    def extended(self, series: Sequence[Expr], count: int) -> list[Expr]:
        """The first ``count`` coefficients of the solution that starts with ``series``."""
        field, table, values = self._in_field(series)
        while len(values) < count:
            more = _newton(table, values) if self.algebraic else _next_term(table, values)
            if not more:
                raise TriangleError(f"the equation does not determine term {len(values)}")
            values += more
        return [expanded(field.to_sympy(value)) for value in values[:count]]

    def as_linear(self) -> Relation | None:
        """A linear differential equation: the derivatives span finitely many powers."""
        degree = len(self.polynomials) - 1
        if not self.algebraic or degree == 1:
            return self
        f = Dummy()
        plain, meaning = masked(sp.Add(*(poly * f**k for k, poly in enumerate(self.polynomials))))
        parameters = sorted(plain.free_symbols - {f, Z}, key=sp.default_sort_key)
        work = len(sp.Add.make_args(plain.expand())) * (1 + len(parameters))
        if work * _ELIMINATION_COST ** (degree - 2) > _LARGEST_ELIMINATION:
            return None
        domain = sp.QQ.frac_field(Z, *parameters)

        def by_z(poly: Poly) -> Poly:
            return Poly([c.diff(domain.gens[0]) for c in poly.rep.to_list()], f, domain=domain)

        modulus = Poly(plain, f, domain=domain)
        slope = (-by_z(modulus) * modulus.diff().invert(modulus)).rem(modulus)
        vectors = [modulus.one, Poly(f, f, domain=domain)]
        while True:
            vectors.append((by_z(vectors[-1]) + vectors[-1].diff() * slope).rem(modulus))
            rows = [(v.rep.to_list()[::-1] + [domain.zero] * degree)[:degree] for v in vectors]
            kernel = DomainMatrix(rows, (len(rows), degree), domain).transpose().nullspace()
            if kernel.shape[0]:
                return Relation.of(False, [c.xreplace(meaning) for c in kernel.to_Matrix()[0, :]])

    def shifts(self, exponential: bool) -> tuple[int, list[Expr]]:
        """For a linear equation: the least shift s, and the multipliers of a(K), a(K + 1), ...

        Their sum is zero unless the equation's free term holds the power K - s of z.
        """
        found: dict[int, Expr] = defaultdict(lambda: sp.S.Zero)
        for order, row in enumerate(self.coefficients()[1:]):
            for power, c in enumerate(row):
                if c != 0:
                    found[order - power] += c * sp.prod(K - power + k + 1 for k in range(order))
        low, high = min(found), max(found)
        multipliers = [found[shift].xreplace({K: K - low}) for shift in range(low, high + 1)]
        for k in range(len(multipliers) * exponential):
            multipliers[k] *= sp.prod(K + step + 1 for step in range(k, high - low))
        return low, multipliers


def _combination(table: list[list[Any]], series: list[Any], algebraic: bool) -> list[Any]:
    zeros = [0 * c for c in series]
    parts = (
        product(row + zeros, part)
        for row, part in zip(table, basis(series, algebraic), strict=False)
    )
    return [sum(column[1:], column[0]) for column in zip(*parts, strict=False)]


def _newton(table: list[list[Any]], series: list[Any]) -> list[Any]:
    """One step of Newton's method, which nearly doubles the number of terms."""
    known, padded = len(series), series + [0 * c for c in series]
    value = _combination(table, padded, True)
    slope = _combination([[k * c for c in row] for k, row in enumerate(table)][1:], padded, True)
    order = next((k for k, c in enumerate(slope[:known]) if c), known)
    if order >= known:
        return []
    return [-c for c in product(value[known + order :], reciprocal(slope[order:known]))]


def _next_term(table: list[list[Any]], series: list[Any]) -> list[Any]:
    """The coefficient that one more power of z in a linear equation fixes."""
    entries = [(k, j, c) for k, row in enumerate(table[1:]) for j, c in enumerate(row) if c]
    power = len(series) - max(k - j for k, j, _ in entries)
    lead = 0 * series[0]
    rest = table[0][power] if 0 <= power < len(table[0]) else lead
    for k, j, c in entries:
        if power >= j:
            index, factor = power - j + k, c * int(sp.ff(power - j + k, k))
            lead, rest = (
                (lead + factor, rest)
                if index == len(series)
                else (lead, rest + factor * series[index])
            )
    return [-rest / lead] if lead else []


def recurrence(
    multipliers: list[Expr], doubtful: int, terms: Callable[[int], list[Expr]]
) -> list[Expr]:
    """The multipliers without common factors, and right for every K.

    They are known to be right from ``K = doubtful`` on. Below that, and where a common factor was
    zero, the terms decide, and a factor ``K - n`` excuses each n at which they fail.
    """
    common, multipliers = _cleared(multipliers)
    roots = (
        [sp.roots(f, K, filter="Z") for f, _ in sp.factor_list(common)[1] if sp.degree(f, K) == 1]
        if common.has(K)
        else []
    )
    places = {
        *range(doubtful),
        *(int(n) for found in roots for n in found if n.is_Integer and n >= 0),
    }
    known = terms(max(places, default=0) + len(multipliers))
    excuse = -sp.S.One if multipliers[-1].could_extract_minus_sign() else sp.S.One
    for n in places:
        if not is_zero(sp.Add(*(c.subs(K, n) * known[n + k] for k, c in enumerate(multipliers)))):
            excuse *= K - n
    return [sp.factor(excuse * c) for c in multipliers]
