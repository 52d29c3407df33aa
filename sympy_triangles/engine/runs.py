"""The kernel: a matrix stored as runs of equal entries down each column, times a row.

A run costs one product with a suffix sum of the row. So a banded matrix, or one whose columns are
constant below a point, needs O(n) operations a row. A proved layout says which entries to look
at; without one every entry is evaluated, and the runs are those that are really there.
"""

from __future__ import annotations

from itertools import accumulate, product
from typing import Any

from ..algebra.lifting import Lifted, lcm, lift, lowest
from ..algebra.rings import Element, FlintIntegers, Ring
from ..structure.layout import Layout
from ..structure.matrices import Rule
from ..support.extras import optional

_DENSE_FROM = 24
"""With more runs than this in the average column, FLINT's matrix product is quicker."""


class Runs:
    """A leading block of the matrix, over one common denominator. It grows in place."""

    def __init__(self, rule: Rule, layout: Layout | None, ring: Ring) -> None:
        self.rule, self.layout = rule, layout
        self.ratio = layout.ratio if layout else 0
        self.ring = ring
        self.denominator = self.ring.constant(1)
        self.precision: int | None = None
        self.step = self.height = 0
        # Each run is (first row, row past its end or None while it reaches the bottom, entry).
        self.columns: list[list[tuple[int, int | None, Element]]] = []
        self._open: dict[int, int] = {}
        self._first_long: int | None = None
        self._count = 0
        self._dense: Any = None

    def extend(self, n: int) -> None:
        """Grow to A^(n)."""
        rule, layout, old_width = self.rule, self.layout, len(self.columns)
        height, width = rule.height(n), rule.width(n)
        places = [
            (r, s)
            for r in range(self.height, height if old_width else 0)
            for s in (layout.in_row(r, old_width) if layout else range(old_width))
        ]
        places += [
            (r, s)
            for s in range(old_width, width)
            for r in (layout.in_column(n, s, height) if layout else range(height))
        ]
        values = rule.values(n, places)
        if self.ratio:
            values += [rule.value(n, r - 1, s) if r else 0 for r, s in places]
        entries = self._admit(lift(values, self.ring))
        if self.ratio:
            pairs = zip(entries, entries[len(places) :], strict=False)
            entries = [entry - self.ratio * above for entry, above in pairs]
        self.columns += [[] for _ in range(old_width, width)]
        self.step, self.height = n, height
        if self._dense is None:
            self._append(places, entries)
            self._consider_dense()
        else:
            self._write_dense(places, entries)

    def _admit(self, new: Lifted) -> list[Element]:
        """Bring the old entries and the new into one ring, over one denominator."""
        ring = new.ring
        old = ring.adopt(self.ring, self.denominator)
        denominator = lcm(ring, old, new.denominator)
        if ring is not self.ring or denominator != old:
            self._leave_dense()
            factor = ring.quotient(denominator, old)
            self.columns = [
                [
                    (first, stop, ring.adopt(self.ring, entry) * factor)
                    for first, stop, entry in runs
                ]
                for runs in self.columns
            ]
        self.ring, self.denominator = ring, denominator
        self.precision = lowest(self.precision, new.precision)
        if denominator == new.denominator:
            return new.numerators
        factor = ring.quotient(denominator, new.denominator)
        return [entry * factor for entry in new.numerators]

    def _append(self, places: list[tuple[int, int]], entries: list[Element]) -> None:
        for (r, s), entry in zip(places, entries, strict=True):
            runs = self.columns[s]
            if s in self._open:
                first, _, current = runs[-1]
                if entry == current:
                    continue
                runs[-1] = first, r, current
                del self._open[s]
                if r - first > 1 and (self._first_long is None or first < self._first_long):
                    self._first_long = first
            if entry != 0:
                runs.append((r, None, entry))
                self._open[s] = r
                self._count += 1

    def _listed(self) -> tuple[list[tuple[int, int]], list[Element]]:
        found = [
            ((r, s), entry)
            for s, runs in enumerate(self.columns)
            for first, stop, entry in runs
            for r in range(first, stop or self.height)
        ]
        return [place for place, _ in found], [entry for _, entry in found]

    def _consider_dense(self) -> None:
        if self.layout or self.ring.generators or self.rule.depends_on_step:
            return
        if (
            self._count > _DENSE_FROM * len(self.columns)
            and self.denominator == 1
            and optional("flint")
        ):
            places, entries = self._listed()
            self.ring, self._dense = FlintIntegers(), optional("flint").fmpz_mat(0, 0)
            self.denominator = self.ring.constant(1)
            self._write_dense(places, list(map(int, entries)))

    def _write_dense(self, places: list[tuple[int, int]], entries: list[Element]) -> None:
        dense, width = self._dense, len(self.columns)
        if self.height > dense.nrows() or width > dense.ncols():
            old = zip(
                product(range(dense.nrows()), range(dense.ncols())), dense.entries(), strict=True
            )
            dense = self._dense = type(dense)(5 * self.height // 4, 5 * width // 4)
            for place, entry in old:
                dense[place] = entry
        for place, entry in zip(places, entries, strict=True):
            dense[place] = entry

    def _leave_dense(self) -> None:
        if self._dense is None:
            return
        dense, self._dense = self._dense, None
        self.columns, self._open, self._count = [[] for _ in self.columns], {}, 0
        places = [(r, s) for s in range(len(self.columns)) for r in range(self.height)]
        self._append(places, [self.ring.constant(int(dense[place])) for place in places])

    def times(self, row: list[Element], width: int) -> list[Element]:
        """The first ``width`` entries of the row, padded with zeros, times the block."""
        zero = self.ring.constant(0)
        if self._dense is not None:
            padded = row + [zero] * (self._dense.nrows() - len(row))
            return (type(self._dense)([padded]) * self._dense).entries()[:width]
        row = row + [zero] * (self.height - len(row))
        if self.ratio:
            row = list(accumulate(reversed(row), lambda w, entry: entry + self.ratio * w))[::-1]
        top = min(self._open.values(), default=self.height)
        top = top if self._first_long is None else min(top, self._first_long)
        sums = [zero] * top + list(accumulate(reversed(row[top:])))[::-1]
        result = []
        for runs in self.columns[:width]:
            total = None
            for first, stop, entry in runs:
                if stop is None:
                    term = entry * sums[first]
                elif stop == first + 1:
                    term = entry * row[first]
                else:
                    term = entry * (sums[first] - sums[stop])
                total = term if total is None else total + term
            result.append(zero if total is None else total)
        return result
