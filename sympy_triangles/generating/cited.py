"""The generating functions that rest on a theorem of the paper, and are not derived here."""

from __future__ import annotations

from collections.abc import Iterator

from sympy import cos, sin, tan

from ..algebra.closed_form import EXPONENTIAL, Form, Kind
from ..algebra.variables import Z
from ..engine.parts import Whole
from ..structure import irregular
from ..structure.cells import Prover
from ..structure.matrices import SymbolicRule
from ..structure.shapes import Shapes

_COMPARED_STEPS = 3
"""One small block tells most matrices apart before any proof is tried."""


def _is_the_same(rule: SymbolicRule, other: SymbolicRule) -> bool:
    """Whether two rules are proved to have the same entries, however they are spelt."""
    n = _COMPARED_STEPS
    places = ((r, s) for r in range(rule.height(n)) for s in range(rule.width(n)))
    if rule.growth != other.growth or any(rule.value(n, *p) != other.value(n, *p) for p in places):
        return False
    step, i, j = rule.indices
    point = dict(zip(other.indices, (step, i + 1 - rule.start, j + 1 - rule.start), strict=True))
    gap = rule.entry - other.entry.xreplace(point)
    prover = Prover(rule.with_entry(gap))
    return prover.vanishes(*prover.domain())


def exponential(shapes: Shapes, column: int | Whole) -> Iterator[Form]:
    theorems = (
        (irregular.genocchi, "Thm 4.8", Z * tan(Z / 2) - Z**2 / 2, Kind(True, 2, 4)),
        (irregular.entringer, "Prop. 5.4", 1 / cos(Z) + tan(Z), EXPONENTIAL),
        (irregular.secant_tangent, "Cor. 5.5", 1 / cos(Z), Kind(True, 2)),
        (irregular.entringer_interleaved, "Prop. 5.6", 1 / (1 - sin(Z)), EXPONENTIAL),
    )
    for matrix, number, expr, found in theorems if column == 0 else ():
        if _is_the_same(shapes.rule, matrix()):
            yield Form(expr, f"cited theorem: {number} of arXiv:math/0109108", found)
