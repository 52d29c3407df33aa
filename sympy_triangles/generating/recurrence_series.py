"""Closed forms for linear recurrences: solved if the coefficients are constant, and else checked.

With constant coefficients, the series F times the kernel ``Q = 1 - sum of c*z**a*y**b`` has terms
only where the equation does not hold: on the two borders, and in the first rows.
"""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp
from sympy import Dummy, Expr

from ..algebra.bivariate_series import mirrored, neat, vanishes
from ..algebra.closed_form import ORDINARY, Form
from ..algebra.roots import roots
from ..algebra.tidy import factored
from ..algebra.variables import COLUMN, ROW, Y, Z
from ..structure.recurrences import Linear, Stencil
from .formula_series import of_formula, of_terms

_HIGHEST_DEGREE = 3
"""Each degree of a coefficient is one more derivative of the candidate."""


def _is_constant(rule: Linear) -> bool:
    return not sp.Tuple(*rule.terms.values()).has(ROW, COLUMN)


def _reach(rule: Linear) -> int:
    """How many columns to the right the rule looks."""
    return max((-b for _, b in rule.terms), default=0)


def _column_defect(rule: Linear, j: int, columns: list[Expr]) -> Expr | None:
    """The series of column j less what the rule gives, which may be left of the triangle."""
    free = of_terms(rule.free.xreplace({COLUMN: sp.S(j)}), j) if j >= 0 else sp.S.Zero
    if free is None or any(j - b >= len(columns) for _, b in rule.terms):
        return None
    made = sp.Add(*(c * Z**a * columns[j - b] for (a, b), c in rule.terms.items() if j >= b))
    return (columns[j] if j >= 0 else 0) - made - free


def _border(stencil: Stencil) -> tuple[Expr, list[Expr], list[Expr]] | None:
    """What the left border adds to Q*F, in unknown columns, and the equations for those."""
    interior, rows = stencil.interior, stencil.first_rows
    width, reach = max(stencil.columns, default=-1) + 1, max(_reach(interior), 0)
    columns, equations, total = [Dummy() for _ in range(width + reach)], [], sp.S.Zero
    for j in range(-reach, width):
        own = stencil.columns.get(j, interior)
        defect, own_defect = _column_defect(interior, j, columns), _column_defect(own, j, columns)
        if defect is None or own_defect is None or not _is_constant(own):
            return None
        total += Y**j * defect
        if j >= 0:
            early = sp.Add(*(own.defect(rows, n, j) * Z**n for n in range(j, len(rows))))
            # Above the diagonal the rule may give entries that the triangle does not have.
            early -= sp.Add(
                *(
                    c * rows[n - a][j - b] * Z**n
                    for (a, b), c in own.terms.items()
                    for n in range(j)
                    if 0 <= j - b <= n - a
                )
            )
            equations.append(own_defect - early)
    return total, columns, equations


def _solved(expr: Expr, unknowns: list[Expr], equations: list[Expr]) -> Expr:
    """``expr`` after eliminating as many of the unknowns as there are linear equations."""
    for unknown in unknowns:
        slopes = [(factored(equation.diff(unknown)), equation) for equation in equations]
        if pivot := next(((slope, equation) for slope, equation in slopes if slope != 0), None):
            value = {unknown: -pivot[1].xreplace({unknown: sp.S.Zero}) / pivot[0]}
            equations = [e.xreplace(value) for e in equations if e is not pivot[1]]
            expr = expr.xreplace(value)
    return expr


def _solutions(stencil: Stencil) -> Iterator[Expr]:
    interior, rows = stencil.interior, stencil.first_rows
    left, right = _border(stencil), _border(stencil.mirrored())
    free = next(of_formula(interior.free, ORDINARY), None)
    if left is None or right is None or free is None or free.expr is None:
        return
    kernel = 1 - sp.Add(*(c * Z**a * Y**b for (a, b), c in interior.terms.items()))
    top = free.expr + _solved(*left) + _solved(*right).xreplace({Z: Y * Z, Y: 1 / Y})
    widths = [max(keys, default=-1) + 1 for keys in (stencil.columns, stencil.diagonals)]
    for n, row in enumerate(rows):
        for k in range(len(row)):
            counted = (k < widths[0]) + (n - k < widths[1])  # how often the borders have it
            top += (1 - counted) * interior.defect(rows, n, k) * Z**n * Y**k
    unknowns = [column for column in left[1] if top.has(column)]
    if top.has(*right[1]) or len(unknowns) > 1:
        return
    if not unknowns:
        yield neat(top / kernel)
        return
    # The kernel method: where the kernel is zero, so is the numerator.
    (unknown,) = unknowns
    rest, slope = factored(top.xreplace({unknown: sp.S.Zero})), factored(top.diff(unknown))
    for root in roots(kernel, Y, highest=2):
        value = neat(factored(-rest / slope).xreplace({Y: root}))
        yield neat((rest + slope * value) / kernel)


def solved(stencil: Stencil) -> Iterator[Form]:
    """The ordinary series of the whole triangle, where the coefficients are constant."""
    if not _is_constant(stencil.interior):
        return
    method = "recurrence with constant coefficients"
    if _reach(stencil.interior.mirrored()) <= 0:
        yield from (Form(expr, method) for expr in _solutions(stencil))
    elif _reach(stencil.interior) <= 0:
        yield from (Form(mirrored(expr), method) for expr in _solutions(stencil.mirrored()))


def is_checkable(stencil: Stencil) -> bool:
    """Whether one differential equation says all that the recurrence does, past the first rows."""
    rule = stencil.interior
    if stencil.columns or stencil.diagonals or rule.free != 0 or _is_constant(rule):
        return False
    polynomials = [sp.S(c).as_poly(ROW, COLUMN) for c in rule.terms.values()]
    if any(p is None or p.total_degree() > _HIGHEST_DEGREE for p in polynomials):
        return False
    # No term may give anything outside the triangle.
    return all(
        a > 0
        and all(c.xreplace({COLUMN: k}).expand() == 0 for k in map(sp.S, range(b, 0)))
        and all(c.xreplace({COLUMN: ROW + gap}).expand() == 0 for gap in range(1, b - a + 1))
        for (a, b), c in rule.terms.items()
    )


def _applied(polynomial: Expr, expr: Expr) -> Expr:
    """The series whose entry (n, k) is that of ``expr`` times the polynomial."""
    total = sp.S.Zero
    for (by_row, by_column), c in sp.Poly(polynomial, ROW, COLUMN).terms():
        term = expr
        for variable in [Z] * by_row + [Y] * by_column:
            term = variable * term.diff(variable)
        total += c * term
    return total


def is_solution(rule: Linear, rows: list[list[Expr]], form: Form, lead: Expr = sp.S.One) -> bool:
    """Whether ``lead`` times each coefficient is what the rule gives, after the first rows."""
    expr, exceptions = form.closed, []
    for n, row in enumerate(rows):
        extra = [
            (lead - 1).xreplace({ROW: sp.S(n), COLUMN: sp.S(k)}) * entry
            for k, entry in enumerate(row)
        ]
        exceptions.append(
            sp.Add(*((rule.defect(rows, n, k) + extra[k]) * Y**k for k in range(n + 1)))
        )
    terms = {(0, 0): -lead} | rule.terms
    # A derivative moves an exponential series back by one row; the rows it drops were compared.
    depth = max(a for a, _ in terms) if form.kind.exponential else 0
    total = sp.Add(*(e * Z**n / form.kind.divisor(n) for n, e in enumerate(exceptions[depth:])))
    for (a, b), c in terms.items():
        moved = expr.diff(Z, depth - a) if a < depth else expr if depth else Z**a * expr
        total += _applied(c.xreplace({ROW: ROW + depth}), Y**b * moved)
    return vanishes(total)
