"""One coefficient of a product of powers of polynomials, by the multinomial theorem.

Each monomial in a factor gets an index that counts how often it is used. The powers that are asked
for fix one index for each variable, and the others are summed over. Every term is zero where an
index is negative, so all sums may run over the same range, which keeps SymPy's evaluation simple.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import combinations, islice

import sympy as sp
from sympy import Dummy, Expr, Symbol

from ..algebra.factorials import combined, is_nonnegative, looks_negative
from ..algebra.tidy import masked

MOST_SUMS = 2
"""A deeper formula says less than the recurrence that it came from."""
_LONGEST_NUMERATOR = 10
"""Each monomial of a fixed factor is one more summand."""

INDICES = tuple(Dummy(name, integer=True) for name in "jmrst")
"""The variables of the sums, in the order in which they are taken into use."""

Limit = tuple[Symbol, Expr | int, Expr]


class NotAProduct(Exception):
    """The expression has a factor whose coefficients are not known."""


@dataclass(frozen=True)
class Factor:
    """The sum of ``weight(*counts)`` times each of the monomials to its count."""

    monomials: tuple[tuple[int, ...], ...]
    weight: Callable[..., Expr]
    is_plain: bool = False
    """Whether the weight is a polynomial times a power, and so not zero for negative counts."""


@dataclass
class Product:
    """``constant`` times the variables to the powers ``shift``, times the other parts."""

    variables: tuple[Symbol, ...]
    constant: Expr = sp.S.One
    shift: dict[Symbol, Expr] = field(default_factory=lambda: defaultdict(lambda: sp.S.Zero))
    powers: dict[Expr, Expr] = field(default_factory=lambda: defaultdict(lambda: sp.S.Zero))
    """The exponent of each irreducible polynomial that starts with 1."""
    exponent: Expr = sp.S.Zero
    """The argument of an exponential."""
    others: list[Factor] = field(default_factory=list)

    def multiply(self, expr: Expr, power: Expr = sp.S.One) -> Product:
        for part in sp.Mul.make_args(expr):
            base, exponent = part.as_base_exp()
            if not part.has(*self.variables):
                self.constant *= part**power
            elif base == sp.E or not base.has(*self.variables):
                self.exponent += exponent * sp.log(base) * power
            elif exponent.has(*self.variables):
                raise NotAProduct
            elif base.is_rational_function(*self.variables):
                self._rational(base, exponent * power)
            elif base.is_Mul or base.is_Pow:
                self.multiply(base, exponent * power)
            elif exponent * power == 1 and isinstance(base, (sp.hyper, sp.besseli, sp.besselj)):
                self._hypergeometric(base)
            else:
                raise NotAProduct
        return self

    def _rational(self, base: Expr, power: Expr) -> None:
        plain, meaning = masked(base)
        origin, constant = dict.fromkeys(self.variables, sp.S.Zero), sp.S.One
        for side, sign in zip(sp.fraction(sp.together(plain)), (1, -1), strict=True):
            content, factors = sp.factor_list(side)
            constant *= content**sign
            for name, count in factors:
                factor = name.xreplace(meaning)
                if factor in self.variables:
                    self.shift[factor] += sign * count * power
                    continue
                if (start := factor.xreplace(origin).expand()) == 0:
                    raise NotAProduct
                constant *= start ** (sign * count)
                if factor.has(*self.variables):
                    terms = sp.Poly(factor, *self.variables).as_dict()
                    monic = sp.Poly(
                        {m: _simple(c / start) for m, c in terms.items()},
                        *self.variables,
                        domain=sp.EX,
                    )
                    self.powers[monic.as_expr()] += sign * count * power
        self.constant *= _simple(constant) ** power

    def _hypergeometric(self, node: Expr) -> None:
        if not isinstance(node, sp.hyper):
            order, x = node.args
            self.multiply((x / 2) ** order / sp.factorial(order))
            node = sp.hyper([], [order + 1], x**2 / (4 if isinstance(node, sp.besseli) else -4))
        poly = node.argument.as_poly(*self.variables)
        if poly is None or not poly.is_monomial:
            raise NotAProduct

        def rising(a: Expr, j: Expr) -> Expr:
            return (
                sp.factorial(j + a - 1) / sp.factorial(a - 1)
                if a.is_Integer and a > 0
                else sp.rf(a, j)
            )

        def weight(j: Expr) -> Expr:
            return (
                poly.LC() ** j
                * sp.prod(rising(a, j) for a in node.ap)
                / sp.prod(rising(b, j) for b in (*node.bq, sp.S.One))
            )

        self.others.append(Factor(tuple(poly.monoms()), weight))


def _simple(value: Expr) -> Expr:
    return (
        sp.expand(value, complex=True) if value.is_number and value.has(sp.I) else sp.factor(value)
    )


def _power_of(poly: sp.Poly, exponent: Expr, outer: Sequence[Symbol]) -> Factor:
    monomials, coefficients = zip(
        *(term for term in reversed(poly.terms()) if any(term[0])), strict=True
    )
    is_negative = looks_negative(exponent, outer)

    def weight(*counts: Expr) -> Expr:
        total = sp.Add(*counts)
        result = (
            sp.binomial(total - exponent - 1, total)
            if is_negative
            else sp.binomial(exponent, total)
        )
        for count, c in zip(counts, coefficients, strict=True):
            result *= (-c if is_negative else c) ** count
        for count in counts[1:]:
            result, total = result * sp.binomial(total, count), total - count
        return result

    return Factor(monomials, weight, len(monomials) == 1 and exponent.is_Integer)


def _exponential_weight(c: Expr, count: Expr) -> Expr:
    return c**count / sp.factorial(count)


def _factors(product: Product, outer: Sequence[Symbol]) -> tuple[sp.Poly, list[Factor]]:
    """The fixed polynomial, and the other factors. Those of one exponent may be joined."""
    variables, fixed, groups = product.variables, sp.S.One, defaultdict(list)
    for base, exponent in product.powers.items():
        if (exponent := exponent.expand()).is_Integer and exponent >= 0:
            fixed *= base**exponent
        else:
            groups[exponent].append(sp.Poly(base, *variables))
    factors = list(product.others)
    for exponent, polys in groups.items():
        joined = sp.prod(polys[1:], polys[0])
        is_shorter = joined.length() - 1 < sum(poly.length() - 1 for poly in polys)
        factors += [
            _power_of(poly, exponent, outer) for poly in ([joined] if is_shorter else polys)
        ]
    if (argument := product.exponent.as_poly(*variables)) is None:
        raise NotAProduct
    for monomial, c in argument.terms() if product.exponent != 0 else ():
        if any(monomial):
            factors.append(Factor((monomial,), partial(_exponential_weight, sp.factor(c))))
        else:
            fixed *= sp.exp(c)
    return sp.Poly(fixed, *variables), factors


def _solvable(factors: list[Factor], dimension: int) -> Iterator[tuple[int, ...]]:
    """The places of monomials whose counts can be solved for, the best first."""
    monomials = [(monomial, factor) for factor in factors for monomial in factor.monomials]
    ranked = []
    for places in combinations(range(len(monomials)), dimension):
        matrix = sp.Matrix([monomials[place][0] for place in places]).T
        if matrix.det() and all(
            c.is_Integer for m, _ in monomials for c in matrix.inv() * sp.Matrix(m)
        ):
            ranked.append((sum(monomials[place][1].is_plain for place in places), places))
    return (places for _, places in sorted(ranked))


def _without_trivial(weight: Expr, counts: Sequence[Expr]) -> Expr:
    """Write out ``binomial(j + 2, j)`` for a count j that is never negative."""
    nodes = (
        b
        for b in weight.atoms(sp.binomial)
        if b.args[1] in counts and (b.args[0] - b.args[1]).is_Integer
    )
    return weight.xreplace(
        {
            b: sp.factor(sp.rf(b.args[1] + 1, gap := b.args[0] - b.args[1]) / sp.factorial(gap))
            for b in nodes
        }
    )


def _limit(index: Symbol, target: Expr, step: int, outer: Sequence[Symbol]) -> Limit:
    """The range of the count of a monomial that has degree ``step`` in the first variable."""
    if outer:  # an inner limit must not hold the outer index
        return index, 0, target.xreplace(dict.fromkeys(outer, sp.S.Zero))
    return index, 0, target if step == 1 else sp.floor(target / step)


def _by_cases(cases: list[tuple[Expr, Expr]]) -> Expr:
    """The sum of the values whose conditions hold; one ``Piecewise`` if no two hold at once."""
    conditions = [condition for _, condition in cases]
    residues_of = {c.lhs for c in conditions if isinstance(c, sp.Eq)}
    if len(cases) == 1 or sp.true in conditions or len(residues_of) == 1:
        return sp.Piecewise(*cases, (0, True))
    return sp.Add(*(sp.Piecewise(case, (0, True)) for case in cases))


def extracted(product: Product, powers: Sequence[Expr], outer: Sequence[Symbol] = ()) -> Expr:
    """The coefficient at these powers. The ``outer`` indices belong to sums around this one."""
    fixed, factors = _factors(product, outer)
    shifts = [product.shift[variable] for variable in product.variables]
    targets = (sp.Matrix(powers) - sp.Matrix(shifts)).expand()
    monomials = [sp.Matrix(monomial) for factor in factors for monomial in factor.monomials]
    if fixed.length() > _LONGEST_NUMERATOR or len(monomials) - len(powers) + len(outer) > MOST_SUMS:
        raise NotAProduct
    if not monomials and len(powers) == 1:
        deltas = (c * sp.KroneckerDelta(targets[0], m) for (m,), c in fixed.terms())
        return product.constant * sp.Add(*deltas)
    if (solved := next(_solvable(factors, len(powers)), None)) is None:
        raise NotAProduct
    others = [place for place in range(len(monomials)) if place not in solved]
    free = dict(zip(others, INDICES[len(outer) :], strict=False))
    inverse = sp.Matrix.hstack(*(monomials[place] for place in solved)).inv()
    used = sum((index * monomials[place] for place, index in free.items()), 0 * targets)
    limits_are_ordered = is_nonnegative(targets[0] + 1, outer)

    # Each monomial of the fixed polynomial gives a term, where the solved counts are whole.
    classes: dict[Expr, list[Expr]] = defaultdict(list)
    for shift, term in reversed(fixed.terms()):
        left = targets - sp.Matrix(shift)
        condition = sp.And(*map(_is_whole, inverse * left))
        counts = free | dict(zip(solved, (inverse * (left - used)).expand(), strict=True))
        ordered = (counts[place] for place in range(len(monomials)))
        for factor in factors:
            term *= factor.weight(*islice(ordered, len(factor.monomials)))
        if free:
            never_negative = list(free.values()) if limits_are_ordered else []
        else:
            never_negative = [count for count in counts.values() if is_nonnegative(count, outer)]
        classes[condition].append(_without_trivial(term, never_negative))

    limits = [_limit(i, targets[0], monomials[place][0], outer) for place, i in free.items()]
    indices = [*outer, *free.values()]
    return _by_cases(
        [
            (product.constant * summed(combined(terms, indices), *limits), condition)
            for condition, terms in classes.items()
        ]
    )


def _is_whole(value: Expr) -> Expr:
    top, bottom = sp.fraction(sp.together(value))
    constant, rest = top.as_coeff_Add()
    return sp.true if bottom == 1 else sp.Eq(sp.Mod(rest, bottom), -constant % bottom)


def summed(term: Expr, *limits: Limit) -> Expr:
    """The sum, with what does not depend on its indices in front of it."""
    if not limits:
        return term
    outside, inside = sp.factor_terms(term).as_independent(
        *(limit[0] for limit in limits), as_Add=False
    )
    return outside * sp.Sum(inside, *limits)


def depth(formula: Expr) -> int:
    """How deeply sums are nested."""
    own = len(formula.limits) if isinstance(formula, (sp.Sum, sp.Product)) else 0
    return own + max(map(depth, formula.args), default=0)
