"""What a recurrence proves: that it is a matrix, or that it is linear with fixed offsets."""

from __future__ import annotations

import sympy as sp
from sympy import Dummy, Expr

from ..algebra.evaluation import Earlier, is_undefined
from ..algebra.identities import is_zero
from ..algebra.variables import COLUMN, ROW
from .matrices import SymbolicRule
from .recurrences import Linear, Recurrence, Stencil, linear_parts
from .shapes import Shapes

Rows = list[list[Expr]]

_SOURCE = Dummy("i")
"""The column of the row above from which an entry of the matrix takes."""
FARTHEST_KEY = 20
"""The rows up to the last key are computed before anything is proved, so that must be near."""


def horizon(recurrence: Recurrence) -> int:
    """A number of rows after which the borders no longer meet, and no single entry is named."""
    named = max((*recurrence.rows, *(n for n, _ in recurrence.points)), default=0)
    borders = max(recurrence.columns, default=0) + max(recurrence.diagonals, default=0)
    return max(named, borders) + (recurrence.depth or 0) + 2


def _is_redundant(recurrence: Recurrence, key: Expr, column: Expr) -> bool:
    """Whether, past the horizon, the equation gives on this border what its key gives."""

    def known(n: Expr, k: Expr) -> Expr:
        distance = (n - k).expand()
        if k.is_negative or distance.is_negative:
            return sp.S.Zero
        is_own = k == column if column.is_Integer else distance == ROW - column
        if is_own and (ROW - n).is_positive and not key.has(Earlier):
            return key.xreplace({ROW: n, COLUMN: k})
        return Earlier(n, k)

    gap = (key - recurrence.interior).xreplace({COLUMN: column})
    return not is_undefined(gap) and is_zero(gap.replace(Earlier, known), (ROW,))


def without_redundant_keys(recurrence: Recurrence) -> Recurrence:
    """A recurrence that has the same effect past the horizon."""
    columns = {
        m: key
        for m, key in recurrence.columns.items()
        if not _is_redundant(recurrence, key, sp.S(m))
    }
    diagonals = {
        d: key
        for d, key in recurrence.diagonals.items()
        if not _is_redundant(recurrence, key, ROW - d)
    }
    return Recurrence(recurrence.interior, {}, {}, columns, diagonals)


def as_stencil(recurrence: Recurrence, first_rows: Rows) -> Stencil | None:
    interior = Linear.of(recurrence.interior)
    columns = {m: Linear.of(key, sp.S(m)) for m, key in recurrence.columns.items()}
    diagonals = {d: Linear.of(key, ROW - d) for d, key in recurrence.diagonals.items()}
    if interior is None or None in (*columns.values(), *diagonals.values()):
        return None
    return Stencil(interior, columns, diagonals, first_rows)  # type: ignore[arg-type]


def _is_implied(form: Expr) -> bool:
    """Whether ``form >= 0`` all over the matrix, where ``0 <= i < n`` and ``0 <= j <= n``."""
    t, u = sp.symbols("t u", cls=Dummy, nonnegative=True)
    corners = ({_SOURCE: t, ROW: t + u + 1, COLUMN: end} for end in (sp.S.Zero, t + u + 1))
    is_linear = form.is_polynomial(COLUMN) and not form.diff(COLUMN).has(COLUMN)
    return is_linear and all(form.xreplace(corner).expand().is_nonnegative for corner in corners)


def _entry_of_sum(node: sp.Sum) -> Expr | None:
    parts = linear_parts(node.function)
    if len(node.limits) > 1 or parts is None or parts[1] != 0:
        return None
    (index, low, high), total = node.limits[0], sp.S.Zero
    for entry, coefficient in parts[0].items():
        if not isinstance(entry, Earlier) or entry.args[0] != ROW - 1:
            return None
        if (slope := entry.args[1].diff(index)) not in (1, -1):
            return None
        value = (slope * (_SOURCE - entry.args[1]) + index).expand()
        forms = [form for form in (value - low, high - value) if not _is_implied(form)]
        term = coefficient.xreplace({index: value})
        cases = [(term, sp.And(*(form >= 0 for form in forms)))]
        if len(forms) == 2:  # reversed limits make a negative sum
            cases.append((-term, sp.And(*(form < 0 for form in forms))))
        total += sp.Piecewise(*cases, (0, True))
    return total


def _entry(value: Expr) -> Expr | None:
    """The factor of ``T(n - 1, i)`` in ``value``, if it needs nothing but the row above."""
    parts = linear_parts(value)
    if parts is None or parts[1] != 0:
        return None
    total = sp.S.Zero
    for node, coefficient in parts[0].items():
        if isinstance(node, Earlier) and node.args[0] == ROW - 1:
            total += coefficient * sp.KroneckerDelta(_SOURCE, node.args[1])
        elif isinstance(node, sp.Sum) and (entry := _entry_of_sum(node)) is not None:
            total += coefficient * entry
        else:
            return None
    return total


def _entry_of_key(key: Expr, column: Expr) -> Expr | None:
    key = key.xreplace({COLUMN: column})
    if key.has(Earlier) or key == 0:
        return _entry(key)
    # An edge that is given by a formula is a multiple of its last entry.
    above = {ROW: ROW - 1}
    ratio = key / key.xreplace(above)
    ratio = sp.powsimp(ratio) if key.is_nonzero or key.is_Pow else ratio
    return (
        ratio * sp.KroneckerDelta(_SOURCE, column.xreplace(above)) if column in (0, ROW) else None
    )


def as_matrix(recurrence: Recurrence, first_rows: Rows) -> Shapes | None:
    """The shapes of the matrix that has the same effect, also on the first rows."""
    borders = [(key, sp.S(m)) for m, key in recurrence.columns.items()]
    borders += [(key, ROW - d) for d, key in recurrence.diagonals.items()]
    cases = [(_entry_of_key(key, column), sp.Eq(COLUMN, column)) for key, column in borders]
    cases.append((_entry(recurrence.interior), sp.true))
    if any(entry is None for entry, _ in cases):
        return None
    shapes = Shapes(SymbolicRule(sp.Piecewise(*cases), (ROW, _SOURCE, COLUMN), start=0))
    return shapes if shapes.is_regular and generates(shapes.rule, first_rows) else None


def generates(rule: SymbolicRule, rows: Rows) -> bool:
    """Whether each of these rows is the one above times the matrix."""
    return all(
        is_zero(
            entry - sum(above * sp.S(rule.value(n, r, s)) for r, above in enumerate(rows[n - 1]))
        )
        for n in range(1, len(rows))
        for s, entry in enumerate(rows[n])
    )
