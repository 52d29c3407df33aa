"""Facts about the inverse and the mirror image that follow from a matrix's shape."""

from __future__ import annotations

import sympy as sp

from ..algebra.variables import COLUMN, ROW, K
from .facts import Structure
from .matrices import SymbolicRule
from .recurrences import Linear, Stencil
from .shapes import TRIDIAGONAL, Shapes


def stencil_of_inverse(structure: Structure) -> Stencil | None:
    """The inverse of a tridiagonal matrix's triangle holds its orthogonal polynomials."""
    shapes = structure.shapes
    if not (shapes and shapes.fraction and shapes.fraction_shape and shapes.superdiagonal):
        return None
    b, lam, up = (
        shapes.fraction.b.formula,
        shapes.fraction.lam.formula,
        shapes.superdiagonal.formula,
    )
    if (
        shapes.fraction_shape.name != TRIDIAGONAL
        or None in (b, lam, up)
        or up == 0
        or sp.S(up).has(K)
    ):
        return None
    level, lower = sp.S(b).xreplace({K: ROW - 1}), sp.S(lam).xreplace({K: ROW - 2})
    terms = {(1, 1): 1 / sp.S(up), (1, 0): -level / up, (2, 0): -lower / sp.S(up) ** 2}
    return Stencil(
        Linear(terms, sp.S.Zero), {}, {}, [[sp.S.One], [-shapes.fraction.b[0] / up, 1 / sp.S(up)]]
    )


def shapes_of_mirror(structure: Structure) -> Shapes | None:
    """The mirror image of a linear bidiagonal rule is another."""
    if not (structure.shapes and (shape := structure.shapes.bidiagonal)):
        return None
    i, mirrored = sp.Dummy("i"), shape.mirrored()
    stay, move = (a * (ROW - 1) + b * i + c for a, b, c in (mirrored.stay, mirrored.move))
    entry = stay * sp.KroneckerDelta(i, COLUMN) + move * sp.KroneckerDelta(i + 1, COLUMN)
    return Shapes(SymbolicRule(entry, (ROW, i, COLUMN), start=0))
