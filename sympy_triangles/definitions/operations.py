"""Triangles that are made from others: the inverse, the product and the mirror image."""

from __future__ import annotations

from dataclasses import replace
from threading import RLock
from typing import Any

from sympy import Basic, Expr

from ..algebra.lifting import Lifted
from ..algebra.scalars import Scalar, Scalars
from ..engine.sources import RowSource
from ..engine.table import Table
from ..structure.facts import Structure
from ..structure.related import shapes_of_mirror, stencil_of_inverse
from ..support.errors import UndefinedEntryError
from ..support.progress import tracked
from .base import Call, Definition, Substitution


class Operation(Definition):
    """A definition whose only parts are other definitions."""

    operands: tuple[Definition, ...]
    why_unproved = "Too little is proved of the triangles that it is made from"

    def __new__(cls, *operands: Definition) -> Any:
        self = super().__new__(cls)
        self.operands, self.level = operands, max(operand.level for operand in operands)
        self.written = tuple(part for operand in operands for part in operand.written)
        self.bound = tuple(symbol for operand in operands for symbol in operand.bound)
        self.growth = operands[0].growth
        self.last_row = min((o.last_row for o in operands if o.last_row is not None), default=None)
        return self

    def _hashable_content(self) -> tuple[Any, ...]:
        return self.operands

    def _symbols(self) -> set[Basic]:
        return {symbol for operand in self.operands for symbol in operand.parameters}

    def substituted(self, change: Substitution) -> Definition:
        return type(self)(*(operand.substituted(change) for operand in self.operands))


def square(definition: Definition, what: str) -> Definition:
    """The definition, if its triangle is a lower triangular matrix."""
    if definition.growth != 1:
        raise ValueError(
            f"{what} needs a lower triangular matrix, and here each row is {definition.growth} "
            f"entries longer than the last: the entry (1, {definition.growth}) is above the "
            f"diagonal"
        )
    return definition


class _Combinations(RowSource):
    """Rows that are linear combinations of some basis rows, which are kept."""

    def __init__(self, *operands: Definition) -> None:
        self._operands, self._field, self._lock = operands, Scalars(), RLock()
        self._basis: list[list[Scalar]] = []

    def _row(self, place: int, n: int) -> list[Scalar]:
        return self._field.scattered(self._operands[place].table.lifted(n))

    def _combined(self, factors: list[Scalar], length: int) -> list[Scalar]:
        total = [0] * length
        for factor, row in zip(factors, self._basis, strict=False):
            for m, entry in enumerate(row if factor else ()):
                if entry:
                    total[m] += factor * entry
        return total


class _InverseRows(_Combinations):
    def at(self, n: int) -> Lifted:
        with self._lock:
            for row in tracked(range(len(self._basis), n + 1), "rows"):
                *factors, corner = self._row(0, row)
                if self._field.is_zero(corner):
                    raise UndefinedEntryError(
                        f"the inverse has no row {row}, because the entry ({row}, {row}) on the "
                        "diagonal is 0"
                    )
                scale = self._field.one / corner
                entries = [*(-entry for entry in self._combined(factors, row)), 1]
                self._basis.append([self._field.of(scale * entry) for entry in entries])
            return self._field.gathered(self._basis[n])


class _ProductRows(_Combinations):
    def at(self, n: int) -> Lifted:
        with self._lock:
            for row in tracked(range(len(self._basis), n + 1), "rows"):
                self._basis.append(self._row(1, row))
            return self._field.gathered(self._combined(self._row(0, n), n + 1))


class _MirroredRows(RowSource):
    has_entries = True

    def __init__(self, table: Table) -> None:
        self._table = table

    def at(self, n: int) -> Lifted:
        original = self._table.lifted(n)
        return replace(original, numerators=list(reversed(original.numerators)))

    def entry(self, n: int, m: int) -> Expr:
        return self._table.entry(n, self._table.growth * n - m)


class Inverse(Operation):
    def row_source(self, structure: Structure) -> RowSource:
        return _InverseRows(*self.operands)

    def prove(self) -> Structure:
        (operand,) = self.operands
        if (original := operand.structure.inverse_of) is not None:
            return original.structure
        return Structure(inverse_of=operand, stencil=stencil_of_inverse(operand.structure))

    def call(self) -> Call:
        return Call("inverse", (), {}, self.operands[0])


class Product(Operation):
    def row_source(self, structure: Structure) -> RowSource:
        return _ProductRows(*self.operands)

    def prove(self) -> Structure:
        left, right = self.operands
        return Structure(factors=(left, right))

    def call(self) -> Call:
        return Call("__matmul__", self.operands[1:], {}, self.operands[0])


class Mirror(Operation):
    def row_source(self, structure: Structure) -> RowSource:
        return _MirroredRows(self.operands[0].table)

    def prove(self) -> Structure:
        (operand,) = self.operands
        if (original := operand.structure.mirror_of) is not None:
            return original.structure
        if self.growth != 1:
            return Structure()
        return Structure(mirror_of=operand, shapes=shapes_of_mirror(operand.structure))

    def call(self) -> Call:
        return Call("reverse", (), {}, self.operands[0])
