"""Refuses a request whose answer plainly cannot fit in memory, from the growth of the
first rows.
"""

from __future__ import annotations

import math
from collections.abc import Callable

from ..algebra.lifting import Lifted
from ..support.arguments import within_limit

_SAMPLED_ROW = 24
"""Far enough for the growth to show, and near enough to cost nothing."""
_MOST_SAMPLED_TERMS = 5000
"""With many symbols, an earlier row is already this long."""
_BYTES_A_TERM = 100
"""What SymPy needs for a term, apart from its digits."""
_SURELY_SMALL = 150
"""No earlier row is looked at before a request for fewer rows than this."""


def _measures(row: Lifted) -> tuple[int, int]:
    """The bytes in the digits, and those in the terms."""
    bits = [c.bit_length() for entry in row.numerators for _, c in row.ring.terms(entry)]
    return sum(bits) // 8 + 1, _BYTES_A_TERM * (len(bits) + 1)


def refuse_if_too_large(
    at: Callable[[int], Lifted], n: int, what: str, all_rows: bool = False
) -> None:
    """``at`` gives the like of the answer in an early row. The growth is rounded down
    to a power.
    """
    if n < _SURELY_SMALL:
        return
    last = next(
        (
            m
            for m in range(4, _SAMPLED_ROW, 2)
            if _measures(at(m))[1] > _MOST_SAMPLED_TERMS * _BYTES_A_TERM
        ),
        _SAMPLED_ROW,
    )
    total = 0
    for half, whole in zip(_measures(at(last // 2)), _measures(at(last)), strict=True):
        power = max(math.floor(math.log2(whole / half) + 1 / 4), 0)
        size = whole * n**power // last**power
        total += size * n // (power + 1) if all_rows else size
    within_limit(total // 10**6, "max_megabytes", f"the estimated size of {what}, in megabytes,")
