"""Holds the prover to the evaluator: a cell's formula must give the rule's own values."""

from __future__ import annotations

import sympy as sp
from sympy import Expr
from sympy.polys.rings import PolyElement

from ..algebra.comparison import are_close
from ..algebra.evaluation import is_undefined
from .branches import DIRECTIONS, FARTHEST, Opaque, Resolved, to_poly
from .matrices import Rule

_POINTS = (0, 0, 0), (1, 2, 3), (FARTHEST + 3, 5, 8)
"""The corner, a point near it, and one past every condition that the prover reads."""


def _at(poly: PolyElement, point: tuple[int, ...]) -> sp.Rational:
    t, u, v = point
    return sum(c * t**a * u**b * v**d for (a, b, d), c in poly.items())


def _is_tame(formula: Resolved) -> bool:
    """Whether its far values are of a modest size, as those of ``2**2**t`` are not."""
    if isinstance(formula, PolyElement):
        return True
    arguments = [power.exp for power in formula.atoms(sp.Pow)]
    arguments += [argument for node in formula.atoms(sp.Function) for argument in node.args]
    return not any(a.diff(t).has(*DIRECTIONS) for a in arguments for t in DIRECTIONS if a.has(t))


def agrees_with_rule(rule: Rule, indices: tuple[Resolved, ...], formula: Resolved) -> bool:
    """Whether ``formula`` is the entry at this step, row and column, at a few points of a cell."""
    if isinstance(formula, Expr) and formula.has(Opaque):
        return True  # it claims nothing about the unknown part, which may be costly far out
    polys = [to_poly(index) for index in indices]
    for point in _POINTS if _is_tame(formula) else _POINTS[:-1]:
        wanted = rule.evaluate(*(int(_at(poly, point)) for poly in polys))
        if isinstance(formula, PolyElement):
            number = _at(formula, point)
            if type(wanted) is int and number == wanted:
                continue
            found = sp.Rational(int(number.numerator), int(number.denominator))
        else:
            found = formula.xreplace(dict(zip(DIRECTIONS, map(sp.Integer, point), strict=True)))
        wanted = sp.S(wanted)
        if found == wanted or (is_undefined(found) and is_undefined(wanted)):
            continue
        if not are_close(found, wanted):
            return False
    return True
