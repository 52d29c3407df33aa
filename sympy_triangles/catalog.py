"""Named triangles, each built from its matrix.

Statement numbers are those of J. L. Arregui, arXiv:math/0109108. Every call makes a new triangle.

>>> from sympy_triangles import catalog
>>> catalog.tangent()[3, 0]
272
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from sympy import Abs, Dummy, Eq, Expr, Mod, Piecewise, Symbol, symbols

from .results.names import NAMED as _NAMED
from .structure import irregular as _irregular
from .structure.matrices import SymbolicRule as _SymbolicRule
from .support.arguments import as_expression as _as_expression
from .support.public import evaluating as _evaluating
from .triangle import GeneratedTriangle

_Maker = TypeVar("_Maker", bound=Callable[..., GeneratedTriangle])
_i, _j, _k, _n = symbols("i j k n", cls=Dummy)
_x = Symbol("x")

__all__ = ["names"]


def names() -> list[str]:
    """The names of the triangles: the paper's 14, and then the classics.

    >>> from sympy_triangles import catalog
    >>> catalog.names()[:4]
    ['all_ones', 'powers_of_two', 'pascal', 'motzkin']
    """
    return __all__[1:]


def _listed(maker: _Maker) -> _Maker:
    __all__.append(maker.__name__)
    _NAMED[maker.__name__] = listed = _evaluating(maker)
    return listed


def _cases(*branches: tuple[Any, Any]) -> GeneratedTriangle:
    """The triangle of a matrix that is zero outside these branches."""
    return GeneratedTriangle(Piecewise(*branches, (0, True)), (_i, _j), step=_n)


def _of_rule(rule: _SymbolicRule) -> GeneratedTriangle:
    n, i, j = rule.indices
    return GeneratedTriangle(rule.entry, (i, j), step=n, growth=rule.growth)


def _bidiagonal(stay: Expr, move: Expr | int) -> GeneratedTriangle:
    return _cases((stay, Eq(_j, _i)), (move, Eq(_j, _i + 1)))


@_listed
def all_ones() -> GeneratedTriangle:
    """Example 1: a matrix of ones. Every entry of row n is n!.

    >>> from sympy_triangles import catalog
    >>> catalog.all_ones().rows(4)
    [[1], [1, 1], [2, 2, 2], [6, 6, 6, 6]]
    """
    return GeneratedTriangle(1, (_i, _j))


@_listed
def powers_of_two() -> GeneratedTriangle:
    """Example 2: ``T[n, m]`` is ``2**(n - m)``.

    >>> from sympy_triangles import catalog
    >>> catalog.powers_of_two().rows(4)
    [[1], [2, 1], [4, 2, 1], [8, 4, 2, 1]]
    """
    return _cases((2, Eq(_i, 1) & Eq(_j, 1)), (1, Eq(_i, _j - 1)))


@_listed
def pascal() -> GeneratedTriangle:
    """Example 3: the binomial coefficients.

    >>> from sympy_triangles import catalog
    >>> catalog.pascal().rows(5)
    [[1], [1, 1], [1, 2, 1], [1, 3, 3, 1], [1, 4, 6, 4, 1]]
    """
    return _cases((1, (_i <= _j) & (_j <= _i + 1)))


@_listed
def motzkin() -> GeneratedTriangle:
    """Example 4: the first column holds the Motzkin numbers (A001006).

    >>> from sympy_triangles import catalog
    >>> catalog.motzkin().rows(5)
    [[1], [1, 1], [2, 2, 1], [4, 5, 3, 1], [9, 12, 9, 4, 1]]
    """
    return _cases((1, Abs(_i - _j) <= 1))


@_listed
def catalan() -> GeneratedTriangle:
    """Example 5: the first column holds the Catalan numbers (A000108).

    >>> from sympy_triangles import catalog
    >>> catalog.catalan().rows(5)
    [[1], [1, 1], [2, 2, 1], [5, 5, 3, 1], [14, 14, 9, 4, 1]]
    """
    return _cases((1, _i >= _j - 1))


@_listed
def tangent() -> GeneratedTriangle:
    """Thm 1.1: ``T[n, 0]`` is derivative 2n + 1 of tan at 0 (A000182).

    >>> from sympy_triangles import catalog
    >>> catalog.tangent().rows(4)
    [[1], [2, 6], [16, 48, 72], [272, 816, 1440, 1440]]
    """
    return _cases((_j * (_j + 1), _i >= _j - 1))


@_listed
def motzkin_endings() -> GeneratedTriangle:
    """Cor. 2.4: row n counts the Motzkin paths of n + 1 steps by their ending.

    >>> from sympy_triangles import catalog
    >>> catalog.motzkin_endings().rows(5)
    [[1], [1, 1], [2, 1, 1], [4, 2, 2, 1], [9, 4, 5, 2, 1]]
    """
    return _cases((1, Eq(_i, _j - 1)), (1, Eq(Mod(_j, 2), 1) & (_i > _j - 1)))


@_listed
def flat_steps(x: Any = _x) -> GeneratedTriangle:
    """Thm 3.2: ``T[n, 0]`` counts the Motzkin paths of n steps, with x for a flat one (A097610).

    >>> from sympy.abc import x
    >>> from sympy_triangles import catalog
    >>> catalog.flat_steps(x).rows(4)
    [[1], [x, 1/x], [x**2 + 1, 1, 1], [x**3 + 3*x, x + 1/x, 2*x, 1/x]]
    """
    x = _as_expression(x, "x")
    return GeneratedTriangle.from_motzkin_weights(x, 1 / x, _k)


@_listed
def factorials() -> GeneratedTriangle:
    """Cor. 4.6: ``T[n, 0]`` is (n + 1)!.

    >>> from sympy_triangles import catalog
    >>> catalog.factorials().rows(4)
    [[1], [2, 1], [6, 2, 4], [24, 6, 24, 6]]
    """
    return arregui(1)


@_listed
def genocchi() -> GeneratedTriangle:
    """Thm 4.8: ``T[n - 2, 0]`` is b_n, an unsigned Genocchi number.

    >>> from sympy_triangles import catalog
    >>> catalog.genocchi().rows(3)
    [[1], [3, 5/4], [17, 21/4, 35/4]]
    """
    return _of_rule(_irregular.genocchi())


@_listed
def arregui(x: Any = _x) -> GeneratedTriangle:
    """Thm 5.3: ``T[n, 0]`` is P_n(x), whose coefficients count permutations by peaks (A008303).

    >>> from sympy.abc import x
    >>> from sympy_triangles import catalog
    >>> catalog.arregui(x).rows(3)
    [[1], [2*x, 1/x], [4*x**2 + 2, 2, 4]]
    """
    x = _as_expression(x, "x")
    return GeneratedTriangle.from_motzkin_weights(2 * (_k + 1) * x, (_k + 1) / (2 * x), _k)


@_listed
def entringer() -> GeneratedTriangle:
    """Prop. 5.4: ``T[n, m]`` is the Entringer number E(n + 1, m + 1) (A008282).

    >>> from sympy_triangles import catalog
    >>> catalog.entringer().rows(5)
    [[1], [1, 1], [1, 2, 2], [2, 4, 5, 5], [5, 10, 14, 16, 16]]
    """
    return _of_rule(_irregular.entringer())


@_listed
def secant_tangent() -> GeneratedTriangle:
    """Cor. 5.5: each row starts with a secant number and ends with a tangent number.

    >>> from sympy_triangles import catalog
    >>> catalog.secant_tangent().rows(3)
    [[1], [1, 2, 2], [5, 10, 14, 16, 16]]
    """
    return _of_rule(_irregular.secant_tangent())


@_listed
def entringer_interleaved() -> GeneratedTriangle:
    """Prop. 5.6: the rows of ``entringer``, read from both ends in turn.

    >>> from sympy_triangles import catalog
    >>> catalog.entringer_interleaved().rows(5)
    [[1], [1, 1], [2, 1, 2], [5, 2, 5, 4], [16, 5, 16, 10, 14]]
    """
    return _of_rule(_irregular.entringer_interleaved())


@_listed
def secant() -> GeneratedTriangle:
    """``T[n, 0]`` is derivative 2n of sec at 0 (A000364).

    >>> from sympy_triangles import catalog
    >>> catalog.secant().rows(4)
    [[1], [1, 4], [5, 20, 36], [61, 244, 504, 576]]
    """
    return _cases((_j**2, _i >= _j - 1))


@_listed
def stirling_first() -> GeneratedTriangle:
    """Unsigned Stirling numbers of the first kind: permutations of n with m cycles.

    >>> from sympy_triangles import catalog
    >>> catalog.stirling_first().rows(5)
    [[1], [0, 1], [0, 1, 1], [0, 2, 3, 1], [0, 6, 11, 6, 1]]
    """
    return _bidiagonal(_n - 1, 1)


@_listed
def stirling_second() -> GeneratedTriangle:
    """Stirling numbers of the second kind: partitions of n things into m blocks (A048993).

    >>> from sympy_triangles import catalog
    >>> catalog.stirling_second().rows(5)
    [[1], [0, 1], [0, 1, 1], [0, 1, 3, 1], [0, 1, 7, 6, 1]]
    """
    return _bidiagonal(_i - 1, 1)


@_listed
def lah() -> GeneratedTriangle:
    """Unsigned Lah numbers: partitions of n things into m lists (A271703).

    >>> from sympy_triangles import catalog
    >>> catalog.lah().rows(5)
    [[1], [0, 1], [0, 2, 1], [0, 6, 6, 1], [0, 24, 36, 12, 1]]
    """
    return _bidiagonal(_n + _i - 2, 1)


@_listed
def eulerian() -> GeneratedTriangle:
    """Eulerian numbers: permutations of n with m descents (A173018).

    >>> from sympy_triangles import catalog
    >>> catalog.eulerian().rows(5)
    [[1], [1, 0], [1, 1, 0], [1, 4, 1, 0], [1, 11, 11, 1, 0]]
    """
    return _bidiagonal(_i, _n - _i)


@_listed
def hermite() -> GeneratedTriangle:
    """Unsigned coefficients of He_n: involutions of n with m fixed points (A099174).

    >>> from sympy_triangles import catalog
    >>> catalog.hermite().rows(5)
    [[1], [0, 1], [1, 0, 1], [0, 3, 0, 1], [3, 0, 6, 0, 1]]
    """
    return GeneratedTriangle.from_jacobi_weights(0, _k, _k)


@_listed
def laguerre() -> GeneratedTriangle:
    """Unsigned coefficients of n! times the Laguerre polynomial L_n.

    >>> from sympy_triangles import catalog
    >>> catalog.laguerre().rows(5)
    [[1], [1, 1], [2, 4, 1], [6, 18, 9, 1], [24, 96, 72, 16, 1]]
    """
    return GeneratedTriangle.from_jacobi_weights(2 * _k + 1, _k**2, _k)


@_listed
def schroeder() -> GeneratedTriangle:
    """The first column holds the large Schroeder numbers.

    >>> from sympy_triangles import catalog
    >>> catalog.schroeder().rows(5)
    [[1], [2, 1], [6, 4, 1], [22, 16, 6, 1], [90, 68, 30, 8, 1]]
    """
    return _cases((1, Eq(_j, _i + 1)), (2, _j <= _i))


@_listed
def narayana(x: Any = _x) -> GeneratedTriangle:
    """``T[n, 0]`` counts the Dyck paths of 2n steps, with x for a peak (A090181).

    >>> from sympy.abc import x
    >>> from sympy_triangles import catalog
    >>> catalog.narayana(x).first_column(5)
    [1, x, x**2 + x, x**3 + 3*x**2 + x, x**4 + 6*x**3 + 6*x**2 + x]
    """
    weight = Piecewise((_as_expression(x, "x"), Eq(Mod(_k, 2), 0)), (1, True))
    return GeneratedTriangle.from_dyck_weights(weight, _k)
