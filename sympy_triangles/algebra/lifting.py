"""The two borders of the engine: expressions into ring elements, and back.

Values travel as numerators over one common denominator, so the kernels never divide. Whatever is
not a sum, a product or an integer power becomes a generator, and relations such as
``sqrt(2)**2 = 2`` apply on the way out. Floats count as the exact fractions that they are, and the
result is rounded once.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cmp_to_key, reduce
from itertools import pairwise
from operator import itemgetter, sub

import sympy as sp
from sympy import Add, Expr, Integer, Mul, Rational

from .evaluation import Value
from .rings import Element, Ring, Terms, ring_on

_HIGHEST_DENSE_POWER = 2000
"""A dense polynomial stores every lower power too."""
_ADD_ORDER = cmp_to_key(sp.Basic.compare)


@dataclass(frozen=True)
class Lifted:
    """Values as ``numerators[k]/denominator``, with the precision in bits if they are inexact."""

    ring: Ring
    numerators: list[Element]
    denominator: Element
    precision: int | None = None

    def expression(self, place: int) -> Expr:
        if not self.ring.generators and self.precision is None:
            return rational(int(self.numerators[place]), int(self.denominator))
        return to_expression(self.ring, self.numerators[place], self.denominator, self.precision)

    def size(self) -> int:
        """Roughly how many bytes the values take."""
        count = len(self.numerators)
        sample = [self.numerators[count * sixth // 6] for sixth in (1, 3, 5)]
        return count * sum(map(self.ring.size, sample)) // 3


@cache
def integers() -> Ring:
    return ring_on(())


def lowest(*precisions: int | None) -> int | None:
    """The precision of a result that is made of values with these precisions."""
    return min(filter(None, precisions), default=None)


def _as_power(node: Expr) -> tuple[Expr, int]:
    """``node`` as an integer power of something simpler, or of itself."""
    base, exponent = node.as_base_exp()
    count, unit = exponent.as_coeff_Mul(rational=True)
    root = base ** (unit / count.q)
    return (root, count.p) if count.p != 1 and root != node else (node, 1)


class _Reader:
    """Finds the generators of some expressions, and then their values in the ring on them."""

    def __init__(self, ring: Ring, values: Sequence[Expr]) -> None:
        self.places = {generator: place for place, generator in enumerate(ring.generators)}
        self.precision: int | None = None
        self.highest_power = 0
        for value in values:
            self.scan(value)
        sparse = self.highest_power > _HIGHEST_DENSE_POWER
        if sparse or len(self.places) > len(ring.generators):
            ring = ring_on(tuple(self.places), sparse)
        self.ring, self.one = ring, ring.constant(1)

    def scan(self, node: Expr) -> None:
        if node.is_Float:
            self.precision = lowest(self.precision, node._prec)
        elif node.is_Add or node.is_Mul:
            for part in node.args:
                self.scan(part)
        elif not node.is_Rational:
            base, power = _as_power(node)
            self.highest_power = max(self.highest_power, abs(power))
            if power == 1:
                self.places.setdefault(node, len(self.places))
            else:
                self.scan(base)

    def fraction(self, node: Expr) -> tuple[Element, Element]:
        ring = self.ring
        if node.is_Number:
            exact = Rational(node)
            return ring.constant(exact.p), ring.constant(exact.q)
        if node.is_Add or node.is_Mul:
            return reduce(self.add if node.is_Add else self.times, map(self.fraction, node.args))
        if node in self.places:
            powers = tuple(int(k == self.places[node]) for k in range(len(self.places)))
            return ring.from_terms([(powers, 1)]), self.one
        base, power = _as_power(node)
        top, bottom = self.fraction(base)
        return (top**power, bottom**power) if power > 0 else (bottom**-power, top**-power)

    def add(self, left: Element, right: Element) -> tuple[Element, Element]:
        if left[1] == right[1]:
            return left[0] + right[0], left[1]
        return cancelled(self.ring, left[0] * right[1] + right[0] * left[1], left[1] * right[1])

    def times(self, left: Element, right: Element) -> tuple[Element, Element]:
        return left[0] * right[0], left[1] * right[1]


def cancelled(ring: Ring, top: Element, bottom: Element) -> tuple[Element, Element]:
    """A fraction in lowest terms."""
    if bottom == 1:
        return top, bottom
    common = ring.gcd(top, bottom)
    return ring.quotient(top, common), ring.quotient(bottom, common)


def without_common_factor(ring: Ring, entries: list[Element]) -> list[Element]:
    common = entries[-1]
    for entry in entries:
        common = ring.gcd(common, entry)
        if common == 1:
            return entries
    return [ring.quotient(entry, common) for entry in entries]


def lcm(ring: Ring, left: Element, right: Element) -> Element:
    return left if right == 1 or left == right else left * cancelled(ring, right, left)[0]


def _prepared(value: Value) -> Expr:
    if isinstance(value, Fraction):
        return Rational(value.numerator, value.denominator)
    value = sp.S(value)
    # Without this, the powers of a denominator such as 1 + sqrt(2) would never cancel.
    return rationalised(value)


def rationalised(value: Expr) -> Expr:
    """``value`` with no sum of surds in a denominator."""
    # ``radsimp`` takes the wrong branch of a complex root, so it sees only whole powers of sums.
    powers = (p for p in value.atoms(sp.Pow) if p.exp.is_Integer and p.exp < 0 and p.is_number)
    surds = [
        p for p in powers if p.base.is_Add and all(q.base.is_positive for q in p.base.atoms(sp.Pow))
    ]
    return value.xreplace({surd: sp.radsimp(surd) for surd in surds})


def lift(values: Sequence[Value], ring: Ring | None = None) -> Lifted:
    """The values over a common denominator, in ``ring`` with any new generators adjoined."""
    ring = ring or integers()
    if not ring.generators and set(map(type, values)) <= {int}:
        return Lifted(ring, list(map(ring.integer, values)), ring.constant(1))
    # The key tells 0.5 from 1/2, and from 0.5 at another precision.
    keys = [(value, type(value)) for value in values]
    distinct = {key: _prepared(key[0]) for key in dict.fromkeys(keys)}
    reader = _Reader(ring, list(distinct.values()))
    ring = reader.ring
    pairs = {key: cancelled(ring, *reader.fraction(value)) for key, value in distinct.items()}
    denominator = reduce(lambda d, pair: lcm(ring, d, pair[1]), pairs.values(), reader.one)
    scaled = {key: top * ring.quotient(denominator, bottom) for key, (top, bottom) in pairs.items()}
    return Lifted(ring, [scaled[key] for key in keys], denominator, reader.precision)


def rational(top: int, bottom: int) -> Expr:
    """``Rational(top, bottom)``, reduced by GMP where that is installed."""
    if bottom == 1:
        return Integer(int(top))
    if bottom < 0:
        top, bottom = -top, -bottom
    top, bottom = cancelled(integers(), top, bottom)
    return Integer(int(top)) if bottom == 1 else Rational.from_coprime_ints(int(top), int(bottom))


def _is_in_order(terms: Sequence[Expr]) -> bool:
    """A quick test for the usual case: products of two, which Add sorts by their integers."""
    if not all(
        term.is_Mul and len(term.args) == 2 and type(term.args[0]) is Integer for term in terms
    ):
        return False
    return all(one.args[0].p < other.args[0].p for one, other in pairwise(terms))


def _sum_of(generators: Sequence[Expr], terms: Terms, divisor: int, bits: int | None) -> Expr:
    """The expanded sum of the terms, whose exponents may be negative, over ``divisor``."""
    plain = bits is None and all(isinstance(g, (sp.Symbol, sp.Indexed)) for g in generators)
    summands = []
    # In this order the terms are nearly as Add sorts them, which makes its sort quick.
    for powers, coefficient in sorted(terms, key=itemgetter(1)):
        number = rational(coefficient, divisor)
        monomial = _monomial(tuple((g, p) for g, p in zip(generators, powers, strict=True) if p))
        if plain and number is not sp.S.One and monomial is not sp.S.One:
            summands.append(Mul._from_args((number, *Mul.make_args(monomial)), True))
        else:
            summands.append(number * monomial)
    if plain:
        constant = [term for term in summands if term.is_Number]
        ordered = [term for term in summands if not term.is_Number]
        if not _is_in_order(ordered):
            ordered.sort(key=_ADD_ORDER)
        return Add._from_args((*constant, *ordered), True)
    total = Add(*summands).expand()
    if bits is None:
        return total
    pairs = (term.as_coeff_Mul() for term in Add.make_args(total))
    return Add(*(sp.Float(number, precision=bits) * rest for number, rest in pairs if number))


@sp.cacheit
def _monomial(powers: tuple[tuple[Expr, int], ...]) -> Expr:
    return Mul(*(generator**power for generator, power in powers))


def to_expression(ring: Ring, top: Element, bottom: Element, bits: int | None = None) -> Expr:
    """``top/bottom``: expanded if the denominator is a monomial, and otherwise cancelled."""
    below = list(ring.terms(bottom))
    if len(below) > 1:
        top, bottom = cancelled(ring, top, bottom)
        below = list(ring.terms(bottom))
    terms = ring.terms(top)
    if len(below) == 1:
        shift, divisor = below[0]
        if any(shift):
            terms = [(tuple(map(sub, powers, shift)), c) for powers, c in terms]
        return _sum_of(ring.generators, terms, divisor, bits)
    # The sign must not depend on the order in which the generators were met.
    order = sorted(range(len(ring.generators)), key=lambda k: ring.generators[k].sort_key())
    _, leading = max(below, key=lambda term: [term[0][k] for k in order])
    unit = leading if bits else 1 if leading > 0 else -1
    return _sum_of(ring.generators, terms, unit, bits) / _sum_of(ring.generators, below, unit, bits)
