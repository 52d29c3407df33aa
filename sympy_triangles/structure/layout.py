"""Where the columns of a matrix change, so that the row kernel can skip what lies between."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from .branches import Undecided
from .cells import Entry, N, Prover, R, S

MOST_LINES = 24
"""With more lines than this, a layout saves little over looking at every entry."""
_RATIOS = (0, -1, 1, 2)
"""Those that are tried; ``Layout`` says what each serves."""


@dataclass
class Layout:
    """Going down a column, ``a[r] - ratio*a[r - 1]`` changes only on these lines.

    Ratio 0 serves banded matrices and columns that are constant below a point, -1 columns of
    period two, 1 columns that are linear in r, and 2 columns that double.
    """

    ratio: int
    diagonals: set[int] = field(default_factory=set)  # values of r - s
    antidiagonals: set[int] = field(default_factory=set)  # values of r + s - n
    rows: set[int] = field(default_factory=set)
    columns: set[int] = field(default_factory=set)

    def in_column(self, n: int, s: int, height: int) -> Iterable[int]:
        """The rows at which column ``s`` of A^(n) may change, in order."""
        if s in self.columns:
            return range(height)
        rows = [s + d for d in self.diagonals] + [n - s + d for d in self.antidiagonals]
        return [r for r in sorted(self.rows.union(rows)) if 0 <= r < height]

    def in_row(self, r: int, width: int) -> Iterable[int]:
        """The columns that may change at row ``r`` of a matrix that is free of the step."""
        if r in self.rows:
            return range(width)
        return sorted(s for s in self.columns | {r - d for d in self.diagonals} if 0 <= s < width)


def _lines(prover: Prover, ratio: int) -> Layout | None:
    entry, variables, where = prover.domain()
    above, two_above = (Entry(R - up, *entry.args[1:]) for up in (1, 2))
    change = entry - (1 + ratio) * above + ratio * two_above
    layout = Layout(ratio, rows={0, 1} if ratio else {0})
    for cell in prover.cells(change, variables, [R - len(layout.rows), *where]):
        if cell.is_zero:
            continue
        r, s = cell.position[R], cell.position[S]
        options = [(r - s, layout.diagonals), (r, layout.rows), (s, layout.columns)]
        if N in cell.position:
            options.insert(1, (r + s - cell.position[N], layout.antidiagonals))
        constant = [(int(form.coeff(1)), lines) for form, lines in options if form.is_ground]
        if not constant or sum(len(lines) for _, lines in options) >= MOST_LINES:
            return None
        if not any(offset in lines for offset, lines in constant):
            offset, lines = constant[0]
            lines.add(offset)
    return layout


def read_layout(prover: Prover) -> Layout | None:
    """The layout of a rule, if one can be proved."""
    try:
        return next(filter(None, (_lines(prover, ratio) for ratio in _RATIOS)), None)
    except Undecided:
        return None
