"""Refuses a request whose answer cannot fit in memory, by the growth of the first rows."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress

from ..algebra.lifting import Lifted
from ..support.arguments import within_limit
from ..support.errors import UndefinedEntryError

_SAMPLED_ROW = 24
"""Far enough for the growth to show, and near enough to cost nothing."""
_LARGEST_SAMPLE = 500_000
"""In bytes. With many symbols, an earlier row is already this large."""
_HIGHEST_POWER = 4
"""Faster growth in the first rows is more likely a rule that starts late."""
_BYTES_A_TERM = 100
"""What SymPy needs for a term, apart from its digits."""
SURELY_SMALL = 150
"""No earlier row is looked at before a request for fewer rows than this."""
_SMALL_WITHOUT_SYMBOLS = 2000
"""Nor before one row of numbers that is nearer than this."""


def _measures(row: Lifted) -> tuple[int, int]:
    """The bytes in the digits, and those in the terms."""
    bits = [c.bit_length() for entry in row.numerators for _, c in row.ring.terms(entry)]
    return sum(bits) // 8 + 1, _BYTES_A_TERM * (len(bits) + 1)


def _estimate(at: Callable[[int], Lifted], n: int, all_rows: bool) -> int:
    """In bytes. The growth is rounded down to a power of n, and is the slowest of four samples."""
    last = next(
        (m for m in range(8, _SAMPLED_ROW, 2) if sum(_measures(at(m))) > _LARGEST_SAMPLE),
        _SAMPLED_ROW,
    )
    spans = [(m // 2, m) for m in (last - 4, last - 2, last)] + [(last - 4, last)]
    total = 0
    for part, size in enumerate(_measures(at(last))):
        growth = min(
            math.log(_measures(at(b))[part] / _measures(at(a))[part], b / a) for a, b in spans
        )
        power = min(max(math.floor(growth + 1 / 4), 0), _HIGHEST_POWER)
        size = size * n**power // last**power
        total += size * n // (power + 1) if all_rows else size
    return total


def refuse_if_too_large(
    at: Callable[[int], Lifted], n: int, what: str, all_rows: bool = False
) -> None:
    """``at`` gives the like of the answer in an early row."""
    with suppress(UndefinedEntryError):  # an early entry may not be one that the answer needs
        if n >= SURELY_SMALL and (n >= _SMALL_WITHOUT_SYMBOLS or all_rows or at(2).ring.generators):
            megabytes = _estimate(at, n, all_rows) // 10**6
            within_limit(megabytes, "max_megabytes", f"the estimated size of {what}, in megabytes,")
