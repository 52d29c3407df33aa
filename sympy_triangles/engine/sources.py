"""Two simple ways to give rows: entry by entry, and many rows at once."""

from __future__ import annotations

from collections.abc import Callable
from threading import RLock
from typing import Generic, TypeVar

from sympy import Expr

from ..algebra.evaluation import Value
from ..algebra.lifting import Lifted, lift

Batch = TypeVar("Batch")

_FIRST_BATCH = 8
"""Enough rows for a display."""


class RowSource:
    """How a definition gives its rows."""

    has_entries = False
    """Whether ``entry`` gives one entry without the rest of its row."""

    def at(self, n: int) -> Lifted:
        raise NotImplementedError

    def entry(self, n: int, m: int) -> Expr:
        raise NotImplementedError


class Rowwise(RowSource):
    def __init__(self, row: Callable[[int], Lifted]) -> None:
        self._row = row

    def at(self, n: int) -> Lifted:
        return self._row(n)


class Entrywise(RowSource):
    """Each entry on its own."""

    has_entries = True

    def __init__(self, value: Callable[[int, int], Value]) -> None:
        self._value = value
        self._recent: tuple[int, Lifted] | None = None

    def at(self, n: int) -> Lifted:
        recent = self._recent
        if recent is None or recent[0] != n:
            recent = self._recent = n, lift([self._value(n, m) for m in range(n + 1)])
        return recent[1]

    def entry(self, n: int, m: int) -> Expr:
        return lift([self._value(n, m)]).expression(0)


class Batches(RowSource, Generic[Batch]):
    """Rows that come from series, which are expanded to some length all at once."""

    def __init__(self, expand: Callable[[int], Batch], row: Callable[[Batch, int], Lifted]) -> None:
        self._expand, self._row, self._lock = expand, row, RLock()
        self._batch: tuple[int, Batch] | None = None

    def at(self, n: int) -> Lifted:
        with self._lock:
            if self._batch is None or n >= self._batch[0]:
                # Growing by half keeps the repeated work within a constant factor.
                count = max(n + 1, 3 * self._batch[0] // 2 if self._batch else _FIRST_BATCH)
                self._batch = count, self._expand(count)
            return self._row(self._batch[1], n)
