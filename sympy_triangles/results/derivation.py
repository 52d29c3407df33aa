"""Asks each family for a formula, and keeps the first that passes the comparison."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from threading import RLock
from typing import Any

import sympy as sp
from sympy import Expr
from sympy.core.relational import Relational

from ..algebra.closed_form import EXPONENTIAL, ORDINARY, Form, Kind
from ..algebra.comparison import Point, agrees, satisfies, unknowns
from ..algebra.evaluation import Earlier
from ..algebra.identities import degree_bound
from ..algebra.tidy import BEYOND_THE_ALGEBRA
from ..algebra.transforms import converted
from ..algebra.variables import COLUMN, Y
from ..definitions.base import Definition
from ..engine.parts import FIRST_COLUMN, WHOLE, AnyColumn, Column, Part, Whole
from ..generating import (
    bidiagonal_series,
    cited,
    elementary,
    formula_series,
    fraction_series,
    line_series,
    recurrence_series,
    related_series,
    riordan_series,
)
from ..guessing.whole_fits import whole_forms
from ..structure.facts import RiordanPair, Structure
from ..structure.recurrences import Stencil
from ..support.arguments import as_decimals
from ..support.errors import UndefinedEntryError

_ORDINARY = (fraction_series.ordinary, riordan_series.ordinary, elementary.finite)
_EXPONENTIAL = (
    fraction_series.exponential,
    bidiagonal_series.exponential,
    riordan_series.exponential,
    cited.exponential,
)
_COMPARED_TERMS = 26
"""Enough to reach the last of the exceptional weights that a matrix's closed form may have."""
_FEWEST_COMPARED = 10
"""Enough where no weight is exceptional, or where the rows are costly."""
_JUMPS = (
    *(Relational, sp.KroneckerDelta, sp.floor, sp.ceiling, sp.frac, sp.Mod, sp.sign, sp.Heaviside),
    *(sp.binomial, sp.factorial, sp.gamma, sp.rf, sp.ff),
)
_COMPARED_COLUMNS = 0, 1, 3
"""A formula for any column has d and h in it, and these tell them and its factor."""
_GUESSED_ROWS = 26
"""Enough for a quadratic equation whose coefficients have degree six."""
_GUESSED_SYMBOLIC_ROWS = 16
"""With a second symbol, only small equations can be solved for anyway."""
_FARTHEST_CONFIRMED_ROW = 64
"""Checking a Riordan array on more rows takes seconds."""
_LARGEST_GUESSED_ROW = 60_000
"""In bytes. Longer rows are too large to solve for."""
_BULKY = 8
"""A constant whose degree times its count of symbols is past this is slow to expand."""
_LARGEST_COMPARED_ROW = 8_000
"""In bytes. The comparison's precision grows with the terms, and its time with that."""


def _bulky_constants(node: sp.Basic, indices: tuple[sp.Symbol, ...]) -> set[Expr]:
    if isinstance(node, Expr) and not node.is_Matrix and not node.has(Earlier, Y, *indices):
        if degree_bound(node) * len(node.free_symbols) > _BULKY:
            return {node}
        if node.is_Function:  # such as log(x**2), which expanding turns into something else
            return {node}
    if isinstance(node, (sp.Sum, sp.Product, sp.Integral)):
        return set()
    if any(isinstance(part, Definition) for part in node.args):
        return set()
    return {found for part in node.args for found in _bulky_constants(part, indices)}


def _has_the_terms(definition: Definition, form: Form, part: Part, count: int) -> bool:
    """Compare a formula with entries that rest on no proof."""
    parameters = {
        p for p in unknowns(*definition.written) if p.is_Symbol and p in definition.parameters
    }
    count, fewest = part.zeros + count, part.zeros + min(count, _FEWEST_COMPARED)

    def terms_at(point: Point) -> list[Expr] | None:
        plain = definition.replaced({p: point[p] for p in parameters}).plain_table()
        try:
            rows = plain.rows_within(part.row_of(count - 1) + 1, _LARGEST_COMPARED_ROW)
            terms = part.terms(plain, max(part.count_within(rows), fewest))
        except (UndefinedEntryError, ValueError):
            return None
        return [term.xreplace(point) for term in terms]

    symbols = parameters | ({Y} if part is WHOLE else unknowns(getattr(part, "y", sp.S.One)))
    return form.expr is not None and agrees(form.expr, form.kind, symbols, terms_at)


class Derivation:
    """The proved generating functions of one triangle. Floats are read as decimal fractions."""

    def __init__(self, definition: Definition) -> None:
        # Rounding can move the jump of a condition or a floor, and then decimals give other rows.
        jumps = sp.Tuple(*definition.written).atoms(Relational, sp.Function)
        self.is_rounded = any(node.has(sp.Float) for node in jumps if isinstance(node, _JUMPS))
        floats = set() if self.is_rounded else sp.Tuple(*definition.written).atoms(sp.Float)
        self.definition = definition.replaced({value: as_decimals(value) for value in floats})
        self.table, written = self.definition.table, sp.Tuple(*self.definition.written)
        # The formulas are generic, so a constant that is costly to expand can be a symbol.
        names = {part: sp.Dummy() for part in _bulky_constants(written, self.definition.bound)}
        self._generic = self.definition.replaced(names)
        self.structure = Structure() if self.is_rounded else self._generic.structure
        self.constants = {name: part for part, name in names.items()}
        self._lock = RLock()
        self._found: dict[Hashable, Any] = {}
        self._offered: dict[Hashable, tuple[list[Form], Iterator[Form]]] = {}

    @staticmethod
    def of(definition: Definition) -> Derivation:
        return definition.helper(Derivation)

    def check_defined(self) -> None:
        """Raise ``UndefinedEntryError`` if any entry of the infinite matrix is undefined."""
        if (shapes := self.structure.shapes) and shapes.undefined_at:
            shapes.rule.value(*shapes.undefined_at)

    def _is_right(self, form: Form, part: Part) -> bool:
        if form.expr is None:
            return False
        count = _COMPARED_TERMS if self.structure.shapes else _FEWEST_COMPARED
        count = min(count, 3 + 2 * _COMPARED_TERMS // form.kind.stride)
        if isinstance(part, AnyColumn):
            return all(
                self._is_right(form.at({part.m: sp.S(c)}), Column(c)) for c in _COMPARED_COLUMNS
            )
        # A form that was made from other proved ones has its constants back already.
        if not form.closed.has(*self.constants.values()) and not _has_the_terms(
            self._generic, form, part, count
        ):
            return False
        # The constants may be just those at which the generic formula degenerates.
        special = form.at(self.constants)
        return not self.constants or _has_the_terms(
            self.definition, special, part, _FEWEST_COMPARED // 2
        )

    def proposals(self, part: Part, kind: Kind) -> Iterator[Form]:
        """What the families offer, with those of the kind asked for first. None is checked yet."""
        column: int | Whole = part.m if isinstance(part, Column) else WHOLE
        is_direct = part is WHOLE or isinstance(part, Column)
        if is_direct and (pair := self.structure.pair):
            yield riordan_series.of_pair(pair, column)
        if is_direct and (shapes := self.structure.shapes):
            own, other = (
                (_EXPONENTIAL, _ORDINARY) if kind.exponential else (_ORDINARY, _EXPONENTIAL)
            )
            for family in *own, partial(elementary.by_ratio, kind=kind), *other:
                key = kind if isinstance(family, partial) else family
                yield from self._offers((key, part), partial(family, shapes, column))
        for plain in (EXPONENTIAL, ORDINARY) if kind.exponential else (ORDINARY, EXPONENTIAL):
            yield from self._offers((plain, part, "plain"), partial(self._of_kind, part, plain))

    def _of_kind(self, part: Part, kind: Kind) -> Iterator[Form]:
        """The candidates that do not come from a matrix."""
        if part is not WHOLE:
            yield from line_series.FAMILIES[type(part)](self, part, kind)
            return
        facts = self.structure
        if facts.series and facts.series.kind == kind:
            yield facts.series
        if facts.scaled:
            yield from related_series.of_scaled(self.of(facts.scaled.original), facts.scaled, kind)
        if facts.mirror_of is not None:
            yield from related_series.of_mirror(self.of(facts.mirror_of), kind)
        if facts.factors:
            yield from related_series.of_product(
                self.of(facts.factors[0]), self.of(facts.factors[1]), kind
            )
        if facts.inverse_of is not None and (pair := self.of(facts.inverse_of).inverse_pair(kind)):
            yield riordan_series.of_pair(pair, WHOLE)
        dyck = facts.row_polynomials
        if dyck is not None and (form := self.of(dyck).form(FIRST_COLUMN, kind)):
            yield form
        if facts.stencil and not kind.exponential:
            yield from recurrence_series.solved(facts.stencil)
        if facts.formula is not None:
            yield from formula_series.of_formula(facts.formula, kind)
        if facts.stencil and not facts.shapes and recurrence_series.is_checkable(facts.stencil):
            yield from self._proved_fits(facts.stencil, kind)

    def _proved_fits(self, stencil: Stencil, kind: Kind) -> Iterator[Form]:
        """Guess, then prove."""
        for fit in self.guessed_wholes():
            if (form := converted(fit, kind)) is None or form.expr is None:
                continue
            if recurrence_series.is_solution(stencil.interior, stencil.first_rows, form):
                yield replace(form, method="a fit that solves the recurrence")

    def special(self, expr: Expr) -> Expr:
        """``expr`` with the constants that symbols have stood for."""
        return expr.xreplace(self.constants)

    def whole(self, kind: Kind) -> Form | None:
        return self.form(WHOLE, kind)

    def once(self, key: Hashable, find: Callable[[], Any]) -> Any:
        """``find()``, which is called for the first request only."""
        with self._lock:
            if key not in self._found:
                try:
                    self._found[key] = find()
                except BEYOND_THE_ALGEBRA:
                    self._found[key] = None
            return self._found[key]

    def pair(self, kind: Kind) -> RiordanPair | None:
        """The series d and h, if the triangle is proved to be a Riordan array of this kind."""

        def find() -> RiordanPair | None:
            facts = self.definition.structure
            if facts.pair and facts.pair.kind == kind:
                return facts.pair
            original = facts.inverse_of
            if original is not None and (pair := self.of(original).inverse_pair(kind)):
                return pair
            form = self.whole(kind)
            return related_series.pair_of(form.expr, kind) if form else None

        return self.once(("pair", kind), find)

    def inverse_pair(self, kind: Kind) -> RiordanPair | None:
        """The same for the inverse triangle."""

        def find() -> RiordanPair | None:
            facts = self.definition.structure
            if facts.inverse_of is not None:
                return self.of(facts.inverse_of).pair(kind)
            shapes = None if kind.exponential else facts.shapes
            if shapes and (pair := riordan_series.inverse_pair(shapes)):
                return pair
            pair = self.pair(kind)
            return related_series.inverted(pair) if pair else None

        return None if self.is_rounded else self.once(("inverse", kind), find)

    def sampled_rows(self) -> list[list[Expr]]:
        """The rows to guess from: as many as are cheap, and past any index that is named."""
        usual = _GUESSED_SYMBOLIC_ROWS if self.definition.parameters else _GUESSED_ROWS
        count = max(usual, min(self.farthest_named() + 3, _FARTHEST_CONFIRMED_ROW))
        if self.definition.last_row is not None:
            count = min(count, self.definition.last_row + 1)
        rows = map(self.table.row, range(self.table.rows_within(count, _LARGEST_GUESSED_ROW)))
        return [[as_decimals(entry) for entry in row] for row in rows]

    def farthest_named(self) -> int:
        """The largest number in a condition or a key, near which the triangle may change."""
        tests = sp.Tuple(*self.definition.written).atoms(Relational, sp.KroneckerDelta, Earlier)
        return int(max((abs(n) for test in tests for n in test.atoms(sp.Integer)), default=0))

    def guessed_wholes(self) -> Iterator[Form]:
        """Series that fit the first rows."""

        def make() -> Iterator[Form]:
            yield from whole_forms(self.sampled_rows())

        return self._offers("guessed", make)

    def _offers(self, key: Hashable, make: Callable[[], Iterator[Form]]) -> Iterator[Form]:
        """A family's forms, each made once and only when it is needed."""
        for place in itertools.count():
            with self._lock:
                # The generator is taken out while it runs, so an error or Ctrl-C discards it.
                made, rest = self._offered.pop(key) if key in self._offered else ([], make())
                with suppress(*BEYOND_THE_ALGEBRA):
                    made += itertools.islice(rest, max(place + 1 - len(made), 0))
                self._offered[key] = made, rest
            if place >= len(made):
                return
            yield made[place]

    def form(self, part: Part, kind: Kind) -> Form | None:
        """The proved closed form of this kind, if there is one."""

        def find() -> Form | None:
            self.check_defined()
            moved = (converted(form, kind) for form in self.proposals(part, kind))
            return next(
                (f.at(self.constants) for f in moved if f and self._is_right(f, part)), None
            )

        if isinstance(part, AnyColumn) and part.m != COLUMN:
            form = self.form(AnyColumn(COLUMN), kind)
            return form and form.at({COLUMN: part.m})
        return self.once((part, kind), find)

    def any_form(self, part: Part) -> Form | None:
        """A closed form of any kind, or else an equation."""
        kinds = [ORDINARY, EXPONENTIAL]
        for kind in kinds:
            if (form := self.form(part, kind)) and not (form.expr and form.expr.has(sp.hyper)):
                return form
        offered = [f.kind for f in self.proposals(part, EXPONENTIAL) if f.kind not in kinds]
        for kind in offered + kinds:
            if form := self.form(part, kind):
                return form
        return self.proved_equation(part)

    def proved_equation(self, part: Part) -> Form | None:
        """An equation for the ordinary generating function, without a formula."""
        for form in (form.at(self.constants) for form in self.proposals(part, ORDINARY)):
            if form.equation is None or form.kind != ORDINARY:
                continue
            if satisfies(form.equation, part.terms(self.table, _COMPARED_TERMS // 2)):
                return replace(form, expr=None)
        return None
