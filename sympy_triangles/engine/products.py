"""Whole rows, each as the one above times a block of the matrix."""

from __future__ import annotations

from collections.abc import Callable

from ..algebra.lifting import Lifted, lift, lowest, without_common_factor
from ..structure.layout import Layout
from ..structure.matrices import Rule
from .runs import Runs

SHAPES_FROM = 12
"""Up to this row, evaluating every entry is quicker than proving a shape."""
_CANCEL_EVERY = 16
"""A gcd of the whole row costs several steps, so common factors are left to gather this long."""


class Products:
    """The recurrence whose state n is row n."""

    def __init__(self, rule: Rule, layout: Callable[[], Layout | None]) -> None:
        self._rule, self._layout = rule, layout
        self._runs: Runs | None = None
        self._precisions: dict[int, int | None] = {}

    def start(self) -> Lifted:
        return lift([1])

    def size(self, row: Lifted) -> int:
        return row.size()

    def _block(self, row: Lifted, n: int) -> Runs:
        # The block is taken out while it grows, so an error or Ctrl-C discards a half-made one.
        runs, self._runs = self._runs, None
        layout = self._layout() if n > SHAPES_FROM else None
        if (
            runs is None
            or self._rule.depends_on_step
            or (layout and not runs.layout)
            or runs.ring.generators[: len(row.ring.generators)] != row.ring.generators
        ):
            runs = Runs(self._rule, layout, row.ring)
        if runs.step < n:
            runs.extend(n)
        self._precisions.setdefault(n, runs.precision)
        self._runs = runs
        return runs

    def step(self, row: Lifted, n: int) -> Lifted:
        runs = self._block(row, n)
        ring, entries = runs.ring, row.numerators
        if ring is not row.ring:
            entries = [ring.adopt(row.ring, entry) for entry in entries]
        entries = runs.times(entries, self._rule.width(n))
        denominator = ring.adopt(row.ring, row.denominator) * runs.denominator
        if n % _CANCEL_EVERY == 0 and denominator != 1:
            *entries, denominator = without_common_factor(ring, [*entries, denominator])
        return Lifted(ring, entries, denominator, lowest(row.precision, self._precisions[n]))
