"""The power series of a sequence of weights, or of a line of the matrix."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from ..algebra.closed_form import Kind
from ..algebra.hypergeometric import hypergeometric_sum, sum_of_terms
from ..algebra.identities import normal_form
from ..algebra.tidy import factored, shortest, tidy
from ..algebra.variables import K, Z
from .branches import DIRECTIONS, Undecided
from .cells import Opaque, Prover
from .shapes import RiordanShape, Shapes
from .weights import Weights

_MOST_CELLS = 40
"""Each cell adds a summand, and a longer sum is no closed form that anyone wants."""


def sum_by_ratio(ratios: Weights, kind: Kind) -> Expr | None:
    """The series of the sequence that starts with 1 and has these ratios of neighbours."""
    start, period, total, term = len(ratios.head), ratios.period, sp.S.Zero, sp.S.One
    for n in range(start + period):
        power = kind.power(n)
        part = Z**power / kind.divisor(n)
        if n >= start and term != 0:
            levels = (ratios.along(period, n + k).cycle[0] for k in range(period))
            leap = period * kind.stride
            rise = sp.prod(leap * K + power + k + 1 for k in range(leap * kind.exponential))
            if (tail := hypergeometric_sum(sp.prod(levels) / rise, Z**leap)) is None:
                return None
            part *= tail
        total, term = total + term * part, term * ratios[n]
    return tidy(total)


def sum_of_entries(prover: Prover, entry: Expr) -> Expr | None:
    """The sum of ``entry*z**K``, for an expression in the matrix's entries."""
    try:
        cells = list(prover.cells(entry, (K,)))
    except Undecided:
        return None
    cells = [cell for cell in cells if not cell.is_zero]
    if len(cells) > _MOST_CELLS or any(cell.value.has(Opaque) for cell in cells):
        return None
    total = sp.S.Zero
    for cell in cells:
        value = cell.value.xreplace({DIRECTIONS[0]: K})
        part = sum_of_terms(value, Z ** cell.stride(K)) if cell.stride(K) else normal_form(value)
        if part is None:
            return None
        total += part * Z ** cell.corner(K)
    return (
        shortest([factored(total), total]) if not total.is_rational_function(Z) else factored(total)
    )


def riordan_sums(shapes: Shapes, shape: RiordanShape | None) -> tuple[Expr, Expr] | None:
    """The series Z and A of a Riordan matrix, or C and R of an exponential one."""
    if shape is None:
        return None
    prover = Prover(shapes.rule, keep_signs=True)
    first, second = sum_of_entries(prover, shape.first), sum_of_entries(prover, shape.second)
    return None if first is None or second is None else (first, second)
