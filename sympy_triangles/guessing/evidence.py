"""How unlikely it is that a fit predicts its spare terms by chance."""

from __future__ import annotations

import math
from collections.abc import Sequence

from sympy import Expr

_SYMBOLIC_BITS = 16
"""A formula that agrees is worth at least a number of five digits."""
_FIRST_BITS, _LATER_BITS = 11, 16
"""The evidence that a fit needs. The first class is one try, and the others are some thirty."""
_FEWEST_SPARE = 2
"""One term agrees too easily with sequences that merely start alike, as 1, 2, 4, 8, 16, 31 does."""


def bits_of(predicted: Sequence[Expr], terms: Sequence[Expr]) -> float:
    """The information in the predicted terms: no more than their length, or the range of all."""
    is_whole = all(term.is_Integer for term in terms)
    spread = (
        math.log2(max(max(t.p for t in terms) - min(t.p for t in terms), 1) + 1)
        if is_whole
        else math.inf
    )
    lengths = (
        abs(t.p * t.q).bit_length() + 1 if t.is_Rational else _SYMBOLIC_BITS for t in predicted
    )
    return sum(min(length, spread) for length in lengths)


def is_confirmed(
    terms: Sequence[Expr],
    surplus: int,
    unknown: int,
    spare: int | None = None,
    is_first: bool = False,
) -> bool:
    """Whether the last ``surplus`` terms, predicted by a fit with so many unknowns, are no luck."""
    if spare is not None or surplus < _FEWEST_SPARE:
        return spare is not None and surplus >= spare
    bits = bits_of(terms[len(terms) - surplus :], terms)
    if bits >= (_FIRST_BITS if is_first else _LATER_BITS):
        return True
    # A rule that is short beside what it predicts is one of few, so it needs less.
    if bits >= 2 * surplus + 4:
        return surplus >= max(unknown, 3)
    return surplus > 2 * unknown + 1 and (is_first or bits >= _FIRST_BITS)
