"""Asks each family of matrices for a formula, and keeps the first that passes the comparison."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

import sympy as sp
from sympy import Expr

from ..engine.table import Table
from ..errors import NoClosedFormError, UndefinedEntryError
from ..matrix.identities import degree_bound
from ..matrix.riordan import RiordanRule
from ..matrix.rules import Substitution, SymbolicRule
from ..matrix.shapes import Shapes
from ..series import as_decimals
from . import bidiagonal, cited, elementary, fractions, riordan
from .comparison import Point, agrees, unknowns
from .fitting import satisfies
from .forms import EXPONENTIAL, ORDINARY, Form, Kind
from .kinds import converted
from .variables import Y

Family = Callable[[Any, int | None], Iterator[Form]]

_ORDINARY = (fractions.ordinary, riordan.ordinary, elementary.finite)
_EXPONENTIAL = (
    fractions.exponential,
    bidiagonal.exponential,
    riordan.exponential,
    cited.exponential,
)
_COMPARED_TERMS = 26
"""Enough to reach the last of the exceptional weights that a closed form may have."""
_BULKY = 8
_LARGEST_ROW = 8_000  # bytes


def _bulky_constants(node: sp.Basic, indices: tuple[sp.Symbol, ...]) -> set[Expr]:
    if isinstance(node, Expr) and not node.has(*indices):
        return {node} if degree_bound(node) * len(node.free_symbols) > _BULKY else set()
    parts = () if isinstance(node, (sp.Sum, sp.Product, sp.Integral)) else node.args
    return {found for part in parts for found in _bulky_constants(part, indices)}


class Derivation:
    """The proved generating functions of one triangle. Floats are read as decimal fractions."""

    def __init__(self, table: Table) -> None:
        rule, self._bulky = table.rule, {}
        self.table, self.shapes = table, table.shapes
        if isinstance(rule, SymbolicRule):
            if rule.entry.has(sp.Float):
                self.table = Table(rule := rule.with_entry(as_decimals(rule.entry)))
            # The formulas are generic, so a constant that is costly to expand can be a symbol.
            names = {part: sp.Dummy() for part in _bulky_constants(rule.entry, rule.indices)}
            self._bulky = {name: part for part, name in names.items()}
            plain = rule.with_entry(rule.entry.xreplace(names))
            self.shapes = Shapes(plain) if names else self.table.shapes
        self._found: dict[tuple[int | None, Kind], Form | None] = {}
        self._offered: dict[tuple[Family, int | None], tuple[list[Form], Iterator[Form]]] = {}

    def check_defined(self) -> None:
        """Raise ``UndefinedEntryError`` if any entry of the infinite matrix is undefined."""
        if self.shapes and self.shapes.undefined_at:
            self.table.rule.value(*self.shapes.undefined_at)

    def terms(self, column: int | None, count: int, table: Table | None = None) -> list[Expr]:
        """A column, or for None the rows as polynomials in ``Y``."""
        table = table or self.table
        if column is None:
            return [table.row_polynomial(n, Y) for n in range(count)]
        return table.column(column, count)

    @cached_property
    def _parameters(self) -> set[sp.Basic]:
        rule = self.table.rule
        written = sp.Tuple(*rule.call().arguments[: 1 + isinstance(rule, RiordanRule)])
        return {part for part in unknowns(written) if part.is_Symbol and part in rule.parameters}

    def _is_right(self, form: Form, column: int | None) -> bool:
        rule = self.table.rule
        count = 10 if isinstance(rule, RiordanRule) else _COMPARED_TERMS
        count = (column or 0) + min(count, 3 + 2 * _COMPARED_TERMS // form.kind.stride)

        def terms_at(point: Point) -> list[Expr] | None:
            # The plain product knows no shape, so it is independent of the proof.
            pairs = tuple((part, point[part]) for part in self._parameters)
            plain = Table(rule.substituted(Substitution(pairs, literal=True)), use_shapes=False)
            try:
                cheap = max(plain.rows_within(count, _LARGEST_ROW), min(count, (column or 0) + 10))
                return [term.xreplace(point) for term in self.terms(column, cheap, plain)]
            except (UndefinedEntryError, ValueError):
                return None

        parts = self._parameters | ({Y} if column is None else set())
        return form.expr is not None and agrees(form.expr, form.kind, parts, terms_at)

    def proposals(self, column: int | None, kind: Kind) -> Iterator[Form]:
        """What the families offer, with those of the kind asked for first. None is checked yet."""
        if isinstance(self.table.rule, RiordanRule):
            yield riordan.by_definition(self.table.rule, column)
        if self.shapes is None:
            return
        own, other = (_EXPONENTIAL, _ORDINARY)[:: 1 if kind.exponential else -1]
        for family in own:
            yield from self._offers(family, column)
        yield from elementary.by_ratio(self.shapes, column, kind)
        for family in other:
            yield from self._offers(family, column)

    def _offers(self, family: Family, column: int | None) -> Iterator[Form]:
        # The generator is taken out while it runs, so an error or Ctrl-C discards it.
        key = family, column
        made, rest = self._offered.get(key) or ([], family(self.shapes, column))
        for place in itertools.count():
            self._offered.pop(key, None)
            made += itertools.islice(rest, max(place + 1 - len(made), 0))
            self._offered[key] = made, rest
            if place == len(made):
                return
            yield made[place]

    def form(self, column: int | None, kind: Kind) -> Form | None:
        """The proved closed form of this kind, if there is one."""
        if (column, kind) not in self._found:
            self.check_defined()
            moved = (converted(form, kind) for form in self.proposals(column, kind))
            forms = (form.at(self._bulky) for form in moved if form)
            self._found[column, kind] = next((f for f in forms if self._is_right(f, column)), None)
        return self._found[column, kind]

    def any_form(self) -> Form | None:
        """A closed form of any kind for the first column, or else an equation."""
        kinds = [ORDINARY, EXPONENTIAL]
        for kind in kinds:
            if (form := self.form(0, kind)) and not (form.expr and form.expr.has(sp.hyper)):
                return form
        offered = [form.kind for form in self.proposals(0, EXPONENTIAL) if form.kind not in kinds]
        for kind in offered + kinds:
            if form := self.form(0, kind):
                return form
        return self.proved_equation()

    def proved_equation(self) -> Form | None:
        """An equation for the first column's ordinary generating function, without a formula."""
        for form in (form.at(self._bulky) for form in self.proposals(0, ORDINARY)):
            if form.equation and satisfies(form.equation, self.terms(0, _COMPARED_TERMS // 2)):
                return replace(form, expr=None)
        return None

    def failure(self, what: str, guessed: bool, column: int | None = 0) -> NoClosedFormError:
        """The error for ``what``, which says what was recognised and what to try."""
        if isinstance(self.table.rule, RiordanRule):
            shape = "The triangle is a Riordan array, of the kind given to from_riordan"
        elif self.shapes is None:
            shape = "No shape can be proved for a Python function or a finite block"
        elif names := self.shapes.names():
            shape = f"The shape that was recognised: {'; '.join(names)}"
        else:
            shape = "No shape was recognised for all indices"
        advice = ["T.continued_fraction(z, depth)"] + ["guess=True"] * (not guessed)
        if column != 0:
            for name, kind in ("ogf", ORDINARY), ("egf", EXPONENTIAL):
                if self.form(column, kind):
                    advice.insert(0, f"T.{name}(z, {'y' if column is None else column})")
        elif form := self.any_form():
            advice.insert(0, "T.generating_function(z), which has " + _described(form))
        return NoClosedFormError(
            f"no {what} was {'proved or guessed' if guessed else 'proved'}. {shape}. "
            f"Try {', or '.join(advice)}"
        )


def _described(form: Form) -> str:
    kind = form.kind
    if form.expr is None:
        return "an equation for the first column"
    options = f" with stride={kind.stride}, offset={kind.offset}" * (kind.power(1) != 1)
    return f"the first column's {'egf' if kind.exponential else 'ogf'}{options}"
