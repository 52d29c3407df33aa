"""Closed forms that follow from those of other triangles, by the group law of Riordan arrays."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Protocol

import sympy as sp
from sympy import Dummy, Expr

from ..algebra.bivariate_series import coefficient, mirrored, neat, vanishes
from ..algebra.closed_form import ORDINARY, Form, Kind
from ..algebra.comparison import starts_with_z
from ..algebra.reversion import inverses
from ..algebra.roots import roots
from ..algebra.series import exact_coefficients
from ..algebra.tidy import as_quadratic, factored, shortest
from ..algebra.variables import Y, Z
from ..engine.parts import Part
from ..structure.facts import RiordanPair, Scaled, Structure


class Known(Protocol):
    """What is proved of a triangle. Each form that it gives has a formula, but for ``any_form``."""

    structure: Structure

    def of(self, definition: Any) -> Known: ...

    def special(self, expr: Expr) -> Expr: ...

    def form(self, part: Part, kind: Kind) -> Form | None: ...

    def any_form(self, part: Part) -> Form | None: ...

    def whole(self, kind: Kind) -> Form | None: ...

    def pair(self, kind: Kind) -> RiordanPair | None: ...

    def inverse_pair(self, kind: Kind) -> RiordanPair | None: ...


def pair_of(whole: Expr, kind: Kind) -> RiordanPair | None:
    """The d and h for which the series is ``d/(1 - y*h)``, or ``d*exp(y*h)`` if exponential."""
    slope = sp.Add(
        *(
            p.diff(Y) * sp.log(b) + p * b.diff(Y) / b
            for b, p in (f.as_base_exp() for f in sp.Mul.make_args(whole))
        )
    )
    if not vanishes(slope.diff(Y) if kind.exponential else slope.diff(Y) - slope**2):
        return None
    return RiordanPair(coefficient(whole, Y, 0), coefficient(slope, Y, 0), kind)


def reversions(h: Expr) -> Iterator[Expr]:
    """Candidates for the inverse function of h."""
    t = Dummy()
    if (parts := as_quadratic(h)) is not None:
        a, b, square = (part.xreplace({Z: t}) for part in parts)
        yield from roots((Z - a) ** 2 - b**2 * square if b else Z - a, t)
    yield from inverses(h)
    yield from inverses(factored(h.rewrite(sp.exp)))


def inverted(pair: RiordanPair) -> RiordanPair | None:
    """The pair of the inverse array: ``(1/d(u), u)``, where u inverts h."""
    if (slope := exact_coefficients(pair.h, Z, 2)[1]) == 0:
        return None
    for u in reversions(pair.h):
        if starts_with_z(u * slope) and starts_with_z(pair.h.xreplace({Z: u})):
            u = neat(u)
            return RiordanPair(_composed(1 / pair.d, pair.h, u), u, pair.kind)
    return None


def _composed(expr: Expr, h: Expr, u: Expr) -> Expr:
    """``expr`` at u. As h is z there, a root that ``expr`` shares with h needs no nesting."""
    ours, theirs = as_quadratic(expr), as_quadratic(h)
    if ours and theirs and theirs[1] != 0 and sp.expand(ours[2] - theirs[2]) == 0:
        (a, b, _), (c, d, _) = (
            [part.xreplace({Z: u}) for part in parts] for parts in (ours, theirs)
        )
        return neat(a + b * (Z - c) / d)
    # The shortest of several ways, in each of which a power of h has been divided out first.
    return shortest(
        neat(factored(expr * (Z / h) ** k).xreplace({Z: u}) * (Z / u) ** k) for k in (0, 1, -1)
    )


def of_mirror(original: Known, kind: Kind) -> Iterator[Form]:
    if form := original.whole(kind):
        yield Form(mirrored(form.closed), f"mirror image; {form.method}", kind)


def of_scaled(original: Known, scaled: Scaled, kind: Kind) -> Iterator[Form]:
    if form := original.whole(kind):
        stretched = form.closed.xreplace({Z: scaled.by_row * Z, Y: scaled.by_column * Y})
        yield Form(scaled.factor * stretched, form.method, kind)


def of_product(left: Known, right: Known, kind: Kind) -> Iterator[Form]:
    """A Riordan array on the left acts on z. On the right, rows ``c*p(y)**n`` act on y."""
    if (pair := left.pair(kind)) and (form := right.whole(kind)):
        yield Form(
            neat(pair.d * form.closed.xreplace({Z: pair.h})), "product with a Riordan array", kind
        )
    if (form := left.whole(kind)) and (rows := right.whole(ORDINARY)):
        line = factored(1 / rows.closed).as_poly(Z)
        if line is not None and line.degree() == 1:
            powers = form.closed.xreplace({Y: -line.nth(1) / line.nth(0)})
            yield Form(neat(powers / line.nth(0)), "product with a matrix of powers", kind)
