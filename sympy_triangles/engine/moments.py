"""The first column alone, from the weights of its continued fraction.

Each route scales the weights to polynomials with integer coefficients, so its term n is over
``scale**n``. ``quickest`` picks among them.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import sympy as sp
from sympy import Dummy, Expr

from ..algebra.identities import ascending
from ..algebra.lifting import Lifted, lift, rational, to_expression
from ..algebra.rings import Element, Ring
from ..algebra.tidy import masked
from ..algebra.variables import K
from ..structure.continued_fractions import (
    STIELTJES,
    ContinuedFraction,
    Meixner,
    Surd,
)
from ..structure.weights import Weights
from ..support.extras import optional
from .checkpoints import Checkpoints
from .power_sums import balanced_product

State = list[Element]

_BLOCK = 32
"""So many steps are multiplied once, as polynomials in their number, and then only evaluated."""


class Moments:
    """A recurrence whose state n ends with the numerator of term n."""

    ring: Ring
    scale: Element

    def __init__(self) -> None:
        self._states: Checkpoints[State] = Checkpoints(self)

    def start(self) -> State:
        raise NotImplementedError

    def step(self, state: State, n: int) -> State:
        raise NotImplementedError

    def size(self, state: State) -> int:
        return Lifted(self.ring, state, self.scale).size()

    def far_term(self, n: int) -> Expr | None:
        """Term n without the states before it, where this route has a way."""
        return None

    def term(self, n: int) -> Expr:
        return to_expression(self.ring, self._states.at(n)[-1], self.scale**n)


def _scale_of(lifted: Lifted) -> Expr:
    return to_expression(lifted.ring, lifted.denominator, lifted.ring.constant(1))


class Algebraic(Moments):
    """A constant number of operations a term, for a fraction that ends or repeats.

    The square root's series solves ``2*radicand*root' = radicand'*root``. The state holds the
    last terms of that series, and then the last terms of the quotient.
    """

    def __init__(self, surd: Surd, z: sp.Symbol, weights: Lifted) -> None:
        self.ring, self.scale = weights.ring, weights.denominator
        stretch = {z: z * _scale_of(weights)}
        *parts, radicand = (
            ascending(part.xreplace(stretch), z)
            for part in (surd.rational, surd.multiple, surd.denominator, surd.radicand)
        )
        numerators = iter(lift([c for part in parts for c in part], self.ring).numerators)
        self._rational, self._multiple, below = ([next(numerators) for _ in p] for p in parts)
        lifted = lift(radicand, self.ring)
        self._radicand = lifted.numerators
        self._shift = next(power for power, c in enumerate(below) if c != 0)
        self._below = below[self._shift :]
        self._window = max(len(radicand), len(self._multiple))
        super().__init__()

    def _next_root(self, roots: State, n: int) -> State:
        total = self.ring.constant(0)
        for k, c in enumerate(self._radicand[1:], 1):
            total = total + c * (3 * k - 2 * n) * roots[-k]
        return [*roots[1:], self.ring.quotient(total, self._radicand[0] * (2 * n))]

    def start(self) -> State:
        zero, one = self.ring.constant(0), self.ring.constant(1)
        roots = [zero] * (self._window - 1) + [one]
        for n in range(1, self._shift + 1):
            roots = self._next_root(roots, n)
        return roots + [zero] * (len(self._below) - 1) + [one]

    def step(self, state: State, n: int) -> State:
        n += self._shift
        roots, terms = self._next_root(state[: self._window], n), state[self._window :]
        total = self._rational[n] if n < len(self._rational) else self.ring.constant(0)
        for k, c in enumerate(self._multiple):
            total = total + c * roots[-1 - k]
        for k, c in enumerate(self._below[1:], 1):
            total = total - c * terms[-k]
        return [*roots, *terms[1:], self.ring.quotient(total, self._below[0])]

    def far_term(self, n: int) -> Expr | None:
        """By a balanced product of the matrices of the steps, which are linear in their number."""
        flint, first = optional("flint"), len(self._rational)
        if not flint or self.ring.generators or n < first + _BLOCK:
            return None
        first += (n - first) % _BLOCK
        # With a monomial below the line, the terms need not be carried along.
        carried = self._window + len(self._below) - 1
        m, block, divisor = flint.fmpz_poly([0, 1]), _identity(carried), flint.fmpz_poly([1])
        for offset in range(1, _BLOCK + 1):
            block, by = self._scaled_step(block, m + offset + self._shift)
            divisor *= by
        block = [[entry + 0 * m for entry in row] for row in block]
        starts = range(n - _BLOCK, first - 1, -_BLOCK)
        state = self._states.at(first)
        vector = flint.fmpz_mat(
            [[int(value)] for value in state[: self._window] + state[self._window + 1 :]]
        )
        matrices = [
            flint.fmpz_mat([[entry(start) for entry in row] for row in block]) for start in starts
        ]
        last = (balanced_product([*matrices, vector])).entries()
        below = balanced_product([divisor(start) for start in starts])
        if len(self._below) == 1:
            top = sum(int(c) * last[-1 - k] for k, c in enumerate(self._multiple))
            below *= int(self._below[0])
        else:
            top = last[-1]
        return rational(int(top // below), self.scale**n)

    def _scaled_step(self, rows: list[list[Any]], n: Any) -> tuple[list[list[Any]], Any]:
        """One step on each column, without its division, and the divisor."""
        roots, terms = rows[: self._window], rows[self._window :]

        def combined(factors: Iterable[Any], lines: list[list[Any]]) -> list[Any]:
            pairs = list(zip(factors, reversed(lines), strict=False))
            return [sum(c * line[place] for c, line in pairs) for place in range(len(rows))]

        by = 2 * int(self._radicand[0]) * n
        root = combined(
            (int(c) * (3 * k - 2 * n) for k, c in enumerate(self._radicand[1:], 1)), roots
        )
        roots = [*([entry * by for entry in line] for line in roots[1:]), root]
        if not terms:
            return roots, by
        terms, lead = [[entry * by for entry in line] for line in terms], int(self._below[0])
        gained, lost = (
            combined(map(int, self._multiple), roots),
            combined(map(int, self._below[1:]), terms),
        )
        kept = [[entry * lead for entry in line] for line in (*roots, *terms[1:])]
        return [*kept, [a - b for a, b in zip(gained, lost, strict=True)]], by * lead


def _identity(size: int) -> list[list[Any]]:
    return [[int(r == s) for s in range(size)] for r in range(size)]


class Derivative(Moments):
    """One derivative a term, for Meixner weights that hold a symbol.

    With ``B = beta/2``, ``G = gamma + 1`` and ``A = alpha - G*B``, the moments obey

        m[n+1] = (A + (n + G)*B)*m[n] + (delta - B**2)*dm[n]/dB - n*A*B*m[n-1].

    Homogeneity and ``dm[n]/dA = n*m[n-1]`` turn d/dB into the derivative by the symbol.
    """

    def __init__(self, coefficients: Sequence[Expr], place: int, weights: Lifted) -> None:
        self.ring, self.scale, self._place = weights.ring, weights.denominator, place
        self._coefficients = lift(coefficients, self.ring)
        super().__init__()

    @classmethod
    def of(cls, meixner: Meixner) -> Derivative | None:
        if meixner.delta == 0:
            return None
        weights = lift([meixner.alpha, meixner.beta, meixner.delta, meixner.first])
        scale, g = _scale_of(weights), sp.cancel(meixner.first / meixner.delta)
        b, delta = meixner.beta * scale / 2, meixner.delta * scale**2
        a = meixner.alpha * scale - g * b
        for place, x in enumerate(weights.ring.generators):
            turn, drift = (sp.cancel(2 * delta * f.diff(x) - delta.diff(x) * f) for f in (b, a))
            if turn != 0 and not g.has(x):
                rate = (delta - b**2) / turn
                parts = a + g * b, b - rate * delta.diff(x), 2 * delta * rate, -a * b - rate * drift
                return cls(parts, place, weights)
        return None

    def start(self) -> State:
        return [self.ring.constant(0), self.ring.constant(1)]

    def step(self, state: State, n: int) -> State:
        (before, last), lifted = state, self._coefficients
        constant, slope, rate, lag = lifted.numerators
        total = (constant + slope * (n - 1)) * last + rate * self.ring.derivative(last, self._place)
        if lag != 0:
            total = total + lag * (n - 1) * before
        if lifted.denominator != 1:
            total = self.ring.quotient(total, lifted.denominator)
        return [last, total]


def _coefficients(weights: Weights) -> list[list[Expr]]:
    """Each head value and each formula of the cycle, as a polynomial in the level."""
    return [[w] for w in weights.head] + [sp.Poly(f, K).all_coeffs() for f in weights.cycle]


class Paths(Moments):
    """The weighted paths that can still return in time: about n/2 products a term.

    Paths are counted by ``steps + height``, the earliest time of return, so that the next term
    needs no more than the last two such diagonals. The state is those two, from the top down.
    """

    def __init__(self, fraction: ContinuedFraction, weights: Lifted) -> None:
        self.ring, self.scale, self._power = weights.ring, weights.denominator, fraction.power
        numerators = iter(weights.numerators)
        self._formulas = [
            (w, [[next(numerators) for _ in poly] for poly in _coefficients(w)])
            for w in (fraction.b, fraction.lam)
        ]
        self._levels: list[tuple[Element, Element]] = []
        super().__init__()

    def _weights(self, count: int) -> list[tuple[Element, Element]]:
        for k in range(len(self._levels), count):
            values = []
            for weights, polys in self._formulas:
                head = len(weights.head)
                value = self.ring.constant(0)
                for c in polys[k if k < head else head + k % weights.period]:
                    value = value * k + c
                values.append(value)
            self._levels[k : k + 1] = [(values[0], values[1] * self.scale ** (self._power - 1))]
        return self._levels[:count][::-1]

    def start(self) -> State:
        return [self.ring.constant(1)]

    def step(self, state: State, n: int) -> State:
        zero, diagonal = self.ring.constant(0), []
        if self._power == STIELTJES:
            total = zero
            for (_, a), rising in zip(self._weights(n + 1), [*state, zero], strict=True):
                total = rising + a * total
                diagonal.append(total)
            return diagonal
        count = n // 2
        older, newer = state[:count], state[count:]
        level = [zero] * (count + 1 - len(newer)) + newer
        total = zero
        for (b, lam), rising, flat in zip(
            self._weights(count + 1), [*older, zero], level, strict=True
        ):
            total = rising + b * flat + lam * total
            diagonal.append(total)
        return newer + diagonal


def quickest(fraction: ContinuedFraction) -> Moments | None:
    """The best route for weights that are polynomials in the level."""
    both = fraction.b, fraction.lam
    if not all(formula.is_polynomial(K) for weights in both for formula in weights.cycle):
        return None
    lifted = lift([c for weights in both for poly in _coefficients(weights) for c in poly])
    if lifted.precision:
        return None
    # Other generators may hide a zero, and the next two routes divide.
    if masked(sp.Tuple(*(w for weights in both for w in (*weights.head, *weights.cycle))))[1]:
        return Paths(fraction, lifted)
    z = Dummy("z")
    if surd := fraction.surd(z):
        return Algebraic(surd, z, lifted)
    meixner = fraction.as_jacobi().meixner() if lifted.ring.generators else None
    return (meixner and Derivative.of(meixner)) or Paths(fraction, lifted)
