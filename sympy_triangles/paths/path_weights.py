"""Functions on paths: the paper's nu and rho, and the general weights of Thms 2.3 and 3.1."""

from __future__ import annotations

from itertools import accumulate
from math import prod
from typing import Any

from sympy import Dummy, Expr, Integer

from ..definitions.matrix_arguments import read_path_weights
from ..support.arguments import as_expression
from ..support.public import public
from .path import MotzkinPath, as_steps, ending_of, fault_of


@public
def nu(path: Any) -> Integer:
    """Def. 4.1: how many permutations ``phi`` maps to these steps; 0 if they are not a path.

    By Prop. 4.5 it is a product: 2(h + 1) for a flat step at height h, h(h + 1) for a rise to h.

    >>> from sympy_triangles import nu
    >>> nu((1, 0, -1)), nu((-1, 1))
    (8, 0)
    """
    steps = as_steps(path)
    if fault_of(steps):
        return Integer(0)
    pairs = zip(steps, accumulate(steps), strict=True)
    return Integer(prod((h if step else 2) * (h + 1) for step, h in pairs if step >= 0))


@public
def rho(path: Any) -> Integer:
    """Def. 4.4: the product of h + 2j + 3 over the steps, where step j ends at height h.

    >>> from sympy_triangles import rho
    >>> rho((0, 0)), rho((1, -1))
    (35, 42)
    """
    return Integer(prod(h + 2 * j + 3 for j, h in enumerate(accumulate(as_steps(path)), 1)))


@public
def motzkin_weight(path: Any, b: Any, c: Any, k: Any, step: Any = None, first: Any = 1) -> Expr:
    """The function f of Thm 2.3 on one path, where f((0,)) is ``first``.

    >>> from sympy import IndexedBase
    >>> from sympy.abc import f, k, n
    >>> from sympy_triangles import motzkin_weight
    >>> b, c = IndexedBase("b"), IndexedBase("c")
    >>> motzkin_weight((1, 0, -1), b[n, k], c[n, k], k, step=n, first=f)
    f*b[2, 1]*c[1, 1]
    """
    steps, value = MotzkinPath(path).steps, as_expression(first, "first")
    if not steps:
        raise ValueError("Thm 2.3 gives the empty path no weight; it starts from (0,)")
    weights, step = read_path_weights(k, step, b=b, c=c), step or Dummy()
    while len(steps) > 1:
        rises, *downs = ending = ending_of(steps)
        value *= weights[rises](len(downs)).subs(step, len(steps) - 1)
        steps = (*steps[: -len(ending)], *[0] * rises, *downs[rises:])
    return value


@public
def dyck_weight(path: Any, a: Any, k: Any, step: Any = None, first: Any = 1) -> Expr:
    """The function f of Thm 3.1 on one Dyck path, where f((1, -1)) is ``first``.

    >>> from sympy import IndexedBase
    >>> from sympy.abc import k, n
    >>> from sympy_triangles import dyck_weight
    >>> dyck_weight((1, 1, -1, -1, 1, -1), IndexedBase("a")[n, k], k, step=n)
    a[1, 1]*a[2, 0]
    """
    path, value = MotzkinPath(path), as_expression(first, "first")
    if not path.is_dyck:
        raise ValueError(f"step {path.steps.index(0) + 1} is flat, so this is not a Dyck path")
    if not path.steps:
        raise ValueError("Thm 3.1 gives the empty path no weight; it starts from (1, -1)")
    (weight,), step = read_path_weights(k, step, a=a), step or Dummy()
    rises = [height for height, move in zip(path.heights, path, strict=False) if move == 1]
    return value * prod(weight(height).subs(step, n) for n, height in enumerate(rises) if n)
