"""A linear recurrence with polynomial coefficients, fitted to the interior of a triangle."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations, product
from typing import Any

import sympy as sp
from sympy import Expr

from ..algebra.evaluation import Earlier, compiled
from ..algebra.variables import COLUMN, ROW
from .dependence import PRIME, as_numbers, deciding_rows, first_dependence, kernel_vector, residue
from .evidence import bits_of

Rows = Sequence[Sequence[Expr]]
Place = tuple[int, int]
Neighbour = tuple[int, int, int] | None
"""``(a, b, 1)`` is T(n - a, k - b), ``(a, b, -1)`` its mirror image in that row, and None is 1."""
Slot = tuple[Neighbour, Expr]
"""A neighbour, times a monomial in ``ROW`` and ``COLUMN`` or a power."""

_ITSELF = 0, 0, 1
_ABOVE, _DIAGONAL = (1, 0, 1), (1, 1, 1)
_SECOND = [(2, b, 1) for b in range(3)]
_THIRD = [(3, b, 1) for b in range(4)]
_OTHERS = [*_SECOND, (1, -1, 1), (1, 2, 1), (0, 1, 1), (0, -1, 1)]

_BASES = 2, 3, 4, 5, -1
SEARCHED_ROWS = 13
"""They give 66 inner entries, enough for the largest rule that is tried."""
MOST_UNKNOWNS = 45
"""Three coefficients of degree four."""
_FEWEST_SPARE, _FEWEST_BITS = 5, 32
"""Some two thousand rules are tried, and the entries of a triangle are far from random."""


def _stencils() -> Iterator[tuple[Neighbour, ...]]:
    near = [_ABOVE, _DIAGONAL, *_OTHERS]
    for count in 1, 2:
        yield from combinations(near, count)
    yield from ((_ABOVE, _DIAGONAL, other) for other in _OTHERS)
    yield from ((_ABOVE, _DIAGONAL, *pair) for pair in combinations(_OTHERS, 2))
    yield from (
        (first, *pair) for first in (_ABOVE, _DIAGONAL) for pair in combinations(_SECOND, 2)
    )
    yield from (((0, 1, 1), (1, b, -1)) for b in (0, 1))
    yield _ABOVE, _DIAGONAL, *_SECOND
    yield from ((_ABOVE, _DIAGONAL, *_SECOND, other) for other in _OTHERS[len(_SECOND) :])
    yield _ABOVE, _DIAGONAL, *_SECOND, *_THIRD
    yield _ABOVE, _DIAGONAL, *_SECOND, *_THIRD, *((4, b, 1) for b in range(5))


@cache
def _shapes() -> list[list[Slot]]:
    """The slots of each rule that is tried, the fewest first."""
    degrees = [
        [ROW**p * COLUMN ** (d - p) for d in range(top + 1) for p in range(d + 1)]
        for top in range(5)
    ]
    degrees += [[ROW**p for p in range(top + 1)] for top in range(1, 5)]
    degrees += [[COLUMN**q for q in range(top + 1)] for top in range(1, 5)]
    # Powers make q-analogues, and signs a rule that depends on a parity.
    degrees += [[sp.S.One, q**index] for q in _BASES for index in (ROW, COLUMN, ROW - COLUMN)]
    found: list[tuple[float, int, list[Slot]]] = []
    for stencil, powers, is_monic, has_free in product(
        _stencils(), degrees, (True, False), (False, True)
    ):
        if {(0, 1, 1), (0, -1, 1)} <= set(stencil) or (len(powers) == 1 and not is_monic):
            continue
        if not powers[-1].is_polynomial() and (
            has_free or not is_monic or stencil[:2] != (_ABOVE, _DIAGONAL) or len(stencil) > 3
        ):
            continue
        if has_free and (not is_monic or len(stencil) > 3):
            continue
        slots = [
            (neighbour, power)
            for power in powers
            for neighbour in (*stencil, *[None] * has_free, *[_ITSELF] * (not is_monic))
        ]
        # A rule without division, and on the row above, is one of which more can be proved.
        extra = (0 if is_monic else 3) + sum(
            neighbour not in (_ABOVE, _DIAGONAL) for neighbour in stencil
        ) / 2
        if len(slots) <= MOST_UNKNOWNS:
            found.append((len(slots) + extra, len(found), slots + [(_ITSELF, sp.S.One)] * is_monic))
    return [slots for *_, slots in sorted(found)]


@cache
def _evaluated(factor: Expr) -> Callable[[int, int], Any]:
    return compiled(factor, (ROW, COLUMN))


def _is_tested(slots: Sequence[Slot], places: list[Place]) -> bool:
    """Whether the places span two more lines each way than the coefficients could interpolate."""
    factors = {factor for _, factor in slots}
    counts = [
        len({factor.xreplace({other: sp.S.One}) for factor in factors} | {1})
        for other in (COLUMN, ROW)
    ]
    lines = [{n for n, _ in places}, {k for _, k in places}]
    spans = [*zip(counts, lines, strict=True), (min(counts), {n - k for n, k in places})]
    return all(count == 1 or len(line) >= count + 2 for count, line in spans)


def _place(neighbour: tuple[int, int, int], n: Expr | int, k: Expr | int) -> tuple[Expr, Expr]:
    a, b, side = neighbour
    return n - a, k - b if side > 0 else n - k - 1 + b


@dataclass(frozen=True)
class Fit:
    """``lead*T(n, k) = right``, which predicted so many entries."""

    lead: Expr
    right: Expr
    spare: int
    unknowns: int


class Search:
    def __init__(self, rows: Rows) -> None:
        self.rows = rows[:SEARCHED_ROWS]
        numbers = as_numbers([entry for row in self.rows for entry in row])
        places = [(n, k) for n, row in enumerate(self.rows) for k in range(len(row))]
        self.numbers = dict(zip(places, numbers, strict=True)) if numbers else {}
        self.residues = {place: residue(number) for place, number in self.numbers.items()}
        # A rule may fail on either edge, and in the first rows. The fewest equations come first.
        self.regions = sorted(
            (
                [(n, k) for n, k in places if n >= first and left <= k <= n - right]
                for first, left, right in product((1, 3, 4), (0, 1), (0, 1))
            ),
            key=len,
        )
        self._least: dict[int, list[list[Place]]] = {}
        self._columns: dict[Slot, dict[Place, int]] = {}

    def _column(self, slot: Slot) -> dict[Place, int]:
        if slot not in self._columns:
            neighbour, factor = slot
            self._columns[slot] = {
                (n, k): (self.residues.get(_place(neighbour, n, k), 0) if neighbour else 1)
                * _evaluated(factor)(n, k)
                % PRIME
                for n, k in self.residues
            }
        return self._columns[slot]

    def _smallest(self, unknowns: int) -> list[list[Place]]:
        """The least regions with equations to spare; a rule that holds in more holds in
        one of them.
        """
        if unknowns not in self._least:
            roomy = [
                region for region in self.regions if len(region) >= unknowns - 1 + _FEWEST_SPARE
            ]
            self._least[unknowns] = [
                r for r in roomy if not any(set(other) < set(r) for other in roomy)
            ]
        return self._least[unknowns]

    def fits(self, fewest: int, most: int) -> Iterator[Fit]:
        """The confirmed rules with so many unknowns, each once."""
        seen = set()
        for slots in _shapes() if self.residues else ():
            for region in self._smallest(len(slots)) if fewest <= len(slots) <= most else ():
                columns = [
                    [column[place] for place in region] for column in map(self._column, slots)
                ]
                kept = [place for place, column in enumerate(columns) if any(column)]
                support = first_dependence([columns[place] for place in kept])
                used = tuple(slots[kept[place]] for place in support or ())
                if (
                    any(slot[0] == _ITSELF for slot in used)
                    and used not in seen
                    and (fit := self._solved(used, region, len(slots)))
                ):
                    seen.add(used)
                    yield fit

    def _solved(self, slots: Sequence[Slot], region: list[Place], tried: int) -> Fit | None:
        table = [[self._column(slot)[place] for slot in slots] for place in region]
        deciding = deciding_rows(table)
        predicted = [
            self.numbers[place]
            for r, place in enumerate(region)
            if any(table[r]) and r not in deciding
        ]
        predicted = predicted[tried - len(slots) :]  # the choice of these slots used some up
        bits = bits_of(predicted, list(self.numbers.values()))
        if len(predicted) < max(_FEWEST_SPARE, len(slots) // 2) or bits < min(
            _FEWEST_BITS, 6 * len(slots)
        ):
            return None

        touched = [place for place, row in zip(region, table, strict=True) if any(row)]
        if not _is_tested(slots, touched) or any(
            region[r][0] == len(self.rows) - 1 for r in deciding
        ):
            return None

        def exact(slot: Slot, n: int, k: int) -> Expr:
            row, column = _place(slot[0], n, k) if slot[0] else (0, 0)
            entry = (
                sp.S.One
                if slot[0] is None
                else self.rows[row][column]
                if 0 <= column <= row
                else sp.S.Zero
            )
            return entry * _evaluated(slot[1])(n, k)

        system = [[exact(slot, *region[r]) for slot in slots] for r in deciding]
        sides: dict[Neighbour, Expr] = {}
        for (neighbour, factor), c in zip(slots, kernel_vector(system, len(slots)), strict=True):
            sides[neighbour] = sides.get(neighbour, 0) + c * factor
        lead = sides.pop(_ITSELF)
        ratios = {neighbour: sp.factor(-side / lead) for neighbour, side in sides.items()}
        lead = sp.factor(
            sp.lcm([sp.denom(ratio) for ratio in ratios.values()] or [1])
        ).as_independent(ROW, COLUMN, as_Add=False)[1]
        # Long coefficients would only restate the entries.
        if (
            sum(
                abs(r.p * r.q).bit_length()
                for ratio in ratios.values()
                for r in ratio.atoms(sp.Rational)
            )
            > bits
        ):
            return None
        right = sp.Add(
            *(
                sp.factor(ratio * lead)
                * (Earlier(*_place(neighbour, ROW, COLUMN)) if neighbour else 1)
                for neighbour, ratio in ratios.items()
            )
        )
        return Fit(lead, right, len(predicted), len(slots))
