"""A linear recurrence with polynomial coefficients, fitted to the interior of a triangle."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Any

import sympy as sp
from sympy import Expr

from ..algebra.evaluation import Earlier, compiled
from ..algebra.variables import COLUMN, ROW
from .dependence import PRIME, as_numbers, deciding_rows, first_dependence, kernel_vector, residue
from .evidence import bits_of
from .stencils import ITSELF, Neighbour, Slot, rules

Rows = Sequence[Sequence[Expr]]
Place = tuple[int, int]

_SEARCHED_ROWS = 13
"""They give 66 inner entries, enough for the largest rule that is tried."""
_FIRST_ROWS = 1, 3, 4
"""Where a rule may start to hold: at once, or after the rows that its stencil reaches back to."""
_FEWEST_SPARE, _FEWEST_BITS = 5, 32
"""Some two thousand rules are tried, and the entries of a triangle are far from random."""
_BITS_PER_SLOT = 6
"""Short rules are few, so they need only this much evidence for each of their slots."""
_SPARE_LINES = 2
"""A coefficient is confirmed only by rows or columns beyond those that it could interpolate."""


@cache
def _evaluated(factor: Expr) -> Callable[[int, int], Any]:
    return compiled(factor, (ROW, COLUMN))


def _spans_spare_lines(slots: Sequence[Slot], places: list[Place]) -> bool:
    """Whether the places lie on enough rows, columns and diagonals to test the coefficients."""
    factors = {slot.factor for slot in slots}
    in_n = len({factor.xreplace({COLUMN: sp.S.One}) for factor in factors} | {1})
    in_k = len({factor.xreplace({ROW: sp.S.One}) for factor in factors} | {1})
    spans = [
        (in_n, {n for n, _ in places}),
        (in_k, {k for _, k in places}),
        (min(in_n, in_k), {n - k for n, k in places}),
    ]
    return all(count == 1 or len(lines) >= count + _SPARE_LINES for count, lines in spans)


def _bits_in(*exprs: Expr) -> int:
    return sum(abs(r.p * r.q).bit_length() for expr in exprs for r in expr.atoms(sp.Rational))


@dataclass(frozen=True)
class Fit:
    """``lead*T(n, k) = right``, which predicted ``spare`` entries."""

    lead: Expr
    right: Expr
    spare: int

    @staticmethod
    def of(ratios: dict[Neighbour | None, Expr], spare: int) -> Fit:
        """The rule in which T(n, k) is the sum of these multiples of its neighbours."""
        denominator = sp.factor(sp.lcm([sp.denom(ratio) for ratio in ratios.values()] or [1]))
        _, lead = denominator.as_independent(ROW, COLUMN, as_Add=False)
        right = sp.S.Zero
        for neighbour, ratio in ratios.items():
            entry = Earlier(*neighbour.of(ROW, COLUMN)) if neighbour else 1
            right += sp.factor(ratio * lead) * entry
        return Fit(lead, right, spare)


class Search:
    """The recurrences that fit the first rows. All but the last step is done modulo a prime."""

    def __init__(self, rows: Rows) -> None:
        rows = rows[:_SEARCHED_ROWS]
        self.last_row = len(rows) - 1
        self.entries = {(n, k): entry for n, row in enumerate(rows) for k, entry in enumerate(row)}
        numbers = as_numbers(list(self.entries.values()))
        self.numbers = dict(zip(self.entries, numbers, strict=True)) if numbers else {}
        self.residues = {place: residue(number) for place, number in self.numbers.items()}
        # A rule may fail on either edge, and in the first rows. The fewest equations come first.
        self.regions = [
            [(n, k) for n, k in self.entries if n >= first and left <= k <= n - right]
            for first, left, right in product(_FIRST_ROWS, (0, 1), (0, 1))
        ]
        self.regions.sort(key=len)
        self._least: dict[int, list[list[Place]]] = {}
        self._columns: dict[Slot, dict[Place, int]] = {}

    @staticmethod
    def _value(slot: Slot, place: Place, entries: dict[Place, Any]) -> Any:
        entry = entries.get(slot.neighbour.of(*place), 0) if slot.neighbour else 1
        return entry * _evaluated(slot.factor)(*place)

    def _column(self, slot: Slot) -> dict[Place, int]:
        if slot not in self._columns:
            self._columns[slot] = {
                place: self._value(slot, place, self.residues) % PRIME for place in self.residues
            }
        return self._columns[slot]

    def _least_regions(self, slots: int) -> list[list[Place]]:
        """Those with equations to spare. A rule that holds in a larger one holds in one of them."""
        if slots not in self._least:
            roomy = [r for r in self.regions if len(r) >= slots - 1 + _FEWEST_SPARE]
            self._least[slots] = [
                r for r in roomy if not any(set(other) < set(r) for other in roomy)
            ]
        return self._least[slots]

    def _dependent(self, slots: list[Slot], region: list[Place]) -> tuple[Slot, ...]:
        """The slots in the first linear dependence that holds all over the region."""
        columns = [[column[place] for place in region] for column in map(self._column, slots)]
        kept = [index for index, column in enumerate(columns) if any(column)]
        support = first_dependence([columns[index] for index in kept])
        return tuple(slots[kept[index]] for index in support or ())

    def fits(self, fewest: int, most: int) -> Iterator[Fit]:
        """The confirmed rules with so many slots, each once."""
        if not self.residues:
            return
        seen = set()
        for slots in rules():
            if not fewest <= len(slots) <= most:
                continue
            for region in self._least_regions(len(slots)):
                used = self._dependent(slots, region)
                if used in seen or all(slot.neighbour != ITSELF for slot in used):
                    continue
                if fit := self._confirmed(used, region, tried=len(slots)):
                    seen.add(used)
                    yield fit

    def _confirmed(self, slots: Sequence[Slot], region: list[Place], tried: int) -> Fit | None:
        """The rule with these slots, if the entries that did not decide it are evidence enough."""
        table = [[self._column(slot)[place] for slot in slots] for place in region]
        deciding = [region[index] for index in deciding_rows(table)]
        touched = [place for place, equation in zip(region, table, strict=True) if any(equation)]
        predicted = [self.numbers[place] for place in touched if place not in deciding]
        predicted = predicted[tried - len(slots) :]  # the choice of these slots used some up
        bits = bits_of(predicted, list(self.numbers.values()))
        if len(predicted) < max(_FEWEST_SPARE, len(slots) // 2):
            return None
        if bits < min(_FEWEST_BITS, _BITS_PER_SLOT * len(slots)):
            return None
        if not _spans_spare_lines(slots, touched) or any(n == self.last_row for n, _ in deciding):
            return None
        ratios = self._solved(slots, deciding)
        if _bits_in(*ratios.values()) > bits:
            return None  # such long coefficients only restate the entries
        return Fit.of(ratios, len(predicted))

    def _solved(self, slots: Sequence[Slot], places: list[Place]) -> dict[Neighbour | None, Expr]:
        """The exact multiple of each neighbour in T(n, k)."""
        system = [[self._value(slot, place, self.entries) for slot in slots] for place in places]
        sides: dict[Neighbour | None, Expr] = {}
        for (neighbour, factor), c in zip(slots, kernel_vector(system, len(slots)), strict=True):
            sides[neighbour] = sides.get(neighbour, 0) + c * factor
        lead = sides.pop(ITSELF)
        return {neighbour: sp.factor(-side / lead) for neighbour, side in sides.items()}
