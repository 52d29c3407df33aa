"""The generating function of a whole triangle, fitted to its rows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import sympy as sp
from sympy import Expr

from ..algebra.bivariate_series import mirrored, neat
from ..algebra.closed_form import EXPONENTIAL, ORDINARY, Form, Kind
from ..algebra.scalars import Scalars
from ..algebra.series import expanded, product, reciprocal
from ..algebra.transforms import converted
from ..algebra.variables import Y
from ..structure.facts import RiordanPair
from .series_fits import fits

Rows = Sequence[Sequence[Expr]]

_FEWEST_ROWS = 5
"""Any four rows are close to a Riordan array; five leave three entries of column 2 to agree."""


def riordan_terms(rows: Rows, kind: Kind) -> tuple[list[Expr], list[Expr]] | None:
    """The terms whose series of this kind are d and h, if the rows are those of such an array."""
    if len(rows) < _FEWEST_ROWS or rows[0][0] == 0 or len(rows[1]) != 2:
        return None
    field = Scalars()

    def column(m: int) -> list[Any]:
        scaled = (
            row[m] * kind.divisor(m) / kind.divisor(n) if m <= n else sp.S.Zero
            for n, row in enumerate(rows)
        )
        return list(map(field.convert, scaled))

    d, last = column(0), column(1)
    h = product(last, reciprocal(d))
    for m in range(2, len(rows)):
        wanted, last = product(last, h), column(m)
        if not all(field.is_zero(a - b) for a, b in zip(wanted, last, strict=True)):
            return None
    first, second = (
        [expanded(field.to_sympy(c) * kind.divisor(n)) for n, c in enumerate(s)] for s in (d, h)
    )
    return first, second


def series_of(terms: Sequence[Expr], kind: Kind) -> Expr | None:
    """A closed form of this kind for the terms."""
    forms = (converted(form, kind) for form, _ in fits(terms))
    return next((form.expr for form in forms if form and form.expr is not None), None)


def riordan_pair(rows: Rows, kind: Kind) -> RiordanPair | None:
    if (terms := riordan_terms(rows, kind)) is None or (h := series_of(terms[1], kind)) is None:
        return None
    d = series_of(terms[0], kind)
    return None if d is None else RiordanPair(d, h, kind)


def whole_forms(rows: Rows) -> Iterator[Form]:
    """Candidates: as a Riordan array or its mirror image, and then from the rows as polynomials."""
    for kind in ORDINARY, EXPONENTIAL:
        if pair := riordan_pair(rows, kind):
            yield Form(neat(pair.whole), pair.name, kind)
    mirror = [list(reversed(row)) for row in rows]
    for kind in ORDINARY, EXPONENTIAL:
        if pair := riordan_pair(mirror, kind):
            yield Form(mirrored(pair.whole), pair.name, kind)
    polynomials = [
        sp.Add(*(term * Y**m for m, entry in enumerate(row) for term in sp.Add.make_args(entry)))
        for row in rows
    ]
    yield from (form for form, _ in fits(polynomials, "solvable"))
