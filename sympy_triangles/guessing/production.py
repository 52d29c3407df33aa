"""From numbers back to a matrix."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sympy import Expr, Matrix
from sympy.polys.matrices import DomainMatrix

from ..algebra.hankel import weights_of
from ..algebra.series import exact_field, expanded
from ..support.arguments import as_decimals, as_finite, as_list
from ..support.public import public
from ..support.text import brief
from .rounding import without_noise


def _triangle(rows: Any) -> list[list[Expr]]:
    listed = as_list(
        rows.tolist() if hasattr(rows, "tolist") else rows, "the rows", "max_dimension"
    )
    found = [as_finite(row, f"row {n}") for n, row in enumerate(listed)]
    if len(found) < 2:
        raise ValueError("give at least rows 0 and 1 of the triangle")
    for n, row in enumerate(found):
        if len(row) <= n or any(not entry.is_zero for entry in row[n + 1 :]):
            raise ValueError(f"row {n} must have {n + 1} entries, and it is {brief(row)}")
    if as_decimals(found[0][0]) != 1:
        raise ValueError(f"row 0 must be (1), not ({brief(found[0][0])}); divide all rows by that")
    return [row[: n + 1] for n, row in enumerate(found)]


def _solved_column(rows: list[list[Any]], s: int, domain: Any) -> list[Any]:
    """Column s, where a zero on the triangle's diagonal leaves some entries free or none right."""
    size = len(rows) - 1
    # In this order the entries above the superdiagonal are the last to be used.
    order = sorted(range(size), key=lambda r: (r < s - 1, r))
    system = [
        [rows[n - 1][r] if r < n else domain.zero for r in order] + [rows[n][s]]
        for n in range(max(s, 1), size + 1)
    ]
    reduced, pivots = DomainMatrix(system, (len(system), size + 1), domain).rref()
    if size in pivots:
        raise ValueError(
            f"no matrix gives column {s} of these rows, because the diagonal holds a zero; "
            "the triangle may need a matrix that depends on the step"
        )
    solved = {order[pivot]: row[-1] for pivot, row in zip(pivots, reduced.to_list(), strict=False)}
    return [solved.get(r, domain.zero) for r in range(size)]


@public
def production_matrix(rows: Any) -> Matrix:
    """The matrix whose triangle starts with these rows; it is zero above the superdiagonal.

    >>> from sympy_triangles import production_matrix
    >>> production_matrix([[1], [1, 1], [2, 2, 1], [4, 5, 3, 1]])
    Matrix([
    [1, 1, 0, 0],
    [1, 1, 1, 0],
    [0, 1, 1, 1]])
    """
    return Matrix(without_noise(_production_rows, _triangle(rows), "rows"))


def production_block(rows: list[list[Expr]]) -> Matrix:
    """The block that takes each of these rows to the next."""
    for n, row in enumerate(rows[:-1]):
        if len(rows[n + 1]) != n + 2 or row[n] == 0:
            raise ValueError(
                f"the triangle has no production matrix: its entry ({n}, {n}) is 0, or does not "
                f"end its row"
            )
    return Matrix(len(rows) - 1, len(rows), [e for row in _production_rows(rows) for e in row])


def _production_rows(triangle: list[list[Expr]]) -> list[list[Expr]]:
    field = exact_field([entry for row in triangle for entry in row])
    table, size = [list(map(field.convert, row)) for row in triangle], len(triangle) - 1
    matrix: list[Sequence[Any]] = []
    if all(row[-1] for row in table[:-1]):
        for n in range(size):
            rest = table[n + 1] + [field.zero] * (size - n - 1)
            for factor, earlier in zip(table[n], matrix, strict=False):
                rest = [a - factor * b if b else a for a, b in zip(rest, earlier, strict=True)]
            matrix.append([entry / table[n][n] for entry in rest])
    else:
        matrix = [
            *zip(*(_solved_column(table, s, field.domain) for s in range(size + 1)), strict=True)
        ]
    return [[expanded(field.to_sympy(entry)) for entry in row] for row in matrix]


@public
def jacobi_weights(terms: Any) -> tuple[list[Expr], list[Expr]]:
    """The weights b_0, b_1, ... and lam_1, lam_2, ... of the terms' J-fraction.

    The terms are taken relative to the first. Where the fraction ends, the last lam is 0. Rounded
    floats give floats, with the digits that the terms determine.

    >>> from sympy_triangles import jacobi_weights
    >>> jacobi_weights([1, 1, 2, 5, 15, 52, 203, 877])
    ([1, 2, 3, 4], [1, 2, 3])
    >>> jacobi_weights([1, 1, 2, 3, 5, 8, 13, 21])
    ([1, 0], [1, 0])
    """
    b, lam = without_noise(_jacobi_weights, [as_finite(terms)], "terms")
    return b, lam


def _jacobi_weights(lists: list[list[Expr]]) -> list[list[Expr]]:
    (values,) = lists
    if not values or values[0] == 0:
        raise ValueError("a J-fraction needs a first term that is not 0; drop the leading zeros")
    b, lam, exists = weights_of(values)
    if not exists:
        raise ValueError(
            f"these terms have no J-fraction: lam_{len(lam)} is 0, as the Hankel determinant of "
            f"order {len(lam)} vanishes, and the fraction that ends there misses the later terms"
        )
    return [b, lam]
