"""Slow and plain ways to get the right answer, which share no code with the package."""

import mpmath
import sympy as sp
from sympy import Eq, Piecewise
from sympy.abc import i, j, n, x, y, z

ARREGUI = Piecewise(
    ((j + 1) * x, Eq(j % 2, 1) & (i >= j - 1)),
    ((j + 2) / (4 * x), Eq(j % 2, 0) & Eq(i, j - 1)),
    (0, True),
)
POINT = {x: sp.Rational(-3, 7), y: sp.Rational(4, 9)}
"""Where symbolic results are compared, since SymPy is slow on long polynomials."""


def hessenberg(entry):
    return Piecewise((entry, j <= i + 1), (0, True))


def tridiagonal(up, level, down):
    return Piecewise((up, Eq(j, i + 1)), (level, Eq(j, i)), (down, Eq(j, i - 1)), (0, True))


def plain_rows(entry, count, start=1, growth=1):
    """The first rows, by the definition: products of matrices."""
    entry, rows, known = sp.S(entry), [sp.Matrix([[1]])], {}

    def value(step, r, s):
        key = step * entry.has(n), r, s
        if key not in known:
            known[key] = entry.xreplace({n: sp.S(step), i: r + start, j: s + start}).doit()
        return known[key]

    for step in range(1, count):
        width = rows[-1].cols
        block = sp.Matrix(width, width + growth, lambda r, s, step=step: value(step, r, s))
        rows.append((rows[-1] * block).expand())
    return [list(row) for row in rows]


def has_series(expr, terms, exponential=False, stride=1, offset=0):
    """Whether ``expr`` equals the partial sum at a z so small that any wrong term would show."""
    numbers = [sp.S(term).subs(POINT) for term in terms]
    digits = 45 + max(int(sp.log(1 + abs(number), 10).evalf()) for number in numbers)
    with mpmath.workdps(digits * (stride * len(terms) + offset + 12)):
        small, total = mpmath.mpf(10) ** -digits, 0
        for index, term in enumerate(numbers):
            power = stride * index + offset
            unit = small**power / (mpmath.factorial(power) if exponential else 1)
            total += mpmath.mpmathify(sp.N(term, mpmath.mp.dps)) * unit
        return abs(sp.lambdify(z, expr.subs(POINT), "mpmath")(small) - total) < unit / 10**9


def row_polynomials(rows):
    return [sum(entry * y**m for m, entry in enumerate(row)) for row in rows]
