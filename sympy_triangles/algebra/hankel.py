"""From the terms of a sequence to its J-fraction and its Hankel determinants."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy as sp
from sympy import Expr
from sympy.polys.matrices import DomainMatrix

from ..support.arguments import within_limit
from .lifting import lift, rationalised, to_expression, without_common_factor
from .series import expanded


def weights_of(terms: Sequence[Expr]) -> tuple[list[Expr], list[Expr], bool]:
    """The J-fraction's weights by Chebyshev's algorithm, and whether they give all the terms."""
    lifted = lift(terms)
    ring, b, lam = lifted.ring, list[Expr](), list[Expr]()

    def quotient(top: Any, bottom: Any) -> Expr:
        value = to_expression(ring, top, bottom)
        return value if value.free_symbols or value.is_Rational else rationalised(value).expand()

    # Row k counts the paths that end at height k, from step k on, relative to its first entry.
    above, row = [ring.constant(1)] + [ring.constant(0)] * len(terms), lifted.numerators
    while len(row) > 1:
        if b and len(list(ring.terms(row[0]))) > 1:
            advice = "give some symbols values, or ask for fewer weights"
            longest = len(list(ring.terms(row[-1])))
            within_limit(longest, "max_monomials", "the length of a numerator", advice)
        both, square, level = row[0] * above[0], row[0] ** 2, row[1] * above[0] - above[1] * row[0]
        b.append(quotient(level, both))
        places = range(2, len(row))
        rest = [both * row[n] - level * row[n - 1] - square * above[n] for n in places]
        lam += [quotient(first, both * row[0]) for first in rest[:1]]
        if rest and lam[-1] == 0:
            return b, lam, all(quotient(value, both) == 0 for value in rest)
        above, row = row, without_common_factor(ring, rest[::-1])[::-1] if rest else []
    return b, lam, True


def hankel_determinant(terms: Sequence[Expr]) -> Expr:
    """The determinant of ``terms[r + s]``, for an odd number of terms."""
    size, (domain, values) = len(terms) // 2 + 1, sp.construct_domain(terms, extension=True)
    matrix = DomainMatrix([values[r : r + size] for r in range(size)], (size, size), domain)
    return expanded(domain.to_sympy(matrix.det()))
