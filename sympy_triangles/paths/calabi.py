"""Calabi's argument: zeta(2n) is the volume of a polytope (section 4 of the paper).

>>> from sympy import pi
>>> from sympy_triangles import calabi
>>> calabi.volume(4)*pi**4/(4**2 - 1)
pi**4/90
"""

from __future__ import annotations

from itertools import accumulate
from math import prod
from typing import Any

import sympy as sp
from sympy import QQ, Dummy, Expr, Poly, Rational

from ..support.arguments import as_expressions, as_integer, as_symbol, within_limit
from .permutations import Permutation, sum_over_permutations

__all__ = ["change_of_variables", "jacobian", "volume", "xi", "xi_integral"]


def _neighbours(coordinates: Any) -> list[tuple[Expr, Expr]]:
    """Each coordinate with the next, cyclically."""
    values = as_expressions(coordinates, "the coordinates")
    if not values:
        raise ValueError("give at least one coordinate")
    return list(zip(values, values[1:] + values[:1], strict=True))


def change_of_variables(angles: Any) -> list[Expr]:
    """Calabi's map from a polytope onto the unit cube.

    >>> from sympy.abc import u, v, w
    >>> from sympy_triangles import calabi
    >>> calabi.change_of_variables([u, v, w])
    [sin(u)/cos(v), sin(v)/cos(w), sin(w)/cos(u)]
    """
    return [sp.sin(u) / sp.cos(v) for u, v in _neighbours(angles)]


def jacobian(angles: Any) -> Expr:
    """The determinant of that map's derivative, worked out and simplified by SymPy.

    >>> from sympy.abc import u, v, w
    >>> from sympy_triangles import calabi
    >>> calabi.jacobian([u, v]), calabi.jacobian([u, v, w])
    (-tan(u)**2*tan(v)**2 + 1, tan(u)**2*tan(v)**2*tan(w)**2 + 1)
    """
    symbols = [as_symbol(u, "each angle") for u, _ in _neighbours(angles)]
    if len(set(symbols)) < len(symbols):
        raise ValueError(f"the angles must be distinct symbols, not {symbols}")
    matrix = sp.Matrix(change_of_variables(symbols)).jacobian(symbols)
    matrix = matrix.xreplace({sp.sin(u): sp.tan(u) * sp.cos(u) for u in symbols})
    return matrix.det(method="lu", iszerofunc=lambda entry: entry == 0).expand()


def xi(point: Any) -> Expr:
    """The integrand of equation (3): the product of the minima of neighbours.

    >>> from sympy.abc import a, b, c
    >>> from sympy_triangles import calabi
    >>> calabi.xi([a, b, c])
    Min(a, b)*Min(a, c)*Min(b, c)
    """
    return sp.Mul(*(sp.Min(a, b) for a, b in _neighbours(point)))


def xi_integral(n: int) -> Expr:
    """The integral of xi over the unit cube, split by the order of the coordinates as in (4).

    >>> from sympy_triangles import calabi
    >>> [calabi.xi_integral(n) for n in (1, 2, 3)]
    [1/2, 1/6, 1/15]
    """

    def over_simplex(order: Permutation) -> Expr:
        # There xi is a monomial. Coordinate 0 is the least, and each integral raises the power.
        powers = [1] * n
        for pair in zip((0, *order), (*order, 0), strict=True):
            powers[min(pair)] += 1
        return Rational(1, prod(accumulate(powers)))

    n = as_integer(n, "n", 1)
    return n * sum_over_permutations(over_simplex, n - 1, "use calabi.volume(2*n), its equal")


def volume(n: int) -> Expr:
    """The volume of E_n, where positive neighbours sum to less than 1, by iterated integration.

    >>> from sympy_triangles import calabi
    >>> [calabi.volume(n) for n in (2, 3, 4, 5, 6)]
    [1/2, 1/4, 1/6, 5/48, 1/15]
    """
    n = within_limit(as_integer(n, "the dimension", 1), "max_dimension", "the dimension")
    # By symmetry let the last coordinate be the least, a. Writing the others as a + (1 - 2a)*t
    # leaves the chain t_k + t_(k+1) < 1 in the unit cube, whose volume is built link by link.
    t = Dummy("t")
    chain, reflection = Poly(1, t, domain=QQ), Poly(1 - t, t, domain=QQ)
    for _ in range(n - 1):
        chain = chain.integrate().compose(reflection)
    least = (Poly(1 - 2 * t, t, domain=QQ) ** (n - 1)).integrate()
    return n * chain.eval(0) * least.eval(Rational(1, 2))
